package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// heuristics is the state of the ways to find solutions early. They prove nothing, and
// leave the engine and the simplex as they found them.
type heuristics struct {
	locks      []int32 // by side: the halves of rows that raising it may break
	rootPrices relax.Prices
	visits     int

	random        *rand.Rand
	heuristicWork int64
	turn          int
	successes     int64
	fixingShare   float64 // of the columns, in a neighbourhood
	radius        intervals.Int
	learner       *learner
	values        []float64 // scratch
	diveSnapshot  *simplex.Snapshot
}

func newHeuristics(m *model.Model) heuristics {
	h := heuristics{locks: make([]int32, len(m.Low)), fixingShare: 0.7, radius: intervals.Of(4)}
	for r := range model.RowID(len(m.Rows)) {
		for half := range m.Halves(r) {
			for _, t := range m.RowTerms(r) {
				h.locks[t.Side^half.Flip()]++
			}
		}
	}
	return h.clone(0)
}

func (h heuristics) clone(thread int) heuristics {
	h.random, h.diveSnapshot, h.turn = rand.New(rand.NewPCG(uint64(thread), 1)), new(simplex.Snapshot), h.turn+thread
	h.rootPrices, h.learner, h.values = h.rootPrices.Clone(), nil, nil
	return h
}

// attempt runs a heuristic one level up, and accounts for it.
func (w *worker) attempt(heuristic func()) {
	start, before, level := w.work(), w.best.Load(), w.engine.Level()
	status, value, exact := w.status, w.value, w.bound
	w.engine.Checkpoint()
	heuristic()
	w.engine.Rollback(level)
	w.status, w.value, w.bound, w.dual = status, value, exact, nil
	if w.heuristicWork += w.work() - start; w.best.Load() != before {
		w.successes++
	}
}

// firstSolutions is for the root before its cuts.
func (w *worker) firstSolutions() {
	if w.status == simplex.Optimal {
		w.roundAndPropagate()
	}
}

// rootSolutions is for the root after its cuts.
func (w *worker) rootSolutions() {
	if w.status == simplex.Optimal {
		w.roundAndPropagate()
		budget := 2e6 + w.lp.LP().Work()/2
		w.attempt(func() { w.dive(byLargest, budget) })
		if w.best.Load() == nil {
			w.attempt(func() { w.dive(byLocks, budget) })
		}
		if !w.isNeighbourhood && w.restarts <= 1 {
			w.attempt(func() { w.searchNear(false) })
		}
	}
	if w.hasOpenEnd() && !w.isNeighbourhood {
		w.attempt(w.searchBox)
	}
}

// betweenNodes runs one heuristic, if they have had less than their share of the work.
// It reports whether that has shown that the whole stage holds no better solution.
func (w *worker) betweenNodes() (isClosed bool) {
	share, best := 0.08+0.04*float64(min(w.successes, 4)), w.best.Load()
	if best == nil {
		share = 0.35
	}
	if float64(w.heuristicWork) > share*float64(w.work()) {
		return false
	}
	const turns = 6
	w.turn++
	budget := 1e6 + w.work()/20
	switch turn := w.turn % turns; {
	case turn%2 == 0 && w.hasOpenEnd() && !w.isNeighbourhood:
		w.attempt(w.searchBox)
	case turn == 1 && best == nil && !w.isNeighbourhood:
		w.attempt(func() { isClosed = w.searchByLearning(budget) && w.log == nil })
	case w.status != simplex.Optimal:
	case turn%2 == 0 && !w.isNeighbourhood:
		w.attempt(func() { w.searchNear(best != nil && turn != 0) })
	case turn == 1 && best != nil:
		w.attempt(func() { w.dive(byBest, budget) })
	default:
		w.attempt(func() { w.dive([...]diveRule{byLargest, byPseudocosts, byLocks}[w.turn/turns%3], budget) })
	}
	return isClosed
}

// roundAndPropagate fixes the columns near their values one after another, the fractions first,
// each towards the side that breaks fewer rows.
func (w *worker) roundAndPropagate() {
	w.attempt(func() {
		w.values = append(w.values[:0], w.lp.Values()...)
		fractions := w.findFractions(nearlyWhole)
		slices.SortStableFunc(fractions, func(a, b fraction) int { return cmp.Compare(b.part, a.part) })
		for _, f := range fractions {
			if d, _ := byLocks(w, f); !w.isFixed(f.x) && !w.decide(w.splitAt(f), d) {
				return
			}
		}
		w.complete(w.values)
	})
}

// decide assumes one side of a split, or the other if that fails at once. It reports whether either holds.
func (w *worker) decide(s split, d direction) bool {
	for _, f := range [2]relax.Fixing{s.side(d), s.side(1 - d)} {
		w.engine.Checkpoint()
		if w.engine.Assume(f.Side, f.Low); w.settle() == fixpoint.Stable {
			return true
		}
		w.engine.Rollback(w.engine.Level() - 1)
	}
	return false
}

// complete fixes every column as near to its value as propagation allows, and submits the result if it gets through.
func (w *worker) complete(values []float64) {
	for _, wantsZero := range [2]bool{false, true} { // values away from the origin decide the most
		for c, x := range w.lp.Vars() {
			for tries := 0; (values[c] == 0) == wantsZero && !w.isFixed(x); tries++ {
				s, d := split{x, w.lp.Nearest(x, values[c])}, down
				if upper, ok := w.engine.Interval(x).Upper(); ok && s.at.Equal(upper) {
					s.at, d = s.at.Sub(one), up
				}
				if tries == 4 || !w.decide(s, d) {
					return
				}
			}
		}
	}
	if w.settle() == fixpoint.Stable {
		w.submit()
	}
}

// A diveRule says which way to round a fraction, and how much it prefers that to rounding another.
type diveRule func(*worker, fraction) (direction, float64)

func byLargest(_ *worker, f fraction) (direction, float64) { return up, f.part }

func byLocks(w *worker, f fraction) (direction, float64) {
	ups, downs := w.locks[model.Plus(f.x)], w.locks[model.Minus(f.x)]
	if ups < downs || ups == downs && f.part > 0.5 {
		return up, f.part - float64(ups)
	}
	return down, 1 - f.part - float64(downs)
}

func byPseudocosts(w *worker, f fraction) (direction, float64) {
	rises := w.expected(f)
	if f.part > 0.7 || f.part > 0.3 && rises[up] < rises[down] {
		return up, math.Sqrt(f.part) * (1 + rises[down]) / (1 + rises[up])
	}
	return down, math.Sqrt(1-f.part) * (1 + rises[up]) / (1 + rises[down])
}

func byBest(w *worker, f fraction) (direction, float64) {
	if w.valueIn(w.best.Load(), f.x).Sub(w.lp.Origin(f.x)).Float64() > f.value {
		return up, f.part
	}
	return down, 1 - f.part
}

// dive rounds one fraction and solves again until none is left. When a rounding fails it tries the other way, once.
func (w *worker) dive(rule diveRule, budget int64) {
	const pivots = 1000
	until, level := w.work()+budget, w.engine.Level()
	w.lp.Sync()
	w.lp.LP().Save(w.diveSnapshot)
	defer func() {
		w.engine.Rollback(level - 1)
		w.lp.Sync()
		w.lp.LP().Restore(w.diveSnapshot)
	}()
	isOpen := func(f relax.Fixing) bool {
		w.engine.Checkpoint()
		w.engine.Assume(f.Side, f.Low)
		if !w.evaluate(pivots, false) && w.status == simplex.Optimal {
			return true
		}
		w.engine.Rollback(w.engine.Level() - 1)
		return false
	}
	for w.work() < until && w.ctx.Err() == nil {
		fractions := w.findFractions(nearlyWhole)
		if len(fractions) == 0 {
			w.trySolution()
			return
		}
		for i, f := range fractions {
			_, fractions[i].score = rule(w, f)
		}
		f := slices.MaxFunc(fractions, func(a, b fraction) int { return cmp.Compare(a.score, b.score) })
		d, _ := rule(w, f)
		if s := w.splitAt(f); !isOpen(s.side(d)) && !isOpen(s.side(1-d)) {
			return
		}
	}
}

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
			agreed = append(agreed, candidate{x, value, (math.Abs(reduced[c]) + 1e-9) * (0.5 + w.random.Float64())})
		}
	}
	// Those with the least reduced costs stay free, as many as earlier neighbourhoods could afford.
	slices.SortStableFunc(agreed, func(a, b candidate) int { return cmp.Compare(b.firmness, a.firmness) })
	if len(agreed) < free/3 {
		return
	}
	spare := min((1-w.fixingShare)*float64(free), 30/w.fixingShare/w.fixingShare*(1-w.fixingShare)*10)
	for _, a := range agreed[:max(min(len(agreed), free-int(spare)), len(agreed)-int(spare))] {
		box[a.x] = intervals.Between(a.value, a.value)
	}
	if w.searchWithin(box) {
		w.fixingShare = max(0.3, w.fixingShare-0.08)
	} else {
		w.fixingShare = min(0.95, w.fixingShare+0.08)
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
	if w.searchWithin(box); w.radius.BitLen() < 512 {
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
	near.isNeighbourhood, near.mostNodes, near.mostWork = true, 500, 30e6+w.work()/10
	complete := near.run()
	w.borrowed += near.spent + 100*int64(len(w.model.Terms)) + 1e5
	return complete
}
