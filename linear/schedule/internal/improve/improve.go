// Package improve holds the primal heuristics: they look for better plans, and prove nothing.
// A plan that they offer need not be valid, since the search checks it. So a heuristic
// that ignores a rule can cost good plans, but never makes an answer wrong.
//
// Work is counted in steps of about a nanosecond and never by the clock, so that a run repeats.
package improve

import (
	"context"
	"math/rand/v2"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// An Incumbent is the best plan at some moment. A new pointer means a better plan.
type Incumbent = portfolio.Incumbent[shop.Plan]

// A Search is what the heuristics need of the search that runs them. It is safe for concurrent use.
type Search interface {
	// Best returns the incumbent, or nil if there is none.
	Best() *Incumbent
	// Wants reports whether a plan of this cost would beat the incumbent.
	Wants(cost intervals.Int) bool
	// Offer makes p the incumbent if it is valid and better. It returns the incumbent.
	Offer(p shop.Plan) *Incumbent
	// IsSettled reports whether no better plan is needed.
	IsSettled() bool
	// Fail ends the search with an error.
	Fail(err error)
}

func isDone(ctx context.Context, search Search) bool { return search.IsSettled() || ctx.Err() != nil }

// A heuristic keeps its state between calls.
type heuristic interface {
	// improve goes on for about so much work.
	improve(ctx context.Context, search Search, work int64)
}

// A Worker runs the heuristics of one thread, round robin.
type Worker struct {
	search     Search
	share      float64   // the length of a step, in rounds
	lateShare  float64   // what that grows to, if it is more
	genetic    *genetic  // nil if the network has a cycle
	specialist heuristic // made for this kind of shop; nil if there is none
	heuristics []heuristic
	rounds     int
	lastGain   int // the round in which the incumbent last changed
	seen       *Incumbent
}

// NewWorker returns a worker with the heuristics that suit s. The general ones are neighbourhood search and, for two
// rounds in three, the genetic algorithm. A job shop gets tabu search instead, and any other factory mostly annealing.
func NewWorker(search Search, s *shop.Shop, net *shop.Network, seed uint64) *Worker {
	w := &Worker{search: search, share: min(float64(s.Tasks())/100, 4)}
	w.heuristics = []heuristic{&neighbourhoodSearch{Shop: s, random: rand.New(rand.NewPCG(seed, 9)), size: 15}}
	if net.IsAcyclic() {
		w.genetic = newGenetic(s, net, seed)
		w.heuristics = append(w.heuristics, w.genetic, w.genetic)
	}
	if j := newJobShop(s, net, seed); j != nil {
		w.specialist, w.heuristics = j, []heuristic{j}
	} else if f := newFactory(s, seed, w.heuristics); f != nil {
		// On generated factories of 160 tasks and more, the exact search did not raise the bound from 0 in 4 s.
		w.specialist, w.heuristics, w.share = f, []heuristic{f}, min(float64(s.Tasks())/50, 16)
	} else if w.genetic != nil {
		// A project with many modes in all that is not proved soon is seldom proved, and the genetic algorithm gains for seconds.
		size := 0.0
		for _, a := range s.Activities {
			size += float64(len(a.Modes)) / 60
		}
		w.lateShare = min(w.share*size*size*size, 16)
	}
	return w
}

// roundWork is the work of one round. The exact search does about as much between two calls of [Worker.Step].
const roundWork = 10e6

// Start looks briefly for the first plans.
func (w *Worker) Start(ctx context.Context) {
	if w.genetic != nil {
		w.genetic.improve(ctx, w.search, roundWork/10)
	}
	for i := 0; i < 4 && w.specialist != nil && !isDone(ctx, w.search); i++ {
		w.specialist.improve(ctx, w.search, roundWork/2)
	}
}

// Step runs one round on a thread that is shared with the exact search.
// The round is longer for a larger shop, and shorter once the incumbent has stalled.
func (w *Worker) Step(ctx context.Context) {
	if best := w.search.Best(); best != w.seen {
		w.seen, w.lastGain = best, w.rounds
	}
	share := min(w.share*(1+float64(w.rounds)/4), max(w.share, w.lateShare))
	if hasStalled(w.rounds, w.lastGain) {
		share /= 4
	}
	w.runNext(ctx, int64(share*roundWork))
}

// hasStalled reports whether more rounds have passed since the last gain than before it.
func hasStalled(rounds, lastGain int) bool { return rounds >= 2*lastGain+20 }

// Run works on a thread of its own until the search ends. It returns at once if
// there is no incumbent and no heuristic that can build one.
func (w *Worker) Run(ctx context.Context) {
	for !isDone(ctx, w.search) && (w.genetic != nil || w.search.Best() != nil) {
		w.runNext(ctx, roundWork)
	}
}

func (w *Worker) runNext(ctx context.Context, work int64) {
	w.rounds++
	w.heuristics[w.rounds%len(w.heuristics)].improve(ctx, w.search, work)
}
