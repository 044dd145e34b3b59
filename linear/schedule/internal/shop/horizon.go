package shop

import "slices"

// A horizon bounds the end of some best schedule, by closing gaps.
//
// After the last fixed date nothing depends on the clock, but for leave that repeats and lags in elapsed time. Take a whole period after
// that date (one unit, if nothing repeats) in which no task runs and that no lag or setup spans, and move all
// later events that much sooner. Each rule still holds: tasks meet the same leave, and the changes of a stock keep their
// order. No cost rises, since every due date that rewards waiting, and every earlier start, counts as a fixed date.
// So some best schedule has less than a period between what one task covers and the next.
type horizon struct {
	last      Time   // the last fixed date
	period    Time   // the working week, if anything repeats with it, or 0
	lengths   []Time // by task: the longest that it can run after the last fixed date
	reach     []Time // by task: how long after its start, or that date, it can hold another back
	needsGaps bool   // a rule or a reward may forbid closing a gap
}

// fix records a date that events may have to wait for.
func (h *horizon) fix(date Time) { h.last = max(h.last, date) }

// hold records that an event may keep another waiting for so long.
func (h *horizon) hold(e Event, wait Time) {
	if e.IsEnd {
		wait += h.lengths[e.Task]
	}
	h.reach[e.Task] = max(h.reach[e.Task], wait)
}

func (s *Shop) horizon() *horizon {
	h := &horizon{lengths: make([]Time, s.Tasks()), reach: make([]Time, s.Tasks())}
	for _, k := range kinds {
		k.stretch(s, h)
	}
	return h
}

func (h *horizon) gapless() Time {
	end := h.last
	for t, length := range h.lengths {
		end = min(end+h.period+max(length, h.reach[t]), NoLatest)
	}
	return min(end, NoLatest)
}

// Horizon returns a time by which some best schedule has ended, if there is any.
func (s *Shop) Horizon() Time {
	if h := s.horizon(); !h.needsGaps {
		return h.gapless()
	}
	return NoLatest
}

// HorizonWith returns a latest end that keeps the plan p, and some best plan.
func (s *Shop) HorizonWith(p Plan) Time {
	if s.SeeksMakespan() {
		return s.Makespan(p)
	}
	horizon := s.Horizon()
	if s.Goal.Makespan > 0 && !s.Goal.RewardsWaiting() { // no other part is negative, so a later end alone would cost more than p
		if most, ok := s.Cost(p).FloorDiv(s.MakespanPrice()).Int64(); ok {
			horizon = min(horizon, Time(most))
		}
	}
	return max(horizon, s.Makespan(p))
}

// Undated returns s without its goal and the rules that name dates, and so with a short horizon. Every plan of s is one of it.
// It returns false if leave can make a task longer, since the task would be too short without it.
func (s *Shop) Undated() (*Shop, bool) {
	c := Shop{Activities: s.Activities, Arcs: s.Arcs, Resources: slices.Clone(s.Resources)}
	for t := range s.Tasks() {
		if s.Longest(t) == NoLatest {
			return nil, false
		}
	}
	for r := range c.Resources {
		c.Resources[r].Time = nil
	}
	c.editModes(func(mode *Mode) { mode.Time, mode.Flows = nil, nil })
	return &c, true
}

// Gapless returns s without its goal and the rules that may need gaps, and so with a short horizon. Every plan of s is one of it.
func (s *Shop) Gapless() *Shop {
	c := *s
	c.Rows, c.Extension, c.Goal = nil, nil, Goal{}
	return &c
}

// MayDeadlock reports whether tasks can wait for each other in a circle that rows alone do not show: through a stock,
// a length that varies, or leave that repeats. Propagation then pushes them on a step at a time, as far as the horizon.
func (s *Shop) MayDeadlock() bool {
	for t := range s.Tasks() {
		if s.Shortest(t) < s.Longest(t) {
			return true
		}
	}
	return len(s.Stocks) > 0 || s.horizon().period > 0
}

// farOff is a time past which those rules set no latest start or end. From an open horizon they could pull tasks back a step at a time.
const farOff = MaxTime / 2

// MayNeedGaps reports whether a row, an extension or a reward for starting late may forbid closing up a gap in a schedule.
func (s *Shop) MayNeedGaps() bool { return s.horizon().needsGaps }

// GaplessHorizon bounds the end of a schedule whose gaps after the last fixed date are closed.
func (s *Shop) GaplessHorizon() Time { return s.horizon().gapless() }
