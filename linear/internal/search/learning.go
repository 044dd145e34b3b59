package search

import (
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// longestSlice is the most work between two reports of a learner's bound.
const longestSlice = 1 << 22

// learnClauses searches the problem of a job by clause learning, and returns the bound that it
// has proved. gaveUp says that its numbers are too large for that, so that another method must go on.
func learnClauses(job worker.Job, task Task, outside *outsideHeuristic) (proved proof.Bound, gaveUp bool) {
	const fewestSlices = 4
	slice := fixpoint.Work(longestSlice)
	if task.Budget > 0 {
		slice = min(slice, task.Budget/fewestSlices+1)
	}
	// The advice is about the variables as they were given, so it is of no use if presolve had to take reals out.
	if slices.Contains(task.Model.Reals, true) {
		task.Advice = learn.Advice{}
	} else if task.Log == nil && (task.Propagators != nil || task.Advice.Branchings != nil) {
		job.Problem = clausal(task)
	}
	l := worker.NewLearner(job, task.Advice)
	for !l.IsOver() && job.Ctx.Err() == nil {
		job.Board.Spend(advance(job, l, slice))
		if !l.IsOver() {
			outside.consult()
		}
	}
	return l.Proved(), l.HasGivenUp() && job.Ctx.Err() == nil
}

// advance has a learner do some work, and tells the board of its conflicts and its bound. It returns the work done.
func advance(job worker.Job, l *worker.Learner, work fixpoint.Work) fixpoint.Work {
	before := l.Conflicts()
	work = l.Advance(work)
	job.Board.CountNodes(l.Conflicts() - before)
	if least := l.Least(); least != nil {
		job.Board.Raise(job.Problem.OriginalCost(least))
	}
	return work
}
