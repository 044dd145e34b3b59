package read

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// ParseUnit reads day, hour or minute, or a plural or short form of one.
func ParseUnit(text string) (calendar.Unit, error) {
	switch m, _ := measureOf(text); m {
	case days:
		return calendar.Day, nil
	case hours:
		return calendar.Hour, nil
	case minutes:
		return calendar.Minute, nil
	default:
		return 0, fmt.Errorf("the unit may be day, hour or minute, not %s", source.Quote(text))
	}
}

var midnight = lazy.Regexp(`^24([:.]00){0,2}$`)

// parseClock reads a time of day such as 8, 08:30, 8.30, 17:00:00, 5pm or 24:00.
func parseClock(text string) (time.Duration, bool) {
	text = strings.ToLower(strings.ReplaceAll(spelling.Key(text), " ", ""))
	if midnight().MatchString(text) {
		return 24 * time.Hour, true
	}
	for _, layout := range [...]string{"15", "15:04", "15.04", "15:04:05", "3pm", "3:04pm", "3:04:05pm"} {
		if t, err := time.Parse(layout, text); err == nil {
			return calendar.TimeOfDay(t), true
		}
	}
	return 0, false
}

// ParseShift reads working hours such as 08:00-12:00. Those that end at 00:00 end at midnight.
func ParseShift(text string) (calendar.Shift, error) {
	first, second, _ := strings.Cut(spelling.Key(text), "-")
	from, fromOK := parseClock(first)
	to, toOK := parseClock(second)
	if !fromOK || !toOK {
		return calendar.Shift{}, fmt.Errorf("expected hours such as 08:00-12:00, found %s", source.Quote(text))
	}
	if to == 0 {
		to = 24 * time.Hour
	}
	return calendar.Shift{From: from, To: to}, nil
}

var zone = lazy.Regexp(`(?i)(z|[+-]\d\d:?\d\d)$`)

// A stamp is a date, and a time of day if one is written and the project's unit is below a day.
type stamp struct {
	date     time.Time
	clock    time.Duration
	hasClock bool
}

func (s stamp) moment() time.Time { return s.date.Add(s.clock) }

// stamp reads a date. A time of day is taken as it reads, whatever its zone.
func (r *reader) stamp(w word, order DateOrder) stamp {
	date, err := ParseDate(w.text, order)
	if err != nil {
		r.fail(w.at, "%v", err)
	}
	if err != nil || r.scale.clock.Unit() == calendar.Day {
		return stamp{date: date}
	}
	written := timeOfDay().FindString(strings.TrimSpace(w.text))
	if written == "" {
		return stamp{date: date}
	}
	clock, ok := parseClock(zone().ReplaceAllString(written[1:], ""))
	if !ok {
		r.fail(w.at, "%s is not a time of day", source.Quote(strings.TrimSpace(written[1:])))
	}
	return stamp{date, clock, true}
}

// date reads what can only be a whole day.
func (r *reader) date(w word) time.Time {
	s := r.stamp(w, r.options.Order)
	if s.clock != 0 {
		r.warn(w.at, "%s stands for the whole day: its time is not used", source.Quote(w.text))
	}
	return s.date
}

// bounds returns the earliest time that is not before w, and the latest that is not after it.
// A bare date stands for all of its working time. With no calendar, w is a length of time from 0.
func (r *reader) bounds(w word) (earliest, latest Time) {
	c := r.project.Calendar
	if c == nil {
		r.refuseDate(w)
		t := r.length(w, plain)
		return t, t
	}
	s := r.stamp(w, r.options.Order)
	if !s.hasClock {
		day := c.Span(s.date, s.date)
		return day.Start, day.End
	}
	around := c.Around(s.moment())
	return around.End, around.Start
}

func (r *reader) refuseDate(w word) {
	if strings.Trim(w.text, "0123456789") != "" && !wholeNumber().MatchString(w.text) && len(readings(w.text, 0)) > 0 {
		r.fail(w.at, "%s is a date, but the project has no start date: give it one", source.Quote(w.text))
	}
}

// earliest reads a release, or the time of a delivery.
func (r *reader) earliest(w word) Time {
	t, _ := r.bounds(w)
	return t
}

// latest reads a deadline or a due date.
func (r *reader) latest(w word) Time {
	_, t := r.bounds(w)
	if c := r.project.Calendar; c != nil && c.Unit() != calendar.Day {
		// A spreadsheet may write a bare date so.
		if s := r.stamp(w, r.options.Order); s.hasClock && s.clock == 0 {
			r.warn(w.at, "%s is the midnight that begins that day: for the day's end, leave out the time", source.Quote(w.text))
		}
	}
	return t
}

// keepDatesApart sees to it that a task of no duration which is released after a break misses a deadline or
// a due date before that break, though both are the same working time. A milestone in days goes by its day anyway.
func (r *reader) keepDatesApart(t *Task) {
	c := r.project.Calendar
	if c == nil || !t.Release.IsSet || t.Duration > 0 || c.Unit() == calendar.Day && len(t.Modes) == 0 {
		return
	}
	isBeforeRelease := func(limit Moment, w word) bool {
		if limit != t.Release {
			return false
		}
		last := r.stamp(w, r.options.Order)
		if !last.hasClock {
			last.clock = 24*time.Hour - 1
		}
		return last.moment().Before(r.stamp(r.pending.release, r.options.Order).moment())
	}
	if isBeforeRelease(t.Deadline, r.pending.deadline) {
		t.Deadline.Time--
	}
	if isBeforeRelease(t.Due, r.pending.due) && !slices.ContainsFunc(t.Modes, func(m Mode) bool { return m.Duration > 0 }) {
		t.Due.Time--
	}
}

// pin reads a time at which work can start.
func (r *reader) pin(w word) Time {
	t, c := r.earliest(w), r.project.Calendar
	if c == nil {
		return t
	}
	s, next := r.stamp(w, r.options.Order), c.StartsAt(t)
	if _, working := c.Time(s.date); !working {
		r.fail(w.at, "the pin %s is on a day off: the next working day is %s", source.Quote(w.text), next.Format(time.DateOnly))
	} else if s.hasClock && !next.Equal(s.moment()) {
		r.fail(w.at, "the pin %s is not the start of a working %v: the next is %s", source.Quote(w.text), c.Unit(), next.Format(c.Layout()))
	}
	return t
}

// leave returns the times from one date to another, both included. A time of day is exact, and
// a unit that the leave only touches is lost whole. The project has a calendar.
func (r *reader) leave(from, to stamp, at offset) calendar.Span {
	c := r.project.Calendar
	if !to.hasClock {
		to.clock = 24 * time.Hour
	}
	switch {
	case to.moment().Before(from.moment()), to.date.Before(from.date):
		r.fail(at, "the leave ends before it starts")
	case to.moment().Equal(from.moment()):
		r.fail(at, "the leave takes no time: give the time of its start and that of its end")
	}
	return calendar.Span{Start: c.Around(from.moment()).Start, End: c.Around(to.moment()).End}
}
