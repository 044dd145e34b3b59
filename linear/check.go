package linear

import (
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A ViolationKind says what a [Violation] breaks.
type ViolationKind uint8

// The kinds of violation.
const (
	OfBound      ViolationKind = iota // a variable's declared interval
	OfRow                             // a row's limit
	OfPropagator                      // a constraint of the caller's own
)

// A Violation is one way in which some values fail to be a solution.
type Violation struct {
	Kind ViolationKind
	Name string // of the variable, row or propagator
	Var  Var    // if a bound is broken
	Row  Row    // if a row is broken
	// Value is that of the variable or of the row's sum. It is on the wrong side of
	// Limit, which is at End and inclusive, as in [System.Constraint]. None of the three is set for a propagator.
	Value Number
	End   End
	Limit Number
}

// Excess returns how far the value is past the limit.
func (v Violation) Excess() Number {
	if v.End == Lower {
		return v.Limit.Sub(v.Value)
	}
	return v.Value.Sub(v.Limit)
}

// Violations returns each declared bound, row and propagator that values break, in that
// order, so that values are a solution exactly if there are none. It has no
// tolerance. There must be one value for each variable.
func (s *System) Violations(values Solution) ([]Violation, error) {
	if err := s.Err(); err != nil {
		return nil, err
	}
	if len(values) != s.NumVars() {
		return nil, fmt.Errorf("there are %d values for %d variables", len(values), s.NumVars())
	}
	var all []Violation
	for x := range Var(s.NumVars()) {
		var lower, upper Limit
		if n, ok := s.Domain(x).Lower(); ok {
			lower = Inclusive(Whole(n))
		}
		if n, ok := s.Domain(x).Upper(); ok {
			upper = Inclusive(Whole(n))
		}
		if v, broken := outside(Whole(values[x]), lower, upper); broken {
			v.Kind, v.Name, v.Var = OfBound, s.Name(x), x
			all = append(all, v)
		}
	}
	for r := range Row(s.NumRows()) {
		c := s.Constraint(r)
		if x, whenOne, ok := c.Condition(); ok && values[x].IsZero() == whenOne {
			continue
		}
		if v, broken := outside(c.Sum.At(values), c.Lower, c.Upper); broken {
			v.Kind, v.Name, v.Row = OfRow, s.RowName(r), r
			all = append(all, v)
		}
	}
	for _, p := range s.propagators {
		if holds, err := p.holdsAt(values); err != nil {
			return nil, err
		} else if !holds {
			all = append(all, Violation{Kind: OfPropagator, Name: p.Name})
		}
	}
	return all, nil
}

// outside reports whether value breaks one of two inclusive limits, and which.
func outside(value Number, lower, upper Limit) (Violation, bool) {
	if lower.set && value.Cmp(lower.value) < 0 {
		return Violation{Value: value, End: Lower, Limit: lower.value}, true
	}
	return Violation{Value: value, End: Upper, Limit: upper.value}, upper.set && value.Cmp(upper.value) > 0
}

// holdsAt reports whether p leaves the box that holds only values as it is.
func (p Propagator) holdsAt(values Solution) (bool, error) {
	box := make([]intervals.Interval, len(values))
	for x, n := range values {
		box[x] = intervals.AtLeast(n).Intersect(intervals.AtMost(n))
	}
	box, reasons, err := p.Narrow(box)
	return len(reasons) == 0 && !slices.ContainsFunc(box, intervals.Interval.IsEmpty), err
}

// At returns the value of the sum. There must be a value for each of its variables.
func (e Expr) At(values Solution) Number {
	var sum Number
	for _, t := range e {
		sum = sum.Add(t.Coef.Mul(Whole(values[t.Var])))
	}
	return sum
}

// At returns the value of the objective, with its constant. There must be a value for each of its variables.
func (o Objective) At(values Solution) Number { return o.Sum.At(values).Add(o.Constant) }
