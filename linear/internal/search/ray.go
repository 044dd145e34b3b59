package search

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// findRay returns a whole direction that keeps every row and bound, lowers the cost, and is of no concern to
// the propagators, or nil. Any multiple of a ray is one, so a fractional solution of this cone only needs scaling.
func findRay(ctx context.Context, task Task) Point {
	const budget = 1 << 34
	m := task.Model
	if !slices.ContainsFunc(task.Cost, func(t cuts.Term) bool { return m.Low[model.SideOf(t)] == model.Open }) {
		return nil
	}
	cone := &exact.Program{Rows: []exact.Row{{Terms: task.Cost, Limits: intervals.AtMost(intervals.Of(-1))}}}
	for x := range cuts.Var(len(m.Names)) {
		cone.Box = append(cone.Box, model.Recession(m.Domain(x)))
	}
	if task.Propagators != nil {
		for _, x := range task.Propagators.Vars {
			cone.Box[x] = intervals.New(0, 0)
		}
	}
	for r := range model.RowID(len(m.Rows)) {
		cone.Rows = append(cone.Rows, exact.Row{Terms: m.AppendLeft(nil, r.Upper()), Limits: model.Recession(m.Limits(r))})
	}
	if result := exact.Solve(ctx, cone, nil, budget); result.Status == simplex.Optimal {
		return result.Values.Nums
	}
	return nil
}
