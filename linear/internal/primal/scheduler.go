// Package primal is the heuristics that find solutions early. They leave the worker's box and
// basis as they found them, and whatever they submit has been accepted by the engine.
package primal

import (
	"math"
	"math/rand/v2"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A heuristic is one way to look for a solution.
type heuristic interface {
	// try looks from the worker's box, with a checkpoint open, for about this much work. It reports false if it does not apply there.
	try(w *worker.Worker, budget fixpoint.Work) bool
}

// untilSolved is a heuristic that applies only while no solution is known.
type untilSolved struct{ heuristic }

func (h untilSolved) try(w *worker.Worker, budget fixpoint.Work) bool {
	return w.Board.Best() == nil && h.heuristic.try(w, budget)
}

// whileFar is a heuristic that applies while no solution is known, or the best is further from the relaxation than that is from 0.
type whileFar struct{ heuristic }

func (h whileFar) try(w *worker.Worker, budget fixpoint.Work) bool {
	isFar := w.Board.Best() == nil || w.IsOptimal() && w.LP.Gap(w.Relaxed.Value) > 1+math.Abs(w.LP.Objective())
	return isFar && h.heuristic.try(w, budget)
}

// A Scheduler says which heuristics one worker runs, and when. The zero value runs none.
type Scheduler struct {
	starters    []heuristic // which need no relaxation, and run once if the first solution is long in coming
	quick, root []heuristic // all of which run at those points
	polish      heuristic   // which follows those, or nil
	rota        rota        // which take turns between nodes
	crossover   *crossover  // or nil

	isEager   bool
	work      fixpoint.Work // of all of them
	quickWork fixpoint.Work
	fortune   float64       // from 0 to 1: how well the last turns have gone
	nextTurn  fixpoint.Work // the worker's effort at which the rota goes on
}

// Dives returns a scheduler of rounding and diving alone, for a search that is itself a heuristic.
func Dives(w *worker.Worker) *Scheduler { return withDives(locksOf(w.Problem.Model)) }

func withDives(l locks) *Scheduler {
	s := &Scheduler{
		quick:   []heuristic{&rounding{locks: l}},
		root:    []heuristic{newDive(l, byLargest), untilSolved{newDive(l, l.rule)}},
		fortune: firstFortune,
	}
	s.rota.add(1, rotatingDive(l))
	s.rota.add(0.5, newGuidedDive(l))
	return s
}

// All returns a scheduler of every heuristic. Those that search a part of the problem call search.
// A problem that has been restarted several times has had its share of those at the root.
func All(w *worker.Worker, search SubSearch, restarts int) *Scheduler {
	const freshRestarts = 1
	l, a, random := locksOf(w.Problem.Model), new(lazyMatrix), rand.New(rand.NewPCG(w.Seed, 1+uint64(restarts)))
	s, near := withDives(l), &searcher{search: search}
	box, rens := newGrowingBox(search), near.around(relaxationEnforced{random})
	jump, pump := untilSolved{feasibilityJump{a, random}}, whileFar{pump{a, random}}
	s.starters = []heuristic{untilSolved{atBounds{}}, untilSolved{fixAndPropagate{l, a}}, jump}
	s.polish, s.crossover = &oneOpt{matrix: a}, &crossover{random: random}
	if restarts <= freshRestarts {
		s.root = append(s.root, rens, pump)
	}
	s.root = append(s.root, box)
	dives := s.rota
	s.rota = nil
	s.rota.add(4, box)
	s.rota.add(2, near.around(relaxationInduced{random}))
	s.rota = append(s.rota, dives...)
	s.rota.add(1, near.around(mutation{a, random}))
	s.rota.add(1, rens)
	s.rota.add(0.5, near.around(s.crossover))
	s.rota.add(0.5, pump)
	s.rota.add(0.25, jump)
	return s
}

// Eager gives the heuristics most of the worker's effort, and returns s.
func (s *Scheduler) Eager() *Scheduler {
	s.isEager = true
	return s
}

// The heuristics' share of a worker's effort.
const (
	eagerShare            = 0.7
	shareUntilSolved      = 0.35      // while no solution is known
	leastShare, mostShare = 0.05, 0.4 // after that, as fortune goes from 0 to 1
	firstFortune          = 0.15
	// A success takes fortune half way to 1. A failure that has taken one such part of the worker's effort halves it.
	halvingParts = 6
)

// The work of one heuristic.
const (
	rootWork, workPerTerm = 2e6, 200 // at the root: this, and so much for each term or half of what the simplex has done
	turnWork, turnParts   = 1e6, 20  // between nodes: this, and one such part of the worker's effort
	// patience is the effort that a search may spend with no solution before the starters run. A quick search never pays for them.
	patience = 40e6
	// slowRoot is the effort after which the rota does not wait for the rounds of cuts to end.
	slowRoot = 150e6
	// longSearch is the effort from which a good solution matters more than a quick proof.
	longSearch = 600e6
)

func sizeBudget(w *worker.Worker) fixpoint.Work {
	return rootWork + workPerTerm*fixpoint.Work(len(w.Problem.Model.Terms))
}

func rootBudget(w *worker.Worker) fixpoint.Work {
	return max(sizeBudget(w), rootWork+fixpoint.Work(w.LP.LP().Work()/2))
}

// Early starts on the first relaxation, and if that takes long, looks for a solution without it.
func (s *Scheduler) Early(w *worker.Worker) {
	if len(s.starters) > 0 && w.Board.Best() == nil && w.LP.Solve(w.Ctx, w.LP.Work()+patience) == simplex.Stopped {
		s.start(w)
	}
}

// start runs the starters, unless they have run or the search is still young.
func (s *Scheduler) start(w *worker.Worker) {
	if w.Work() >= patience {
		s.runAll(w, s.starters, 2*sizeBudget(w))
		s.starters = nil
	}
}

// round runs the heuristics that need no search, unless they have proved slow: with real variables, each solves the relaxation once.
func (s *Scheduler) round(w *worker.Worker) {
	const parts = 8 // they may take one such part of the work
	if before := s.work; s.quickWork <= w.Work()/parts {
		s.runAll(w, s.quick, sizeBudget(w))
		s.quickWork += s.work - before
	}
	s.start(w)
}

// BetweenRounds runs the quick heuristics before and between rounds of cuts. If those are slow, the other heuristics get their share too.
func (s *Scheduler) BetweenRounds(w *worker.Worker) {
	s.round(w)
	if s.polish != nil && w.Work() >= slowRoot {
		s.takeTurns(w, rootBudget(w))
		s.run(w, s.polish, sizeBudget(w))
	}
}

// Root runs the heuristics for the root after its cuts.
func (s *Scheduler) Root(w *worker.Worker) {
	s.round(w)
	s.runAll(w, s.root, rootBudget(w))
	s.start(w)
	s.nextTurn = min(fixpoint.Work(float64(s.work)/s.share(w)), w.Work()+longSearch/2)
}

// BetweenNodes runs the heuristics that are due.
func (s *Scheduler) BetweenNodes(w *worker.Worker) { s.takeTurns(w, turnWork+w.Work()/turnParts) }

// takeTurns goes on with the rota if it has had less than its share of the work, and in a long search for as long as it succeeds.
func (s *Scheduler) takeTurns(w *worker.Worker, budget fixpoint.Work) {
	const mostTurns = 8 // wide intervals can give one solution after another, each a little better
	for turn, isLucky := 0, false; turn < mostTurns && (isLucky || w.Work() >= s.nextTurn) && w.Ctx.Err() == nil; turn++ {
		start := w.Work()
		o := s.rota.next(func(h heuristic) outcome { return s.run(w, h, budget) })
		if !o.applied {
			return
		}
		isLucky = o.improved && start >= longSearch
		if o.improved {
			s.fortune = (1 + s.fortune) / 2
		} else {
			s.fortune /= 1 + halvingParts*float64(o.work)/float64(1+w.Work())
		}
		// A share that was not used is kept for a while, so that cheap failures can follow one another.
		s.nextTurn = max(s.nextTurn, start-start/4) + fixpoint.Work(float64(o.work)/s.share(w))
	}
}

func (s *Scheduler) share(w *worker.Worker) float64 {
	if s.isEager {
		return eagerShare
	}
	if w.Board.Best() == nil {
		return shareUntilSolved
	}
	return leastShare + (mostShare-leastShare)*s.fortune*min(1, 0.5+0.5*float64(w.Work())/longSearch)
}

// runAll runs heuristics at the root, and polishes what each finds.
func (s *Scheduler) runAll(w *worker.Worker, list []heuristic, budget fixpoint.Work) {
	for _, h := range list {
		if w.Poll() || !s.run(w, h, budget).improved || s.polish == nil {
			continue
		}
		s.run(w, s.polish, budget)
		if w.Work() >= slowRoot {
			s.fortune = (1 + s.fortune) / 2
		}
	}
}

func (s *Scheduler) run(w *worker.Worker, h heuristic, budget fixpoint.Work) (o outcome) {
	before := w.Board.Best()
	if s.crossover != nil {
		s.crossover.observe(before)
	}
	o.work = w.Explore(func() { o.applied = h.try(w, budget) })
	o.improved = w.Board.Best() != before
	s.work += o.work
	return o
}
