// Package worker is what one thread searches with: an engine over a problem, kept in step with
// the incumbent. A [Worker] adds the relaxation and learnt clauses, for branch and cut and its
// heuristics. A [Learner] searches by clause learning alone.
package worker

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

var one = intervals.Of(1)

type (
	// A Board holds the incumbent as a point of the original problem, with its original cost.
	Board = portfolio.Board[presolve.Point]
	// An Incumbent is the best solution on a board.
	Incumbent = portfolio.Incumbent[presolve.Point]
)

// A Job is a problem to search, and the board on which the search shares what it finds.
type Job struct {
	Ctx     context.Context // ends with the board
	Board   *Board
	Problem *presolve.Problem
	Seed    uint64
}

// state is an engine at work on a job.
type state struct {
	Job
	Engine   *engine.Engine
	costSide model.Side // −cost, or NoSide if there is none

	known  *Incumbent    // the one that cutoff is for
	cutoff intervals.Int // the most that a better solution costs
}

func newState(job Job) state {
	s := state{Job: job}
	s.Engine, s.costSide = job.Problem.NewEngine()
	return s
}

// Cutoff returns the most that a solution may cost in the problem to be better than the incumbent, or false if there is none.
func (s *state) Cutoff() (intervals.Int, bool) {
	if best := s.Board.Best(); best != s.known {
		s.known, s.cutoff = best, s.Problem.Cutoff(best.Cost)
	}
	return s.cutoff, s.known != nil
}

// applyCutoff tells the engine of the incumbent. It reports false if the problem has no cost left with which to do better.
func (s *state) applyCutoff() (canImprove bool) {
	most, ok := s.Cutoff()
	if !ok || s.costSide == engine.NoSide {
		return !ok || most.Sign() >= 0
	}
	if low, closed := s.Engine.Low(s.costSide); !closed || low.Neg().Cmp(most) > 0 {
		s.Engine.Assert(s.costSide, most.Neg(), s.Problem.Frame.Cutoff(most))
	}
	return true
}

// beaten proves that a problem with no cost left cannot improve on the incumbent: its cutoff reads 0 ≤ −1.
func (s *state) beaten() proof.Bound { return proof.Contradiction(s.Problem.Frame.Cutoff(s.cutoff)) }

// Submit offers the engine's box, which must be a fixpoint and a single point, as a solution.
func (s *state) Submit() {
	point := make(presolve.Point, s.Problem.Vars())
	for x := range point {
		point[x], _ = s.Engine.Low(model.Plus(cuts.Var(x)))
	}
	s.Board.Offer(s.Problem.Lift(point), s.Problem.CostAt(point))
}

// Fix assumes x = value.
func Fix(e *engine.Engine, x cuts.Var, value intervals.Int) {
	e.Assume(model.Plus(x), value)
	e.Assume(model.Minus(x), value.Neg())
}
