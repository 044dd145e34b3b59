package presolve

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// An undoStep takes back one reduction that has changed what a variable means, or left its value to be worked out.
type undoStep interface {
	// lift turns the values of a solution after the reduction into those of one before it.
	lift(v *valuation)
	// project goes the other way, for the variables that remain. The values are over any one denominator.
	project(nums []intervals.Int)
}

// A postsolve is the mapping of a reduced problem. It puts back the fixed variables, and then undoes the steps from the last.
type postsolve struct {
	fixing
	steps []undoStep
}

func (p *postsolve) Lift(point Point) Point {
	point = p.fixing.Lift(point)
	if len(p.steps) == 0 {
		return point
	}
	v := &valuation{make([]fraction, len(point.Nums)), point.Den}
	for x, n := range point.Nums {
		v.values[x] = fraction{n, one}
	}
	for _, step := range slices.Backward(p.steps) {
		step.lift(v)
	}
	common := one
	for _, f := range v.values {
		common = common.Mul(f.den.FloorDiv(f.den.GCD(common)))
	}
	for x, f := range v.values {
		point.Nums[x] = f.num.Mul(common.FloorDiv(f.den))
	}
	return Point{point.Nums, point.Den.Mul(common)}
}

func (p *postsolve) Project(point Point) Point {
	nums := slices.Clone(point.Nums)
	for _, step := range p.steps {
		step.project(nums)
	}
	return p.fixing.Project(Point{nums, point.Den})
}

// A valuation holds each variable's value times scale. That is the long denominator
// of a vertex, so the fractions keep short ones, which are quick to cancel.
type valuation struct {
	values []fraction
	scale  intervals.Int
}

// A fraction has a positive denominator.
type fraction struct{ num, den intervals.Int }

func (v *valuation) constant(n intervals.Int) fraction { return fraction{n.Mul(v.scale), one} }

// plus returns f + coef·g.
func (f fraction) plus(coef intervals.Int, g fraction) fraction {
	if f.den.Equal(g.den) {
		return fraction{f.num.Add(coef.Mul(g.num)), f.den}
	}
	return fraction{f.num.Mul(g.den).Add(coef.Mul(g.num).Mul(f.den)), f.den}.over(g.den)
}

// over returns f/n in lowest terms, for n > 0.
func (f fraction) over(n intervals.Int) fraction {
	den := f.den.Mul(n)
	common := den.GCD(f.num)
	return fraction{f.num.FloorDiv(common), den.FloorDiv(common)}
}

func (f fraction) less(g fraction) bool { return f.num.Mul(g.den).Cmp(g.num.Mul(f.den)) < 0 }

// A choice gives a variable the value furthest in one direction that some inequalities allow.
type choice struct {
	x       cuts.Var
	toward  direction
	isWhole bool
	within  []cuts.Inequality // each has x, with the sign of the direction; if there is none, x is 0
}

// inequality returns d·sum ≤ limit for a closed side of r.
func (r *row) inequality(d direction) cuts.Inequality {
	terms := r.terms()
	for i, t := range terms {
		terms[i].Coef = d.times(t.Coef)
	}
	return cuts.Inequality{Terms: terms, Upper: r.limits[d].value}
}

// inequality returns d·c ≤ bound for a closed side of c.
func (c *column) inequality(d direction) cuts.Inequality {
	return cuts.Inequality{Terms: []cuts.Term{{Coef: d.times(one), Var: c.id}}, Upper: c.bounds[d].value}
}

func (c choice) lift(v *valuation) {
	most := fraction{den: one}
	for i, q := range c.within {
		room, size := v.constant(q.Upper), one
		for _, t := range q.Terms {
			if t.Var == c.x {
				size = t.Coef.Abs()
			} else {
				room = room.plus(t.Coef.Neg(), v.values[t.Var])
			}
		}
		if room = room.over(size); i == 0 || room.less(most) {
			most = room
		}
	}
	if c.isWhole {
		most = v.constant(most.num.FloorDiv(most.den.Mul(v.scale)))
	}
	v.values[c.x] = fraction{c.toward.times(most.num), most.den}
}

func (choice) project([]intervals.Int) {}
