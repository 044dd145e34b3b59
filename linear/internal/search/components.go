package search

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// solveComponents returns the problem of a job without the independent components that a short search settles.
func solveComponents(job worker.Job, task Task) *presolve.Problem {
	// No solution of the whole is known meanwhile, so the work is limited, and more so what is spent in vain.
	const eachWork, allWork, failures = 150e6, 3e9, 2
	const setUpWork = 1e5 // charged for each
	if task.SkipPresolve || task.Method == ClauseLearning || !job.Problem.CanDerive() {
		return job.Problem
	}
	task.Threads = 1
	plans := planFor(task, nil, nil)
	spent, failed := fixpoint.Work(0), 0
	return presolve.SolveComponents(job.Problem, func(component *presolve.Problem) (*Point, bool) {
		if spent >= allWork || failed >= failures || job.Ctx.Err() != nil {
			return nil, false
		}
		budget := fixpoint.Work(eachWork)
		if task.Budget > 0 {
			budget = min(budget, task.Budget/(2*failures)+1)
		}
		part := worker.Job{Problem: component, Seed: job.Seed}
		part.Board, part.Ctx = portfolio.New(job.Ctx, portfolio.Options[Point]{Budget: budget})
		defer part.Board.Stop()
		isDone := part.IsClosedBy(branchAndCut(part, plans))
		spent += setUpWork + part.Board.Spent()
		job.Board.Spend(part.Board.Spent())
		job.Board.CountNodes(part.Board.Report().Nodes)
		if !isDone {
			failed++
		}
		if best := part.Board.Best(); best != nil {
			return &best.Solution, isDone
		}
		return nil, isDone
	})
}
