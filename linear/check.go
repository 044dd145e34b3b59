package linear

import (
	"fmt"
	"slices"
)

// A ViolationKind says what a [Violation] breaks.
type ViolationKind uint8

// The kinds of violation.
const (
	OfBound       ViolationKind = iota // a variable's declared interval
	OfRow                              // a row's limit
	OfPropagator                       // a constraint of the caller's own
	OfIntegrality                      // that an integer variable has a whole value
)

// A Violation is one way in which some values fail to be a solution.
type Violation struct {
	Kind ViolationKind
	Name string // of the variable, row or propagator
	Var  Var    // if a bound or integrality is broken
	Row  Row    // if a row is broken
	// Value is that of the variable or of the row's sum. It is on the wrong side of
	// Limit, which is at End and inclusive, as in [System.Constraint]. None of the three is set for a propagator.
	// For integrality, Limit is the nearest integer.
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
	return s.ViolationsAt(values.Values())
}

// ViolationsAt is [System.Violations] for values that may be fractions. An integer variable that has one
// is listed among the bounds, as [OfIntegrality]. A propagator that reads it is not asked, and a row
// that has it for a condition takes it as 1 unless it is nearer to 0.
func (s *System) ViolationsAt(values Values) ([]Violation, error) {
	if err := s.Err(); err != nil {
		return nil, err
	}
	if len(values) != s.NumVars() {
		return nil, fmt.Errorf("there are %d values for %d variables", len(values), s.NumVars())
	}
	var all []Violation
	err := s.newChecker().violations(values.point(), func(v Violation) bool {
		if v.Kind == OfRow { // whose limit may be strict
			c := s.Constraint(v.Row)
			v.Limit = [...]Limit{Lower: c.Lower, Upper: c.Upper}[v.End].value
		}
		all = append(all, v)
		return true
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// A checker holds points against a system as it was written. It uses neither the scaled
// model nor the engine. It is for one goroutine at a time.
type checker struct {
	sys        *System
	evaluators []evaluator // by propagator
}

func (s *System) newChecker() *checker {
	return &checker{sys: s, evaluators: make([]evaluator, len(s.propagators))}
}

// violations calls report with each bound, row and propagator that a point breaks, until that
// returns false. The limit of a row is as it was written. An error is the fault of a propagator.
func (c *checker) violations(at point, report func(Violation) bool) error {
	s := c.sys
	for x := range Var(s.NumVars()) {
		value, isReal := at.value(x), s.original.isReal(x)
		if !isReal && value.IsWhole() && s.original.domain(x).Contains(value.num) {
			continue
		}
		declared := s.original.rangeOf(x)
		if end, limit, broken := outside(unreduced(value), declared.Lower, declared.Upper); broken &&
			!report(Violation{Kind: OfBound, Name: s.Name(x), Var: x, Value: value, End: end, Limit: limit}) {
			return nil
		}
		if !isReal && !value.IsWhole() && !report(fractional(s.Name(x), x, value)) {
			return nil
		}
	}
	for r, row := range s.original.allRows() {
		if row.when.set && (nearest(at.value(row.when.x)).Sign() == 0) == row.when.one {
			continue
		}
		sum := at.sum(row.Sum)
		if end, limit, broken := outside(sum, row.Lower, row.Upper); broken &&
			!report(Violation{Kind: OfRow, Name: s.RowName(r), Row: r, Value: sum.reduce(), End: end, Limit: limit}) {
			return nil
		}
	}
	for i, p := range s.propagators {
		if slices.ContainsFunc(p.Vars, func(x Var) bool { return !at.value(x).IsWhole() }) {
			continue
		}
		holds, err := c.evaluators[i].evaluate(p, at)
		if err != nil || !holds && !report(Violation{Kind: OfPropagator, Name: p.Name}) {
			return err
		}
	}
	return nil
}

// fractional returns the violation of an integer variable whose value is not whole.
func fractional(name string, x Var, value Number) Violation {
	v := Violation{Kind: OfIntegrality, Name: name, Var: x, Value: value, End: Upper, Limit: nearest(value)}
	if value.Cmp(v.Limit) < 0 {
		v.End = Lower
	}
	return v
}

// nearest returns ⌊a + ½⌋.
func nearest(a Number) Number {
	if a.IsWhole() {
		return a
	}
	return Whole(a.num.Add(a.num).Add(a.den).FloorDiv(a.den.Add(a.den)))
}

func (c *checker) firstViolation(at point) (first Violation, broken bool, err error) {
	err = c.violations(at, func(v Violation) bool {
		first, broken = v, true
		return false
	})
	return first, broken, err
}

// outside reports whether value breaks one of two limits, and which.
func outside(value unreduced, lower, upper Limit) (end End, limit Number, broken bool) {
	breaks := func(l Limit, wrongSide int) bool {
		order := value.cmp(l.value)
		return order == wrongSide || order == 0 && l.strict
	}
	if lower.set && breaks(lower, -1) {
		return Lower, lower.value, true
	}
	return Upper, upper.value, upper.set && breaks(upper, +1)
}
