package primal

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// fixAndPropagate needs no relaxation. It fixes each integer at the bound that has fewer locks, those with
// the most locks first. A variable of equalities alone has as many either way: it goes to its upper
// bound, which decides more, and the cheapest for its locks goes first.
type fixAndPropagate struct {
	locks  locks
	matrix *lazyMatrix
}

func (h fixAndPropagate) try(w *worker.Worker, budget fixpoint.Work) bool {
	const backtracks = 100
	var list []fixing
	for x := range w.Integers {
		end := intervals.Interval.Upper
		if h.locks[model.Plus(x)] > h.locks[model.Minus(x)] {
			end = intervals.Interval.Lower
		}
		value, _ := end(w.Engine.Interval(x))
		list = append(list, fixing{x, value})
	}
	cost := h.matrix.of(w).cost
	count := func(x cuts.Var) float64 { return float64(1 + h.locks[model.Plus(x)] + h.locks[model.Minus(x)]) }
	slices.SortFunc(list, func(a, b fixing) int {
		return cmp.Or(cmp.Compare(cost[a.x]/count(a.x), cost[b.x]/count(b.x)), cmp.Compare(count(b.x), count(a.x)), cmp.Compare(a.x, b.x))
	})
	complete(w, list, backtracks, budget)
	return true
}
