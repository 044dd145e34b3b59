package presolve

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// longestCoef is the number of bits to which a substitution may let a coefficient grow.
const longestCoef = 44

// substituteEquation solves an equation for one of its variables, and puts that into the other rows and the cost.
// The equation is left to state the variable's bounds, so this pays in three cases: the variable is implied free, and
// the row goes; the row has two terms, and becomes a bound; or the variable is a slack, with no cost and no other row.
func substituteEquation(m *matrix, r *row) {
	const (
		mostFill   = 2    // entries gained
		leastPivot = 1e-3 // of the largest coefficient, or the new rows would be nearly parallel for the simplex
	)
	if !r.limits.isPoint() {
		return
	}
	largest := 0.0
	for _, e := range r.entries {
		largest = max(largest, e.magnitude())
	}
	var best *entry
	var bestFree [2]bool
	leastFill := mostFill + 1
	for _, e := range r.entries {
		c := e.column
		// At worst each other row loses one entry, and gains the rest of the equation.
		fill := (len(c.entries)-1)*(len(r.entries)-2) - len(r.entries)
		if fill >= leastFill || !e.canAbsorb() || c.bounds.isPoint() || len(c.entries) > 1 && e.magnitude() < leastPivot*largest {
			continue
		}
		free := [2]bool{m.isFree(c, up), m.isFree(c, down)}
		switch {
		case free[up] && free[down]:
		case len(r.entries) <= 2 || len(c.entries) == 1 && c.cost.IsZero():
			fill = min(fill+len(r.entries), leastFill)
		default:
			continue
		}
		if fill < leastFill && m.staysShort(e) {
			best, bestFree, leastFill = e, free, fill
		}
		if !m.spend(1) {
			return
		}
	}
	if best == nil {
		return
	}
	bounds := best.column.bounds
	for _, d := range directions {
		if bestFree[d] {
			bounds[d] = limit{}
		}
	}
	// The rest of the row is its right side less coef·x.
	rest := bounds.times(best.coef.Neg()).plus(r.limits[up].value)
	m.eliminate(best)
	m.setLimits(r, rest)
}

// magnitude returns the size of the coefficient for a unit of the variable, and not a step.
func (e *entry) magnitude() float64 { return math.Abs(e.coef.Float64()) * e.column.steps.Float64() }

// multipliers returns the least own > 0 and other for which own·coef + other·pivot is 0.
func multipliers(coef, pivot intervals.Int) (own, other intervals.Int) {
	common := coef.GCD(pivot)
	if pivot.Sign() < 0 {
		common = common.Neg()
	}
	return pivot.FloorDiv(common), coef.FloorDiv(common).Neg()
}

func (m *matrix) longest(r *row) (bits int) {
	m.work += len(r.entries)
	for _, e := range r.entries {
		bits = max(bits, e.coef.BitLen())
	}
	return bits
}

// staysShort reports whether [matrix.eliminate] would keep the coefficients short, or no longer than they are.
func (m *matrix) staysShort(pivot *entry) bool {
	const longestScale = 20 // bits by which the cost may be multiplied in all
	bits := m.longest(pivot.row)
	fits := func(factor intervals.Int, bits int) bool {
		return factor.BitLen() <= 1 || factor.BitLen()+bits <= longestCoef
	}
	for _, e := range pivot.column.entries {
		own, other := multipliers(e.coef, pivot.coef)
		if !fits(other, bits) || !own.Equal(one) && !fits(own, m.longest(e.row)) {
			return false
		}
	}
	cost := pivot.column.cost
	own, other := multipliers(cost, pivot.coef)
	return m.costScale.Mul(own).BitLen() <= longestScale && other.BitLen()+bits <= max(longestCoef, cost.BitLen()+longestScale)
}

// eliminate takes the variable of pivot out of the matrix by the equation of its row, and leaves the limits of that row to the caller.
func (m *matrix) eliminate(pivot *entry) {
	r, c := pivot.row, pivot.column
	right := r.limits[up].value
	for _, e := range slices.Clone(c.entries) {
		if e == pivot {
			continue
		}
		own, other := multipliers(e.coef, pivot.coef)
		m.multiply(e.row, own)
		for _, term := range r.entries {
			if term != pivot {
				m.addTerm(e.row, term.column, other.Mul(term.coef))
			}
		}
		m.setLimits(e.row, e.row.limits.plus(other.Mul(right)))
	}
	own, other := multipliers(c.cost, pivot.coef)
	if !own.Equal(one) {
		m.work += len(m.columns)
		for _, each := range m.columns {
			each.cost = each.cost.Mul(own)
		}
		m.constant, m.costScale = m.constant.Mul(own), m.costScale.Mul(own)
	}
	for _, term := range r.entries {
		term.column.cost = term.column.cost.Add(other.Mul(term.coef))
	}
	m.constant = m.constant.Sub(other.Mul(right))
	m.discard(c, choice{x: c.id, toward: up, within: []cuts.Inequality{r.inequality(pivot.along(up))}})
}
