package presolve

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// stuffSingletons treats the real variables that only one inequality has, and that gain by using it up, as a
// fractional knapsack: they fill the row in order of gain per unit. Those that fit however much the other variables
// take are fixed at their full, and those that are not reached however little the others take, at their least.
func stuffSingletons(m *matrix, r *row) {
	side, ok := r.limits.onlySide()
	if !ok || r.reals == 0 {
		return
	}
	type item struct {
		*entry
		size intervals.Int // what it takes of the row at its full, over its least
	}
	var items []item
	most, least := r.reach[side], r.reach[side.opposite()]
	for _, e := range r.entries {
		c := e.column
		if width, ok := c.bounds.width(); ok && c.isReal && len(c.entries) == 1 && !c.likes(e.along(side.opposite())) {
			items = append(items, item{e, width.Mul(e.coef.Abs())})
			most.finite = most.finite.Sub(items[len(items)-1].size)
		}
	}
	slices.SortStableFunc(items, func(a, b item) int {
		return b.column.cost.Mul(a.coef).Abs().Cmp(a.column.cost.Mul(b.coef).Abs())
	})
	room := r.limits[side].value // what the items so far leave
	for _, it := range items {
		if most.limit().implies(atMost(room.Sub(it.size))) {
			m.fixAt(it.column, it.along(side))
		} else if least.limit().implies(atMost(room.Neg())) {
			m.fixAt(it.column, it.along(side.opposite()))
		}
		room = room.Sub(it.size)
	}
}
