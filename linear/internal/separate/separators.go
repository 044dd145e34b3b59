package separate

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Separator is one family of cuts, as a bit in a set of them.
type Separator uint16

// The separators.
const (
	Gomory Separator = 1 << iota
	MixedRounding
	ZeroHalf
	Covers
	Cliques
	Tightening
	Probes // which come before the rounds
	Paths
	CutSets

	numSeparators = iota
)

// separate returns the cuts of one round, and the separators that ran and found none.
func separate(ctx context.Context, lp *relax.Relaxation, plan *Plan, without Separator) (chosen []*cuts.Derivation, fruitless Separator) {
	const rowsPerCut = 4 // of the tableau, for each cut that the quota allows
	tableau, box := lp.Tableau(), lp.Box()
	view, err := cuts.NewRelaxation(tableau.Halves, box, lp.Point(), plan.Quota)
	if err != nil {
		return nil, 0
	}
	view.SetScales(lp.Scales())
	view.MarkCuts(tableau.FirstCut)
	var found, cutSets []*cuts.Derivation
	for _, s := range []struct {
		Separator
		run func(context.Context) []*cuts.Derivation
	}{
		{Tightening, view.TightenCoefficients},
		{Cliques, view.Cliques},
		{Covers, view.Covers},
		{ZeroHalf, view.ZeroHalf},
		{MixedRounding, view.MixedRounding},
		{CutSets, view.CutSets},
		{Paths, view.Paths},
		{Gomory, func(ctx context.Context) []*cuts.Derivation {
			return view.Gomory(ctx, fractionalRows(lp, tableau, rowsPerCut*plan.Quota.Cuts))
		}},
	} {
		if without&s.Separator == 0 {
			before := len(found)
			found = append(found, s.run(ctx)...)
			if s.Separator == CutSets {
				cutSets = found[before:]
			}
			if len(found) == before {
				fruitless |= s.Separator
			}
		}
	}
	chosen = view.Select(found)
	plan.hasCutSets = slices.ContainsFunc(chosen, func(d *cuts.Derivation) bool { return slices.Contains(cutSets, d) })
	lp.Charge(fixpoint.Work(3*view.Work() + 50*int64(len(box))))
	return chosen, fruitless
}

// fractionalRows yields the tableau's rows for the most fractional basic integers.
func fractionalRows(lp *relax.Relaxation, tableau *relax.Tableau, most int) iter.Seq[[]cuts.Weight] {
	const leastFraction = 0.005
	values := lp.Values()
	fraction := func(c simplex.Col) float64 { return math.Abs(math.Remainder(values[c], 1)) }
	var cols []simplex.Col
	for c := range simplex.Col(len(values)) {
		if lp.LP().ColState(c) == simplex.Basic && lp.IsInteger(c) && fraction(c) > leastFraction {
			cols = append(cols, c)
		}
	}
	slices.SortStableFunc(cols, func(a, b simplex.Col) int { return cmp.Compare(fraction(b), fraction(a)) })
	return func(yield func([]cuts.Weight) bool) {
		var weights []cuts.Weight
		for _, c := range cols[:min(len(cols), most)] {
			weights = tableau.AppendRow(weights[:0], c)
			if !yield(weights) {
				return
			}
		}
	}
}
