// Package export writes the LP and MPS formats. Their readers disagree on much, so a
// system is first restated in the few forms on which they agree, and then printed.
package export

import (
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A dialect is what sets one format apart before it is printed.
type dialect struct {
	spelling
	ranges bool // whether a row may have two different limits
}

// A model is a system with names that are safe and different, numbers that are
// decimals, and an objective with no constant. It has at least one column.
type model struct {
	dialect
	columns       []column // by variable
	rows          []row
	objectiveName string
	maximize      bool

	changes
}

// A column is a variable whose bounds are decimals, do not cross and are not taken for infinite.
type column struct {
	name    string
	integer bool
	bounds  linear.Range
	cost    linear.Number
}

// A relation is how a row's sum compares with its right-hand side, as its letter in MPS.
type relation string

const (
	atMost  relation = "L"
	atLeast relation = "G"
	equal   relation = "E"
)

type row struct {
	name     string
	sum      linear.Expr
	relation relation
	rhs      linear.Number
	span     linear.Number // how far the row's other limit is from rhs, or 0 if it has none
}

// restate returns the model that has the solutions of sys. It finds every reason to
// refuse sys, so that nothing is written before a refusal.
func restate(sys *linear.System, d dialect) (*model, error) {
	m := &model{dialect: d, columns: make([]column, sys.NumVars()), rows: make([]row, 0, sys.NumRows())}
	for x := range linear.Var(sys.NumVars()) {
		m.columns[x] = column{name: m.rename(sys.Name(x), int(x), false), integer: !sys.IsReal(x), bounds: sys.Range(x)}
	}
	for r, name := range m.rowNames(sys) {
		if err := m.addConstraint(sys, linear.Row(r), name); err != nil {
			return nil, fmt.Errorf("row %s: %w", scan.Quote(sys.RowName(linear.Row(r))), err)
		}
	}
	for x := range linear.Var(sys.NumVars()) {
		m.settleBounds(x, sys.Name(x))
	}
	m.setObjective(sys)
	return m, m.checkNumbers()
}

func (m *model) addConstraint(sys *linear.System, r linear.Row, name string) error {
	c := sys.Constraint(r)
	plain, err := sys.Linearize(c)
	if err != nil {
		return err
	}
	if _, _, ok := c.Condition(); ok {
		m.linearized.add(sys.RowName(r))
	}
	first, scaled := len(m.rows), false
	for _, c := range plain {
		scaled = m.addRows(name, c) || scaled
	}
	if scaled {
		m.scaled.add(sys.RowName(r))
	}
	switch added := m.rows[first:]; len(added) {
	case 0:
		m.dropped.add(sys.RowName(r))
	case 2:
		m.split.add(sys.RowName(r))
		for i := range added {
			added[i].name += map[relation]string{atLeast: lowerHalf, atMost: upperHalf}[added[i].relation]
		}
	}
	return nil
}

// addRows adds the rows, from none to two, that state c. It reports whether it had to scale them.
func (m *model) addRows(name string, c linear.Constraint) (scaled bool) {
	sum := slices.DeleteFunc(c.Sum, func(t linear.Term) bool { return t.Coef.Sign() == 0 })
	lower, hasLower := c.Lower.Value()
	upper, hasUpper := c.Upper.Value()
	if !hasLower && !hasUpper {
		return false
	}
	_, scaled = makeDecimal(sum, &lower, &upper)
	low, high := row{name: name, sum: sum, relation: atLeast, rhs: lower}, row{name: name, sum: sum, relation: atMost, rhs: upper}
	switch span := upper.Sub(lower); {
	case !hasUpper:
		m.rows = append(m.rows, low)
	case !hasLower:
		m.rows = append(m.rows, high)
	case span.Sign() == 0:
		low.relation = equal
		m.rows = append(m.rows, low)
	case span.Sign() < 0 || !m.ranges || !fits(span):
		m.rows = append(m.rows, low, high)
	default:
		// A reader works out the other limit in floating point, which would lose a small one next to a large one.
		if lower.Add(upper).Sign() < 0 {
			low = high
		}
		low.span = span
		m.rows = append(m.rows, low)
	}
	return scaled
}

// makeDecimal multiplies the coefficients of sum and the other numbers by one positive
// factor, if that is needed to make them all decimals.
func makeDecimal(sum linear.Expr, others ...*linear.Number) (factor intervals.Int, scaled bool) {
	numbers := func(yield func(*linear.Number) bool) {
		for i := range sum {
			if !yield(&sum[i].Coef) {
				return
			}
		}
		slices.Values(others)(yield)
	}
	if factor = scaleOf(numbers); factor.Equal(intervals.Of(1)) {
		return factor, false
	}
	for a := range numbers {
		*a = a.Mul(linear.Whole(factor))
	}
	return factor, true
}

// settleBounds turns into rows the bounds of x that would be misread: one that is taken for infinite,
// a fraction with no decimal, and the upper of two that cross, which GLPK takes for a mistake.
func (m *model) settleBounds(x linear.Var, original string) {
	c, first := &m.columns[x], len(m.rows)
	move := func(ending string, rel relation, bound *linear.Limit) {
		sum := linear.Sum(x.Times(1))
		rhs, _ := bound.Value()
		makeDecimal(sum, &rhs)
		m.rows = append(m.rows, row{name: c.name + ending, sum: sum, relation: rel, rhs: rhs})
		*bound = linear.Limit{}
	}
	lower, hasLower := c.bounds.Lower.Value()
	upper, hasUpper := c.bounds.Upper.Value()
	if hasLower && (scan.MeansNoBound(lower) || !isDecimal(lower)) {
		move(lowerBound, atLeast, &c.bounds.Lower)
	}
	if hasUpper && (scan.MeansNoBound(upper) || !isDecimal(upper) || hasLower && lower.Cmp(upper) > 0) {
		move(upperBound, atMost, &c.bounds.Upper)
	}
	switch {
	case len(m.rows) == first:
	case isDecimal(lower) && isDecimal(upper):
		m.moved.add(original)
	default:
		m.fractional.add(original)
	}
}

// setObjective gives the constant a column: GLPK reads no constant in LP, and in MPS
// it reads one with the opposite sign to the other solvers.
func (m *model) setObjective(sys *linear.System) {
	o := sys.Objective()
	m.maximize = o.Maximize
	m.factor, m.scaledObjective = makeDecimal(o.Sum, &o.Constant)
	for _, t := range o.Sum {
		m.columns[t.Var].cost = t.Coef
	}
	if m.hasUnit = o.Constant.Sign() != 0 || len(m.columns) == 0; m.hasUnit {
		one := linear.Inclusive(linear.Int(1))
		// An integer would turn an LP into a mixed model, of which solvers give no duals.
		unit := column{name: unitName, integer: sys.NumReals() == 0, bounds: linear.Range{Lower: one, Upper: one}, cost: o.Constant}
		m.columns = append(m.columns, unit)
	}
}

// checkNumbers refuses a number that could not be read back, and counts the places where floating point would round one.
func (m *model) checkNumbers() (err error) {
	check := func(name string, sum linear.Expr, others ...linear.Number) {
		large := false
		look := func(a linear.Number) {
			if large = large || isLarge(a); err == nil && !fits(a) {
				err = fmt.Errorf("a number in %s is longer than the limit of 1,000 digits", scan.Quote(name))
			}
		}
		for _, t := range sum {
			look(t.Coef)
		}
		for _, a := range others {
			look(a)
		}
		if large {
			m.large.add(name)
		}
	}
	for _, c := range m.columns {
		lower, _ := c.bounds.Lower.Value()
		upper, _ := c.bounds.Upper.Value()
		check(c.name, nil, c.cost, lower, upper)
	}
	for _, r := range m.rows {
		check(r.name, r.sum, r.rhs, r.span)
	}
	return err
}
