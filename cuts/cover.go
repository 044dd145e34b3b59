package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// Covers returns lifted cover inequalities. With its general integers at their nearer bounds,
// a row is a knapsack Σ wⱼzⱼ ≤ c over binaries, and a cover is a set of them that do not all fit.
// Measuring the cover from 1, dividing by its greatest weight and rounding gives the extended
// cover inequality, and mixed-integer rounding lifts it further. The other divisor tried is
// the level to which the cover's weights can be cut down (Letchford and Souli, 2019).
func (r *Relaxation) Covers(ctx context.Context) []*Derivation {
	r.addProjections()
	var candidates []candidate
	k := knapsack{aggregate: r.newAggregate(), isBinary: r.binaries()}
	for i, until := 0, r.allowance(100); i < len(r.rows) && !r.mustStop(ctx, until); i++ {
		if !k.load(int32(i)) {
			continue
		}
		k.tryCover(func(a, b item) int { return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.weight, a.weight)) })
		k.tryCover(func(a, b item) int { return cmp.Compare((1-a.value)/a.weight, (1-b.value)/b.weight) })
		candidates = append(candidates, k.best)
	}
	return r.deriveBest(ctx, candidates)
}

// A knapsack is one row, as the search for a cover sees it.
type knapsack struct {
	*aggregate
	isBinary []bool
	row      int32
	capacity float64
	items    []item // those that the point does not leave out altogether
	moving   []Var  // the variables that are at neither bound
	best     candidate

	cover, previous []item
}

// An item is a binary of a knapsack. Its value is 1 at the bound where its term is greatest.
type item struct {
	weight, value float64
	x             Var
}

// load turns to a row, and reports whether it could have a violated cover.
func (k *knapsack) load(i int32) bool {
	row := &k.r.rows[i]
	if !row.IsIntegral() || row.slack >= row.norm || row.norm*row.norm < float64(len(row.coefs))+0.5 { // mixed, far away, or all ±1
		return false
	}
	k.row, k.capacity, k.best = i, row.slack, candidate{}
	k.items, k.moving, k.previous = k.items[:0], k.moving[:0], k.previous[:0]
	isFractional := false
	for j, t := range row.inequality.Terms {
		v, weight := &k.r.vars[t.Var], math.Abs(row.coefs[j])
		value, room := v.distances(row.coefs[j])
		if v.isInside() {
			k.moving = append(k.moving, t.Var)
		}
		switch {
		case k.isBinary[t.Var] && value > 0:
			k.items, k.capacity = append(k.items, item{weight, value, t.Var}), k.capacity+weight*value
			isFractional = isFractional || room > 0
		case v.usesUpper(false) == (row.coefs[j] > 0):
			k.capacity -= weight * room
		default:
			k.capacity += weight * value
		}
	}
	k.r.work += effort(len(row.coefs))
	k.capacity = math.Round(k.capacity)
	if !isFractional || math.IsNaN(k.capacity) || math.IsInf(k.capacity, 0) {
		return false
	}
	k.reset()
	k.add(Weight{i, 1})
	return true
}

// tryCover takes items in the given order until they do not fit, puts back
// the fractional ones that are not needed, and tries the roundings of that cover.
func (k *knapsack) tryCover(order func(a, b item) int) {
	slices.SortStableFunc(k.items, order)
	k.r.work += effort(8 * len(k.items))
	excess, n := -k.capacity, 0
	for ; n < len(k.items) && excess <= 0; n++ {
		excess += k.items[n].weight
	}
	k.cover = k.cover[:0]
	for _, it := range slices.Backward(k.items[:n]) {
		if it.weight < excess && k.r.vars[it.x].isInside() {
			excess -= it.weight
		} else {
			k.cover = append(k.cover, it)
		}
	}
	slices.SortFunc(k.cover, func(a, b item) int { return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.x, b.x)) })
	if excess <= 0 || slices.Equal(k.cover, k.previous) {
		return
	}
	k.previous = append(k.previous[:0], k.cover...)
	k.tryDivisors(k.cover, excess)
	// Items at 1 stay complemented even if they leave the cover, which amounts to down-lifting them.
	if rest := slices.DeleteFunc(k.cover, func(it item) bool { return !k.r.vars[it.x].isInside() }); len(rest) < len(k.previous) {
		k.tryDivisors(rest, excess)
	}
}

// levelScale is the denominator of a divisor that is to be just above a level.
const levelScale = 64

// tryDivisors rounds the row for a cover, in order of falling weight, that is too heavy by excess.
func (k *knapsack) tryDivisors(cover []item, excess float64) {
	if len(cover) == 0 {
		return
	}
	k.tryRounding(cover, cover[0].weight)
	total, level := -excess, 0.0
	for n, it := range cover {
		total += it.weight
		level = total / float64(n+1)
		if n+1 == len(cover) || level >= cover[n+1].weight {
			break
		}
	}
	if level > 0 {
		k.tryRounding(cover, math.Floor(level*levelScale+1)/levelScale)
		if whole := math.Floor(level + 1); whole < cover[0].weight {
			k.tryRounding(cover, whole)
		}
	}
}

// tryRounding tries both roundings of the row over divisor. It measures from 1 the items
// of the cover that are no heavier than the divisor, and other items that are at 1.
func (k *knapsack) tryRounding(cover []item, divisor float64) {
	measure := func(it item, fromOne bool) {
		k.flipped[it.x] = k.r.vars[it.x].usesUpper(false) != (fromOne == (k.sum.values[it.x] > 0))
	}
	for _, it := range k.items {
		measure(it, !k.r.vars[it.x].isInside())
	}
	for _, it := range cover {
		measure(it, it.weight <= divisor)
	}
	// An item at 1 that is measured from its farther bound has slack, so it counts as away from its bound.
	moving := k.moving
	for _, it := range cover {
		if k.flipped[it.x] && !k.r.vars[it.x].isInside() {
			moving = append(moving, it.x)
		}
	}
	plain, mixed := k.plainEfficacy(divisor, moving), k.efficacy(divisor, moving)
	if max(plain, mixed) <= 1.0001*k.best.efficacy {
		return
	}
	flipped := map[Var]bool{}
	for _, x := range moving {
		if k.flipped[x] {
			flipped[x] = true
		}
	}
	r, row := k.r, k.row
	k.best = candidate{max(plain, mixed), func() *Derivation {
		scale, whole := intervals.Of(levelScale), nearest(levelScale*divisor)
		if whole.Sign() <= 0 {
			return nil
		}
		common := scale.GCD(whole)
		scale, whole = scale.FloorDiv(common), whole.FloorDiv(common)
		if mixed > 1.0001*plain {
			return r.roundMixed([]rowMultiple{{row, scale}}, whole, flipped)
		}
		return r.roundPlain(whole, func(x Var) bool { return r.vars[x].usesUpper(flipped[x]) }, r.rows[row].Times(scale))
	}}
}

// plainEfficacy returns how far the Gomory–Chvátal rounding of the row over divisor passes the point.
// Only the variables in moving are away from the bounds at which they are measured.
func (k *knapsack) plainEfficacy(divisor float64, moving []Var) float64 {
	const nudge = 1e-9 // keeps a whole quotient from being rounded down
	limit, activity := k.r.rows[k.row].slack, 0.0
	for _, x := range moving {
		coef, distance := k.boundOf(x)
		limit, activity = limit+coef*distance, activity+math.Floor(coef/divisor+nudge)*distance
	}
	k.r.work += effort(2 * len(moving))
	violation := activity - math.Floor(math.Round(limit)/divisor+nudge)
	if math.IsNaN(violation) || violation < minEfficacy {
		return 0
	}
	terms, squares := 0, 0.0
	for _, x := range k.sum.vars {
		coef, _ := k.boundOf(x)
		coef = math.Floor(coef/divisor + nudge)
		if coef != 0 && k.r.vars[x].below+k.r.vars[x].above > 0 {
			terms, squares = terms+1, squares+coef*coef
		}
	}
	k.r.work += effort(2 * len(k.sum.vars))
	if terms > k.r.quota.Terms {
		return 0
	}
	return violation / math.Sqrt(max(squares, 1))
}
