package exact

import (
	"math"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// chooseEntering returns the improving variable with the largest reduced cost or,
// after a step of length 0, the first. That is Bland's rule, which cannot cycle.
func (s *solver) chooseEntering(p *pricing) int {
	best := p.improving[0]
	if s.degenerate {
		return best
	}
	size := func(j int) int { return p.reduced[j].BitLen() + s.units()[j] }
	for _, j := range p.improving {
		if size(j) > size(best) {
			best = j
		}
	}
	return best
}

// pivot makes one exact step of the primal simplex method, moving q against its reduced cost.
// If nothing blocks it, the basis stays and the edge is returned.
func (s *solver) pivot(p *pricing, q int) (edge Vector, endless bool) {
	rates := make([]intervals.Int, len(s.states))
	rates[q] = intervals.Of(int64(-p.reduced[q].Sign()))
	edge, ok := s.complete(rates)
	if !ok {
		return Vector{}, false
	}
	leaving, side := -1, simplex.Free
	var room, speed intervals.Int // of the leaving variable; their ratio is the step, but for a constant factor
	for j, rate := range edge.Nums {
		bound, state, ok := s.blockingBound(j, rate.Sign())
		if !ok {
			continue
		}
		if s.stopped() {
			return Vector{}, false
		}
		distance := bound.Mul(s.vertex.Den).Sub(s.vertex.Nums[j]).Abs()
		if leaving < 0 || distance.Mul(speed).Cmp(room.Mul(rate.Abs())) < 0 {
			leaving, side, room, speed = j, state, distance, rate.Abs()
		}
		s.spend(100 + 2*(1+distance.BitLen()/64)*(1+rate.BitLen()/64))
	}
	if leaving < 0 {
		return edge, true
	}
	s.degenerate = room.IsZero()
	s.setState(q, simplex.Basic)
	s.setState(leaving, side)
	if !s.factorAsIs(math.MaxInt) { // the pivot is not 0, so some prime will do
		s.kernel = nil
	}
	return Vector{}, false
}

// blockingBound returns the first bound that j meets if it moves with the given
// sign. A variable outside its bounds stops as soon as it is within them.
func (s *solver) blockingBound(j, sign int) (bound intervals.Int, side simplex.State, ok bool) {
	at := s.vertex.positions[j]
	switch {
	case sign == 0, sign < 0 && at&tooLow != 0, sign > 0 && at&tooHigh != 0:
		return bound, side, false
	case at&tooLow != 0, sign < 0 && at&tooHigh == 0:
		bound, ok = s.bounds(j).Lower()
		return bound, simplex.AtLower, ok
	default:
		bound, ok = s.bounds(j).Upper()
		return bound, simplex.AtUpper, ok
	}
}
