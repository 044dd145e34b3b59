package constraints

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A Hall interval has as many values as there are variables within it. If all variables differ, those use it up,
// and no other may start or end there. That rule alone gives bounds consistency (Puget, 1998).
//
// To find them, take the variables in order of upper bound, and give each the least free value from its lower bound on.
// A run of taken values that reaches the present upper bound is a Hall interval.
// This raises lower bounds. The same on the negated variables lowers the upper ones.

// A hall is the reducer of that rule. All its fields are scratch.
type hall struct {
	spans   []span
	slots   []slot
	reasons []linear.Bound
}

// A span is the interval of a variable, or of its negation, that has a lower end.
type span struct {
	lower, upper intervals.Int
	isOpen       bool // it has no upper end
	place        linear.Place
	first        int32 // the slot of lower
}

// A slot is a value that some variable will be given. The set of those does not depend on the order of giving.
type slot struct {
	value   intervals.Int
	follows bool // its value is one more than that of the slot before
	isTaken bool
	// At either end of a run of taken values: the other end.
	across int32
	// Within a Hall interval: its last slot, and a variable that ends there. Else hallEnd is -1.
	hallEnd int32
	witness linear.Place
}

func newHall(name string, vars []linear.Var) linear.Propagator {
	return linear.Propagator{Name: name, Vars: vars, New: func() linear.Reducer { return new(hall) }}
}

// spanOf returns the interval at p, negated if the end to be moved is the upper one. It returns false if that end is open.
func spanOf(b *linear.Box, p linear.Place, moved linear.End) (span, bool) {
	lower, hasLower := b.Lower(p)
	upper, hasUpper := b.Upper(p)
	if moved == linear.Upper {
		return span{lower: upper.Neg(), upper: lower.Neg(), isOpen: !hasLower, place: p}, hasUpper
	}
	return span{lower: lower, upper: upper, isOpen: !hasUpper, place: p}, hasLower
}

// spanBound returns a bound on the span of a variable as one on the variable itself.
func spanBound(p linear.Place, end linear.End, value intervals.Int, moved linear.End) linear.Bound {
	if moved == linear.Upper {
		return linear.Bound{Place: p, End: linear.Upper - end, Value: value.Neg()}
	}
	return linear.Bound{Place: p, End: end, Value: value}
}

// Reduce implements [linear.Reducer]. Each note is the place of a variable that ends where the Hall interval does.
func (h *hall) Reduce(b *linear.Box) {
	if h.push(b, linear.Lower) {
		h.push(b, linear.Upper)
	}
}

// read fills the spans in order of lower bound.
func (h *hall) read(b *linear.Box, moved linear.End) {
	h.spans = h.spans[:0]
	for p := range b.Len() {
		if s, ok := spanOf(b, p, moved); ok {
			h.spans = append(h.spans, s)
		}
	}
	slices.SortFunc(h.spans, func(s, t span) int { return s.lower.Cmp(t.lower) })
}

func (h *hall) layOutSlots() {
	h.slots = h.slots[:0]
	first := int32(0)
	for i := range h.spans {
		s := &h.spans[i]
		next := slot{value: s.lower, hallEnd: -1}
		if i > 0 {
			if after := h.slots[i-1].value.Add(intervals.Of(1)); after.Cmp(s.lower) >= 0 {
				next.value, next.follows = after, true
			}
		}
		h.slots = append(h.slots, next)
		for h.slots[first].value.Cmp(s.lower) < 0 {
			first++
		}
		s.first = first
	}
}

// push moves one end of each variable out of the Hall intervals. It returns false if the box has failed.
// Too many variables in an interval show as one that is pushed past its other end.
func (h *hall) push(b *linear.Box, moved linear.End) bool {
	h.read(b, moved)
	h.layOutSlots()
	slices.SortFunc(h.spans, func(s, t span) int {
		switch {
		case s.isOpen == t.isOpen:
			return cmp.Or(s.upper.Cmp(t.upper), cmp.Compare(s.place, t.place))
		case s.isOpen:
			return 1
		}
		return -1
	})
	for i := range h.spans {
		s := &h.spans[i]
		if at := &h.slots[s.first]; at.hallEnd >= 0 {
			past := h.slots[at.hallEnd].value.Add(intervals.Of(1))
			if !b.Tighten(spanBound(s.place, linear.Lower, past, moved), linear.Note(at.witness)) {
				return false
			}
		}
		if from, to := h.take(s.first); !s.isOpen && h.slots[to].value.Equal(s.upper) {
			for k := from; k <= to; k++ {
				h.slots[k].hallEnd, h.slots[k].witness = to, s.place
			}
		}
	}
	return true
}

// take takes the first free slot from k on, and returns the run of taken values that it is then in.
func (h *hall) take(k int32) (from, to int32) {
	for h.slots[k].isTaken {
		k++
	}
	from, to = k, k
	if h.slots[k].follows && h.slots[k-1].isTaken {
		from = h.slots[k-1].across
	}
	if int(k+1) < len(h.slots) && h.slots[k+1].follows && h.slots[k+1].isTaken {
		to = h.slots[k+1].across
	}
	h.slots[k].isTaken, h.slots[from].across, h.slots[to].across = true, to, from
	return from, to
}

// Explain implements [linear.Reducer]. It gives the shortest Hall interval that ends at the witness and holds the old bound.
func (h *hall) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	moved := c.Bound.End
	pushed, _ := spanOf(b, c.Bound.Place, moved)
	witness, _ := spanOf(b, linear.Place(c.Note), moved)
	h.read(b, moved)
	within := slices.DeleteFunc(h.spans, func(s span) bool { return s.isOpen || s.upper.Cmp(witness.upper) > 0 || s.place == pushed.place })
	k, from := len(within)-1, witness.upper
	for within[k].lower.Cmp(from) < 0 || pushed.lower.Cmp(from) < 0 {
		k, from = k-1, from.Sub(intervals.Of(1))
	}
	h.reasons = append(h.reasons[:0], spanBound(pushed.place, linear.Lower, from, moved))
	for _, s := range within[k:] {
		h.reasons = append(h.reasons, spanBound(s.place, linear.Lower, from, moved), spanBound(s.place, linear.Upper, witness.upper, moved))
	}
	return h.reasons
}
