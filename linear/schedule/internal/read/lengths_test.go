package read

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// shortWeek counts minutes, with four days of seven hours in a week.
func shortWeek(t testing.TB) scale {
	t.Helper()
	clock, err := calendar.NewClock(calendar.Minute, []calendar.Shift{{From: 9 * time.Hour, To: 16 * time.Hour}})
	require.NoError(t, err)
	return scale{clock: clock, daysAWeek: 4}
}

func TestLengths(t *testing.T) {
	for text, want := range map[string]Time{
		"7": 7, "1.50E+01": 15, "270 min": 270, "5h": 300, "5 HRS.": 300, "1.5h": 90, "1,5 h": 90, ".5d": 210, "1:30:00": 90,
		"3 days": 1260, "2 wks": 3360, "1 mon": 6720, "2 days?": 840, "1d 1h 1m": 481, "-1h 30min": -90, "+2h": 120, "2\u00a0h": 120,
	} {
		got, err := shortWeek(t).timeOf(text, plain)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for text, want := range map[string]string{
		"0.5 min": "not a whole number of minutes", "1,500 h": "thousands or decimals", "1:30": "hours or minutes",
		"30min 1h": "expected", "1h 30": "expected", "1 yr": "expected", "3ed": "is elapsed time", "h": "expected", "1.2.3h": "expected",
		"9223372036854775807 h": "too many minutes",
	} {
		_, err := shortWeek(t).timeOf(text, plain)
		assert.ErrorContains(t, err, want, text)
	}
}

func FuzzLength(f *testing.F) {
	for _, text := range []string{"1d 1h 1m", "1,5 h", "1:30:00", "1e3 wks", "9223372036854775807h"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		length, err := shortWeek(t).timeOf(text, plain)
		if err != nil || !strings.ContainsAny(text[:1], "0123456789") || len(text) > 50 {
			return
		}
		negated, err := shortWeek(t).timeOf("-"+text, plain)
		require.NoError(t, err)
		require.Equal(t, -length, negated)
	})
}

func TestShifts(t *testing.T) {
	for text, want := range map[string]string{
		"08:00-12:00": "08:00-12:00", "8 – 12": "08:00-12:00", "1pm-5:30 PM": "13:00-17:30", "8.30-24:00": "08:30-24:00", "22-0": "22:00-24:00",
	} {
		got, err := ParseShift(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got.String())
	}
	for _, text := range []string{"", "8", "8-25", "8:60-9", "8-12-13"} {
		_, err := ParseShift(text)
		assert.Error(t, err, text)
	}
}
