package presolve

// tightenCoefficients shrinks the big-Ms of an inequality. Let its sum pass the limit by at most g in the box.
// If an integer has a coefficient larger than g, the row only matters while that variable is at its bound.
// So g will do as its coefficient, with the limit moved to say the same there.
func tightenCoefficients(m *matrix, r *row) {
	d, ok := r.limits.onlySide()
	if !ok || r.reach[d].open > 0 {
		return
	}
	excess := r.reach[d].finite.Sub(r.limits[d].value)
	if excess.Sign() <= 0 {
		return
	}
	for _, e := range r.entries {
		if !e.column.isReal && e.coef.Abs().Cmp(excess) > 0 {
			m.setCoef(e, e.along(up).times(excess))
			m.setLimit(r, d, atMost(r.reach[d].finite.Sub(excess)))
		}
	}
}
