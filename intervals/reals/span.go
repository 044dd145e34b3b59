package reals

import (
	"math"
	"math/big"
	"slices"
)

// A span is an interval before rounding. It is immutable and never empty, so its lower
// end is never +∞ and its upper never −∞: no sum of like ends meets ∞ − ∞.
type span struct{ lower, upper *big.Float }

const (
	floatBits = 53
	// exactBits holds any sum of products of two floats. Those are multiples of 2⁻²¹⁴⁸
	// below 2²⁰⁴⁸, and there are fewer than 2⁶⁴. A number takes only the bits it uses.
	exactBits = 2148 + 2048 + 64
)

func newExact() *big.Float { return new(big.Float).SetPrec(exactBits) }

// exact returns v, which is not empty, as a span.
func (v Interval) exact() span { return span{big.NewFloat(v.lower), big.NewFloat(v.upper)} }

func (s span) neg() span { return span{newExact().Neg(s.upper), newExact().Neg(s.lower)} }

func (s span) add(t span) span {
	return span{newExact().Add(s.lower, t.lower), newExact().Add(s.upper, t.upper)}
}

func (s span) mul(t span) span {
	corners := []*big.Float{
		times(s.lower, t.lower), times(s.lower, t.upper),
		times(s.upper, t.lower), times(s.upper, t.upper),
	}
	return span{slices.MinFunc(corners, (*big.Float).Cmp), slices.MaxFunc(corners, (*big.Float).Cmp)}
}

// times takes 0·∞ as 0, since an infinite end stands for ever larger reals.
func times(a, b *big.Float) *big.Float {
	if a.Sign() == 0 || b.Sign() == 0 {
		return newExact()
	}
	return newExact().Mul(a, b)
}

// meets reports whether s and t share a real.
func (s span) meets(t span) bool { return s.lower.Cmp(t.upper) <= 0 && t.lower.Cmp(s.upper) <= 0 }

// outward returns the smallest interval that holds s.
func (s span) outward() Interval { return New(floor(s.lower), -floor(s.neg().lower)) }

// over returns the smallest interval that holds s/t. The sign of t does not change, and t is not [0, 0].
func (s span) over(t span) Interval {
	if t.upper.Sign() <= 0 {
		s, t = s.neg(), t.neg()
	}
	return New(leastQuotient(s.lower, t), -leastQuotient(s.neg().lower, t))
}

// leastQuotient returns the greatest float that is at most a/b for all b > 0 in t.
func leastQuotient(a *big.Float, t span) float64 {
	b := t.upper
	if a.Sign() < 0 {
		b = t.lower
	}
	if b.Sign() == 0 {
		return math.Inf(-1)
	}
	// Rounding down twice, to 53 bits and then to a float's range, equals rounding down once.
	return floor(new(big.Float).SetPrec(floatBits).SetMode(big.ToNegativeInf).Quo(a, b))
}

// floor returns the greatest float that is at most x, also past either end of the floats' range.
func floor(x *big.Float) float64 {
	nearest, accuracy := x.Float64()
	if accuracy == big.Above {
		return math.Nextafter(nearest, math.Inf(-1))
	}
	return nearest
}
