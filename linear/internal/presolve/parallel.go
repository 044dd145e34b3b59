package presolve

import (
	"slices"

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
