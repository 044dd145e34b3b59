package shop

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// The press is away from 10 on, or else busy with a long task, which the timetable passes in one jump.
func TestAJumpLandsAtTheEdgeOfALongLeave(t *testing.T) {
	onPress := func(duration Time) Activity {
		return Activity{Name: "task", Modes: []Mode{{Duration: duration, Needs: []Need{{0, 1}}}}}
	}
	for duration := Time(1); duration <= 3; duration++ {
		for end := Time(11); end <= 40; end++ {
			away := Shop{Activities: []Activity{onPress(duration)}, Resources: []Resource{{Capacity: 1, Time: NewTimeline([]Span{{10, end}}, Cycle{})}}}
			busy := Shop{Activities: []Activity{onPress(duration), onPress(end - 10)}, Resources: []Resource{{Capacity: 1}}, Windows: []Window{{Event: StartOf(1), Earliest: 10, Latest: 10}}}
			for _, s := range []Shop{away, busy} {
				s.MergeLeave()
				for from, want := range map[[2]Time][2]Time{{10, 50}: {end, 50}, {0, end - 1}: {0, 10 - duration}} {
					m := s.Model(ModelOptions{Horizon: 100})
					m.System.SetDomain(m.Start(0), intervals.New(int64(from[0]), int64(from[1])))
					result, err := linear.Propagate(t.Context(), m.System, linear.WithCuts(linear.NoCuts))
					require.NoError(t, err)
					assert.Equal(t, intervals.New(int64(want[0]), int64(want[1])), result.Interval(m.Start(0)), "duration %d, blocked 10..%d", duration, end)
				}
			}
		}
	}
}
