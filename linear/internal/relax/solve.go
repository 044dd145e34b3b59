package relax

import (
	"math"

	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// Distances of the simplex's objective from the cost that it has to pass. They choose when an exact proof is tried, and never stand in for one.
const (
	cutoffMargin, relativeMargin = 1e-3, 1e-10 // above it, at which the simplex may stop, so that rounding its duals does not lose the proof
	barelyPast                   = 1e-6        // above it, at which a trial rounds the duals
	clearlyPast                  = 0.01        // above it, at which the slower ways are tried if that fails
	tieTolerance                 = 1e-10       // below the incumbent, as a share of it, within which the two may be equal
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
			d = r.farkas(s.ctx)
		case simplex.Unbounded, simplex.Trouble:
		default:
			d = r.bestDual()
		}
		switch {
		case r.settles(d):
			return d
		case s.result.Status == simplex.CutOff && limits.HasCutoff:
			limits.HasCutoff = false
		case s.request.Exact && s.passes == 1:
			return r.stronger(d, r.refine())
		default:
			return d
		}
	}
}

// refine solves the relaxation exactly, and keeps its optimum in the result.
func (r *Relaxation) refine() *dual {
	d, result := r.solveExactly(r.reducer.ctx)
	switch result.Status {
	case simplex.Optimal:
		r.reducer.result.Exact = result.Values
	case simplex.Stopped:
		r.stopped++
	default:
	}
	return d
}

// prospects says, from the simplex's objective, whether its duals may settle the box and whether they should.
func (r *Relaxation) prospects() (may, should bool) {
	s := &r.reducer
	if s.request.Incumbent == nil {
		gap := r.Gap(s.result.Value)
		return gap < -barelyPast, gap < -clearlyPast
	}
	best, _ := s.request.Incumbent.Float64()
	may = s.result.Value+r.offset.Float64() >= best-tieTolerance*(math.Abs(best)+math.Abs(s.result.Value))-barelyPast
	return may, may
}

// bestDual makes the simplex's duals exact, as carefully as their use deserves. It may return nil.
func (r *Relaxation) bestDual() *dual {
	s := &r.reducer
	may, should := r.prospects()
	isTrial := s.request.Pivots > 0
	if s.costSide == engine.NoSide || isTrial && !may {
		return nil
	}
	g := r.dualGuess()
	k := r.finestScale(g)
	d := r.rounded(g, k)
	if r.settles(d) || d != nil && !should {
		return r.shortenedBound(d, g, k)
	}
	if s.result.Status == simplex.CutOff { // its costs may be perturbed, so let it finish first
		return d
	}
	d = r.stronger(d, r.asFractions(g))
	if !r.settles(d) && !isTrial && (should || d == nil && r.canAffordExact()) {
		d = r.stronger(d, r.exactDual(s.ctx))
	}
	return d
}

// shortenedBound is [Relaxation.shortened] for a bound. One that settles the box must still do so, and any other loses little of the gap.
func (r *Relaxation) shortenedBound(d *dual, g guess, k int) *dual {
	const shareOfGap, shareOfValue, leastLoss = 0.01, 1e-5, 0.01
	if r.engine.Prover() == nil {
		return d
	}
	value := d.value()
	loss := shareOfValue*math.Abs(value) + leastLoss
	if most, ok := r.cutoff(); ok {
		gap := quotient(d.room(most), d.scale.exact())
		switch {
		case gap < 0:
			return r.shortened(d, g, k, -gap, r.closes)
		case r.settles(d):
			return d
		}
		loss = shareOfGap*gap + leastLoss
	}
	return r.shortened(d, g, k, loss, func(short *dual) bool { return short.value() >= value-loss })
}
