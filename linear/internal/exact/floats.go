package exact

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
	"github.com/cinch-solver/cinch/linear/internal/simplex/reduce"
)

// A hint is what the float simplex believes of the basis that it ended at.
type hint struct {
	status simplex.Status
	// variable is, if Infeasible, the basic one that cannot reach its bounds and,
	// if Unbounded, the nonbasic one that can move without end. It is −1 if unknown.
	variable int
	sign     int64 // if Infeasible: 1 if the variable is too high, and −1 if too low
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

// solveInFloats runs the float simplex on the program as it stands, and adopts its
// basis. With no basis to start from, it presolves.
func (s *solver) solveInFloats() hint {
	if s.stopped() {
		return hint{status: simplex.Stopped}
	}
	cost, lower, upper := s.floatColumns()
	if !slices.Contains(s.states[:s.cols], simplex.Basic) {
		p := reduce.New(cost, lower, upper)
		s.eachFloatRow(p.AddRow)
		if h, ok := s.solveReduced(p); ok {
			return h
		}
	}
	lp := simplex.New(cost, lower, upper)
	s.eachFloatRow(func(cols []simplex.Col, coefs []float64, lower, upper float64) { lp.AddRow(cols, coefs, lower, upper) })
	lp.ScaleFreely()
	lp.SetBasis(s.states)
	status := s.run(lp)
	s.setStates(lp.AppendBasis(nil))
	return s.readHint(lp, status)
}

// floatColumns returns the scaled costs and bounds of the columns.
func (s *solver) floatColumns() (cost, lower, upper []float64) {
	units := s.units()
	var top largest
	for j, c := range s.cost {
		top.add(c, units[j])
	}
	cost, lower, upper = make([]float64, s.cols), make([]float64, s.cols), make([]float64, s.cols)
	for j := range cost {
		cost[j] = toFloat(s.cost[j], units[j]-top.bits+min(top.bits, costBits))
		lower[j], upper[j] = floatBounds(s.Box[j], -units[j])
	}
	return cost, lower, upper
}

// eachFloatRow passes the scaled rows to add.
func (s *solver) eachFloatRow(add func(cols []simplex.Col, coefs []float64, lower, upper float64)) {
	var cols []simplex.Col
	var coefs []float64
	for i, row := range s.Rows {
		cols, coefs = s.appendFloatRow(cols[:0], coefs[:0], i)
		lower, upper := floatBounds(row.Limits, -s.units()[s.cols+i])
		add(cols, coefs, lower, upper)
	}
}

// solveReduced presolves p, solves what is left, and adopts the basis that comes
// of it. It reports whether there is a hint for that basis.
func (s *solver) solveReduced(p *reduce.Program) (h hint, ok bool) {
	defer func() { s.work += p.Work() }()
	lp := p.Reduce()
	lp.ScaleFreely()
	status := s.run(lp)
	if status == simplex.Infeasible {
		states, row, y := p.FarkasBasis(lp)
		s.setStates(states)
		return hint{status, s.cols + int(row), -int64(math.Copysign(1, y))}, y != 0
	}
	s.setStates(p.Basis(lp))
	return hint{status: status, variable: -1}, status == simplex.Optimal || s.stopped()
}

// run solves lp. It gives up after some ten pivots a variable, when a fresh
// scaling is the better hope.
func (s *solver) run(lp *simplex.LP) simplex.Status {
	limits, before := simplex.Limits{Pivots: 2000 + 10*len(s.states)}, lp.Work()
	if s.budget != 0 {
		limits.Work = max(s.budget-s.work, 0) + 1
	}
	status := lp.Solve(s.ctx, limits)
	s.work += lp.Work() - before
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
