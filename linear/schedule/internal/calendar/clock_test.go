package calendar

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// someOf draws a part of items that is not empty.
func someOf[T comparable](t *rapid.T, items []T, label string) []T {
	return rapid.SliceOfNDistinct(rapid.SampledFrom(items), 1, len(items), rapid.ID).Draw(t, label)
}

// TestClockAndOwnLeaveAgreeWithCountingHours walks five weeks, of which the last two have no day off.
func TestClockAndOwnLeaveAgreeWithCountingHours(t *testing.T) {
	var everyHour []Shift
	for h := time.Duration(0); h < wholeDay; h += time.Hour {
		everyHour = append(everyHour, Shift{h, h + time.Hour})
	}
	rapid.Check(t, func(t *rapid.T) {
		start := day(20_000 + rapid.IntRange(0, 6).Draw(t, "start")).date()
		work, hours := someOf(t, []time.Weekday{0, 1, 2, 3, 4, 5, 6}, "work"), someOf(t, everyHour, "hours")
		ownWork, ownHours := someOf(t, work, "own work"), someOf(t, hours, "own hours")
		off := rapid.SliceOf(rapid.Map(rapid.IntRange(-5, 20), func(n int) time.Time { return start.AddDate(0, 0, n) })).Draw(t, "off")
		c, err := New(start, work, off...)
		require.NoError(t, err)
		c.Clock, err = NewClock(Hour, hours)
		require.NoError(t, err)
		leave, err := c.OwnLeave(ownWork, ownHours)
		require.NoError(t, err)
		isAway := func(at Time) bool {
			spans := leave.Once
			if at >= leave.From {
				spans, at = leave.Repeating, (at-leave.From)%leave.Period
			}
			return slices.ContainsFunc(spans, func(s Span) bool { return s.Start <= at && at < s.End })
		}

		now := Time(0)
		for n := range 35 {
			date := start.AddDate(0, 0, n)
			for _, hour := range everyHour {
				halfPast := c.Around(date.Add(hour.From + 30*time.Minute))
				if !slices.Contains(work, date.Weekday()) || slices.ContainsFunc(off, date.Equal) || !slices.Contains(hours, hour) {
					require.Equal(t, Span{now, now}, halfPast)
					continue
				}
				require.Equal(t, Span{now, now + 1}, halfPast)
				require.Equal(t, date.Add(hour.From), c.StartsAt(now))
				require.Equal(t, date.Add(hour.To), c.EndsAt(now+1))
				require.Equal(t, !slices.Contains(ownWork, date.Weekday()) || !slices.Contains(ownHours, hour), isAway(now))
				now++
			}
		}
	})
}
