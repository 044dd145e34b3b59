package proptest

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// SmallMixedProblems draws rows over one to three real variables and up to three integer ones, which
// have at most 64 points. It has what defeats a tolerance: rows that miss or overlap each other by
// 10⁻¹², big-Ms of 10⁹, bounds such as 1/3, and real variables that are free, fixed or far from 0.
// Rows may have a condition. They pass near one point, and in two problems of three most allow it.
func SmallMixedProblems() *rapid.Generator[MixedProblem] {
	return rapid.Custom(func(t *rapid.T) MixedProblem {
		p := drawMixedVars(t, 3, func(v intervals.Int) intervals.Interval {
			return intervals.Between(v.Sub(upTo(t, 1)), v.Add(upTo(t, 2)))
		})
		p.drawRows(t, pick(t, 3) < 2)
		if pick(t, 4) == 3 {
			p.drawNearMiss(t)
		}
		return p.Problem
	})
}

// PlantedMixedProblems draws problems like those of [SmallMixedProblems], with up to four
// variables of each kind. The ends of an integer may be far away or open.
func PlantedMixedProblems() *rapid.Generator[PlantedMixed] {
	return rapid.Custom(func(t *rapid.T) PlantedMixed {
		p := drawMixedVars(t, 4, func(v intervals.Int) intervals.Interval { return drawEnd(t, v, -1).Intersect(drawEnd(t, v, +1)) })
		p.drawRows(t, true)
		return p
	})
}

func over(num intervals.Int, den int64) linear.Number {
	a, _ := linear.Fraction(num, intervals.Of(den)) // no caller's denominator is 0
	return a
}

// hair returns 10⁻¹², which is below any usual tolerance and between two lines of the grid of propagation.
func hair() linear.Number { return over(intervals.Of(1), 1e12) }

// drawStep draws a small number that is not negative.
func drawStep(t *rapid.T) linear.Number {
	return over(upTo(t, 7), []int64{1, 1, 2, 10, 3, 7, 1, 1e12}[pick(t, 8)])
}

// drawMixedVars draws variables around a point, with no rows yet. domain draws that of an integer that is not 0–1.
func drawMixedVars(t *rapid.T, most int, domain func(intervals.Int) intervals.Interval) (p PlantedMixed) {
	kinds := slices.Concat(slices.Repeat([]bool{true}, 1+pick(t, most)), make([]bool, pick(t, most+1)))
	far := pick(t, 8) == 7
	for _, isReal := range rapid.Permutation(kinds).Draw(t, "kinds") {
		whole := between(t, -9, 9)
		if far && pick(t, 2) == 1 {
			whole = Edges().Draw(t, "value")
		}
		v, value := Variable{IsReal: isReal}, linear.Whole(whole)
		switch {
		case isReal:
			value = value.Add(drawStep(t))
			v.Range = linear.Range{Lower: drawRealEnd(t, value, -1), Upper: drawRealEnd(t, value, +1)}
		case pick(t, 2) == 1:
			v.Range, value = linear.RangeOf(intervals.New(0, 1)), linear.Whole(upTo(t, 1))
		default:
			v.Range = linear.RangeOf(domain(whole))
		}
		p.Problem.Vars, p.Solution = append(p.Problem.Vars, v), append(p.Solution, value)
	}
	return p
}

func drawRealEnd(t *rapid.T, value linear.Number, side int64) linear.Limit {
	reach := drawStep(t)
	switch pick(t, 8) {
	case 4:
		reach = linear.Int(1000)
	case 5, 6:
		return linear.Limit{}
	case 7:
		reach = linear.Number{}
	}
	return linear.Inclusive(value.Add(reach.Mul(linear.Int(side))))
}

// drawRows adds rows that pass near p's point, and that it satisfies if planted is set.
func (p *PlantedMixed) drawRows(t *rapid.T, planted bool) {
	row := rapid.Custom(func(t *rapid.T) linear.Constraint {
		sum, unit := drawSum(t, len(p.Solution))
		switches := p.Problem.switches()
		if len(switches) > 0 && pick(t, 6) == 5 {
			sum = append(sum, switches[pick(t, len(switches))].Times([]int64{-1e9, 1e9}[pick(t, 2)]))
		}
		value := p.valueOf(sum)
		if !planted {
			value = value.Add(unit.Mul(linear.Whole(between(t, -12, 12))))
		}
		c := linear.Constraint{Sum: sum}
		limit := func(step linear.Number) linear.Limit {
			if !p.Problem.isMixed(c) {
				return drawLimit(t, value, step)
			}
			return linear.Inclusive(value.Add(step.Mul(drawStep(t))))
		}
		switch pick(t, 6) {
		case 0, 1:
			c.Upper = limit(unit)
		case 2, 3:
			c.Lower = limit(unit.Neg())
		case 4:
			c.Lower, c.Upper = linear.Inclusive(value), linear.Inclusive(value)
		default:
			c.Lower, c.Upper = limit(unit.Neg()), limit(unit)
		}
		if len(switches) == 0 || !p.Problem.isBounded(sum) || pick(t, 4) < 3 {
			return c
		}
		x := switches[pick(t, len(switches))]
		return []linear.Constraint{c.OnlyIf(x), c.Unless(x)}[pick(t, 2)]
	})
	p.Problem.Rows = rapid.SliceOfN(row, 1, 5).Draw(t, "rows")
}

// drawNearMiss adds two parallel rows through p's point that touch, or that miss or overlap by a hair.
func (p *PlantedMixed) drawNearMiss(t *rapid.T) {
	sum, _ := drawSum(t, len(p.Solution))
	value := p.valueOf(sum)
	other := value.Add(hair().Mul(linear.Whole(between(t, -1, 1))))
	p.Problem.Rows = append(p.Problem.Rows,
		linear.Constraint{Sum: sum, Upper: linear.Inclusive(value)}, linear.Constraint{Sum: sum, Lower: linear.Inclusive(other)})
}

func (p *PlantedMixed) valueOf(sum linear.Expr) (value linear.Number) {
	for _, t := range sum {
		value = value.Add(t.Coef.Mul(p.Solution[t.Var]))
	}
	return value
}

// switches returns the integer variables in 0..1.
func (p MixedProblem) switches() (found []linear.Var) {
	for x, v := range p.Vars {
		if !v.IsReal && v.Range.Equal(linear.RangeOf(intervals.New(0, 1))) {
			found = append(found, linear.Var(x))
		}
	}
	return found
}

// isBounded reports whether no variable of sum has an open end.
func (p MixedProblem) isBounded(sum linear.Expr) bool {
	return !slices.ContainsFunc(sum, func(t linear.Term) bool {
		_, hasLower := p.Vars[t.Var].Range.Lower.Value()
		_, hasUpper := p.Vars[t.Var].Range.Upper.Value()
		return !hasLower || !hasUpper
	})
}
