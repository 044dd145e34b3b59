package linear

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A constraint such as all-different is often added as a decomposition: many rows, clauses and propagators
// over further variables. This file has what a system knows about those besides.

// A Check is what a decomposition means, in code that shares nothing with it.
type Check struct {
	Name string
	// Holds reports whether a solution of the system keeps the constraint. Several goroutines may call it at once.
	Holds func(Values) bool
}

// AddCheck has each solution that a search finds tested against c before it is returned. The rest of the system
// must imply c, which plays no part in any reasoning: if it fails, the call ends with [ErrInternal].
func (s *System) AddCheck(c Check) {
	if c.Holds == nil {
		s.fail(fmt.Errorf("the check %s needs a function Holds", c.Name))
		return
	}
	s.checks = append(s.checks, c)
}

// Checks returns those that have been added.
func (s *System) Checks() []Check { return slices.Clone(s.checks) }

// AddPart is [System.Add] for a row of a decomposition. Its limits mean nothing alone, so [RepairLimits] never moves them.
func (s *System) AddPart(name string, c Constraint) Row {
	r := s.Add(name, c)
	if r >= 0 {
		s.parts = append(s.parts, r)
	}
	return r
}

// AddImplied is [System.AddPart] for a row that follows from the rest, and is there to tighten the relaxation.
// Clause learning leaves it out. If a solution then breaks it, the call ends with [ErrInternal].
func (s *System) AddImplied(name string, c Constraint) Row {
	r := s.AddPart(name, c)
	if r >= 0 && !c.when.set {
		s.implied = append(s.implied, r)
	}
	return r
}

// RelyOn records that a decomposition is right only within the present interval of the integer variable x.
// From then on it is a mistake to let x go beyond that interval, and [RepairLimits] never does.
func (s *System) RelyOn(x Var) {
	if err := s.checkVar(x); err != nil {
		s.fail(err)
		return
	}
	if s.IsReal(x) {
		s.fail(fmt.Errorf("a decomposition cannot rely on the real variable %q", s.Name(x)))
		return
	}
	if s.reliedOn == nil {
		s.reliedOn = map[Var]intervals.Interval{}
	}
	s.reliedOn[x] = s.Domain(x)
}

// Fail records a mistake in building s, for [System.Err], unless there is one already. It is for code that adds decompositions.
func (s *System) Fail(err error) { s.fail(err) }

// copyDecompositions gives s what another system, with the same variables and rows, knows about its decompositions.
func (s *System) copyDecompositions(from *System) {
	s.checks, s.parts, s.implied = slices.Clip(from.checks), slices.Clip(from.parts), slices.Clip(from.implied)
	s.reliedOn = maps.Clone(from.reliedOn)
}
