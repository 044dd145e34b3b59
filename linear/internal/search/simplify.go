package search

import (
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/presolve/lattice"
	"github.com/cinch-solver/cinch/linear/internal/presolve/symmetry"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A simplifier returns an easier problem with the same optimum as that of a job, or that problem itself.
type simplifier func(worker.Job) *presolve.Problem

// simplifierFor returns the simplifier of a task. The dual reductions in it need a cost that cannot fall for ever.
func simplifierFor(task Task, effort presolve.Effort) simplifier {
	return func(job worker.Job) *presolve.Problem {
		if task.SkipPresolve || task.Log != nil || !job.Problem.CanDerive() {
			return job.Problem
		}
		job.Problem = presolve.Reduce(job.Ctx, job.Problem, effort)
		if effort == presolve.Quick {
			return job.Problem
		}
		restated := lattice.Reformulate(job.Ctx, job.Problem)
		if restated != job.Problem && len(job.Problem.Cost) > 0 {
			// Over a lattice basis, rounding and diving seldom end at a solution. So the rows get a brief search as they are.
			const briefWork = 20e6
			work, _ := subSearch(task)(job, briefWork)
			job.Board.Spend(work)
		}

		// Symmetry is broken last, since its rows would block the dual reductions.
		return symmetry.Break(job.Ctx, restated)
	}
}
