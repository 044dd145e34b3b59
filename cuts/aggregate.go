package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// mostRows is the most rows in a sum that is rounded.
	mostRows = 4
	// mostDivisors is the most coefficients that are tried as the divisor of one sum.
	mostDivisors = 8
)

// MixedRounding returns mixed-integer roundings of single integral rows and of short sums of tight
// rows, after Marchand and Wolsey (2001). A row is added to cancel the variable that is
// farthest from its bounds, and the divisors tried are the coefficients of such variables.
func (r *Relaxation) MixedRounding(ctx context.Context) []*Derivation {
	var starts []int32
	for i := range r.rows {
		if row := &r.rows[i]; row.IsIntegral() && len(row.coefs) > 1 && row.slack < row.norm {
			starts = append(starts, int32(i))
		}
	}
	slices.SortStableFunc(starts, func(i, j int32) int {
		return cmp.Compare(r.rows[i].slack/r.rows[i].norm, r.rows[j].slack/r.rows[j].norm)
	})
	var (
		candidates []candidate
		inside     []Var
		a, until   = r.newAggregate(), r.allowance(100)
	)
	for _, start := range starts {
		if r.mustStop(ctx, until) {
			break
		}
		a.reset()
		a.add(Weight{start, 1})
		for {
			inside = a.inside(inside[:0])
			if c := a.bestRounding(inside); c.efficacy > 0 {
				candidates = append(candidates, c)
				break
			}
			if len(a.weights) == mostRows || !a.cancelOne(inside) {
				break
			}
		}
	}
	return r.deriveBest(ctx, candidates)
}

// bestRounding searches for the divisor, and then for the bounds, that give the deepest cut.
func (a *aggregate) bestRounding(inside []Var) candidate {
	var best, divisor float64
	try := func(d float64) bool {
		efficacy := a.efficacy(d, inside)
		if efficacy <= 1.0001*best {
			return false
		}
		best, divisor = efficacy, d
		return true
	}
	tried := make([]float64, 0, mostDivisors)
	for _, x := range inside {
		if d := math.Abs(a.sum.values[x]); len(tried) < mostDivisors && !slices.Contains(tried, d) {
			tried = append(tried, d)
			try(d)
		}
	}
	if best == 0 {
		return candidate{}
	}
	for first, d := divisor, 2.0; d <= 8; d *= 2 {
		try(first / d)
	}
	flipped := map[Var]bool{}
	for _, x := range inside[:min(len(inside), 2*mostDivisors)] {
		if v := &a.r.vars[x]; !math.IsInf(v.below+v.above, 1) {
			a.flipped[x] = true
			a.flipped[x] = try(divisor)
			flipped[x] = a.flipped[x]
		}
	}
	r, multiples := a.r, make([]rowMultiple, len(a.weights))
	for i, w := range a.weights { // whole, and so is 8 times the divisor
		multiples[i] = rowMultiple{w.Row, nearest(8 * w.Value)}
	}
	return candidate{best, func() *Derivation {
		if d := nearest(8 * divisor); d.Sign() > 0 {
			return r.roundMixed(multiples, d, flipped)
		}
		return nil
	}}
}

// cancelOne adds a multiple of the tightest row that cancels the variable farthest from
// its bounds. It keeps the weights whole, and reports whether there was such a row.
func (a *aggregate) cancelOne(inside []Var) bool {
	var (
		chosen                   occurrence
		own, bestDepth, bestCost float64
	)
	for _, x := range inside {
		depth := min(a.r.vars[x].below, a.r.vars[x].above)
		if depth < bestDepth {
			continue
		}
		column := a.r.column(x)
		a.r.work += effort(len(column))
		for _, o := range column {
			row := &a.r.rows[o.row]
			cost := row.slack/row.norm + 1e-4*float64(len(row.coefs))
			isUsed := func(w Weight) bool { return w.Row == o.row || w.Row == row.twin }
			if !row.IsIntegral() || row.slack > 0.1*row.norm || depth == bestDepth && cost >= bestCost ||
				row.twin >= 0 && o.coef*a.sum.values[x] > 0 || slices.ContainsFunc(a.weights, isUsed) {
				continue
			}
			chosen, own, bestDepth, bestCost = o, a.sum.values[x], depth, cost
		}
	}
	g := nearest(own).GCD(nearest(chosen.coef)).Float64()
	scale, weight := math.Abs(chosen.coef)/g, -math.Copysign(1, chosen.coef)*own/g
	if g == 0 || max(scale, math.Abs(weight)) > 1e6 {
		return false
	}
	for i := range a.weights {
		a.weights[i].Value *= scale
	}
	for _, x := range a.sum.vars {
		a.sum.values[x] *= scale
	}
	a.add(Weight{chosen.row, weight})
	return true
}
