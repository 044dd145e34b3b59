package primal

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A rankedFixing is a fixing with how sure a neighbourhood is of it. A doubtful one has a negative firmness.
type rankedFixing struct {
	fixing
	firmness float64
}

// surestFirst returns the fixings in order, and the number that are doubtful.
func surestFirst(ranked []rankedFixing) (list []fixing, doubtful int) {
	slices.SortFunc(ranked, func(a, b rankedFixing) int { return cmp.Compare(b.firmness, a.firmness) })
	list = make([]fixing, len(ranked))
	for i, r := range ranked {
		list[i] = r.fixing
		if r.firmness < 0 {
			doubtful++
		}
	}
	return list, doubtful
}

// aroundRelaxation ranks the values of best, or the relaxation's own rounded ones if that is nil. Those that the
// relaxation shares come first, by the size of their reduced costs, and then the others, by their distance from it.
func aroundRelaxation(w *worker.Worker, free []cuts.Var, random *rand.Rand, best *worker.Incumbent) ([]fixing, int) {
	const leastFirmness = 1e-9 // lets chance order the variables whose reduced cost is 0
	if !w.IsOptimal() {
		return nil, 0
	}
	isFree := make([]bool, w.Problem.Vars())
	for _, x := range free {
		isFree[x] = true
	}
	ranked := make([]rankedFixing, 0, len(free))
	values, reduced := w.LP.Values(), w.LP.LP().ReducedCosts()
	for c, x := range w.LP.Vars() {
		if !isFree[x] {
			continue
		}
		value := w.LP.Nearest(x, values[c])
		if best != nil {
			value = w.Problem.ValueIn(best.Solution, x)
		}
		firmness := math.Abs(reduced[c]) + leastFirmness
		if distance := math.Abs(value.Sub(w.LP.Origin(x)).Float64() - values[c]); distance > worker.NearlyWhole {
			firmness = -distance
		}
		ranked = append(ranked, rankedFixing{fixing{x, value}, firmness * (0.5 + random.Float64())})
	}
	return surestFirst(ranked)
}
