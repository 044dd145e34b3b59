package search

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
)

// A stage is the search of one model: the task's own, what is left of it after a restart,
// or a neighbourhood. Each has its own numbering, and all share the goal.
type stage struct {
	*goal
	ctx   context.Context
	model *model.Model
	cuts  []cuts.Inequality // known to hold

	// The task's cost is offset + step·cost.
	cost         []cuts.Term
	offset, step intervals.Int
	// A point of the task is template, with the stage's values at the variables in outer. Both are nil for the task's own stage.
	outer    []cuts.Var
	template Point

	restarts int
	// A neighbourhood is searched only for its solutions, and within limits.
	isNeighbourhood bool
	mostNodes       int64
	mostWork        fixpoint.Work
	spent           fixpoint.Work // by its first worker

	log     *prooflog.Log
	cutoffs []loggedCutoff
	proof   prooflog.Line
}

// A loggedCutoff is the assumption cost ≤ most in the certificate.
type loggedCutoff struct {
	most intervals.Int
	line prooflog.Line
}

// run searches the stage, and reports whether it now holds no better solution than the best.
func (s *stage) run() bool {
	if s.Learning && s.template == nil {
		if complete, decided := s.runLearning(); decided {
			return complete
		}
	}
	w := s.newWorker()
	defer func() { s.spent += w.work() }()
	verdict := w.root()
	if verdict == undecided {
		verdict = newTree(w).grow()
	}
	if verdict == restarting {
		next := w.restrict(w.engine.Interval)
		next.restarts = s.restarts + 1
		next.isNeighbourhood, next.mostNodes, next.mostWork = s.isNeighbourhood, s.mostNodes, s.mostWork-w.work()
		defer func() { s.spent += next.spent }()
		return next.run()
	}
	if verdict == closed && s.log != nil {
		s.proof = s.discharge(w.closing)
	}
	return verdict == closed
}

// A verdict is what became of a node, or of the whole tree.
type verdict uint8

const (
	undecided  verdict = iota
	closed             // it holds no better solution
	stopped            // by a limit
	restarting         // so much is fixed at the root that a smaller model is worth building
)

// restrict returns the stage for a part of the worker's box.
func (w *worker) restrict(box func(cuts.Var) intervals.Interval) *stage {
	r := w.model.Restrict(box, w.Opaque != nil)
	next := &stage{goal: w.goal, ctx: w.ctx, model: r.Model, template: w.lift(r.Values), outer: r.Kept}
	for i := 0; w.outer != nil && i < len(r.Kept); i++ {
		next.outer[i] = w.outer[r.Kept[i]]
	}
	var constant, factor intervals.Int
	next.cost, constant = r.Substitute(nil, w.cost)
	for _, t := range next.cost {
		factor = factor.GCD(t.Coef)
	}
	for i, t := range next.cost {
		next.cost[i].Coef = t.Coef.FloorDiv(factor)
	}
	if next.offset, next.step = w.inTask(constant), w.step; !factor.IsZero() {
		next.step = w.step.Mul(factor)
	}
	if w.lp != nil {
		for _, cut := range w.lp.CutRows() {
			terms, constant := r.Substitute(nil, cut.Inequality().Terms)
			next.cuts = append(next.cuts, cuts.Inequality{Terms: terms, Upper: cut.Inequality().Upper.Sub(constant)})
		}
	}
	return next
}

// lift returns the point of the task for one of the stage.
func (s *stage) lift(p Point) Point {
	if s.template == nil {
		return p
	}
	whole := slices.Clone(s.template)
	for x, value := range p {
		whole[s.outer[x]] = value
	}
	return whole
}

// valueIn returns the value that a solution of the task gives a variable of the stage.
func (s *stage) valueIn(best *incumbent, x cuts.Var) intervals.Int {
	if s.template != nil {
		x = s.outer[x]
	}
	return best.point[x]
}

// inTask returns the task's cost for one of the stage.
func (s *stage) inTask(cost intervals.Int) intervals.Int { return s.offset.Add(s.step.Mul(cost)) }

// cutoff returns the most that a solution may cost in the stage to be better than best.
func (s *stage) cutoff(best *incumbent) intervals.Int {
	return best.cost.Sub(one).Sub(s.offset).FloorDiv(s.step)
}

// publish records a bound on the cost of the whole stage.
func (s *stage) publish(bound intervals.Int) {
	if !s.isNeighbourhood {
		s.raise(s.inTask(bound))
	}
}

// cutoffLine returns the assumption cost ≤ most in the certificate.
func (s *stage) cutoffLine(most intervals.Int) prooflog.Line {
	if n := len(s.cutoffs); n == 0 || !s.cutoffs[n-1].most.Equal(most) {
		s.cutoffs = append(s.cutoffs, loggedCutoff{most, s.log.Assume(cuts.Inequality{Terms: s.cost, Upper: most})})
	}
	return s.cutoffs[len(s.cutoffs)-1].line
}

// discharge turns a contradiction that rests on the cutoffs into a bound that rests on none:
// each cutoff is one side of a split whose other side is at least that bound.
func (s *stage) discharge(line prooflog.Line) prooflog.Line {
	best := s.best.Load()
	if best == nil || len(s.cost) == 0 {
		return line
	}
	_, bound := cuts.Assume(cuts.Inequality{Terms: s.cost, Upper: best.cost.Sub(one)})
	for _, c := range s.cutoffs {
		_, above := cuts.Assume(cuts.Inequality{Terms: s.cost, Upper: c.most})
		other := s.log.Assume(above.Inequality())
		line = s.log.Split(bound.Inequality(), prooflog.Case{Assumption: c.line, Conclusion: line}, prooflog.Case{Assumption: other, Conclusion: other})
	}
	return line
}
