package worker

import (
	"context"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A solution is values of the integers that the engine accepts, and for the reals the exact optimum with those fixed.

// TrySolution rounds the integers of the simplex's solution, and reports whether that has given a better solution.
func (w *Worker) TrySolution() bool {
	defer w.Engine.Rollback(w.Engine.Level())
	w.Engine.Checkpoint()
	for c, value := range w.LP.Values() {
		if x := w.LP.Vars()[c]; w.LP.IsInteger(simplex.Col(c)) {
			Fix(w.Engine, x, w.LP.Nearest(x, value))
		}
	}
	if w.Settle() != fixpoint.Stable {
		return false
	}
	if !w.hasReals {
		w.Submit()
		return true
	}
	values, ok := w.LP.SolveReals(w.Ctx)
	return ok && w.offer(presolve.Point(values))
}

// Complete calls fix one level up, and submits the best solution of the box if fix reports that it has
// fixed every integer. It returns to the present box and basis.
func (w *Worker) Complete(fix func() bool) {
	const pivots = 1 << 20 // which makes it a trial, with no fixings
	level := w.Engine.Level()
	if w.hasReals {
		w.LP.Save(&w.snapshot)
		defer w.LP.Restore(&w.snapshot)
	}
	defer w.Engine.Rollback(level)
	w.Engine.Checkpoint()
	switch {
	case !fix():
	case w.hasReals:
		if w.Evaluate(relax.Request{Pivots: pivots}) && w.IsOptimal() {
			w.TrySolution()
		}
	case w.Settle() == fixpoint.Stable:
		w.Submit()
	}
}

// tryExact submits an exact optimum of the relaxation if its integers are whole.
func (w *Worker) tryExact(values exact.Vector) {
	point := presolve.Point(values)
	if _, isFractional := w.ExactSplit(); isFractional || !w.Board.Wants(w.Problem.CostAt(point)) {
		return
	}
	if w.Problem.HasPropagators() { // the relaxation has all the rows, but not those
		defer w.Engine.Rollback(w.Engine.Level())
		w.Engine.Checkpoint()
		for x := range w.Integers {
			Fix(w.Engine, x, point.Floor(x))
		}
		if w.Engine.Run(context.WithoutCancel(w.Ctx), fixpoint.Unlimited) != fixpoint.Stable {
			w.Board.Fail(w.Engine.Fault())
			return
		}
	}
	w.offer(point)
}

// ExactSplit returns a split that cuts off the exact optimum of the last evaluation, or false if there is none or its integers are whole.
func (w *Worker) ExactSplit() (Split, bool) {
	values := w.Relaxed.Exact
	for x := range w.Problem.Vars() {
		if values.Nums != nil && !w.Problem.Model.IsReal(x) && !values.Nums[x].Mod(values.Den).IsZero() {
			return Split{x, values.Nums[x].FloorDiv(values.Den)}, true
		}
	}
	return Split{}, false
}
