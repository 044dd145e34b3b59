package cuts

import (
	"math"
	"slices"
)

// A realBound is a premise that can replace a real variable x: one of its own bounds, or a
// variable bound, which is a row over x and integers, such as x ≤ u·y.
type realBound struct {
	coef     float64 // of x in the premise: positive for an upper bound
	distance float64 // from the point to the bound, along x
	row      int32   // noRow for a bound of its own
}

// nearBounds are the variable bounds of a real variable that are nearest to the point.
type nearBounds struct{ lower, upper realBound }

// boundedReal returns the place of the real term if the row is a variable bound with one integer, and -1 if not.
func (r *Relaxation) boundedReal(row *relaxedRow) int {
	terms := row.inequality.Terms
	switch {
	case len(terms) != 2 || r.vars[terms[0].Var].isReal == r.vars[terms[1].Var].isReal:
		return -1
	case r.vars[terms[0].Var].isReal:
		return 0
	}
	return 1
}

// onlyReal returns the place of the real term if the row has just one, beside integers, and -1 if not.
func (r *Relaxation) onlyReal(row *relaxedRow) int {
	terms, isReal := row.inequality.Terms, func(t Term) bool { return r.vars[t.Var].isReal }
	if row.IsIntegral() || len(terms) < 2 {
		return -1
	}
	k := slices.IndexFunc(terms, isReal)
	if slices.ContainsFunc(terms[k+1:], isReal) {
		return -1
	}
	return k
}

// variableBounds returns those of x. One that is lacking is infinitely far.
func (r *Relaxation) variableBounds(x Var) *nearBounds {
	if r.near != nil {
		return &r.near[x]
	}
	r.near = make([]nearBounds, len(r.vars))
	for x := range r.near {
		r.near[x] = nearBounds{realBound{-1, math.Inf(1), noRow}, realBound{1, math.Inf(1), noRow}}
	}
	for i := range r.rows {
		row := &r.rows[i]
		k := r.boundedReal(row)
		if k < 0 && !row.isCut {
			k = r.onlyReal(row)
		}
		if k < 0 {
			continue
		}
		near := &r.near[row.inequality.Terms[k].Var]
		best, found := &near.lower, realBound{row.coefs[k], row.slack / math.Abs(row.coefs[k]), int32(i)}
		if found.coef > 0 {
			best = &near.upper
		}
		if found.distance <= best.distance { // on a tie the later row, which is a cut that tightens the earlier
			*best = found
		}
	}
	r.work += effort(len(r.rows) + len(r.vars))
	return &r.near[x]
}

// ownBounds returns the bounds of x in the box.
func (r *Relaxation) ownBounds(x Var) (lower, upper realBound) {
	return realBound{-1, r.vars[x].below, noRow}, realBound{1, r.vars[x].above, noRow}
}

// tightBounds returns the nearest bound on each side of x, and on a tie the variable bound.
func (r *Relaxation) tightBounds(x Var) (lower, upper realBound) {
	lower, upper = r.ownBounds(x)
	near, tie := r.variableBounds(x), negligible*r.vars[x].steps
	if near.lower.distance <= lower.distance+tie {
		lower = near.lower
	}
	if near.upper.distance <= upper.distance+tie {
		upper = near.upper
	}
	return lower, upper
}

// nearer returns the nearer of two bounds, and on a tie the one whose slack the cut will drop.
func nearer(lower, upper realBound, coef float64) realBound {
	if lower.distance < upper.distance || lower.distance == upper.distance && coef > 0 {
		return lower
	}
	return upper
}

// nearestBound is the [substitution] that loses least at the point.
func nearestBound(r *Relaxation, x Var, coef float64) realBound {
	lower, upper := r.tightBounds(x)
	return nearer(lower, upper, coef)
}

// capacityBound is the [substitution] of a flow cover: a flow that is in use is measured from its capacity.
func capacityBound(r *Relaxation, x Var, coef float64) realBound {
	lower, upper := r.tightBounds(x)
	if upper.row != noRow && lower.distance > 0 {
		return upper
	}
	return nearer(lower, upper, coef)
}
