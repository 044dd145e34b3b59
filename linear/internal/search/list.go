package search

import (
	"context"
	"errors"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

// ErrTooLarge says that a clause cannot hold the numbers of a model.
var ErrTooLarge = errors.New("too large for clause learning")

// List calls visit with one solution for each way to give values to some variables, until that returns false.
// It reports whether there are no more. The task must have no reals and no log, and its cost plays no part.
func List(ctx context.Context, task Task, shown []cuts.Var, visit func(Point) bool) (isComplete bool, err error) {
	task.Cost = nil
	problem := clausal(task)
	e, _ := problem.NewEngine()
	solver, budget := learn.NewSolver(e, problem.Vars(), nil, task.Seed), task.Budget
	solver.Advice = task.Advice
	if budget == 0 {
		budget = fixpoint.Unlimited
	}
	for {
		switch result := solver.Search(ctx, budget); {
		case e.Fault() != nil:
			return false, e.Fault()
		case result == learn.TooLarge || result == learn.Paused && solver.Work() < budget && ctx.Err() == nil:
			return false, ErrTooLarge
		case result != learn.Found:
			return result == learn.Exhausted, nil
		}
		values := make([]intervals.Int, problem.Vars())
		for x := range problem.Vars() {
			values[x], _ = e.Low(model.Plus(x))
		}
		var same []engine.Literal
		for _, x := range shown {
			for _, side := range [...]model.Side{model.Plus(x), model.Minus(x)} {
				same = append(same, engine.Literal{Low: e.Words()[side], Side: side})
			}
		}
		if !visit(presolve.Whole(values)) || len(shown) == 0 {
			return len(shown) == 0, nil
		}
		if !learn.CanHold(same) {
			return false, ErrTooLarge
		}
		e.Rollback(0)
		learn.ClausesOf(e).Forbid(same)
	}
}
