package presolve

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// scatter spreads a number over 64 bits.
func scatter(n uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	n = (n + 1) * golden
	n = (n ^ n>>32) * golden
	return n ^ n>>29
}

// A vector is a row or a column as a multiple of a primitive one: that has no common factor, and its first coefficient is positive.
type vector struct {
	entries []*entry
	factor  intervals.Int
}

// parallelFinder finds the vectors that have the same primitive one, by a hash.
type parallelFinder struct {
	place func(*entry) int32 // of an entry in its vector
	seen  map[uint64]vector
}

// match returns the vector of entries, which are not none, and an earlier one that is parallel to it, if there is one.
func (f parallelFinder) match(m *matrix, entries []*entry) (v, earlier vector, ok bool) {
	first := slices.MinFunc(entries, func(a, b *entry) int { return int(f.place(a) - f.place(b)) })
	v = vector{entries, first.along(up).times(commonFactor(entries))}
	var hash uint64
	for _, e := range entries {
		coef, _ := e.coef.FloorDiv(v.factor).Int64()
		hash += scatter(scatter(uint64(f.place(e))) + uint64(coef))
	}
	earlier, ok = f.seen[hash]
	if !ok || len(earlier.entries) != len(entries) {
		f.seen[hash] = v
		return v, earlier, false
	}
	m.work += 4 * len(entries)
	return v, earlier, slices.EqualFunc(f.sorted(v), f.sorted(earlier), func(a, b *entry) bool {
		return f.place(a) == f.place(b) && a.coef.Mul(earlier.factor).Equal(b.coef.Mul(v.factor))
	})
}

func (f parallelFinder) sorted(v vector) []*entry {
	entries := slices.Clone(v.entries)
	slices.SortFunc(entries, func(a, b *entry) int { return int(f.place(a) - f.place(b)) })
	return entries
}

// mergeParallelRows gives a row the limits of each multiple of it, and drops those.
func mergeParallelRows(m *matrix, _ int) {
	finder := parallelFinder{func(e *entry) int32 { return int32(e.column.id) }, make(map[uint64]vector, len(m.rows))}
	for _, r := range m.rows {
		if len(r.entries) == 0 || !m.spend(len(r.entries)) {
			continue
		}
		v, earlier, ok := finder.match(m, r.entries)
		if !ok {
			continue
		}
		kept := earlier.entries[0].row
		// The row that is kept may have been multiplied since it was seen.
		own, other := multipliers(m.find(kept, v.entries[0].column).coef, v.entries[0].coef)
		if !own.Equal(one) && own.BitLen()+m.longest(kept) > longestCoef {
			continue
		}
		m.multiply(kept, own)
		for d, l := range r.limits.times(other.Neg()) {
			if !kept.limits[d].implies(l) {
				m.setLimit(kept, direction(d), l)
			}
		}
		m.setLimits(r, span{})
	}
}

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
