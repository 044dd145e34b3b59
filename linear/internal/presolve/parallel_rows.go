package presolve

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
		// own times the sum of kept is −other times that of r.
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
