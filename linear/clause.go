package linear

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A Literal states that an integer variable is at least Value, or at most. A solution makes it true or false.
type Literal struct {
	Var   Var
	End   End
	Value intervals.Int
}

// AtLeast returns the literal x ≥ n.
func (x Var) AtLeast(n int64) Literal { return Literal{x, Lower, intervals.Of(n)} }

// AtMost returns the literal x ≤ n.
func (x Var) AtMost(n int64) Literal { return Literal{x, Upper, intervals.Of(n)} }

// IsTrue returns the literal that x, a variable within 0..1, is 1.
func (x Var) IsTrue() Literal { return x.AtLeast(1) }

// IsFalse returns the literal that x, a variable within 0..1, is 0.
func (x Var) IsFalse() Literal { return x.AtMost(0) }

// Not returns the opposite of l.
func (l Literal) Not() Literal {
	if l.End == Lower {
		return Literal{l.Var, Upper, l.Value.Sub(one)}
	}
	return Literal{l.Var, Lower, l.Value.Add(one)}
}

// Interval returns the values of its variable that make l true.
func (l Literal) Interval() intervals.Interval {
	if l.End == Lower {
		return intervals.AtLeast(l.Value)
	}
	return intervals.AtMost(l.Value)
}

// HoldsAt reports whether l is true in a solution.
func (l Literal) HoldsAt(values Values) bool { return l.Interval().Contains(values[l.Var].Floor()) }

// Clause returns the constraint that at least one of some literals is true. [Solve] watches two literals
// of each clause, so a million clauses cost far less than as many other propagators.
func Clause(name string, literals ...Literal) Propagator {
	p, c := Propagator{Name: name}, make(clause, 0, len(literals))
	var places map[Var]Place // only for a long clause
	if len(literals) > 16 {
		places = make(map[Var]Place, len(literals))
	}
	for _, l := range literals {
		at, isKnown := places[l.Var]
		if places == nil {
			at = Place(slices.Index(p.Vars, l.Var))
			isKnown = at >= 0
		}
		if !isKnown {
			at, p.Vars = Place(len(p.Vars)), append(p.Vars, l.Var)
			if places != nil {
				places[l.Var] = at
			}
		}
		c = c.with(Bound{at, l.End, l.Value}, isKnown)
	}
	p.New = func() Reducer { return &c }
	return p
}

// A clause is bounds, of which one must hold. No two are on the same end of one variable.
type clause []Bound

// with adds a bound. Of two on one end, the weaker stays.
func (c clause) with(b Bound, mayRepeat bool) clause {
	for i := 0; mayRepeat && i < len(c); i++ {
		if old := &c[i]; old.Place == b.Place && old.End == b.End {
			if b.Value.Cmp(old.Value) < 0 == (b.End == Lower) {
				old.Value = b.Value
			}
			return c
		}
	}
	return append(c, b)
}

func (b Bound) opposite() Bound {
	not := Literal{End: b.End, Value: b.Value}.Not()
	return Bound{b.Place, not.End, not.Value}
}

// Reduce implements [Reducer]. The note is the index of the bound that is left.
func (c *clause) Reduce(b *Box) {
	open := -1
	for i, bound := range *c {
		side, denied := b.sideOf(bound.opposite())
		if low, ok := b.low(side); ok && low.Cmp(denied) >= 0 {
			continue
		}
		if open >= 0 {
			return
		}
		open = i
	}
	if open < 0 {
		b.Fail(-1)
	} else {
		b.Tighten((*c)[open], Note(open))
	}
}

// Explain implements [Reducer].
func (c *clause) Explain(_ *Box, claim Claim) (reasons []Bound) {
	for i, bound := range *c {
		if Note(i) != claim.Note {
			reasons = append(reasons, bound.opposite())
		}
	}
	return reasons
}
