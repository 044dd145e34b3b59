package explain

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// relaxationWork limits the exact simplex to about a second, since its answer only
// adds a remark to a clash that is already proved.
const relaxationWork = 1_000_000_000

// A relaxation is what is known of a system over the rationals.
type relaxation struct {
	verdict Verdict
	used    boundSet // by the proof that it is infeasible; nil if there is no such proof
}

// solveRelaxation decides exactly whether s, which has no integer solution, has one in fractions.
func (s *System) solveRelaxation(ctx context.Context) relaxation {
	m, err := s.Oracle.Linearized()
	switch {
	case err != nil || len(s.Scopes) > 0:
		return relaxation{verdict: Unknown}
	case isNetwork(m):
		return relaxation{verdict: Infeasible}
	}
	var program exact.Program
	for x := range cuts.Var(len(m.Names)) {
		program.Box = append(program.Box, m.Domain(x))
	}
	for r := range model.RowID(len(m.Rows)) {
		program.Rows = append(program.Rows, exact.Row{Terms: m.AppendLeft(nil, r.Upper()), Limits: m.Limits(r)})
	}
	switch result := exact.Solve(ctx, &program, nil, relaxationWork); result.Status {
	case simplex.Optimal:
		return relaxation{verdict: Feasible}
	case simplex.Infeasible:
		return relaxation{Infeasible, farkasBounds(&program, result.Duals.Nums)}
	default:
		return relaxation{verdict: Unknown}
	}
}

// farkasBounds returns the bounds that a Farkas proof uses. Its multipliers, of which a positive one takes
// a row's lower limit, add the rows up to Σ aᵢxᵢ ≥ b. The greatest value of that sum within
// the box is below b, and it rests on the upper bound of xᵢ if aᵢ > 0, and on the lower if aᵢ < 0.
func farkasBounds(program *exact.Program, multipliers []intervals.Int) boundSet {
	sum := make([]intervals.Int, len(program.Box))
	for r, y := range multipliers {
		for _, t := range program.Rows[r].Terms {
			sum[t.Var] = sum[t.Var].Add(y.Mul(t.Coef))
		}
	}
	used := boundSet{}
	for x, a := range sum {
		if !a.IsZero() {
			used[model.SideOf(cuts.Term{Coef: a, Var: cuts.Var(x)}).Neg()] = true
		}
	}
	return used
}

// isNetwork reports whether each row of m limits one variable or the difference of two. Such
// a matrix is totally unimodular, so it has an integer solution if it has any.
func isNetwork(m *model.Model) bool {
	for r := range model.RowID(len(m.Rows)) {
		var seen [2]bool // by sign
		for _, t := range m.RowTerms(r) {
			if seen[t.Side&1] || !m.Pool.Unpack(t.Coef).Equal(one) {
				return false
			}
			seen[t.Side&1] = true
		}
	}
	return true
}
