package reals_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/intervals/reals"
)

const (
	huge = math.MaxFloat64
	tiny = math.SmallestNonzeroFloat64
)

var (
	inf  = math.Inf(1)
	none = reals.New(1, 0)
)

type box = []reals.Interval

// A source draws the same cases on every run.
type source struct{ *rand.Rand }

func newSource() source { return source{rand.New(rand.NewPCG(1, 9))} }

// float draws a finite float: whole, inexact, at an edge of the range, or of any size.
func (s source) float() float64 {
	sign := float64(1 - 2*s.IntN(2))
	switch s.IntN(8) {
	case 0:
		edges := []float64{0, tiny, 3 * tiny, 0x1p-1022, 0x1p-537, 1 - 0x1p-53, 1 + 0x1p-52, 0x1p53, 0x1p512, huge}
		return sign * edges[s.IntN(len(edges))]
	case 1:
		return sign * math.Ldexp(s.Float64(), s.IntN(2098)-1074)
	case 2, 3, 4:
		return sign * float64(s.IntN(100)) / 10
	default:
		return sign * float64(s.IntN(4))
	}
}

// around draws an interval that holds x. Its ends may be infinite.
func (s source) around(x *big.Rat) reals.Interval {
	lower, upper := hull(x).Bounds()
	for range s.IntN(4) {
		end := s.float()
		if s.IntN(6) == 0 {
			end = math.Copysign(inf, end)
		}
		lower, upper = min(lower, end), max(upper, end)
	}
	return reals.New(lower, upper)
}

func (s source) interval() reals.Interval { return s.around(rat(s.float())) }

func rat(x float64) *big.Rat     { return new(big.Rat).SetFloat64(x) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }

// compare compares a float, which may be infinite, with a rational.
func compare(x float64, r *big.Rat) int {
	if math.IsInf(x, 0) {
		return int(math.Copysign(1, x))
	}
	return rat(x).Cmp(r)
}

func holds(v reals.Interval, r *big.Rat) bool {
	lower, upper := v.Bounds()
	return compare(lower, r) <= 0 && compare(upper, r) >= 0
}

// hull returns the smallest interval that holds the values.
func hull(values ...*big.Rat) reals.Interval {
	lower, upper := inf, -inf
	for _, r := range values {
		below, _ := r.Float64()
		above := below
		for compare(below, r) > 0 {
			below = math.Nextafter(below, -inf)
		}
		for compare(above, r) < 0 {
			above = math.Nextafter(above, inf)
		}
		lower, upper = min(lower, below), max(upper, above)
	}
	return reals.New(lower, upper)
}

// landmarks returns the members of v at which a result can be extreme: the ends, 0, and a
// point on each side of 0. For an infinite end and for the neighbours of 0 it takes numbers
// so far beyond the floats that results round as their limits do.
func landmarks(v reals.Interval) []*big.Rat {
	far := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 3400))
	points := []*big.Rat{rat(0), far, quo(far, rat(-1)), quo(rat(1), far), quo(rat(-1), far)}
	lower, upper := v.Bounds()
	for _, end := range slices.Compact([]float64{lower, upper}) {
		if !math.IsInf(end, 0) && end != 0 {
			points = append(points, rat(end))
		}
	}
	return slices.DeleteFunc(points, func(r *big.Rat) bool { return !holds(v, r) })
}

// hullOfSolutions is Example 9 by brute force, for one equation. A variable is extreme in a
// solution that has all variables but one at landmarks. solve returns the value of variable
// i that the others require, or nil if they do not fix one.
func hullOfSolutions(b box, solve func(point []*big.Rat, i int) *big.Rat, isSolution func(point []*big.Rat) bool) box {
	marks, values := make([][]*big.Rat, len(b)), make([][]*big.Rat, len(b))
	for i, v := range b {
		marks[i] = landmarks(v)
	}
	var visit func(point []*big.Rat, free int)
	visit = func(point []*big.Rat, free int) {
		switch next := len(point); {
		case next == len(b):
			if free >= 0 {
				if point[free] = solve(point, free); point[free] == nil || !holds(b[free], point[free]) {
					return
				}
			}
			if isSolution(point) {
				for i, r := range point {
					values[i] = append(values[i], r)
				}
			}
		case next == free:
			visit(append(point, rat(0)), free)
		default:
			for _, r := range marks[next] {
				visit(append(slices.Clone(point), r), free)
			}
		}
	}
	for free := -1; free < len(b); free++ {
		visit(nil, free)
	}
	hulls := make(box, len(b))
	for i := range b {
		hulls[i] = hull(values[i]...)
	}
	return hulls
}
