package presolve

// dropRedundant compares the limits of a row with what its sum can reach in the box. A limit that cannot be
// passed is dropped. One that can only just be kept forces each variable to a bound.
func dropRedundant(m *matrix, r *row) {
	for _, d := range directions {
		back := r.reach[d.opposite()]
		if !r.limits[d].closed || back.open > 0 {
			continue
		}
		switch r.limits[d].value.Add(back.finite).Sign() {
		case -1:
			m.isInfeasible = true
			return
		case 0:
			for _, e := range r.entries {
				m.fixAt(e.column, e.along(d.opposite()))
			}
		}
	}
	for _, d := range directions {
		if r.limits[d].closed && r.reach[d].limit().implies(r.limits[d]) {
			m.setLimit(r, d, limit{})
		}
	}
}
