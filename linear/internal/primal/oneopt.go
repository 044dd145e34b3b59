package primal

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// oneOpt moves one integer of the incumbent after another as far towards a lower cost as the rows allow, the dearest first.
type oneOpt struct {
	matrix *lazyMatrix
	last   *worker.Incumbent // which it has nothing more to do for
}

func (h *oneOpt) try(w *worker.Worker, budget fixpoint.Work) bool {
	best := w.Board.Best()
	if best == nil || best == h.last {
		return false
	}
	a := h.matrix.of(w)
	box, point := a.box(w), make([]float64, len(a.columns))
	var order []cuts.Var
	for x := range w.Problem.Vars() {
		point[x] = box[x].clamp(w.Problem.ValueIn(best.Solution, x).Float64() / a.unit[x])
		if !a.isReal[x] && a.cost[x] != 0 {
			order = append(order, x)
		}
	}
	sums, hasMoved := a.activities(point), false
	order = slices.DeleteFunc(order, func(x cuts.Var) bool { return a.cheaperStep(x, point[x], box[x], sums) == 0 })
	slices.SortStableFunc(order, func(x, y cuts.Var) int { return cmp.Compare(math.Abs(a.cost[y]), math.Abs(a.cost[x])) })
	for _, x := range order {
		step := a.cheaperStep(x, point[x], box[x], sums)
		point[x], hasMoved = point[x]+step, hasMoved || step != 0
		for _, e := range a.columns[x] {
			sums[e.row] += e.coef * step
		}
	}
	w.Borrow(entryWork * fixpoint.Work(a.terms+len(point)))
	if hasMoved {
		complete(w, fixingsAt(w, point), 0, budget)
	}
	h.last = w.Board.Best()
	return true
}

// cheaperStep returns the longest whole step from value that lowers the cost of x, and takes no row further outside its limits.
func (a *matrix) cheaperStep(x cuts.Var, value float64, bounds span, sums []float64) float64 {
	sign, length := 1.0, bounds.upper-value
	if a.cost[x] > 0 {
		sign, length = -1, value-bounds.lower
	}
	for _, e := range a.columns[x] {
		if length < 1 {
			return 0
		}
		slack := a.limits[e.row].upper - sums[e.row]
		if sign*e.coef < 0 {
			slack = sums[e.row] - a.limits[e.row].lower
		}
		length = min(length, (slack+rowTolerance)/math.Abs(e.coef))
	}
	if length < 1 || !isFinite(length) {
		return 0
	}
	return sign * math.Floor(length)
}
