package schedule_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

func TestKeptProjectUnderWayMeansTheSame(t *testing.T) {
	at := schedule.At
	p, err := schedule.ReadFile(keptDir + "under-way.json")
	require.NoError(t, err)
	assert.Equal(t, at(6), p.Now)
	assert.Equal(t, []schedule.Task{
		{Name: "base"},
		{Name: "dig", Parent: "base", Duration: 4, Progress: schedule.Progress{ActualStart: at(0), ActualEnd: at(5)}},
		{
			Name: "pour", Parent: "base", Duration: 3, After: []string{"dig"}, Needs: map[string]schedule.Amount{"Bo": 1},
			Progress: schedule.Progress{ActualStart: at(5), Remaining: at(4)},
		},
		{Name: "fence", Duration: 10, Progress: schedule.Progress{Percent: 40}},
		{Name: "strip", Duration: 1, After: []string{"pour"}, Due: at(11), Progress: schedule.Progress{NotBegun: true}},
	}, p.Tasks)
	assert.Equal(t, []schedule.Link{
		{From: "pour", To: "strip", Min: at(3), Elapsed: true},
		{From: "base", To: "fence", Min: at(1), ToEnd: true},
		{From: "dig", To: "strip", Min: at(14), FromStart: true, Elapsed: true},
	}, p.Links)
}

func keptExportPlan() []schedule.Placement {
	return []schedule.Placement{
		{Name: "Base", End: 28}, {Name: "Dig", End: 24}, {Name: "Check (Base)", Start: 24, End: 28},
		{Name: "Shell", Start: 28, End: 72}, {Name: "Walls", Start: 28, End: 68}, {Name: "Check (Shell)", Start: 68, End: 72},
	}
}

func TestKeptExportMeansTheSame(t *testing.T) {
	ahead, half := schedule.Progress{NotBegun: true}, map[string]schedule.Amount{"Bo": 1}
	const name = "export.csv"
	p, err := schedule.ReadFile(keptDir + name)
	require.NoError(t, err)
	assert.Equal(t, []schedule.Task{
		{Name: "Base"},
		{Name: "Dig", Parent: "Base", Duration: 24, Needs: map[string]schedule.Amount{"Bo": 2}, Progress: schedule.Progress{Percent: 67}},
		{Name: "Check (Base)", Parent: "Base", Duration: 4, After: []string{"Dig"}, Needs: half, Progress: ahead},
		{Name: "Shell", After: []string{"Base"}},
		{Name: "Walls", Parent: "Shell", Duration: 40, Needs: map[string]schedule.Amount{"Crew": 2}, Release: schedule.At(8), Progress: ahead},
		{Name: "Check (Shell)", Parent: "Shell", Duration: 4, Needs: half, Progress: ahead},
	}, p.Tasks)
	assert.Equal(t, []schedule.Link{
		{From: "Walls", To: "Check (Shell)", Min: schedule.At(4), ToEnd: true},
		{From: "Check (Base)", To: "Check (Shell)", Min: schedule.At(48), Elapsed: true},
	}, p.Links)
	assert.Equal(t, []schedule.Resource{{Name: "Bo", Capacity: 2, Shares: 2}, {Name: "Crew", Capacity: 2}}, p.Resources)
	assert.Equal(t, keptExportPlan(), p.Earlier)
}

func TestKeptScheduleOfTheExportMeansTheSame(t *testing.T) {
	const name = "export-schedule.csv"
	f, err := os.Open(keptDir + name)
	require.NoError(t, err)
	p, err := schedule.ReadFile(keptDir+"export.csv", schedule.EarlierPlan(f, name))
	require.NoError(t, err)
	assert.Equal(t, keptExportPlan(), p.Earlier)
	assert.NoError(t, f.Close())
}
