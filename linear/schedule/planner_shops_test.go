package schedule_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// dyeWorks mixes a dye, which the red batch takes. The vat is cleaned between red and white, and ironing may be left out.
func dyeWorks() *schedule.Project {
	vat, dye := map[string]schedule.Amount{"vat": 1}, map[string]schedule.Quantity{"dye": 1}
	return &schedule.Project{
		Resources: []schedule.Resource{{Name: "vat", Setups: map[string]map[string]schedule.Time{"red": {"white": 3}}}},
		Stocks:    []schedule.Stock{{Name: "dye"}},
		Tasks: []schedule.Task{
			{Name: "mix", Modes: []schedule.Mode{{Duration: 4}, {Duration: 2, Cost: 1}}, Gives: dye},
			{Name: "red", Duration: 2, Needs: vat, Family: "red", Takes: dye},
			{Name: "white", Duration: 1, Needs: vat, Family: "white", After: []string{"red"}},
			{Name: "iron", Duration: 2, After: []string{"white"}, Optional: true, SkipCost: 1},
		},
	}
}

func plannerOf(t *testing.T, p *schedule.Project, end schedule.Time) *schedule.Planner {
	planner, err := schedule.NewPlanner(t.Context(), p, schedule.At(end), schedule.WithThreads(1))
	require.NoError(t, err)
	return planner
}

func clashIn(t *testing.T, p *schedule.Project) []string {
	ex, err := schedule.Explain(t.Context(), p, schedule.WithThreads(1))
	require.NoError(t, err)
	require.Equal(t, linear.Infeasible, ex.Status)
	return ex.Rules
}

func TestExplainNamesStocksAndSetups(t *testing.T) {
	p := dyeWorks()
	p.Tasks[2].Deadline = schedule.At(7)
	assert.Equal(t, []string{
		"white after red", "white deadline", "the stock of dye may not run out", "vat needs time to change between families", "vat has capacity 1",
	}, clashIn(t, p))
}

func TestExplainNamesAResourceWhoseWeekIsTooShort(t *testing.T) {
	assert.Equal(t, []string{"Ann has capacity 1 and works only part of the week"}, clashIn(t, &schedule.Project{
		Calendar:  new(schedule.Calendar),
		Resources: []schedule.Resource{{Name: "Ann", Work: []time.Weekday{time.Monday, time.Tuesday}}},
		Tasks:     []schedule.Task{{Name: "audit", Duration: 3, OneOf: []string{"Ann"}}},
	}))
}

// The pins and the link clash only if the kiln has no leave, so they are no reason why this project has no schedule.
func TestExplainDoesNotBlameALinkThatAPauseKeeps(t *testing.T) {
	assert.Equal(t, []string{"sweep deadline"}, clashIn(t, &schedule.Project{
		Resources: []schedule.Resource{{Name: "kiln", Leave: []schedule.Span{{Start: 1, End: 4}}}},
		Tasks: []schedule.Task{
			{Name: "sweep", Duration: 2, Deadline: schedule.At(1)},
			{Name: "fire", Duration: 2, OneOf: []string{"kiln"}, Pause: true, Pin: schedule.At(0)},
			{Name: "glaze", Duration: 1, Pin: schedule.At(5)},
		},
		Links: []schedule.Link{{From: "fire", To: "glaze", Max: schedule.At(0)}},
	}))
}

func TestWhyNotEarlierFollowsStocksAndSetups(t *testing.T) {
	why, err := plannerOf(t, dyeWorks(), 20).WhyNotEarlier(t.Context(), "iron")
	require.NoError(t, err)
	assert.Equal(t, schedule.Time(8), why.Earliest)
	assert.Equal(t, `red starts at 2 or later: the stock of dye may not run out
white starts at 4 or later: white after red
iron starts at 5 or later: iron is done; iron after white
search rules out every start before 8: white after red; iron after white; the stock of dye may not run out; `+
		"vat needs time to change between families; vat has capacity 1", why.String())
}

// With no latest end, propagation alone would push these tasks on for ever.
func TestTasksThatWaitForEachOthersStockAreAConflict(t *testing.T) {
	p := dyeWorks()
	p.Tasks[0].After = []string{"white"}
	clash := []string{"mix after white", "white after red", "the stock of dye may not run out"}
	_, err := schedule.NewPlanner(t.Context(), p, schedule.Moment{})
	assert.Equal(t, &linear.ConflictError{Rows: clash}, err)

	p.Rows = []schedule.Row{{Terms: []schedule.Term{{Task: "mix", Coef: 1}}, Lower: schedule.At(1)}}
	assert.Equal(t, clash, clashIn(t, p))

	p.Rows = nil
	for i := range p.Tasks {
		p.Tasks[i].Optional = true
	}
	planner, err := schedule.NewPlanner(t.Context(), p, schedule.Moment{})
	require.NoError(t, err)
	assert.True(t, planner.Windows()[0].Skipped())
	_, err = planner.Pin(t.Context(), "red", 5)
	assert.ErrorAs(t, err, new(*linear.ConflictError))
}

func TestTheWindowOfAnOptionalTaskIsForWhenItIsDone(t *testing.T) {
	p := dyeWorks()
	p.Tasks[2].Release = schedule.At(7)
	planner := plannerOf(t, p, 11)
	before := planner.Windows()
	assert.Equal(t, []schedule.Window{{Task: "white", Earliest: 7, Latest: 10}, {Task: "iron", Earliest: 8, Latest: 9}}, before[2:])

	changed, err := planner.Pin(t.Context(), "white", 10)
	require.NoError(t, err)
	assert.Contains(t, changed, schedule.Window{Task: "iron", Latest: -1})
	why, err := planner.WhyNotEarlier(t.Context(), "iron")
	require.NoError(t, err)
	assert.Equal(t, "search shows that no schedule can include it: iron after white; the project ends by 11; white pinned", why.String())
	_, err = planner.Pin(t.Context(), "iron", 0)
	assert.ErrorAs(t, err, new(*linear.ConflictError))

	_, err = planner.Unpin(t.Context(), "white")
	require.NoError(t, err)
	assert.Equal(t, before, planner.Windows())
	changed, err = planner.Pin(t.Context(), "iron", 8)
	require.NoError(t, err)
	assert.Contains(t, changed, schedule.Window{Task: "white", Earliest: 7, Latest: 7})
}

func TestAProjectsPinDoesNotRequireAnOptionalTask(t *testing.T) {
	p := dyeWorks()
	p.Tasks[3].Pin = schedule.At(1)
	planner := plannerOf(t, p, 20)
	assert.True(t, planner.Windows()[3].Skipped())
	s, err := planner.CanStart(t.Context(), "mix", 0)
	require.NoError(t, err)
	assert.True(t, s.Tasks[3].Skipped)
}

func TestACriticalChainWaitsForStockAndSetups(t *testing.T) {
	tasks := []schedule.Placement{
		{Name: "mix", End: 2, Mode: 2}, {Name: "red", Start: 2, End: 4}, {Name: "white", Start: 7, End: 8}, {Name: "iron", Skipped: true},
	}
	chainOf := func(p *schedule.Project) []string {
		chain, err := schedule.CriticalChain(p, tasks)
		require.NoError(t, err)
		return chain
	}
	p := dyeWorks()
	assert.Equal(t, []string{"mix", "red", "white"}, chainOf(p))
	p.Stocks[0].Amount = 1
	assert.Equal(t, []string{"red", "white"}, chainOf(p), "stock that is there holds nothing back")
	p.Resources[0].Setups["red"]["white"] = 2
	assert.Equal(t, []string{"white"}, chainOf(p))
	p.Resources[0].Leave, p.Tasks[2].Pause = []schedule.Span{{Start: 5, End: 7}}, true
	assert.Equal(t, []string{"red", "white"}, chainOf(p), "the setup ends during leave")
}

func TestACriticalPathTakesShortestModesAndOnlyRequiredTasks(t *testing.T) {
	planner := plannerOf(t, dyeWorks(), 20)
	path, err := planner.CriticalPath(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []string{"red", "white"}, path)
	_, err = planner.Pin(t.Context(), "iron", 9)
	require.NoError(t, err)
	path, err = planner.CriticalPath(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []string{"iron"}, path)
}
