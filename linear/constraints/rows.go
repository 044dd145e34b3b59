package constraints

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A wholeRow keeps a sum of integers within an interval. Its variables are not fixed, and come once each.
type wholeRow struct {
	terms  []wholeTerm
	limits intervals.Interval
}

type wholeTerm struct {
	coef intervals.Int
	x    linear.Var
}

// whole returns c, whose variables must be integers, in lowest terms.
func (m *Model) whole(c linear.Constraint) (row wholeRow) {
	var merged linear.Expr
	var constant linear.Number
	for _, t := range slices.SortedStableFunc(slices.Values(c.Sum), func(a, b linear.Term) int { return cmp.Compare(a.Var, b.Var) }) {
		if value, isFixed := m.Domain(t.Var).Value(); isFixed {
			constant = constant.Add(t.Coef.Mul(linear.Whole(value)))
		} else if last := len(merged) - 1; last >= 0 && merged[last].Var == t.Var {
			merged[last].Coef = merged[last].Coef.Add(t.Coef)
		} else {
			merged = append(merged, t)
		}
	}
	merged = slices.DeleteFunc(merged, func(t linear.Term) bool { return t.Coef.Sign() == 0 })
	multiple, divisor := intervals.Of(1), intervals.Int{}
	for _, t := range merged {
		multiple, divisor = multiple.Mul(t.Coef.Den().FloorDiv(multiple.GCD(t.Coef.Den()))), divisor.GCD(t.Coef.Num())
	}
	scale, err := linear.Fraction(multiple, divisor)
	if err != nil { // there are no terms
		scale = linear.Int(1)
	}
	for _, t := range merged {
		row.terms = append(row.terms, wholeTerm{t.Coef.Mul(scale).Num(), t.Var})
	}
	row.limits = intervals.All()
	if lower, ok := c.Lower.Value(); ok {
		row.limits = intervals.AtLeast(leastAbove(lower.Sub(constant).Mul(scale), c.Lower.IsStrict()))
	}
	if upper, ok := c.Upper.Value(); ok {
		row.limits = row.limits.Intersect(intervals.AtMost(leastAbove(constant.Sub(upper).Mul(scale), c.Upper.IsStrict()).Neg()))
	}
	return row
}

func leastAbove(a linear.Number, isStrict bool) intervals.Int {
	if isStrict {
		return a.Floor().Add(intervals.Of(1))
	}
	return a.Ceil()
}

func (r wholeRow) constraint() (c linear.Constraint) {
	for _, t := range r.terms {
		c.Sum = append(c.Sum, linear.Term{Coef: linear.Whole(t.coef), Var: t.x})
	}
	limits := linear.RangeOf(r.limits)
	c.Lower, c.Upper = limits.Lower, limits.Upper
	return c
}

// halves returns the limits of r, each as a sum that is at least some number. The limits must not be empty.
func (r wholeRow) halves() (all []half) {
	if lower, ok := r.limits.Lower(); ok {
		all = append(all, half{r.terms, lower})
	}
	if upper, ok := r.limits.Upper(); ok {
		all = append(all, half{r.terms, upper.Add(intervals.Of(1))}.not())
	}
	return all
}

// A half states Σ terms ≥ least.
type half struct {
	terms []wholeTerm
	least intervals.Int
}

func (h half) not() half {
	not := half{slices.Clone(h.terms), intervals.Of(1).Sub(h.least)}
	for i, t := range not.terms {
		not.terms[i].coef = t.coef.Neg()
	}
	return not
}

// literal returns a half of at most one term, whose coefficient is then 1 or −1, as a literal.
func (m *Model) literal(h half) (linear.Literal, bool) {
	switch {
	case len(h.terms) > 1:
		return linear.Literal{}, false
	case len(h.terms) == 0 && h.least.Sign() <= 0:
		return m.True(), true
	case len(h.terms) == 0:
		return m.False(), true
	case h.terms[0].coef.Sign() > 0:
		return linear.Literal{Var: h.terms[0].x, End: linear.Lower, Value: h.least}, true
	}
	return linear.Literal{Var: h.terms[0].x, End: linear.Upper, Value: h.least.Neg()}, true
}

// acceptsRow is [Model.accepts] for the variables of a row that may have no condition of its own, and of some literals.
func (m *Model) acceptsRow(name string, c linear.Constraint, literals ...linear.Literal) bool {
	if _, _, isConditional := c.Condition(); isConditional {
		m.refuse(name, "its row has a condition already")
	}
	vars := varsOf(literals)
	for _, t := range c.Sum {
		vars = append(vars, t.Var)
	}
	return m.accepts(name, vars...)
}

// keeps reports whether some values keep a row, by its numbers as they were written.
func keeps(c linear.Constraint, at linear.Values) bool {
	return linear.Range{Lower: c.Lower, Upper: c.Upper}.Contains(c.Sum.ValueAt(at))
}

// When states that c holds if all the conditions do. Its integer variables may have open ends.
// If it has a real one, it is subject to [linear.System.Linearize].
func (m *Model) When(name string, c linear.Constraint, conditions ...linear.Literal) {
	name, conditions, c.Sum = m.label(name, "when"), slices.Clone(conditions), slices.Clone(c.Sum)
	_, _, isConditional := c.Condition()
	switch hasReal := slices.ContainsFunc(c.Sum, func(t linear.Term) bool { return t.Var >= 0 && int(t.Var) < m.NumVars() && m.IsReal(t.Var) }); {
	case hasReal && !isConditional && m.accepts(name, varsOf(conditions)...):
		m.addIf(name, c, m.asFlag(m.And(conditions...)))
	case m.acceptsRow(name, c, conditions...):
		m.when(name, m.whole(c), conditions...)
	}
	m.check(name, conditions, func(at linear.Values) bool { return keeps(c, at) })
}

func (m *Model) addIf(name string, c linear.Constraint, flag linear.Literal) {
	switch {
	case m.isFalse(flag):
	case m.isTrue(flag):
		m.AddPart(name, c)
	case flag.End == linear.Lower:
		m.AddPart(name, c.OnlyIf(flag.Var))
	default:
		m.AddPart(name, c.Unless(flag.Var))
	}
}

func (m *Model) when(name string, row wholeRow, conditions ...linear.Literal) {
	if row.limits.IsEmpty() {
		m.implies(name, conditions)
		return
	}
	if len(row.terms) > 1 {
		conditions = []linear.Literal{m.asFlag(m.And(conditions...))}
		if m.isTrue(conditions[0]) {
			m.AddPart(name, row.constraint())
			return
		}
	}
	if x, v, ok := row.assignment(); ok && m.numValues(x) <= fewValues {
		m.implies(name, conditions, m.Equal(x, v))
		return
	}
	for _, h := range row.halves() {
		m.whenHalf(name, h, conditions)
	}
}

// whenHalf takes one condition, a flag, if h has several terms.
func (m *Model) whenHalf(name string, h half, conditions []linear.Literal) {
	if l, ok := m.literal(h); ok {
		m.implies(name, conditions, l)
		return
	}
	isOpen := func(t wholeTerm) bool {
		_, hasLower := m.Domain(t.x).Lower()
		_, hasUpper := m.Domain(t.x).Upper()
		return t.coef.Sign() > 0 && !hasLower || t.coef.Sign() < 0 && !hasUpper
	}
	if flag := conditions[0]; !m.isFalse(flag) && slices.ContainsFunc(h.terms, isOpen) {
		m.AddPropagator(newOpenRow(name, h, flag))
	} else {
		m.addIf(name, wholeRow{h.terms, intervals.AtLeast(h.least)}.constraint(), flag)
	}
}

// assignment returns r as x = v, if it is that.
func (r wholeRow) assignment() (x linear.Var, v int64, ok bool) {
	value, isEquality := r.limits.Value()
	if !isEquality || len(r.terms) != 1 {
		return 0, 0, false
	}
	v, ok = value.Mul(r.terms[0].coef).Int64()
	return r.terms[0].x, v, ok
}

// Reify returns a literal that holds exactly if c, a row of integers, does.
func (m *Model) Reify(c linear.Constraint) linear.Literal {
	if !m.acceptsRow("reify", c) {
		return m.False()
	}
	row := m.whole(c)
	if x, v, ok := row.assignment(); ok {
		return m.Equal(x, v)
	}
	if row.limits.IsEmpty() {
		return m.False()
	}
	var parts []linear.Literal
	for _, h := range row.halves() {
		parts = append(parts, m.reify(h))
	}
	return m.And(parts...)
}

func (m *Model) reify(h half) linear.Literal {
	l, ok := m.literal(h)
	if !ok {
		l = m.auxiliary("row", intervals.New(0, 1)).IsTrue()
		m.whenHalf(m.Name(l.Var), h, []linear.Literal{l})
		m.whenHalf(m.Name(l.Var), h.not(), []linear.Literal{l.Not()})
	}
	return l
}

// Iff states that l holds exactly if c, a row of integers, does.
func (m *Model) Iff(name string, l linear.Literal, c linear.Constraint) {
	name, c.Sum = m.label(name, "iff"), slices.Clone(c.Sum)
	if !m.acceptsRow(name, c, l) {
		return
	}
	row := m.whole(c)
	m.when(name, row, l)
	m.unless(name, row, l.Not())
	m.check(name, nil, func(at linear.Values) bool { return l.HoldsAt(at) == keeps(c, at) })
}

// Forbid states that c, a row of integers, is broken if all the conditions hold. So with x − y = 0 it states x ≠ y.
func (m *Model) Forbid(name string, c linear.Constraint, conditions ...linear.Literal) {
	name, conditions, c.Sum = m.label(name, "not"), slices.Clone(conditions), slices.Clone(c.Sum)
	if m.acceptsRow(name, c, conditions...) {
		m.unless(name, m.whole(c), conditions...)
		m.check(name, conditions, func(at linear.Values) bool { return !keeps(c, at) })
	}
}

// fewValues is how many a variable may have for an equality on it to be stated value by value, which propagates through the gaps of its interval.
const fewValues = 128

// unless states that a row is broken if all the conditions hold.
func (m *Model) unless(name string, row wholeRow, conditions ...linear.Literal) {
	if row.limits.IsEmpty() || slices.ContainsFunc(conditions, m.isFalse) {
		return
	}
	if x, v, ok := row.assignment(); ok {
		m.implies(name, conditions, m.Equal(x, v).Not())
		return
	}
	sum, isEquality := row.limits.Value()
	if isEquality && len(row.terms) == 2 && max(m.numValues(row.terms[0].x), m.numValues(row.terms[1].x)) <= fewValues {
		first, second := row.terms[0], row.terms[1]
		for _, value := range m.Values(first.x) {
			rest := sum.Sub(first.coef.Mul(intervals.Of(value.N)))
			other := rest.FloorDiv(second.coef)
			if v, fits := other.Int64(); fits && other.Mul(second.coef).Equal(rest) {
				m.implies(name, conditions, value.Is.Not(), m.Equal(second.x, v).Not())
			}
		}
		return
	}
	halves := row.halves()
	if len(halves) == 0 {
		m.implies(name, conditions)
		return
	}
	if len(halves) == 2 { // if the sum is not too low, it is too high
		conditions = append(slices.Clip(conditions), m.reify(halves[0]))
	}
	broken := halves[len(halves)-1].not()
	m.when(name, wholeRow{broken.terms, intervals.AtLeast(broken.least)}, conditions...)
}

// times returns the term a·x.
func times(a intervals.Int, x linear.Var) linear.Term {
	return linear.Term{Coef: linear.Whole(a), Var: x}
}

// notBelow returns the row sum ≥ least.
func notBelow(sum linear.Expr, least intervals.Int) linear.Constraint {
	return linear.Constraint{Sum: sum, Lower: linear.Inclusive(linear.Whole(least))}
}
