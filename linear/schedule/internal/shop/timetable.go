package shop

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
	holders  []holding
	owners   []int32 // by place: its holder

	// Scratch of one reduction.
	windows []window
	events  []event
	profile []stretch

	// Scratch of one explanation, which reads only the box that it is given.
	blockers []*holding
	reasons  reasons
}

func (m *Model) postTimetable(holders []holder, capacity int64, rules ...string) {
	if len(holders) < 2 {
		return
	}
	sc := new(scope)
	all := sc.addHolders(holders)
	owners := sc.owners
	m.addPropagator(sc, m.label(rules...), func() linear.Reducer { return &timetable{capacity: capacity, holders: all, owners: owners} })
}

// A window is what the box says of a holder.
type window struct {
	earliest, latest       Time // start
	earliestEnd, latestEnd Time
	least, most            int64 // amount
}

func (h *holding) window(b *linear.Box) window {
	w := window{earliest: h.start.lower(b), latest: h.start.upper(b), least: h.amount.lower(b), most: h.amount.upper(b)}
	w.earliestEnd, w.latestEnd = w.earliest+h.duration, w.latest+h.duration
	if !h.isRigid() {
		w.earliestEnd, w.latestEnd = max(w.earliestEnd, h.end.lower(b)), h.end.upper(b)
	}
	return w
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
	Span
	load int64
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
		if peak.load+w.most <= t.capacity {
			continue
		}
		if w.least < w.most && !t.limitAmount(b, h, w) {
			return
		}
		if w.least > 0 && w.earliest < w.latest && !t.pushLater(b, h, w) || w.least > 0 && w.earliestEnd < w.latestEnd && !t.pushEarlier(b, h, w) {
			return
		}
	}
}

// buildProfile returns the highest stretch.
func (t *timetable) buildProfile(b *linear.Box) (peak stretch) {
	t.windows, t.events, t.profile = t.windows[:0], t.events[:0], t.profile[:0]
	for i := range t.holders {
		w := t.holders[i].window(b)
		t.windows = append(t.windows, w)
		if w.least > 0 && w.latest < w.earliestEnd {
			t.events = append(t.events, eventOf(w.latest, 1, i), eventOf(w.earliestEnd, 0, i))
		}
	}
	slices.Sort(t.events)
	load := int64(0)
	for k, e := range t.events {
		load += t.windows[e&(1<<indexBits-1)].least * (2*int64(e>>indexBits&1) - 1)
		if load > 0 && t.events[k+1].time() > e.time() {
			s := stretch{Span{e.time(), t.events[k+1].time()}, load}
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
func (t *timetable) room(s *stretch, w *window) int64 {
	if w.latest <= s.Start && s.End <= w.earliestEnd {
		return t.capacity - s.load + w.least
	}
	return t.capacity - s.load
}

// mostSteps is how many times its own length a task is pushed a point at a time, which
// gives the weakest reasons. A longer stretch is passed in one step.
const mostSteps = 4

// pushLater moves the earliest start of h past the stretches that block it. Each note is the last point that it overlapped.
func (t *timetable) pushLater(b *linear.Box, h *holding, w *window) bool {
	start, end := w.earliest, w.earliestEnd
	for k := t.after(start); k < len(t.profile) && t.profile[k].Start < end; k++ {
		for s := &t.profile[k]; start < s.End && t.room(s, w) < w.least; {
			point := min(s.End, end) - 1
			start = point + 1
			if s.End-start > mostSteps*h.duration {
				start = s.End
			}
			end = max(end, start+h.duration)
			if !b.Tighten(h.start.atLeast(start), linear.Note(point)) {
				return false
			}
		}
	}
	return true
}

// pushEarlier is the mirror image of pushLater.
func (t *timetable) pushEarlier(b *linear.Box, h *holding, w *window) bool {
	start, end := min(w.latest, w.latestEnd-h.duration), w.latestEnd
	for k := min(t.after(end-1), len(t.profile)-1); k >= 0 && t.profile[k].End > start; k-- {
		for s := &t.profile[k]; end > s.Start && t.room(s, w) < w.least; {
			point := max(s.Start, start)
			end = point
			if point-s.Start > mostSteps*h.duration {
				end = s.Start
			}
			start = min(start, end-h.duration)
			if !b.Tighten(h.end.atMost(end), linear.Note(point)) {
				return false
			}
		}
	}
	return true
}

// limitAmount keeps the amount of h within the room of its compulsory part, which may take it off the resource.
func (t *timetable) limitAmount(b *linear.Box, h *holding, w *window) bool {
	most := w.most
	for k := t.after(w.latest); k < len(t.profile) && most > 0; k++ {
		point := max(t.profile[k].Start, w.latest)
		if point >= w.earliestEnd {
			break
		}
		if room := t.room(&t.profile[k], w); room < most {
			most = room - room%h.amount.scale
			if !b.Tighten(h.amount.place.AtMost(room/h.amount.scale), linear.Note(point)) {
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
	from, to, amount := point, point, h.amount.lower(b)
	switch {
	case c.Bound.Place == h.amount.place:
		amount = (valueOf(c.Bound) + 1) * h.amount.scale
		t.reasons.add(h.startsBy(b, point), h.endsAfter(b, point))
	case c.Bound.End == linear.Lower:
		to = max(point, h.start.in(c.Bound)-1)
		t.reasons.add(h.endsAfter(b, point))
		t.reasons.addLower(b, h.amount.place)
	default:
		from = min(point, h.end.in(c.Bound))
		t.reasons.add(h.startsBy(b, point))
		t.reasons.addLower(b, h.amount.place)
	}
	t.addBlockers(b, from, to, h, amount)
	return t.reasons
}

// endsAfter returns a bound of the box by which h, if it holds the resource, ends after a point.
func (h *holding) endsAfter(b *linear.Box, point Time) linear.Bound {
	if h.isRigid() || h.start.lower(b)+h.duration > point {
		return h.start.atLeast(point + 1 - h.duration)
	}
	return h.end.atLeast(point + 1)
}

// startsBy is the mirror image of endsAfter.
func (h *holding) startsBy(b *linear.Box, point Time) linear.Bound {
	if h.isRigid() || h.start.upper(b) <= point {
		return h.start.atMost(point)
	}
	return h.end.atMost(point + h.duration)
}

// addBlockers adds that enough tasks besides the blocked one, which may be nil, cover from..to to leave no room for an amount.
func (t *timetable) addBlockers(b *linear.Box, from, to Time, blocked *holding, amount int64) {
	spare := amount - t.capacity - 1
	t.blockers = t.blockers[:0]
	for i := range t.holders {
		h := &t.holders[i]
		if h != blocked && h.start.upper(b) <= from && (h.start.lower(b)+h.duration > to || !h.isRigid() && h.end.lower(b) > to) && h.isSure(b) {
			t.blockers, spare = append(t.blockers, h), spare+h.amount.lower(b)
		}
	}
	for _, h := range t.blockers {
		if held := h.amount.lower(b); held <= spare {
			spare -= held
		} else {
			t.reasons.add(h.start.atMost(from), h.endsAfter(b, to))
			t.reasons.addLower(b, h.amount.place)
		}
	}
}
