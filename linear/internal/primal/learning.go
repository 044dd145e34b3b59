package primal

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// learning gives clause learning a turn on the whole problem. Unlike the other heuristics, it can prove that there is no solution.
type learning struct{ learner *worker.Learner }

func (l *learning) try(w *worker.Worker, budget fixpoint.Work) bool {
	if w.Problem.HasReals() {
		return false
	}
	if l.learner == nil {
		l.learner = worker.NewLearner(w.Job)
	}
	w.Borrow(l.learner.Advance(budget))
	if l.learner.IsOver() && !l.learner.HasGivenUp() {
		w.Prove(l.learner.Proved())
	}
	return true
}
