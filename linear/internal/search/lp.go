package search

import (
	"context"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// programOf returns m with every variable continuous.
func programOf(m *model.Model, cost []cuts.Term) *exact.Program {
	p := &exact.Program{Box: make([]intervals.Interval, len(m.Names)), Rows: make([]exact.Row, len(m.Rows)), Cost: cost}
	for x := range p.Box {
		p.Box[x] = m.Domain(cuts.Var(x))
	}
	for _, steps := range m.Steps {
		p.Unit = append(p.Unit, steps.Float64())
	}
	terms := make([]cuts.Term, 0, len(m.Terms))
	for r := range model.RowID(len(m.Rows)) {
		start := len(terms)
		terms = m.AppendLeft(terms, r.Upper())
		p.Rows[r] = exact.Row{Terms: slices.Clip(terms[start:]), Limits: m.Limits(r)}
	}
	return p
}

// isLinearProgram reports whether the task has variables, all of them real.
func isLinearProgram(task Task) bool {
	return len(task.Model.Reals) > 0 && !slices.Contains(task.Model.Reals, false) && task.Propagators == nil
}

// solveLinearProgram needs no search: one exact solve gives the answer, and its duals are the proof.
func solveLinearProgram(ctx context.Context, task Task) (result Result) {
	if task.Start != nil {
		result.Best = &Incumbent{Solution: *task.Start, Cost: task.Start.Cost(task.Cost)}
	}
	if task.Progress != nil {
		task.Progress(Report{Best: result.Best, Phase: portfolio.Relaxation})
	}
	p := programOf(task.Model, task.Cost)
	solved := exact.Solve(ctx, p, nil, int64(task.Budget))
	switch solved.Status {
	case simplex.Infeasible:
		result.Complete, result.proved = true, proof.Contradiction(refute(task.Log.Frame(), p, solved.Duals))
		return result
	case simplex.Optimal, simplex.Unbounded:
	default:
		return result
	}
	point, start := Point(solved.Values), result.Best
	result.Best = &Incumbent{Solution: point, Cost: point.Cost(task.Cost)}
	if solved.Status == simplex.Unbounded {
		result.Ray = solved.Ray.Nums
		return result
	}
	least := result.Best.Cost
	if task.Improved != nil && (start == nil || least.Cmp(start.Cost) < 0) {
		task.Improved(result.Best)
	}
	result.Complete, result.Bound, result.duals = true, least, &solved.Duals
	result.proved = proof.Bound{Line: proveOptimum(task.Log.Frame(), p, solved.Duals, least), Least: least}
	return result
}

// reducedCosts returns c − Aᵀy by variable, over the denominator of y.
func reducedCosts(p *exact.Program, y exact.Vector) []intervals.Int {
	sums := make([]intervals.Sum, len(p.Box))
	for _, t := range p.Cost {
		sums[t.Var].AddProduct(y.Den, t.Coef)
	}
	for r, row := range p.Rows {
		if weight := y.Nums[r].Neg(); !weight.IsZero() {
			for _, t := range row.Terms {
				sums[t.Var].AddProduct(weight, t.Coef)
			}
		}
	}
	reduced := make([]intervals.Int, len(sums))
	for x := range sums {
		reduced[x] = sums[x].Int()
	}
	return reduced
}

// dualUses returns the rows that the duals y pick, and the bounds that cancel the reduced costs.
func dualUses(f *proof.Frame, p *exact.Program, y exact.Vector) (uses []proof.Use) {
	for r, weight := range y.Nums {
		half := model.RowID(r).Upper()
		if weight.Sign() > 0 {
			half = model.RowID(r).Lower()
		}
		if !weight.IsZero() {
			uses = append(uses, proof.Use{Line: f.Half(half), Multiplier: weight.Abs()})
		}
	}
	for x, d := range reducedCosts(p, y) {
		if !d.IsZero() {
			uses = append(uses, proof.Use{Line: f.Declared(model.SideOf(cuts.Term{Coef: d, Var: cuts.Var(x)})), Multiplier: d.Abs()})
		}
	}
	return uses
}

func proveOptimum(f *proof.Frame, p *exact.Program, y exact.Vector, least *big.Rat) proof.Line {
	if f == nil {
		return 0
	}
	return f.CostAtLeast(least, y.Den, dualUses(f, p, y)...)
}

// refute proves p infeasible by its Farkas ray, or by two limits that cross.
func refute(f *proof.Frame, p *exact.Program, ray exact.Vector) proof.Line {
	if f == nil {
		return 0
	}
	both := func(a, b proof.Line) proof.Line {
		one := intervals.Of(1)
		return f.Refute(proof.Use{Line: a, Multiplier: one}, proof.Use{Line: b, Multiplier: one})
	}
	if x := cuts.Var(slices.IndexFunc(p.Box, intervals.Interval.IsEmpty)); x >= 0 {
		return both(f.Declared(model.Plus(x)), f.Declared(model.Minus(x)))
	}
	if r := model.RowID(slices.IndexFunc(p.Rows, func(row exact.Row) bool { return row.Limits.IsEmpty() })); r >= 0 {
		return both(f.Half(r.Upper()), f.Half(r.Lower()))
	}
	return f.Refute(dualUses(f, &exact.Program{Box: p.Box, Rows: p.Rows}, ray)...)
}

// Duals are the prices of a linear program at its optimum, over one denominator.
type Duals struct {
	Rows, Reduced []intervals.Int // by row and by variable; a positive one picks the lower limit
	Den           intervals.Int
}

// Duals returns those of the task's linear program with the integers fixed as in the best solution,
// which r must have. It reports false if ctx ends first, or if that program is unbounded.
func (r Result) Duals(ctx context.Context, task Task) (Duals, bool) {
	p, y := programOf(task.Model, task.Cost), r.duals
	if y == nil {
		for x := range cuts.Var(len(p.Box)) {
			if !task.Model.IsReal(x) {
				p.Box[x] = intervals.Between(r.Best.Solution.Floor(x), r.Best.Solution.Floor(x))
			}
		}
		solved := exact.Solve(ctx, p, nil, 0)
		if solved.Status != simplex.Optimal {
			return Duals{}, false
		}
		y = &solved.Duals
	}
	return Duals{y.Nums, reducedCosts(p, *y), y.Den}, true
}
