package linear

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
)

// A Leeway says which limits [RepairLimits] may move. The zero value lets it move those of any row,
// and declared bounds too if no change of rows is enough.
//
// The bounds of an integer variable declared in 0..1 never move. Nor do those of the variables
// of a propagator, a conditional row or a decomposition, whose meaning may rest on them, nor the rows of a decomposition.
type Leeway struct {
	KeepRows   []Row // whose limits stay as they are
	KeepBounds []Var // likewise
	// MoveBounds lets declared bounds move even if a change of rows would be enough.
	MoveBounds bool
}

// A LimitChange is the limits of a row or a variable, before and after a repair. They are inclusive,
// as in [System.Constraint]. Two limits that were equal move together, so an equality stays one.
type LimitChange struct {
	Old, New Range
	By       Number // how far they moved, which is positive
}

// A RowChange is a change to the limits of a row.
type RowChange struct {
	Row Row
	LimitChange
}

// A BoundChange is a change to the declared bounds of a variable.
type BoundChange struct {
	Var Var
	LimitChange
}

// A LimitRepair is the result of [RepairLimits].
type LimitRepair struct {
	// Original says whether the system had a solution as it was: [Feasible], [Infeasible], or [Stopped] if that is unknown.
	Original Status
	// Status is [Optimal] if the change is proved least, and [Feasible] if the call ended before that.
	// It is [Infeasible] if no change that is allowed is enough, and [Stopped] if the call ended before it found one.
	// The fields below are set only if it is Optimal or Feasible.
	Status Status
	// Rows and Bounds are the changes, in the system's order. There are none if it had a solution.
	Rows   []RowChange
	Bounds []BoundChange
	// Total is the sum of the changes, and no repair that moves the same kinds of limit has less than AtLeast.
	Total, AtLeast Number
	// System is the system with these changes. It keeps all names and numbers, and the objective.
	System *System
	// Values is a solution of it, though not one that is best for the objective.
	Values Values
}

// RepairLimits finds the least change of limits that gives sys a solution: that with the least sum of the distances
// that they move, each in the units of its own row or variable. Coefficients, conditions, integrality
// and propagators stay as they are. It leaves sys unchanged, and takes the options of [Explain].
//
// The repaired system is checked against its solution before it is returned. If that fails, the error wraps [ErrInternal].
func RepairLimits(ctx context.Context, sys *System, leeway Leeway, opts ...Option) (*LimitRepair, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	free, err := sys.movable(leeway)
	if err != nil {
		return nil, err
	}
	searching := func(s *settings) { *s = set.forSearch() }

	// A solution is mostly found sooner without slacks than by driving them all to 0.
	answer, err := Solve(ctx, sys.elastic(movable{}), searching)
	if err != nil {
		return nil, err
	}
	repair := &LimitRepair{Original: answer.Status}
	if answer.Values != nil {
		repair.Original = Feasible
	}
	var moving movable
	for _, stage := range free.stages(leeway.MoveBounds) {
		if answer.Status != Infeasible {
			break
		}
		moving = stage
		if answer, err = Solve(ctx, sys.elastic(moving), searching); err != nil {
			return nil, err
		}
	}
	repair.Status = answer.Status
	if answer.Values == nil {
		return repair, nil
	}
	repair.fit(sys, moving, answer.Values[:sys.NumVars():sys.NumVars()])
	if err := repair.confirm(answer); err != nil {
		return nil, err
	}
	return repair, nil
}

// fit moves the limits of sys that may move just as far as values need.
func (repair *LimitRepair) fit(sys *System, moving movable, values Values) {
	repaired := sys.variables()
	for x := range Var(sys.NumVars()) {
		if change := stretch(sys.Range(x), values[x]); moving.bounds[x] && change.By.Sign() > 0 {
			repair.Bounds, repair.Total = append(repair.Bounds, BoundChange{x, change}), repair.Total.Add(change.By)
			repaired.SetRange(x, change.New)
		}
	}
	for r, written := range sys.original.allRows() {
		c := sys.Constraint(r)
		if change := stretch(Range{c.Lower, c.Upper}, activity(c.Sum, values)); moving.rows[r] && c.appliesAt(values) && change.By.Sign() > 0 {
			repair.Rows, repair.Total = append(repair.Rows, RowChange{r, change}), repair.Total.Add(change.By)
			written.Lower, written.Upper = change.New.Lower, change.New.Upper
		}
		repaired.Add(sys.Label(r), written)
	}
	repaired.SetObjective(sys.original.objective)
	repaired.copyDecompositions(sys)
	repair.System, repair.Values = repaired, values
}

// confirm checks the repair against its solution and against the search that found it, and takes over that search's bound.
func (repair *LimitRepair) confirm(answer *Answer) error {
	broken, err := repair.System.ViolationsAt(repair.Values)
	if err != nil {
		return err
	}
	if len(broken) > 0 {
		return internalError("the solution of the repaired system breaks %s", broken[0].Name)
	}
	if least, ok := answer.Bound.Value(); ok && least.Sign() > 0 {
		repair.AtLeast = least
	}
	// The slacks of a solution that is not the best may be longer than it needs.
	if repair.Total.Cmp(repair.AtLeast) < 0 || repair.Total.Cmp(answer.Objective) > 0 {
		return internalError("the changes add up to %v, which is not between %v and %v", repair.Total, repair.AtLeast, answer.Objective)
	}
	if repair.Total.Cmp(repair.AtLeast) == 0 {
		repair.Status = Optimal
	}
	return nil
}

// stretch returns the least change that lets value lie in limits, which are inclusive and may cross.
func stretch(limits Range, value Number) LimitChange {
	change := LimitChange{Old: limits, New: limits}
	if lower, ok := limits.Lower.Value(); ok && value.Cmp(lower) < 0 {
		change.New.Lower, change.By = Inclusive(value), lower.Sub(value)
	}
	if upper, ok := limits.Upper.Value(); ok && value.Cmp(upper) > 0 {
		change.New.Upper, change.By = Inclusive(value), change.By.Add(value.Sub(upper))
	}
	if _, isEquality := limits.Value(); isEquality {
		change.New = Range{Inclusive(value), Inclusive(value)}
	}
	return change
}

func activity(sum Expr, values Values) (total Number) {
	for _, t := range sum {
		total = total.Add(t.Coef.Mul(values[t.Var]))
	}
	return total
}

// appliesAt reports whether c has no condition, or one that values meet.
func (c Constraint) appliesAt(values Values) bool {
	return !c.when.set || (values[c.when.x].Sign() != 0) == c.when.one
}

// variables returns a system with the variables and propagators of s, and no rows or objective.
func (s *System) variables() *System {
	vars := make([]cuts.Var, s.NumVars())
	for x := range vars {
		vars[x] = cuts.Var(x)
	}
	bare := s.restrict(Selection{}, vars)
	for _, p := range s.propagators {
		bare.AddPropagator(p)
	}
	return bare
}
