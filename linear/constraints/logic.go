package constraints

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Clause states that at least one of some literals holds.
func (m *Model) Clause(name string, literals ...linear.Literal) {
	if name = m.label(name, "clause"); m.accepts(name, varsOf(literals)...) {
		m.clause(name, literals...)
	}
}

// implies states that one of some literals holds if all the conditions do.
func (m *Model) implies(name string, conditions []linear.Literal, literals ...linear.Literal) {
	m.clause(name, append(opposites(conditions), literals...)...)
}

func opposites(literals []linear.Literal) []linear.Literal {
	all := make([]linear.Literal, len(literals), len(literals)+2)
	for i, l := range literals {
		all[i] = l.Not()
	}
	return all
}

// clause adds a row where one can say the same, so that presolve, the relaxation and certificates have it.
// That is so if no literal but one can miss by more than 1, and that one only by so much.
func (m *Model) clause(name string, literals ...linear.Literal) {
	var open []linear.Literal
	var ends []intervals.Int // by literal: the end of its variable that is furthest from it
	wide, reach := -1, intervals.Of(1)
	isRow := true
	for _, l := range literals {
		if m.isTrue(l) {
			return
		}
		if m.isFalse(l) {
			continue
		}
		end, isClosed := m.Domain(l.Var).Lower()
		if l.End == linear.Upper {
			end, isClosed = m.Domain(l.Var).Upper()
		}
		if miss := l.Value.Sub(end).Abs(); !isClosed || miss.BitLen() > 1 {
			isRow, wide, reach = isRow && isClosed && wide < 0, len(open), miss
		}
		open, ends = append(open, l), append(ends, end)
	}
	switch {
	case len(open) == 1:
		m.AddPart(name, rowOf(open[0]))
	case !isRow:
		m.AddPropagator(linear.Clause(name, open...))
	default: // the distances from those ends, each weighted so that a true literal gives all of reach
		sum, least := make(linear.Expr, len(open)), reach
		for i, l := range open {
			weight := reach
			if i == wide {
				weight = intervals.Of(1)
			}
			if l.End == linear.Upper {
				weight = weight.Neg()
			}
			sum[i], least = linear.Term{Coef: linear.Whole(weight), Var: l.Var}, least.Add(weight.Mul(ends[i]))
		}
		m.AddPart(name, linear.Constraint{Sum: sum, Lower: linear.Inclusive(linear.Whole(least))})
	}
}

func rowOf(l linear.Literal) linear.Constraint {
	c := linear.Constraint{Sum: linear.SumOf(l.Var)}
	if l.End == linear.Lower {
		c.Lower = linear.Inclusive(linear.Whole(l.Value))
	} else {
		c.Upper = linear.Inclusive(linear.Whole(l.Value))
	}
	return c
}

// And returns a literal that holds exactly if all of these do.
func (m *Model) And(literals ...linear.Literal) linear.Literal {
	if !m.accepts("and", varsOf(literals)...) || slices.ContainsFunc(literals, m.isFalse) {
		return m.False()
	}
	switch literals = slices.DeleteFunc(slices.Clone(literals), m.isTrue); len(literals) {
	case 0:
		return m.True()
	case 1:
		return literals[0]
	}
	all := m.auxiliary("and", intervals.New(0, 1))
	m.implies(m.Name(all), literals, all.IsTrue())
	for _, l := range literals {
		m.clause(m.Name(all), all.IsFalse(), l)
	}
	return all.IsTrue()
}

// Or returns a literal that holds exactly if one of these does.
func (m *Model) Or(literals ...linear.Literal) linear.Literal {
	return m.And(opposites(literals)...).Not()
}

// check has each solution tested against what a constraint means where all its conditions hold. It keeps the slice.
func (m *Model) check(name string, conditions []linear.Literal, holds func(linear.Values) bool) {
	m.AddCheck(linear.Check{Name: name, Holds: func(at linear.Values) bool {
		return slices.ContainsFunc(conditions, func(l linear.Literal) bool { return !l.HoldsAt(at) }) || holds(at)
	}})
}
