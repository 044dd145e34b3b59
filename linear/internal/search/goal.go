package search

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
)

// A goal is what all parts of a search share: the best solution and the best bound, over the task's model.
type goal struct {
	Task
	stop context.CancelFunc

	best        atomic.Pointer[incumbent]
	nodes, work atomic.Int64

	judge *engine.Engine // of what Heuristic suggests; only the first worker uses it

	mu       sync.Mutex // guards what follows, and the task's callbacks
	bound    intervals.Int
	hasBound bool
	err      error
}

// An incumbent is the best solution at some moment. It never changes, so a new pointer means a better one.
type incumbent struct {
	point Point
	cost  intervals.Int
}

// offer takes a solution if it is the best so far.
func (g *goal) offer(p Point, announce bool) {
	found := &incumbent{p, costOf(g.Cost, p)}
	g.mu.Lock()
	defer g.mu.Unlock()
	if best := g.best.Load(); best == nil || found.cost.Cmp(best.cost) < 0 {
		if g.best.Store(found); announce && g.Improved != nil {
			g.Improved(p, found.cost)
		}
	}
}

// consult asks the task's heuristic for a solution.
func (g *goal) consult(ctx context.Context) {
	if g.Heuristic == nil {
		return
	}
	g.mu.Lock()
	p := g.Heuristic()
	g.mu.Unlock()
	if best := g.best.Load(); p == nil || len(p) != len(g.Model.Names) || best != nil && costOf(g.Cost, p).Cmp(best.cost) >= 0 {
		return
	}
	if g.judge == nil {
		g.judge = engine.New(g.Model, engine.Config{})
		g.Host(g.judge)
	}
	if Accepts(ctx, g.judge, p) {
		g.offer(p, true)
	} else if err := g.judge.Fault(); err != nil {
		g.fail(err)
	}
}

// raise records that no solution better than the best costs less than bound.
func (g *goal) raise(bound intervals.Int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !g.hasBound || bound.Cmp(g.bound) > 0 {
		g.bound, g.hasBound = bound, true
	}
}

// report must be called with the lock held, or after the search.
func (g *goal) report() Report {
	r := Report{Bound: g.bound, HasBound: g.hasBound, Nodes: g.nodes.Load()}
	if best := g.best.Load(); best != nil {
		if r.Best, r.Cost = best.point, best.cost; r.Bound.Cmp(r.Cost) > 0 {
			r.Bound = r.Cost
		}
	}
	return r
}

// spend charges work, and now and then reports progress.
func (g *goal) spend(work fixpoint.Work) {
	const reportBits = 24 // progress is reported once in 2²⁴ units of work
	total := fixpoint.Work(g.work.Add(int64(work)))
	if g.Budget > 0 && total >= g.Budget {
		g.stop()
	}
	if g.Progress != nil && total>>reportBits != (total-work)>>reportBits {
		g.mu.Lock()
		defer g.mu.Unlock()
		g.Progress(g.report())
	}
}

// fail ends the search with an error.
func (g *goal) fail(err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.err == nil {
		g.err = err
	}
	g.stop()
}
