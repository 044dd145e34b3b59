package calendar

import (
	"fmt"
	"slices"
	"time"
)

// maxOwnLeave bounds the days up to the last day off, times the spans of leave in a day: 60 years with one shift.
const maxOwnLeave = 1 << 15

// A WeeklyLeave is when a resource with its own week and shifts is away. A day off takes no time, so it shifts
// the weeks after it: the leave is listed up to the last day off, and repeats only from there.
type WeeklyLeave struct {
	Once         []Span // within 0..From
	From, Period Time
	Repeating    []Span // within 0..Period, to be shifted by From and by each multiple of Period
}

// OwnLeave returns the leave of a resource that works only on some weekdays, and in some hours.
// With no weekdays or no hours, it keeps those of c.
func (c *Calendar) OwnLeave(work []time.Weekday, hours []Shift) (WeeklyLeave, error) {
	for _, w := range work {
		if w < time.Sunday || w > time.Saturday {
			return WeeklyLeave{}, fmt.Errorf("there is no weekday %d", w)
		}
		if c.rest[w] {
			return WeeklyLeave{}, fmt.Errorf("it works on %v, but the project does not", w)
		}
	}
	daily, err := c.dailyLeave(hours)
	if err != nil {
		return WeeklyLeave{}, err
	}
	from, period := c.Settled()
	perDay := c.PerDay()
	irregular, week := from/perDay, period/perDay
	if most := maxOwnLeave / Time(max(len(daily), 1)); irregular > most {
		return WeeklyLeave{}, fmt.Errorf("with its own week or hours, the project's last day off may be at most %d working days from the start, not %d", most, irregular)
	}
	// leaveIn counts from the first of some working days.
	leaveIn := func(first, days Time) (leave []Span) {
		for n := range days {
			away := daily
			if len(work) > 0 && !slices.Contains(work, c.numberedDay(first+n).Weekday()) {
				away = []Span{{0, perDay}}
			}
			for _, s := range away {
				leave = extended(leave, Span{n*perDay + s.Start, n*perDay + s.End})
			}
		}
		return leave
	}
	return WeeklyLeave{leaveIn(0, irregular), from, period, leaveIn(irregular, week)}, nil
}

// dailyLeave returns the units of a working day that lie outside a resource's own hours. Those may span a break.
func (c Clock) dailyLeave(hours []Shift) (leave []Span, err error) {
	hours, err = joined(hours)
	if hours == nil {
		return nil, err
	}
	inHours := func(clock time.Duration) bool {
		return slices.ContainsFunc(c.shifts(), func(s Shift) bool { return s.From <= clock && clock <= s.To })
	}
	free, length := Time(0), c.Length(c.unit)
	for _, s := range hours {
		from, to := c.workedBy(s.From), c.workedBy(s.To)
		if !inHours(s.From) || !inHours(s.To) || from == to {
			return nil, fmt.Errorf("its hours %v are not within the project's, %s", s, c.describeHours())
		}
		if from%length != 0 || to%length != 0 {
			return nil, fmt.Errorf("its hours %v start or end within a working %v: make the unit %v", s, c.unit, c.unit+1)
		}
		leave, free = extended(leave, Span{free, Time(from / length)}), Time(to/length)
	}
	return extended(leave, Span{free, c.PerDay()}), nil
}

// extended adds a span that starts no sooner than the others end.
func extended(spans []Span, s Span) []Span {
	switch last := len(spans) - 1; {
	case s.Start == s.End:
	case last >= 0 && spans[last].End == s.Start:
		spans[last].End = s.End
	default:
		spans = append(spans, s)
	}
	return spans
}

// DaysAWeek returns the number of working weekdays.
func (c *Calendar) DaysAWeek() Time { return c.worked(7) }
