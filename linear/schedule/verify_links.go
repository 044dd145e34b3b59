package schedule

import (
	"fmt"
	"time"
)

func (v *verifier) checkPrecedences() error {
	for t := range v.done() {
		for _, name := range t.After {
			before := v.placed[name]
			for u, at := range v.doneIn(t) {
				switch {
				case v.begun[u.Name] || before.Skipped && v.parts[name] != nil:
				case before.Skipped:
					return fmt.Errorf("the schedule does %q without %q", u.Name, name)
				case at.Start-before.End < t.Lag:
					return fmt.Errorf("the schedule starts %q too soon after %q", u.Name, name)
				}
			}
		}
	}
	return nil
}

func (v *verifier) checkLinks() error {
	v.endsWait = map[string]bool{}
	for _, link := range v.project.Links {
		if link.Elapsed && !link.ToEnd && link.Min.time != 0 {
			for t := range v.doneIn(v.tasks[link.To]) {
				v.endsWait[t.Name] = true
			}
		}
	}
	for _, link := range v.project.Links {
		if v.placed[link.From].Skipped {
			continue
		}
		for t, at := range v.doneIn(v.tasks[link.To]) {
			to := at.Start
			if link.ToEnd {
				to = at.End
			}
			if !v.begun[t.Name] && !v.keepsLeast(link, to) || !v.keepsGreatest(link, to, v.begun[t.Name]) {
				return fmt.Errorf("the schedule breaks the link from %q to %q", link.From, link.To)
			}
		}
	}
	return nil
}

// origin returns the time that a link counts from, if its first task is placed so.
func (l Link) origin(at Placement) Time {
	if l.FromStart {
		return at.Start
	}
	return at.End
}

// keepsGreatest reports whether a link allows so late a time. A greatest lag that has run out in the past binds nothing.
func (v *verifier) keepsGreatest(link Link, to Time, hasBegun bool) bool {
	latest := link.origin(v.placed[link.From]) + link.Max.time
	return !link.Max.set || to <= latest || v.begun[link.From] && (hasBegun || latest < v.schedule.Now.time)
}

// keepsLeast reports whether a link allows so soon a time. A phase has started once any of its tasks has.
func (v *verifier) keepsLeast(link Link, to Time) bool {
	from := v.tasks[link.From]
	switch {
	case !link.Min.set && link.Max.set:
		return true
	case !link.Elapsed || v.project.Calendar == nil || link.Min.time == 0:
		return to-link.origin(v.placed[link.From]) >= link.Min.time
	case !link.FromStart:
		return v.hasElapsed(link, from, to)
	}
	for t := range v.doneIn(from) {
		if v.hasElapsed(link, t, to) {
			return true
		}
	}
	return false
}

// hasElapsed reads both ends of a link off the wall clock. A milestone is reached as work ends,
// unless it is released or pinned to that time, or an elapsed lag leads to it.
func (v *verifier) hasElapsed(link Link, from *Task, to Time) bool {
	calendar := v.project.Calendar
	unit := int64([...]time.Duration{Day: 24 * time.Hour, Hour: time.Hour, Minute: time.Minute}[calendar.Unit()] / time.Second)
	clock := func(t Time, isEnd bool) int64 {
		if isEnd {
			return calendar.StartsAt(t-1).Unix() + unit
		}
		return calendar.StartsAt(t).Unix()
	}
	origin, isEnd := link.origin(v.placed[from.Name]), !link.FromStart
	if v.isMilestone(from) {
		isEnd = origin > from.Release.time && origin > from.Pin.time && !v.endsWait[from.Name]
	}
	return clock(to, link.ToEnd)-clock(origin, isEnd && origin > 0) >= int64(link.Min.time)*unit
}
