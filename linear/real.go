package linear

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

var errStrictReal = errors.New("a real variable cannot have a strict limit")

// Real declares a variable that takes any real value in r, whose limits must be inclusive.
// Its name must be new and not empty.
func (s *System) Real(name string, r Range) Var {
	before := s.NumVars()
	x := s.Var(name, intervals.All())
	if s.NumVars() > before {
		s.makeReal(x, r)
	}
	return x
}

// makeReal gives x the range r over the reals.
func (s *System) makeReal(x Var, r Range) {
	if r.isStrict() {
		s.fail(fmt.Errorf("variable %q: %w", s.Name(x), errStrictReal))
		r.Lower.strict, r.Upper.strict = false, false
	}
	s.original.setRange(x, r)
	s.setInterval(x, r.outwards(one))
}

// IsReal reports whether x is a real variable of s, and not an integer one.
func (s *System) IsReal(x Var) bool { return s.original.isReal(x) }

// NumReals returns how many of the variables are real.
func (s *System) NumReals() int { return len(s.original.ranges) }

// Range returns the declared range of x, which must be a variable of s and may be an integer one.
func (s *System) Range(x Var) Range { return s.original.rangeOf(x) }

// SetRange replaces the declared range of x. An integer variable gets the integers in r.
func (s *System) SetRange(x Var, r Range) {
	switch {
	case !s.IsReal(x):
		s.SetDomain(x, r.inwards())
	case s.mayRange(x, r):
		s.makeReal(x, r)
	}
}

// Relaxed returns the linear relaxation of s: a new system in which every variable is real.
//
// Variables and rows keep their numbers. A strict limit becomes the inclusive one that it stood for
// between integers. A conditional row becomes its [System.Linearize] rows, of which a second goes after
// all the rows of s. If that fails, or if s has a propagator, the new system's Err says so.
func (s *System) Relaxed() *System {
	relaxed := &System{err: s.err}
	if len(s.propagators) > 0 {
		relaxed.fail(fmt.Errorf("the propagator %s has no linear relaxation", s.propagators[0].Name))
	}
	for x := range Var(s.NumVars()) {
		relaxed.Real(s.Name(x), s.Range(x))
	}
	err := s.eachLinear(func(owner Row, c Constraint) {
		if int(owner) == relaxed.NumRows() {
			relaxed.Add(s.Label(owner), c)
		} else {
			relaxed.Add(s.RowName(owner), c)
		}
	})
	if err != nil {
		relaxed.fail(err)
	}
	relaxed.SetObjective(s.original.objective)
	return relaxed
}

// checkReals returns an error if c asks of a real variable what only an integer can give.
func (s *System) checkReals(c Constraint) error {
	if c.when.set && s.IsReal(c.when.x) {
		return fmt.Errorf("the indicator %q must be an integer variable, not a real one", s.Name(c.when.x))
	}
	if !c.Lower.strict && !c.Upper.strict {
		return nil
	}
	if i := slices.IndexFunc(c.Sum, func(t Term) bool { return s.IsReal(t.Var) }); i >= 0 {
		return fmt.Errorf("a strict limit needs integer variables, and %q is real", s.Name(c.Sum[i].Var))
	}
	return nil
}

// requireIntegers returns an error if s has a real variable. what names the job that cannot have one.
func (s *System) requireIntegers(what string) error {
	if s.NumReals() == 0 {
		return nil
	}
	x := Var(0)
	for !s.IsReal(x) {
		x++
	}
	return fmt.Errorf("%s needs integer variables, and %q is real", what, s.Name(x))
}
