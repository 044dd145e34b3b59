package presolve

// onlyLock returns the entry of the one row that stands in the way of a direction that c likes, or nil.
func (c *column) onlyLock(d direction) (lock *entry) {
	if !c.likes(d) {
		return nil
	}
	for _, e := range c.entries {
		if e.locks(d) {
			if lock != nil {
				return nil
			}
			lock = e
		}
	}
	return lock
}

// tightenOnlyLock makes an equation of the only row that stops a variable from lowering the cost, if the variable
// can go until that row is tight. Substitution then takes out both.
func tightenOnlyLock(m *matrix, c *column) {
	if len(c.entries) != 1 {
		return
	}
	for _, d := range directions {
		e := c.onlyLock(d)
		if e == nil || e.row.limits.isPoint() || !e.canAbsorb() || c.bounds[d].closed && !e.impliesBound(d) {
			continue
		}
		side := e.along(d)
		m.setLimits(e.row, exactly(side.times(e.row.limits[side].value)))
	}
}

// canAbsorb reports whether the variable can make up the difference between the rest of its row and a limit.
func (e *entry) canAbsorb() bool {
	return e.column.isReal || e.row.reals == 0 && e.coef.Abs().Equal(one)
}
