package relax

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Separator is one family of cuts, as a bit in a set of them.
type Separator uint8

// The separators.
const (
	Gomory Separator = 1 << iota
	MixedRounding
	ZeroHalf
	Covers
	Cliques
	Tightening
	Probing // which comes before the rounds
)

// A Plan says how hard [Relaxation.Strengthen] tries, and what becomes of its cuts.
type Plan struct {
	Rounds int // the most
	// A round has stalled if it adds less than Gain times what all rounds have gained. Stalls of them in a row end the work.
	Gain    float64
	Stalls  int
	Work    int64 // of the relaxation, at which to end
	Quota   cuts.Quota
	Terms   int // the most in all cuts together
	Without Separator

	// Settle runs the engine.
	Settle func() fixpoint.Outcome
	// Admit is given each cut, bound and contradiction that is found. It returns the form in which
	// later cuts are to cite it, or nil if it is not for the simplex, and the side that the engine has it under.
	Admit func(*cuts.Derivation) (*cuts.Derivation, model.Side)
	// Solved, if set, is called at each optimum. It may tighten the box, and returns false to end the work.
	Solved func(round int) bool
}

// mostIdle is how many solutions in a row a cut may be slack for before it leaves the simplex.
const mostIdle = 3

// Strengthen works in rounds: solve, separate, select, add, propagate. It returns the
// engine's outcome, and whether the simplex is left at an optimum.
func (r *Relaxation) Strengthen(ctx context.Context, plan *Plan) (outcome fixpoint.Outcome, isOptimal bool) {
	var first, best float64
	for round, stalls := 0, 0; ; round++ {
		if outcome = plan.Settle(); outcome != fixpoint.Stable {
			return outcome, false
		}
		r.Refresh()
		status := r.Solve(ctx, plan.Work)
		if status == simplex.Infeasible {
			if d := r.Refutation(ctx); d != nil {
				plan.Admit(d)
			}
		}
		if status != simplex.Optimal {
			return plan.Settle(), false
		}
		value := r.lp.Objective() + r.offset.Float64()
		if round == 0 {
			first, best = value, value
		} else if stalls++; value-best > plan.Gain*(best-first)+1e-9*math.Abs(best)+1e-7 {
			stalls, best = 0, value
		}
		goOn := plan.Solved == nil || plan.Solved(round)
		if !goOn || round == plan.Rounds || stalls >= plan.Stalls || plan.Terms <= 0 {
			return plan.Settle(), true
		}
		if outcome = plan.Settle(); outcome != fixpoint.Stable {
			return outcome, false
		}
		found := r.separate(ctx, plan)
		if ctx.Err() != nil {
			return fixpoint.Stopped, true
		}
		if len(found) == 0 {
			return fixpoint.Stable, true
		}
		// A round that fills its quota with short cuts has not caught up yet, whatever the bound says.
		if len(found) == plan.Quota.Cuts && len(found[len(found)/2].Inequality().Terms) <= 30 {
			stalls = min(stalls, 0)
		}
		r.Retire(mostIdle)
		for _, d := range found {
			plan.Terms -= len(d.Inequality().Terms)
			if cited, slot := plan.Admit(d); cited != nil {
				r.add(row{upper: cited, slot: slot, isCut: true})
			}
		}
	}
}

// Retire removes the cuts that have now been slack at this many solutions in a row.
func (r *Relaxation) Retire(idle int) {
	drop, kept := make([]bool, len(r.rows)), r.rows[:0]
	for i, w := range r.rows {
		if w.idle++; r.lp.RowState(simplex.Row(i)) != simplex.Basic {
			w.idle = 0
		}
		if drop[i] = w.isCut && w.idle >= idle; !drop[i] {
			kept = append(kept, w)
		}
	}
	if len(kept) < len(r.rows) {
		clear(r.rows[len(kept):])
		r.rows = kept
		r.lp.RemoveRows(drop)
	}
}

// separate returns the cuts of one round.
func (r *Relaxation) separate(ctx context.Context, plan *Plan) []*cuts.Derivation {
	var halves []*cuts.Derivation
	places := make([][2]int32, len(r.rows)) // of each row's upper and lower half; that of the other if it has one
	for i, w := range r.rows {
		places[i][0] = int32(len(halves))
		for _, half := range [2]*cuts.Derivation{w.upper, w.lower} {
			if half != nil {
				halves = append(halves, half)
			}
		}
		places[i][1] = int32(len(halves) - 1)
	}
	box, point := make([]intervals.Interval, len(r.colOf)), r.point()
	for x := range box {
		box[x] = r.engine.Interval(cuts.Var(x))
	}
	view, err := cuts.NewRelaxation(halves, box, point, plan.Quota)
	if err != nil {
		return nil
	}
	var found []*cuts.Derivation
	for _, s := range []struct {
		Separator
		run func(context.Context) []*cuts.Derivation
	}{
		{Tightening, view.TightenCoefficients},
		{Cliques, view.Cliques},
		{Covers, view.Covers},
		{ZeroHalf, view.ZeroHalf},
		{MixedRounding, view.MixedRounding},
		{Gomory, func(ctx context.Context) []*cuts.Derivation {
			return view.Gomory(ctx, r.tableau(point, places, 4*plan.Quota.Cuts))
		}},
	} {
		if plan.Without&s.Separator == 0 {
			found = append(found, s.run(ctx)...)
		}
	}
	chosen := view.Select(found)
	r.work += 3*view.Work() + 50*int64(len(box))
	return chosen
}

// tableau yields the rows of the most fractional basic variables, as weights of the halves.
func (r *Relaxation) tableau(point cuts.Point, places [][2]int32, most int) func(func([]cuts.Weight) bool) {
	fraction := func(c simplex.Col) float64 { return math.Abs(math.Remainder(point.Offset[r.vars[c]], 1)) }
	var cols []simplex.Col
	for c := range simplex.Col(len(r.vars)) {
		if r.lp.ColState(c) == simplex.Basic && fraction(c) > 0.005 {
			cols = append(cols, c)
		}
	}
	slices.SortStableFunc(cols, func(a, b simplex.Col) int { return cmp.Compare(fraction(b), fraction(a)) })
	return func(yield func([]cuts.Weight) bool) {
		var entries []simplex.Entry
		var weights []cuts.Weight
		for _, c := range cols[:min(len(cols), most)] {
			entries, weights = r.lp.TableauRow(c, entries[:0]), weights[:0]
			for _, entry := range entries {
				w, value := &r.rows[entry.Row], r.suggested([]float64{entry.Value})[0]
				if w.upper == nil || w.lower != nil && r.lp.RowState(entry.Row) == simplex.AtLower {
					weights = append(weights, cuts.Weight{Row: places[entry.Row][1], Value: -value})
				} else {
					weights = append(weights, cuts.Weight{Row: places[entry.Row][0], Value: value})
				}
			}
			if !yield(weights) {
				return
			}
		}
	}
}
