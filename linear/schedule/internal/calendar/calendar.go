// Package calendar converts between dates and times, which count working days, hours or minutes.
package calendar

import (
	"errors"
	"fmt"
	"slices"
	"sort"
	"time"
)

// A Time is a number of working days, or of any other unit, from the project's start at 0.
type Time int64

// A Span is the times from Start up to, but not including, End.
type Span struct{ Start, End Time }

// A Calendar numbers the units of working time. Time 0 begins the first working day on or after its start, and
// times before that are negative. It takes a date as it reads in its own zone, and gives dates in UTC.
// In the zero value every day is worked, from 1 January 1970.
type Calendar struct {
	Clock
	rest   [7]bool // by weekday
	off    []Time  // the ranks of the days off that fall on a working weekday, in order
	origin Time    // the number of working days from day 0 to the start
}

// A day is a date, counted from Thursday, 1 January 1970.
type day int64

const secondsADay = 24 * 60 * 60

func dayOf(date time.Time) day {
	y, m, d := date.Date()
	return day(time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix() / secondsADay)
}

// IsEarlierDay reports whether a is on an earlier date than b, each as it reads in its own zone.
func IsEarlierDay(a, b time.Time) bool { return dayOf(a) < dayOf(b) }

func (d day) date() time.Time { return time.Unix(int64(d)*secondsADay, 0).UTC() }

func (d day) weekday() time.Weekday { return time.Weekday((d%7 + 7 + day(time.Thursday)) % 7) }

// New returns the calendar that starts on a date and works on some weekdays, but for the days off.
// With no weekdays, it works from Monday to Friday.
func New(start time.Time, work []time.Weekday, off ...time.Time) (*Calendar, error) {
	if start.IsZero() {
		return nil, errors.New("a calendar needs a start date")
	}
	if len(work) == 0 {
		work = []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday}
	}
	c := &Calendar{rest: [7]bool{true, true, true, true, true, true, true}}
	for _, w := range work {
		if w < time.Sunday || w > time.Saturday {
			return nil, fmt.Errorf("there is no weekday %d", w)
		}
		c.rest[w] = false
	}
	for _, date := range off {
		if d := dayOf(date); !c.rest[d.weekday()] {
			c.off = append(c.off, c.rank(d))
		}
	}
	slices.Sort(c.off)
	c.off = slices.Compact(c.off)
	c.origin, _ = c.dayNumber(start)
	return c, nil
}

// worked returns how many of the n days from day 0 on fall on a working weekday, for n up to 7.
func (c *Calendar) worked(n day) (count Time) {
	for d := range n {
		if !c.rest[d.weekday()] {
			count++
		}
	}
	return count
}

// rank returns how many days from day 0 up to d fall on a working weekday; negative before day 0.
func (c *Calendar) rank(d day) Time {
	within := (d%7 + 7) % 7
	return Time((d-within)/7)*c.worked(7) + c.worked(within)
}

// Time returns the time at which a date starts, and whether it is worked.
// If it is not, the time is that of the next working day.
func (c *Calendar) Time(date time.Time) (t Time, working bool) {
	n, working := c.dayNumber(date)
	return n * c.PerDay(), working
}

// dayNumber is Time in working days, whatever the unit.
func (c *Calendar) dayNumber(date time.Time) (n Time, working bool) {
	d := dayOf(date)
	rank := c.rank(d)
	passed, isOff := slices.BinarySearch(c.off, rank)
	return rank - Time(passed) - c.origin, !isOff && !c.rest[d.weekday()]
}

// Span returns the times of the working days from first to last, both included. Its Start is
// a release on the first date, and its End is a deadline at the end of the last.
func (c *Calendar) Span(first, last time.Time) Span {
	start, _ := c.Time(first)
	end, working := c.Time(last)
	if working {
		end += c.PerDay()
	}
	return Span{start, end}
}

// Date returns the working day of the unit that starts at t, at midnight.
func (c *Calendar) Date(t Time) time.Time {
	n, _ := c.split(t)
	return c.numberedDay(n)
}

// numberedDay is the inverse of dayNumber.
func (c *Calendar) numberedDay(t Time) time.Time {
	t += c.origin
	// The day off at index i has off[i] − i working days before it.
	rank := t + Time(sort.Search(len(c.off), func(i int) bool { return c.off[i]-Time(i) > t }))
	week := c.worked(7)
	within := (rank%week + week) % week
	d := day(0)
	for c.worked(d+1) <= within {
		d++
	}
	return (day((rank-within)/week)*7 + d).date()
}
