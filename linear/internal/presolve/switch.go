package presolve

// followSwitch is dual substitution. Let only one row stop a variable x from going the way that it likes, and let
// a binary y switch that row: with one value of y the row is redundant, and with the other it holds x at its far bound.
// Then x may as well go all the way whenever y lets it, which makes x a linear function of y.
func followSwitch(m *matrix, c *column) {
	if _, isFinite := c.bounds.width(); !isFinite {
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
		equation := m.tie(move{c, d}, move{y.column, y.along(lock.along(d))})
		pivot := equation.entries[0]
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

// tie adds the equation that x, which has both bounds, goes all the way just if the binary y does not. Its first entry is that of x.
func (m *matrix) tie(x, y move) *row {
	width, _ := x.bounds.width()
	// x + width·y = (the most of x) + width·(the least of y)
	r := m.addRow(exactly(x.bounds[x.toward].value.Sub(width.Mul(y.bounds[y.toward.opposite()].value))))
	m.addTerm(r, x.column, x.toward.times(one))
	if !width.IsZero() {
		m.addTerm(r, y.column, y.toward.times(width))
	}
	return r
}
