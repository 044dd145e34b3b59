package primal

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A SubSearch searches the problem of a job for a better solution, within a budget. It returns the work
// that it did, and whether it has searched all of the problem.
type SubSearch func(job worker.Job, budget fixpoint.Work) (work fixpoint.Work, finished bool)

// within searches a box of the worker's problem for a short while, and reports whether it finished.
func (search SubSearch) within(w *worker.Worker, box []intervals.Interval) bool {
	const (
		baseWork, parts         = 30e6, 10 // it may do this, and one such part of the worker's effort
		setUpWork, setUpPerTerm = 1e5, 100 // charged for building its model
	)
	job := w.Job
	job.Problem = w.Problem.Within(func(x cuts.Var) intervals.Interval { return box[x] }, w.Cuts())
	work, finished := search(job, baseWork+w.Work()/parts)
	w.Borrow(work + setUpWork + setUpPerTerm*fixpoint.Work(len(w.Problem.Model.Terms)))
	return finished
}

// relaxationEnforced (RENS) keeps fixed the variables that are whole in the relaxation.
type relaxationEnforced struct{ *neighbourhoods }

func (n relaxationEnforced) try(w *worker.Worker, _ fixpoint.Work) bool {
	return n.searchAround(w, func(cuts.Var, intervals.Int) bool { return true })
}

// relaxationInduced (RINS) keeps fixed the variables on which the relaxation agrees with the incumbent.
type relaxationInduced struct{ *neighbourhoods }

func (n relaxationInduced) try(w *worker.Worker, _ fixpoint.Work) bool {
	best := w.Board.Best()
	return best != nil && n.searchAround(w, func(x cuts.Var, value intervals.Int) bool {
		return value.Equal(w.Problem.ValueIn(best.Solution, x))
	})
}

// neighbourhoods is what those heuristics have learnt of the size that can be searched.
type neighbourhoods struct {
	search      SubSearch
	random      *rand.Rand
	fixingShare float64 // of the free variables
}

// The share that a neighbourhood fixes falls by a step when one is searched to the end, and rises when one is not.
const (
	firstFixingShare                  = 0.7
	leastFixingShare, mostFixingShare = 0.3, 0.95
	fixingStep                        = 0.08
)

const (
	// agreedParts: a neighbourhood is too large unless one in this many free variables can be fixed.
	agreedParts = 3
	// spareScale limits the variables left free in a large model: about 180 at the first share.
	spareScale = 300
	// leastFirmness lets chance order the variables whose reduced cost is 0.
	leastFirmness = 1e-9
)

// searchAround searches around the relaxation's solution, fixing whole values that agrees accepts. It reports whether there is such a solution.
func (n *neighbourhoods) searchAround(w *worker.Worker, agrees func(cuts.Var, intervals.Int) bool) bool {
	if !w.IsOptimal() {
		return false
	}
	type candidate struct {
		x        cuts.Var
		value    intervals.Int
		firmness float64
	}
	var agreed []candidate
	box, values, reduced, free := w.RootBox(), w.LP.Values(), w.LP.LP().ReducedCosts(), 0
	for c, x := range w.LP.Vars() {
		if _, fixed := box[x].Value(); fixed || w.Problem.Model.IsReal(x) {
			continue
		}
		free++
		if value := w.LP.Nearest(x, values[c]); math.Abs(math.Remainder(values[c], 1)) < worker.NearlyWhole && agrees(x, value) {
			agreed = append(agreed, candidate{x, value, (math.Abs(reduced[c]) + leastFirmness) * (0.5 + n.random.Float64())})
		}
	}
	if len(agreed) < free/agreedParts {
		return true
	}
	// Those with the least reduced costs stay free, as many as earlier neighbourhoods could afford.
	slices.SortStableFunc(agreed, func(a, b candidate) int { return cmp.Compare(b.firmness, a.firmness) })
	spare := int(min((1-n.fixingShare)*float64(free), spareScale*(1-n.fixingShare)/(n.fixingShare*n.fixingShare)))
	for _, a := range agreed[:max(min(len(agreed), free-spare), len(agreed)-spare)] {
		box[a.x] = intervals.Between(a.value, a.value)
	}
	if n.search.within(w, box) {
		n.fixingShare = max(leastFixingShare, n.fixingShare-fixingStep)
	} else {
		n.fixingShare = min(mostFixingShare, n.fixingShare+fixingStep)
	}
	return true
}
