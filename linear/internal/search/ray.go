package search

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// findRay returns a whole direction that keeps every row and bound, lowers the cost, and is
// of no concern to the propagators, or nil. Such directions are the solutions of a model of their own.
func findRay(ctx context.Context, task Task) Point {
	const (
		budget        = 1 << 30 // of a search for one
		simplexBudget = 16 * budget
		tolerance     = 1e-9 // in guessing fractions, which the engine then checks
	)
	if !slices.ContainsFunc(task.Cost, func(t cuts.Term) bool { return task.Model.Low[model.SideOf(t)] == model.Open }) {
		return nil
	}
	m, cone := task.Model, new(model.Model)
	for x, name := range m.Names {
		cone.AddVar(name, model.Recession(m.Domain(cuts.Var(x))))
	}
	for _, x := range task.Opaque {
		cone.Low[model.Plus(x)], cone.Low[model.Minus(x)] = 0, 0
	}
	for r := range model.RowID(len(m.Rows)) {
		cone.AddRow(m.AppendLeft(nil, r.Upper()), model.Recession(m.Limits(r)))
	}
	cone.AddRow(task.Cost, intervals.AtMost(one.Neg()))

	// Any multiple of a ray is one, so a fractional solution only needs scaling.
	e := engine.New(cone, engine.Config{})
	lp := relax.New(e, cone, nil)
	switch lp.Solve(ctx, simplexBudget) {
	case simplex.Infeasible:
		if lp.Refutation(ctx) != nil {
			return nil
		}
	case simplex.Optimal:
		guess := make(Point, len(cone.Names))
		scaled, _ := cuts.Rationalize(lp.Values(), tolerance)
		for c, x := range lp.Vars() {
			guess[x] = scaled[c]
		}
		if Accepts(ctx, e, guess) {
			return guess
		}
	default:
	}
	return solve(ctx, Task{Model: cone, Threads: 1, Budget: budget}).Best
}
