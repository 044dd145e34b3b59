package exact

import (
	"math"
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// floatWork is the nanoseconds in a unit of the float simplex's work.
const floatWork = 2

// A hint is what the float simplex believes of the basis that it ended at.
type hint struct {
	status simplex.Status
	// variable is, if Infeasible, the basic one that cannot reach its bounds and,
	// if Unbounded, the nonbasic one that can move without end. It is −1 if unknown.
	variable int
	sign     int64 // if Infeasible: 1 if the variable is too high, and −1 if too low
}

// units returns for each variable the e such that floats see it divided by 2ᵉ.
// That of a row brings its largest coefficient near 1, however long it is.
func (s *solver) units() []int {
	if s.exponents != nil {
		return s.exponents
	}
	s.exponents = make([]int, len(s.states))
	for j, unit := range s.Unit[:min(len(s.Unit), s.cols)] {
		if unit > 0 && !math.IsInf(unit, 1) {
			s.exponents[j] = math.Ilogb(unit)
		}
	}
	for i, row := range s.Rows {
		var top largest
		for _, t := range row.Terms {
			top.add(t.Coef, s.exponents[t.Var]-1)
		}
		s.exponents[s.cols+i] = top.bits
	}
	return s.exponents
}

// largest finds the length in bits of the largest of some numbers, or 0 if all are 0.
type largest struct {
	bits  int
	found bool
}

// add takes n·2ᵉ into account.
func (l *largest) add(n intervals.Int, e int) {
	if bits := n.BitLen() + e; !n.IsZero() && (!l.found || bits > l.bits) {
		*l = largest{bits, true}
	}
}

// toFloat returns about n·2ᵉ, also where n alone is too large for a float.
func toFloat(n intervals.Int, e int) float64 {
	if word, ok := n.Int64(); ok {
		return math.Ldexp(float64(word), e)
	}
	shift, long := n.BitLen()-62, n.Big()
	return math.Ldexp(float64(long.Rsh(long, uint(shift)).Int64()), e+shift)
}

func powerOfTwo(e int) intervals.Int {
	return intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), uint(e)))
}

// floatBounds returns the ends of bounds times 2ᵉ.
func floatBounds(bounds intervals.Interval, e int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if n, ok := bounds.Lower(); ok {
		lower = toFloat(n, e)
	}
	if n, ok := bounds.Upper(); ok {
		upper = toFloat(n, e)
	}
	return lower, upper
}

// appendFloatRow appends the scaled terms of row i.
func (s *solver) appendFloatRow(cols []simplex.Col, coefs []float64, i int) ([]simplex.Col, []float64) {
	units := s.units()
	for _, t := range s.Rows[i].Terms {
		if coef := toFloat(t.Coef, units[t.Var]-units[s.cols+i]); coef != 0 {
			cols, coefs = append(cols, simplex.Col(t.Var)), append(coefs, coef)
		}
	}
	s.spend(100 + 40*len(s.Rows[i].Terms))
	return cols, coefs
}

// solveInFloats runs the float simplex on the program as it stands, and adopts its basis.
func (s *solver) solveInFloats() hint {
	if s.stopped() {
		return hint{status: simplex.Stopped}
	}
	units := s.units()
	var top largest
	for j, c := range s.cost {
		top.add(c, units[j])
	}
	cost, lower, upper := make([]float64, s.cols), make([]float64, s.cols), make([]float64, s.cols)
	for j := range s.cols {
		cost[j] = toFloat(s.cost[j], units[j]-top.bits+min(top.bits, costBits))
		lower[j], upper[j] = floatBounds(s.Box[j], -units[j])
	}
	lp := simplex.New(cost, lower, upper)
	var cols []simplex.Col
	var coefs []float64
	for i, row := range s.Rows {
		cols, coefs = s.appendFloatRow(cols[:0], coefs[:0], i)
		lower, upper := floatBounds(row.Limits, -units[s.cols+i])
		lp.AddRow(cols, coefs, lower, upper)
	}
	lp.SetBasis(s.states)
	status := s.run(lp, 0)
	s.setStates(lp.AppendBasis(nil))
	return s.readHint(lp, status)
}

// run solves lp within the budget and, unless that is 0, so many pivots.
func (s *solver) run(lp *simplex.LP, pivots int) simplex.Status {
	limits := simplex.Limits{Pivots: pivots}
	if s.budget != 0 {
		limits.Work = max(s.budget-s.work, 0)/floatWork + 1
	}
	status := lp.Solve(s.ctx, limits)
	s.work += floatWork * lp.Work()
	return status
}

// readHint finds the variable behind a ray of lp, whose basis has been adopted.
func (s *solver) readHint(lp *simplex.LP, status simplex.Status) hint {
	h := hint{status: status, variable: -1}
	// A Farkas ray has a reduced cost on one basic variable, and an edge moves one nonbasic variable.
	var weights []float64
	switch status {
	case simplex.Infeasible:
		weights = s.floatReducedCosts(lp.Ray())
	case simplex.Unbounded:
		weights = s.floatRates(lp.PrimalRay())
	default:
	}
	top := 0.0
	for j, w := range weights {
		if (s.states[j] == simplex.Basic) == (status == simplex.Infeasible) && math.Abs(w) > top {
			top, h.variable, h.sign = math.Abs(w), j, -int64(math.Copysign(1, w))
		}
	}
	return h
}

// floatReducedCosts returns −Aᵀy, and then y.
func (s *solver) floatReducedCosts(y []float64) []float64 {
	reduced := append(make([]float64, s.cols, len(s.states)), y...)
	var cols []simplex.Col
	var coefs []float64
	for i := range s.Rows {
		cols, coefs = s.appendFloatRow(cols[:0], coefs[:0], i)
		for k, j := range cols {
			reduced[j] -= y[i] * coefs[k]
		}
	}
	return reduced
}

// floatRates returns the columns of ray, and then A times them.
func (s *solver) floatRates(ray []float64) []float64 {
	rates := make([]float64, len(s.states))
	copy(rates, ray[:s.cols])
	var cols []simplex.Col
	var coefs []float64
	for i := range s.Rows {
		cols, coefs = s.appendFloatRow(cols[:0], coefs[:0], i)
		for k, j := range cols {
			rates[s.cols+i] += rates[j] * coefs[k]
		}
	}
	return rates
}
