// Package primal is the heuristics that find solutions early. They leave the worker's box and
// basis as they found them, and whatever they submit has been accepted by the engine.
package primal

import (
	"math/rand/v2"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A heuristic is one way to look for a solution.
type heuristic interface {
	// try looks from the worker's box, with a checkpoint open, for about this much work. It reports false if it does not apply there.
	try(w *worker.Worker, budget fixpoint.Work) bool
}

// firstOf is the first of some heuristics that applies.
type firstOf []heuristic

func (list firstOf) try(w *worker.Worker, budget fixpoint.Work) bool {
	for _, h := range list {
		if h.try(w, budget) {
			return true
		}
	}
	return false
}

// untilSolved is a heuristic that applies only while no solution is known.
type untilSolved struct{ heuristic }

func (h untilSolved) try(w *worker.Worker, budget fixpoint.Work) bool {
	return w.Board.Best() == nil && h.heuristic.try(w, budget)
}

// A Scheduler says which heuristics one worker runs, and when. The zero value runs none.
type Scheduler struct {
	quick, root []heuristic // all of which run at those points
	rota        []heuristic // which take turns between nodes

	turn      int
	successes int
	work      fixpoint.Work
}

// Dives returns a scheduler of rounding and diving alone, for a search that is itself a heuristic.
func Dives(w *worker.Worker) *Scheduler {
	locks := locksOf(w.Problem.Model)
	dives := rotatingDive(locks)
	return &Scheduler{
		quick: []heuristic{&rounding{locks: locks}},
		root:  []heuristic{newDive(byLargest), untilSolved{newDive(locks.rule)}},
		rota:  []heuristic{dives, firstOf{newGuidedDive(), dives}, dives, dives, dives, dives},
	}
}

// All returns a scheduler of every heuristic. Those that search a part of the problem call search.
// A problem that has been restarted several times has had its share of those at the root.
func All(w *worker.Worker, search SubSearch, restarts int) *Scheduler {
	const freshRestarts = 1
	s := Dives(w)
	dives, random := s.rota[0], rand.New(rand.NewPCG(w.Seed, 1))
	near := &neighbourhoods{search: search, random: random, fixingShare: firstFixingShare}
	box, rens, rins := newGrowingBox(search), relaxationEnforced{near}, relaxationInduced{near}
	if restarts <= freshRestarts {
		s.root = append(s.root, rens)
	}
	s.root = append(s.root, box)
	s.rota = []heuristic{
		firstOf{box, rens}, firstOf{untilSolved{new(learning)}, newGuidedDive()},
		firstOf{box, rins, rens}, dives, firstOf{box, rins, rens}, dives,
	}
	s.turn = int(w.Seed % uint64(len(s.rota)))
	return s
}

// The heuristics' share of a worker's effort.
const (
	shareUntilSolved = 0.35 // while no solution is known
	baseShare        = 0.08 // after that,
	sharePerSuccess  = 0.04 // and this much more for each solution that they have found,
	mostSuccesses    = 4    // up to this many
)

// The work of one heuristic.
const (
	rootWork            = 2e6     // and half of what the simplex has done
	turnWork, turnParts = 1e6, 20 // between nodes: this, and one such part of the worker's effort
)

// Quick runs the heuristics that need no search, unless they have proved slow: with real variables, each solves the relaxation once.
func (s *Scheduler) Quick(w *worker.Worker) {
	const parts = 8 // they may take one such part of the work
	for _, h := range s.quick {
		if s.work <= w.Work()/parts {
			s.run(w, h, 0)
		}
	}
}

// Root runs the heuristics for the root after its cuts.
func (s *Scheduler) Root(w *worker.Worker) {
	s.Quick(w)
	budget := rootWork + fixpoint.Work(w.LP.LP().Work()/2)
	for _, h := range s.root {
		s.run(w, h, budget)
	}
}

// BetweenNodes runs the next heuristic, if they have had less than their share of the work.
func (s *Scheduler) BetweenNodes(w *worker.Worker) {
	share := baseShare + sharePerSuccess*float64(min(s.successes, mostSuccesses))
	if w.Board.Best() == nil {
		share = shareUntilSolved
	}
	if len(s.rota) > 0 && float64(s.work) <= share*float64(w.Work()) {
		s.turn++
		s.run(w, s.rota[s.turn%len(s.rota)], turnWork+w.Work()/turnParts)
	}
}

func (s *Scheduler) run(w *worker.Worker, h heuristic, budget fixpoint.Work) {
	before := w.Board.Best()
	s.work += w.Explore(func() { h.try(w, budget) })
	if w.Board.Best() != before {
		s.successes++
	}
}
