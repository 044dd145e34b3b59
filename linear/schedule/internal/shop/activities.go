package shop

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// An Activity is a task: the ways to do it, of which a plan chooses one unless it leaves the task out.
type Activity struct {
	Name     string
	Modes    []Mode // at least one
	Family   Family
	Pauses   bool // for the leave of its resources
	Optional bool
	SkipCost int64 // not negative

	// How a schedule names the mode: by its number, by a resource, or if there is only one, not at all.
	HasModes  bool
	Choices   []ResourceID // by mode, or nil
	FirstMode ModeID       // the index that Modes[0] had before [Activity.KeepOnly]

	IsPhase, HasBegun bool // see [Phase] and [Past]
}

// A ModeID is the index of a mode among those of its task.
type ModeID int32

// Skipped is the mode of a task that is left out.
const Skipped ModeID = -1

// A Mode is one way to do a task.
type Mode struct {
	Duration Time
	Needs    []Need // in order of resource; none if Duration is 0
	Cost     int64  // not negative
	Flows    []Flow // each stock at most once
	// Time says when all its resources work. [Shop.MergeLeave] sets it.
	Time *Timeline
}

// MergeLeave gives each mode its Time, in a copy of the activities.
func (s *Shop) MergeLeave() {
	known := map[string]*Timeline{} // by the resources that have leave
	var key []byte
	var parts []*Timeline
	s.editModes(func(mode *Mode) {
		key, parts, mode.Time = key[:0], parts[:0], nil
		for _, need := range mode.Needs {
			if tl := s.Resources[need.Resource].Time; tl != nil {
				key, parts = binary.AppendUvarint(key, uint64(need.Resource)), append(parts, tl)
			}
		}
		if len(parts) > 0 && known[string(key)] == nil {
			known[string(key)] = together(parts)
		}
		mode.Time = known[string(key)]
	})
}

// editModes calls edit with each mode of a copy of the activities. The slices within a mode are still shared.
func (s *Shop) editModes(edit func(*Mode)) {
	s.Activities = slices.Clone(s.Activities)
	for t := range s.Activities {
		a := &s.Activities[t]
		a.Modes = slices.Clone(a.Modes)
		for k := range a.Modes {
			edit(&a.Modes[k])
		}
	}
}

// Place returns the first start from a time on that the leave allows t in a mode, and the end that goes with it.
// If there is none, the end is Never or later.
func (s *Shop) Place(t Task, mode ModeID, from Time) (start, end Time) {
	a := &s.Activities[t]
	return a.Modes[mode].place(from, a.Pauses)
}

func (mode *Mode) place(from Time, pauses bool) (start, end Time) {
	switch {
	case mode.Time == nil:
		return from, from + mode.Duration
	case pauses:
		return mode.Time.Next(from), mode.Time.Finish(from, mode.Duration)
	}
	start = mode.Time.Fit(from, mode.Duration)
	return start, start + mode.Duration
}

// Shortest returns the least duration of t.
func (s *Shop) Shortest(t Task) Time {
	least := Never
	for k := range s.Activities[t].Modes {
		least = min(least, s.Activities[t].Modes[k].Duration)
	}
	return least
}

// Longest returns a time that t never takes more than, from its start to its end.
func (s *Shop) Longest(t Task) (most Time) {
	a := &s.Activities[t]
	for k := range a.Modes {
		if a.stretches(k) {
			return 2 * MaxTime
		}
		most = max(most, a.Modes[k].Duration)
	}
	return most
}

// stretches reports whether leave can make a mode take longer than its duration.
func (a *Activity) stretches(mode int) bool { return a.Pauses && a.Modes[mode].Time != nil }

// activities is the rule that each task is done in one mode, for that mode's duration and around its leave, or is left out.
type activities struct{}

func (activities) post(m *Model) {
	s := m.shop
	for t := range s.Tasks() {
		latest := min(m.horizon-s.Shortest(t), MaxTime)
		if s.Activities[t].Optional { // if the horizon is too short for it, it is left out
			latest = max(latest, 0)
		}
		m.newVar(0, int64(latest), func(p *reading) int64 { return int64(p.Starts[t]) })
	}
	for t := range s.Tasks() {
		m.tasks = append(m.tasks, taskVars{end: resource.Instant{Var: startVar(t), Offset: s.Shortest(t)}, done: certain})
		m.postModes(t)
	}
	for t := range s.Tasks() {
		m.postEnd(t)
	}
}

func (m *Model) postModes(t Task) {
	a, v := &m.shop.Activities[t], &m.tasks[t]
	if a.Optional {
		v.done = m.newFlag(func(p *reading) bool { return p.Does(t) })
		m.System.Add("", linear.Sum(startVar(t).Times(1)).AtMost(0).Unless(v.done))
	}
	if len(a.Modes) == 1 {
		v.modes = []linear.Var{v.done}
		return
	}
	var sum linear.Expr
	for k := range ModeID(len(a.Modes)) {
		x := m.newFlag(func(p *reading) bool { return p.Modes[t] == k })
		v.modes, sum = append(v.modes, x), append(sum, x.Times(1))
	}
	if a.Optional {
		m.System.Add("", append(sum, v.done.Times(-1)).Equal(0))
	} else {
		m.System.Add("", sum.Equal(1))
	}
}

// postEnd gives the end of t a variable of its own, unless it always comes the same time after the start.
func (m *Model) postEnd(t Task) {
	s, v := m.shop, &m.tasks[t]
	a, shortest, longest := &s.Activities[t], s.Shortest(t), s.Longest(t)
	hasLeave := slices.ContainsFunc(a.Modes, func(mode Mode) bool { return mode.Time != nil })
	if shortest == longest && !hasLeave {
		return
	}
	v.end = resource.Instant{Var: m.newVar(int64(shortest), int64(max(m.horizon, shortest)), func(p *reading) int64 { return int64(max(p.Ends[t], shortest)) })}
	length := linear.Sum(v.end.Var.Times(1), startVar(t).Times(-1))
	m.System.Add("", length.Between(int64(shortest), int64(longest)))
	if a.Optional {
		m.System.Add("", length.AtMost(int64(shortest)).Unless(v.done))
	}
	if shortest < longest || hasLeave {
		m.postTiming(t)
	}
}

func (activities) check(s *Shop, p Plan) error {
	for t := range s.Tasks() {
		a, start, end, k := &s.Activities[t], p.Starts[t], p.Ends[t], p.Modes[t]
		if k == Skipped && a.Optional && start == 0 && end == 0 {
			continue
		}
		if k < 0 || int(k) >= len(a.Modes) || start < 0 || start > MaxTime || end < start || end > 2*MaxTime {
			return fmt.Errorf("the schedule has %q in mode %d from %d to %d", a.Name, k+1, start, end)
		}
		mode := &a.Modes[k]
		worked := func(from, to Time) Time { return mode.Time.Worked(to) - mode.Time.Worked(from) }
		isUnbroken := end-start == mode.Duration
		if worked(start, end) != mode.Duration || !isUnbroken && (!a.Pauses || worked(start, start+1) == 0 || worked(end-1, end) == 0) {
			return fmt.Errorf("the schedule does not give %q its time from %d to %d", a.Name, start, end)
		}
	}
	return nil
}

func (activities) stretch(s *Shop, h *horizon) {
	for t := range s.Activities {
		a := &s.Activities[t]
		for k, mode := range a.Modes {
			length := mode.Duration
			if tl := mode.Time; tl.Repeats() && a.stretches(k) {
				length = min(length/tl.work+2, 2*MaxTime/tl.period+1) * tl.period
			}
			h.lengths[t] = max(h.lengths[t], length)
		}
	}
}

func (activities) keep(*Shop, func(string) bool) {}
