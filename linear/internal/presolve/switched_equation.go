package presolve

import "slices"

// splitSwitchedEquation takes apart an equation in which a binary weighs as much as all the other terms together, so that
// one value forces them all to their bounds, and the other to the opposite ones. Each is then tied to the binary by a row of its own.
func splitSwitchedEquation(m *matrix, r *row) {
	if len(r.entries) <= 2 || !r.limits.isPoint() || r.reach[up].open > 0 || r.reach[down].open > 0 {
		return
	}
	excess := r.reach[up].finite.Sub(r.limits[up].value)
	if !excess.Equal(r.reach[down].finite.Sub(r.limits[down].value)) {
		return
	}
	i := slices.IndexFunc(r.entries, func(e *entry) bool { return e.coef.Abs().Equal(excess) && e.column.isBinary() })
	if i < 0 {
		return
	}
	y := r.entries[i]
	for _, e := range r.entries {
		if e != y {
			m.tie(move{e.column, e.along(up)}, move{y.column, y.along(up)})
		}
	}
	m.setLimits(r, span{})
}
