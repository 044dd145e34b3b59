package search

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// learnClauses searches the problem of a job by clause learning, and returns the bound that it
// has proved. gaveUp says that its numbers are too large for that, so that another method must go on.
func learnClauses(job worker.Job, budget fixpoint.Work, outside *outsideHeuristic) (proved proof.Bound, gaveUp bool) {
	const longestSlice, fewestSlices = 1 << 22, 4 // the bound is reported after each
	slice := fixpoint.Work(longestSlice)
	if budget > 0 {
		slice = min(slice, budget/fewestSlices+1)
	}
	l := worker.NewLearner(job)
	for !l.IsOver() && job.Ctx.Err() == nil {
		before := l.Conflicts()
		job.Board.Spend(l.Advance(slice))
		job.Board.CountNodes(l.Conflicts() - before)
		if least := l.Least(); least != nil {
			job.Board.Raise(job.Problem.OriginalCost(least))
		}
		if !l.IsOver() {
			outside.consult()
		}
	}
	return l.Proved(), l.HasGivenUp() && job.Ctx.Err() == nil
}
