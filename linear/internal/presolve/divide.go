package presolve

// divideRow divides a row by the common factor of its coefficients. A sum of integers has its limits
// rounded inwards. Any other is divided only by what also divides its limits.
func divideRow(m *matrix, r *row) {
	factor := commonFactor(r.entries)
	for _, l := range r.limits {
		if r.reals > 0 && l.closed {
			factor = factor.GCD(l.value)
		}
	}
	if factor.Cmp(one) <= 0 {
		return
	}
	for _, e := range r.entries {
		m.setCoef(e, e.coef.FloorDiv(factor))
	}
	m.setLimits(r, r.limits.over(factor))
}
