package relax

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// exactSolves is what a relaxation knows of the solves that it has handed to package exact.
type exactSolves struct {
	exactWork fixpoint.Work // the part of its work that they took
	stopped   uint          // how many of those that a search cannot do without have run out of budget
}

// canAffordExact reports whether exact solves have had less than their share of the work.
func (r *Relaxation) canAffordExact() bool {
	const allowance, parts = 1 << 26, 2
	return r.exactWork < allowance+r.Work()/parts
}

// program returns the relaxation of the present box for the exact solver, its rows, and the simplex's basis for it.
func (r *Relaxation) program() (p *exact.Program, rows []row, basis []simplex.State) {
	rows = slices.Concat(r.rows, r.omitted)
	p = &exact.Program{Box: r.Box(), Rows: make([]exact.Row, len(rows)), Cost: r.costTerms, Unit: r.steps}
	basis = make([]simplex.State, len(p.Box), len(p.Box)+len(p.Rows))
	for x, c := range r.colOf {
		basis[x] = simplex.AtLower
		if c != noCol {
			basis[x] = r.lp.ColState(c)
		}
	}
	for i, w := range rows {
		first, sign := w.left()
		limits, state := intervals.AtMost(first.Inequality().Upper), simplex.Basic
		if i < len(r.rows) {
			state = r.lp.RowState(simplex.Row(i))
		}
		if sign > 0 && w.halves[lower] != nil {
			limits = limits.Intersect(intervals.AtLeast(w.halves[lower].Inequality().Upper.Neg()))
		} else if sign < 0 && state == simplex.AtLower { // the row is turned round
			state = simplex.AtUpper
		}
		p.Rows[i], basis = exact.Row{Terms: first.Inequality().Terms, Limits: limits}, append(basis, state)
	}
	return p, rows, basis
}

// runExact solves p from a basis, within a budget that grows with the work of the simplex.
func (r *Relaxation) runExact(ctx context.Context, p *exact.Program, basis []simplex.State) exact.Result {
	const leastBudget, budgetFactor, mostDoublings = 1 << 28, 4, 20
	result := exact.Solve(ctx, p, basis, (leastBudget+budgetFactor*r.lp.Work())<<min(r.stopped, mostDoublings))
	work := fixpoint.Work(result.Work) + 20*fixpoint.Work(len(p.Box)+len(p.Rows))
	r.work, r.exactWork = r.work+work, r.exactWork+work
	return result
}

// solveExactly solves the relaxation from the simplex's basis. It returns the optimal dual or a Farkas ray, or nil.
func (r *Relaxation) solveExactly(ctx context.Context) (*dual, exact.Result) {
	p, rows, basis := r.program()
	result := r.runExact(ctx, p, basis)
	var scale factor
	switch result.Status {
	case simplex.Optimal:
		scale.mantissa = result.Duals.Den
	case simplex.Infeasible:
	default:
		return nil, result
	}
	var multipliers []multiplier
	for i, y := range result.Duals.Nums {
		h, _ := rows[i].left()
		if y.Sign() > 0 {
			h = rows[i].halves[lower]
		}
		if !y.IsZero() {
			multipliers = append(multipliers, multiplier{factor{mantissa: y.Abs()}, h})
		}
	}
	return r.evaluate(multipliers, scale), result
}

// exactDual is [Relaxation.solveExactly] for those who want only the dual.
func (r *Relaxation) exactDual(ctx context.Context) *dual {
	d, _ := r.solveExactly(ctx)
	return d
}

// SolveReals returns the best values of the real variables, exactly, once the engine has fixed all the
// integers. The result has every variable of the model. It is false if there are none, or they take too long.
func (r *Relaxation) SolveReals(ctx context.Context) (exact.Vector, bool) {
	p, _, basis := r.program()
	result := r.runExact(ctx, p, basis)
	return result.Values, result.Status == simplex.Optimal
}
