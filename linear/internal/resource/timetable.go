package resource

import (
	"slices"
	"sort"

	"github.com/cinch-solver/cinch/linear"
)

// Timetable reasoning. A task whose latest start is before its earliest end must run between
// the two. These compulsory parts add up to a profile, and no task may overlap a stretch
// of it that leaves too little room. Each reason is the tasks that cover one point, or one
// stretch, with the weakest bounds that make them cover it (Schutt, Feydy, Stuckey and Wallace, 2011).

// A timetable is the reducer of one resource.
type timetable struct {
	capacity int64
	holders  []Holding
	owners   []int32 // by place: its holder

	// Scratch of one reduction.
	windows []Window
	events  []event
	profile []stretch

	// Scratch of one explanation, which reads only the box that it is given.
	blockers []*Holding
	reasons  Reasons
}

// Timetable returns the propagator that the holders never hold more than a capacity together.
func Timetable(name string, holders []Holder, capacity int64) linear.Propagator {
	sc := new(Scope)
	all := sc.AddHolders(holders)
	owners := sc.Owners
	return linear.Propagator{Name: name, Vars: sc.Vars, New: func() linear.Reducer { return &timetable{capacity: capacity, holders: all, owners: owners} }}
}

// An event is a time, then 1 for a start, then the index of a holder, packed for quick sorting.
type event uint64

const indexBits = 21

func eventOf(at Time, isStart event, index int) event {
	return (event(at)<<1|isStart)<<indexBits | event(index)
}

func (e event) time() Time { return Time(e >> (indexBits + 1)) }

// A stretch is a part of the profile in which no compulsory part starts or ends.
type stretch struct {
	Start, End Time
	load       int64
}

// Reduce implements [linear.Reducer].
func (t *timetable) Reduce(b *linear.Box) {
	peak := t.buildProfile(b)
	if peak.load > t.capacity {
		b.Fail(linear.Note((peak.Start + peak.End - 1) / 2))
		return
	}
	for i := range t.holders {
		h, w := &t.holders[i], &t.windows[i]
		if peak.load+w.Most <= t.capacity {
			continue
		}
		if w.Least < w.Most && !t.limitAmount(b, h, w) {
			return
		}
		if w.Least > 0 && w.Earliest < w.Latest && !t.pushLater(b, h, w) || w.Least > 0 && w.EarliestEnd < w.LatestEnd && !t.pushEarlier(b, h, w) {
			return
		}
	}
}

// buildProfile returns the highest stretch.
func (t *timetable) buildProfile(b *linear.Box) (peak stretch) {
	t.windows, t.events, t.profile = t.windows[:0], t.events[:0], t.profile[:0]
	for i := range t.holders {
		w := t.holders[i].Window(b)
		t.windows = append(t.windows, w)
		if w.Least > 0 && w.Latest < w.EarliestEnd {
			t.events = append(t.events, eventOf(w.Latest, 1, i), eventOf(w.EarliestEnd, 0, i))
		}
	}
	slices.Sort(t.events)
	load := int64(0)
	for k, e := range t.events {
		load += t.windows[e&(1<<indexBits-1)].Least * (2*int64(e>>indexBits&1) - 1)
		if load > 0 && t.events[k+1].time() > e.time() {
			s := stretch{e.time(), t.events[k+1].time(), load}
			t.profile = append(t.profile, s)
			if load > peak.load {
				peak = s
			}
		}
	}
	return peak
}

// after returns the index of the first stretch that ends after a time.
func (t *timetable) after(at Time) int {
	return sort.Search(len(t.profile), func(k int) bool { return t.profile[k].End > at })
}

// room returns how much the other tasks leave in s.
func (t *timetable) room(s *stretch, w *Window) int64 {
	if w.Latest <= s.Start && s.End <= w.EarliestEnd {
		return t.capacity - s.load + w.Least
	}
	return t.capacity - s.load
}

// mostSteps is how many times its own length a task is pushed a point at a time, which
// gives the weakest reasons. A longer stretch is passed in one step.
const mostSteps = 4

// pushLater moves the earliest start of h past the stretches that block it. Each note is the last point that it overlapped.
func (t *timetable) pushLater(b *linear.Box, h *Holding, w *Window) bool {
	start, end := w.Earliest, w.EarliestEnd
	for k := t.after(start); k < len(t.profile) && t.profile[k].Start < end; k++ {
		for s := &t.profile[k]; start < s.End && t.room(s, w) < w.Least; {
			point := min(s.End, end) - 1
			start = point + 1
			if s.End-start > mostSteps*h.Duration {
				start = s.End
			}
			end = max(end, start+h.Duration)
			if !b.Tighten(h.Start.AtLeast(start), linear.Note(point)) {
				return false
			}
		}
	}
	return true
}

// pushEarlier is the mirror image of pushLater.
func (t *timetable) pushEarlier(b *linear.Box, h *Holding, w *Window) bool {
	start, end := min(w.Latest, w.LatestEnd-h.Duration), w.LatestEnd
	for k := min(t.after(end-1), len(t.profile)-1); k >= 0 && t.profile[k].End > start; k-- {
		for s := &t.profile[k]; end > s.Start && t.room(s, w) < w.Least; {
			point := max(s.Start, start)
			end = point
			if point-s.Start > mostSteps*h.Duration {
				end = s.Start
			}
			start = min(start, end-h.Duration)
			if !b.Tighten(h.End.AtMost(end), linear.Note(point)) {
				return false
			}
		}
	}
	return true
}

// limitAmount keeps the amount of h within the room of its compulsory part, which may take it off the resource.
func (t *timetable) limitAmount(b *linear.Box, h *Holding, w *Window) bool {
	most := w.Most
	for k := t.after(w.Latest); k < len(t.profile) && most > 0; k++ {
		point := max(t.profile[k].Start, w.Latest)
		if point >= w.EarliestEnd {
			break
		}
		if room := t.room(&t.profile[k], w); room < most {
			most = room - room%h.Amount.Scale
			if !b.Tighten(h.Amount.Place.AtMost(room/h.Amount.Scale), linear.Note(point)) {
				return false
			}
		}
	}
	return true
}

// Explain implements [linear.Reducer].
func (t *timetable) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	t.reasons = t.reasons[:0]
	point := Time(c.Note)
	if c.Failed {
		t.addBlockers(b, point, point, nil, 0)
		return t.reasons
	}
	h := &t.holders[t.owners[c.Bound.Place]]
	from, to, amount := point, point, h.Amount.Lower(b)
	switch {
	case c.Bound.Place == h.Amount.Place:
		amount = (ValueOf(c.Bound) + 1) * h.Amount.Scale
		t.reasons.Add(h.startsBy(b, point), h.EndsAfter(b, point))
	case c.Bound.End == linear.Lower:
		to = max(point, h.Start.In(c.Bound)-1)
		t.reasons.Add(h.EndsAfter(b, point))
		t.reasons.AddLower(b, h.Amount.Place)
	default:
		from = min(point, h.End.In(c.Bound))
		t.reasons.Add(h.startsBy(b, point))
		t.reasons.AddLower(b, h.Amount.Place)
	}
	t.addBlockers(b, from, to, h, amount)
	return t.reasons
}

// addBlockers adds that enough tasks besides the blocked one, which may be nil, cover from..to to leave no room for an amount.
func (t *timetable) addBlockers(b *linear.Box, from, to Time, blocked *Holding, amount int64) {
	spare := amount - t.capacity - 1
	t.blockers = t.blockers[:0]
	for i := range t.holders {
		h := &t.holders[i]
		if h != blocked && h.Start.Upper(b) <= from && (h.Start.Lower(b)+h.Duration > to || !h.isRigid() && h.End.Lower(b) > to) && h.IsSure(b) {
			t.blockers, spare = append(t.blockers, h), spare+h.Amount.Lower(b)
		}
	}
	for _, h := range t.blockers {
		if held := h.Amount.Lower(b); held <= spare {
			spare -= held
		} else {
			t.reasons.Add(h.Start.AtMost(from), h.EndsAfter(b, to))
			t.reasons.AddLower(b, h.Amount.Place)
		}
	}
}
