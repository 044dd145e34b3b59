package lattice

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A coset is the integer solutions of a block's equalities: origin + Σ λⱼbⱼ, each for just one whole λ.
// Its coordinates are the block's variables, and then the sums of the block's rows.
type coset struct {
	*block
	basis
	origin vector
	limits []intervals.Interval // by coordinate
	bounds []intervals.Interval // of λ
}

// parametrize returns the coset of a block. The outcome is Empty if the block
// has no integer solution, and Stopped if the meter ran out before the basis was reduced.
func parametrize(b *block, work *meter) (*coset, fixpoint.Outcome) {
	c := &coset{block: b, limits: slices.Clone(b.box)}
	for _, row := range b.rows {
		c.limits = append(c.limits, row.Limits)
	}
	c.origin, c.weights = make(vector, len(c.limits)), c.weigh()
	for x := range b.vars {
		unit := make(vector, len(b.vars))
		unit[x] = one
		c.vectors = append(c.vectors, b.withSums(unit))
	}
	for i, limits := range c.limits {
		value, isFixed := limits.Value()
		if !isFixed {
			continue
		}
		// Reducing after each equality keeps the numbers from growing with the next.
		if outcome := c.fix(i, value, work); outcome != fixpoint.Stable {
			return nil, outcome
		}
		if !c.reduce(work) {
			return nil, fixpoint.Stopped
		}
	}
	if !c.reduce(work) {
		return nil, fixpoint.Stopped
	}
	c.shortenOrigin()
	return c, c.bound(work)
}

// weigh returns weights under which the limits are about a cube. A reduced basis then has its
// long vectors where the block is thin, so that their multipliers have few values.
func (c *coset) weigh() []intervals.Int {
	const openMargin = 8 // bits by which an open interval outdoes any width times any coefficient
	widths, widest, coefBits := make([]int, len(c.limits)), 0, 0
	for i, limits := range c.limits {
		widths[i] = widthBits(limits)
		if i < len(c.vars) && c.isPenalty[i] {
			widths[i] = min(widths[i], penaltyBits)
		}
		if widths[i] != openBits {
			widest = max(widest, widths[i])
		}
	}
	for _, row := range c.rows {
		coefBits += largestCoef(row.Terms).BitLen()
	}
	if slices.Contains(widths, openBits) {
		widest += coefBits + openMargin
	}
	weights := make([]intervals.Int, len(widths))
	for i, bits := range widths {
		if bits == 0 { // a fixed coordinate, which will be 0 in every vector
			bits = widest
		}
		weights[i] = powerOfTwo(2 * (widest - min(bits, widest)))
	}
	return weights
}

// fix keeps the points whose coordinate i has this value. Euclid's algorithm on the
// vectors leaves at most one that moves the coordinate, and the value decides its multiplier.
func (c *coset) fix(i int, value intervals.Int, work *meter) fixpoint.Outcome {
	pivot := -1
	for movers := len(c.vectors); movers > 0; {
		if work.isSpent() {
			return fixpoint.Stopped
		}
		for j, v := range c.vectors {
			if !v[i].IsZero() && (pivot < 0 || v[i].Abs().Cmp(c.vectors[pivot][i].Abs()) < 0) {
				pivot = j
			}
		}
		movers = 0 // besides the pivot
		for j, v := range c.vectors {
			if j != pivot && !v[i].IsZero() {
				work.charge(len(v), v[i].BitLen())
				v.add(nearestQuotient(v[i], c.vectors[pivot][i]).Neg(), c.vectors[pivot])
				movers++
			}
		}
	}
	if pivot >= 0 {
		c.origin.add(nearestQuotient(value.Sub(c.origin[i]), c.vectors[pivot][i]), c.vectors[pivot])
		c.vectors = slices.Delete(c.vectors, pivot, pivot+1)
	}
	if !c.origin[i].Equal(value) {
		return fixpoint.Empty
	}
	return fixpoint.Stable
}

// shortenOrigin moves the origin close to the smallest values within the limits, so that the new rows have small numbers.
func (c *coset) shortenOrigin() {
	target := make(vector, len(c.limits))
	for i, limits := range c.limits {
		if lower, ok := limits.Lower(); ok && lower.Sign() > 0 {
			target[i] = lower
		} else if upper, ok := limits.Upper(); ok && upper.Sign() < 0 {
			target[i] = upper
		}
	}
	c.origin = c.at(c.multipliers(target), one)
}

// multipliers returns the λ of a point of the coset near v, which it overwrites.
func (c *coset) multipliers(v vector) []intervals.Int {
	v.add(one.Neg(), c.origin)
	return c.nearest(v)
}

// at returns den times the point whose multipliers are lambda/den.
func (c *coset) at(lambda []intervals.Int, den intervals.Int) vector {
	point := make(vector, len(c.origin))
	point.add(den, c.origin)
	for j, v := range c.vectors {
		point.add(lambda[j], v)
	}
	return point
}

// coordinate returns coordinate i less that of the origin, as a sum over λ.
func (c *coset) coordinate(i int) (terms []cuts.Term) {
	for j, v := range c.vectors {
		if !v[i].IsZero() {
			terms = append(terms, cuts.Term{Coef: v[i], Var: cuts.Var(j)})
		}
	}
	return terms
}

// bound finds the least and the greatest of each λ over the block's relaxation, and rounds them
// inwards. It starts with the last, which has the fewest values. What the meter does not reach stays open.
func (c *coset) bound(work *meter) fixpoint.Outcome {
	c.bounds = slices.Repeat([]intervals.Interval{intervals.All()}, len(c.vectors))
	program := &exact.Program{Box: c.bounds}
	for i, limits := range c.limits {
		if terms := c.coordinate(i); len(terms) > 0 {
			program.Rows = append(program.Rows, exact.Row{Terms: terms, Limits: shifted(limits, c.origin[i])})
		}
	}
	var start []simplex.State
	for j := len(c.bounds) - 1; j >= 0; j-- {
		for _, sign := range []intervals.Int{one, one.Neg()} {
			if work.isSpent() {
				return fixpoint.Stable
			}
			program.Cost = []cuts.Term{{Coef: sign, Var: cuts.Var(j)}}
			solved := exact.Solve(work.ctx, program, start, int64(work.left))
			work.left -= fixpoint.Work(solved.Work)
			if solved.Status == simplex.Infeasible {
				return fixpoint.Empty
			}
			if solved.Status != simplex.Optimal {
				continue
			}
			start = solved.Basis
			num, den := solved.Values.Nums[j], solved.Values.Den
			if sign.Sign() > 0 {
				c.bounds[j] = c.bounds[j].Intersect(intervals.AtLeast(num.CeilDiv(den)))
			} else {
				c.bounds[j] = c.bounds[j].Intersect(intervals.AtMost(num.FloorDiv(den)))
			}
			if c.bounds[j].IsEmpty() {
				return fixpoint.Empty
			}
		}
	}
	return fixpoint.Stable
}

// shifted returns the values of v − by.
func shifted(v intervals.Interval, by intervals.Int) intervals.Interval {
	moved := intervals.All()
	if lower, ok := v.Lower(); ok {
		moved = intervals.AtLeast(lower.Sub(by))
	}
	if upper, ok := v.Upper(); ok {
		moved = moved.Intersect(intervals.AtMost(upper.Sub(by)))
	}
	return moved
}

// isTrivial reports whether λ is only the block's variables again, in some order and with some signs.
func (c *coset) isTrivial() bool {
	terms := 0
	for i := range c.vars {
		terms += len(c.coordinate(i))
	}
	return len(c.vectors) == len(c.vars) && terms == len(c.vars)
}
