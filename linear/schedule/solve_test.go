package schedule_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// largeProject has tasks that each follow up to three recent ones and need three of 20 resources.
func largeProject(tasks int) *schedule.Project {
	random, p := rand.New(rand.NewPCG(1, 7)), new(schedule.Project)
	for r := range 20 {
		p.Resources = append(p.Resources, schedule.Resource{Name: fmt.Sprint("r", r), Capacity: schedule.Amount(10 + r)})
	}
	for t := range tasks {
		task := schedule.Task{Name: fmt.Sprint("t", t), Duration: schedule.Time(1 + random.IntN(20)), Needs: map[string]schedule.Amount{}}
		for k := range 3 {
			task.Needs[p.Resources[random.IntN(20)].Name] = schedule.Amount(1 + random.IntN(9))
			if earlier := t - 1 - 100*k - random.IntN(100); earlier >= 0 {
				task.After = append(task.After, p.Tasks[earlier].Name)
			}
		}
		p.Tasks = append(p.Tasks, task)
	}
	return p
}

func TestOneThreadRepeatsAndImproves(t *testing.T) {
	p := largeProject(200)
	run := func() (makespans []schedule.Time, last *schedule.Schedule) {
		last, err := schedule.Solve(t.Context(), p, schedule.WithThreads(1), schedule.WithBudget(3e7),
			schedule.WithImprovements(func(s *schedule.Schedule) { makespans = append(makespans, s.Makespan) }))
		require.NoError(t, err)
		return makespans, last
	}
	makespans, last := run()
	require.IsDecreasing(t, makespans)
	require.Equal(t, makespans[len(makespans)-1], last.Makespan)
	_, again := run()
	require.Equal(t, last, again)
}

func TestAnEarlierScheduleSurvivesAChange(t *testing.T) {
	p := largeProject(200)
	earlier, err := schedule.Solve(t.Context(), p, schedule.WithBudget(3e7))
	require.NoError(t, err)
	ended, cancel := context.WithCancel(t.Context())
	cancel()

	same, err := schedule.Solve(ended, p, schedule.WithStart(earlier.Tasks))
	require.NoError(t, err)
	require.LessOrEqual(t, same.Makespan, earlier.Makespan)

	p.Tasks[0].Duration += 50
	repaired, err := schedule.Solve(ended, p, schedule.WithStart(earlier.Tasks))
	require.NoError(t, err)
	require.Contains(t, []linear.Status{linear.Feasible, linear.Optimal}, repaired.Status)
	require.Equal(t, p.Tasks[0].Duration, repaired.Tasks[0].End-repaired.Tasks[0].Start)
}

// BenchmarkLargeProject times the first valid schedule, and a search that goes on to a small budget.
func BenchmarkLargeProject(b *testing.B) {
	for _, tasks := range []int{1000, 10_000} {
		p := largeProject(tasks)
		b.Run(fmt.Sprint("first/", tasks), func(b *testing.B) {
			for b.Loop() {
				ctx, stop := context.WithCancel(b.Context())
				s, err := schedule.Solve(ctx, p, schedule.WithThreads(1), schedule.WithImprovements(func(*schedule.Schedule) { stop() }))
				require.NoError(b, err)
				b.ReportMetric(float64(s.Makespan), "makespan")
			}
		})
		b.Run(fmt.Sprint("search/", tasks), func(b *testing.B) {
			for b.Loop() {
				s, err := schedule.Solve(b.Context(), p, schedule.WithThreads(1), schedule.WithBudget(1e8))
				require.NoError(b, err)
				bound, _ := s.Bound.Value()
				b.ReportMetric(float64(s.Makespan), "makespan")
				b.ReportMetric(bound.Floor().Float64(), "bound")
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys>>20), "MB-reserved")
		})
	}
}

func TestRowsDoNotSendTheSearchThroughAllOfTime(t *testing.T) {
	machine := map[string]schedule.Amount{"machine": 1}
	impossible := &schedule.Project{
		Resources: []schedule.Resource{{Name: "machine"}},
		Tasks:     []schedule.Task{{Name: "a", Duration: 3, Needs: machine}, {Name: "b", Duration: 1, Needs: machine}},
		Rows:      []schedule.Row{{Terms: []schedule.Term{{Task: "a", Coef: 2}, {Task: "b", Coef: -2}}, Lower: schedule.At(0), Upper: schedule.At(1)}},
	}
	late := &schedule.Project{
		Tasks: []schedule.Task{{Name: "a", Duration: 2, Release: schedule.At(3)}, {Name: "b", Duration: 2}, {Name: "c", Duration: 2, After: []string{"b"}, Lag: 1}, {Name: "d"}},
		Links: []schedule.Link{{From: "d", To: "c", Min: schedule.At(-2)}},
		Rows: []schedule.Row{{
			Terms: []schedule.Term{{Task: "a", Coef: -2}, {Task: "b", Coef: 2}, {Task: "c", Coef: -2}, {Task: "d", Coef: 1}},
			Lower: schedule.At(5), Upper: schedule.At(9),
		}},
	}
	crowded := &schedule.Project{
		Resources: []schedule.Resource{{Name: "machine", Capacity: 2}},
		Tasks: []schedule.Task{
			{Name: "a", Duration: 3, Needs: machine}, {Name: "b", Duration: 3, Needs: machine}, {Name: "c", Duration: 3, Needs: machine},
			{Name: "far", Release: schedule.At(1e6)},
		},
	}
	for _, to := range []string{"b", "c"} {
		crowded.Links = append(crowded.Links, schedule.Link{From: "a", To: to, FromStart: true, Min: schedule.At(0), Max: schedule.At(1)})
	}
	empty := &schedule.Project{Goal: schedule.Goal{Lateness: true}}
	for p, want := range map[*schedule.Project]linear.Status{
		impossible: linear.Infeasible, late: linear.Optimal, crowded: linear.Infeasible, empty: linear.Optimal,
	} {
		s, err := schedule.Solve(t.Context(), p, schedule.WithThreads(1), schedule.WithBudget(1e8))
		require.NoError(t, err)
		require.Equal(t, want, s.Status)
	}
}
