package proptest

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// mostPoints is the largest box that Solutions searches.
const mostPoints = 1 << 20

// Holds reports whether point is a solution of p. It is not if it lacks a value
// for a variable, or has values to spare.
func (p Problem) Holds(point Point) bool {
	if len(point) != len(p.Box) {
		return false
	}
	for x, domain := range p.Box {
		if !domain.Contains(point[x]) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Rows, func(row linear.Constraint) bool { return !satisfies(point, row) })
}

// Solutions tries every point of the box, and returns those that hold in lexicographic
// order. It fails if the box has an open end or more than about a million points.
func (p Problem) Solutions() ([]Point, error) { return search(p.Box, p.Holds) }

func search(b box, holds func(Point) bool) ([]Point, error) {
	if isEmpty(b) {
		return nil, nil
	}
	values, err := valuesOf(b)
	if err != nil {
		return nil, err
	}
	var found []Point
	var extend func(Point)
	extend = func(point Point) {
		if len(point) < len(values) {
			for _, v := range values[len(point)] {
				extend(append(point, v))
			}
		} else if holds(point) {
			found = append(found, slices.Clone(point))
		}
	}
	extend(make(Point, 0, len(values)))
	return found, nil
}

// valuesOf lists the members of each interval, none of which is empty.
func valuesOf(box []intervals.Interval) ([][]intervals.Int, error) {
	values := make([][]intervals.Int, len(box))
	points := 1 // in the intervals so far
	for x, domain := range box {
		lower, hasLower := domain.Lower()
		upper, hasUpper := domain.Upper()
		if !hasLower || !hasUpper {
			return nil, fmt.Errorf("x%d has an open end", x)
		}
		for v, last := lower.Big(), upper.Big(); v.Cmp(last) <= 0; v.Add(v, big.NewInt(1)) {
			if values[x] = append(values[x], intervals.FromBig(v)); points*len(values[x]) > mostPoints {
				return nil, fmt.Errorf("the box has more than %d points", mostPoints)
			}
		}
		points *= len(values[x])
	}
	return values, nil
}

func satisfies(point Point, row linear.Constraint) bool {
	num, den := new(big.Int), big.NewInt(1) // of the sum, not in lowest terms
	for _, t := range row.Sum {
		if t.Var < 0 || int(t.Var) >= len(point) {
			return false
		}
		a, d := t.Coef.Num().Big(), t.Coef.Den().Big()
		a.Mul(a, point[t.Var].Big()).Mul(a, den)
		num.Mul(num, d).Add(num, a)
		den.Mul(den, d)
	}
	return allows(row.Lower, num, den, +1) && allows(row.Upper, num, den, -1)
}

// allows reports whether num/den is on the given side of limit: +1 for above, −1 for below.
func allows(limit linear.Limit, num, den *big.Int, side int) bool {
	value, ok := limit.Value()
	if !ok {
		return true
	}
	left, right := value.Den().Big(), value.Num().Big()
	order := left.Mul(left, num).Cmp(right.Mul(right, den))
	return order == side || order == 0 && !limit.IsStrict()
}
