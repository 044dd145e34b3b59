package calendar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// A Unit is what a [Time] counts.
type Unit uint8

// The units.
const (
	Day Unit = iota
	Hour
	Minute
)

func (u Unit) String() string {
	if u > Minute {
		return fmt.Sprintf("unit %d", u)
	}
	return [...]string{"day", "hour", "minute"}[u]
}

const wholeDay = 24 * time.Hour

// A Shift is the times of day from From up to To.
type Shift struct{ From, To time.Duration }

func (s Shift) String() string {
	return fmt.Sprintf("%02d:%02d-%02d:%02d", s.From/time.Hour, s.From%time.Hour/time.Minute, s.To/time.Hour, s.To%time.Hour/time.Minute)
}

// A Clock divides a working day into units. In the zero value, the unit is a day that is worked round the clock.
type Clock struct {
	unit  Unit
	hours []Shift // in order, with a break between any two; nil if none were stated
}

// NewClock returns the clock of a day with these working hours, or of one that is worked round the clock.
func NewClock(unit Unit, hours []Shift) (Clock, error) {
	if unit > Minute {
		return Clock{}, fmt.Errorf("there is no %v", unit)
	}
	hours, err := joined(hours)
	for _, s := range hours {
		if unit == Hour && (s.To-s.From)%time.Hour != 0 {
			return Clock{}, fmt.Errorf("the hours %v do not last a whole number of hours: make the unit minute", s)
		}
	}
	return Clock{unit, hours}, err
}

// joined checks shifts, and returns them in order, with those that touch as one.
func joined(shifts []Shift) (hours []Shift, err error) {
	for _, s := range slices.SortedFunc(slices.Values(shifts), func(a, b Shift) int { return cmp.Compare(a.From, b.From) }) {
		switch last := len(hours) - 1; {
		case min(s.From, s.To) < 0 || max(s.From, s.To) > wholeDay || s.From%time.Minute != 0 || s.To%time.Minute != 0:
			return nil, fmt.Errorf("the hours from %v to %v are not whole minutes within a day", s.From, s.To)
		case s.From == s.To:
			return nil, fmt.Errorf("the hours %v take no time: a whole day is 00:00-24:00", s)
		case s.From > s.To:
			return nil, fmt.Errorf("the hours %v end before they start: write a night as %v and %v", s, Shift{0, s.To}, Shift{s.From, wholeDay})
		case last >= 0 && s.From < hours[last].To:
			return nil, fmt.Errorf("the hours %v and %v overlap", hours[last], s)
		case last >= 0 && s.From == hours[last].To:
			hours[last].To = s.To
		default:
			hours = append(hours, s)
		}
	}
	return hours, nil
}

// Unit returns what times count.
func (c Clock) Unit() Unit { return c.unit }

// HasHours reports whether working hours were stated.
func (c Clock) HasHours() bool { return c.hours != nil }

func (c Clock) shifts() []Shift {
	if c.hours == nil {
		return []Shift{{0, wholeDay}}
	}
	return c.hours
}

func (c Clock) describeHours() string {
	var texts []string
	for _, s := range c.shifts() {
		texts = append(texts, s.String())
	}
	return strings.Join(texts, ", ")
}

// Length returns the working time in a unit.
func (c Clock) Length(u Unit) time.Duration {
	if u == Day {
		return c.workedBy(wholeDay)
	}
	return [...]time.Duration{Hour: time.Hour, Minute: time.Minute}[u]
}

// PerDay returns the number of units in a working day.
func (c Clock) PerDay() Time { return Time(c.Length(Day) / c.Length(c.unit)) }

// workedBy returns the working time from midnight up to a time of day.
func (c Clock) workedBy(clock time.Duration) (worked time.Duration) {
	for _, s := range c.shifts() {
		worked += min(max(clock, s.From), s.To) - s.From
	}
	return worked
}

// split returns the working day of the unit that starts at t, and how many units of that day come before it.
func (c Clock) split(t Time) (day, within Time) {
	perDay := c.PerDay()
	within = (t%perDay + perDay) % perDay
	return (t - within) / perDay, within
}

// TimeOfDay returns what the clock shows at a moment, in its own zone.
func TimeOfDay(moment time.Time) time.Duration {
	h, m, s := moment.Clock()
	return time.Duration((h*60+m)*60+s)*time.Second + time.Duration(moment.Nanosecond())
}

// Around returns the times just before and just after a moment. They are the same unless it falls within a unit.
func (c *Calendar) Around(moment time.Time) Span {
	t, working := c.Time(moment)
	if !working {
		return Span{t, t}
	}
	worked, length := c.workedBy(TimeOfDay(moment)), c.Length(c.unit)
	return Span{t + Time(worked/length), t + Time((worked+length-1)/length)}
}

// StartsAt returns when the unit that starts at t begins. For a day, that is its date.
func (c *Calendar) StartsAt(t Time) time.Time {
	day, within := c.split(t)
	date := c.numberedDay(day)
	if c.unit == Day {
		return date
	}
	left, shifts := time.Duration(within)*c.Length(c.unit), c.shifts()
	for ; left >= shifts[0].To-shifts[0].From; shifts = shifts[1:] {
		left -= shifts[0].To - shifts[0].From
	}
	return date.Add(shifts[0].From + left)
}

// EndsAt returns when the unit that ends at t is over. For a day, that is its date.
func (c *Calendar) EndsAt(t Time) time.Time {
	if c.unit == Day {
		return c.StartsAt(t - 1)
	}
	return c.StartsAt(t - 1).Add(c.Length(c.unit)) // no unit has a break in it
}

// Layout returns how files write the moments of StartsAt and EndsAt.
func (c Clock) Layout() string {
	if c.unit == Day {
		return time.DateOnly
	}
	return "2006-01-02 15:04"
}
