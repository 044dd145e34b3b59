package model

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A Restriction is a model within a smaller box, and without the variables that this fixes.
type Restriction struct {
	*Model
	Kept    []cuts.Var      // by new variable: the old one
	Origins []RowID         // by new row: the old one
	Values  []intervals.Int // by old variable: its value if it was taken out
	newVar  []cuts.Var      // by old variable; -1 if it was taken out
}

// Restrict returns m within the intervals that box gives, less the rows that these imply.
// If keepAll is set, no variable is taken out.
func (m *Model) Restrict(box func(cuts.Var) intervals.Interval, keepAll bool) *Restriction {
	r := &Restriction{Model: new(Model), Values: make([]intervals.Int, len(m.Names)), newVar: make([]cuts.Var, len(m.Names))}
	for x := range cuts.Var(len(m.Names)) {
		domain := box(x)
		if value, fixed := domain.Value(); fixed && !keepAll {
			r.Values[x], r.newVar[x] = value, -1
		} else {
			r.newVar[x], r.Kept = r.AddLike(m, x, domain), append(r.Kept, x)
		}
	}
	var old, terms []cuts.Term
	for id := range RowID(len(m.Rows)) {
		var constant intervals.Int
		old = m.AppendLeft(old[:0], id.Upper())
		terms, constant = r.Substitute(terms[:0], old)
		limits := intervals.All()
		if upper, ok := m.Limits(id).Upper(); ok && r.canPass(terms, 1, upper.Sub(constant)) {
			limits = intervals.AtMost(upper.Sub(constant))
		}
		if lower, ok := m.Limits(id).Lower(); ok && r.canPass(terms, 0, constant.Sub(lower)) {
			limits = limits.Intersect(intervals.AtLeast(lower.Sub(constant)))
		}
		if !limits.Equal(intervals.All()) {
			r.AddRow(terms, limits)
			r.Origins = append(r.Origins, id)
		}
	}
	return r
}

// Keeps reports whether the old variable x is still there.
func (r *Restriction) Keeps(x cuts.Var) bool { return r.newVar[x] >= 0 }

// Substitute appends the terms over the variables that are kept, and returns the value of the others.
func (r *Restriction) Substitute(buf, terms []cuts.Term) ([]cuts.Term, intervals.Int) {
	var constant intervals.Sum
	for _, t := range terms {
		if x := r.newVar[t.Var]; x >= 0 {
			buf = append(buf, cuts.Term{Coef: t.Coef, Var: x})
		} else {
			constant.AddProduct(t.Coef, r.Values[t.Var])
		}
	}
	return buf, constant.Int()
}

// canPass reports whether some point of the box takes the sum above limit if flip is 1, or
// takes its negation above limit if flip is 0.
func (m *Model) canPass(terms []cuts.Term, flip Side, limit intervals.Int) bool {
	var least intervals.Sum // of the opposite
	for _, t := range terms {
		low := m.Low[SideOf(t)^flip]
		if low == Open {
			return true
		}
		least.AddProduct(t.Coef.Abs(), m.Pool.Unpack(low))
	}
	return least.Int().Neg().Cmp(limit) > 0
}

// Recession returns the steps that never lead out of v.
func Recession(v intervals.Interval) intervals.Interval {
	steps := intervals.All()
	if _, ok := v.Lower(); ok {
		steps = intervals.AtLeast(intervals.Int{})
	}
	if _, ok := v.Upper(); ok {
		steps = steps.Intersect(intervals.AtMost(intervals.Int{}))
	}
	return steps
}
