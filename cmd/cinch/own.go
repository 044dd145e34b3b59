package main

import (
	"context"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// The constraints of a FlatZinc model bring variables of their own, whose names start with ~ and whose values
// follow from the file's. Reports and solution files leave those out, and reading a solution works them out again.

// isAdded reports whether a name is that of such a variable, or of a row that only defines one.
func isAdded(name string) bool { return strings.HasPrefix(name, "~") }

// ownVars returns the variables of the file, or nil if the model has no others.
func ownVars(model *format.Model) (own []linear.Var) {
	if model.Format != format.FlatZinc {
		return nil
	}
	own = []linear.Var{}
	for x := range linear.Var(model.System.NumVars()) {
		if !isAdded(model.System.Name(x)) {
			own = append(own, x)
		}
	}
	return own
}

func pick[S ~[]T, T any](values S, vars []linear.Var) S {
	picked := make(S, len(vars))
	for i, x := range vars {
		picked[i] = values[x]
	}
	return picked
}

// projected returns a system of only some variables, in order, and no rows. Its objective is that of sys
// where the other variables have these values, which may be nil if it is not needed.
func projected(sys *linear.System, vars []linear.Var, values linear.Values) *linear.System {
	part := linear.NewSystem()
	for _, x := range vars {
		if sys.IsReal(x) {
			part.Real(sys.Name(x), sys.Range(x))
		} else {
			part.Var(sys.Name(x), sys.Domain(x))
		}
	}
	whole := sys.Objective()
	objective := linear.Objective{Constant: whole.Constant, Maximize: whole.Maximize}
	for _, t := range whole.Sum {
		if i, isKept := slices.BinarySearch(vars, t.Var); isKept {
			objective.Sum = append(objective.Sum, linear.Term{Coef: t.Coef, Var: linear.Var(i)})
		} else if values != nil {
			objective.Constant = objective.Constant.Add(t.Coef.Mul(values[t.Var]))
		}
	}
	part.SetObjective(objective)
	return part
}

// keepOwn takes the other variables out of a finished search. Duals are about the rows, so with those it keeps all.
func (s *search) keepOwn() {
	if s.own == nil || s.wantDuals {
		return
	}
	s.sys = projected(s.sys, s.own, s.Values)
	if s.Values != nil {
		s.Values = pick(s.Values, s.own)
	}
	for i := range s.Best {
		s.Best[i].Values = pick(s.Best[i].Values, s.own)
	}
}

// completeOwn gives the other variables of c the values that the file's own lead to.
// If there are none such, it names a constraint that does not hold, unless a bound of the file is broken already.
func (c *checkedSolution) completeOwn(own []linear.Var) error {
	c.Omitted = max(c.Omitted-(len(c.point)-len(own)), 0)
	isOwn := func(v linear.Violation) bool {
		_, found := slices.BinarySearch(own, v.Var)
		return v.Kind == linear.OfBound && found
	}
	c.violations = slices.DeleteFunc(c.violations, func(v linear.Violation) bool { return !isOwn(v) })
	if len(c.violations) > 0 {
		return nil
	}
	fixed := c.model.System.Clone()
	for _, x := range own {
		fixed.SetRange(x, linear.Range{Lower: linear.Inclusive(c.point[x]), Upper: linear.Inclusive(c.point[x])})
	}
	ctx := context.Background() // only propagation is left to do
	answer, err := linear.Solve(ctx, fixed, linear.WithThreads(1))
	if err != nil {
		return err
	}
	if answer.Values != nil {
		c.point = answer.Values
		return nil
	}
	culprit, err := culpritIn(ctx, fixed)
	c.violations = []linear.Violation{{Kind: linear.OfPropagator, Name: culprit}}
	return err
}

// culpritIn names a constraint that leaves a system with no solution, or else the declaration in whose gap a variable is fixed.
func culpritIn(ctx context.Context, fixed *linear.System) (string, error) {
	parts, err := linear.Explain(ctx, fixed)
	if err != nil {
		return "", err
	}
	var names []string
	for _, r := range parts.Rows {
		names = append(names, fixed.RowName(r))
	}
	for _, id := range parts.Propagators {
		names = append(names, fixed.Propagators()[id].Name)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return isAdded(name) && !strings.HasPrefix(name, "~the values of ") })
	return strings.TrimPrefix(append(names, "a declaration")[0], "~"), nil
}
