package linear

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The engine's numbers are all whole. It holds a real variable x as X = steps·x, whose bounds are
// whole although its value need not be. So the bounds of x lie on a grid of 1/steps.

// loopSteps is the grid of propagation. The laws need it to be the same whatever the declared ranges.
var loopSteps = intervals.Of(1_000_000_000)

// stepsOnLoop returns the grid on which propagation holds a real variable that is declared in r.
// Only an empty range gets one of its own, on which it is still empty.
func stepsOnLoop(r Range) intervals.Int {
	if r.IsEmpty() {
		return r.widen(loopSteps)
	}
	return loopSteps
}

// plain is [System.gridModel] on the grid of propagation.
func (s *System) plain() (m *model.Model, owners []model.RowID, err error) {
	m, owners, _, err = s.gridModel(func(x Var) intervals.Int { return stepsOnLoop(s.Range(x)) })
	return m, owners, err
}

// gridModel returns the model that the engine reads, in which every row is linear and each real variable
// x is on the grid of 1/steps(x), with its range rounded outwards. Row r of s is its row r. The second
// halves of conditional rows follow, and owners lists the row of s for each of them.
//
// factors has, by row of the model, what the caller's row was multiplied by.
// It is nil if the model is the system's own, whose factors are those of [System.scaleOf].
func (s *System) gridModel(steps func(Var) intervals.Int) (m *model.Model, owners []model.RowID, factors []intervals.Int, err error) {
	if len(s.conditions) == 0 && s.NumReals() == 0 {
		return &s.model, nil, nil, nil
	}
	m = &model.Model{Terms: make([]model.Term, 0, len(s.model.Terms)+len(s.conditions))}
	for x := range Var(s.NumVars()) {
		if s.IsReal(x) {
			n := steps(x)
			m.AddReal(s.Name(x), s.Range(x).outwards(n), n)
		} else {
			m.AddVar(s.Name(x), s.Domain(x))
		}
	}
	add := func(terms []cuts.Term, limits intervals.Interval, scale intervals.Int) {
		terms, limits, factor := m.OnGrid(terms, limits)
		m.AddRow(terms, limits)
		factors = append(factors, scale.Mul(factor))
	}
	if len(s.conditions) == 0 {
		var terms []cuts.Term
		for r := range model.RowID(s.NumRows()) {
			terms = s.model.AppendLeft(terms[:0], r.Upper())
			add(terms, s.model.Limits(r), s.scaleOf(Row(r)))
		}
		return m, nil, factors, nil
	}
	err = s.eachLinear(func(owner Row, c Constraint) {
		if len(m.Rows) >= s.NumRows() {
			owners = append(owners, model.RowID(owner))
		}
		add(c.scaled(nil))
	})
	if err != nil {
		return nil, nil, nil, err
	}
	return m, owners, factors, nil
}

// A laterRow is a row of a run's engine that its model lacks.
type laterRow struct {
	name    string
	isBound bool // it states a declared bound of the variable so named
}

// exactBounds returns a row over X for each limit of r that is off the grid of x. Such a row moves
// no bound, but it finds the conflict when all that is left of X lies between the limit and the grid.
func exactBounds(m *model.Model, x cuts.Var, r Range) (rows []wholeRow) {
	for _, c := range [...]Constraint{{Lower: r.Lower}, {Upper: r.Upper}} {
		if steps := m.StepsOf(x); !(Range{c.Lower, c.Upper}).widen(steps).Equal(steps) {
			c.Sum = Sum(Var(x).Times(1))
			rows = append(rows, c.onGrid(m))
		}
	}
	return rows
}

// A wholeRow is a row as the engine takes it.
type wholeRow struct {
	terms  []cuts.Term
	limits intervals.Interval
}

// onGrid returns c, whose variables are those of m, as a row of m.
func (c Constraint) onGrid(m *model.Model) wholeRow {
	terms, limits, _ := c.scaled(nil)
	terms, limits, _ = m.OnGrid(terms, limits)
	return wholeRow{terms, limits}
}

// rangeOffGrid returns the values of x for which steps·x lies in v and x in its declared range.
func rangeOffGrid(v intervals.Interval, steps intervals.Int, declared Range) Range {
	r := RangeOf(v)
	r.Lower.value, r.Upper.value = fraction(r.Lower.value.num, steps), fraction(r.Upper.value.num, steps)
	return r.intersect(declared)
}

// offGrid turns q from an inequality over the variables X of m into one over x. If it has
// a real term, it is divided by what all its numbers share, so that they are whole and least.
func offGrid(m *model.Model, q cuts.Inequality) cuts.Inequality {
	if !m.HasReal(q.Terms) {
		return q
	}
	terms, divisor := make([]cuts.Term, len(q.Terms)), q.Upper
	for i, t := range q.Terms {
		terms[i] = cuts.Term{Coef: t.Coef.Mul(m.StepsOf(t.Var)), Var: t.Var}
		divisor = divisor.GCD(terms[i].Coef)
	}
	for i, t := range terms {
		terms[i].Coef = t.Coef.FloorDiv(divisor)
	}
	return cuts.Inequality{Terms: terms, Upper: q.Upper.FloorDiv(divisor)}
}
