package shop

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
)

// In each shop one rule alone makes two short tasks wait, so the horizon has no slack that could hide its part.
func TestTheHorizonWaitsForEachRule(t *testing.T) {
	week := NewTimeline(nil, Cycle{Period: 30, Spans: []Span{{3, 30}}})
	for name, c := range map[string]struct {
		edit     func(*Shop)
		makespan int64
	}{
		"a delivery": {func(s *Shop) {
			s.Stocks, s.Activities[0].Modes[0].Flows = []Stock{{Deliveries: []Delivery{{50, 1}}}}, []Flow{{Takes: 1}}
		}, 52},
		"a setup":            {func(s *Shop) { s.Resources[0].Setups = NewSetups([]Changeover{{1, 1, 50}}) }, 54},
		"leave that repeats": {func(s *Shop) { s.Resources[0].Time = week }, 32},
		"a long pause": {func(s *Shop) {
			s.Resources[0].Time, s.Activities[0].Pauses, s.Activities[0].Modes[0].Duration = week, true, 19
		}, 183},
	} {
		s := &Shop{Resources: []Resource{{Capacity: 1}}, Goal: Goal{Makespan: 1}}
		for range 2 {
			s.Activities = append(s.Activities, Activity{Family: 1, Modes: []Mode{{Duration: 2, Needs: []Need{{0, 1}}}}})
		}
		c.edit(s)
		s.MergeLeave()
		answer, err := linear.Solve(t.Context(), s.Model(ModelOptions{}).System, linear.WithMethod(linear.ClauseLearning))
		require.NoError(t, err)
		assert.Equal(t, linear.Int(c.makespan), answer.Objective, name)
	}
}
