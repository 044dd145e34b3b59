package schedule

import (
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// A Calendar numbers the working days. Time 0 is the first on or after its start, and those
// before that are negative. It takes a date as it reads in its own zone, and gives midnight UTC.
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

// Date returns the working day that starts at t.
func (c *Calendar) Date(t Time) time.Time { return c.days.Date(calendar.Time(t)) }

// Dates returns the first and last working day of a task that starts at a time. A task of no duration
// lies between two days. It has the earlier, on whose evening it is reached, unless that is before
// the project's start or its own release or pin. [Project.TaskDates] also heeds the milestones before it.
func (c *Calendar) Dates(task Task, start Time) (first, last time.Time) {
	return c.dates(task.Duration, start, ownFirstDay(task))
}

func (c *Calendar) dates(duration, start Time, earliest firstDay) (first, last time.Time) {
	if duration > 0 {
		return c.Date(start), c.Date(start + duration - 1)
	}
	date := c.Date(earliest.dayAt(start))
	return date, date
}
