package primal

import (
	"math/rand/v2"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// relaxationInduced (RINS) keeps fixed the variables on which the relaxation agrees with the incumbent.
type relaxationInduced struct{ random *rand.Rand }

func (n relaxationInduced) fixings(w *worker.Worker, free []cuts.Var) ([]fixing, int) {
	best := w.Board.Best()
	if best == nil {
		return nil, 0
	}
	return aroundRelaxation(w, free, n.random, best)
}
