package presolve

// likes reports whether moving c in direction d costs nothing more.
func (c *column) likes(d direction) bool { return d.times(c.cost).Sign() <= 0 }

// safeLimit returns a whole value up to which d·c breaks no row by rising, wherever the other variables are in the box.
// It is open if no row locks that direction, and the result is false if there is no such value.
func (c *column) safeLimit(d direction) (safe limit, ok bool) {
	for _, e := range c.entries {
		if !e.locks(d) {
			continue
		}
		side := e.along(d)
		rest := e.restReach(side)
		if !rest.closed {
			return limit{}, false
		}
		if own := atMost(e.row.limits[side].value.Sub(rest.value).FloorDiv(e.coef.Abs())); own.implies(safe) {
			safe = own
		}
	}
	return safe, true
}

// fixDually moves a variable in a direction that its cost likes, for as far as no row can object.
// That is dual fixing if it gets to its bound, and else dual bound strengthening.
func fixDually(m *matrix, c *column) {
	for _, d := range directions {
		if !c.likes(d) {
			continue
		}
		safe, ok := c.safeLimit(d)
		switch {
		case !ok:
		case c.bounds[d].closed && c.bounds[d].implies(safe):
			m.fixAt(c, d)
			return
		case safe.closed:
			if (!c.isReal || m.tightensReals) && c.gainsBy(d.opposite(), safe.value.Neg()) {
				m.tighten(c, d.opposite(), safe.value.Neg())
			}
		case c.cost.IsZero():
			dropWithRows(m, c, d.opposite())
			return
		}
	}
}

// dropWithRows takes out a variable of no cost that only direction d limits, with all its rows: it can always go far enough the other way.
func dropWithRows(m *matrix, c *column, d direction) {
	back := choice{x: c.id, toward: d, isWhole: !c.isReal}
	if c.bounds[d].closed {
		back.within = append(back.within, c.inequality(d))
	}
	for len(c.entries) > 0 {
		e := c.entries[0]
		back.within = append(back.within, e.row.inequality(e.along(d)))
		m.setLimits(e.row, span{})
	}
	m.discard(c, back)
}
