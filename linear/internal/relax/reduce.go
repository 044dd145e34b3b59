package relax

import (
	"context"
	"math"
	"math/big"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/exact"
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
	// Exact solves in exact arithmetic too. It is for a float solution that is integral within tolerance
	// but breaks a row exactly, and for a box in which only real variables are left.
	Exact bool
	// Reuse, if it is set, skips the simplex, and applies the dual row of that result to the present box and cutoff.
	Reuse *Result
	// Incumbent is the cost of the best solution, if there is one and the cost need not be whole. The cutoff
	// is then no less than that, so a box can be of no further interest and yet not empty: see [Result.Reaches].
	Incumbent *big.Rat
}

// A Result is what the relaxation made of a box.
type Result struct {
	Status simplex.Status // Stopped if the simplex did not run
	Value  float64        // of the simplex's objective
	// Exact is an exact optimum by variable, if one was asked for and found.
	Exact exact.Vector

	dual       *dual
	isIntegral bool
}

// Reaches reports whether it was proved that no point of the box costs less than cost, unless that is nil.
func (res Result) Reaches(cost *big.Rat) bool { return res.dual.reaches(cost) }

// Ran reports whether the simplex ran, and the box was not emptied before its turn.
func (res Result) Ran() bool { return res.Status != simplex.Stopped || isFinite(res.Value) }

// Bound returns a whole cost that no solution in the box is below, or false if none was proved.
func (res Result) Bound() (intervals.Int, bool) {
	if res.dual == nil {
		return intervals.Int{}, false
	}
	return res.dual.bound(res.isIntegral), true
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
	extraBits [2]float64  // for rays and for duals; see shortened
}

// Join makes r a function of its engine's loop, whose side costSide is −cost. No checkpoint may be open.
// isIntegral says that only whole costs count, which needs a cost with no real term.
func (r *Relaxation) Join(costSide model.Side, isIntegral bool) {
	r.isIntegral = isIntegral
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
	s.ctx, s.request, s.passes, s.result = ctx, request, 0, Result{Status: simplex.Stopped, Value: math.Inf(-1), isIntegral: r.isIntegral}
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
		s.result.dual = r.stronger(d, s.result.dual)
	}
	before := r.engine.Now()
	if r.closes(d) || s.request.Pivots == 0 && s.passes < mostPasses && !r.settles(d) {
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
	return d.isInfeasible() || d != nil && ok && !d.isRay() && d.room(most).Sign() < 0
}

// settles is [Relaxation.closes] for solutions that are better than the incumbent.
func (r *Relaxation) settles(d *dual) bool {
	return r.closes(d) || d.reaches(r.reducer.request.Incumbent)
}
