package search

import (
	"slices"
	"sync"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// clausal returns the problem of a task as clause learning likes it: without the implied rows, and with those
// that are clauses as clauses. It has the same variables. The task must have no log.
func clausal(task Task) *presolve.Problem {
	old, isImplied := task.Model, make([]bool, len(task.Model.Rows))
	for _, r := range task.Implied {
		isImplied[r] = true
	}
	m := old.Fork()
	m.Rows = make([]model.Row, 0, len(old.Rows))
	var clauses [][]engine.Literal
	var scratch []engine.Literal
	for r, row := range old.Rows {
		if isImplied[r] {
			continue
		}
		for h := range old.Halves(model.RowID(r)) {
			if bounds, ok := learn.AsClause(old, h, scratch[:0]); ok {
				clauses, scratch, row.Limit[h.Flip()] = append(clauses, slices.Clone(bounds)), bounds, model.Open
			}
		}
		if row.Limit != [...]model.Word{model.Open, model.Open} {
			m.Rows = append(m.Rows, row)
		}
	}
	return presolve.New(m, task.Cost, &presolve.Propagators{Host: func(e *engine.Engine) {
		if task.Propagators != nil {
			task.Propagators.Host(e)
		}
		for _, bounds := range clauses {
			learn.ClausesOf(e).Forbid(bounds)
		}
	}}, nil)
}

// A leader is clause learning that starts a search, and then takes turns with branch and cut. It suits models that are
// mostly logic, on which a relaxation is slow to set up and seldom decides, but where it now and then does.
type leader struct {
	job           worker.Job
	learner       *worker.Learner
	solo          fixpoint.Work // that of its first turn
	sharesProblem bool

	mu         sync.Mutex // is held during a turn
	share      float64    // its work for each unit of the others'
	takesTurns bool       // the others have started, and it has no thread of its own
	running    sync.WaitGroup
}

const (
	// soloLearning is the leader's work before branch and cut starts, about a third of a second.
	soloLearning = 3e8
	manyRows     = 10_000
	// The leader's work for each unit of the others', with a cost and without.
	shareWithCost, shareWithoutCost = 1.5, 8
)

// newLeader returns nil unless the task is one for a leader.
func newLeader(task Task) *leader {
	isLogical := task.Method == TakingTurns || task.Method == TurnsAtOnce || task.Method == BranchAndCut && (task.Propagators != nil || task.Advice.Branchings != nil)
	if !isLogical || task.Log != nil || slices.Contains(task.Model.Reals, true) {
		return nil
	}
	l := &leader{solo: soloLearning, share: shareWithCost, sharesProblem: task.Propagators != nil && len(task.Model.Rows) >= manyRows}
	if len(task.Cost) == 0 {
		l.share = shareWithoutCost
	}
	if task.Budget > 0 {
		l.solo = min(l.solo, task.Budget/2+1)
	}
	if task.Method == TurnsAtOnce {
		l.solo, l.sharesProblem = 1, task.Seed%2 == 1
	}
	return l
}

// start takes the first turn, and reports whether that has ended the search. If not, and the task has a thread to spare, it goes on there.
func (l *leader) start(job worker.Job, task *Task) (isOver bool) {
	job.Problem = clausal(*task)
	job.Board.Enter(portfolio.Learning)
	l.job, l.learner = job, worker.NewLearner(job, task.Advice)
	job.Board.Spend(l.advance(l.solo))
	if l.takesTurns = task.Threads <= 1; !l.takesTurns {
		task.Threads--
		l.running.Go(func() {
			for !l.learner.IsOver() && job.Ctx.Err() == nil {
				job.Board.Spend(l.advance(longestSlice))
			}
		})
	}
	return job.Ctx.Err() != nil
}

// follow takes the turn that some work of the others has earned, unless one is under way. It returns the work that it did.
func (l *leader) follow(others fixpoint.Work) fixpoint.Work {
	if !l.takesTurns || !l.mu.TryLock() {
		return 0
	}
	defer l.mu.Unlock()
	return l.advance(fixpoint.Work(l.share * float64(others)))
}

// advance ends the search if the learner closes the problem.
func (l *leader) advance(work fixpoint.Work) (done fixpoint.Work) {
	for done < work && !l.learner.IsOver() && l.job.Ctx.Err() == nil {
		done += advance(l.job, l.learner, min(work-done, longestSlice))
	}
	if l.learner.IsOver() && !l.learner.HasGivenUp() {
		l.job.Board.Stop()
	}
	return done
}

// othersProblem returns the one for branch and cut. Rows that are clauses add little to a relaxation, and the first one of a large
// logical model can outlast the whole search: a roster of 67,000 rows was open after 10 s with them, and proved in 1 s without.
// So if such a model has no presolve to lose, the others search it as the leader does.
func (l *leader) othersProblem(whole *presolve.Problem) *presolve.Problem {
	if l != nil && l.sharesProblem {
		return l.job.Problem
	}
	return whole
}

// end stops the leader, once the others have ended, and returns what it has proved.
func (l *leader) end() proof.Bound {
	if l == nil {
		return proof.Bound{}
	}
	l.job.Board.Stop()
	l.running.Wait()
	return l.learner.Proved()
}
