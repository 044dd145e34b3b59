package schedule_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// With their deadlines dropped, the row and the link push these tasks on for ever.
func TestAReasonDoesNotWaitForASearchWithNoHorizon(t *testing.T) {
	deadline := schedule.At(300)
	p := &schedule.Project{
		Tasks: []schedule.Task{
			{Name: "a", Deadline: deadline, Modes: []schedule.Mode{{Duration: 3}, {Duration: 1}}},
			{Name: "b", Deadline: deadline, Duration: 3, After: []string{"a"}, Family: "y", Needs: map[string]schedule.Amount{"r1": 1, "r2": 1}},
			{Name: "c", Deadline: deadline, Duration: 2, Family: "z", Pause: true, OneOf: []string{"r1", "r2"}},
		},
		Links: []schedule.Link{{From: "a", To: "c", Max: schedule.At(3)}},
		Rows:  []schedule.Row{{Name: "mix", Terms: []schedule.Term{{Task: "b", Coef: -1}, {Task: "c", Coef: 1}}, Lower: schedule.At(1)}},
	}
	for _, name := range []string{"r1", "r2"} {
		p.Resources = append(p.Resources, schedule.Resource{Name: name, Capacity: 1, Setups: map[string]map[string]schedule.Time{"y": {"z": 1}}})
	}
	var err error
	p.Calendar, err = schedule.NewCalendar(time.Date(2027, time.May, 3, 0, 0, 0, 0, time.UTC), []time.Weekday{time.Monday, time.Tuesday, time.Thursday, time.Friday, time.Sunday})
	require.NoError(t, err)
	p.Resources[0].Work = []time.Weekday{time.Monday, time.Friday, time.Sunday}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	planner, err := schedule.NewPlanner(ctx, p, schedule.Moment{}, schedule.WithThreads(1))
	require.NoError(t, err)
	why, err := planner.WhyNotEarlier(ctx, "a")
	require.NoError(t, err)
	require.NoError(t, ctx.Err())
	require.Equal(t, linear.Infeasible, why.Status)
	require.Contains(t, strings.Join(why.Searched, " "), "mix")
}
