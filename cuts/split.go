package cuts

import (
	"errors"
	"slices"
)

// Assume returns the two sides of a split, q and its opposite: Σ ≤ b and −Σ ≤ −b − 1.
// Every integer point satisfies one of them. What is derived from a side is
// conditional until [Split] joins it with something derived from the other.
func Assume(q Inequality) (holds, fails *Derivation) {
	q = Given(q, Slot{}).inequality
	assume := func(q Inequality) *Derivation {
		d := &Derivation{inequality: q, rule: IsAssumed}
		d.assumed = []*Derivation{d}
		return d
	}
	return assume(q), assume(q.opposite())
}

func (q Inequality) opposite() Inequality {
	return Inequality{Terms: merge(q.Terms, one.Neg(), nil, one), Upper: q.Upper.Add(one).Neg()}
}

// IsContradiction reports whether q has no terms and a negative right side.
func (q Inequality) IsContradiction() bool { return len(q.Terms) == 0 && q.Upper.Sign() < 0 }

// IsConditional reports whether d rests on an assumption, so that it need not hold for every solution.
func (d *Derivation) IsConditional() bool { return len(d.assumed) > 0 }

// inherit makes d rest on the assumptions of a premise, apart from one.
func (d *Derivation) inherit(premise, discharged *Derivation) {
	for _, a := range premise.assumed {
		if a != discharged && !slices.Contains(d.assumed, a) {
			d.assumed = append(d.assumed, a)
		}
	}
}

// A Case is one side of a split and what follows from it.
type Case struct{ Assumption, Conclusion *Derivation }

// Split derives the weaker of the conclusions of two opposite assumptions. The conclusions
// must have the same left side, unless one of them is a contradiction.
func Split(a, b Case) (*Derivation, error) {
	if a.Assumption == nil || a.Conclusion == nil || b.Assumption == nil || b.Conclusion == nil {
		return nil, errors.New("a case is incomplete")
	}
	opposite, other := a.Assumption.inequality.opposite(), b.Assumption.inequality
	if a.Assumption.rule != IsAssumed || b.Assumption.rule != IsAssumed ||
		!isSameLeft(opposite, other) || !opposite.Upper.Equal(other.Upper) {
		return nil, errors.New("the assumptions are not the two sides of a split")
	}
	d := &Derivation{rule: BySplit, premises: []Premise{
		a.Assumption.Times(one), a.Conclusion.Times(one), b.Assumption.Times(one), b.Conclusion.Times(one),
	}}
	d.reals = realsOf(d.premises)
	if d.reals.occurIn(other.Terms) {
		return nil, errRealSplit
	}
	switch p, q := a.Conclusion.inequality, b.Conclusion.inequality; {
	case p.IsContradiction():
		d.inequality = q
	case q.IsContradiction():
		d.inequality = p
	case !isSameLeft(p, q):
		return nil, errors.New("the conclusions have different left sides")
	case p.Upper.Cmp(q.Upper) < 0:
		d.inequality = q
	default:
		d.inequality = p
	}
	d.isMixed = d.reals.occurIn(d.inequality.Terms)
	d.inherit(a.Conclusion, a.Assumption)
	d.inherit(b.Conclusion, b.Assumption)
	return d, nil
}

func isSameLeft(p, q Inequality) bool {
	return slices.EqualFunc(p.Terms, q.Terms, func(s, t Term) bool { return s.Var == t.Var && s.Coef.Equal(t.Coef) })
}
