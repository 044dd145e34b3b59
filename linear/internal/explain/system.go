package explain

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Member is a row of a system, by its number, or a propagator, numbered on from the last row.
type Member int32

// A Condition limits a row to the points at which a 0–1 variable is 1, or to those at which it is 0.
type Condition struct {
	Var     cuts.Var
	WhenOne bool
}

// A System is the constraints that are to be explained, and the means to solve parts of them.
type System struct {
	// Model has the declared intervals, and the rows without their conditions. The bounds of a real
	// variable are exact on its grid, which is the same in each part of the system.
	Model      *model.Model
	Conditions map[model.RowID]Condition
	Scopes     [][]cuts.Var // by propagator: the variables that it reads
	Oracle     Oracle
}

// An Oracle answers questions about one system. Both of its searches leave the objective out.
type Oracle interface {
	// Refute makes a brief attempt to show that there is no solution. Its verdict is not [Feasible].
	Refute(context.Context) (Finding, error)
	// Solve searches until it has a verdict or the context ends.
	Solve(context.Context) (Finding, error)
	// Accepts reports whether a propagator holds at a point, which has a value for every variable.
	Accepts(propagator Member, point Point) (bool, error)
	// Linearized returns the model with plain rows in the place of the conditional ones. One that
	// takes two has its second after all other rows, and owners says whose each of those is.
	Linearized() (m *model.Model, owners []model.RowID, err error)
	// Restrict returns the system whose i-th member is members[i] and whose i-th variable is vars[i].
	// Both are in order, and the members read no other variable.
	Restrict(members []Member, vars []cuts.Var) *System
	// Lift returns the system in which these declared bounds are open, and are rows instead.
	// The new rows follow the old ones, in the order given.
	Lift(bounds []model.Side) *System
}

// A Verdict says whether a system has a solution.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Feasible
	Infeasible
)

// A Point has the value of each variable, on its grid, over one positive denominator.
type Point struct {
	Nums []intervals.Int
	Den  intervals.Int
}

// A Finding is a verdict and the evidence for it.
type Finding struct {
	Verdict Verdict
	// Solution is set if the verdict is Feasible.
	Solution Point
	// Used is set if the verdict is Infeasible, to members that have no solution by themselves, in any
	// order and some perhaps twice. All of them are a correct answer, and fewer save searches.
	Used []Member
}

// refute is the oracle's brief attempt. A linear program is spared it, since its relaxation settles all.
func (s *System) refute(ctx context.Context) (Finding, error) {
	if s.isLinearProgram() {
		return Finding{}, nil
	}
	return s.Oracle.Refute(ctx)
}

// Members returns all the members, in order.
func (s *System) Members() []Member {
	all := make([]Member, len(s.Model.Rows)+len(s.Scopes))
	for m := range all {
		all[m] = Member(m)
	}
	return all
}

func (s *System) isRow(m Member) bool { return int(m) < len(s.Model.Rows) }

// varsOf returns the variables that m reads, some perhaps twice. The slice must not be changed.
func (s *System) varsOf(m Member) (vars []cuts.Var) {
	if !s.isRow(m) {
		return s.Scopes[int(m)-len(s.Model.Rows)]
	}
	for _, t := range s.Model.RowTerms(model.RowID(m)) {
		vars = append(vars, t.Side.Var())
	}
	if when, ok := s.Conditions[model.RowID(m)]; ok {
		vars = append(vars, when.Var)
	}
	return vars
}

// restrict returns a system of the members, which must be in order, over just their variables.
func (s *System) restrict(members []Member) (part *System, vars []cuts.Var) {
	for _, m := range members {
		vars = append(vars, s.varsOf(m)...)
	}
	slices.Sort(vars)
	vars = slices.Compact(vars)
	return s.Oracle.Restrict(members, vars), vars
}
