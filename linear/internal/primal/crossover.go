package primal

import (
	"math/rand/v2"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// crossover keeps fixed the variables on which the incumbent agrees with an earlier one. If there is room, it
// also frees some of those that are away from 0, and with them whatever they had ruled out.
type crossover struct {
	random  *rand.Rand
	parents []*worker.Incumbent // the last few that it has seen, the best last
}

// observe notes the incumbent, which may be nil.
func (n *crossover) observe(best *worker.Incumbent) {
	const mostParents = 5
	if best != nil && (len(n.parents) == 0 || n.parents[len(n.parents)-1] != best) {
		n.parents = append(n.parents[max(0, len(n.parents)-mostParents+1):], best)
	}
}

func (n *crossover) fixings(w *worker.Worker, free []cuts.Var) ([]fixing, int) {
	n.observe(w.Board.Best())
	last := len(n.parents) - 1
	if last < 1 {
		return nil, 0
	}
	best, other := n.parents[last], n.parents[n.random.IntN(last)]
	ranked := make([]rankedFixing, len(free))
	for i, x := range free {
		ranked[i] = rankedFixing{fixing{x, w.Problem.ValueIn(best.Solution, x)}, n.random.Float64()}
		if !ranked[i].value.IsZero() {
			ranked[i].firmness++
		}
	}
	for i, x := range free {
		if !ranked[i].value.Equal(w.Problem.ValueIn(other.Solution, x)) {
			ranked[i].firmness = -1 - n.random.Float64()
		}
	}
	return surestFirst(ranked)
}
