package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The share of the columns that a neighbourhood fixes. It falls by a step when one is
// searched to the end, and rises when one is not.
const (
	firstFixingShare                  = 0.7
	leastFixingShare, mostFixingShare = 0.3, 0.95
	fixingStep                        = 0.08
)

const (
	// agreedParts: a neighbourhood is too large unless one in this many free columns can be fixed.
	agreedParts = 3
	// spareScale limits the columns left free in a large model: about 180 at the first share.
	spareScale = 300
	// leastFirmness lets chance order the columns whose reduced cost is 0.
	leastFirmness = 1e-9
	// firstRadius is where open ends are closed at first, and mostRadiusBits where that stops growing.
	firstRadius, mostRadiusBits = 4, 512
)

// The effort of one neighbourhood.
const (
	nearNodes               = 500
	nearWork, nearParts     = 30e6, 10 // this, and one such part of the worker's effort
	setUpWork, setUpPerTerm = 1e5, 100 // charged for building its model
)

// searchNear searches a neighbourhood of the simplex's solution: the columns on which it agrees with
// the best solution stay fixed (RINS), or else those at which it is whole (RENS).
func (w *worker) searchNear(withBest bool) {
	best, values := w.best.Load(), w.lp.Values()
	box, reduced := w.rootBox(), w.lp.LP().ReducedCosts()
	type candidate struct {
		x        cuts.Var
		value    intervals.Int
		firmness float64
	}
	var agreed []candidate
	free := 0
	for c, x := range w.lp.Vars() {
		if _, fixed := box[x].Value(); fixed {
			continue
		}
		free++
		value := w.lp.Nearest(x, values[c])
		if math.Abs(math.Remainder(values[c], 1)) < nearlyWhole && (!withBest || value.Equal(w.valueIn(best, x))) {
			agreed = append(agreed, candidate{x, value, (math.Abs(reduced[c]) + leastFirmness) * (0.5 + w.random.Float64())})
		}
	}
	// Those with the least reduced costs stay free, as many as earlier neighbourhoods could afford.
	slices.SortStableFunc(agreed, func(a, b candidate) int { return cmp.Compare(b.firmness, a.firmness) })
	if len(agreed) < free/agreedParts {
		return
	}
	spare := min((1-w.fixingShare)*float64(free), spareScale*(1-w.fixingShare)/(w.fixingShare*w.fixingShare))
	for _, a := range agreed[:max(min(len(agreed), free-int(spare)), len(agreed)-int(spare))] {
		box[a.x] = intervals.Between(a.value, a.value)
	}
	if w.searchWithin(box) {
		w.fixingShare = max(leastFixingShare, w.fixingShare-fixingStep)
	} else {
		w.fixingShare = min(mostFixingShare, w.fixingShare+fixingStep)
	}
}

// searchBox closes the open ends, at a distance that grows each time.
func (w *worker) searchBox() {
	box := w.rootBox()
	for x, domain := range box {
		lower, hasLower := domain.Lower()
		upper, hasUpper := domain.Upper()
		switch {
		case !hasLower && !hasUpper:
			box[x] = intervals.Between(w.radius.Neg(), w.radius)
		case !hasLower:
			box[x] = intervals.Between(upper.Sub(w.radius), upper)
		case !hasUpper:
			box[x] = intervals.Between(lower, lower.Add(w.radius))
		}
	}
	if w.searchWithin(box); w.radius.BitLen() < mostRadiusBits {
		w.radius = w.radius.Mul(intervals.Of(int64(2 + w.radius.BitLen())))
	}
}

// rootBox returns the intervals at level 0. A checkpoint must be open.
func (w *worker) rootBox() []intervals.Interval {
	e, box := w.engine, make([]intervals.Interval, w.vars())
	for x := range w.vars() {
		box[x] = e.Model().Pool.Interval(e.LowBefore(model.Plus(x), e.Start(1)), e.LowBefore(model.Minus(x), e.Start(1)))
	}
	return box
}

// searchWithin searches a box for a short while, and reports whether it finished.
func (w *worker) searchWithin(box []intervals.Interval) bool {
	near := w.restrict(func(x cuts.Var) intervals.Interval { return box[x] })
	near.isNeighbourhood, near.mostNodes, near.mostWork = true, nearNodes, nearWork+w.work()/nearParts
	complete := near.run()
	w.borrowed += near.spent + setUpPerTerm*fixpoint.Work(len(w.model.Terms)) + setUpWork
	return complete
}
