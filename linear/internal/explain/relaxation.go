package explain

import (
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// The work that the exact simplex may do.
const (
	briefWork     = 1_000_000_000 // about a second, where its answer only saves a search or adds a remark
	unlimitedWork = 0
)

// A relaxation is what is known of a system's rows over the rationals.
type relaxation struct {
	verdict Verdict
	point   Point // if it is feasible

	// The rows and bounds of the Farkas proof, if there is one.
	rows   []Member
	bounds boundSet
}

// solveRelaxation decides exactly whether the rows of s have a solution in fractions.
func (s *System) solveRelaxation(ctx context.Context, work int64) relaxation {
	m, owners, err := s.Oracle.Linearized()
	if err != nil {
		return relaxation{verdict: Unknown}
	}
	program := programOf(m)
	switch result := exact.Solve(ctx, program, nil, work); result.Status {
	case simplex.Optimal:
		return relaxation{verdict: Feasible, point: Point(result.Values)}
	case simplex.Infeasible:
		found := relaxation{verdict: Infeasible, bounds: farkasBounds(program, result.Duals.Nums)}
		for r, y := range result.Duals.Nums {
			if y.IsZero() && !program.Rows[r].Limits.IsEmpty() { // a row whose limits cross needs no multiplier
				continue
			}
			if added := r - len(s.Model.Rows); added >= 0 {
				r = int(owners[added])
			}
			found.rows = append(found.rows, Member(r))
		}
		return found
	default:
		return relaxation{verdict: Unknown}
	}
}

func programOf(m *model.Model) *exact.Program {
	program := new(exact.Program)
	for x := range cuts.Var(len(m.Names)) {
		program.Box = append(program.Box, m.Domain(x))
		program.Unit = append(program.Unit, math.Ldexp(1, m.StepsOf(x).BitLen()-1))
	}
	for r := range model.RowID(len(m.Rows)) {
		program.Rows = append(program.Rows, exact.Row{Terms: m.AppendLeft(nil, r.Upper()), Limits: m.Limits(r)})
	}
	return program
}

// decideByRelaxation returns what the relaxation settles of s itself: that it has no solution, by
// the rows of a Farkas proof, or that it has one, if the vertex is whole where it must be.
func (s *System) decideByRelaxation(ctx context.Context) Finding {
	work := int64(briefWork)
	if s.Model.Reals != nil { // a search would begin with the same work
		work = unlimitedWork
	}
	switch r := s.solveRelaxation(ctx, work); {
	case r.verdict == Infeasible:
		return Finding{Verdict: Infeasible, Used: r.rows}
	case r.verdict == Feasible && len(s.Scopes) == 0 && s.isIntegral(r.point):
		return Finding{Verdict: Feasible, Solution: r.point}
	}
	return Finding{}
}

// isIntegral reports whether each integer variable is whole at p.
func (s *System) isIntegral(p Point) bool {
	for x, n := range p.Nums {
		if !s.Model.IsReal(cuts.Var(x)) && !n.FloorDiv(p.Den).Mul(p.Den).Equal(n) {
			return false
		}
	}
	return true
}

// isLinearProgram reports whether s has real variables and no others.
func (s *System) isLinearProgram() bool {
	return s.Model.Reals != nil && !slices.Contains(s.Model.Reals, false)
}

// relaxationOfClash is solveRelaxation for a system that is known to have no solution.
func (s *System) relaxationOfClash(ctx context.Context) relaxation {
	if len(s.Scopes) > 0 {
		return relaxation{verdict: Unknown}
	}
	if m, _, err := s.Oracle.Linearized(); err == nil && m.Reals == nil && isNetwork(m) {
		return relaxation{verdict: Infeasible}
	}
	r := s.solveRelaxation(ctx, briefWork)
	if s.isLinearProgram() { // even if the simplex was stopped
		r.verdict = Infeasible
	}
	return r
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
