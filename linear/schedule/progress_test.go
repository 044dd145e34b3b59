package schedule_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

func spansOf(t *testing.T, p *schedule.Project) (*schedule.Schedule, string) {
	s, err := schedule.Solve(t.Context(), p, schedule.WithThreads(1))
	require.NoError(t, err)
	require.Equal(t, linear.Optimal, s.Status)
	text := ""
	for _, at := range s.Tasks {
		text += fmt.Sprintf("%s %d-%d ", at.Name, at.Start, at.End)
	}
	return s, text
}

func TestWhatHappenedStandsWithANote(t *testing.T) {
	bob := map[string]schedule.Amount{"Bob": 1}
	s, spans := spansOf(t, &schedule.Project{
		Now:       schedule.At(6),
		Resources: []schedule.Resource{{Name: "Bob", Leave: []schedule.Span{{Start: 1, End: 2}, {Start: 7, End: 9}}}},
		Tasks: []schedule.Task{
			{Name: "dig", Duration: 4, Needs: bob, Deadline: schedule.At(4), Progress: schedule.Progress{ActualStart: schedule.At(0), ActualEnd: schedule.At(5)}},
			{Name: "pour", Duration: 4, Needs: bob, After: []string{"dig"}, Progress: schedule.Progress{ActualStart: schedule.At(4)}},
			{Name: "frame", Duration: 1, Needs: bob},
		},
	})
	assert.Equal(t, "dig 0-5 pour 4-10 frame 10-11 ", spans)
	assert.Equal(t, []schedule.Override{
		{Task: "dig", Rule: "Bob is on leave"}, {Task: "dig", Rule: "dig deadline"},
		{Task: "pour", Rule: "Bob has capacity 1"}, {Task: "pour", Rule: "pour after dig"},
	}, s.Overrides)
}

func TestIllnessDelaysARunningTaskAlikeWheneverItIsReplanned(t *testing.T) {
	p := &schedule.Project{
		Resources: []schedule.Resource{{Name: "Bob", Leave: []schedule.Span{{Start: 1, End: 5}}}},
		Tasks:     []schedule.Task{{Name: "dig", Duration: 3, Needs: map[string]schedule.Amount{"Bob": 1}}},
		Earlier:   []schedule.Placement{{Name: "dig", End: 3}},
	}
	for _, now := range []schedule.Time{2, 2, 3, 6, 9} {
		p.Now = schedule.At(now)
		s, spans := spansOf(t, p)
		assert.Equal(t, "dig 0-7 ", spans, "now is %d", now)
		assert.Empty(t, s.Overrides)
		p.Earlier = s.Tasks
	}
}

func TestPercentagesAloneImplyThePastAndNow(t *testing.T) {
	s, spans := spansOf(t, &schedule.Project{Tasks: []schedule.Task{
		{Name: "walls", Duration: 10, After: []string{"ground"}, Progress: schedule.Progress{Percent: 25}},
		{Name: "ground"},
		{Name: "dig", Duration: 3, Parent: "ground", Progress: schedule.Progress{Percent: 100}},
		{Name: "fence", Duration: 9},
	}})
	assert.Equal(t, "walls 3-13 ground 0-3 dig 0-3 fence 5-14 ", spans)
	assert.Equal(t, schedule.At(5), s.Now)
	assert.Empty(t, s.Overrides)
}

func TestALinkFromTheStartOfAPhaseWaitsForItsFirstTask(t *testing.T) {
	_, spans := spansOf(t, &schedule.Project{
		Tasks: []schedule.Task{
			{Name: "shell", Release: schedule.At(1)},
			{Name: "walls", Duration: 5, Parent: "shell"},
			{Name: "roof", Duration: 2, Parent: "shell", After: []string{"walls"}},
			{Name: "wiring", Duration: 9},
		},
		Links: []schedule.Link{{From: "shell", To: "wiring", FromStart: true, Min: schedule.At(2)}},
		Goal:  schedule.Goal{Starts: []schedule.Term{{Task: "roof", Coef: 1}, {Task: "wiring", Coef: 1}}},
	})
	assert.Equal(t, "shell 1-8 walls 1-6 roof 6-8 wiring 3-12 ", spans)
}

func TestAGreatestLagBindsUntilItHasRunOut(t *testing.T) {
	for now, want := range map[schedule.Time]linear.Status{3: linear.Infeasible, 4: linear.Optimal} {
		s, err := schedule.Solve(t.Context(), &schedule.Project{
			Now:   schedule.At(now),
			Tasks: []schedule.Task{{Name: "mix", Duration: 1, Progress: schedule.Progress{ActualEnd: schedule.At(1)}}, {Name: "pour", Duration: 1, Release: schedule.At(5)}},
			Links: []schedule.Link{{From: "mix", To: "pour", Max: schedule.At(2)}},
		})
		require.NoError(t, err)
		assert.Equal(t, want, s.Status, "now is %d", now)
	}
}

func TestAnElapsedLagMayHaveToWaitForTheWeekend(t *testing.T) {
	sixDays := []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday, time.Saturday}
	_, spans := spansOf(t, &schedule.Project{
		Calendar: must(schedule.NewCalendar(time.Date(2027, time.May, 3, 0, 0, 0, 0, time.UTC), sixDays)),
		Tasks:    []schedule.Task{{Name: "paint", Duration: 1}, {Name: "pack", Duration: 1}},
		Links:    []schedule.Link{{From: "paint", To: "pack", Min: schedule.At(1), Elapsed: true}, {From: "paint", To: "pack", Max: schedule.At(0)}},
	})
	assert.Equal(t, "paint 5-6 pack 6-7 ", spans)
}

func TestElapsedLagsAddUpAcrossAMilestone(t *testing.T) {
	_, spans := spansOf(t, &schedule.Project{
		Calendar: must(schedule.NewCalendar(time.Date(2027, time.May, 3, 0, 0, 0, 0, time.UTC), nil)),
		Tasks:    []schedule.Task{{Name: "pour", Duration: 4}, {Name: "set"}, {Name: "load", Duration: 1}},
		Links:    []schedule.Link{{From: "pour", To: "set", Min: schedule.At(3), Elapsed: true}, {From: "set", To: "load", Min: schedule.At(2), Elapsed: true}},
	})
	assert.Equal(t, "pour 0-4 set 5-5 load 7-8 ", spans, "five days after Thursday, it is Wednesday")
}

func TestACycleThroughAPhaseIsRefused(t *testing.T) {
	p := &schedule.Project{Tasks: []schedule.Task{{Name: "shell", After: []string{"roof"}}, {Name: "walls", Parent: "shell"}, {Name: "roof", After: []string{"shell"}}}}
	assert.ErrorContains(t, p.Check(), `"shell" after "walls" after "roof" after "shell"`)
}

func TestRemovingATaskLeavesNothingThatNamesIt(t *testing.T) {
	p := &schedule.Project{
		Tasks: []schedule.Task{
			{Name: "house"}, {Name: "shell", Parent: "house"}, {Name: "walls", Parent: "shell"}, {Name: "paint", Parent: "house", After: []string{"shell"}},
		},
		Links: []schedule.Link{{From: "walls", To: "paint"}},
		Goal:  schedule.Goal{Starts: []schedule.Term{{Task: "walls", Coef: 1}}},
	}
	require.NoError(t, p.RemoveTask("walls"))
	assert.Equal(t, []schedule.Task{{Name: "house"}, {Name: "paint", Parent: "house", After: []string{}}}, p.Tasks)
	require.NoError(t, p.Check())
	require.NoError(t, p.RemoveTask("house"))
	assert.Empty(t, p.Tasks)
	assert.ErrorContains(t, p.RemoveTask("house"), "unknown task")
}

func ExamplePlanner_Move() {
	ctx, project := context.Background(), sharedCrane()
	plan := must(schedule.Solve(ctx, project, schedule.WithThreads(1)))
	planner := must(schedule.NewPlanner(ctx, project, schedule.Moment{}))
	must(planner.Edit(ctx, func(p *schedule.Project) { p.Tasks[2].Duration = 2 })) // the roof takes longer

	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	for i, at := range must(planner.Move(ctx, plan.Tasks, "north", 6)).Tasks {
		if at.Start != plan.Tasks[i].Start {
			fmt.Println(at.Name, "moves to", at.Start)
		}
	}
	// Output:
	// north moves to 6
	// roof moves to 9
	// done moves to 11
}

// smallFirm has four people, and tasks that each need one of them and follow up to two of the dozen before.
func smallFirm(tasks int, random *rand.Rand) *schedule.Project {
	p := &schedule.Project{Resources: []schedule.Resource{{Name: "0"}, {Name: "1"}, {Name: "2"}, {Name: "3"}}}
	for i := range tasks {
		task := schedule.Task{Name: fmt.Sprint("t", i), Duration: schedule.Time(1 + random.IntN(6))}
		for _, r := range random.Perm(4)[:1+random.IntN(3)/2] {
			task.OneOf = append(task.OneOf, fmt.Sprint(r))
		}
		for k := 0; k < 2 && i > 3; k++ {
			task.After = append(task.After, fmt.Sprint("t", i-1-random.IntN(min(i, 12))))
		}
		p.Tasks = append(p.Tasks, task)
	}
	return p
}

// BenchmarkMove drags a task of a tight plan of 100 up to five days later.
func BenchmarkMove(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	p := smallFirm(100, random)
	plan := must(schedule.Solve(b.Context(), p, schedule.WithThreads(1), schedule.WithBudget(1e8)))
	planner := must(schedule.NewPlanner(b.Context(), p, schedule.Moment{}, schedule.WithThreads(1)))
	var changes, proved float64
	var slowest time.Duration
	for b.Loop() {
		at, start := plan.Tasks[random.IntN(len(p.Tasks))], time.Now()
		moved := must(planner.Move(b.Context(), plan.Tasks, at.Name, at.Start+schedule.Time(1+random.IntN(5))))
		slowest = max(slowest, time.Since(start))
		require.NotNil(b, moved.Tasks)
		for i, now := range moved.Tasks {
			if now != plan.Tasks[i] && now.Name != at.Name {
				changes++
			}
		}
		if moved.Status == linear.Optimal {
			proved++
		}
	}
	b.ReportMetric(changes/float64(b.N), "changes/op")
	b.ReportMetric(100*proved/float64(b.N), "%proved")
	b.ReportMetric(float64(slowest.Milliseconds()), "ms-slowest")
}
