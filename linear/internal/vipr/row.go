package vipr

import (
	"math/big"
	"slices"
)

// A Row keeps a sum within a range, as the model's author wrote it. A variable may have several terms.
type Row struct {
	Name  string
	Terms []Term
	Range
	// A strict end is one that the sum must not reach.
	StrictLower, StrictUpper bool
	// If is nil for a row that must always hold.
	If *Condition
}

// A Condition limits a row to the points at which a variable within 0..1 has a value.
type Condition struct {
	Var   Var
	Value int64 // 0 or 1
}

// appliesAt reports whether the row has no condition, or one that a point meets.
func (r Row) appliesAt(p point) bool {
	return r.If == nil || p.value(r.If.Var).cmp(number{big.NewInt(r.If.Value), one}) == 0
}

// holds reports whether the row, whose terms add up to sum, is satisfied at a point.
func (r Row) holds(sum vector, p point) bool {
	if !r.appliesAt(p) {
		return true
	}
	value := sum.at(p)
	reaches := func(end *big.Rat) bool { return end != nil && value.cmp(numberOf(end)) == 0 }
	if r.StrictLower && reaches(r.Lower) || r.StrictUpper && reaches(r.Upper) {
		return false
	}
	return r.admits(value)
}

// closed returns a range with no strict end that admits the same integer points as the row. If d is the
// least common denominator of the coefficients and the ends, the sum and the ends are all
// multiples of 1/d, so a sum that must not reach an end stays at least 1/d from it.
// A sum with a continuous term can come as near as it likes, so its ends stay where they are.
func (r Row) closed(sum vector, vars []Variable) Range {
	if !r.StrictLower && !r.StrictUpper || slices.ContainsFunc(sum.terms, func(t term) bool { return vars[t.x].Real }) {
		return r.Range
	}
	d := sum.den
	for _, end := range [...]*big.Rat{r.Lower, r.Upper} {
		if end != nil {
			d = lcm(d, end.Denom())
		}
	}
	limits, gap := r.Range, new(big.Rat).SetFrac(one, d)
	if r.StrictLower && r.Lower != nil {
		limits.Lower = new(big.Rat).Add(r.Lower, gap)
	}
	if r.StrictUpper && r.Upper != nil {
		limits.Upper = new(big.Rat).Sub(r.Upper, gap)
	}
	return limits
}

// addRow adds the linear facts that a row states of the variables.
func (f facts) addRow(r Row, vars []Variable) {
	sum := vectorOfTerms(r.Terms)
	limits := r.closed(sum, vars)
	if r.If == nil {
		f.add(sum, limits)
		return
	}
	on, switchRange := big.NewRat(r.If.Value, 1), vars[r.If.Var].Range
	switch {
	case switchRange.within(Range{on, on}):
		f.add(sum, limits)
	case vars[r.If.Var].Real: // between 0 and 1 the row is off, but a big-M row is not
	case switchRange.within(Range{new(big.Rat), big.NewRat(1, 1)}):
		for _, s := range [...]sense{atMost, atLeast} {
			if limit := limits.end(s); limit != nil {
				f.addBigM(r, sum, s, limit, vars)
			}
		}
	}
}

// addBigM adds one side of a conditional row. Let z be 1 where the condition fails and 0 where
// it holds, and let the sum pass its limit by at most M within the bounds when z is 1. Then
// sum ≤ limit + M·z everywhere. There is no such fact if M rests on an open end.
func (f facts) addBigM(r Row, sum vector, s sense, limit *big.Rat, vars []Variable) {
	m := new(big.Rat).Neg(limit)
	for i, t := range sum.terms {
		end := vars[t.x].end(s * sense(t.num.Sign()))
		if t.x == r.If.Var {
			end = big.NewRat(1-r.If.Value, 1)
		}
		if end == nil {
			return
		}
		product := sum.coef(i).rat()
		m.Add(m, product.Mul(product, end))
	}
	if sense(m.Sign()) != -s { // the limit cannot be passed
		m.SetInt64(0)
	}
	if r.If.Value == 1 { // z is 1 − the variable
		limit = new(big.Rat).Add(limit, m)
	} else {
		m.Neg(m)
	}
	f.add(vectorOfTerms(append(slices.Clip(r.Terms), Term{r.If.Var, m})), side(s, limit))
}
