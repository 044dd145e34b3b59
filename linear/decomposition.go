package linear

import (
	"fmt"
	"maps"
	"slices"
)

// A constraint such as all-different is often added as a decomposition: many rows, clauses and propagators
// over further variables. This file has what a system knows about those besides.

// A Check is what a decomposition means, in code that shares nothing with it.
type Check struct {
	Name string
	// Holds reports whether a solution of the system keeps the constraint. Several goroutines may call it at once.
	Holds func(Values) bool
}

// AddCheck has each solution that a search finds tested against c before it is returned. The parts of its
// decomposition must imply c, which plays no part in any reasoning: if it fails, the call ends with [ErrInternal].
func (s *System) AddCheck(c Check) {
	if c.Holds == nil {
		s.fail(fmt.Errorf("the check %s needs a function Holds", c.Name))
		return
	}
	s.checks = append(s.checks, c)
}

// Checks returns those that have been added, so that a test can show them points that are not solutions.
func (s *System) Checks() []Check { return slices.Clone(s.checks) }

// AddPart is [System.Add] for a row of a decomposition. Its limits mean nothing alone, so [RepairLimits] never moves them.
func (s *System) AddPart(name string, c Constraint) Row {
	r := s.Add(name, c)
	if r >= 0 {
		s.parts = append(s.parts, r)
	}
	return r
}

// AddImplied is [System.AddPart] for a row that follows from the other parts, and is there to tighten the relaxation.
// Clause learning leaves it out. If a solution then breaks it, the call ends with [ErrInternal].
func (s *System) AddImplied(name string, c Constraint) Row {
	r := s.AddPart(name, c)
	if r >= 0 && !c.when.set {
		s.implied = append(s.implied, r)
	}
	return r
}

// RelyOn records that a decomposition is right only within the present range of x.
// From then on it is a mistake to let x go beyond that range, and [RepairLimits] never does.
func (s *System) RelyOn(x Var) {
	if err := s.checkVar(x); err != nil {
		s.fail(err)
		return
	}
	if s.reliedOn == nil {
		s.reliedOn = map[Var]Range{}
	}
	s.reliedOn[x] = s.Range(x)
}

// mayRange reports whether r is within what x is relied on to keep to. If not, that is a mistake.
func (s *System) mayRange(x Var, r Range) bool {
	widest, isReliedOn := s.reliedOn[x]
	if !isReliedOn || r.intersect(widest).Equal(r) {
		return true
	}
	s.fail(fmt.Errorf("%q cannot be widened to %v, since a constraint was stated for %v", s.Name(x), r, widest))
	return false
}

// Fail records a mistake in building s, for [System.Err], unless there is one already. It is for code that adds decompositions.
func (s *System) Fail(err error) { s.fail(err) }

// copyDecompositions gives s what another system, with the same variables and rows, knows about its decompositions.
func (s *System) copyDecompositions(from *System) {
	s.checks, s.parts, s.implied = slices.Clip(from.checks), slices.Clip(from.parts), slices.Clip(from.implied)
	s.reliedOn = maps.Clone(from.reliedOn)
}
