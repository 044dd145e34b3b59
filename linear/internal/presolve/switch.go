package presolve

// followSwitch is dual substitution. Let only one row stop a variable x from going the way that it likes, and let
// a binary y switch that row: with one value of y the row is redundant, and with the other it holds x at its far bound.
// Then x may as well go all the way whenever y lets it, which makes x a linear function of y.
func followSwitch(m *matrix, c *column) {
	width, isFinite := c.bounds.width()
	if !isFinite {
		return
	}
	for _, d := range directions {
		lock := c.onlyLock(d)
		if lock == nil {
			continue
		}
		y := m.switchOf(lock, d)
		if y == nil {
			continue
		}
		// With f the direction of y that closes the row: d·x + width·f·y = (bound of d·x) + width·(least f·y).
		closing := y.along(lock.along(d))
		equation := &row{limits: exactly(c.bounds[d].value.Sub(width.Mul(y.column.bounds[closing.opposite()].value)))}
		pivot := &entry{coef: d.times(one), row: equation, column: c}
		pivot.link()
		(&entry{coef: closing.times(width), row: equation, column: y.column}).link()
		if m.staysShort(pivot) {
			m.eliminate(pivot)
		}
		m.setLimits(equation, span{})
		return
	}
}

// switchOf returns the entry of a binary that switches the row of lock for its variable's direction d, or nil.
func (m *matrix) switchOf(lock *entry, d direction) *entry {
	r, side := lock.row, lock.along(d)
	most, least := r.reach[side], r.reach[side.opposite()]
	if most.open > 0 || least.open > 0 || !m.spend(len(r.entries)/8) {
		return nil
	}
	excess, slack := most.finite.Sub(r.limits[side].value), r.limits[side].value.Add(least.finite)
	// A coefficient of this size leaves the variable no room to move.
	enough := slack
	if !lock.column.isReal {
		enough = slack.Sub(lock.coef.Abs()).Add(one)
	}
	for _, e := range r.entries {
		if size := e.coef.Abs(); size.Cmp(excess) >= 0 && size.Cmp(enough) >= 0 && e != lock && e.column.isBinary() {
			return e
		}
	}
	return nil
}
