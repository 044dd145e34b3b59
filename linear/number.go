package linear

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/cinch-solver/cinch/intervals"
)

// A Number is an exact coefficient or limit: an integer, a decimal or a fraction.
// It is an immutable value, and the zero value is 0.
type Number struct {
	num intervals.Int
	den intervals.Int // in lowest terms; 0 stands for 1
}

var one = intervals.Of(1)

// Int returns n as a Number.
func Int(n int64) Number { return Number{num: intervals.Of(n)} }

// Whole is [Int] for an integer of any size.
func Whole(n intervals.Int) Number { return Number{num: n} }

// Fraction returns num/den. It fails if den is 0.
func Fraction(num, den intervals.Int) (Number, error) {
	if den.IsZero() {
		return Number{}, errors.New("the denominator is 0")
	}
	return fraction(num, den), nil
}

func fraction(num, den intervals.Int) Number {
	if den.Equal(one) {
		return Whole(num)
	}
	g := num.GCD(den)
	if den.Sign() < 0 {
		g = g.Neg()
	}
	if den.Equal(g) {
		return Whole(num.FloorDiv(g))
	}
	return Number{num: num.FloorDiv(g), den: den.FloorDiv(g)}
}

// Decimal reads a decimal such as "-0.25" or "1.5e3" exactly.
func Decimal(text string) (Number, error) {
	d, _, err := apd.NewFromString(text)
	if err != nil || d.Form != apd.Finite {
		return Number{}, fmt.Errorf("%q is not a decimal number", text)
	}
	digits := intervals.FromBig(d.Coeff.MathBigInt())
	if d.Negative {
		digits = digits.Neg()
	}
	if d.Exponent < 0 {
		return fraction(digits, powerOfTen(-int64(d.Exponent))), nil
	}
	return Whole(digits.Mul(powerOfTen(int64(d.Exponent)))), nil
}

func powerOfTen(n int64) intervals.Int {
	return intervals.FromBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(n), nil))
}

// Num returns the numerator of a in lowest terms.
func (a Number) Num() intervals.Int { return a.num }

// Den returns the denominator of a in lowest terms, which is positive.
func (a Number) Den() intervals.Int {
	if a.IsWhole() {
		return one
	}
	return a.den
}

// IsWhole reports whether a is an integer.
func (a Number) IsWhole() bool { return a.den.IsZero() }

// Sign returns -1, 0 or +1 as a is negative, zero or positive.
func (a Number) Sign() int { return a.num.Sign() }

// Cmp returns -1, 0 or +1 as a is less than, equal to or greater than b.
func (a Number) Cmp(b Number) int { return a.num.Mul(b.Den()).Cmp(b.num.Mul(a.Den())) }

// Neg returns −a.
func (a Number) Neg() Number { return Number{num: a.num.Neg(), den: a.den} }

// Add returns a + b.
func (a Number) Add(b Number) Number {
	if a.IsWhole() && b.IsWhole() {
		return Whole(a.num.Add(b.num))
	}
	return fraction(a.num.Mul(b.Den()).Add(b.num.Mul(a.Den())), a.Den().Mul(b.Den()))
}

// Sub returns a − b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a · b.
func (a Number) Mul(b Number) Number { return fraction(a.num.Mul(b.num), a.Den().Mul(b.Den())) }

// Floor returns ⌊a⌋.
func (a Number) Floor() intervals.Int { return a.num.FloorDiv(a.Den()) }

// Ceil returns ⌈a⌉.
func (a Number) Ceil() intervals.Int { return a.num.CeilDiv(a.Den()) }

// String writes a with all its digits: as a decimal if it has a finite one, and
// otherwise as a fraction such as 1/3.
func (a Number) String() string {
	if a.IsWhole() {
		return a.num.String()
	}
	r := new(big.Rat).SetFrac(a.num.Big(), a.den.Big())
	if places, exact := r.FloatPrec(); exact {
		return r.FloatString(places)
	}
	return r.String()
}

// times returns a·scale for a scale that a's denominator divides.
func (a Number) times(scale intervals.Int) intervals.Int {
	if a.IsWhole() {
		return a.num.Mul(scale)
	}
	return a.num.Mul(scale.FloorDiv(a.den))
}

// widen returns the least multiple of scale that a's denominator divides.
func (a Number) widen(scale intervals.Int) intervals.Int {
	if a.IsWhole() {
		return scale
	}
	return scale.Mul(a.den.FloorDiv(a.den.GCD(scale)))
}
