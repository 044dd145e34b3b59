package linear

import "fmt"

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

// AddImplied is [System.Add] for a row that follows from the rest of the system, and is there to tighten the relaxation.
// Clause learning leaves it out. If a solution then breaks it, the call ends with [ErrInternal].
func (s *System) AddImplied(name string, c Constraint) Row {
	r := s.Add(name, c)
	if r >= 0 && !c.when.set {
		s.implied = append(s.implied, r)
	}
	return r
}

// Fail records a mistake in building s, for [System.Err], unless there is one already. It is for code that adds decompositions.
func (s *System) Fail(err error) { s.fail(err) }
