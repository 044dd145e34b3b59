package linear

import (
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A condition says for which value of a 0–1 variable a constraint must hold. The zero value is always.
type condition struct {
	x        Var
	set, one bool
}

// OnlyIf returns c as a constraint that must hold only if x, an integer variable within 0..1, is 1.
// It replaces any condition that c had. See [System.Linearize] for what that needs.
func (c Constraint) OnlyIf(x Var) Constraint {
	c.when = condition{x: x, set: true, one: true}
	return c
}

// Unless is [Constraint.OnlyIf] for a constraint that must hold only if x is 0.
func (c Constraint) Unless(x Var) Constraint {
	c.when = condition{x: x, set: true}
	return c
}

// Condition returns the variable on which c depends, and whether c must hold when that
// is 1 or when it is 0. If c must always hold, ok is false.
func (c Constraint) Condition() (x Var, whenOne, ok bool) { return c.when.x, c.when.one, c.when.set }

// Linearize returns plain constraints that have the same solutions as c within the
// declared intervals of s. A constraint with no condition is returned as it is. Otherwise
// there is one for each limit, in which the condition's variable has the least coefficient
// M that lifts the limit: "if b then Σ ≤ u" becomes Σ + M·b ≤ u + M. It is an error if
// M depends on an open end, or if the condition's variable is not within 0..1.
func (s *System) Linearize(c Constraint) ([]Constraint, error) {
	when := c.when
	c.when = (condition{})
	if !when.set {
		return []Constraint{c}, nil
	}
	if err := s.checkVars(append(Expr{when.x.Times(1)}, c.Sum...)); err != nil {
		return nil, err
	}
	if err := s.checkReals(Constraint{c.Sum, c.Lower, c.Upper, when}); err != nil {
		return nil, err
	}
	domain := s.Domain(when.x)
	if !domain.Within(intervals.New(0, 1)) {
		return nil, fmt.Errorf("the indicator %q must lie within 0..1, not %v", s.Name(when.x), domain)
	}
	if value, fixed := domain.Value(); fixed && value.IsZero() == when.one {
		return []Constraint{{Sum: c.Sum}}, nil
	} else if fixed || !c.Lower.set && !c.Upper.set {
		return []Constraint{c}, nil
	}
	terms, limits, scale := c.scaled(nil)
	var rows []Constraint
	if upper, ok := limits.Upper(); ok {
		sum, limit, err := s.lift(terms, upper, when, one, scale)
		if err != nil {
			return nil, err
		}
		rows = append(rows, Constraint{Sum: sum, Upper: limit})
	}
	if lower, ok := limits.Lower(); ok {
		sum, limit, err := s.lift(terms, lower, when, one.Neg(), scale)
		if err != nil {
			return nil, err
		}
		rows = append(rows, Constraint{Sum: sum, Lower: limit})
	}
	return rows, nil
}

// lift linearizes the upper limit of a sum if sign is 1, and the lower if it is −1, and divides by scale.
func (s *System) lift(terms []cuts.Term, limit intervals.Int, when condition, sign, scale intervals.Int) (Expr, Limit, error) {
	sum, lifted := make(Expr, 0, len(terms)+1), fraction(limit, scale)
	m, own := lifted.Neg(), -1 // m is how far the sum can pass the limit, with the sign
	for i, t := range terms {
		x, coef := Var(t.Var), fraction(t.Coef, scale)
		end, side := s.Range(x).Upper, "an upper"
		if coef.Sign() != sign.Sign() {
			end, side = s.Range(x).Lower, "a lower"
		}
		if !end.set && coef.Sign() != 0 {
			return nil, Limit{}, fmt.Errorf("the indicator %q needs %s bound on %q, which has none", s.Name(when.x), side, s.Name(x))
		}
		if x == when.x {
			own, end = i, Inclusive(Int(0))
			if !when.one {
				end = Inclusive(Int(1))
			}
		}
		m, sum = m.Add(coef.Mul(end.value)), append(sum, Term{Coef: coef, Var: x})
	}
	if m.Sign() != sign.Sign() {
		return sum, Inclusive(lifted), nil
	}
	if when.one {
		lifted = lifted.Add(m)
	} else {
		m = m.Neg()
	}
	if own < 0 {
		own, sum = len(sum), append(sum, when.x.Times(0))
	}
	sum[own].Coef = sum[own].Coef.Add(m)
	return sum, Inclusive(lifted), nil
}

// eachLinear calls visit with each row of s in linear form, in order, and then with the second
// halves of the conditional rows that have two.
func (s *System) eachLinear(visit func(owner Row, c Constraint)) error {
	var owners []Row
	var seconds []Constraint
	for r := range Row(s.NumRows()) {
		rows, err := s.Linearize(s.Constraint(r))
		if err != nil {
			return fmt.Errorf("row %s: %w", s.RowName(r), err)
		}
		visit(r, rows[0])
		if len(rows) > 1 {
			owners, seconds = append(owners, r), append(seconds, rows[1])
		}
	}
	for i, c := range seconds {
		visit(owners[i], c)
	}
	return nil
}
