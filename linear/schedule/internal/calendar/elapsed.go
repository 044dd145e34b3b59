package calendar

import "time"

// wallLength returns how long a unit lasts on the wall clock.
func (c Clock) wallLength() time.Duration {
	if c.unit == Day {
		return wholeDay
	}
	return c.Length(c.unit)
}

// LongestElapsed returns the greatest size of a lag that [Calendar.Elapse] takes, which is about a hundred years.
func (c Clock) LongestElapsed() Time { return Time(36525 * wholeDay / c.wallLength()) }

// Elapse lets so many units pass on the wall clock: from the start of the unit that starts at t or, if fromEnd,
// from the end of the one before. It returns the first time after that at which work starts or, if toEnd, ends.
// Where the unit is the day, work starts and ends at midnight.
func (c *Calendar) Elapse(t Time, fromEnd bool, lag Time, toEnd bool) Time {
	if fromEnd {
		t, lag = t-1, lag+1
	}
	if toEnd { // find the unit that ends then, by its start
		lag--
	}
	moment := c.StartsAt(t).Add(time.Duration(lag) * c.wallLength())
	unit := c.Around(moment).End
	if toEnd {
		return unit + 1
	}
	return unit
}

// Settled returns a time after the last day off, from which on the working week repeats, and the length of that week.
func (c *Calendar) Settled() (from, period Time) {
	if last := len(c.off) - 1; last >= 0 {
		from = max(c.off[last]-Time(last)-c.origin, 0)
	}
	return from * c.PerDay(), c.worked(7) * c.PerDay()
}
