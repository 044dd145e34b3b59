package schedule

import (
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// A Calendar numbers the working days or, after [Calendar.WithClock], the working hours or minutes.
// Time 0 begins the first working day on or after its start, and times before that are negative.
// It takes a date or a time of day as it reads in its own zone, and gives them in UTC.
// In the zero value every day is worked, from 1 January 1970.
type Calendar struct{ days calendar.Calendar }

// NewCalendar returns the calendar that starts on a date and works on some weekdays, but for the days off.
// With no weekdays, it works from Monday to Friday.
func NewCalendar(start time.Time, work []time.Weekday, off ...time.Time) (*Calendar, error) {
	days, err := calendar.New(start, work, off...)
	if err != nil {
		return nil, err
	}
	return &Calendar{*days}, nil
}

// A Unit is what a [Time] counts.
type Unit uint8

// The units.
const (
	Day Unit = iota
	Hour
	Minute
)

// String returns "day", "hour" or "minute".
func (u Unit) String() string { return calendar.Unit(u).String() }

// A Shift is the times of day from From up to To, in whole minutes from midnight. It ends by 24 hours.
type Shift struct{ From, To time.Duration }

func (s Shift) internal() calendar.Shift { return calendar.Shift(s) }

// WithClock returns a calendar with the days of c, whose times count a unit, and whose days have these
// working hours. With no hours, a day is worked round the clock. In hours, each shift must last whole hours.
func (c *Calendar) WithClock(unit Unit, hours ...Shift) (*Calendar, error) {
	clock, err := calendar.NewClock(calendar.Unit(unit), mapped(hours, Shift.internal))
	if err != nil {
		return nil, err
	}
	days := c.days
	days.Clock = clock
	return &Calendar{days}, nil
}

// Unit returns what the times of c count.
func (c *Calendar) Unit() Unit { return Unit(c.days.Unit()) }

// Around returns the times just before and just after a moment, such as 09:30 on a date. They are the same
// unless it falls within a unit. End is a release at that moment, and Start is a deadline.
func (c *Calendar) Around(moment time.Time) Span { return spanFrom(c.days.Around(moment)) }

// StartsAt returns when work that starts at t begins: at a break, that is the break's end.
// If the unit is the day, it is the date.
func (c *Calendar) StartsAt(t Time) time.Time { return c.days.StartsAt(calendar.Time(t)) }

// EndsAt returns when work that ends at t is over: at a break, that is the break's start.
// If the unit is the day, it is the date of the last day of work.
func (c *Calendar) EndsAt(t Time) time.Time { return c.days.EndsAt(calendar.Time(t)) }

// ownLeave returns when a resource that keeps its own week and shifts is away: in once, which lies within 0..from,
// and from then on in repeating, which lies within 0..period and is shifted by from and each multiple of period.
// All resources of a calendar have the same from and period. With no weekdays or no hours, it keeps the calendar's.
func (c *Calendar) ownLeave(work []time.Weekday, hours []Shift) (once []Span, from, period Time, repeating []Span, err error) {
	leave, err := c.days.OwnLeave(work, mapped(hours, Shift.internal))
	return mapped(leave.Once, spanFrom), Time(leave.From), Time(leave.Period), mapped(leave.Repeating, spanFrom), err
}

// Time returns the time at which a date starts, and whether it is worked.
// If it is not, the time is that of the next working day.
func (c *Calendar) Time(date time.Time) (t Time, working bool) {
	start, working := c.days.Time(date)
	return Time(start), working
}

// Span returns the times of the working days from first to last, both included. Its Start is
// a release on the first date, and its End is a deadline at the end of the last.
func (c *Calendar) Span(first, last time.Time) Span { return spanFrom(c.days.Span(first, last)) }

func spanFrom(s calendar.Span) Span { return Span{Time(s.Start), Time(s.End)} }

// Date returns the working day of the unit that starts at t, at midnight.
func (c *Calendar) Date(t Time) time.Time { return c.days.Date(calendar.Time(t)) }

// Dates returns the first and last working day of a task that starts at a time. A task of no duration
// lies between two days. It has the earlier, on whose evening it is reached, unless that is before
// the project's start or its own release or pin. [Project.TaskDates] also heeds the milestones before it.
// Below a day, they are the times of start and end. For a task that has modes or may pause, use [TaskDates.Of].
func (c *Calendar) Dates(task Task, start Time) (first, last time.Time) {
	return c.dates(start, start+task.Duration, ownFirstDay(task))
}

func (c *Calendar) dates(start, end Time, earliest firstDay) (first, last time.Time) {
	switch {
	case start < end:
		return c.StartsAt(start), c.EndsAt(end)
	case earliest.dayAt(start) == start:
		return c.StartsAt(start), c.StartsAt(start)
	}
	return c.EndsAt(end), c.EndsAt(end)
}
