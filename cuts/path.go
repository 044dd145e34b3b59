package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// These were chosen by the root gap closed on ten mixed models of MIPLIB 3. Longer paths, more
// cuts from each and looser rows all took more time, and closed less than 1% more of it.
const (
	// longestPath is the most rows in a sum, besides variable bounds.
	longestPath = 8
	// cutsPerPath is how many of a path's sums may give a cut before the path ends.
	cutsPerPath = 4
	// looseSlack is the slack, relative to its coefficients, beyond which a row is left out.
	looseSlack = 0.1
	// boundedFlow is the share of its value for which a flow at its variable bound counts when a path is extended.
	boundedFlow = 0.1
)

// Paths returns complemented mixed-integer roundings (Marchand and Wolsey, 2001) and flow covers of
// rows with real variables. It starts from each tight row, and adds rows one at a time to cancel the
// real variable that is farthest from its bounds, variable bounds included. In a network that
// follows a path, and in lot sizing it gives the (l, S) inequalities.
func (r *Relaxation) Paths(ctx context.Context) []*Derivation {
	if !r.isMixed {
		return nil
	}
	var starts []int32
	for i := range r.rows {
		row := &r.rows[i]
		if !row.IsIntegral() && int(row.twin) < i && row.slack < looseSlack*row.norm && (!row.isCut || row.slack == 0) && r.boundedReal(row) < 0 {
			starts = append(starts, int32(i))
		}
	}
	slices.SortStableFunc(starts, func(i, j int32) int {
		return cmp.Compare(r.rows[i].slack/r.rows[i].norm, r.rows[j].slack/r.rows[j].norm)
	})
	var candidates []foreseen
	m, until := r.newMixedSum(), r.allowance(100)
	for _, start := range starts {
		if r.mustStop(ctx, until) {
			break
		}
		m.reset()
		m.add(Weight{start, 1})
		for found := 0; ; {
			if c := m.bestRounding(); c.efficacy > minEfficacy {
				candidates, found = append(candidates, c), found+1
			}
			if found == cutsPerPath || len(m.weights) == longestPath || !m.extend() {
				break
			}
		}
	}
	return r.deriveDiverse(ctx, candidates)
}

// bestRounding returns the deepest cut that it finds from the sum.
func (m *mixedSum) bestRounding() (best foreseen) {
	try := func(sign float64, choose substitution, search func() (efficacy, divisor float64)) bool {
		if !m.substitute(sign, choose) || len(m.moving) == 0 {
			return false
		}
		efficacy, divisor := search()
		if efficacy > 1.0001*best.efficacy {
			best = m.foresee(divisor)
		}
		return efficacy > 0
	}
	// The negated sum is violated just as much, but breaks the ties between bounds the other way.
	if try(1, nearestBound, m.searchDivisors) {
		try(-1, nearestBound, m.searchDivisors)
	}
	if excess := m.excess(); excess != 0 && math.Abs(excess) < math.MaxFloat64 {
		try(-math.Copysign(1, excess), demandBound(math.Abs(excess)), m.searchDemand)
	}
	if len(m.weights) == 1 {
		try(1, capacityBound, m.searchCover)
		try(-1, capacityBound, m.searchCover)
	}
	return best
}

// searchDivisors tries the multipliers of the fractional integers as the divisor, then halves
// the best, and then complements those integers one at a time. It keeps the complements that help.
func (m *mixedSum) searchDivisors() (best, divisor float64) {
	try := func(d float64) bool {
		efficacy := m.efficacy(d)
		if efficacy <= 1.0001*best {
			return false
		}
		best, divisor = efficacy, d
		return true
	}
	tried := make([]float64, 0, mostDivisors)
	for _, k := range m.moving {
		if d := math.Abs(m.wholes[k].multiplier); len(tried) < mostDivisors && !slices.Contains(tried, d) {
			tried = append(tried, d)
			try(d)
		}
	}
	if best == 0 {
		return 0, 0
	}
	for first, d := divisor, 2.0; d <= 8; d *= 2 {
		try(first / d)
	}
	for _, k := range m.moving[:min(len(m.moving), 2*mostDivisors)] {
		if w := &m.wholes[k]; !math.IsInf(w.room, 1) {
			w.complement()
			if !try(divisor) {
				w.complement()
			}
		}
	}
	return best, divisor
}

// searchCover reads the bounded integers as a knapsack, and complements a cover of it, taking first those
// nearest to their greatest terms. Once flows are measured from their capacities, rounding by the
// cover's largest weight gives a cut at least as strong as the flow cover (Marchand and Wolsey, 2001).
func (m *mixedSum) searchCover() (best, divisor float64) {
	var items []*wholeSlack
	capacity := m.dropped - m.kept
	for _, k := range m.moving {
		w := &m.wholes[k]
		if !math.IsInf(w.room, 1) {
			if w.multiplier < 0 {
				w.complement()
			}
			items = append(items, w)
		}
		capacity += w.multiplier * w.value
	}
	slices.SortStableFunc(items, func(a, b *wholeSlack) int { return cmp.Compare(a.room, b.room) })
	m.r.work += effort(8 * len(items))
	heaviest := 0.0
	for _, w := range items {
		if capacity < -negligible*heaviest {
			break
		}
		capacity, heaviest = capacity-w.multiplier*(w.value+w.room), max(heaviest, w.multiplier)
		w.complement()
	}
	if capacity >= 0 || heaviest == 0 {
		return 0, 0
	}
	best, divisor = m.efficacy(heaviest), heaviest
	for _, w := range items[:min(len(items), mostDivisors)] {
		if d := math.Abs(w.multiplier); d > -capacity && d != heaviest {
			if efficacy := m.efficacy(d); efficacy > best {
				best, divisor = efficacy, d
			}
		}
	}
	return best, divisor
}

// extend adds a row that cancels the real variable whose slack costs the cut most, and reports whether there was one.
func (m *mixedSum) extend() bool {
	var chosen Weight
	greatest := 0.0
	for _, x := range m.sum.vars {
		v, coef := &m.r.vars[x], m.sum.values[x]
		if !v.isReal || coef == 0 || !v.isInside() {
			continue
		}
		// A flow at its variable bound costs nothing, but a wider set of nodes may still have a better cut.
		lower, upper := m.r.tightBounds(x)
		loss := math.Abs(coef) * (min(lower.distance, upper.distance) + boundedFlow*min(v.below, v.above))
		if loss <= greatest {
			continue
		}
		if o, ok := m.rowToCancel(x); ok {
			chosen, greatest = Weight{o.row, -coef / o.coef}, loss
		}
	}
	m.r.work += effort(len(m.sum.vars))
	if greatest > 0 {
		m.add(chosen)
	}
	return greatest > 0
}

// rowToCancel returns the tightest row with x that the sum lacks, with a preference for short rows and equalities.
// An earlier cut is the last resort.
func (m *mixedSum) rowToCancel(x Var) (best occurrence, ok bool) {
	r, least := m.r, math.Inf(1)
	column := r.column(x)
	r.work += effort(len(column))
	for _, o := range column {
		row := &r.rows[o.row]
		size := math.Abs(o.coef) * r.vars[x].steps
		if int(row.twin) > int(o.row) || row.slack > looseSlack*size || size < 1e-6*row.norm || r.boundedReal(row) >= 0 {
			continue
		}
		cost := row.slack/size + 1e-4*float64(len(row.coefs))
		if row.twin < 0 {
			cost += 1e-2
		}
		if row.isCut {
			cost++
		}
		if cost < least && !slices.ContainsFunc(m.weights, func(w Weight) bool { return w.Row == o.row }) {
			best, least, ok = o, cost, true
		}
	}
	return best, ok
}
