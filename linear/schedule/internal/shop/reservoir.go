package shop

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// A stock is at its highest if each taking comes as late and is as small as it can be, and each giving as early and as
// large. That level may not be below 0. Where it is low, a taking that is not yet counted must wait or shrink,
// and a giving that is counted must really have come.

// A transfer is a taking from a stock, or a giving to it.
type transfer struct {
	at     resource.Instant
	amount resource.Quantity
	gives  bool
}

// A reservoir is the reducer of one stock.
type reservoir struct {
	stock     *Stock
	transfers []transferAt
	takers    []int32 // by place: the taking that has it
	givers    []int32 // likewise

	// Scratch.
	best    []change // by transfer
	changes []change
	low     []lowStretch
	reasons resource.Reasons
}

type transferAt struct {
	at     resource.TimeAt
	amount resource.AmountAt
	gives  bool
}

// A lowStretch is a span in which the highest level is less than the largest transfer.
type lowStretch struct {
	Span
	level int64
}

func (m *Model) postReservoir(stock *Stock, transfers []transfer) {
	sc := new(resource.Scope)
	sc.Add(m.newVar(0, 0, func(*reading) int64 { return 0 }), 0) // a stock that no task moves can still run out
	var all []transferAt
	for _, t := range transfers {
		all = append(all, transferAt{sc.AddInstant(t.at, 0), sc.AddQuantity(t.amount, 0), t.gives})
	}
	takers, givers := make([]int32, len(sc.Vars)), make([]int32, len(sc.Vars))
	for i, t := range all {
		owners := takers
		if t.gives {
			owners = givers
		}
		owners[t.at.Place] = int32(i)
		if t.amount.Place != resource.Always {
			owners[t.amount.Place] = int32(i)
		}
	}
	m.addPropagator(sc, m.label(stock.Rule()), func() linear.Reducer {
		return &reservoir{stock: stock, transfers: all, takers: takers, givers: givers}
	})
}

// best returns the change of the level that t makes at best.
func (t *transferAt) best(b *linear.Box) change {
	if t.gives {
		return change{t.at.Lower(b), t.amount.Upper(b)}
	}
	return change{t.at.Upper(b), -t.amount.Lower(b)}
}

// Reduce implements [linear.Reducer]. Each note is a time at which the level is too low.
func (r *reservoir) Reduce(b *linear.Box) {
	r.best, r.low = r.best[:0], r.low[:0]
	largest := int64(0)
	for i := range r.transfers {
		r.best, largest = append(r.best, r.transfers[i].best(b)), max(largest, r.transfers[i].amount.Upper(b))
	}
	r.changes = append(append(r.changes[:0], change{0, r.stock.Amount}), r.best...)
	for _, d := range r.stock.Deliveries {
		r.changes = append(r.changes, change{d.At, d.Amount})
	}
	slices.SortFunc(r.changes, func(p, q change) int { return cmp.Compare(p.at, q.at) })
	level := int64(0)
	for k, c := range r.changes {
		level += c.amount
		next := Never
		if k+1 < len(r.changes) {
			next = r.changes[k+1].at
		}
		switch {
		case next == c.at:
		case level < 0:
			b.Fail(linear.Note(c.at))
			return
		case level < largest:
			r.low = append(r.low, lowStretch{Span{c.at, next}, level})
		}
	}
	for i := range r.transfers {
		if t := &r.transfers[i]; t.gives && !r.hasten(b, t, r.best[i]) || !t.gives && !r.delay(b, t, r.best[i]) {
			return
		}
	}
}

// delay keeps a taking, which the levels count as best, within those from its latest time on,
// and has it wait for the last time before then that cannot spare it.
func (r *reservoir) delay(b *linear.Box, t *transferAt, best change) bool {
	earliest, least, most := t.at.Lower(b), -best.amount, t.amount.Upper(b)
	if least == most && earliest == best.at {
		return true
	}
	for _, s := range slices.Backward(r.low) {
		switch {
		case s.Start >= best.at:
			if room := s.level + least; room < most {
				most = room
				if !b.Tighten(t.amount.Place.AtMost(room/t.amount.Scale), linear.Note(s.Start)) {
					return false
				}
			}
		case s.End <= earliest || least == 0:
			return true
		case s.level < least:
			return b.Tighten(t.at.AtLeast(s.End), linear.Note(s.End-1))
		}
	}
	return true
}

// hasten has a giving, which the levels count as best, come by the first time that cannot do without it, and be large enough.
func (r *reservoir) hasten(b *linear.Box, t *transferAt, best change) bool {
	latest, least := t.at.Upper(b), t.amount.Lower(b)
	if least == best.amount && latest == best.at {
		return true
	}
	for _, s := range r.low {
		needed := best.amount - s.level
		if s.Start < best.at || needed <= 0 {
			continue
		}
		if s.Start < min(latest, farOff) && !b.Tighten(t.at.AtMost(s.Start), linear.Note(s.Start)) {
			return false
		}
		if needed > least && !b.Tighten(t.amount.Place.AtLeast((needed-1)/t.amount.Scale+1), linear.Note(s.Start)) {
			return false
		}
		latest, least = min(latest, s.Start), max(least, needed)
	}
	return true
}

// Explain implements [linear.Reducer]. It supposes the opposite of the claim, and gives the bounds that then leave the level below 0.
func (r *reservoir) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	r.reasons = r.reasons[:0]
	now, level := Time(c.Note), r.stock.Amount
	var subject *transferAt
	if p, isLower := c.Bound.Place, c.Bound.End == linear.Lower; !c.Failed {
		// A taking can only become later or smaller, and a giving sooner or larger.
		subject = &r.transfers[r.takers[p]]
		if subject.gives || isLower && subject.at.Place != p || !isLower && subject.amount.Place != p {
			subject = &r.transfers[r.givers[p]]
		}
		switch isAmount := subject.amount.Place == p; {
		case subject.gives && isAmount:
			level += (resource.ValueOf(c.Bound) - 1) * subject.amount.Scale
		case subject.gives:
		case isAmount:
			level -= (resource.ValueOf(c.Bound) + 1) * subject.amount.Scale
			r.reasons.Add(subject.at.AtMost(now))
		default:
			level -= subject.amount.Lower(b)
			r.reasons.AddLower(b, subject.amount.Place)
		}
	}
	for _, d := range r.stock.Deliveries {
		if d.At <= now {
			level += d.Amount
		}
	}
	for i := range r.transfers {
		if t := &r.transfers[i]; t != subject && t.best(b).at <= now {
			level += t.best(b).amount
		}
	}
	for i := range r.transfers {
		t := &r.transfers[i]
		switch best := t.best(b); {
		case t == subject:
		case t.gives && best.at > now:
			r.reasons.Add(t.at.AtLeast(now + 1))
		case t.gives && t.amount.Place != resource.Always:
			r.reasons.Add(t.amount.Place.AtMost(resource.UpperOf(b, t.amount.Place)))
		case t.gives || best.at > now:
		case level-best.amount < 0: // the others are enough without it
			level -= best.amount
		default:
			r.reasons.Add(t.at.AtMost(now))
			r.reasons.AddLower(b, t.amount.Place)
		}
	}
	return r.reasons
}
