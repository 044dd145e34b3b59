package browsertest

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule"
)

type (
	task  = schedule.Task
	needs = map[string]schedule.Amount
)

var at = schedule.At

func solved(t *testing.T, p *schedule.Project) *schedule.Schedule {
	t.Helper()
	s, err := schedule.Solve(t.Context(), p, schedule.WithThreads(1))
	require.NoError(t, err)
	require.NotEmpty(t, s.Tasks)
	return s
}

func openSolved(t *testing.T, p *schedule.Project) *tab {
	t.Helper()
	return open(t, solved(t, p), p)
}

// fromMarch starts on a Monday, and has Good Friday and Easter Monday off.
func fromMarch(t *testing.T) *schedule.Calendar {
	t.Helper()
	march := func(day int) time.Time { return time.Date(2027, 3, day, 0, 0, 0, 0, time.UTC) }
	c, err := schedule.NewCalendar(march(1), nil, march(26), march(29))
	require.NoError(t, err)
	return c
}

// house is three phases. On day 11 its foundations have ended three days late, and it is planned anew.
func house(t *testing.T) *schedule.Project {
	t.Helper()
	after := func(names ...string) []string { return names }
	p := &schedule.Project{
		Calendar: fromMarch(t),
		Resources: []schedule.Resource{
			{Name: "crew", Capacity: 3}, {Name: "digger"}, {Name: "joiner"}, {Name: "electrician", Leave: []schedule.Span{{Start: 21, End: 24}}}, {Name: "plumber"},
		},
		Tasks: []task{
			{Name: "Groundwork"},
			{Name: "clear the site", Parent: "Groundwork", Duration: 2, Needs: needs{"crew": 2, "digger": 1}},
			{Name: "foundations", Parent: "Groundwork", Duration: 4, After: after("clear the site"), Needs: needs{"crew": 2}},
			{Name: "drains", Parent: "Groundwork", Duration: 3, After: after("clear the site"), Needs: needs{"digger": 1, "plumber": 1}},
			{Name: "Shell", After: after("Groundwork")},
			{Name: "walls", Parent: "Shell", Duration: 6, Needs: needs{"crew": 3}},
			{Name: "roof frame", Parent: "Shell", Duration: 3, After: after("walls"), Needs: needs{"joiner": 1, "crew": 1}},
			{Name: "roof tiles", Parent: "Shell", Duration: 4, After: after("roof frame"), Needs: needs{"crew": 2}, Due: at(20)},
			{Name: "windows", Parent: "Shell", Duration: 2, After: after("walls"), Needs: needs{"joiner": 1}, Due: at(23)},
			{Name: "Inside"},
			{Name: "wiring", Parent: "Inside", Duration: 4, After: after("windows"), Needs: needs{"electrician": 1}, Pause: true},
			{Name: "pipes", Parent: "Inside", Duration: 3, After: after("windows"), Needs: needs{"plumber": 1}},
			{Name: "plaster", Parent: "Inside", Duration: 3, After: after("wiring", "pipes", "roof tiles"), Needs: needs{"crew": 2}},
			{Name: "kitchen", Parent: "Inside", Duration: 4, After: after("plaster"), Needs: needs{"joiner": 1}, Due: at(31)},
			{Name: "garden", Duration: 5, After: after("roof tiles"), Needs: needs{"digger": 1, "crew": 1}},
			{Name: "hand over", After: after("Inside", "garden"), Deadline: at(37)},
		},
		Goal: schedule.Goal{Makespan: 1, Lateness: true},
	}
	p.Earlier, p.Now = solved(t, p).Tasks, at(11)
	p.Tasks[2].Progress = schedule.Progress{ActualStart: at(2), ActualEnd: at(9)}
	p.Tasks[5].Progress = schedule.Progress{ActualStart: at(9), Remaining: at(4)}
	return p
}

// factory is the manual's factory week.
func factory(t *testing.T) *schedule.Project {
	t.Helper()
	p, err := schedule.ReadFile("../../../../../docs/examples/factory.json")
	require.NoError(t, err)
	return p
}

// orders is so many orders of four steps, each on the first of five machines that is free, as a plan that takes no search.
func orders(t *testing.T, count int) (*schedule.Schedule, *schedule.Project) {
	t.Helper()
	clock, err := fromMarch(t).WithClock(schedule.Minute, schedule.Shift{From: 6 * time.Hour, To: 22 * time.Hour})
	require.NoError(t, err)
	s, p, free := new(schedule.Schedule), &schedule.Project{Calendar: clock}, map[string]schedule.Time{}
	steps, machines := []string{"cut", "bend", "weld", "paint"}, map[string][]string{}
	for _, step := range steps {
		for i := range 5 {
			name := fmt.Sprint(step, " ", i+1)
			p.Resources, machines[step] = append(p.Resources, schedule.Resource{Name: name}), append(machines[step], name)
		}
	}
	for order := range count {
		var before []string
		var ready schedule.Time
		for k, step := range steps {
			work := task{Name: fmt.Sprintf("#%d %s", order, step), Duration: schedule.Time(40 + (order*37+k*101)%(160+10*k)), After: before, OneOf: machines[step]}
			machine := machines[step][0]
			for _, other := range machines[step] {
				if free[other] < free[machine] {
					machine = other
				}
			}
			start := max(ready, free[machine])
			before, ready, free[machine] = []string{work.Name}, start+work.Duration, start+work.Duration
			if step == "paint" {
				work.Due = at(ready + schedule.Time(order*53%400-20))
			}
			p.Tasks, s.Tasks = append(p.Tasks, work), append(s.Tasks, schedule.Placement{Name: work.Name, Start: start, End: ready, Resource: machine})
		}
	}
	return s, p
}
