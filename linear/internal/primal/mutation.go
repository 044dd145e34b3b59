package primal

import (
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// mutation frees a connected part of the incumbent: it spreads from one variable through rows drawn at
// random, short ones sooner than long. Variables that were freed independently would seldom share a row, and could not move.
type mutation struct {
	matrix *lazyMatrix
	random *rand.Rand
}

func (n mutation) fixings(w *worker.Worker, free []cuts.Var) (list []fixing, _ int) {
	best := w.Board.Best()
	if best == nil || len(free) == 0 {
		return nil, 0
	}
	a := n.matrix.of(w)
	hasVar, hasRow := make([]bool, len(a.columns)), make([]bool, len(a.rows))
	var frontier []model.RowID
	reach := func(x cuts.Var) {
		if hasVar[x] {
			return
		}
		hasVar[x] = true
		if !a.isReal[x] {
			list = append(list, fixing{x, w.Problem.ValueIn(best.Solution, x)})
		}
		for _, e := range a.columns[x] {
			if !hasRow[e.row] {
				hasRow[e.row], frontier = true, append(frontier, e.row)
			}
		}
	}
	for _, start := range n.random.Perm(len(free)) {
		for reach(free[start]); len(frontier) > 0; {
			i := n.random.IntN(len(frontier))
			if other := n.random.IntN(len(frontier)); len(a.rows[frontier[other]]) < len(a.rows[frontier[i]]) {
				i = other
			}
			row := a.rows[frontier[i]]
			frontier[i], frontier = frontier[len(frontier)-1], frontier[:len(frontier)-1]
			offset := n.random.IntN(len(row))
			for k := range row {
				reach(row[(offset+k)%len(row)].x)
			}
		}
	}
	w.Borrow(2 * entryWork * fixpoint.Work(a.terms))
	slices.Reverse(list)
	return list, 0
}
