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

// A holder is a task on a resource. Its start has the same place as its index.
type holder struct {
	duration Time
	amount   int64
	present  linear.Place // of the variable that says whether it is on this resource, or always
}

const always linear.Place = -1

// A timetable is the reducer of one resource.
type timetable struct {
	capacity int64
	holders  []holder
	leave    []Span

	// Scratch of one reduction.
	windows []window
	events  []event
	profile []stretch

	// Scratch of one explanation, which reads only the box that it is given.
	blockers []linear.Place
	reasons  []linear.Bound
}

type window struct {
	earliest, latest Time
	sure, possible   bool // that it is on this resource
}

// An event is a time, then 1 for a start, then the index of a holder or a leave, packed for quick sorting.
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

// Every variable here has two ends, within MaxTime.
func lowerOf(b *linear.Box, p linear.Place) Time {
	n, _ := b.Lower(p)
	small, _ := n.Int64()
	return Time(small)
}

func upperOf(b *linear.Box, p linear.Place) Time {
	n, _ := b.Upper(p)
	small, _ := n.Int64()
	return Time(small)
}

// Reduce implements [linear.Reducer].
func (t *timetable) Reduce(b *linear.Box) {
	peak := t.buildProfile(b)
	if peak.load > t.capacity {
		b.Fail(linear.Note((peak.Start + peak.End - 1) / 2))
		return
	}
	for i := range t.holders {
		p, w := linear.Place(i), &t.windows[i]
		switch {
		case !w.possible, peak.load+t.holders[i].amount <= t.capacity:
		case !w.sure:
			t.ruleOut(b, p)
		case w.earliest < w.latest && (!t.pushLater(b, p) || !t.pushEarlier(b, p)):
			return
		}
	}
}

// buildProfile returns the highest stretch.
func (t *timetable) buildProfile(b *linear.Box) (peak stretch) {
	t.windows, t.events, t.profile = t.windows[:0], t.events[:0], t.profile[:0]
	for i, h := range t.holders {
		w := window{lowerOf(b, linear.Place(i)), upperOf(b, linear.Place(i)), true, true}
		if h.present != always {
			w.sure, w.possible = lowerOf(b, h.present) > 0, upperOf(b, h.present) > 0
		}
		t.windows = append(t.windows, w)
		if w.sure && w.latest < w.earliest+h.duration {
			t.events = append(t.events, eventOf(w.latest, 1, i), eventOf(w.earliest+h.duration, 0, i))
		}
	}
	for _, leave := range t.leave {
		t.events = append(t.events, eventOf(leave.Start, 1, len(t.holders)), eventOf(leave.End, 0, len(t.holders)))
	}
	slices.Sort(t.events)
	load := int64(0)
	for k, e := range t.events {
		amount := t.capacity
		if i := int(e & (1<<indexBits - 1)); i < len(t.holders) {
			amount = t.holders[i].amount
		}
		load += amount * (2*int64(e>>indexBits&1) - 1)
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

// blocks reports whether the other tasks leave p no room in s.
func (t *timetable) blocks(s *stretch, p linear.Place) bool {
	h, w := &t.holders[p], &t.windows[p]
	isCounted := w.sure && w.latest <= s.Start && s.End <= w.earliest+h.duration
	return s.load+h.amount > t.capacity && !isCounted
}

// mostSteps is how many times its own length a task is pushed a point at a time, which
// gives the weakest reasons. A longer stretch is passed in one step.
const mostSteps = 4

// pushLater moves the earliest start of p past the stretches that block it. Each note is the last point that it overlapped.
func (t *timetable) pushLater(b *linear.Box, p linear.Place) bool {
	start, length := t.windows[p].earliest, t.holders[p].duration
	for k := t.after(start); k < len(t.profile) && t.profile[k].Start < start+length; k++ {
		for s := &t.profile[k]; start < s.End && t.blocks(s, p); {
			point := min(s.End, start+length) - 1
			start = point + 1
			if s.End-start > mostSteps*length {
				start = s.End
			}
			if !b.Tighten(p.AtLeast(int64(start)), linear.Note(point)) {
				return false
			}
		}
	}
	return true
}

// pushEarlier is the mirror image of pushLater.
func (t *timetable) pushEarlier(b *linear.Box, p linear.Place) bool {
	start, length := t.windows[p].latest, t.holders[p].duration
	for k := min(t.after(start+length-1), len(t.profile)-1); k >= 0 && t.profile[k].End > start; k-- {
		for s := &t.profile[k]; start+length > s.Start && t.blocks(s, p); {
			point := max(s.Start, start)
			start = point - length
			if point-s.Start > mostSteps*length {
				start = s.Start - length
			}
			if !b.Tighten(p.AtMost(int64(start)), linear.Note(point)) {
				return false
			}
		}
	}
	return true
}

// ruleOut takes p off the resource if there is no room for its compulsory part.
func (t *timetable) ruleOut(b *linear.Box, p linear.Place) {
	w, h := &t.windows[p], &t.holders[p]
	for k := t.after(w.latest); k < len(t.profile); k++ {
		point := max(t.profile[k].Start, w.latest)
		if point >= w.earliest+h.duration {
			return
		}
		if t.blocks(&t.profile[k], p) {
			b.Tighten(h.present.AtMost(0), linear.Note(point))
			return
		}
	}
}

// Explain implements [linear.Reducer].
func (t *timetable) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	t.reasons = t.reasons[:0]
	point, p := Time(c.Note), c.Bound.Place
	if c.Failed {
		t.addBlockers(b, point, point, always)
		return t.reasons
	}
	value, _ := c.Bound.Value.Int64()
	from, to := point, point
	switch {
	case int(p) >= len(t.holders):
		p = linear.Place(slices.IndexFunc(t.holders, func(h holder) bool { return h.present == p }))
		t.reasons = append(t.reasons, p.AtLeast(int64(point+1-t.holders[p].duration)), p.AtMost(int64(point)))
	case c.Bound.End == linear.Lower:
		to = max(point, Time(value)-1)
		t.addBound(p, p.AtLeast(int64(point+1-t.holders[p].duration)))
	default:
		from = min(point, Time(value)+t.holders[p].duration)
		t.addBound(p, p.AtMost(int64(point)))
	}
	t.addBlockers(b, from, to, p)
	return t.reasons
}

// addBound adds a bound on the start of p, and that p is on the resource.
func (t *timetable) addBound(p linear.Place, bound linear.Bound) {
	t.reasons = append(t.reasons, bound)
	if t.holders[p].present != always {
		t.reasons = append(t.reasons, t.holders[p].present.AtLeast(1))
	}
}

// addBlockers adds that enough tasks cover from..to to leave no room for the blocked one, if there is one.
func (t *timetable) addBlockers(b *linear.Box, from, to Time, blocked linear.Place) {
	spare := -t.capacity - 1
	if blocked != always {
		spare += t.holders[blocked].amount
	}
	if k := sort.Search(len(t.leave), func(k int) bool { return t.leave[k].End > to }); k < len(t.leave) && t.leave[k].Start <= from {
		spare += t.capacity
	}
	t.blockers = t.blockers[:0]
	for i, h := range t.holders {
		p := linear.Place(i)
		if p != blocked && upperOf(b, p) <= from && lowerOf(b, p)+h.duration > to && (h.present == always || lowerOf(b, h.present) > 0) {
			t.blockers, spare = append(t.blockers, p), spare+h.amount
		}
	}
	for _, p := range t.blockers {
		if h := t.holders[p]; h.amount <= spare {
			spare -= h.amount
		} else {
			t.reasons = append(t.reasons, p.AtMost(int64(from)))
			t.addBound(p, p.AtLeast(int64(to+1-h.duration)))
		}
	}
}
