package schedule

import (
	"slices"
	"time"
)

// workingDays numbers the working days of a calendar from 0, and reads their dates and clock times off it.
type workingDays struct {
	calendar *Calendar
	length   Time           // of a day, in units
	weekdays []time.Weekday // that are worked, but for days off
}

func newWorkingDays(c *Calendar) *workingDays {
	d := &workingDays{calendar: c, length: c.Span(c.Date(0), c.Date(0)).End}
	for day := 4 * MaxTime / d.length; !slices.Contains(d.weekdays, d.date(day).Weekday()); day++ { // long after any task
		d.weekdays = append(d.weekdays, d.date(day).Weekday())
	}
	return d
}

func (d *workingDays) date(day Time) time.Time { return d.calendar.Date(day * d.length) }

// outside returns the units of a day that start in none of the shifts. No shifts stand for the whole day.
func (d *workingDays) outside(shifts []Shift) []Span {
	if len(shifts) == 0 {
		return nil
	}
	var units []Span
	for unit := range d.length {
		hour, minute, _ := d.calendar.StartsAt(unit).Clock()
		clock := time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute
		if !slices.ContainsFunc(shifts, func(s Shift) bool { return s.From <= clock && clock < s.To }) {
			units = append(units, Span{unit, unit + 1})
		}
	}
	return unionOf(units)
}

// count returns how many of the working days from first up to end fall on a weekday that is not off.
// It halves the stretch until a part is short or has no day off, so its time does not grow with the length.
func (d *workingDays) count(first, end Time, off *[7]bool) (days Time) {
	const secondsAWeek = 7 * 24 * 60 * 60
	week := Time(len(d.weekdays))
	weeks := (end - first) / week
	switch {
	case weeks < 2:
		for day := first; day < end; day++ {
			if !off[d.date(day).Weekday()] {
				days++
			}
		}
		return days
	case Time(d.date(first+weeks*week).Unix()-d.date(first).Unix()) == weeks*secondsAWeek:
		for _, weekday := range d.weekdays {
			if !off[weekday] {
				days += weeks
			}
		}
		return days + d.count(first+weeks*week, end, off)
	}
	middle := first + (end-first)/2
	return d.count(first, middle, off) + d.count(middle, end, off)
}
