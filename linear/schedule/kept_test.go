package schedule_test

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// keptDir holds the samples that every version must read alike. They are never to be edited.
const keptDir = "testdata/kept/"

// keptTasks returns the tasks of both samples, with the times that their calendars give the dates.
func keptTasks(release, due, deadline schedule.Time) []schedule.Task {
	return []schedule.Task{
		{Name: "dig", Duration: 2, Needs: map[string]schedule.Amount{"crew": 2}, Pin: schedule.At(0)},
		{
			Name: "pour, level", Duration: 3, After: []string{"dig"}, Lag: 1,
			Needs: map[string]schedule.Amount{"crew": 3}, Release: schedule.At(release),
		},
		{Name: "lift", Duration: 1, After: []string{"dig"}, OneOf: []string{"crane", "hoist"}, Due: schedule.At(due), Weight: 5},
		{Name: "=done", After: []string{"pour, level", "lift"}, Deadline: schedule.At(deadline)},
	}
}

func TestKeptJSONProjectMeansTheSame(t *testing.T) {
	p, err := schedule.ReadFile(keptDir + "project.json")
	require.NoError(t, err)
	assert.Equal(t, keptTasks(2, 3, 15), p.Tasks)
	assert.Equal(t, []schedule.Resource{
		{Name: "crew", Capacity: 3},
		{Name: "crane", Capacity: 1, Leave: []schedule.Span{{Start: 1, End: 2}, {Start: 4, End: 6}}},
		{Name: "hoist", Capacity: 1},
	}, p.Resources)
	assert.Equal(t, []schedule.Link{{From: "dig", To: "lift", Min: schedule.At(1), Max: schedule.At(6), FromStart: true}}, p.Links)
	assert.Equal(t, []schedule.Row{{
		Name: "close", Terms: []schedule.Term{{Task: "lift", Coef: 1}, {Task: "pour, level", Coef: -1}},
		Lower: schedule.At(-4), Upper: schedule.At(4),
	}}, p.Rows)
	assert.Equal(t, schedule.Goal{Makespan: 2, Lateness: true, Starts: []schedule.Term{{Task: "lift", Coef: 1}}}, p.Goal)
	assert.Equal(t, "2027-03-08", p.Calendar.Date(3).Format(time.DateOnly))
}

func TestKeptCSVProjectMeansTheSame(t *testing.T) {
	start := time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)
	p, err := schedule.ReadFile(keptDir+"tasks.csv", schedule.StartOn(start), schedule.Capacity("crew", 3))
	require.NoError(t, err)
	assert.Equal(t, keptTasks(3, 4, 19), p.Tasks)
	assert.Equal(t, schedule.Goal{Makespan: 1, Lateness: true}, p.Goal)
}

func TestKeptScheduleMeansTheSame(t *testing.T) {
	f, err := os.Open(keptDir + "schedule.csv")
	require.NoError(t, err)
	defer func() { assert.NoError(t, f.Close()) }()
	tasks, err := schedule.ReadPlacements(f, "schedule.csv")
	require.NoError(t, err)
	assert.Equal(t, []schedule.Placement{
		{Name: "dig", Start: 0, End: 2},
		{Name: "pour, level", Start: 3, End: 6},
		{Name: "lift", Start: 2, End: 3, Resource: "crane"},
		{Name: "=done", Start: 6, End: 6},
	}, tasks)
}
