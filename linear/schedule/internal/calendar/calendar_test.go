package calendar

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestCalendarAgreesWithCountingDays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		start := day(rapid.SampledFrom([]int{-400, 0, 20_000}).Draw(t, "era") + rapid.IntRange(0, 6).Draw(t, "start")).date()
		work := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 6), func(n int) time.Weekday { return time.Weekday(n) }), 1, 7).Draw(t, "work")
		off := rapid.SliceOf(rapid.Map(rapid.IntRange(-30, 30), func(n int) time.Time { return start.AddDate(0, 0, n) })).Draw(t, "off")
		c, err := New(start, work, off...)
		require.NoError(t, err)
		want, _ := c.Time(start.AddDate(0, 0, -40))
		for n := -40; n < 40; n++ {
			date := start.AddDate(0, 0, n)
			got, working := c.Time(date)
			require.Equal(t, want, got)
			require.True(t, n != 0 || got == 0)
			require.Equal(t, slices.Contains(work, date.Weekday()) && !slices.ContainsFunc(off, date.Equal), working)
			if working {
				require.Equal(t, date, c.Date(got))
				want++
			}
		}
	})
}
