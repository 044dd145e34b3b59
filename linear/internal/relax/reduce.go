package relax

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// The relaxation as a reduction function. It costs far more than any other, so it goes last, and only
// in the runs that ask for it. It empties the box if the dual row passes the cutoff, and otherwise
// applies the bounds rule to that row, which is reduced-cost fixing. It then goes again, once the
// other functions are stable, for as long as their moves exclude its solution.

// A Request says how hard the relaxation tries in one run. The zero value asks for its optimum,
// the exact bound from that, and fixings.
type Request struct {
	// Pivots, unless it is 0, makes the run a trial: the simplex stops after so many, and only empties the box or not.
	Pivots int
	// Exact solves in exact arithmetic too. It is for a float solution that is integral
	// within tolerance, but breaks a row exactly.
	Exact bool
	// Reuse, if it is set, skips the simplex, and applies the dual row of that result to the present box and cutoff.
	Reuse *Result
}

// A Result is what the relaxation made of a box.
type Result struct {
	Status simplex.Status // Stopped if the simplex did not run
	Value  float64        // of the simplex's objective
	dual   *dual
}

// Ran reports whether the simplex ran, and the box was not emptied before its turn.
func (res Result) Ran() bool { return res.Status != simplex.Stopped || isFinite(res.Value) }

// Bound returns the least cost that the box allows, or false if none was proved.
func (res Result) Bound() (intervals.Int, bool) {
	if res.dual == nil {
		return intervals.Int{}, false
	}
	return res.dual.bound(), true
}

// reducer is the part of a relaxation that only the loop needs.
type reducer struct {
	costSide model.Side // −cost, or NoSide if there is none
	id       engine.ReducerID

	ctx     context.Context // of the run under way; nil between runs
	request Request
	result  Result
	passes  int

	reasons   []*reason   // of the moves on the trail, and of the conflict; a note is an index
	known     *engine.Pos // the reasons of moves from here on have been rolled back
	guess     guess       // scratch
	spareBits [2]float64  // for rays and for duals; see shortened
}

// Join makes r a function of its engine's loop, whose side costSide is −cost. No checkpoint may be open.
func (r *Relaxation) Join(costSide model.Side) {
	r.reducer.costSide, r.reducer.known = costSide, r.engine.NewCursor()
	r.reducer.id = r.engine.AddFinalReducer(r)
}

// Made reports whether the relaxation is the cause of a move.
func (r *Relaxation) Made(m engine.Move) bool {
	if m.Why.Kind() != engine.ByReducer {
		return false
	}
	id, _ := r.engine.ReducerOf(m.Why)
	return id == r.reducer.id
}

// Propagate calls run, which must run the engine, with the relaxation awake.
func (r *Relaxation) Propagate(ctx context.Context, request Request, run func() fixpoint.Outcome) (fixpoint.Outcome, Result) {
	s := &r.reducer
	s.ctx, s.request, s.passes, s.result = ctx, request, 0, Result{Status: simplex.Stopped, Value: math.Inf(-1)}
	r.engine.WakeFinal()
	outcome := run()
	s.ctx = nil
	return outcome, s.result
}

// mostPasses ends the fixings of one run, since wide intervals can gain a little each time for ever.
const mostPasses = 12

// Reduce implements [engine.Reducer].
func (r *Relaxation) Reduce() {
	s := &r.reducer
	if s.ctx == nil { // a run that was cut short has left it waiting
		return
	}
	if old := s.request.Reuse; old != nil {
		if old.dual != nil && old.dual.epoch == r.epoch {
			r.apply(r.evaluate(old.dual.multipliers, old.dual.scale))
		}
		return
	}
	if excluded := r.sync(); s.passes > 0 && !excluded {
		return
	}
	s.passes++
	d := r.solve()
	if d != nil && !d.isRay() {
		s.result.dual = stronger(d, s.result.dual)
	}
	before := r.engine.Now()
	if r.closes(d) || s.request.Pivots == 0 && s.passes < mostPasses {
		r.apply(d)
	}
	if r.engine.Now() > before {
		r.engine.WakeFinal()
	}
}

// cutoff returns the greatest cost that the box allows, or false if there is none.
func (r *Relaxation) cutoff() (intervals.Int, bool) {
	if r.reducer.costSide == engine.NoSide {
		return intervals.Int{}, false
	}
	low, ok := r.engine.Low(r.reducer.costSide)
	return low.Neg(), ok
}

// Gap returns how far a value of the simplex's objective is below the cutoff.
func (r *Relaxation) Gap(value float64) float64 {
	if most, ok := r.cutoff(); ok {
		return most.Sub(r.offset).Float64() - value
	}
	return math.Inf(1)
}

// closes reports whether d, which may be nil, shows that the box holds no solution within the cutoff.
func (r *Relaxation) closes(d *dual) bool {
	most, ok := r.cutoff()
	return d.isInfeasible() || d != nil && ok && d.room(most).Sign() < 0
}

// Distances of the simplex's objective above the cutoff. They choose when an exact proof is tried, and never stand in for one.
const (
	cutoffMargin, relativeMargin = 1e-3, 1e-10 // at which the simplex may stop, so that rounding its duals does not lose the proof
	barelyPast                   = 1e-6        // at which a trial rounds the duals
	clearlyPast                  = 0.01        // at which the slower ways are tried, if that fails
)

// solve runs the simplex, and returns the best dual that it can make of the result, or nil.
func (r *Relaxation) solve() *dual {
	s := &r.reducer
	limits := simplex.Limits{Pivots: s.request.Pivots}
	if most := r.Gap(0); isFinite(most) {
		limits.Cutoff, limits.HasCutoff = most+cutoffMargin+relativeMargin*math.Abs(most), true
	}
	for {
		s.result.Status, s.result.Value = r.lp.Solve(s.ctx, limits), r.lp.Objective()
		var d *dual
		switch s.result.Status {
		case simplex.Infeasible:
			return r.farkas(s.ctx)
		case simplex.Unbounded, simplex.Trouble:
		default:
			d = r.bestDual()
		}
		switch {
		case r.closes(d):
			return d
		case s.result.Status == simplex.CutOff && limits.HasCutoff:
			limits.HasCutoff = false
		case s.request.Exact && s.passes == 1:
			return stronger(d, r.solveExactly(s.ctx))
		default:
			return d
		}
	}
}

// bestDual makes the simplex's duals exact, as carefully as their use deserves. It may return nil.
func (r *Relaxation) bestDual() *dual {
	s := &r.reducer
	gap := r.Gap(s.result.Value)
	if s.costSide == engine.NoSide || s.request.Pivots > 0 && !(gap < -barelyPast) {
		return nil
	}
	g := r.dualGuess()
	k := r.finestScale(g)
	d := r.rounded(g, k)
	shouldClose := gap < -clearlyPast
	if r.closes(d) || d != nil && !shouldClose {
		return r.shortenedBound(d, g, k)
	}
	d = stronger(d, r.asFractions(g))
	if !r.closes(d) && (shouldClose || d == nil && r.canAffordExact()) {
		d = stronger(d, r.solveExactly(s.ctx))
	}
	return d
}

// canAffordExact reports whether exact solves that only give a bound have had less than their share of the work.
func (r *Relaxation) canAffordExact() bool {
	const allowance, parts = 1 << 26, 2
	return r.exactWork < allowance+r.Work()/parts
}

// shortenedBound is [Relaxation.shortened] for a bound. One that closes the box must still do so, and any other loses little of the gap.
func (r *Relaxation) shortenedBound(d *dual, g guess, k int) *dual {
	const shareOfGap, shareOfValue, leastLoss = 0.01, 1e-5, 0.01
	if r.engine.Prover() == nil {
		return d
	}
	value := d.value()
	loss := shareOfValue*math.Abs(value) + leastLoss
	if most, ok := r.cutoff(); ok {
		gap := quotient(d.room(most), d.scale.exact())
		if gap < 0 {
			return r.shortened(d, g, k, -gap, r.closes)
		}
		loss = shareOfGap*gap + leastLoss
	}
	return r.shortened(d, g, k, loss, func(short *dual) bool { return short.value() >= value-loss })
}
