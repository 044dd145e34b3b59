package scan

import (
	"math"
	"math/big"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// The numbers of significant digits from which a decimal may be a rounded fraction.
const (
	FewestSnapDigits = 4  // if the caller asks
	warnDigits       = 6  // for a warning: this is what %g prints
	UsualSnapDigits  = 12 // beyond doubt
)

const (
	doubleDigits = 15 // that survive a double
	// maxDenominator lets in seconds as hours, and keeps the common denominator of a row under 1,600 digits.
	maxDenominator = 3600
	// maxChance bounds how often arbitrary digits pass for a fraction: those with
	// denominators up to q lie within ε of less than a share q²ε of all numbers.
	maxChance = 1e-5
	// Six digits cannot be that sure of 1/7 or 100/3, so everyday denominators get more room.
	everydayDenominator, everydayChance = 100, 1e-3
)

// isBeyondChance reports whether a fraction with denominator q is unlikely to be within ε of arbitrary digits.
func isBeyondChance(q, epsilon float64) bool { return q <= maxDenominator && q*q*epsilon <= maxChance }

// isLikely is [isBeyondChance] for a short decimal.
func isLikely(q, epsilon float64) bool {
	return isBeyondChance(q, epsilon) || q <= everydayDenominator && q*q*epsilon <= everydayChance
}

// denoise returns value, which is written as text at a position. If that looks like a rounded simple
// fraction, it returns the fraction if [Options.SnapDigits] allows, or else warns, once for each length.
func (s *Scanner) denoise(value linear.Number, text []byte, at Pos) linear.Number {
	if value.IsWhole() {
		return value
	}
	snap, body := s.Options.SnapDigits, unsigned(text)
	digits, zeros, _ := precision(body)
	short := min(digits-zeros, UsualSnapDigits-1)
	matters := func(digits int) bool {
		return s.Options.Snap && snap <= digits || digits >= warnDigits && !s.noisy[min(digits, UsualSnapDigits)]
	}
	if !matters(digits) && !matters(short) || !s.Options.Snap && s.noisy[UsualSnapDigits] && digits-zeros >= UsualSnapDigits {
		return value // too short, or its kind has had its warning
	}
	simple, ok := nearbyFraction(value, body)
	if !ok && matters(short) {
		simple, ok = roughFraction(value, body)
		digits = short
	}
	if !ok || !matters(digits) {
		return value
	}
	if 0 < snap && snap <= digits {
		if at.offset >= s.counted {
			s.Snapped, s.counted = s.Snapped+1, at.offset+1
		}
		return simple
	}
	flag := "--snap"
	if digits < UsualSnapDigits {
		flag += "=" + strconv.Itoa(digits)
	}
	s.noisy[min(digits, UsualSnapDigits)] = true
	s.Caveatf(at, "%s is read exactly, but looks like %v rounded: %s reads such numbers as the simple fraction", Quote(text), simple, flag)
	return value
}

// roughFraction is [nearbyFraction] for a decimal that was cut short before it was printed, so that final zeros are only padding.
func roughFraction(value linear.Number, text []byte) (linear.Number, bool) {
	digits, zeros, last := precision(text)
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil || x == 0 || digits-zeros > doubleDigits {
		return linear.Number{}, false
	}
	simple, ok := convergent(x, math.Pow10(last+zeros), isLikely)
	if ok && value.Sign() < 0 {
		simple = simple.Neg()
	}
	return simple, ok && simple.Cmp(value) != 0 && within(exact(value), exact(simple), last+zeros)
}

// nearbyFraction returns a simple fraction that is not value, but is less than one unit in the
// last reliable place from it. The text spells |value|. Floats only suggest the fraction.
func nearbyFraction(value linear.Number, text []byte) (linear.Number, bool) {
	digits, zeros, last := precision(text)
	if digits < UsualSnapDigits || digits-zeros < UsualSnapDigits-3 {
		return linear.Number{}, false
	}
	x, err := strconv.ParseFloat(string(text), 64)
	if err != nil || x == 0 {
		return linear.Number{}, false
	}
	reliable := last + max(0, digits-doubleDigits)
	simple, ok := convergent(x, math.Pow10(reliable), isBeyondChance)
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
func convergent(x, epsilon float64, isSimple func(q, epsilon float64) bool) (linear.Number, bool) {
	p, q, pBefore, qBefore := 1.0, 0.0, 0.0, 1.0
	for rest := x; ; {
		whole := math.Floor(rest)
		p, q, pBefore, qBefore = whole*p+pBefore, whole*q+qBefore, p, q
		if !isSimple(q, epsilon) {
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
