package cuts

import "math"

// A sum of rows can be read as a demand d > 0 that some flows must meet, Σ xⱼ ≥ d. If xⱼ ≤ uⱼyⱼ, then no more
// than min(uⱼ, d)·yⱼ of that flow counts, and each flow may be replaced by that term where it is the smaller:
//
//	Σ min(xⱼ, min(uⱼ, d)·yⱼ) ≥ d.
//
// This is the mixed dicut inequality (Ortega and Wolsey, 2003). It is the rounding over the greatest uⱼ, but
// with bounds that need not be the nearest: under a big-M the right variable bound is far from the point.

// excess returns the right side of the sum once each variable is measured from its lower bound.
func (m *mixedSum) excess() (excess float64) {
	for _, w := range m.weights {
		excess += w.Value * m.r.rows[w.Row].slack
	}
	for _, x := range m.sum.vars {
		if coef := m.sum.values[x]; coef != 0 {
			excess += coef * m.r.vars[x].below
		}
	}
	m.r.work += effort(len(m.sum.vars))
	return excess
}

// switched returns how much of a demand the variable upper bound of x admits at the point, or +Inf if x has none.
func (r *Relaxation) switched(x Var, demand float64) float64 {
	upper := r.variableBounds(x).upper
	if upper.row == noRow {
		return math.Inf(1)
	}
	row, admitted := &r.rows[upper.row], r.vars[x].below+upper.distance
	for k, t := range row.inequality.Terms {
		if capacity, y := -row.coefs[k]/upper.coef, r.vars[t.Var].below; capacity > demand && !math.IsInf(y, 1) {
			admitted -= (capacity - demand) * y
		}
	}
	r.work += effort(len(row.coefs))
	return admitted
}

// demandBound returns the [substitution] for a demand.
func demandBound(demand float64) substitution {
	return func(r *Relaxation, x Var, coef float64) realBound {
		if own := demand / -coef; coef < 0 && r.switched(x, own) <= r.vars[x].below+negligible*own {
			return r.variableBounds(x).upper
		}
		lower, _ := r.ownBounds(x)
		return lower
	}
}

// searchDemand measures each integer from its lower bound, and tries the greatest capacity as the divisor, and then those in use.
func (m *mixedSum) searchDemand() (best, divisor float64) {
	for i := range m.wholes {
		w := &m.wholes[i]
		if w.isUpper && !math.IsInf(w.room, 1) {
			if w.value == 0 {
				m.moving = append(m.moving, int32(i))
			}
			w.complement()
		}
		divisor = max(divisor, -w.multiplier)
	}
	if divisor > 0 {
		best = m.efficacy(divisor)
	}
	for _, k := range m.moving[:min(len(m.moving), mostDivisors)] {
		if d := -m.wholes[k].multiplier; d > 0 && d != divisor {
			if efficacy := m.efficacy(d); efficacy > 1.0001*best {
				best, divisor = efficacy, d
			}
		}
	}
	return best, divisor
}
