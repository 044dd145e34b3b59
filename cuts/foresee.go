package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A foreseen cut is a candidate whose left side is known in floats. Most candidates would lose to a
// parallel cut in [Relaxation.Select], and this finds that out before the cost of deriving them.
type foreseen struct {
	candidate
	direction
}

// A direction is the left side of a cut, of length 1 in the caller's units, and the cut's score.
type direction struct {
	vars  []Var
	sizes []float64
	score float64
}

// foresee returns the rounding over divisor of the sum as it is now substituted.
func (m *mixedSum) foresee(divisor float64) foreseen {
	r, weights, farther := m.r, slices.Clone(m.used), slices.Clone(m.farther)
	for _, w := range m.wholes {
		if w.row == noRow && w.isUpper != r.vars[w.x].usesUpper(false) {
			farther = append(farther, w.x)
		}
	}
	derive := func() *Derivation {
		flipped := make(map[Var]bool, len(farther))
		for _, x := range farther {
			flipped[x] = true
		}
		multiples, denominator := r.rationalizeMixed(weights, divisor)
		return r.roundMixed(multiples, denominator, flipped)
	}
	efficacy := m.efficacy(divisor) // which leaves the integers' coefficients in m.left
	violation, f := m.violation(divisor)
	most := len(m.left.vars) + m.keptReals
	d := direction{vars: make([]Var, 0, most), sizes: make([]float64, 0, most)}
	add := func(x Var, size float64) {
		size *= efficacy / violation
		if v := &r.vars[x]; math.Abs(size) > leastRatio && v.below+v.above > 0 {
			d.vars, d.sizes = append(d.vars, x), append(d.sizes, size)
		}
	}
	for _, x := range m.left.vars {
		add(x, m.left.values[x])
	}
	for _, x := range m.keptLeft.vars {
		if v := &r.vars[x]; v.isReal {
			add(x, m.keptLeft.values[x]*v.steps/(divisor*(1-f)))
		}
	}
	d.score = r.score(efficacy, len(d.vars))
	return foreseen{candidate{efficacy, derive}, d}
}

// deriveDiverse derives the best candidates within the quota. It passes over one that is nearly parallel to
// a better cut from this call or an earlier one, or that comes after a full quota of them.
func (r *Relaxation) deriveDiverse(ctx context.Context, candidates []foreseen) []*Derivation {
	slices.SortStableFunc(candidates, func(a, b foreseen) int { return cmp.Compare(b.score, a.score) })
	var derived []*Derivation
	dense := make([]float64, len(r.vars))
	for _, c := range candidates {
		better, terms, isParallel := r.rivals(c.direction, dense)
		if better >= r.quota.Cuts || terms > r.totalTerms() || ctx.Err() != nil {
			break
		}
		if isParallel {
			continue
		}
		r.work += deriveEffort * effort(len(c.vars))
		if d := c.derive(); d != nil && len(d.inequality.Terms) <= r.quota.Terms {
			if row := r.relax(d); row.efficacy() >= minEfficacy || d.inequality.IsContradiction() {
				derived, r.taken = append(derived, d), append(r.taken, c.direction)
			}
		}
	}
	return derived
}

// rivals counts the cuts taken that score at least as well as d, and their terms, until it
// meets one that is nearly parallel to d. It uses dense, which is all 0 between calls.
func (r *Relaxation) rivals(d direction, dense []float64) (better, terms int, isParallel bool) {
	for i, x := range d.vars {
		dense[x] = d.sizes[i]
	}
	for _, other := range r.taken {
		if other.score < d.score*(1-negligible) {
			continue
		}
		cosine := 0.0
		for i, x := range other.vars {
			cosine += dense[x] * other.sizes[i]
		}
		better, terms, isParallel = better+1, terms+len(other.vars), cosine > mostParallel
		if isParallel {
			break
		}
	}
	for _, x := range d.vars {
		dense[x] = 0
	}
	r.work += effort(terms / 4)
	return better, terms, isParallel
}
