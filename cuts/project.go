package cuts

import "math"

// addProjections appends the knapsacks that mixed rows leave over their integers once each real term
// is at its least. The separators for integral rows then find covers and cliques in them. Only the first call does anything.
func (r *Relaxation) addProjections() {
	if !r.isMixed || r.isProjected {
		return
	}
	r.isProjected, r.columns = true, nil
	for i := range len(r.rows) {
		row := &r.rows[i]
		if row.IsIntegral() || row.isCut || !r.hasTightProjection(row) {
			continue
		}
		premises := []Premise{row.Times(one)}
		for _, t := range row.inequality.Terms {
			if r.vars[t.Var].isReal {
				premises = append(premises, r.bound(t.Var, t.Coef.Sign() < 0).Times(t.Coef.Abs()))
			}
		}
		r.work += premiseEffort * effort(len(row.coefs))
		if d, err := Combine(premises...); err == nil {
			projected := r.relax(d)
			projected.slack = snapped(projected.slack)
			r.rows = append(r.rows, projected)
		}
	}
}

// hasTightProjection reports whether the row's knapsack has several integers, one
// of them fractional, and less slack than the heaviest of the fractional ones.
func (r *Relaxation) hasTightProjection(row *relaxedRow) bool {
	slack, integers, heaviest := row.slack, 0, 0.0
	for k, a := range row.coefs {
		v := &r.vars[row.inequality.Terms[k].Var]
		if v.isReal {
			fromLeast, _ := v.distances(a)
			slack += math.Abs(a) * fromLeast
			continue
		}
		integers++
		if v.isInside() {
			heaviest = max(heaviest, math.Abs(a))
		}
	}
	r.work += effort(len(row.coefs))
	return integers > 1 && slack < heaviest
}
