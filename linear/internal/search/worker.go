package search

import (
	"math"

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
	charged  int64          // the work that the goal knows of
	borrowed int64          // work done for it by other engines

	// What evaluate has found of the present box.
	status    simplex.Status
	value     float64     // the simplex's objective
	dual      *relax.Dual // or nil
	bound     bound
	closing   prooflog.Line // the contradiction, once it is closed
	fractions []fraction

	prices  relax.Prices
	fixings []relax.Fixing
	pseudocosts
	heuristics
}

// A bound is a cost that no solution in some box is below. The zero value says nothing.
type bound struct {
	least intervals.Int
	known bool
}

func (b bound) compare(other bound) int {
	switch {
	case b.known && other.known:
		return b.least.Cmp(other.least)
	case b.known:
		return 1
	case other.known:
		return -1
	}
	return 0
}

func (b *bound) raise(other bound) {
	if other.compare(*b) > 0 {
		*b = other
	}
}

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
func (w *worker) work() int64 {
	work := w.borrowed + int64(w.engine.Spent())
	if w.lp != nil {
		work += w.lp.Work()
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
	budget := w.engine.DefaultBudget() / 16
	if w.engine.Level() > 0 {
		budget = w.engine.DefaultBudget() / 256
	}
	outcome := w.engine.Run(w.ctx, budget+fixpoint.Work(200*len(w.model.Terms)))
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

// gap returns how far a value of the simplex's objective is below the cutoff.
func (w *worker) gap(value float64) float64 {
	if most, ok := w.most(); ok {
		return most.Sub(w.lp.Offset()).Float64() - value
	}
	return math.Inf(1)
}

// evaluate propagates and solves the relaxation, within a number of pivots unless that is 0. It
// reports whether that closes the box. If prove is set, w.closing is then the contradiction.
func (w *worker) evaluate(pivots int, prove bool) (isClosed bool) {
	w.status, w.dual, w.bound = simplex.Trouble, nil, bound{}
	if w.settle() == fixpoint.Empty {
		return w.closeBy(prove, w.engine.Refutation)
	}
	w.lp.Sync()
	limits := simplex.Limits{Pivots: pivots}
	if most := w.gap(0); !math.IsInf(most, 0) { // a little above, so that rounding the duals does not lose the proof
		limits.Cutoff, limits.HasCutoff = most+1e-3+1e-10*math.Abs(most), true
	}
	for {
		w.status, w.value = w.lp.LP().Solve(w.ctx, limits), w.lp.LP().Objective()
		if w.isRefuted(prove, pivots == 0) {
			return true
		}
		if w.status != simplex.CutOff || !limits.HasCutoff {
			return false
		}
		limits.HasCutoff = false
	}
}

// isRefuted reports whether the simplex's multipliers prove that the box holds no better solution.
// If wanted, it also finds the exact bound on the cost.
func (w *worker) isRefuted(prove, wanted bool) bool {
	most, hasMost := w.most()
	seemsClosed := w.gap(w.value) < -1e-6
	switch {
	case w.status == simplex.Infeasible:
		return w.isRefutedByRay(prove)
	case w.status == simplex.Unbounded, w.status == simplex.Trouble, w.costSide == engine.NoSide, !wanted && !seemsClosed:
		return false
	}
	if w.dual = w.lp.Dual(); w.dual != nil {
		if w.bound = (bound{w.dual.Bound(), true}); hasMost && w.bound.least.Cmp(most) > 0 {
			return w.closeBy(prove, func() *cuts.Derivation { return w.atBounds(w.dual.Row(w.engine.Given(w.costSide)), engine.NoSide) })
		}
		if !seemsClosed || w.gap(w.value) > -0.01 {
			return false
		}
	}
	d := w.lp.Bound()
	if d == nil {
		return false
	}
	w.bound.raise(bound{d.Inequality().Upper.Neg(), true})
	return hasMost && w.bound.least.Cmp(most) > 0 && w.closeBy(prove, func() *cuts.Derivation {
		contradiction, _ := cuts.Combine(d.Times(one), w.engine.Given(w.costSide).Times(one))
		return contradiction
	})
}

func (w *worker) isRefutedByRay(prove bool) bool {
	if ray := w.lp.Ray(); ray != nil && ray.Refutes(intervals.Int{}) {
		return w.closeBy(prove, func() *cuts.Derivation { return w.atBounds(ray.Row(nil), engine.NoSide) })
	}
	d := w.lp.Refutation()
	return d != nil && w.closeBy(prove, func() *cuts.Derivation { return d })
}

// isRefutedUpClose is for a solution of the simplex that looks whole but is none.
func (w *worker) isRefutedUpClose() (isClosed bool) {
	w.lp.Zoom(w.ctx, func() { isClosed = w.isRefutedByRay(true) })
	return isClosed
}

// closeBy logs a contradiction if one is wanted, and returns true.
func (w *worker) closeBy(prove bool, contradiction func() *cuts.Derivation) bool {
	if prove && w.log != nil {
		w.closing = w.log.Prove(contradiction())
	}
	return true
}

// atBounds puts every side of d but one at its bound.
func (w *worker) atBounds(d *cuts.Derivation, except model.Side) *cuts.Derivation {
	premises := []cuts.Premise{d.Times(one)}
	for _, t := range d.Inequality().Terms {
		if s := model.SideOf(t); s != except {
			premises = append(premises, w.engine.Given(s).Times(t.Coef.Abs()))
		}
	}
	d, _ = cuts.Combine(premises...)
	return d
}

// A step is a bound that was decided or inferred at a node, and its line in the certificate.
type step struct {
	relax.Fixing
	line prooflog.Line
}

// fixByReducedCosts applies what the last evaluation's dual allows, and appends the steps.
func (w *worker) fixByReducedCosts(steps []step) []step {
	most, ok := w.most()
	if !ok || w.dual == nil {
		return steps
	}
	w.dual.Prices(&w.prices)
	w.fixings = w.prices.Fixings(w.fixings[:0], most, w.engine.Words())
	var row *cuts.Derivation
	for _, f := range w.fixings {
		var line prooflog.Line
		if w.log != nil && !w.engine.IsEmpty() {
			if row == nil {
				row = w.log.Freeze(w.dual.Row(w.engine.Given(w.costSide)))
			}
			line = w.log.Prove(w.atBounds(row, f.Side.Neg()))
		}
		if w.assume(f.Side, f.Low, line) {
			steps = append(steps, step{f, line})
		}
	}
	return steps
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
func (w *worker) fix(x cuts.Var, value intervals.Int) {
	w.engine.Assume(model.Plus(x), value)
	w.engine.Assume(model.Minus(x), value.Neg())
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
		w.fix(x, w.lp.Nearest(x, value))
	}
	if w.settle() != fixpoint.Stable {
		return false
	}
	w.submit()
	return true
}

// A fraction is a column whose value is not whole.
type fraction struct {
	col   simplex.Col
	x     cuts.Var
	value float64
	part  float64 // above the floor
	score float64
}

// findFractions lists the columns that are further than tolerance from a whole value.
func (w *worker) findFractions(tolerance float64) []fraction {
	w.fractions = w.fractions[:0]
	for c, value := range w.lp.Values() {
		if part := value - math.Floor(value); part > tolerance && part < 1-tolerance && !w.isFixed(w.lp.Vars()[c]) {
			w.fractions = append(w.fractions, fraction{col: simplex.Col(c), x: w.lp.Vars()[c], value: value, part: part})
		}
	}
	return w.fractions
}

// nearlyWhole is how far from an integer a value may be before it is worth branching on.
const nearlyWhole = 1e-6

// A split is x ≤ at, or x ≥ at + 1.
type split struct {
	x  cuts.Var
	at intervals.Int
}

// A direction picks one side of a split.
type direction uint8

const (
	down direction = iota
	up
)

func (s split) side(d direction) relax.Fixing {
	if d == down {
		return relax.Fixing{Side: model.Minus(s.x), Low: s.at.Neg()}
	}
	return relax.Fixing{Side: model.Plus(s.x), Low: s.at.Add(one)}
}

// splitAt returns the split that cuts off a fraction. Both sides are smaller than the box, whatever the value.
func (w *worker) splitAt(f fraction) split {
	at := w.lp.Nearest(f.x, math.Floor(f.value))
	if upper, ok := w.engine.Interval(f.x).Upper(); ok && at.Equal(upper) {
		at = at.Sub(one)
	}
	return split{f.x, at}
}

// inequality returns a bound as a certificate states it.
func inequality(f relax.Fixing) cuts.Inequality {
	return cuts.Inequality{Terms: []cuts.Term{model.Signed(one, f.Side.Neg())}, Upper: f.Low.Neg()}
}
