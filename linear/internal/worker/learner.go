package worker

import (
	"math/big"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

// A Learner searches a problem of integers by clause learning, with no relaxation.
type Learner struct {
	state
	solver   *learn.Solver
	followed *Incumbent // the one that guides its decisions
	last     learn.Result
	closure  proof.Bound // once it is exhausted
}

// NewLearner returns a learner that has not searched yet.
func NewLearner(job Job, advice learn.Advice) *Learner {
	const mostTerms = 20_000 // of a model whose fast cuts are worth their time
	l := &Learner{state: newState(job)}
	if m := job.Problem.Model; m.IsWide() && len(m.Terms) <= mostTerms { // it has no other cuts
		(&separate.Pipeline{Engine: l.Engine, Model: m}).AddFast(job.Ctx)
	}
	l.solver = learn.NewSolver(l.Engine, job.Problem.Vars(), job.Problem.Cost, job.Seed)
	l.solver.Advice = advice
	return l
}

// IsOver reports whether the search has ended: the problem is closed, or the learner has given up.
func (l *Learner) IsOver() bool { return l.last == learn.Exhausted || l.HasGivenUp() }

// HasGivenUp reports whether the problem has numbers or chains of moves that are too large for clause learning.
func (l *Learner) HasGivenUp() bool { return l.last == learn.TooLarge }

// Conflicts returns their number so far.
func (l *Learner) Conflicts() int64 { return l.solver.Conflicts }

// Glue returns the mean number of decision levels in its latest clauses.
func (l *Learner) Glue() float64 { return l.solver.Glue() }

// Advance searches for this much more work, unless the search is over. It returns the work that it did.
func (l *Learner) Advance(work fixpoint.Work) fixpoint.Work {
	start := l.solver.Work()
	for !l.IsOver() {
		if best := l.Board.Best(); best != l.followed && !l.follow(best) {
			l.last, l.closure = learn.Exhausted, l.constantCost()
			break
		}
		l.last = l.solver.Search(l.Ctx, start+work)
		if l.last == learn.Exhausted {
			l.closure = proof.Contradiction(l.solver.Refutation())
		}
		if l.last != learn.Found {
			break
		}
		l.Submit()
	}
	l.Board.Fail(l.Engine.Fault())
	if l.last == learn.Paused && l.solver.Work() == start && l.Ctx.Err() == nil { // the trail is as long as it may be
		l.last = learn.TooLarge
	}
	return l.solver.Work() - start
}

// follow asks for a better solution than best, and looks for it nearby. It reports false if there can be none.
func (l *Learner) follow(best *Incumbent) bool {
	l.Engine.Rollback(0)
	if l.costSide != engine.NoSide && l.followed != nil {
		// Aim for twice the last gain, so that a long descent takes few steps.
		target, _ := l.Target()
		most := target.most
		before, _ := l.Engine.Low(l.costSide)
		gain := before.Neg().Sub(most)
		l.solver.Aim(l.costSide, gain.Add(gain).Sub(most))
	}
	l.followed, l.solver.Guide = best, l.solver.Guide[:0]
	for x := range l.Problem.Vars() {
		l.solver.Guide = append(l.solver.Guide, l.Problem.ValueIn(best.Solution, x))
	}
	return l.applyCutoff()
}

// Least returns the least cost that the box at level 0 allows, or nil if it has no least.
func (l *Learner) Least() *big.Rat {
	e := l.Engine
	var least intervals.Sum
	for _, t := range l.Problem.Cost {
		low := e.LowBefore(model.SideOf(t), e.RootEnd())
		if low == model.Open {
			return nil
		}
		least.AddProduct(t.Coef.Abs(), e.Value(low))
	}
	return presolve.Rat(least.Int())
}

// Proved returns what the learner has proved of the whole problem. It goes back to level 0.
func (l *Learner) Proved() proof.Bound {
	least := l.Least()
	if l.last == learn.Exhausted || least == nil {
		return l.closure
	}
	l.Engine.Rollback(0)
	proved := proof.Bound{Least: l.Problem.OriginalCost(least)}
	if prover := l.Engine.Prover(); prover != nil {
		sum := new(engine.Combination)
		for _, t := range l.Problem.Cost {
			sum.Terms = append(sum.Terms, engine.WeightedSide{Side: model.SideOf(t), Coef: t.Coef.Abs()})
		}
		sum.Terms = append(sum.Terms, engine.WeightedSide{Side: l.costSide, Coef: one})
		proved.Line = prover.CostBound(sum, l.costSide, least)
	}
	return proved
}
