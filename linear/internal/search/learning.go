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

// learnsAsGiven reports whether clause learning takes a task with no presolve, which propagators forbid and which would void the advice.
func learnsAsGiven(task Task) bool {
	isLogical := task.Propagators != nil || task.Advice.Branchings != nil
	return task.Method == ClauseLearning && isLogical && task.Log == nil && !slices.Contains(task.Model.Reals, true)
}

// learnClauses searches the problem of a job by clause learning, and returns the bound that it
// has proved. gaveUp says that its numbers are too large for that, so that another method must go on.
func learnClauses(job worker.Job, task Task, outside *outsideHeuristic) (proved proof.Bound, gaveUp bool) {
	const fewestSlices = 4
	slice := fixpoint.Work(longestSlice)
	if task.Budget > 0 {
		slice = min(slice, task.Budget/fewestSlices+1)
	}
	if slices.Contains(task.Model.Reals, true) { // presolve has taken those out, and the advice is about the variables as they were given
		task.Advice = learn.Advice{}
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
