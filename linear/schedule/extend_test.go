package schedule_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// team returns tasks of one duration that either of two people can do.
func team(tasks int, duration schedule.Time) *schedule.Project {
	p := &schedule.Project{Resources: []schedule.Resource{{Name: "Ann"}, {Name: "Bo"}}}
	for i := range tasks {
		p.Tasks = append(p.Tasks, schedule.Task{Name: fmt.Sprint("t", i), Duration: duration, OneOf: []string{"Ann", "Bo"}})
	}
	return p
}

func solvedBriefly(t *testing.T, p *schedule.Project, opts ...schedule.Option) *schedule.Schedule {
	s, err := schedule.Solve(t.Context(), p, append(opts, schedule.WithThreads(1), schedule.WithBudget(1<<20))...)
	require.NoError(t, err)
	return s
}

func TestExtensionsAddUpAndTheHeuristicsKnowTheirSimpleRows(t *testing.T) {
	release := schedule.WithExtension(func(x *schedule.Extension) { x.System.Add("late", linear.Sum(x.Start("t0").Times(1)).AtLeast(200)) })
	gap := schedule.WithExtension(func(x *schedule.Extension) {
		x.System.Add("apart", linear.Sum(x.End("t0").Times(1), x.Start("t1").Times(-1)).AtMost(-7))
	})
	s := solvedBriefly(t, team(600, 1), release, gap)
	assert.Equal(t, linear.Optimal, s.Status)
	assert.GreaterOrEqual(t, s.Tasks[0].Start, schedule.Time(200))
	assert.GreaterOrEqual(t, s.Tasks[1].Start-s.Tasks[0].End, schedule.Time(7))
}

func TestTheWorkOfATeamBoundsItsMakespanAndItsDeadlines(t *testing.T) {
	p := team(21, 3)
	s := solvedBriefly(t, p)
	assert.Equal(t, linear.Optimal, s.Status)
	assert.Equal(t, schedule.Time(33), s.Makespan)
	for i := range p.Tasks {
		p.Tasks[i].Deadline = schedule.At(32)
	}
	assert.Equal(t, linear.Infeasible, solvedBriefly(t, p).Status)
}
