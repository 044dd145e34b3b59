package search

import (
	"cmp"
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
func findRay(ctx context.Context, task Task) []intervals.Int {
	const defaultBudget = 1 << 34
	m := task.Model
	if !slices.ContainsFunc(task.Cost, func(t cuts.Term) bool { return m.Low[model.SideOf(t)] == model.Open }) {
		return nil
	}
	cone := programOf(m, nil)
	for x := range cone.Box {
		cone.Box[x] = model.Recession(cone.Box[x])
	}
	if task.Propagators != nil {
		for _, x := range task.Propagators.Vars {
			cone.Box[x] = intervals.New(0, 0)
		}
	}
	for r := range cone.Rows {
		cone.Rows[r].Limits = model.Recession(cone.Rows[r].Limits)
	}
	cone.Rows = append(cone.Rows, exact.Row{Terms: task.Cost, Limits: intervals.AtMost(intervals.Of(-1))})
	if result := exact.Solve(ctx, cone, nil, int64(cmp.Or(task.Budget, defaultBudget))); result.Status == simplex.Optimal {
		return result.Values.Nums
	}
	return nil
}
