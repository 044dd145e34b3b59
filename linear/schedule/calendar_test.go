package schedule

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func inMay(n int) time.Time { return time.Date(2027, time.May, n, 0, 0, 0, 0, time.UTC) }

func TestMilestoneDates(t *testing.T) {
	c, err := NewCalendar(time.Date(2027, time.May, 3, 23, 0, 0, 0, time.FixedZone("", -8*3600)), nil)
	require.NoError(t, err)
	last := func(task Task, start Time) time.Time { _, date := c.Dates(task, start); return date }
	assert.Equal(t, inMay(10), last(Task{Duration: 2}, 4))
	assert.Equal(t, inMay(7), last(Task{}, 5))
	assert.Equal(t, inMay(10), last(Task{Pin: At(5)}, 5))
	assert.Equal(t, inMay(3), last(Task{}, 0))
}

func TestParseDate(t *testing.T) {
	for _, text := range []string{"2027-05-04", "2027/5/4", "4 MAY 2027", "May 4th, 2027", "4-May-27", "Tue 4 May 2027", "2027-05-04T00:00:00Z", "Tue 5/4/27"} {
		date, err := ParseDate(text, 0)
		require.NoError(t, err)
		assert.Equal(t, inMay(4), date, text)
	}
	for text, want := range map[string]string{
		"04/05/2027": "could be 4 May 2027 or 5 April 2027", "27-05-04": "could be", "2027-02-30": "not a date", "Mon 4 May 2027": "not a date", "46511": "not a date",
	} {
		_, err := ParseDate(text, 0)
		assert.ErrorContains(t, err, want)
	}
	date, err := ParseDate("04.05.2027", DayFirst)
	require.NoError(t, err)
	assert.Equal(t, inMay(4), date)
}
