package presolve

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// mergeParallelColumns replaces y + k·x by one variable, if the column and the cost of x are k times those of y for a whole k.
// Two integers are merged only if y has enough values to fill the gaps between the multiples of k.
func mergeParallelColumns(m *matrix, _ int) {
	finder := parallelFinder{func(e *entry) int32 { return e.row.id }, make(map[uint64]vector, len(m.columns))}
	for _, x := range m.columns {
		if len(x.entries) == 0 || !m.spend(len(x.entries)) {
			continue
		}
		v, earlier, ok := finder.match(m, x.entries)
		if !ok || !divides(earlier.factor, v.factor) {
			continue
		}
		y, k := earlier.entries[0].column, v.factor.FloorDiv(earlier.factor)
		width, isFinite := y.bounds.width()
		if x.isReal != y.isReal || !x.cost.Equal(k.Mul(y.cost)) || !x.isReal && isFinite && width.Add(one).Cmp(k.Abs()) < 0 {
			continue
		}
		back := merger{x.id, y.id, k, x.bounds, y.bounds, !x.isReal}
		m.alter(y, func() {
			for d, l := range x.bounds.times(k) {
				y.bounds[d] = limit{y.bounds[d].value.Add(l.value), y.bounds[d].closed && l.closed}
			}
			y.isRestated = true
		})
		m.discard(x, back)
	}
}

// A merger has y stand for y + k·x.
type merger struct {
	x, y             cuts.Var
	k                intervals.Int
	xBounds, yBounds span
	isWhole          bool
}

// lift takes x as far as its own bound and the other's allow, in a direction in which there is one.
func (g merger) lift(v *valuation) {
	pick := choice{x: g.x, isWhole: g.isWhole}
	for _, d := range directions {
		pick.toward = d
		if bound := g.xBounds[d]; bound.closed {
			pick.within = append(pick.within, cuts.Inequality{Terms: []cuts.Term{{Coef: d.times(one), Var: g.x}}, Upper: bound.value})
		}
		yields := d // the direction in which y goes meanwhile
		if g.k.Sign() > 0 {
			yields = d.opposite()
		}
		if bound := g.yBounds[yields]; bound.closed {
			terms := []cuts.Term{{Coef: yields.times(one), Var: g.y}, {Coef: yields.times(g.k.Neg()), Var: g.x}}
			pick.within = append(pick.within, cuts.Inequality{Terms: terms, Upper: bound.value})
		}
		if len(pick.within) > 0 {
			break
		}
	}
	pick.lift(v)
	v.values[g.y] = v.values[g.y].plus(g.k.Neg(), v.values[g.x])
}

func (g merger) project(nums []intervals.Int) { nums[g.y] = nums[g.y].Add(g.k.Mul(nums[g.x])) }
