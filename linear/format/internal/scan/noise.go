package scan

import (
	"math"
	"math/big"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

const (
	noisyDigits  = 12 // the fewest significant digits of a number that may be a rounded fraction
	doubleDigits = 15 // that survive a double
	// maxDenominator lets in seconds as hours, and keeps the common denominator of a row under 1,600 digits.
	maxDenominator = 3600
	// maxChance bounds how often arbitrary digits pass for a fraction: those with
	// denominators up to q lie within ε of less than a share q²ε of all numbers.
	maxChance = 1e-5
)

// denoise returns value, which is written as text at a position. If that looks like a
// rounded simple fraction, it returns the fraction under [Options.Snap], or else warns, once.
func (s *Scanner) denoise(value linear.Number, text []byte, at Pos) linear.Number {
	if s.noisy || value.IsWhole() {
		return value
	}
	simple, ok := nearbyFraction(value, unsigned(text))
	switch {
	case !ok:
	case s.Options.Snap:
		return simple
	default:
		s.noisy = true
		s.Warnf(at, "%s is read exactly, but looks like %v rounded: --snap reads such numbers as the simple fraction",
			Quote(text), simple)
	}
	return value
}

// nearbyFraction returns a simple fraction that is not value, but is less than one unit in the
// last reliable place from it. The text spells |value|. Floats only suggest the fraction.
func nearbyFraction(value linear.Number, text []byte) (linear.Number, bool) {
	digits, zeros, last := precision(text)
	if digits < noisyDigits || digits-zeros < noisyDigits-3 {
		return linear.Number{}, false
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil || x == 0 {
		return linear.Number{}, false
	}
	reliable := last + max(0, digits-doubleDigits)
	simple, ok := convergent(x, math.Pow10(reliable))
	if !ok && digits > doubleDigits && math.Pow10(reliable) <= maxChance {
		simple, ok = shortDecimal(x)
	}
	if !ok {
		return linear.Number{}, false
	}
	if value.Sign() < 0 {
		simple, x = simple.Neg(), -x
	}
	// More digits than a double needs are all meant, unless they are those of one, rounded.
	if digits > doubleDigits+2 {
		if double := new(big.Rat).SetFloat64(x); double.Cmp(exact(value)) == 0 || !within(exact(value), double, last) {
			reliable = last
		}
	}
	return simple, simple.Cmp(value) != 0 && within(exact(value), exact(simple), reliable)
}

// precision returns how many significant digits an unsigned decimal has, how many of
// them are final zeros, and the power of ten of the last.
func precision(text []byte) (digits, zeros, last int) {
	point := false
	for i, c := range text {
		switch {
		case c == '.':
			point = true
			continue
		case c == 'e', c == 'E':
			exponent, _ := strconv.Atoi(string(text[i+1:])) // within the limit, as Number has checked
			return digits, zeros, last + exponent
		case c != '0':
			digits, zeros = digits+1, 0
		case digits > 0:
			digits, zeros = digits+1, zeros+1
		}
		if point {
			last--
		}
	}
	return digits, zeros, last
}

// convergent returns the first convergent of the continued fraction of x > 0 that is
// about ε from it or nearer, unless its denominator is too large to be more than chance.
func convergent(x, epsilon float64) (linear.Number, bool) {
	p, q, pBefore, qBefore := 1.0, 0.0, 0.0, 1.0
	for rest := x; ; {
		whole := math.Floor(rest)
		p, q, pBefore, qBefore = whole*p+pBefore, whole*q+qBefore, p, q
		if q > maxDenominator || q*q*epsilon > maxChance {
			return linear.Number{}, false
		}
		if math.Abs(x*q-p) < 1.5*epsilon*q { // with room for the rounding of this very test
			simple, err := linear.Fraction(intervals.Of(int64(p)), intervals.Of(int64(q)))
			return simple, err == nil
		}
		rest = 1 / (rest - whole)
	}
}

// shortDecimal returns x rounded to the digits that survive a double, if the last five of those are zeros.
func shortDecimal(x float64) (linear.Number, bool) {
	var buf [32]byte
	text := strconv.AppendFloat(buf[:0], x, 'e', doubleDigits-1, 64)
	if _, zeros, _ := precision(text); zeros < 5 {
		return linear.Number{}, false
	}
	short, err := linear.Decimal(string(text))
	return short, err == nil
}

func exact(a linear.Number) *big.Rat { return new(big.Rat).SetFrac(a.Num().Big(), a.Den().Big()) }

// within reports whether |a − b| < 10^power.
func within(a, b *big.Rat, power int) bool {
	unit, _ := new(big.Rat).SetString("1e" + strconv.Itoa(power))
	distance := new(big.Rat).Sub(a, b)
	return distance.Abs(distance).Cmp(unit) < 0
}
