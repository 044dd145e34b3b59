package primal

import (
	"math/rand/v2"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// relaxationEnforced (RENS) keeps fixed the variables that are whole in the relaxation.
type relaxationEnforced struct{ random *rand.Rand }

func (n relaxationEnforced) fixings(w *worker.Worker, free []cuts.Var) ([]fixing, int) {
	return aroundRelaxation(w, free, n.random, nil)
}
