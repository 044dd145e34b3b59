package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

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
	for _, f := range [2]relax.Fixing{s.side(d), s.side(d.opposite())} {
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
	const mostTries = 4                              // decisions on one column
	for _, wantsZero := range [2]bool{false, true} { // values away from the origin decide the most
		for c, x := range w.lp.Vars() {
			for tries := 0; (values[c] == 0) == wantsZero && !w.isFixed(x); tries++ {
				s, d := split{x, w.lp.Nearest(x, values[c])}, down
				if upper, ok := w.engine.Interval(x).Upper(); ok && s.at.Equal(upper) {
					s.at, d = s.at.Sub(one), up
				}
				if tries == mostTries || !w.decide(s, d) {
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

// byLargest raises the fraction that is nearest to its ceiling.
func byLargest(_ *worker, f fraction) (direction, float64) { return up, f.part }

// byLocks rounds the way that can break the fewest rows.
func byLocks(w *worker, f fraction) (direction, float64) {
	ups, downs := w.locks[model.Plus(f.x)], w.locks[model.Minus(f.x)]
	if ups < downs || ups == downs && f.part > 0.5 {
		return up, f.part - float64(ups)
	}
	return down, 1 - f.part - float64(downs)
}

// byPseudocosts rounds to a whole value that is close, and else the way that should cost less.
func byPseudocosts(w *worker, f fraction) (direction, float64) {
	const nearFloor, nearCeiling = 0.3, 0.7
	rises := w.expected(f)
	if f.part > nearCeiling || f.part > nearFloor && rises[up] < rises[down] {
		return up, math.Sqrt(f.part) * (1 + rises[down]) / (1 + rises[up])
	}
	return down, math.Sqrt(1-f.part) * (1 + rises[up]) / (1 + rises[down])
}

// byBest rounds towards the best solution.
func byBest(w *worker, f fraction) (direction, float64) {
	if w.valueIn(w.best.Load(), f.x).Sub(w.lp.Origin(f.x)).Float64() > f.value {
		return up, f.part
	}
	return down, 1 - f.part
}

// dive rounds one fraction and solves again until none is left. When a rounding fails it tries the other way, once.
func (w *worker) dive(rule diveRule, budget fixpoint.Work) {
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
		if s := w.splitAt(f); !isOpen(s.side(d)) && !isOpen(s.side(d.opposite())) {
			return
		}
	}
}
