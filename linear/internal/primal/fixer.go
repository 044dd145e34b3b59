package primal

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

var one = intervals.Of(1)

// A fixing is the value that a heuristic would like an integer variable to have.
type fixing struct {
	x     cuts.Var
	value intervals.Int
}

// A fixer fixes variables in a given order, and propagates in between. It leaves its checkpoints open.
//
// A long row that is nearly tight, as the cost is once there is an incumbent, is read again by every run of
// the engine, so a run for each variable would take quadratic time. The fixer therefore takes ever larger
// batches while they hold. One that holds gives the same box as its fixings would one at a time.
type fixer struct {
	engine *engine.Engine
	settle func() fixpoint.Outcome
	isOver func() bool // its budget is spent, or the search has ended
	batch  int
}

// fixerOf returns a fixer for the worker's own engine, with a budget.
func fixerOf(w *worker.Worker, budget fixpoint.Work) *fixer {
	until := w.Work() + budget
	return &fixer{engine: w.Engine, settle: w.Settle, isOver: func() bool { return w.Work() > until || w.Ctx.Err() != nil }}
}

// nearest returns the value within an interval that is nearest to the given one.
func nearest(domain intervals.Interval, value intervals.Int) intervals.Int {
	if lower, ok := domain.Lower(); ok && value.Cmp(lower) < 0 {
		return lower
	}
	if upper, ok := domain.Upper(); ok && value.Cmp(upper) > 0 {
		return upper
	}
	return value
}

// holds opens a checkpoint, and keeps it if propagation accepts what assume does.
func (f *fixer) holds(assume func()) bool {
	f.engine.Checkpoint()
	assume()
	if f.settle() == fixpoint.Stable {
		return true
	}
	f.engine.Rollback(f.engine.Level() - 1)
	return false
}

// advance makes some of the first fixings, at least one and at most limit, each as nearly as the box allows.
// It returns how many, which is 0 if the first fails by itself.
func (f *fixer) advance(list []fixing, limit int) int {
	for {
		n := max(1, min(f.batch/2, limit, len(list)))
		if f.holds(func() {
			for _, next := range list[:n] {
				worker.Fix(f.engine, next.x, nearest(f.engine.Interval(next.x), next.value))
			}
		}) {
			f.batch = min(f.batch+1+f.batch/2, 2*len(list))
			return n
		}
		f.batch = n / 2
		if n == 1 {
			return 0
		}
	}
}

// exclude moves a bound past the value that advance would choose, and reports whether either bound can be.
func (f *fixer) exclude(failed fixing) bool {
	value := nearest(f.engine.Interval(failed.x), failed.value)
	up, down := worker.Split{Var: failed.x, At: value}.Side(worker.Up), worker.Split{Var: failed.x, At: value.Sub(one)}.Side(worker.Down)
	return f.assume(up) || f.assume(down)
}

func (f *fixer) assume(d worker.Decision) bool {
	return f.holds(func() { f.engine.Assume(d.Side, d.Low) })
}

// fixAll fixes every variable of the list, and reports whether it got through. At a dead end it
// takes back its last batch and excludes the first value of that, up to so many times.
func (f *fixer) fixAll(list []fixing, backtracks int) bool {
	const mostExclusions = 4 // in a row on one variable, whose interval may be wide
	type choice struct {
		at    int
		level engine.Level
	}
	var choices []choice
	for at, exclusions := 0, 0; at < len(list); {
		if f.engine.IsFixed(list[at].x) {
			at, exclusions = at+1, 0
			continue
		}
		if f.isOver() {
			return false
		}
		level := f.engine.Level()
		if n := f.advance(list[at:], len(list)); n > 0 {
			choices = append(choices, choice{at, level})
			at, exclusions = at+n, 0
			continue
		}
		for exclusions++; exclusions > mostExclusions || !f.exclude(list[at]); backtracks-- {
			if backtracks == 0 || len(choices) == 0 {
				return false
			}
			last := choices[len(choices)-1]
			f.engine.Rollback(last.level)
			at, exclusions, choices = last.at, 0, choices[:len(choices)-1]
		}
	}
	return true
}

// complete submits the best solution with the integers as near to a list of all of them as propagation allows.
func complete(w *worker.Worker, list []fixing, backtracks int, budget fixpoint.Work) {
	w.Complete(func() bool {
		f := fixerOf(w, budget)
		if backtracks == 0 { // the list is meant to be a solution
			f.batch = 2 * len(list)
		}
		return f.fixAll(list, backtracks) && (!w.Problem.HasReals() || solveWithin(w, budget))
	})
}
