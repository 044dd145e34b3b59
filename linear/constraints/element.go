package constraints

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Element states that value is array[index]. The index counts from 0, and is within the array. For an array of numbers, use [Model.Const].
func (m *Model) Element(name string, value, index linear.Var, array []linear.Var) {
	name, array = m.label(name, "element"), slices.Clone(array)
	if !m.accepts(name, value, index) || !m.accepts(name, array...) {
		return
	}
	var indexes []int64
	var pairs [][]int64 // of an index and its entry, where that is fixed
	for i, entry := range array {
		if !m.mayBe(index, int64(i)) || m.Domain(entry).Intersect(m.Domain(value)).IsEmpty() {
			continue
		}
		indexes = append(indexes, int64(i))
		fixed, isFixed := m.Domain(entry).Value()
		if n, fits := fixed.Int64(); isFixed && fits {
			pairs = append(pairs, []int64{int64(i), n})
		}
	}
	if len(pairs) == len(indexes) {
		m.table(name, []linear.Var{index, value}, pairs)
	} else {
		m.elementOfVars(name, value, index, array, indexes)
	}
	m.check(name, nil, func(at linear.Values) bool {
		i, fits := at[index].Floor().Int64()
		return fits && 0 <= i && i < int64(len(array)) && at[array[i]].Cmp(at[value]) == 0
	})
}

// elementOfVars ties value to the entry at each of some indexes by conditional rows, and keeps it within the hull of the entries that are left.
func (m *Model) elementOfVars(name string, value, index linear.Var, array []linear.Var, indexes []int64) {
	chosen, hull := m.restrict(name, index, indexes), intervals.New(1, 0)
	for k, i := range indexes {
		m.when(name, m.whole(linear.Sum(value.Times(1), array[i].Times(-1)).Equal(0)), chosen[k])
		hull = spanning(hull, m.Domain(array[i]))
	}
	if _, isFixed := m.Domain(value).Value(); isFixed || len(indexes) == 1 {
		return
	}
	for _, isNegated := range [2]bool{false, true} {
		target, entries := signed{value, isNegated}, make([]signed, len(indexes))
		for k, i := range indexes {
			entries[k] = signed{array[i], isNegated}
		}
		m.AddPropagator(newReached(name, target, entries, chosen))
		if _, isClosed := mirrored(hull, isNegated).Upper(); isClosed { // the value is at most the upper end of the chosen entry
			sum := target.sum().Times(linear.Int(-1))
			for k, entry := range entries {
				upper, _ := mirrored(m.Domain(entry.x), isNegated).Upper()
				sum = append(sum, m.Count(chosen[k]).Times(linear.Whole(upper))...)
			}
			m.AddImplied(name, sum.AtLeast(0))
		}
	}
}
