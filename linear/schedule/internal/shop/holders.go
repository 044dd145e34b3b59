package shop

import (
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// A holder is a task that may hold a resource, as the resource sees it. Its end and duration are true only if it does.
type holder struct {
	task     Task
	family   Family
	end      instant
	duration Time // the least; positive
	amount   quantity
	// The least amount but 0, and the greatest.
	least, most int64
}

// holders returns those of a resource.
func (m *Model) holders(id ResourceID) []holder {
	if m.held[id] == nil {
		for _, t := range m.users[id] {
			m.held[id] = append(m.held[id], m.newHolder(t, func(mode *Mode) int64 { return mode.Holds(id) }))
		}
	}
	return m.held[id]
}

// newHolder returns t as the holder of an amount that depends on its mode, and is positive in some.
func (m *Model) newHolder(t Task, amount func(*Mode) int64) holder {
	a := &m.shop.Activities[t]
	h := holder{task: t, family: a.Family, end: m.tasks[t].end, duration: Never, amount: m.quantity(t, amount), least: MaxAmount}
	longest := Time(0)
	for k := range a.Modes {
		if mode := &a.Modes[k]; amount(mode) > 0 {
			h.duration, h.least, longest = min(h.duration, mode.Duration), min(h.least, amount(mode)), max(longest, mode.Duration)
			h.most = max(h.most, amount(mode))
			if a.stretches(k) {
				longest = Never
			}
		}
	}
	if longest == h.duration {
		h.end = instant{startVar(t), h.duration}
	}
	return h
}

// A holding is a holder within a box.
type holding struct {
	start, end timeAt
	duration   Time
	amount     amountAt
	family     Family
}

func (sc *scope) addHolders(holders []holder) []holding {
	all := slices.Grow([]holding(nil), len(holders))
	for i, h := range holders {
		all = append(all, holding{
			sc.addInstant(instant{x: startVar(h.task)}, i), sc.addInstant(h.end, i), h.duration, sc.addQuantity(h.amount, i), h.family,
		})
	}
	return all
}

// isRigid reports whether the end is the start plus the duration.
func (h *holding) isRigid() bool { return h.start.place == h.end.place }

func (h *holding) isSure(b *linear.Box) bool     { return lowerOf(b, h.amount.place) > 0 }
func (h *holding) isPossible(b *linear.Box) bool { return upperOf(b, h.amount.place) > 0 }

// A view is an instant as it looks in one direction of time.
type view struct {
	timeAt
	backwards bool
}

func (v view) lower(b *linear.Box) Time {
	if v.backwards {
		return -v.timeAt.upper(b)
	}
	return v.timeAt.lower(b)
}

func (v view) upper(b *linear.Box) Time { return -view{v.timeAt, !v.backwards}.lower(b) }

func (v view) atLeast(at Time) linear.Bound {
	if v.backwards {
		return v.timeAt.atMost(-at)
	}
	return v.timeAt.atLeast(at)
}

func (v view) atMost(at Time) linear.Bound { return view{v.timeAt, !v.backwards}.atLeast(-at) }

func (v view) in(bound linear.Bound) Time {
	if v.backwards {
		return -v.timeAt.in(bound)
	}
	return v.timeAt.in(bound)
}

// A direction is the holders of a resource as time runs forwards or backwards, so that a rule is written once.
// Backwards, every time is negated, and starts and ends change places.
type direction struct {
	holders   []holding
	backwards bool
}

func (d direction) start(i int32) view {
	if d.backwards {
		return view{d.holders[i].end, true}
	}
	return view{d.holders[i].start, false}
}

func (d direction) end(i int32) view {
	if d.backwards {
		return view{d.holders[i].start, true}
	}
	return view{d.holders[i].end, false}
}
