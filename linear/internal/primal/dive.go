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
type dive struct {
	rules    []diveRule // one for each dive, in turn
	dives    int
	snapshot simplex.Snapshot
}

func newDive(rules ...diveRule) *dive { return &dive{rules: rules} }

func rotatingDive(l locks) *dive {
	return newDive(byLargest, byLargest, byPseudocosts, byPseudocosts, l.rule, l.rule)
}

// A guidedDive dives towards the incumbent.
type guidedDive struct{ *dive }

func newGuidedDive() guidedDive { return guidedDive{newDive(byIncumbent)} }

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
	for w.Work() < until && w.Ctx.Err() == nil && descend(w, rule) {
	}
	w.Engine.Rollback(level - 1)
	w.LP.Restore(&d.snapshot)
	return true
}

// descend takes one step of a dive, and reports whether there can be another.
func descend(w *worker.Worker, rule diveRule) bool {
	const pivots = 1000
	fractions := w.Fractions(worker.NearlyWhole)
	if len(fractions) == 0 {
		w.TrySolution()
		return false
	}
	for i, f := range fractions {
		_, fractions[i].Score = rule(w, f)
	}
	f := slices.MaxFunc(fractions, func(a, b worker.Fraction) int { return cmp.Compare(a.Score, b.Score) })
	first, _ := rule(w, f)
	split := w.SplitAt(f)
	for _, d := range [2]worker.Decision{split.Side(first), split.Side(first.Opposite())} {
		w.Engine.Checkpoint()
		w.Engine.Assume(d.Side, d.Low)
		if w.Evaluate(relax.Request{Pivots: pivots}) && w.IsOptimal() {
			return true
		}
		w.Engine.Rollback(w.Engine.Level() - 1)
	}
	return false
}
