package search

import (
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// Distances of the simplex's objective above the greatest cost allowed. They choose when
// an exact proof is tried, and never stand in for one.
const (
	cutoffMargin, relativeMargin = 1e-3, 1e-10 // at which the simplex may stop
	barelyPast                   = 1e-6        // at which the quick proof is tried
	clearlyPast                  = 0.01        // at which the slow one is, if that fails
)

// A bound is a cost that no solution in some box is below. The zero value says nothing.
type bound struct {
	least intervals.Int
	known bool
}

// compare orders bounds by strength.
func (b bound) compare(other bound) int {
	switch {
	case b.known && other.known:
		return b.least.Cmp(other.least)
	case b.known:
		return 1
	case other.known:
		return -1
	}
	return 0
}

func (b *bound) raise(other bound) {
	if other.compare(*b) > 0 {
		*b = other
	}
}

// gap returns how far a value of the simplex's objective is below the cutoff.
func (w *worker) gap(value float64) float64 {
	if most, ok := w.most(); ok {
		return most.Sub(w.lp.Offset()).Float64() - value
	}
	return math.Inf(1)
}

// evaluate propagates and solves the relaxation, within a number of pivots unless that is 0. It
// reports whether that closes the box. If prove is set, w.closing is then the contradiction.
func (w *worker) evaluate(pivots int, prove bool) (isClosed bool) {
	w.status, w.dual, w.bound = simplex.Trouble, nil, bound{}
	if w.settle() == fixpoint.Empty {
		return w.closeBy(prove, w.engine.Refutation)
	}
	w.lp.Sync()
	limits := simplex.Limits{Pivots: pivots}
	if most := w.gap(0); !math.IsInf(most, 0) { // a little above, so that rounding the duals does not lose the proof
		limits.Cutoff, limits.HasCutoff = most+cutoffMargin+relativeMargin*math.Abs(most), true
	}
	for {
		w.status, w.value = w.lp.LP().Solve(w.ctx, limits), w.lp.LP().Objective()
		if w.isRefuted(prove, pivots == 0) {
			return true
		}
		if w.status != simplex.CutOff || !limits.HasCutoff {
			return false
		}
		limits.HasCutoff = false
	}
}

// isRefuted reports whether the simplex's multipliers prove that the box holds no better solution.
// If wantsBound is set, it also finds the exact bound on the cost.
func (w *worker) isRefuted(prove, wantsBound bool) bool {
	most, hasMost := w.most()
	seemsClosed := w.gap(w.value) < -barelyPast
	switch {
	case w.status == simplex.Infeasible:
		return w.isRefutedByRay(prove)
	case w.status == simplex.Unbounded, w.status == simplex.Trouble, w.costSide == engine.NoSide, !wantsBound && !seemsClosed:
		return false
	}
	if w.dual = w.lp.Dual(); w.dual != nil {
		if w.bound = (bound{w.dual.Bound(), true}); hasMost && w.bound.least.Cmp(most) > 0 {
			return w.closeBy(prove, func() *cuts.Derivation { return w.atBounds(w.dual.Row(w.engine.Given(w.costSide)), engine.NoSide) })
		}
		if !seemsClosed || w.gap(w.value) > -clearlyPast {
			return false
		}
	}
	d := w.lp.Bound(w.ctx)
	if d == nil {
		return false
	}
	w.bound.raise(bound{d.Inequality().Upper.Neg(), true})
	return hasMost && w.bound.least.Cmp(most) > 0 && w.closeBy(prove, func() *cuts.Derivation {
		contradiction, _ := cuts.Combine(d.Times(one), w.engine.Given(w.costSide).Times(one))
		return contradiction
	})
}

// isRefutedByRay reports whether the ray of an infeasible simplex gives an exact contradiction.
func (w *worker) isRefutedByRay(prove bool) bool {
	if ray := w.lp.Ray(); ray != nil && ray.Refutes(intervals.Int{}) {
		return w.closeBy(prove, func() *cuts.Derivation { return w.atBounds(ray.Row(nil), engine.NoSide) })
	}
	d := w.lp.Refutation(w.ctx)
	return d != nil && w.closeBy(prove, func() *cuts.Derivation { return d })
}

// isRefutedUpClose is for a solution of the simplex that looks whole but is none.
func (w *worker) isRefutedUpClose() (isClosed bool) {
	w.lp.Zoom(w.ctx, func() { isClosed = w.isRefutedByRay(true) })
	return isClosed
}

// closeBy logs a contradiction if one is wanted, and returns true.
func (w *worker) closeBy(prove bool, contradiction func() *cuts.Derivation) bool {
	if prove && w.log != nil {
		w.closing = w.log.Prove(contradiction())
	}
	return true
}

// atBounds puts every side of d but one at its bound.
func (w *worker) atBounds(d *cuts.Derivation, except model.Side) *cuts.Derivation {
	premises := []cuts.Premise{d.Times(one)}
	for _, t := range d.Inequality().Terms {
		if s := model.SideOf(t); s != except {
			premises = append(premises, w.engine.Given(s).Times(t.Coef.Abs()))
		}
	}
	d, _ = cuts.Combine(premises...)
	return d
}

// A step is a bound that was decided or inferred at a node, and its line in the certificate.
type step struct {
	relax.Fixing
	line prooflog.Line
}

// fixByReducedCosts applies what the last evaluation's dual allows, and appends the steps.
func (w *worker) fixByReducedCosts(steps []step) []step {
	most, ok := w.most()
	if !ok || w.dual == nil {
		return steps
	}
	w.dual.Prices(&w.prices)
	w.fixings = w.prices.Fixings(w.fixings[:0], most, w.engine.Words())
	var row *cuts.Derivation
	for _, f := range w.fixings {
		var line prooflog.Line
		if w.log != nil && !w.engine.IsEmpty() {
			if row == nil {
				row = w.log.Freeze(w.dual.Row(w.engine.Given(w.costSide)))
			}
			line = w.log.Prove(w.atBounds(row, f.Side.Neg()))
		}
		if w.assume(f.Side, f.Low, line) {
			steps = append(steps, step{f, line})
		}
	}
	return steps
}

// isFinite reports whether v is a number.
func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
