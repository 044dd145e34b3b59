package primal

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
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
	locks locks
	list  []fixing // scratch
}

func (r *rounding) try(w *worker.Worker, budget fixpoint.Work) bool {
	if !w.IsOptimal() {
		return false
	}
	fractions := w.Fractions(worker.NearlyWhole)
	slices.SortStableFunc(fractions, func(a, b worker.Fraction) int { return cmp.Compare(b.Part, a.Part) })
	r.list = r.list[:0]
	for _, f := range fractions {
		value := w.SplitAt(f).At
		if d, _ := r.locks.rule(w, f); d == worker.Up {
			value = value.Add(one)
		}
		r.list = append(r.list, fixing{f.Var, value})
	}
	r.list = appendNearest(r.list, w, w.LP.Values())
	w.Complete(func() bool { return fixerOf(w, budget).fixAll(r.list, 0) })
	return true
}

// appendNearest appends each integer column with the whole value that is nearest to its own.
// Those away from the origin decide the most, and come first.
func appendNearest(list []fixing, w *worker.Worker, values []float64) []fixing {
	for _, wantsZero := range [2]bool{false, true} {
		for c, x := range w.LP.Vars() {
			if (values[c] == 0) == wantsZero && !w.Engine.IsFixed(x) && !w.Problem.Model.IsReal(x) {
				list = append(list, fixing{x, w.LP.Nearest(x, values[c])})
			}
		}
	}
	return list
}
