package linear

import (
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A condition says for which value of a 0–1 variable a constraint must hold. The zero value is always.
type condition struct {
	x        Var
	set, one bool
}

// OnlyIf returns c as a constraint that must hold only if x, a variable within 0..1, is 1.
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
	sum, m := make(Expr, 0, len(terms)+1), limit.Neg() // m is how far the sum can pass the limit, with the sign
	own := -1
	for i, t := range terms {
		end, ok := s.Domain(Var(t.Var)).Upper()
		side := "an upper"
		if t.Coef.Sign() != sign.Sign() {
			end, ok = s.Domain(Var(t.Var)).Lower()
			side = "a lower"
		}
		if !ok && !t.Coef.IsZero() {
			return nil, Limit{}, fmt.Errorf("the indicator %q needs %s bound on %q, which has none",
				s.Name(when.x), side, s.Name(Var(t.Var)))
		}
		if Var(t.Var) == when.x {
			own, end = i, intervals.Of(0)
			if !when.one {
				end = one
			}
		}
		m, sum = m.Add(t.Coef.Mul(end)), append(sum, Term{Coef: fraction(t.Coef, scale), Var: Var(t.Var)})
	}
	if m.Sign() != sign.Sign() {
		return sum, Inclusive(fraction(limit, scale)), nil
	}
	if when.one {
		limit = limit.Add(m)
	} else {
		m = m.Neg()
	}
	if own < 0 {
		own, sum = len(sum), append(sum, when.x.Times(0))
	}
	sum[own].Coef = sum[own].Coef.Add(fraction(m, scale))
	return sum, Inclusive(fraction(limit, scale)), nil
}

// plain returns the model that the engine reads, in which every row is linear. Row r
// of s is its row r. The second halves of conditional rows follow, and owners lists
// the row of s for each of them.
func (s *System) plain() (m *model.Model, owners []model.RowID, err error) {
	if len(s.conditions) == 0 {
		return &s.model, nil, nil
	}
	m = s.model.Fork()
	m.Rows, m.Terms = nil, make([]model.Term, 0, len(m.Terms)+len(s.conditions))
	add := func(c Constraint) {
		terms, limits, _ := c.scaled(nil)
		m.AddRow(terms, limits)
	}
	var seconds []Constraint
	for r := range Row(s.NumRows()) {
		rows, err := s.Linearize(s.Constraint(r))
		if err != nil {
			return nil, nil, fmt.Errorf("row %s: %w", s.RowName(r), err)
		}
		add(rows[0])
		seconds, owners = append(seconds, rows[1:]...), append(owners, slices.Repeat([]model.RowID{model.RowID(r)}, len(rows)-1)...)
	}
	for _, c := range seconds {
		add(c)
	}
	return m, owners, nil
}
