package exact

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A position says where a value lies relative to its bounds.
type position uint8

const (
	canRise position = 1 << iota // it is less than its upper bound
	canFall                      // it is more than its lower bound
	tooLow
	tooHigh
)

// A vertex is the point of a basis, feasible or not.
type vertex struct {
	Vector    // the columns, then the rows
	positions []position
	feasible  bool
}

// locate computes s.vertex, unless stopped.
func (s *solver) locate() bool {
	if !s.factor() {
		return false
	}
	if s.vertex != nil {
		return true
	}
	values := make([]intervals.Int, len(s.states))
	for j, state := range s.states {
		if state == simplex.AtLower {
			values[j], _ = s.bounds(j).Lower()
		}
		if state == simplex.AtUpper {
			values[j], _ = s.bounds(j).Upper()
		}
	}
	point, ok := s.complete(values)
	if !ok {
		return false
	}
	v := &vertex{point, make([]position, len(values)), true}
	for j, n := range v.Nums {
		v.positions[j] = positionOf(n, v.Den, s.bounds(j))
		v.feasible = v.feasible && v.positions[j]&(tooLow|tooHigh) == 0
	}
	s.spend(len(values) * (30 + v.Den.BitLen()/16))
	s.vertex = v
	return true
}

func positionOf(num, den intervals.Int, bounds intervals.Interval) position {
	aboveLower, belowUpper := 1, 1
	if lower, ok := bounds.Lower(); ok {
		aboveLower = num.Cmp(lower.Mul(den))
	}
	if upper, ok := bounds.Upper(); ok {
		belowUpper = upper.Mul(den).Cmp(num)
	}
	return [...]position{tooLow, 0, canFall}[aboveLower+1] | [...]position{tooHigh, 0, canRise}[belowUpper+1]
}

// A pricing is the duals of a basis for some costs.
type pricing struct {
	duals   Vector
	reduced []intervals.Int // over duals.Den
	// improving lists the variables that have room to move against their reduced
	// cost. If there is none, the duals and the point are complementary, so
	// a feasible point is optimal.
	improving []int
}

// price needs s.vertex, and fails if stopped.
func (s *solver) price(cost []intervals.Int) (*pricing, bool) {
	y, ok := s.duals(cost)
	if !ok {
		return nil, false
	}
	p := &pricing{duals: y, reduced: s.reducedCosts(cost, y)}
	for j, d := range p.reduced {
		if at := s.vertex.positions[j]; d.Sign() < 0 && at&canRise != 0 || d.Sign() > 0 && at&canFall != 0 {
			p.improving = append(p.improving, j)
		}
	}
	return p, !s.stopped()
}

// violationCost returns the costs of phase 1: those of the sum of the violations
// at s.vertex, each in the units that the float simplex gives its variable.
func (s *solver) violationCost() []intervals.Int {
	cost := make([]intervals.Int, len(s.states))
	units, top := s.units(), 0
	for j, at := range s.vertex.positions {
		if at&(tooLow|tooHigh) != 0 {
			top = max(top, units[j])
		}
	}
	for j, at := range s.vertex.positions {
		if at&tooLow != 0 {
			cost[j] = powerOfTwo(top - units[j]).Neg()
		}
		if at&tooHigh != 0 {
			cost[j] = powerOfTwo(top - units[j])
		}
	}
	return cost
}

// isFarkasRay reports whether y proves infeasibility. Its reduced costs d for no
// cost at all have d·(x, s) = 0 wherever Ax = s, so it does if the bounds keep that positive.
func (s *solver) isFarkasRay(y Vector) bool {
	var least intervals.Sum
	for j, d := range s.reducedCosts(make([]intervals.Int, len(s.states)), y) {
		bound, ok := s.bounds(j).Lower()
		if d.Sign() < 0 {
			bound, ok = s.bounds(j).Upper()
		}
		if !ok && !d.IsZero() {
			return false
		}
		least.AddProduct(d, bound)
	}
	return least.Int().Sign() > 0 && !s.stopped()
}

// isImprovingRay reports whether the cost falls along ray, and no bound is in its way.
func (s *solver) isImprovingRay(ray Vector) bool {
	var slope intervals.Sum
	for j, rate := range ray.Nums {
		_, hasLower := s.bounds(j).Lower()
		_, hasUpper := s.bounds(j).Upper()
		if rate.Sign() < 0 && hasLower || rate.Sign() > 0 && hasUpper {
			return false
		}
		slope.AddProduct(s.cost[j], rate)
	}
	return slope.Int().Sign() < 0
}
