package shop

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func TestAJumpLandsAtTheEdgeOfALongLeave(t *testing.T) {
	for duration := Time(1); duration <= 3; duration++ {
		for end := Time(11); end <= 40; end++ {
			p := linear.Propagator{Name: "press", Vars: []linear.Var{0}, New: func() linear.Reducer {
				return &timetable{capacity: 1, holders: []holder{{duration, 1, always}}, leave: []Span{{10, end}}}
			}}
			for from, want := range map[[2]Time][2]Time{{10, 50}: {end, 50}, {0, end - 1}: {0, 10 - duration}} {
				box, _, err := p.Narrow([]intervals.Interval{intervals.New(int64(from[0]), int64(from[1]))})
				require.NoError(t, err)
				assert.Equal(t, intervals.New(int64(want[0]), int64(want[1])), box[0], "duration %d, leave 10..%d", duration, end)
			}
		}
	}
}
