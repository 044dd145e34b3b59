package vipr

import "math/big"

// A Range is the numbers from Lower to Upper. An end that is nil is open.
type Range struct{ Lower, Upper *big.Rat }

// meet returns the intersection of r and s.
func (r Range) meet(s Range) Range {
	if !r.keepsAbove(s.Lower) {
		r.Lower = s.Lower
	}
	if !r.keepsBelow(s.Upper) {
		r.Upper = s.Upper
	}
	return r
}

func (r Range) keepsAbove(end *big.Rat) bool {
	return end == nil || r.Lower != nil && r.Lower.Cmp(end) >= 0
}

func (r Range) keepsBelow(end *big.Rat) bool {
	return end == nil || r.Upper != nil && r.Upper.Cmp(end) <= 0
}

// within reports whether each end of r is at least as tight as that of s.
func (r Range) within(s Range) bool { return r.keepsAbove(s.Lower) && r.keepsBelow(s.Upper) }

func (r Range) has(a *big.Rat) bool { return Range{a, a}.within(r) }

// admits is has for a number that would be dear to bring to lowest terms.
func (r Range) admits(a number) bool {
	return (r.Lower == nil || a.cmp(numberOf(r.Lower)) >= 0) && (r.Upper == nil || a.cmp(numberOf(r.Upper)) <= 0)
}

// stops reports whether r has an end in the direction of a sign.
func (r Range) stops(sign int) bool { return sign > 0 && r.Upper != nil || sign < 0 && r.Lower != nil }

// plus returns the range of a + b, for a in r.
func (r Range) plus(b *big.Rat) Range { return r.apply((*big.Rat).Add, b) }

// over returns the range of a/d, for a in r and d ≠ 0.
func (r Range) over(d *big.Rat) Range {
	if d.Sign() < 0 {
		r.Lower, r.Upper = r.Upper, r.Lower
	}
	return r.apply((*big.Rat).Quo, d)
}

func (r Range) apply(op func(z, a, b *big.Rat) *big.Rat, b *big.Rat) Range {
	if r.Lower != nil {
		r.Lower = op(new(big.Rat), r.Lower, b)
	}
	if r.Upper != nil {
		r.Upper = op(new(big.Rat), r.Upper, b)
	}
	return r
}

// side returns the range of the values that are on the side s of a.
func side(s sense, a *big.Rat) Range {
	if s == atMost {
		return Range{Upper: a}
	}
	return Range{Lower: a}
}

// end returns the end of r that keeps its values on the side s.
func (r Range) end(s sense) *big.Rat {
	if s == atMost {
		return r.Upper
	}
	return r.Lower
}
