package linear

import (
	"fmt"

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
	err := s.newChecker().violations(pointOf(values), func(v Violation) bool {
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

// A point gives the value of each variable. Bounds and rows are checked in rational
// arithmetic, so only a propagator needs its values to be whole.
type point func(Var) Number

func pointOf(values Solution) point { return func(x Var) Number { return Whole(values[x]) } }

func (at point) sum(e Expr) (sum Number) {
	for _, t := range e {
		if value := at(t.Var); value.Sign() != 0 {
			sum = sum.Add(t.Coef.Mul(value))
		}
	}
	return sum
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
		domain := s.original.domain(x)
		if value := at(x); value.IsWhole() && domain.Contains(value.num) {
			continue
		}
		lower, upper := limitsOf(domain)
		if end, limit, broken := outside(at(x), lower, upper); broken &&
			!report(Violation{Kind: OfBound, Name: s.Name(x), Var: x, Value: at(x), End: end, Limit: limit}) {
			return nil
		}
	}
	for r, row := range s.original.allRows() {
		if row.when.set && (at(row.when.x).Sign() == 0) == row.when.one {
			continue
		}
		sum := at.sum(row.Sum)
		if end, limit, broken := outside(sum, row.Lower, row.Upper); broken &&
			!report(Violation{Kind: OfRow, Name: s.RowName(r), Row: r, Value: sum, End: end, Limit: limit}) {
			return nil
		}
	}
	for i, p := range s.propagators {
		holds, err := c.evaluators[i].evaluate(p, at)
		if err != nil || !holds && !report(Violation{Kind: OfPropagator, Name: p.Name}) {
			return err
		}
	}
	return nil
}

func (c *checker) firstViolation(at point) (first Violation, broken bool, err error) {
	err = c.violations(at, func(v Violation) bool {
		first, broken = v, true
		return false
	})
	return first, broken, err
}

func limitsOf(domain intervals.Interval) (lower, upper Limit) {
	if n, ok := domain.Lower(); ok {
		lower = Inclusive(Whole(n))
	}
	if n, ok := domain.Upper(); ok {
		upper = Inclusive(Whole(n))
	}
	return lower, upper
}

// outside reports whether value breaks one of two limits, and which.
func outside(value Number, lower, upper Limit) (end End, limit Number, broken bool) {
	breaks := func(l Limit, wrongSide int) bool {
		order := value.Cmp(l.value)
		return order == wrongSide || order == 0 && l.strict
	}
	if lower.set && breaks(lower, -1) {
		return Lower, lower.value, true
	}
	return Upper, upper.value, upper.set && breaks(upper, +1)
}

// At returns the value of the sum. There must be a value for each of its variables.
func (e Expr) At(values Solution) Number { return pointOf(values).sum(e) }

// At returns the value of the objective, with its constant. There must be a value for each of its variables.
func (o Objective) At(values Solution) Number { return o.Sum.At(values).Add(o.Constant) }
