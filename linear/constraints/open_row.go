package constraints

import (
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// An openRow is the bounds rule for a half under a condition, where an open end leaves no big-M.
// The variable of each term is at the place of that term, and the condition's is one of them or the next.
type openRow struct {
	half
	condition linear.Bound
}

func newOpenRow(name string, h half, flag linear.Literal) linear.Propagator {
	var vars []linear.Var
	for _, t := range h.terms {
		vars = append(vars, t.x)
	}
	if !slices.Contains(vars, flag.Var) {
		vars = append(vars, flag.Var)
	}
	r := &openRow{h, linear.Bound{Place: linear.Place(slices.Index(vars, flag.Var)), End: flag.End, Value: flag.Value}}
	return linear.Propagator{Name: name, Vars: vars, New: func() linear.Reducer { return r }}
}

// top returns the bound at which a term is greatest, or false if that end is open.
func (r *openRow) top(b *linear.Box, at linear.Place) (linear.Bound, bool) {
	if r.terms[at].coef.Sign() > 0 {
		upper, ok := b.Upper(at)
		return linear.Bound{Place: at, End: linear.Upper, Value: upper}, ok
	}
	lower, ok := b.Lower(at)
	return linear.Bound{Place: at, End: linear.Lower, Value: lower}, ok
}

// deniesCondition is the note of the claim that the condition is false. Any other note is the place of a term.
const deniesCondition linear.Note = -1

// Reduce implements [linear.Reducer].
func (r *openRow) Reduce(b *linear.Box) {
	room, open := r.least.Neg(), linear.Place(-1) // by which the greatest sum of the terms that have one passes the limit
	for at := range linear.Place(len(r.terms)) {
		top, ok := r.top(b, at)
		switch {
		case ok:
			room = room.Add(r.terms[at].coef.Mul(top.Value))
		case open >= 0:
			return
		default:
			open = at
		}
	}
	condition := linear.Literal{End: r.condition.End, Value: r.condition.Value}
	if not := condition.Not(); open < 0 && room.Sign() < 0 {
		b.Tighten(linear.Bound{Place: r.condition.Place, End: not.End, Value: not.Value}, deniesCondition)
		return
	}
	for at := linear.Place(0); int(at) < len(r.terms) && b.Interval(r.condition.Place).Within(condition.Interval()); at++ {
		if open >= 0 && at != open {
			continue
		}
		top, _ := r.top(b, at) // 0 if it is open
		coef := r.terms[at].coef
		need := coef.Mul(top.Value).Sub(room)
		bound := linear.Bound{Place: at, End: linear.Lower, Value: need.CeilDiv(coef)}
		if coef.Sign() < 0 {
			bound = linear.Bound{Place: at, End: linear.Upper, Value: need.FloorDiv(coef)}
		}
		if !b.Tighten(bound, linear.Note(at)) {
			return
		}
	}
}

// Explain implements [linear.Reducer].
func (r *openRow) Explain(b *linear.Box, claim linear.Claim) (reasons []linear.Bound) {
	for at := range linear.Place(len(r.terms)) {
		if top, _ := r.top(b, at); linear.Note(at) != claim.Note {
			reasons = append(reasons, top)
		}
	}
	if claim.Note != deniesCondition {
		reasons = append(reasons, r.condition)
	}
	return reasons
}
