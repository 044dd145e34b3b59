package exact

import (
	"math"
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
)

// units returns for each variable the e such that floats see it divided by 2ᵉ.
// That of a row brings its largest coefficient near 1, however long it is.
func (s *solver) units() []int {
	if s.exponents != nil {
		return s.exponents
	}
	s.exponents = make([]int, len(s.states))
	for j, unit := range s.Unit[:min(len(s.Unit), s.cols)] {
		if unit > 0 && !math.IsInf(unit, 1) {
			s.exponents[j] = math.Ilogb(unit)
		}
	}
	for i, row := range s.Rows {
		var top largest
		for _, t := range row.Terms {
			top.add(t.Coef, s.exponents[t.Var]-1)
		}
		s.exponents[s.cols+i] = top.bits
	}
	// Floats cannot meet their tolerance on huge values, so if a bound forces one, all shrink alike.
	var forced largest
	for j, e := range s.exponents {
		if lower, _ := s.bounds(j).Lower(); lower.Sign() > 0 {
			forced.add(lower, -e)
		}
		if upper, _ := s.bounds(j).Upper(); upper.Sign() < 0 {
			forced.add(upper, -e)
		}
	}
	if forced.bits > farBits {
		for j := range s.exponents {
			s.exponents[j] += forced.bits - valueBits
		}
	}
	return s.exponents
}

// largest finds the length in bits of the largest of some numbers, or 0 if all are 0.
type largest struct {
	bits  int
	found bool
}

// add takes n·2ᵉ into account.
func (l *largest) add(n intervals.Int, e int) {
	if bits := n.BitLen() + e; !n.IsZero() && (!l.found || bits > l.bits) {
		*l = largest{bits, true}
	}
}

// toFloat returns about n·2ᵉ, also where n alone is too large for a float.
func toFloat(n intervals.Int, e int) float64 {
	if word, ok := n.Int64(); ok {
		return math.Ldexp(float64(word), e)
	}
	shift, long := n.BitLen()-62, n.Big()
	return math.Ldexp(float64(long.Rsh(long, uint(shift)).Int64()), e+shift)
}

func powerOfTwo(e int) intervals.Int {
	return intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), uint(e)))
}

// floatBounds returns the ends of bounds times 2ᵉ.
func floatBounds(bounds intervals.Interval, e int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if n, ok := bounds.Lower(); ok {
		lower = toFloat(n, e)
	}
	if n, ok := bounds.Upper(); ok {
		upper = toFloat(n, e)
	}
	return lower, upper
}
