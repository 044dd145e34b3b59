package search

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// An outsideHeuristic is the caller's own, whose suggestions are tested before they count. It is for one goroutine at a time.
type outsideHeuristic struct {
	job     worker.Job // over the original problem
	suggest func() []intervals.Int
	judge   *engine.Engine // made when it is first needed
	last    *worker.Worker // that polled it,
	next    fixpoint.Work  // and the work of that worker at which to ask again
}

// newOutsideHeuristic returns nil, which suggests nothing, if suggest is nil.
func newOutsideHeuristic(job worker.Job, suggest func() []intervals.Int) *outsideHeuristic {
	if suggest == nil {
		return nil
	}
	return &outsideHeuristic{job: job, suggest: suggest}
}

// poll consults the heuristic if w has done enough work since the last time.
func (h *outsideHeuristic) poll(w *worker.Worker) {
	const interval = 10e6
	if h != nil && (w != h.last || w.Work() >= h.next) {
		h.consult()
		h.last, h.next = w, w.Work()+interval
	}
}

func (h *outsideHeuristic) consult() {
	if h == nil {
		return
	}
	board, problem := h.job.Board, h.job.Problem
	var values []intervals.Int
	board.Exclusively(func() { values = h.suggest() })
	p := presolve.Whole(values)
	if values == nil || len(values) != int(problem.Vars()) || !board.Wants(problem.CostAt(p)) {
		return
	}
	if h.judge == nil {
		h.judge, _ = problem.NewEngine()
	}
	if accepts(h.job.Ctx, h.judge, values) {
		board.Offer(p, problem.CostAt(p))
	}
	board.Fail(h.judge.Fault())
}

// accepts reports whether p, which has a value for each of the model's own variables, is a solution in the box of e.
func accepts(ctx context.Context, e *engine.Engine, p []intervals.Int) bool {
	defer e.Rollback(e.Level())
	e.Checkpoint()
	for x, value := range p {
		worker.Fix(e, cuts.Var(x), value)
	}
	return e.Run(ctx, fixpoint.Unlimited) == fixpoint.Stable
}
