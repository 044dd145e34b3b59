package cuts

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// Gomory returns mixed-integer cuts from rows of the simplex tableau. Each is described by
// multipliers for which the sum of the rows has a whole coefficient for every variable
// that is at neither bound, and 0 if it is real. The slices of tableau may be reused.
func (r *Relaxation) Gomory(ctx context.Context, tableau iter.Seq[[]Weight]) []*Derivation {
	if r.isMixed {
		return r.mixedGomory(ctx, tableau)
	}
	var (
		candidates []candidate
		inside     []Var
		a, until   = r.newAggregate(), r.allowance(400)
	)
	for weights := range tableau {
		if r.mustStop(ctx, until) {
			break
		}
		a.reset()
		for _, w := range weights {
			if r.isUsable(w) {
				a.add(w)
			}
		}
		inside = a.inside(inside[:0])
		// A multiple of the row is as good a source, and often gives a deeper cut.
		best, factor := 0.0, 1.0
		for _, k := range [...]float64{1, 2, 3} {
			if efficacy := a.efficacy(1/k, inside); efficacy > 1.1*best {
				best, factor = efficacy, k
			}
			if best == 0 {
				break
			}
		}
		// Tableau rows with the same efficacy nearly always give the same cut. If it is long, derive it only once.
		isSame := func(c candidate) bool { return math.Abs(c.efficacy-best) < 1e-12*best }
		if best == 0 || len(a.sum.vars) > 500 && slices.ContainsFunc(candidates, isSame) {
			continue
		}
		kept := slices.Clone(a.weights)
		candidates = append(candidates, candidate{best, func() *Derivation {
			multiples, divisor := r.rationalize(kept, factor)
			return r.roundMixed(multiples, divisor, nil)
		}})
	}
	return r.deriveBest(ctx, candidates)
}

// isUsable reports whether w names a row, and is neither rounding error nor absurd.
func (r *Relaxation) isUsable(w Weight) bool {
	return w.Row >= 0 && int(w.Row) < len(r.rows) && math.Abs(w.Value)*r.rows[w.Row].norm > 1e-9 && math.Abs(w.Value) < 1e9
}

// mixedGomory is Gomory for rows with real variables. The weights cancel a basic real only up
// to rounding error, and the derivation leaves the residue to its nearer bound, with either sign.
func (r *Relaxation) mixedGomory(ctx context.Context, tableau iter.Seq[[]Weight]) []*Derivation {
	var candidates []foreseen
	m, until := r.newMixedSum(), r.allowance(400)
	for weights := range tableau {
		if r.mustStop(ctx, until) {
			break
		}
		m.reset()
		for _, w := range weights {
			if r.isUsable(w) {
				m.add(w)
			}
		}
		terms := 0
		for _, x := range m.sum.vars {
			if math.Abs(m.sum.values[x])*r.vars[x].steps < 1e-9 {
				m.sum.values[x] = 0
			} else {
				terms++
			}
		}
		if terms/4 > r.quota.Terms { // the cut keeps about half of them
			continue
		}
		if best := m.bestGomory(); best.efficacy > minEfficacy {
			candidates = append(candidates, best)
		}
	}
	return r.deriveDiverse(ctx, candidates)
}

// bestGomory rounds a row of the tableau and its double. Their negations give the same
// cuts up to the equalities and the ties between bounds, and so may give shorter ones.
func (m *mixedSum) bestGomory() (best foreseen) {
	for _, sign := range [...]float64{1, -1} {
		if !m.substitute(sign, nearestBound) {
			break
		}
		for _, divisor := range [...]float64{1, 0.5} {
			if _, f := m.violation(divisor); min(f, 1-f) >= minFraction && m.efficacy(divisor) > 1.05*best.efficacy {
				best = m.foresee(divisor)
			}
		}
	}
	return best
}

// rationalizeMixed writes the weights over divisor with a common denominator. It finds their own if
// that is small, and reals then cancel exactly. Otherwise each is rounded to within its row's precision.
func (r *Relaxation) rationalizeMixed(weights []Weight, divisor float64) ([]rowMultiple, intervals.Int) {
	const precision, coarsest = 1e-11, 1e-8 // of a coefficient of the sum, in the caller's units
	largest, total := 1.0, 1.0
	for _, w := range weights {
		norm := r.rows[w.Row].norm
		largest, total = max(largest, norm), total+math.Abs(w.Value/divisor)*max(norm, 1)
	}
	// Some precision is given up if that keeps the sums in machine words.
	fine := min(max(1<<62/total, largest/coarsest), largest/precision, 1e300)
	fine = math.Ldexp(1, math.Ilogb(fine))
	common := 1.0
	for _, w := range weights {
		v := w.Value / divisor * common
		common *= denominatorOf(v, precision*common/r.rows[w.Row].norm+1e-14*math.Abs(v))
		if !(common <= min(fine/64, 1<<50)) {
			common = fine
			break
		}
	}
	multiples := make([]rowMultiple, len(weights))
	for i, w := range weights {
		multiples[i] = rowMultiple{w.Row, nearest(w.Value / divisor * common)}
	}
	return multiples, nearest(common)
}

// rationalize writes factor times the weights over a common denominator: their own if
// it is small, and otherwise one so large that rounding hardly changes their sum.
func (r *Relaxation) rationalize(weights []Weight, factor float64) ([]rowMultiple, intervals.Int) {
	values, largest := make([]float64, len(weights)), 1.0
	for i, w := range weights {
		values[i], largest = factor*w.Value, max(largest, r.rows[w.Row].norm)
	}
	whole, divisor := Rationalize(values, 1e-7/largest)
	multiples := make([]rowMultiple, len(weights))
	for i, w := range weights {
		multiples[i] = rowMultiple{w.Row, whole[i]}
	}
	return multiples, divisor
}

// Rationalize turns suggested multipliers into whole ones over a common denominator, each
// within about tolerance of its value. If the values are close to fractions with a small
// common denominator, it finds those, so that what should cancel does so exactly.
// A value that is not finite, or overflows a float over that denominator, becomes 0.
func Rationalize(values []float64, tolerance float64) (numerators []intervals.Int, denominator intervals.Int) {
	if math.IsNaN(tolerance) || tolerance < 1e-250 {
		tolerance = 1e-250
	}
	fine := math.Ldexp(1, max(1-math.Ilogb(min(tolerance, 1)), 0))
	common := 1.0
	for _, v := range values {
		common *= denominatorOf(v*common, min(tolerance*common, 1e-3))
		if common > min(fine/64, 1<<50) {
			common = fine
			break
		}
	}
	numerators = make([]intervals.Int, len(values))
	for i, v := range values {
		numerators[i] = nearest(v * common)
	}
	return numerators, nearest(common)
}

// denominatorOf returns that of the first convergent of v's continued fraction that is within tolerance.
func denominatorOf(v, tolerance float64) float64 {
	v = fractionalPart(v)
	previous, q := 0.0, 1.0
	for rest := v; math.Abs(q*v-math.Round(q*v)) > tolerance*q && rest > 0 && q < 1<<50; {
		previous, q, rest = q, math.Floor(1/rest)*q+previous, fractionalPart(1/rest)
	}
	return q
}

// nearest returns the integer nearest to v, or 0 if v is not finite.
func nearest(v float64) intervals.Int {
	v = math.Round(v)
	switch {
	case math.Abs(v) < 1<<62:
		return intervals.Of(int64(v))
	case math.IsNaN(v) || math.IsInf(v, 0):
		return intervals.Int{}
	}
	n, _ := big.NewFloat(v).Int(nil)
	return intervals.FromBig(n)
}
