package primal

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A diveRule says which way to round a fraction, and how much it prefers that to rounding another.
type diveRule func(*worker.Worker, worker.Fraction) (worker.Direction, float64)

// byLargest raises the fraction that is nearest to its ceiling.
func byLargest(_ *worker.Worker, f worker.Fraction) (worker.Direction, float64) {
	return worker.Up, f.Part
}

// byPseudocosts rounds to a whole value that is close, and else the way that should cost less.
func byPseudocosts(w *worker.Worker, f worker.Fraction) (worker.Direction, float64) {
	const nearFloor, nearCeiling = 0.3, 0.7
	rises := w.Pseudocosts.Expected(f)
	down, up := rises[worker.Down], rises[worker.Up]
	if f.Part > nearCeiling || f.Part > nearFloor && up < down {
		return worker.Up, math.Sqrt(f.Part) * (1 + down) / (1 + up)
	}
	return worker.Down, math.Sqrt(1-f.Part) * (1 + up) / (1 + down)
}

// byIncumbent rounds towards the best solution.
func byIncumbent(w *worker.Worker, f worker.Fraction) (worker.Direction, float64) {
	if w.Problem.ValueIn(w.Board.Best().Solution, f.Var).Sub(w.LP.Origin(f.Var)).Float64() > f.Value {
		return worker.Up, f.Part
	}
	return worker.Down, 1 - f.Part
}

// A dive rounds one fraction and solves again until none is left. When a rounding fails it tries the other way, once.
// If its budget would not last, it rounds several at a time, and in the end all that are left.
type dive struct {
	rules    []diveRule // one for each dive, in turn
	dives    int
	rounding rounding
	snapshot simplex.Snapshot
}

func newDive(l locks, rules ...diveRule) *dive {
	return &dive{rules: rules, rounding: rounding{locks: l}}
}

func rotatingDive(l locks) *dive {
	return newDive(l, byLargest, byLargest, byPseudocosts, byPseudocosts, l.rule, l.rule)
}

// A guidedDive dives towards the incumbent.
type guidedDive struct{ *dive }

func newGuidedDive(l locks) guidedDive { return guidedDive{newDive(l, byIncumbent)} }

func (d guidedDive) try(w *worker.Worker, budget fixpoint.Work) bool {
	return w.Board.Best() != nil && d.dive.try(w, budget)
}

func (d *dive) try(w *worker.Worker, budget fixpoint.Work) bool {
	if !w.IsOptimal() {
		return false
	}
	rule, until, level := d.rules[d.dives%len(d.rules)], w.Work()+budget, w.Engine.Level()
	d.dives++
	w.LP.Save(&d.snapshot)
	start, made := w.Work(), 0
	for w.Ctx.Err() == nil {
		fractions := w.Fractions(worker.NearlyWhole)
		if len(fractions) == 0 {
			w.TrySolution()
			break
		}
		if w.Work() >= until {
			d.rounding.try(w, budget)
			break
		}
		// At the pace so far, the budget must last for about half of the fractions.
		pace := float64(w.Work()-start) / float64(max(made, 1))
		batch := 1 + int(float64(len(fractions)/2)*min(pace/float64(until-w.Work()), 1))
		if !descend(w, rule, fractions, batch) {
			break
		}
		made++
	}
	w.Engine.Rollback(level - 1)
	w.LP.Restore(&d.snapshot)
	return true
}

// descend rounds the best batch of the fractions, or if that fails the best one either way. It reports whether the dive can go on.
func descend(w *worker.Worker, rule diveRule, fractions []worker.Fraction, batch int) bool {
	const pivots = 1000
	for i, f := range fractions {
		_, fractions[i].Score = rule(w, f)
	}
	slices.SortStableFunc(fractions, func(a, b worker.Fraction) int { return cmp.Compare(b.Score, a.Score) })
	decisions := make([]worker.Decision, batch)
	for i, f := range fractions[:batch] {
		direction, _ := rule(w, f)
		decisions[i] = w.SplitAt(f).Side(direction)
	}
	first, _ := rule(w, fractions[0])
	attempts := [][]worker.Decision{decisions, decisions[:1], {w.SplitAt(fractions[0]).Side(first.Opposite())}}
	if batch == 1 {
		attempts = attempts[1:]
	}
	f, level := fixer{engine: w.Engine, settle: w.Settle}, w.Engine.Level()
	for _, attempt := range attempts {
		if f.assume(attempt[0]) {
			for _, d := range attempt[1:] {
				f.assume(d)
			}
			if w.Evaluate(relax.Request{Pivots: pivots * len(attempt)}) && w.IsOptimal() {
				return true
			}
		}
		w.Engine.Rollback(level)
	}
	return false
}

// solveWithin solves the relaxation of the present box, and reports whether it has reached an optimum within the budget.
func solveWithin(w *worker.Worker, budget fixpoint.Work) bool {
	const pivots = 500 // between looks at the budget
	for until := w.Work() + budget; w.Evaluate(relax.Request{Pivots: pivots}); {
		if w.Relaxed.Status != simplex.Stopped || !w.Relaxed.Ran() || w.Work() > until || w.Ctx.Err() != nil {
			return w.IsOptimal()
		}
	}
	return false
}
