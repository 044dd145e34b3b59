package search

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A learner searches a stage by clause learning, with no simplex.
type learner struct {
	*stage
	engine   *engine.Engine
	costSide model.Side
	solver   *learn.Solver
	known    *incumbent
	last     learn.Result
}

func (s *stage) newLearner() *learner {
	l := &learner{stage: s}
	l.engine, l.costSide = s.newEngine(s.model)
	if s.isWide() && len(s.model.Terms) <= mediumModel {
		for _, cut := range cuts.Fast(s.ctx, s.model.Givens()) {
			l.engine.AddCut(cut)
		}
	}
	l.solver = learn.NewSolver(l.engine, cuts.Var(len(s.model.Names)), s.cost)
	return l
}

// advance searches for this much more work, unless the search has ended. It returns the work that it did.
func (l *learner) advance(work fixpoint.Work) fixpoint.Work {
	start := l.solver.Work()
	for l.last != learn.Exhausted && l.last != learn.TooLarge {
		if best := l.best.Load(); best != l.known {
			if l.costSide == engine.NoSide && l.cutoff(best).Sign() < 0 {
				l.last = learn.Exhausted
				break
			}
			l.follow(best)
			l.known = best
		}
		if l.last = l.solver.Search(l.ctx, start+work); l.last != learn.Found {
			break
		}
		l.submitFrom(l.engine)
	}
	if err := l.engine.Fault(); err != nil {
		l.fail(err)
	}
	l.spend(l.solver.Work() - start)
	return l.solver.Work() - start
}

// follow asks for a better solution than best, and looks for it nearby.
func (l *learner) follow(best *incumbent) {
	if l.engine.Rollback(0); l.costSide != engine.NoSide {
		// Aim for twice the last gain, so that a long descent takes few steps.
		most := l.cutoff(best)
		if before, ok := l.engine.Low(l.costSide); ok && l.known != nil {
			gain := before.Neg().Sub(most)
			l.solver.Aim(l.costSide, gain.Add(gain).Sub(most))
		}
		l.engine.Assume(l.costSide, most.Neg())
	}
	l.solver.Guide = l.solver.Guide[:0]
	for x := range cuts.Var(len(l.model.Names)) {
		l.solver.Guide = append(l.solver.Guide, l.valueIn(best, x))
	}
}

// publishBound records the least cost that the box at level 0 allows.
func (l *learner) publishBound() {
	e, root := l.engine, l.engine.Now()
	if e.Level() > 0 {
		root = e.Start(1)
	}
	var least intervals.Sum
	for _, t := range l.cost {
		low := e.LowBefore(model.SideOf(t), root)
		if low == model.Open {
			return
		}
		least.AddProduct(t.Coef.Abs(), e.Value(low))
	}
	l.publish(least.Int())
}

// runLearning searches the whole stage by clause learning. decided is false if its numbers are too large for that.
func (s *stage) runLearning() (complete, decided bool) {
	const longestSlice, fewestSlices = 1 << 22, 4 // the bound is published after each
	slice := fixpoint.Work(longestSlice)
	if s.Budget > 0 {
		slice = min(slice, s.Budget/fewestSlices+1)
	}
	l := s.newLearner()
	for l.last != learn.Exhausted && l.last != learn.TooLarge && s.ctx.Err() == nil {
		before := l.solver.Conflicts
		if l.advance(slice) == 0 { // the trail is as long as it may be
			l.last = learn.TooLarge
		}
		s.nodes.Add(l.solver.Conflicts - before)
		if l.publishBound(); l.last == learn.Paused {
			s.consult(s.ctx)
		}
	}
	return l.last == learn.Exhausted, l.last != learn.TooLarge || s.ctx.Err() != nil
}

// searchByLearning gives clause learning a turn, and reports whether it has exhausted the stage.
func (w *worker) searchByLearning(budget fixpoint.Work) bool {
	if w.learner == nil {
		w.learner = w.newLearner()
	}
	w.borrowed += w.learner.advance(budget)
	return w.learner.last == learn.Exhausted
}
