package proptest_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// checkProjects runs a property on drawn projects, with a context that turns a hang into a failure.
func checkProjects(t *testing.T, property func(context.Context, *rapid.T, *schedule.Project)) {
	rapid.Check(t, func(t *rapid.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		p := drawProject(t)
		t.Logf("%+v", *p)
		property(ctx, t, p)
	})
}

func agreesWithEnumeration(threads int) func(context.Context, *rapid.T, *schedule.Project) {
	return func(ctx context.Context, t *rapid.T, p *schedule.Project) {
		best, err := schedule.Solve(ctx, p, schedule.WithThreads(threads))
		require.NoError(t, err)
		all := schedulesOf(p)
		if best.Status == linear.Infeasible {
			require.Empty(t, all)
			return
		}
		require.Equal(t, linear.Optimal, best.Status)
		requireSchedule(t, p, best)
		bound, _ := best.Bound.Value()
		require.Zero(t, bound.Cmp(best.Cost))
		cost := placed(best.Tasks).cost(p)
		if i := slices.IndexFunc(all, func(s placed) bool { return s.cost(p) < cost }); i >= 0 {
			t.Fatalf("%v is better than %v", all[i], best.Tasks)
		}
		chain, err := schedule.CriticalChain(p, best.Tasks)
		require.NoError(t, err)
		require.Equal(t, best.Makespan, placed(best.Tasks).of(chain[len(chain)-1]).End)
	}
}

func TestSchedulesAgreeWithEnumeration(t *testing.T) { checkProjects(t, agreesWithEnumeration(1)) }

func TestSchedulesAgreeWithEnumerationOnThreads(t *testing.T) {
	checkProjects(t, agreesWithEnumeration(3))
}

// edited returns a copy of p in which edit has changed task i.
func edited(p *schedule.Project, i int, edit func(*schedule.Task)) *schedule.Project {
	q := *p
	q.Tasks = slices.Clone(p.Tasks)
	edit(&q.Tasks[i])
	return &q
}

func pinnedAt(p *schedule.Project, i int, pin schedule.Moment) *schedule.Project {
	return edited(p, i, func(task *schedule.Task) { task.Pin = pin })
}

// checkPlanners runs a property on the planners of drawn projects. The project that
// it gets has the planner's latest end among its deadlines.
func checkPlanners(t *testing.T, property func(context.Context, *rapid.T, *schedule.Project, *schedule.Planner)) {
	checkProjects(t, func(ctx context.Context, t *rapid.T, p *schedule.Project) {
		var end schedule.Moment
		if !oneTimeIn(t, 4, "no end") {
			end = schedule.At(lastStart - drawTime(t, 0, lastStart, "end"))
		}
		planner, err := schedule.NewPlanner(ctx, p, end, schedule.WithThreads(1))
		for i, task := range p.Tasks {
			if last, ok := end.Time(); ok && isWithin(last, schedule.Moment{}, task.Deadline) {
				p = edited(p, i, func(task *schedule.Task) { task.Deadline = end })
			}
		}
		if err != nil {
			requireConflict(t, p, err)
			return
		}
		property(ctx, t, p, planner)
	})
}

func requireConflict(t *rapid.T, p *schedule.Project, err error) {
	conflict, ok := errors.AsType[*linear.ConflictError](err)
	require.True(t, ok, err)
	require.NotEmpty(t, conflict.Rows)
	require.Empty(t, schedulesOf(p))
}

func TestWindowsAreSoundAsPinsComeAndGo(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p *schedule.Project, planner *schedule.Planner) {
		for range 4 {
			i, before := rapid.IntRange(0, len(p.Tasks)-1).Draw(t, "task"), planner.Windows()
			var changed, want []schedule.Window
			var err error
			var pin schedule.Moment
			if oneTimeIn(t, 3, "unpin") {
				changed, err = planner.Unpin(ctx, p.Tasks[i].Name)
			} else {
				start := drawTime(t, 0, 8, "start")
				pin = schedule.At(start)
				changed, err = planner.Pin(ctx, p.Tasks[i].Name, start)
			}
			windows := planner.Windows()
			if err != nil {
				requireConflict(t, pinnedAt(p, i, pin), err)
				require.Equal(t, before, windows)
			} else {
				p = pinnedAt(p, i, pin)
			}
			all := schedulesOf(p)
			for k, w := range windows {
				if w != before[k] {
					want = append(want, w)
				}
				require.False(t, slices.ContainsFunc(all, func(s placed) bool { return s[k].Start < w.Earliest || s[k].Start > w.Latest }), "%v loses a schedule", w)
			}
			require.Equal(t, want, changed)
			fresh, err := schedule.NewPlanner(ctx, p, schedule.Moment{})
			require.NoError(t, err)
			require.Equal(t, fresh.Windows(), windows)
		}
	})
}

func TestCanStartIsExact(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p *schedule.Project, planner *schedule.Planner) {
		i := rapid.IntRange(0, len(p.Tasks)-1).Draw(t, "task")
		for start := schedule.Time(-1); start <= 8; start++ {
			witness, err := planner.CanStart(ctx, p.Tasks[i].Name, start)
			require.NoError(t, err)
			if q := pinnedAt(p, i, schedule.At(start)); witness.Status == linear.Infeasible {
				require.Empty(t, schedulesOf(q))
			} else {
				require.Equal(t, linear.Feasible, witness.Status)
				requireSchedule(t, q, witness)
			}
		}
	})
}

func TestWhyNotEarlierIsTrue(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p *schedule.Project, planner *schedule.Planner) {
		all := schedulesOf(p)
		for i, w := range planner.Windows() {
			why, err := planner.WhyNotEarlier(ctx, w.Task)
			require.NoError(t, err)
			if why.Status == linear.Infeasible {
				require.Empty(t, all)
				require.NotEmpty(t, why.Searched)
				continue
			}
			require.Equal(t, linear.Optimal, why.Status)
			witness, err := planner.CanStart(ctx, w.Task, why.Earliest)
			require.NoError(t, err)
			requireSchedule(t, p, witness)
			require.Equal(t, why.Earliest > w.Earliest, len(why.Searched) > 0)
			require.False(t, slices.ContainsFunc(all, func(s placed) bool { return s[i].Start < why.Earliest }))
			last := schedule.Step{Task: w.Task}
			for _, last = range why.Steps {
				require.NotEmpty(t, last.Rules)
				require.False(t, slices.ContainsFunc(all, func(s placed) bool {
					start := s.of(last.Task).Start
					return last.End == linear.Lower && start < last.Time || last.End == linear.Upper && start > last.Time
				}), "%v is false", last)
			}
			require.Equal(t, schedule.Step{Task: w.Task, End: linear.Lower, Time: w.Earliest, Rules: last.Rules}, last)
		}
	})
}

// withRules returns p with only the rules that are named, and fails if it has no rule of some name.
func withRules(t *rapid.T, p *schedule.Project, rules []string) *schedule.Project {
	uses, found := map[string]int{}, 0
	keeps := func(rule string) bool {
		if uses[rule]++; uses[rule] > 1 {
			rule = fmt.Sprintf("%s (%d)", rule, uses[rule])
		}
		if slices.Contains(rules, rule) {
			found++
		}
		return slices.Contains(rules, rule)
	}
	kept := func(m schedule.Moment, rule string) schedule.Moment {
		if _, ok := m.Time(); ok && keeps(rule) {
			return m
		}
		return schedule.Moment{}
	}
	atLeast := func(lag schedule.Time) string {
		return map[bool]string{true: fmt.Sprint(" at least ", lag)}[lag != 0]
	}
	q := &schedule.Project{Tasks: slices.Clone(p.Tasks)}
	for i := range q.Tasks {
		task := &q.Tasks[i]
		task.Release, task.Deadline, task.Pin = kept(task.Release, task.Name+" released"), kept(task.Deadline, task.Name+" deadline"), kept(task.Pin, task.Name+" pinned")
		if len(task.After) > 0 && !keeps(task.Name+atLeast(task.Lag)+" after "+task.After[0]) {
			task.After = nil
		}
	}
	for _, link := range p.Links {
		after, none := " after "+link.From+map[bool]string{true: " starts"}[link.FromStart], schedule.Moment{}
		if link.Min == none && link.Max == none {
			link.Min = schedule.At(0)
		}
		least, _ := link.Min.Time()
		most, _ := link.Max.Time()
		link.Min, link.Max = kept(link.Min, link.To+atLeast(least)+after), kept(link.Max, fmt.Sprint(link.To, " at most ", most, after))
		if link.Min != none || link.Max != none {
			q.Links = append(q.Links, link)
		}
	}
	q.Rows = slices.DeleteFunc(slices.Clone(p.Rows), func(row schedule.Row) bool { return !keeps(row.Name) })
	for _, r := range p.Resources {
		if !keeps(fmt.Sprint(r.Name, " has capacity ", r.Capacity, map[bool]string{true: " and is on leave at times"}[len(r.Leave) > 0])) {
			r.Capacity, r.Leave = 100, nil
		}
		q.Resources = append(q.Resources, r)
	}
	require.Len(t, rules, found, "a rule is not the project's")
	return q
}

func TestImpossibleProjectsNameIrreducibleRules(t *testing.T) {
	checkProjects(t, func(ctx context.Context, t *rapid.T, p *schedule.Project) {
		ex, err := schedule.Explain(ctx, p, schedule.WithThreads(1))
		require.NoError(t, err)
		requireSolvable := func(q *schedule.Project) {
			s, err := schedule.Solve(ctx, q, schedule.WithThreads(1))
			require.NoError(t, err)
			requireSchedule(t, q, s)
		}
		if ex.Status == linear.Feasible {
			requireSolvable(p)
			return
		}
		require.Equal(t, linear.Infeasible, ex.Status)
		require.True(t, ex.Minimal)
		require.Empty(t, schedulesOf(withRules(t, p, ex.Rules)))
		for i := range ex.Rules {
			requireSolvable(withRules(t, p, slices.Delete(slices.Clone(ex.Rules), i, i+1)))
		}
	})
}
