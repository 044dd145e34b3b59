package linear

import (
	"errors"
	"fmt"

	"github.com/cinch-solver/cinch/intervals"
)

// ErrInternal is wrapped by the error of a call whose result failed the check that it gets before it is
// returned. That is a fault in cinch, in a [Propagator] that does not repeat itself, or in a decomposition whose
// parts do not imply its [Check] or its implied rows.
var ErrInternal = errors.New("internal error")

func internalError(layout string, args ...any) error {
	return fmt.Errorf("%w: %s, so no answer is given; this is a fault in cinch: please report it, with the input and the options",
		ErrInternal, fmt.Sprintf(layout, args...))
}

// confirm returns an error unless values, which a search has found, are a solution.
func (c *checker) confirm(values Values) error {
	if len(values) != c.sys.NumVars() {
		return internalError("the solution found has %d values for %d variables", len(values), c.sys.NumVars())
	}
	v, broken, err := c.firstViolation(values.point())
	if broken {
		return internalError("the solution found breaks %s", v.subject())
	}
	for _, check := range c.sys.checks {
		if err == nil && !check.Holds(values) {
			return internalError("the solution found breaks the constraint %q", check.Name)
		}
	}
	return err
}

// confirmValue is confirm for a solution that comes with the value of the objective.
func (c *checker) confirmValue(values Values, claimed Number) error {
	if err := c.confirm(values); err != nil {
		return err
	}
	if actual := c.sys.original.objective.ValueAt(values); actual.Cmp(claimed) != 0 {
		return internalError("the solution found has the objective %v, not %v", actual, claimed)
	}
	return nil
}

// confirmAnswer checks the solution of a, if it has one, and the ray that makes it unbounded, if it is.
func (c *checker) confirmAnswer(a *Answer, ray Values) error {
	if a.Status == Stopped || a.Status == Infeasible {
		return nil
	}
	if err := c.confirmValue(a.Values, a.Objective); err != nil || a.Status != Unbounded {
		return err
	}
	if err := c.confirmRay(ray); err != nil {
		return err
	}
	objective := c.sys.original.objective
	if gain := objective.Sum.ValueAt(ray).Sign(); gain == 0 || gain > 0 != objective.Maximize {
		return internalError("the ray found does not improve the objective")
	}
	return nil
}

// confirmRay returns an error unless each step along ray, once that is scaled to be whole, leads from a solution to a
// solution. It must move no variable of a propagator or of a condition, and no variable or sum towards a limit.
func (c *checker) confirmRay(ray Values) error {
	s, step := c.sys, ray.point()
	if len(ray) != s.NumVars() {
		return internalError("the ray found has %d values for %d variables", len(ray), s.NumVars())
	}
	approaches := func(sign int, lower, upper Limit) bool {
		return sign < 0 && lower.set || sign > 0 && upper.set
	}
	for x := range Var(s.NumVars()) {
		if declared := s.original.rangeOf(x); approaches(ray[x].Sign(), declared.Lower, declared.Upper) {
			return internalError("the ray found breaks the bounds of %q", s.Name(x))
		}
	}
	for r, row := range s.original.allRows() {
		if row.when.set && s.isSwitchedOff(row.when) {
			continue
		}
		if approaches(step.sum(row.Sum).sign(), row.Lower, row.Upper) || row.when.set && ray[row.when.x].Sign() != 0 {
			return internalError("the ray found breaks the row %q", s.RowName(r))
		}
	}
	for _, p := range s.propagators {
		for _, x := range p.Vars {
			if ray[x].Sign() != 0 {
				return internalError("the ray found moves %q, which the propagator %q reads", s.Name(x), p.Name)
			}
		}
	}
	return nil
}

// isSwitchedOff reports whether the declared interval of its variable keeps a condition from ever holding.
func (s *System) isSwitchedOff(when condition) bool {
	off := intervals.New(1, 1)
	if when.one {
		off = intervals.New(0, 0)
	}
	return s.original.domain(when.x).Equal(off)
}

// subject names what v breaks, for a message.
func (v Violation) subject() string {
	kinds := [...]string{OfBound: "bounds of", OfRow: "row", OfPropagator: "propagator", OfIntegrality: "integrality of"}
	return fmt.Sprintf("the %s %q", kinds[v.Kind], v.Name)
}
