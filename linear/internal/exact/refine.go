package exact

import (
	"math"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

const (
	// costBits caps a magnified cost. The float simplex scales costs beyond 2²⁰
	// down, which would hide the violations again.
	costBits = 20
	// farBits is the distance beyond which a magnified bound counts as open: a step
	// to it would drown the violations in rounding errors.
	farBits = 36
	// valueBits is the size up to which the values of a feasible point are not shrunk.
	valueBits = 24
)

// refine is a round of iterative refinement (Gleixner, Steffy and Wolter). It moves
// the origin to s.vertex and takes the reduced costs as costs, which gives the same
// program. Then it magnifies bounds and costs until the worst violation of each is
// about 1, lets the float simplex pivot on, and adopts its basis. A side with no
// violation keeps its last magnification, or mending the other would spoil it unseen.
//
// In phase 1 a variable outside its bounds may go anywhere up to the bound that it misses.
func (s *solver) refine(p *pricing, phase1 bool) hint {
	lower, upper := s.magnifiedBounds(phase1)
	lp := simplex.New(s.magnifiedCosts(p, phase1), lower, upper)
	// The sums of the rows have costs now, so they are columns, and each row is aᵢ·x − sᵢ = 0.
	basis := append(make([]simplex.State, 0, len(s.states)+len(s.Rows)), s.states...)
	var cols []simplex.Col
	var coefs []float64
	for i := range s.Rows {
		cols, coefs = s.appendFloatRow(cols[:0], coefs[:0], i)
		cols, coefs = append(cols, simplex.Col(s.cols+i)), append(coefs, -1)
		lp.AddRow(cols, coefs, 0, 0)
		basis = append(basis, simplex.AtLower)
	}
	lp.SetBasis(basis)
	status := s.run(lp)
	if status == simplex.Unbounded && s.vertex.feasible && s.boundZoom > 0 {
		s.boundZoom = 0 // a bound that was too far to see may block
		return s.refine(p, phase1)
	}
	if status == simplex.Trouble {
		return hint{status: status}
	}
	positions := s.vertex.positions
	for j, state := range lp.AppendBasis(basis[:0])[:len(s.states)] {
		switch {
		case j >= s.cols && lp.RowState(simplex.Row(j-s.cols)) == simplex.Basic:
			state = simplex.Basic // the row's own slack stands in for the sum
		case state == simplex.Basic:
		case phase1 && positions[j]&tooLow != 0:
			state = simplex.AtLower
		case phase1 && positions[j]&tooHigh != 0:
			state = simplex.AtUpper
		case positions[j] == 0 && s.states[j] != simplex.Basic:
			state = s.states[j] // it is fixed, so a change of side is none
		}
		s.setState(j, state)
	}
	return s.readHint(lp, status)
}

// magnifiedBounds returns the bounds as seen from s.vertex.
func (s *solver) magnifiedBounds(phase1 bool) (lower, upper []float64) {
	v, units := s.vertex, s.units()
	gap := func(bound intervals.Int, j int) intervals.Int { return bound.Mul(v.Den).Sub(v.Nums[j]) }
	denBits := v.Den.BitLen()
	var violation, value largest
	for j, at := range v.positions {
		value.add(v.Nums[j], -denBits-units[j])
		if bound, _ := s.bounds(j).Lower(); at&tooLow != 0 {
			violation.add(gap(bound, j), -denBits-units[j])
		}
		if bound, _ := s.bounds(j).Upper(); at&tooHigh != 0 {
			violation.add(gap(bound, j), -denBits-units[j])
		}
	}
	if !v.feasible {
		s.boundZoom = -violation.bits
	} else if s.boundZoom <= 0 {
		s.boundZoom = min(valueBits-value.bits, 0)
	}
	den := toFloat(v.Den, -denBits)
	distance := func(j int, end func() (intervals.Int, bool), open float64) float64 {
		if bound, ok := end(); ok {
			if d := toFloat(gap(bound, j), s.boundZoom-denBits-units[j]) / den; math.Abs(d) < 1<<farBits {
				return d
			}
		}
		return open
	}
	lower, upper = make([]float64, len(units)), make([]float64, len(units))
	for j, at := range v.positions {
		lower[j], upper[j] = distance(j, s.bounds(j).Lower, math.Inf(-1)), distance(j, s.bounds(j).Upper, math.Inf(1))
		if phase1 && at&tooLow != 0 {
			lower[j], upper[j] = math.Inf(-1), lower[j]
		}
		if phase1 && at&tooHigh != 0 {
			lower[j], upper[j] = upper[j], math.Inf(1)
		}
	}
	s.spend(len(units) * (200 + denBits/4))
	return lower, upper
}

// magnifiedCosts returns the reduced costs, scaled by those of the improving variables.
func (s *solver) magnifiedCosts(p *pricing, phase1 bool) []float64 {
	units := s.units()
	var violation, top largest
	for _, j := range p.improving {
		violation.add(p.reduced[j], units[j])
	}
	for j, d := range p.reduced {
		if s.vertex.positions[j] != 0 {
			top.add(d, units[j])
		}
	}
	zoom := costBits - top.bits
	if violation.found {
		zoom = max(zoom, -violation.bits)
	} else if s.costZoom != nil {
		zoom = max(zoom, *s.costZoom-p.duals.Den.BitLen())
	}
	if !phase1 {
		s.costZoom = new(zoom + p.duals.Den.BitLen())
	}
	cost := make([]float64, len(units))
	for j, d := range p.reduced {
		if s.vertex.positions[j] != 0 { // the cost of a fixed variable is a constant
			cost[j] = min(max(toFloat(d, zoom+units[j]), -1<<costBits), 1<<costBits)
		}
	}
	return cost
}
