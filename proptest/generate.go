package proptest

import (
	"fmt"
	"math/big"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Edges draws integers of either sign within 3 of a size at which machine arithmetic
// goes wrong: 2³¹, √2⁶³, 2³², 2⁵³, 2⁶⁰ to 2⁶⁴, and 2¹²⁸.
func Edges() *rapid.Generator[intervals.Int] {
	centres := []intervals.Int{intervals.Of(3037000500)}
	for _, power := range []uint{63, 62, 31, 32, 53, 60, 61, 64, 128} {
		centres = append(centres, intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), power)))
	}
	return rapid.Custom(func(t *rapid.T) intervals.Int {
		n := centres[pick(t, len(centres))].Add(between(t, -3, 3))
		if pick(t, 2) == 1 {
			return n.Neg()
		}
		return n
	})
}

// SmallProblems draws two to five rows over two to four variables, whose box has at most
// 2,401 points. The box may lie at one of the [Edges]. Rows may be strict, ranged or
// equalities, have decimal or huge coefficients, and name a variable twice or not at all.
// They pass near one point of the box and share their variables, so that cuts arise.
func SmallProblems() *rapid.Generator[Problem] {
	reach := rapid.Custom(func(t *rapid.T) intervals.Int { return intervals.Of(int64(min(pick(t, 8), 3))) })
	return rapid.Custom(func(t *rapid.T) Problem {
		centre := drawPoint(t, 4)
		p := Problem{Rows: drawRows(t, centre, pick(t, 3) > 0)}
		for _, v := range centre {
			p.Box = append(p.Box, intervals.Between(v.Sub(reach.Draw(t, "below")), v.Add(reach.Draw(t, "above"))))
		}
		return p
	})
}

// A Planted is a problem and one of its solutions.
type Planted struct {
	Problem  Problem
	Solution Point
}

// GoString writes the problem and then the solution. It is what rapid prints of a failing case.
func (p Planted) GoString() string { return fmt.Sprintf("%#vsolution %v", p.Problem, p.Solution) }

// PlantedProblems draws rows like those of [SmallProblems] over up to six variables.
// Each end of an interval is near the solution, far from it, at one of the [Edges] or open.
func PlantedProblems() *rapid.Generator[Planted] {
	return rapid.Custom(func(t *rapid.T) Planted {
		solution := drawPoint(t, 6)
		p := Problem{Rows: drawRows(t, solution, true)}
		for _, v := range solution {
			p.Box = append(p.Box, drawEnd(t, v, -1).Intersect(drawEnd(t, v, +1)))
		}
		return Planted{p, solution}
	})
}

// pick draws 0 to n−1 with nearly equal chances, where rapid's ranges favour their ends.
// It shrinks to 0, so callers put the plainest choice there.
func pick(t *rapid.T, n int) int {
	choice := 0
	for range 6 {
		if choice *= 2; rapid.Bool().Draw(t, "bit") {
			choice++
		}
	}
	return choice % n
}

func upTo(t *rapid.T, most int) intervals.Int { return intervals.Of(int64(pick(t, most+1))) }

func between(t *rapid.T, least, most int64) intervals.Int {
	return intervals.Of(rapid.Int64Range(least, most).Draw(t, "n"))
}

// drawPoint draws values that are all small in half of the cases.
func drawPoint(t *rapid.T, mostVars int) Point {
	point, far := make(Point, 2+pick(t, mostVars-1)), pick(t, 2) == 1
	for x := range point {
		if point[x] = between(t, -9, 9); far && pick(t, 4) > 0 {
			point[x] = Edges().Draw(t, "value")
		}
	}
	return point
}

// drawEnd draws a half-line, or the whole line, that has v and ends on this side of it.
func drawEnd(t *rapid.T, v intervals.Int, side int) intervals.Interval {
	var reach intervals.Int
	switch pick(t, 5) {
	case 0:
		reach = upTo(t, 5)
	case 1:
		reach = between(t, 0, 1000)
	case 2:
		reach = Edges().Draw(t, "end").Sub(v).Abs()
	default:
		return intervals.All()
	}
	if side < 0 {
		return intervals.AtLeast(v.Sub(reach))
	}
	return intervals.AtMost(v.Add(reach))
}

// drawRows draws rows that pass near point, and that it satisfies if planted is set.
func drawRows(t *rapid.T, point Point, planted bool) []linear.Constraint {
	row := rapid.Custom(func(t *rapid.T) linear.Constraint {
		sum, unit := drawSum(t, len(point))
		var value linear.Number
		for _, term := range sum {
			value = value.Add(term.Coef.Mul(linear.Whole(point[term.Var])))
		}
		if !planted {
			value = value.Add(unit.Mul(linear.Whole(between(t, -12, 12))))
		}
		c := linear.Constraint{Sum: sum}
		switch pick(t, 6) {
		case 0, 1:
			c.Upper = drawLimit(t, value, unit)
		case 2, 3:
			c.Lower = drawLimit(t, value, unit.Neg())
		case 4:
			c.Lower, c.Upper = linear.Inclusive(value), linear.Inclusive(value)
		default:
			c.Lower, c.Upper = drawLimit(t, value, unit.Neg()), drawLimit(t, value, unit)
		}
		return c
	})
	return rapid.SliceOfN(row, 2, 5).Draw(t, "rows")
}

// drawLimit draws a limit that allows value, a few steps away from it.
func drawLimit(t *rapid.T, value, step linear.Number) linear.Limit {
	limit := value.Add(step.Mul(linear.Whole(upTo(t, 7))))
	if pick(t, 4) == 3 {
		return linear.Strict(limit.Add(step))
	}
	return linear.Inclusive(limit)
}

// drawSum draws terms whose coefficients are multiples of the positive unit that it also returns.
func drawSum(t *rapid.T, vars int) (sum linear.Expr, unit linear.Number) {
	unit, factor, huge := linear.Int(1), intervals.Of(1), false
	switch pick(t, 8) {
	case 4:
		factor = between(t, 2, 6)
	case 5:
		// A denominator that is not 0 cannot be refused.
		unit, _ = linear.Fraction(intervals.Of(1), intervals.Of([]int64{10, 4, 1000, 3}[pick(t, 4)]))
	case 6:
		unit = linear.Whole(Edges().Draw(t, "unit").Abs())
	case 7:
		huge = true
	}
	add := func(x int) {
		a := upTo(t, 11).Add(intervals.Of(1)).Mul(factor)
		if huge && pick(t, 2) == 1 {
			a = Edges().Draw(t, "coefficient")
		}
		if pick(t, 2) == 1 {
			a = a.Neg()
		}
		sum = append(sum, linear.Term{Coef: unit.Mul(linear.Whole(a)), Var: linear.Var(x)})
	}
	for x := range vars {
		if pick(t, 4) > 0 {
			add(x)
		}
	}
	if pick(t, 8) == 7 {
		add(pick(t, vars))
	}
	return sum, unit
}
