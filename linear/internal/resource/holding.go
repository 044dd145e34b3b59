package resource

import "github.com/cinch-solver/cinch/linear"

// A Holding is a holder within a box.
type Holding struct {
	Start, End TimeAt
	Duration   Time
	Amount     AmountAt
}

// AddHolders adds the variables of each holder, with its index as their owner.
func (sc *Scope) AddHolders(holders []Holder) []Holding {
	all := make([]Holding, len(holders))
	for i, h := range holders {
		all[i] = Holding{sc.AddInstant(h.Start, i), sc.AddInstant(h.End, i), h.Duration, sc.AddQuantity(h.Amount, i)}
	}
	return all
}

// isRigid reports whether the end is the start plus the duration.
func (h *Holding) isRigid() bool { return h.Start.Place == h.End.Place }

// IsSure reports whether h holds some of the resource at every point of the box.
func (h *Holding) IsSure(b *linear.Box) bool { return LowerOf(b, h.Amount.Place) > 0 }

// IsPossible reports whether it may hold some.
func (h *Holding) IsPossible(b *linear.Box) bool { return UpperOf(b, h.Amount.Place) > 0 }

// A Window is what the box says of a holder.
type Window struct {
	Earliest, Latest       Time // start
	EarliestEnd, LatestEnd Time
	Least, Most            int64 // amount
}

// Window reads h from the box.
func (h *Holding) Window(b *linear.Box) Window {
	w := Window{Earliest: h.Start.Lower(b), Latest: h.Start.Upper(b), Least: h.Amount.Lower(b), Most: h.Amount.Upper(b)}
	w.EarliestEnd, w.LatestEnd = w.Earliest+h.Duration, w.Latest+h.Duration
	if !h.isRigid() {
		w.EarliestEnd, w.LatestEnd = max(w.EarliestEnd, h.End.Lower(b)), h.End.Upper(b)
	}
	return w
}

// EndsAfter returns a bound of the box by which h, if it holds the resource, ends after a point.
func (h *Holding) EndsAfter(b *linear.Box, point Time) linear.Bound {
	if h.isRigid() || h.Start.Lower(b)+h.Duration > point {
		return h.Start.AtLeast(point + 1 - h.Duration)
	}
	return h.End.AtLeast(point + 1)
}

// startsBy is the mirror image of EndsAfter.
func (h *Holding) startsBy(b *linear.Box, point Time) linear.Bound {
	if h.isRigid() || h.Start.Upper(b) <= point {
		return h.Start.AtMost(point)
	}
	return h.End.AtMost(point + h.Duration)
}
