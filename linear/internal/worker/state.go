// Package worker is what one thread searches with: an engine over a problem, kept in step with
// the incumbent. A [Worker] adds the relaxation and learnt clauses, for branch and cut and its
// heuristics. A [Learner] searches by clause learning alone.
package worker

import (
	"context"
	"math/big"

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

	hasReals bool
	known    *Incumbent // the one that target is for
	target   Target
}

// A Target is what a solution of a problem has to beat.
type Target struct {
	Cost   *big.Rat      // of the incumbent, in the problem's own cost
	Enough intervals.Int // the least whole bound that leaves no room for a better solution
	most   intervals.Int // the cutoff that the engine is told: less than Cost only if better solutions must be
}

func newState(job Job) state {
	s := state{Job: job, hasReals: job.Problem.HasReals()}
	s.Engine, s.costSide = job.Problem.NewEngine()
	return s
}

// Target returns that of the incumbent, or false if there is none.
func (s *state) Target() (Target, bool) {
	if best := s.Board.Best(); best != s.known {
		cost := s.Problem.OwnCost(best.Cost)
		enough := intervals.FromBig(cost.Num()).CeilDiv(intervals.FromBig(cost.Denom()))
		s.known, s.target = best, Target{cost, enough, enough}
		if s.Problem.IsCostIntegral {
			s.target.most = enough.Sub(one)
		}
	}
	return s.target, s.known != nil
}

// applyCutoff tells the engine of the incumbent. It reports false if the problem has no cost left with which to do better.
func (s *state) applyCutoff() (canImprove bool) {
	t, ok := s.Target()
	if !ok || s.costSide == engine.NoSide {
		return !ok || t.Cost.Sign() > 0
	}
	if low, closed := s.Engine.Low(s.costSide); !closed || low.Neg().Cmp(t.most) > 0 {
		s.Engine.Assert(s.costSide, t.most.Neg(), s.Problem.Frame.Cutoff(t.most))
	}
	return true
}

// constantCost returns the bound of a problem that has no cost left: all its solutions cost the same.
func (s *state) constantCost() proof.Bound {
	return proof.Bound{Line: s.Problem.Frame.CostAtLeast(new(big.Rat), one), Least: s.Problem.OriginalCost(new(big.Rat))}
}

// IsClosedBy reports whether a bound leaves no room for a better solution than the incumbent.
func (j Job) IsClosedBy(b proof.Bound) bool {
	return b.Empty || b.Least != nil && !j.Board.Wants(b.Least)
}

// Submit offers the engine's box, which must be a fixpoint and a single point, as a solution.
func (s *state) Submit() {
	values := make([]intervals.Int, s.Problem.Vars())
	for x := range values {
		values[x], _ = s.Engine.Low(model.Plus(cuts.Var(x)))
	}
	s.offer(presolve.Whole(values))
}

// offer passes a solution of the problem to the board, and reports whether it is the best so far.
func (s *state) offer(point presolve.Point) bool {
	cost := s.Problem.CostAt(point)
	return s.Board.Wants(cost) && s.Board.Offer(s.Problem.Lift(point), cost)
}

// Fix assumes x = value.
func Fix(e *engine.Engine, x cuts.Var, value intervals.Int) {
	e.Assume(model.Plus(x), value)
	e.Assume(model.Minus(x), value.Neg())
}
