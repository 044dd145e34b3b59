package primal

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// locks counts, by side, the halves of rows that raising it may break.
type locks []int32

func locksOf(m *model.Model) locks {
	l := make(locks, len(m.Low))
	for r := range model.RowID(len(m.Rows)) {
		for half := range m.Halves(r) {
			for _, t := range m.RowTerms(r) {
				l[t.Side^half.Flip()]++
			}
		}
	}
	return l
}

// rule rounds the way that can break the fewest rows.
func (l locks) rule(_ *worker.Worker, f worker.Fraction) (worker.Direction, float64) {
	ups, downs := l[model.Plus(f.Var)], l[model.Minus(f.Var)]
	if ups < downs || ups == downs && f.Part > 0.5 {
		return worker.Up, f.Part - float64(ups)
	}
	return worker.Down, 1 - f.Part - float64(downs)
}

// rounding fixes the variables near their values in the relaxation one after another, and
// propagates in between. The fractions go first, each the way that has fewer locks.
type rounding struct {
	locks  locks
	values []float64 // scratch
}

func (r *rounding) try(w *worker.Worker, _ fixpoint.Work) bool {
	if !w.IsOptimal() {
		return false
	}
	r.values = append(r.values[:0], w.LP.Values()...)
	fractions := w.Fractions(worker.NearlyWhole)
	slices.SortStableFunc(fractions, func(a, b worker.Fraction) int { return cmp.Compare(b.Part, a.Part) })
	w.Complete(func() bool {
		for _, f := range fractions {
			if d, _ := r.locks.rule(w, f); !w.Engine.IsFixed(f.Var) && !decide(w, w.SplitAt(f), d) {
				return false
			}
		}
		return fixNear(w, r.values)
	})
	return true
}

// decide assumes one side of a split, or the other if that fails at once. It reports whether either holds.
func decide(w *worker.Worker, s worker.Split, first worker.Direction) bool {
	for _, d := range [2]worker.Decision{s.Side(first), s.Side(first.Opposite())} {
		w.Engine.Checkpoint()
		w.Engine.Assume(d.Side, d.Low)
		if w.Settle() == fixpoint.Stable {
			return true
		}
		w.Engine.Rollback(w.Engine.Level() - 1)
	}
	return false
}

// fixNear fixes every integer column as near to its value as propagation allows, and reports whether it got through.
func fixNear(w *worker.Worker, values []float64) bool {
	const mostTries = 4                              // decisions on one column
	for _, wantsZero := range [2]bool{false, true} { // values away from the origin decide the most
		for c, x := range w.LP.Vars() {
			for tries := 0; (values[c] == 0) == wantsZero && !w.Engine.IsFixed(x) && !w.Problem.Model.IsReal(x); tries++ {
				s, d := worker.Split{Var: x, At: w.LP.Nearest(x, values[c])}, worker.Down
				if upper, ok := w.Engine.Interval(x).Upper(); ok && s.At.Equal(upper) {
					s.At, d = s.At.Sub(intervals.Of(1)), worker.Up
				}
				if tries == mostTries || !decide(w, s, d) {
					return false
				}
			}
		}
	}
	return true
}
