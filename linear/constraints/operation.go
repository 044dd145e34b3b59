package constraints

import (
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// An operation is the bounds rule for z = x ∘ y, where negating x or y negates z, as in a product or a quotient.
// The rule is written for operands that are not negative. It is applied to each quadrant in a mirror, and the hull of the results is kept.
type operation struct {
	rule     func(operands) operands // for three intervals that are not empty and have no negative member
	isSquare bool                    // y is x, so their signs agree
	places   [3]linear.Place
	declared operands
}

// operands are the intervals of z, x and y.
type operands [3]intervals.Interval

func (o *operands) isEmpty() bool { return o[0].IsEmpty() || o[1].IsEmpty() || o[2].IsEmpty() }

func (m *Model) newOperation(name string, rule func(operands) operands, z, x, y linear.Var) linear.Propagator {
	var p placement
	o := &operation{rule: rule, isSquare: x == y}
	for i, each := range []linear.Var{z, x, y} {
		o.places[i], o.declared[i] = p.place(each), m.Domain(each)
	}
	return linear.Propagator{Name: name, Vars: p.vars, New: func() linear.Reducer { return o }}
}

var (
	fromZero   = intervals.AtLeast(intervals.Of(0))
	fromOne    = intervals.AtLeast(intervals.Of(1))
	noOperands = operands{intervals.New(1, 0), intervals.New(1, 0), intervals.New(1, 0)}
)

// sizes returns the negations of the negative members of v, or else its other members.
func sizes(v intervals.Interval, ofNegatives bool) intervals.Interval {
	if ofNegatives {
		return mirrored(v, true).Intersect(fromOne)
	}
	return v.Intersect(fromZero)
}

func (o *operation) narrow(box *operands) operands {
	hull := noOperands
	for _, xIsNegative := range [2]bool{false, true} {
		x := sizes(box[1], xIsNegative)
		for _, yIsNegative := range [2]bool{false, true} {
			if x.IsEmpty() || o.isSquare && xIsNegative != yIsNegative {
				continue
			}
			isNegated := [3]bool{xIsNegative != yIsNegative, xIsNegative, yIsNegative}
			part := operands{mirrored(box[0], isNegated[0]).Intersect(fromZero), x, sizes(box[2], yIsNegative)}
			if part.isEmpty() {
				continue
			}
			part = o.rule(part)
			for i := 0; i < len(part) && !part.isEmpty(); i++ {
				hull[i] = spanning(hull[i], mirrored(part[i], isNegated[i]))
			}
		}
	}
	return hull
}

func (o *operation) read(b *linear.Box) operands {
	return operands{b.Interval(o.places[0]), b.Interval(o.places[1]), b.Interval(o.places[2])}
}

// farthest limits a bound that moves towards an open end. A cycle of products could otherwise double its digits on each lap.
var farthest = intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), 4096))

// Reduce implements [linear.Reducer]. The note is the index of the operand.
func (o *operation) Reduce(b *linear.Box) {
	box := o.read(b)
	hull := o.narrow(&box)
	if hull.isEmpty() {
		b.Fail(0)
		return
	}
	for i, at := range o.places {
		if hull[i].Equal(box[i]) {
			continue
		}
		for _, v := range [2]view{{at, false}, {at, true}} {
			values := mirrored(hull[i], v.isNegated)
			lower, ok := values.Lower()
			if _, isClosed := values.Upper(); !isClosed && lower.Cmp(farthest) > 0 {
				lower = farthest
			}
			if ok && !b.Tighten(v.atLeast(lower), linear.Note(i)) {
				return
			}
		}
	}
}

// Explain implements [linear.Reducer]. It moves each end back to where it was declared, or else to 0, if the rule still gives the claim.
func (o *operation) Explain(b *linear.Box, claim linear.Claim) []linear.Bound {
	box, claimed := o.read(b), linear.Literal{End: claim.Bound.End, Value: claim.Bound.Value}.Interval()
	widen := func(i int, more intervals.Interval) bool {
		wider := box
		wider[i] = spanning(box[i], more)
		if wider[i].Equal(box[i]) {
			return true
		}
		hull := o.narrow(&wider)
		follows := hull.isEmpty() || !claim.Failed && hull[claim.Note].Within(claimed)
		if follows {
			box = wider
		}
		return follows
	}
	reasons := make([]linear.Bound, 0, 2*len(box))
	for k := range box {
		i := (k + int(claim.Note)) % len(box) // the claim's own operand first
		for _, v := range [2]view{{o.places[i], false}, {o.places[i], true}} {
			lower, ok := mirrored(box[i], v.isNegated).Lower()
			if !ok {
				continue
			}
			beyond := o.declared[i].Intersect(mirrored(intervals.AtMost(lower), v.isNegated))
			if !widen(i, beyond) && lower.Sign() > 0 {
				widen(i, beyond.Intersect(mirrored(fromZero, v.isNegated)))
			}
			if lower, ok := mirrored(box[i], v.isNegated).Lower(); ok {
				reasons = append(reasons, v.atLeast(lower))
			}
		}
	}
	return reasons
}

// An extent is the ends of an interval that has a lower one.
type extent struct {
	low, high intervals.Int
	isClosed  bool // high is set
}

func extentOf(v intervals.Interval) (s extent) {
	s.low, _ = v.Lower()
	s.high, s.isClosed = v.Upper()
	return s
}

func (o *operands) raise(i int, lower intervals.Int) { o[i] = o[i].Intersect(intervals.AtLeast(lower)) }

func (o *operands) cap(i int, upper intervals.Int) { o[i] = o[i].Intersect(intervals.AtMost(upper)) }
