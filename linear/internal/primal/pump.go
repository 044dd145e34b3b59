package primal

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// The feasibility pump (Fischetti, Glover and Lodi 2005) rounds a point of the relaxation, finds the point of the
// relaxation that is nearest to the result, and repeats. It rounds with propagation, and mixes the cost
// into the distance with a weight that fades. It works on a copy of the simplex.
type pump struct {
	matrix *lazyMatrix
	random *rand.Rand
}

func (p pump) try(w *worker.Worker, budget fixpoint.Work) bool {
	const (
		fading, mostRounds = 0.7, 40
		memory             = 3 // roundings, within which a cycle is noticed
		workPerColumn      = 100
	)
	if !w.IsOptimal() {
		return false
	}
	lp, until, before := w.LP.LP().Clone(), w.Work()+budget, w.Board.Best()
	values := slices.Clone(lp.Values())
	var recent [][]float64
	for round := 1.0; round <= mostRounds && w.Work() < until; round++ {
		rounded := roundAndSubmit(w, values, budget)
		if w.Board.Best() != before {
			break
		}
		if slices.ContainsFunc(recent, func(old []float64) bool { return slices.Equal(old, rounded) }) {
			p.flip(w, rounded, values)
		}
		recent = append(recent[max(0, len(recent)-memory+1):], rounded)
		lp.SetCosts(p.distance(w, rounded, values, math.Pow(fading, round)))
		start := lp.Work()
		status := lp.Solve(w.Ctx, simplex.Limits{Work: int64(max(1, until-w.Work()))})
		w.Borrow(fixpoint.Work(lp.Work()-start) + workPerColumn*fixpoint.Work(1+len(values)))
		if status != simplex.Optimal {
			break
		}
		copy(values, lp.Values())
	}
	return true
}

// roundAndSubmit rounds the integer columns, the most nearly whole first, and propagates until that fails.
// If it never does, the result is submitted. Real columns come out as 0.
func roundAndSubmit(w *worker.Worker, values []float64, budget fixpoint.Work) []float64 {
	doubt := make([]float64, w.Problem.Vars())
	for c, x := range w.LP.Vars() {
		doubt[x] = 1 // the zeros go last
		if values[c] > worker.NearlyWhole || values[c] < -worker.NearlyWhole {
			doubt[x] = math.Ceil(values[c]-worker.NearlyWhole) - values[c]
		}
	}
	list, rounded := appendNearest(nil, w, values), make([]float64, len(values))
	slices.SortStableFunc(list, func(a, b fixing) int { return cmp.Compare(doubt[a.x], doubt[b.x]) })
	w.Complete(func() bool {
		isFixed := fixerOf(w, budget).fixAll(list, 0)
		for c, x := range w.LP.Vars() {
			if w.LP.IsInteger(simplex.Col(c)) {
				rounded[c] = w.LP.Nearest(x, values[c]).Sub(w.LP.Origin(x)).Float64()
			}
		}
		return isFixed && (!w.Problem.HasReals() || solveWithin(w, budget))
	})
	return rounded
}

// flip leaves a cycle: some of the columns that rounding has moved furthest go the other way.
func (p pump) flip(w *worker.Worker, rounded, values []float64) {
	const fewest, spread = 5, 20
	var moved []int
	for c := range values {
		if w.LP.IsInteger(simplex.Col(c)) && math.Abs(values[c]-rounded[c]) > worker.NearlyWhole {
			moved = append(moved, c)
		}
	}
	slices.SortStableFunc(moved, func(a, b int) int {
		return cmp.Compare(math.Abs(values[b]-rounded[b]), math.Abs(values[a]-rounded[a]))
	})
	for _, c := range moved[:min(len(moved), fewest+p.random.IntN(spread))] {
		if p.random.IntN(4) > 0 {
			rounded[c] += math.Copysign(1, values[c]-rounded[c])
		}
	}
}

// distance returns the costs that draw each integer column to its rounded value, mixed with the problem's own.
// A value between its bounds draws only from the side on which the column is now.
func (p pump) distance(w *worker.Worker, rounded, values []float64, costWeight float64) []float64 {
	cost, costs := p.matrix.of(w).cost, make([]float64, len(values))
	var pulls, squares float64
	for c, x := range w.LP.Vars() {
		squares += cost[x] * cost[x]
		if !w.LP.IsInteger(simplex.Col(c)) {
			continue
		}
		bounds, at := spanOf(w.Engine.Interval(x), 1), rounded[c]+w.LP.Origin(x).Float64()
		switch {
		case at <= bounds.lower:
			costs[c] = 1
		case at >= bounds.upper:
			costs[c] = -1
		case math.Abs(values[c]-rounded[c]) > worker.NearlyWhole && isFinite(bounds.upper-bounds.lower):
			costs[c] = math.Copysign(1, values[c]-rounded[c])
		}
		pulls++
	}
	if scale := costWeight * math.Sqrt(pulls/squares); isFinite(scale) {
		for c, x := range w.LP.Vars() {
			costs[c] = (1-costWeight)*costs[c] + scale*cost[x]
		}
	}
	return costs
}
