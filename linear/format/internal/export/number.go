package export

import (
	"iter"
	"math/big"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// floatLimit is about where a float64 stops holding every integer, and where HiGHS
// stops taking coefficients.
const floatLimit = 1e15

func isLarge(a linear.Number) bool {
	return a.Num().Abs().Cmp(a.Den().Mul(intervals.Of(floatLimit))) >= 0
}

// isDecimal reports whether a has a finite decimal expansion.
func isDecimal(a linear.Number) bool {
	if a.IsWhole() {
		return true
	}
	if den, ok := a.Den().Int64(); ok && 1e18%den == 0 {
		return true
	}
	_, exact := new(big.Rat).SetFrac(a.Num().Big(), a.Den().Big()).FloatPrec()
	return exact
}

// scaleOf returns 1 if all the numbers are decimals, and otherwise the least factor that makes them whole.
func scaleOf(numbers iter.Seq[*linear.Number]) intervals.Int {
	scale, needed := intervals.Of(1), false
	for a := range numbers {
		needed = needed || !isDecimal(*a)
	}
	if needed {
		for a := range numbers {
			scale = scale.FloorDiv(scale.GCD(a.Den())).Mul(a.Den())
		}
	}
	return scale
}

// decimal writes the decimal a exactly, with an exponent in the place of a long run of
// zeros. It reports false if the reader would refuse the result as too long.
func decimal(a linear.Number) (text string, ok bool) {
	const short = 24
	if text = a.String(); len(text) <= short {
		return text, true
	}
	sign := ""
	if a.Sign() < 0 {
		sign, text = "-", text[1:]
	}
	whole, places, _ := strings.Cut(text, ".")
	digits := strings.TrimLeft(whole+places, "0")
	zeros := min(len(digits)-len(strings.TrimRight(digits, "0")), scan.MaxExponent)
	digits = digits[:len(digits)-zeros]
	exponent := zeros - len(places)
	if extra := -scan.MaxExponent - exponent; extra > 0 {
		digits = strings.Repeat("0", max(0, extra-len(digits))) + digits
		point := len(digits) - extra
		return sign + digits[:point] + "." + digits[point:] + "e" + strconv.Itoa(-scan.MaxExponent), len(digits) <= scan.MaxDigits
	}
	if raised := digits + "e" + strconv.Itoa(exponent); len(raised) < len(text) || len(whole)+len(places) > scan.MaxDigits {
		text = raised
	}
	return sign + text, len(digits) <= scan.MaxDigits
}

// fits reports whether the decimal a is within the reader's limits.
func fits(a linear.Number) bool {
	if a.Num().BitLen() <= 64 && a.Den().BitLen() <= 64 {
		return true
	}
	_, ok := decimal(a)
	return ok
}
