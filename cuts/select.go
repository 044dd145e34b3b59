package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// mostParallel is the greatest cosine between two cuts that are both worth adding.
const mostParallel = 0.9

// Select returns the best of the cuts, within the quota: those that pass the point by the
// most, with a preference for few terms, leaving out any that is nearly parallel to a better one.
// A contradiction is returned alone. Cuts that are nil, conditional or have variables outside the box are left out.
func (r *Relaxation) Select(cuts []*Derivation) []*Derivation {
	type scored struct {
		relaxedRow
		score float64
	}
	var ranked []scored
	for _, d := range cuts {
		if d == nil || d.IsConditional() || !r.covers(d) || len(d.inequality.Terms) > r.quota.Terms {
			continue
		}
		if d.inequality.IsContradiction() {
			return []*Derivation{d}
		}
		if row := r.relax(d); row.efficacy() >= minEfficacy {
			ranked = append(ranked, scored{row, r.score(row.efficacy(), len(row.coefs))})
		}
	}
	slices.SortStableFunc(ranked, func(a, b scored) int { return cmp.Compare(b.score, a.score) })

	var chosen []*Derivation
	direction := make([]float64, len(r.vars))
	for terms := 0; len(ranked) > 0 && len(chosen) < r.quota.Cuts && terms <= r.totalTerms(); {
		best := ranked[0]
		chosen, terms = append(chosen, best.Derivation), terms+len(best.coefs)
		for i, t := range best.inequality.Terms {
			direction[t.Var] = best.coefs[i] / best.norm * r.vars[t.Var].steps * r.vars[t.Var].steps
		}
		ranked = slices.DeleteFunc(ranked[1:], func(other scored) bool {
			dot := 0.0
			for i, t := range other.inequality.Terms {
				dot += direction[t.Var] * other.coefs[i]
			}
			r.work += effort(len(other.coefs))
			return dot > mostParallel*other.norm
		})
		for _, t := range best.inequality.Terms {
			direction[t.Var] = 0
		}
	}
	return chosen
}

// score ranks a cut by its efficacy, with a preference for few terms. That is stronger among real variables,
// where long cuts gave the same bound on MIPLIB 3 as the short ones that they crowded out, and a slower tree.
func (r *Relaxation) score(efficacy float64, terms int) float64 {
	power := 0.15
	if r.isMixed {
		power = 0.5
	}
	return efficacy / math.Pow(float64(terms+10), power)
}

// covers reports whether every variable of d is in the box.
func (r *Relaxation) covers(d *Derivation) bool {
	terms := d.inequality.Terms
	return len(terms) == 0 || terms[0].Var >= 0 && int(terms[len(terms)-1].Var) < len(r.vars)
}

// A candidate is a cut that has been found in floats, and can be derived if it is wanted.
type candidate struct {
	efficacy float64
	derive   func() *Derivation // may return nil
}

func byFallingEfficacy(a, b candidate) int { return cmp.Compare(b.efficacy, a.efficacy) }

// deriveBest derives the most efficacious candidates, within the quota.
func (r *Relaxation) deriveBest(ctx context.Context, candidates []candidate) []*Derivation {
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return math.IsNaN(c.efficacy) || c.efficacy < minEfficacy })
	slices.SortStableFunc(candidates, byFallingEfficacy)
	var derived []*Derivation
	for i, terms := 0, 0; i < min(len(candidates), r.quota.Cuts) && terms <= r.totalTerms() && ctx.Err() == nil; i++ {
		if d := candidates[i].derive(); d != nil {
			terms += len(d.inequality.Terms)
			r.work += deriveEffort * effort(len(d.inequality.Terms))
			if len(d.inequality.Terms) <= r.quota.Terms {
				derived = append(derived, d)
			}
		}
	}
	return derived
}

// deriveEffort is the cost of a term in an exact derivation.
const deriveEffort = 200

// totalTerms returns the most terms in the cuts of one call: those of a few of the longest allowed.
func (r *Relaxation) totalTerms() int { return 10*min(r.quota.Terms, len(r.vars)) + 20*r.quota.Cuts }
