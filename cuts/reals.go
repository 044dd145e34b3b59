package cuts

import (
	"errors"
	"slices"
)

// Reals says, by variable, which ones take real values. Those beyond its end are integers,
// so nil suits a system of integers. Once it is in use, it may only be appended to.
type Reals []bool

// Has reports whether x is a real variable.
func (r Reals) Has(x Var) bool { return x >= 0 && int(x) < len(r) && r[x] }

// occurIn reports whether any of the terms has a real variable.
func (r Reals) occurIn(terms []Term) bool {
	return len(r) > 0 && slices.ContainsFunc(terms, func(t Term) bool { return r.Has(t.Var) })
}

// longer returns whichever of the two sets speaks of more variables.
func (r Reals) longer(other Reals) Reals {
	if len(other) > len(r) {
		return other
	}
	return r
}

// Given is [Given] for a system in which the variables of r are real.
// Whatever is derived from the result inherits r.
func (r Reals) Given(q Inequality, slot Slot) *Derivation {
	if !isTidy(q.Terms) {
		q.Terms = tidy(slices.Clone(q.Terms))
	}
	return &Derivation{inequality: q, slot: slot, rule: IsGiven, reals: r, isMixed: r.occurIn(q.Terms)}
}

var errRealSplit = errors.New("a split has a real variable")

// Assume is [Assume] for a system in which the variables of r are real. It fails if q
// has one of them, because the two sides would then leave out the points between them.
func (r Reals) Assume(q Inequality) (holds, fails *Derivation, err error) {
	holds, fails = Assume(q)
	if r.occurIn(holds.inequality.Terms) {
		return nil, nil, errRealSplit
	}
	holds.reals, fails.reals = r, r
	return holds, fails, nil
}

// IsIntegral reports whether the left side of d has no real variable, so that its value is whole.
func (d *Derivation) IsIntegral() bool { return !d.isMixed }

// Reals returns the real variables of the system that d was derived in.
func (d *Derivation) Reals() Reals { return d.reals }

// realsOf returns the longest of the premises' sets.
func realsOf(premises []Premise) Reals {
	var reals Reals
	for _, p := range premises {
		reals = reals.longer(p.From.reals)
	}
	return reals
}
