package model

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A real variable x is held as X = steps·x. X takes any real value, but its bounds are whole,
// so those of x lie on a grid of 1/steps and all data of a model stay whole numbers.

var one = intervals.Of(1)

// AddReal adds a real variable with this many steps to the unit, and returns it. The domain is that of X.
func (m *Model) AddReal(name string, domain intervals.Interval, steps intervals.Int) cuts.Var {
	x := m.AddVar(name, domain)
	if m.Reals == nil {
		m.Reals, m.Steps = make(cuts.Reals, x+1), slices.Repeat([]intervals.Int{one}, int(x+1))
	}
	m.Reals[x], m.Steps[x] = true, steps
	return x
}

// AddLike adds a variable with the name, the kind and the grid that x has in from.
func (m *Model) AddLike(from *Model, x cuts.Var, domain intervals.Interval) cuts.Var {
	if from.IsReal(x) {
		return m.AddReal(from.Names[x], domain, from.Steps[x])
	}
	return m.AddVar(from.Names[x], domain)
}

// TruncateVars removes the variables from n on, which no row may have.
func (m *Model) TruncateVars(n cuts.Var) {
	if int(n) == len(m.Names) {
		return
	}
	m.Names, m.Low = m.Names[:n], m.Low[:Plus(n)]
	if m.Reals != nil && slices.Contains(m.Reals[:n], true) {
		m.Reals, m.Steps = slices.Clip(m.Reals[:n]), slices.Clip(m.Steps[:n]) // derivations may still hold the longer set
	} else {
		m.Reals, m.Steps = nil, nil
	}
}

// IsReal reports whether x is a real variable.
func (m *Model) IsReal(x cuts.Var) bool { return m.Reals.Has(x) }

// StepsOf returns the number of steps of x's grid to the unit, which is 1 for an integer.
func (m *Model) StepsOf(x cuts.Var) intervals.Int {
	if m.Steps == nil {
		return one
	}
	return m.Steps[x]
}

// HasReal reports whether one of the terms is on a real variable.
func (m *Model) HasReal(terms []cuts.Term) bool {
	return m.Reals != nil && slices.ContainsFunc(terms, func(t cuts.Term) bool { return m.IsReal(t.Var) && !t.Coef.IsZero() })
}

// IsMixed reports whether r has a term on a real variable.
func (m *Model) IsMixed(r RowID) bool {
	return m.Reals != nil && slices.ContainsFunc(m.RowTerms(r), func(t Term) bool { return m.IsReal(t.Side.Var()) })
}

// OnGrid turns a row over the variables x into one over X = steps·x, in place. It also returns
// the factor by which it has multiplied the row, the least that keeps the coefficients whole.
func (m *Model) OnGrid(terms []cuts.Term, limits intervals.Interval) ([]cuts.Term, intervals.Interval, intervals.Int) {
	factor := one
	if !m.HasReal(terms) {
		return terms, limits, factor
	}
	for _, t := range terms {
		if steps := m.Steps[t.Var]; m.IsReal(t.Var) {
			factor = factor.Mul(steps.FloorDiv(steps.GCD(t.Coef.Mul(factor))))
		}
	}
	for i, t := range terms {
		terms[i].Coef = t.Coef.Mul(factor).FloorDiv(m.Steps[t.Var])
	}
	scaled := intervals.All()
	if upper, ok := limits.Upper(); ok {
		scaled = intervals.AtMost(upper.Mul(factor))
	}
	if lower, ok := limits.Lower(); ok {
		scaled = scaled.Intersect(intervals.AtLeast(lower.Mul(factor)))
	}
	return terms, scaled, factor
}
