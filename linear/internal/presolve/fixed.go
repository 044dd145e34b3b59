package presolve

// fixedColumns moves the variables that have one value left into the limits and the cost's constant.
func fixedColumns(m *matrix, _ int) {
	m.work += len(m.columns) / 8
	for _, c := range m.columns {
		if c.isGone || !c.bounds.isPoint() {
			continue
		}
		value := c.bounds[up].value
		for _, e := range c.entries {
			e.row.limits = e.row.limits.plus(e.coef.Mul(value).Neg())
		}
		m.constant = m.constant.Add(c.cost.Mul(value))
		m.discard(c, nil)
	}
}
