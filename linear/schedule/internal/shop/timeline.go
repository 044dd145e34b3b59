package shop

import (
	"cmp"
	"iter"
	"slices"
	"sort"
)

// A Timeline says when a resource works: always, but for its leave, which may repeat for ever. Nil has no leave.
//
// Work counted from time 0 is a second clock, which stands still during leave. On that clock a task that
// pauses has a fixed length, so most questions here are a conversion to it and one back.
type Timeline struct {
	away   []Span // in order, neither touching nor empty, from 0 on; if it repeats, up to from + 2·period
	before []Time // by span, and one more: the leave before it

	from, period Time // from then on the leave repeats, unless period is 0
	work         Time // in one period; positive
	longest      Time // stretch of work in the part that repeats
}

// A Cycle is leave that repeats: its spans, which lie within 0..Period, hold from From on, in each period. The zero value is none.
type Cycle struct {
	From, Period Time
	Spans        []Span
}

// NewTimeline returns the timeline that is on leave in some spans, which may overlap, and in a cycle.
// Its size is that of the cycle unrolled up to the last of the spans, less what they cover. A period must be below 2²⁰.
func NewTimeline(once []Span, cycle Cycle) *Timeline {
	once, cycle.Spans = merged(once), merged(cycle.Spans)
	if len(cycle.Spans) == 1 && cycle.Spans[0] == (Span{0, cycle.Period}) {
		once = merged(append(once, Span{cycle.From, Never}))
	}
	if len(once) > 0 && once[len(once)-1].End == Never {
		last := once[len(once)-1].Start
		return newTimeline(cycle.unroll(once, last), 0, 0)
	}
	if len(cycle.Spans) == 0 {
		return newTimeline(once, 0, 0)
	}
	from := cycle.From
	if len(once) > 0 && once[len(once)-1].End > from {
		from += (once[len(once)-1].End - from + cycle.Period - 1) / cycle.Period * cycle.Period
	}
	return newTimeline(cycle.unroll(once, from+2*cycle.Period), from, cycle.Period)
}

// unroll returns the spans of once, which are merged, and those of each period that starts before a time and that they do not cover.
func (c Cycle) unroll(once []Span, end Time) []Span {
	all := slices.Clip(once)
	for base := c.From; base < end && len(c.Spans) > 0; base += c.Period {
		for len(once) > 0 && once[0].End < base+c.Period {
			once = once[1:]
		}
		if len(once) > 0 && once[0].Start <= base {
			base += ((once[0].End-base)/c.Period - 1) * c.Period
			continue
		}
		for _, s := range c.Spans {
			all = append(all, Span{base + s.Start, base + s.End})
		}
	}
	return all
}

func newTimeline(spans []Span, from, period Time) *Timeline {
	tl := &Timeline{away: merged(spans), before: []Time{0}}
	if len(tl.away) == 0 {
		return nil
	}
	for i, s := range tl.away {
		tl.before = append(tl.before, tl.before[i]+s.End-s.Start)
		if period > 0 && i > 0 && tl.away[i-1].End >= from {
			tl.longest = max(tl.longest, s.Start-tl.away[i-1].End)
		}
	}
	if period > 0 {
		tl.from, tl.period, tl.work = from, period, tl.Worked(from+period)-tl.Worked(from)
	}
	return tl
}

// merged returns the times from 0 on that are in any of the spans, as the fewest spans, in order.
func merged(spans []Span) (all []Span) {
	for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }) {
		s.Start = max(s.Start, 0)
		switch last := len(all) - 1; {
		case s.Start >= s.End:
		case last >= 0 && s.Start <= all[last].End:
			all[last].End = max(all[last].End, s.End)
		default:
			all = append(all, s)
		}
	}
	return all
}

// together returns the timeline that works only when all of these do. Those that repeat have the same period and phase.
func together(all []*Timeline) *Timeline {
	if len(all) == 1 {
		return all[0]
	}
	var once []Span
	var cycle Cycle
	for _, tl := range all {
		if tl.period == 0 {
			once = append(once, tl.away...)
		} else {
			cycle.From, cycle.Period = max(cycle.From, tl.from), tl.period
		}
	}
	for now := Time(0); now < cycle.From; { // one sweep, so that a long leave of one passes over the weeks of the others
		next := Span{Never, Never}
		for _, tl := range all {
			if s := tl.leaveAfter(now); s.Start < next.Start {
				next = s
			}
		}
		once, now = append(once, Span{max(next.Start, now), min(next.End, cycle.From)}), next.End
	}
	for _, tl := range all {
		if tl.period > 0 {
			cycle.Spans = append(cycle.Spans, tl.cycleFrom(cycle.From).Spans...)
		}
	}
	return NewTimeline(once, cycle)
}

// From returns tl without the leave before a time.
func (tl *Timeline) From(t Time) *Timeline {
	if !tl.Repeats() {
		return NewTimeline(slices.Collect(tl.Leave(t, Never)), Cycle{})
	}
	cycle := tl.cycleFrom(tl.from + (max(t-tl.from, 0)+tl.period-1)/tl.period*tl.period)
	return NewTimeline(slices.Collect(tl.Leave(t, cycle.From)), cycle)
}

// cycleFrom returns the leave that repeats, from a time on at which one of its periods starts.
func (tl *Timeline) cycleFrom(from Time) Cycle {
	cycle := Cycle{From: from, Period: tl.period}
	for s := range tl.Leave(from, from+tl.period) {
		cycle.Spans = append(cycle.Spans, Span{s.Start - from, s.End - from})
	}
	return cycle
}

// Leave yields, in order, the parts of the leave that lie from one time up to another.
func (tl *Timeline) Leave(from, to Time) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for s := tl.leaveAfter(from); max(s.Start, from) < to && yield(Span{max(s.Start, from), min(s.End, to)}) && s.End < to; {
			s = tl.leaveAfter(s.End)
		}
	}
}

// Repeats reports whether there is leave after any time, and work too.
func (tl *Timeline) Repeats() bool { return tl != nil && tl.period > 0 }

// laps returns the number of whole periods by which t can be moved back, so that it is still in the part that repeats.
func (tl *Timeline) laps(t Time) Time {
	if tl.period == 0 || t < tl.from+tl.period {
		return 0
	}
	return (t - tl.from) / tl.period
}

// firstAfter returns the index of the first span that ends after t.
func (tl *Timeline) firstAfter(t Time) int {
	low, high := 0, len(tl.away)
	for low < high {
		if middle := (low + high) / 2; tl.away[middle].End > t {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// leaveAfter returns the first span that ends after t, or one that starts Never. Only its part from t on is sure to be leave.
func (tl *Timeline) leaveAfter(t Time) Span {
	if tl != nil {
		shift := tl.laps(t) * tl.period
		if i := tl.firstAfter(t - shift); i < len(tl.away) {
			return Span{tl.away[i].Start + shift, tl.away[i].End + shift}
		}
	}
	return Span{Never, Never}
}

// leaveBefore returns the last span that starts before t, or false if there is none.
func (tl *Timeline) leaveBefore(t Time) (Span, bool) {
	shift := max(tl.laps(t-1)-1, 0) * tl.period // one period stays before t, so that the span is one that repeats
	i := sort.Search(len(tl.away), func(i int) bool { return tl.away[i].Start >= t-shift }) - 1
	if i < 0 {
		return Span{}, false
	}
	span := tl.away[i]
	if shift > 0 {
		span.Start = max(span.Start, tl.from)
	}
	return Span{span.Start + shift, span.End + shift}, true
}

// Worked returns the work that can be done from 0 up to t. Before 0 there is no leave.
func (tl *Timeline) Worked(t Time) Time {
	if tl == nil {
		return t
	}
	laps := tl.laps(t)
	t -= laps * tl.period
	i := tl.firstAfter(t)
	if i < len(tl.away) {
		t = min(t, tl.away[i].Start)
	}
	return t - tl.before[i] + laps*tl.work
}

// Reach returns the first time at which so much work can have been done, or Never.
func (tl *Timeline) Reach(work Time) Time {
	if tl == nil {
		return min(work, Never)
	}
	laps := Time(0)
	if tl.period > 0 {
		laps = max(work-tl.Worked(tl.from)-1, 0) / tl.work
		if laps > Never/tl.period {
			return Never
		}
	}
	work -= laps * tl.work
	low, high := 0, len(tl.away) // for the first span with that much work before it
	for low < high {
		if middle := (low + high) / 2; tl.away[middle].Start-tl.before[middle] >= work {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return min(work+tl.before[low]+laps*tl.period, Never)
}

// moment returns the time of the unit of work that has so much work before it, or Never.
func (tl *Timeline) moment(work Time) Time {
	if end := tl.Reach(work + 1); end < Never {
		return end - 1
	}
	return Never
}

// Next returns the first time from t on at which work can be done, or Never.
func (tl *Timeline) Next(t Time) Time {
	if s := tl.leaveAfter(t); s.Start <= t {
		return s.End
	}
	return t
}

// Finish returns when so much work, which is positive, is done if it may start at start and pauses for leave; or Never.
func (tl *Timeline) Finish(start, work Time) Time { return tl.Reach(tl.Worked(start) + work) }

// Fit returns the first time from t on after which there is no leave for a positive length, or Never.
func (tl *Timeline) Fit(t, length Time) Time {
	for s := tl.leaveAfter(t); t < Never && s.Start < t+length; s = tl.leaveAfter(t) {
		if tl.Repeats() && length > tl.longest && t >= tl.from {
			return Never
		}
		t = s.End
	}
	return min(t, Never)
}

// fitBack returns the last time up to t after which there is no leave for a positive length. It may be negative.
func (tl *Timeline) fitBack(t, length Time) Time {
	if tl == nil {
		return t
	}
	if tl.period > 0 && length > tl.longest {
		t = min(t, tl.from)
	}
	for s, ok := tl.leaveBefore(t + length); ok && s.End > t; s, ok = tl.leaveBefore(t + length) {
		t = s.Start - length
	}
	return t
}

// settled returns a time from which on nothing new happens: there is no more leave, or no more work, or the leave repeats.
func (tl *Timeline) settled() Time {
	switch {
	case tl == nil:
		return 0
	case tl.period > 0:
		return tl.from
	}
	last := tl.away[len(tl.away)-1]
	if last.End == Never {
		return last.Start
	}
	return last.End
}
