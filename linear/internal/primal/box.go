package primal

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A growingBox closes the open ends of the integers and searches what is left, at a distance that grows each time.
type growingBox struct {
	search SubSearch
	radius intervals.Int
}

// firstRadius is where open ends are closed at first, and mostRadiusBits where that stops growing.
const firstRadius, mostRadiusBits = 4, 512

func newGrowingBox(search SubSearch) *growingBox {
	return &growingBox{search, intervals.Of(firstRadius)}
}

func (g *growingBox) try(w *worker.Worker, _ fixpoint.Work) bool {
	if !w.HasOpenEnd() {
		return false
	}
	box := w.RootBox()
	for x, domain := range box {
		lower, hasLower := domain.Lower()
		upper, hasUpper := domain.Upper()
		switch {
		case w.Problem.Model.IsReal(cuts.Var(x)):
		case !hasLower && !hasUpper:
			box[x] = intervals.Between(g.radius.Neg(), g.radius)
		case !hasLower:
			box[x] = intervals.Between(upper.Sub(g.radius), upper)
		case !hasUpper:
			box[x] = intervals.Between(lower, lower.Add(g.radius))
		}
	}
	g.search.within(w, box)
	if g.radius.BitLen() < mostRadiusBits {
		g.radius = g.radius.Mul(intervals.Of(int64(2 + g.radius.BitLen())))
	}
	return true
}
