package search

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A worker is one goroutine's engine and simplex for a stage.
type worker struct {
	*stage
	engine   *engine.Engine
	costSide model.Side // −cost, or NoSide if there is none
	lp       *relax.Relaxation
	clauses  *learn.Clauses // nil while a certificate is written
	charged  fixpoint.Work  // the work that the goal knows of
	borrowed fixpoint.Work  // work done for it by other engines

	// What evaluate has found of the present box.
	status    simplex.Status
	value     float64     // the simplex's objective
	dual      *relax.Dual // or nil
	bound     bound
	closing   prooflog.Line // the contradiction, once it is closed
	fractions []fraction

	visits  int // passes over the root
	prices  relax.Prices
	fixings []relax.Fixing
	pseudocosts
	heuristics
}

// newEngine returns an engine over m with the caller's propagators, and the side −cost in it.
func (s *stage) newEngine(m *model.Model) (*engine.Engine, model.Side) {
	e := engine.New(m, engine.Config{History: true})
	if s.Host != nil {
		s.Host(e)
	}
	return e, e.Slot(s.cost)
}

func (s *stage) newWorker() *worker {
	w := &worker{stage: s}
	if w.engine, w.costSide = s.newEngine(s.model); s.Certify && !s.isNeighbourhood {
		s.log = prooflog.New(w.engine, s.model)
	}
	return w
}

func (w *worker) vars() cuts.Var { return cuts.Var(len(w.model.Names)) }

// work returns the worker's effort so far, in units of about a nanosecond.
func (w *worker) work() fixpoint.Work {
	work := w.borrowed + w.engine.Spent()
	if w.lp != nil {
		work += fixpoint.Work(w.lp.Work())
	}
	return work
}

// isStopped passes on the work done, and reports whether a limit has been reached.
func (w *worker) isStopped() bool {
	work := w.work()
	w.spend(work - w.borrowed - w.charged)
	w.charged = work - w.borrowed
	return w.ctx.Err() != nil || w.isNeighbourhood && work > w.mostWork
}

// assume raises a bound for the reason that line gives, and reports whether that moved it.
func (w *worker) assume(s model.Side, low intervals.Int, line prooflog.Line) bool {
	at := w.engine.Now()
	w.engine.Assume(s, low)
	if w.log != nil && w.engine.Now() > at {
		w.log.Bind(at, line)
	}
	return w.engine.Now() > at
}

// settle applies the cutoff and runs the loop. A run that crawls is cut short, since branching will get further.
func (w *worker) settle() fixpoint.Outcome {
	if best := w.best.Load(); best != nil && w.costSide != engine.NoSide {
		most, line := w.cutoff(best), prooflog.Line(0)
		if w.log != nil {
			line = w.cutoffLine(most)
		}
		w.assume(w.costSide, most.Neg(), line)
	}
	const (
		rootParts, nodeParts = 16, 256 // a run gets one such part of the engine's default budget,
		workPerTerm          = 200     // and this much more
	)
	budget := w.engine.DefaultBudget() / rootParts
	if w.engine.Level() > 0 {
		budget = w.engine.DefaultBudget() / nodeParts
	}
	outcome := w.engine.Run(w.ctx, budget+fixpoint.Work(workPerTerm*len(w.model.Terms)))
	if err := w.engine.Fault(); err != nil {
		w.fail(err)
	}
	return outcome
}

// isBeaten reports whether the stage has no cost of its own, and so cannot do better than the best.
func (w *worker) isBeaten() bool {
	best := w.best.Load()
	return w.costSide == engine.NoSide && best != nil && w.cutoff(best).Sign() < 0
}

// most returns the greatest cost that the box allows, or false if there is none.
func (w *worker) most() (intervals.Int, bool) {
	if w.costSide == engine.NoSide {
		return intervals.Int{}, false
	}
	low, ok := w.engine.Low(w.costSide)
	return low.Neg(), ok
}

// submit offers the box, which must be a fixpoint and a single point, as a solution.
func (w *worker) submit() { w.submitFrom(w.engine) }

func (s *stage) submitFrom(e *engine.Engine) {
	p := make(Point, len(s.model.Names))
	for x := range p {
		p[x], _ = e.Low(model.Plus(cuts.Var(x)))
	}
	s.offer(s.lift(p), true)
}

// fix assumes x = value.
func fix(e *engine.Engine, x cuts.Var, value intervals.Int) {
	e.Assume(model.Plus(x), value)
	e.Assume(model.Minus(x), value.Neg())
}

func (w *worker) isFixed(x cuts.Var) bool {
	low := w.engine.Words()
	if plus, minus := low[model.Plus(x)], low[model.Minus(x)]; plus.IsSmall() || minus.IsSmall() {
		return plus == -minus
	}
	_, fixed := w.engine.Interval(x).Value()
	return fixed
}

// trySolution submits the simplex's solution, rounded, if the engine accepts it.
func (w *worker) trySolution() bool {
	defer w.engine.Rollback(w.engine.Level())
	w.engine.Checkpoint()
	for c, value := range w.lp.Values() {
		x := w.lp.Vars()[c]
		fix(w.engine, x, w.lp.Nearest(x, value))
	}
	if w.settle() != fixpoint.Stable {
		return false
	}
	w.submit()
	return true
}
