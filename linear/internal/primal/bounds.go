package primal

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// atBounds tries three points: every integer as near to 0 as it can be, at its lower bound, and at its upper.
type atBounds struct{}

func (atBounds) try(w *worker.Worker, budget fixpoint.Work) bool {
	zero := func(intervals.Interval) (intervals.Int, bool) { return intervals.Int{}, false }
	for _, end := range []func(intervals.Interval) (intervals.Int, bool){zero, intervals.Interval.Lower, intervals.Interval.Upper} {
		if w.Board.Best() != nil {
			break
		}
		w.Complete(func() bool {
			for x := range w.Integers {
				domain := w.Engine.Interval(x)
				value, _ := end(domain)
				worker.Fix(w.Engine, x, nearest(domain, value))
			}
			return !w.Problem.HasReals() || solveWithin(w, budget)
		})
	}
	return true
}
