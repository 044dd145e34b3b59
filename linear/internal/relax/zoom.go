package relax

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// Zoom is for a solution that looks whole, but breaks a row by too little for the simplex to see.
// It moves the origin there, magnifies until the violation has size 1, and solves a copy of the
// simplex (iterative refinement). If that is infeasible it calls inspect, for which
// [Relaxation.Ray] and [Relaxation.Refutation] use the copy: a ray does not depend on origin or scale.
func (r *Relaxation) Zoom(ctx context.Context, inspect func()) {
	point := make([]intervals.Int, len(r.vars))
	for c, value := range r.Values() {
		point[c] = r.Nearest(r.vars[c], value)
	}
	rooms, worst := make([][2]float64, len(r.rows)), 0.0 // below and above each row's sum
	for i, w := range r.rows {
		var sum intervals.Sum
		terms, sign := w.terms()
		largest := 1.0
		for k, t := range terms {
			sum.AddProduct(t.Coef, point[w.cols[k]])
			largest = max(largest, math.Abs(t.Coef.Float64()))
		}
		activity := sum.Int().Mul(intervals.Of(sign))
		if rooms[i] = [2]float64{math.Inf(1), math.Inf(1)}; w.lower != nil {
			rooms[i][0] = w.lower.Inequality().Upper.Add(activity).Float64()
		}
		if w.upper != nil {
			rooms[i][1] = w.upper.Inequality().Upper.Sub(activity).Float64()
		}
		worst, r.work = max(worst, -min(rooms[i][0], rooms[i][1])/largest), r.work+20*int64(len(terms))
	}
	if worst <= 0 || worst > 1e-4 {
		return
	}
	whole, magnified, factor := r.lp, r.lp.Clone(), math.Ldexp(1, -math.Ilogb(worst))
	for c, x := range r.vars {
		lower, upper := r.ends(x)
		at := point[c].Sub(r.Origin(x)).Float64()
		magnified.SetBounds(simplex.Col(c), factor*(lower-at), factor*(upper-at))
	}
	for i, room := range rooms {
		magnified.SetRowBounds(simplex.Row(i), -factor*room[0], factor*room[1])
	}
	status := magnified.Solve(ctx, simplex.Limits{Pivots: 1000 + 10*len(r.rows)})
	if r.work += max(magnified.Work()-whole.Work(), 0); status == simplex.Infeasible {
		r.lp = magnified
		inspect()
		r.lp = whole
	}
}
