package linear

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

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

func numberOf(a *big.Rat) Number {
	if a.IsInt() {
		return Whole(intervals.FromBig(a.Num()))
	}
	return Number{num: intervals.FromBig(a.Num()), den: intervals.FromBig(a.Denom())} // a Rat is in lowest terms
}

// Decimal reads a decimal such as "-0.25" or "1.5e3" exactly.
func Decimal(text string) (Number, error) {
	if a, ok := shortDecimal(text); ok {
		return a, nil
	}
	return longDecimal(strings.Clone(text)) // the copy lets a caller's text stay on its stack
}

// shortDecimal is [Decimal] within 64 bits and without allocation. It reports false
// for any text that needs more, or is no decimal.
func shortDecimal(text string) (Number, bool) {
	const maxDigits = 18
	sign, text := cutSign(text)
	value, digits, text := cutDigits(0, text)
	exponent := 0
	if text != "" && text[0] == '.' {
		var places int
		value, places, text = cutDigits(value, text[1:])
		digits, exponent = digits+places, -places
	}
	if text != "" && (text[0] == 'e' || text[0] == 'E') {
		direction, rest := cutSign(text[1:])
		if shift, n, rest := cutDigits(0, rest); n == 1 || n == 2 {
			exponent, text = exponent+int(direction*shift), rest
		}
	}
	if text != "" || digits == 0 || digits > maxDigits || digits+exponent > maxDigits || exponent < -maxDigits {
		return Number{}, false
	}
	den := int64(1)
	for ; exponent > 0; exponent-- {
		value *= 10
	}
	for ; exponent < 0 && value%10 == 0; exponent++ {
		value /= 10
	}
	for ; exponent < 0; exponent++ {
		den *= 10
	}
	return fraction(intervals.Of(sign*value), intervals.Of(den)), true
}

func cutSign(text string) (sign int64, rest string) {
	if text != "" && text[0] == '-' {
		return -1, text[1:]
	}
	return 1, strings.TrimPrefix(text, "+")
}

// cutDigits appends the n digits that text starts with to value, which wraps if they are too many.
func cutDigits(value int64, text string) (_ int64, n int, rest string) {
	for ; n < len(text) && '0' <= text[n] && text[n] <= '9'; n++ {
		value = value*10 + int64(text[n]-'0')
	}
	return value, n, text[n:]
}

func longDecimal(text string) (Number, error) {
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
func (a Number) Cmp(b Number) int {
	if a.IsWhole() && b.IsWhole() {
		return a.num.Cmp(b.num)
	}
	return a.num.Mul(b.Den()).Cmp(b.num.Mul(a.Den()))
}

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
func (a Number) Mul(b Number) Number {
	if a.IsWhole() && b.IsWhole() {
		return Whole(a.num.Mul(b.num))
	}
	return fraction(a.num.Mul(b.num), a.Den().Mul(b.Den()))
}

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
	places, ends := decimalPlaces(a.den)
	if !ends {
		return a.num.String() + "/" + a.den.String()
	}
	digits := a.num.Abs().Mul(powerOfTen(int64(places)).FloorDiv(a.den)).String()
	digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
	text := digits[:len(digits)-places] + "." + digits[len(digits)-places:]
	if a.Sign() < 0 {
		return "-" + text
	}
	return text
}

// decimalPlaces returns the least n for which den > 0 divides 10ⁿ, or false if there is none.
func decimalPlaces(den intervals.Int) (int, bool) {
	odd := den.Big()
	twos := odd.TrailingZeroBits()
	odd.Rsh(odd, twos)
	// 5ⁿ has ⌊n·log₂5⌋ + 1 bits, so only one power can be equal to odd.
	fives, five := int64(float64(odd.BitLen()-1)/math.Log2(5)), big.NewInt(5)
	if fives > 0 && new(big.Int).Rem(odd, five).Sign() != 0 {
		return 0, false
	}
	power := new(big.Int).Exp(five, big.NewInt(max(0, fives-1)), nil) // from below, whatever the float's rounding
	for fives = max(0, fives-1); power.Cmp(odd) < 0; fives++ {
		power.Mul(power, five)
	}
	return max(int(twos), int(fives)), power.Cmp(odd) == 0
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
