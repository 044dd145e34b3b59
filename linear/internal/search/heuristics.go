package search

import (
	"math/rand/v2"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// The heuristics' share of a worker's effort.
const (
	shareUntilSolved = 0.35 // while no solution is known
	baseShare        = 0.08 // after that,
	sharePerSuccess  = 0.04 // and this much more for each solution that they have found,
	mostSuccesses    = 4    // up to this many
)

// The work of one dive, or one turn of clause learning.
const (
	rootDiveWork        = 2e6     // and half of what the simplex has done
	turnWork, turnParts = 1e6, 20 // between nodes: this, and one such part of the worker's effort
)

// heuristics is the state of the ways to find solutions early. They prove nothing, and
// leave the engine and the simplex as they found them.
type heuristics struct {
	locks      []int32      // by side: the halves of rows that raising it may break
	rootPrices relax.Prices // the reduced costs at the root, which fix more with each better solution

	random        *rand.Rand
	heuristicWork fixpoint.Work
	turn          int
	successes     int
	fixingShare   float64 // of the columns, in a neighbourhood
	radius        intervals.Int
	learner       *learner
	values        []float64 // scratch
	diveSnapshot  *simplex.Snapshot
}

func newHeuristics(m *model.Model) heuristics {
	h := heuristics{locks: make([]int32, len(m.Low)), fixingShare: firstFixingShare, radius: intervals.Of(firstRadius)}
	for r := range model.RowID(len(m.Rows)) {
		for half := range m.Halves(r) {
			for _, t := range m.RowTerms(r) {
				h.locks[t.Side^half.Flip()]++
			}
		}
	}
	return h.clone(0)
}

// clone returns the state for a thread, with random numbers and a turn of its own.
func (h heuristics) clone(thread int) heuristics {
	h.random, h.diveSnapshot, h.turn = rand.New(rand.NewPCG(uint64(thread), 1)), new(simplex.Snapshot), h.turn+thread
	h.rootPrices, h.learner, h.values = h.rootPrices.Clone(), nil, nil
	return h
}

// attempt runs a heuristic one level up, and accounts for it.
func (w *worker) attempt(heuristic func()) {
	start, before, level := w.work(), w.best.Load(), w.engine.Level()
	status, value, exact := w.status, w.value, w.bound
	w.engine.Checkpoint()
	heuristic()
	w.engine.Rollback(level)
	w.status, w.value, w.bound, w.dual = status, value, exact, nil
	if w.heuristicWork += w.work() - start; w.best.Load() != before {
		w.successes++
	}
}

// firstSolutions is for the root before its cuts.
func (w *worker) firstSolutions() {
	if w.status == simplex.Optimal {
		w.roundAndPropagate()
	}
}

// rootSolutions is for the root after its cuts.
func (w *worker) rootSolutions() {
	if w.status == simplex.Optimal {
		w.roundAndPropagate()
		budget := rootDiveWork + fixpoint.Work(w.lp.LP().Work()/2)
		w.attempt(func() { w.dive(byLargest, budget) })
		if w.best.Load() == nil {
			w.attempt(func() { w.dive(byLocks, budget) })
		}
		if !w.isNeighbourhood && w.restarts <= 1 {
			w.attempt(func() { w.searchNear(false) })
		}
	}
	if w.hasOpenEnd() && !w.isNeighbourhood {
		w.attempt(w.searchBox)
	}
}

// betweenNodes runs one heuristic, if they have had less than their share of the work.
// It reports whether that has shown that the whole stage holds no better solution.
func (w *worker) betweenNodes() (isClosed bool) {
	share, best := baseShare+sharePerSuccess*float64(min(w.successes, mostSuccesses)), w.best.Load()
	if best == nil {
		share = shareUntilSolved
	}
	if float64(w.heuristicWork) > share*float64(w.work()) {
		return false
	}
	const turns = 6
	w.turn++
	budget := turnWork + w.work()/turnParts
	switch turn := w.turn % turns; {
	case turn%2 == 0 && w.hasOpenEnd() && !w.isNeighbourhood:
		w.attempt(w.searchBox)
	case turn == 1 && best == nil && !w.isNeighbourhood:
		w.attempt(func() { isClosed = w.searchByLearning(budget) && w.log == nil })
	case w.status != simplex.Optimal:
	case turn%2 == 0 && !w.isNeighbourhood:
		w.attempt(func() { w.searchNear(best != nil && turn != 0) })
	case turn == 1 && best != nil:
		w.attempt(func() { w.dive(byBest, budget) })
	default:
		rules := [...]diveRule{byLargest, byPseudocosts, byLocks}
		w.attempt(func() { w.dive(rules[w.turn/turns%len(rules)], budget) })
	}
	return isClosed
}
