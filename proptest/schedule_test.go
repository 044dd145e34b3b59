package proptest_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// checkProjects runs a property on drawn problems, with a context that turns a hang into a failure.
func checkProjects(t *testing.T, draw func(*rapid.T) problem, property func(context.Context, *rapid.T, problem)) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		p := draw(t)
		t.Log(p)
		property(ctx, t, p)
	})
}

func (p problem) String() string {
	return fmt.Sprintf("%+v\nweek %+v\nearlier %+v\nextra %+v", *p.Project, p.week, p.Earlier, p.extra)
}

// drawAnyProblem draws either kind.
func drawAnyProblem(t *rapid.T) problem {
	if oneTimeIn(t, 3, "patience") {
		return drawPatientProblem(t)
	}
	return drawProblem(t)
}

// drawPlanningProblem is drawAnyProblem without the days of milestones, which a planner's pin does not go by.
func drawPlanningProblem(t *rapid.T) problem {
	p := drawAnyProblem(t)
	p.MilestonesByDay, p.Earlier = false, nil
	return p
}

func drawExtendedProblem(t *rapid.T) problem {
	p := drawAnyProblem(t)
	p.addExtraRows(t)
	return p
}

func agreesWithEnumeration(threads int) func(context.Context, *rapid.T, problem) {
	return func(ctx context.Context, t *rapid.T, p problem) {
		best, err := schedule.Solve(ctx, p.Project, p.options(threads)...)
		require.NoError(t, err)
		if best.Status == linear.Infeasible {
			requireImpossible(t, p)
			return
		}
		require.Equal(t, linear.Optimal, best.Status)
		requireNoneBelow(t, p, requireSchedule(t, p, best))
		bound, _ := best.Bound.Value()
		require.Zero(t, bound.Cmp(best.Cost))
		chain, err := schedule.CriticalChain(p.Project, best.Tasks)
		require.NoError(t, err)
		require.Equal(t, slices.ContainsFunc(best.Tasks, func(at schedule.Placement) bool { return !at.Skipped }), len(chain) > 0)
		for i, name := range chain {
			at := best.Tasks[indexOf(name)]
			require.False(t, at.Skipped)
			require.True(t, i < len(chain)-1 || at.End == best.Makespan)
		}
	}
}

func TestSchedulesAgreeWithEnumeration(t *testing.T) {
	checkProjects(t, drawProblem, agreesWithEnumeration(1))
}

func TestSchedulesAgreeWithEnumerationOnThreads(t *testing.T) {
	checkProjects(t, drawAnyProblem, agreesWithEnumeration(3))
}

func TestSchedulesThatMustWaitAgreeWithEnumeration(t *testing.T) {
	checkProjects(t, drawPatientProblem, agreesWithEnumeration(1))
}

func TestExtendedSchedulesAgreeWithEnumeration(t *testing.T) {
	checkProjects(t, drawExtendedProblem, agreesWithEnumeration(1))
}

// A heuristic finds most of these optima, which hides a bound that is too high. A search that is cut short shows it.
func TestTheBoundOfAStoppedScheduleIsTrue(t *testing.T) {
	checkProjects(t, drawAnyProblem, func(ctx context.Context, t *rapid.T, p problem) {
		budget := fixpoint.Work(1) << rapid.IntRange(0, 14).Draw(t, "budget")
		s, err := schedule.Solve(ctx, p.Project, append(p.options(1), schedule.WithBudget(budget))...)
		require.NoError(t, err)
		if s.Tasks != nil {
			requireSchedule(t, p, s)
		}
		if s.Status == linear.Infeasible {
			requireImpossible(t, p)
		} else if bound, ok := s.Bound.Value(); ok {
			least, err := strconv.ParseInt(bound.String(), 10, 64)
			require.NoError(t, err)
			requireNoneBelow(t, p, least)
		}
	})
}

// edited returns a copy of p in which edit has changed task i.
func edited(p problem, i int, edit func(*schedule.Task)) problem {
	p.Project = new(*p.Project)
	p.Tasks = slices.Clone(p.Tasks)
	edit(&p.Tasks[i])
	return p
}

// doing returns p with task i required.
func doing(p problem, i int) problem {
	p.required = append(slices.Clip(p.required), p.Tasks[i].Name)
	return p
}

// pinnedAt returns p as it is after a planner has pinned or unpinned task i.
func pinnedAt(p problem, i int, pin schedule.Moment) problem {
	p = edited(p, i, func(task *schedule.Task) { task.Pin = pin })
	p.required = slices.DeleteFunc(slices.Clone(p.required), func(name string) bool { return indexOf(name) == i })
	if pin != (schedule.Moment{}) {
		return doing(p, i)
	}
	return p
}

// checkPlanners runs a property on the planners of drawn projects. The project that
// it gets has the planner's latest end among its deadlines.
func checkPlanners(t *testing.T, property func(context.Context, *rapid.T, problem, *schedule.Planner)) {
	checkProjects(t, drawPlanningProblem, func(ctx context.Context, t *rapid.T, p problem) {
		var end schedule.Moment
		if !oneTimeIn(t, 3, "no end") {
			end = schedule.At(lastStart - drawTime(t, 0, lastStart, "end"))
		}
		planner, err := schedule.NewPlanner(ctx, p.Project, end, schedule.WithThreads(1))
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

func requireConflict(t *rapid.T, p problem, err error) {
	conflict, ok := errors.AsType[*linear.ConflictError](err)
	require.True(t, ok, err)
	require.NotEmpty(t, conflict.Rows)
	requireImpossible(t, p)
}

func TestWindowsAreSoundAsPinsComeAndGo(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p problem, planner *schedule.Planner) {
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
			for k, w := range windows {
				if w != before[k] {
					want = append(want, w)
				}
			}
			require.Equal(t, want, changed)
			requireNone(t, p, lastStart, func(s placed) bool {
				return slices.ContainsFunc(windows, func(w schedule.Window) bool {
					return s.does(w.Task) && (w.Skipped() || s.of(w.Task).Start < w.Earliest || s.of(w.Task).Start > w.Latest)
				})
			}, fmt.Sprint("the windows are ", windows))
			require.Equal(t, freshWindows(ctx, t, p), windows)
		}
	})
}

func freshWindows(ctx context.Context, t *rapid.T, p problem) []schedule.Window {
	fresh, err := schedule.NewPlanner(ctx, p.Project, schedule.Moment{})
	require.NoError(t, err)
	for _, name := range p.required {
		start, _ := p.Tasks[indexOf(name)].Pin.Time()
		_, err := fresh.Pin(ctx, name, start)
		require.NoError(t, err)
	}
	return fresh.Windows()
}

func TestCanStartIsExact(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p problem, planner *schedule.Planner) {
		i := rapid.IntRange(0, len(p.Tasks)-1).Draw(t, "task")
		for start := schedule.Time(-1); start <= 8; start++ {
			witness, err := planner.CanStart(ctx, p.Tasks[i].Name, start)
			require.NoError(t, err)
			if q := pinnedAt(p, i, schedule.At(start)); witness.Status == linear.Infeasible {
				requireImpossible(t, q)
			} else {
				require.Equal(t, linear.Feasible, witness.Status)
				requireSchedule(t, q, witness)
			}
		}
	})
}

func TestWhyNotEarlierIsTrue(t *testing.T) {
	checkPlanners(t, func(ctx context.Context, t *rapid.T, p problem, planner *schedule.Planner) {
		for i, w := range planner.Windows() {
			p := doing(p, i)
			why, err := planner.WhyNotEarlier(ctx, w.Task)
			require.NoError(t, err)
			if why.Status == linear.Infeasible {
				requireImpossible(t, p)
				require.NotEmpty(t, why.Searched)
				continue
			}
			require.Equal(t, linear.Optimal, why.Status)
			witness, err := planner.CanStart(ctx, w.Task, why.Earliest)
			require.NoError(t, err)
			requireSchedule(t, p, witness)
			require.Equal(t, why.Earliest > w.Earliest, len(why.Searched) > 0)
			last := schedule.Step{Task: w.Task}
			for _, last = range why.Steps {
				require.NotEmpty(t, last.Rules)
			}
			require.Equal(t, schedule.Step{Task: w.Task, End: linear.Lower, Time: w.Earliest, Rules: last.Rules, Findings: last.Findings}, last)
			requireNone(t, p, max(lastStart, min(why.Earliest+4, farStart[len(p.Tasks)])), func(s placed) bool {
				return s[i].Start < why.Earliest || slices.ContainsFunc(why.Steps, func(step schedule.Step) bool {
					at := s.of(step.Task)
					return at.Skipped || step.End == linear.Lower && at.Start < step.Time || step.End == linear.Upper && at.Start > step.Time ||
						slices.ContainsFunc(step.Findings, func(f schedule.Finding) bool { return contradicts(s.of(f.Task), f) })
				})
			}, why.String())
		}
		_, err := planner.CriticalPath(ctx)
		require.NoError(t, err)
	})
}

func contradicts(at *slot, f schedule.Finding) bool {
	if f.Choice != "" {
		return f.Choice == at.Resource || f.Choice == fmt.Sprint("mode ", at.Mode)
	}
	return f.End == linear.Lower && at.End < f.Time || f.End == linear.Upper && at.End > f.Time
}

// withRules returns p with only the rules that are named, and fails if it has no rule of some name.
func withRules(t *rapid.T, p problem, rules []string) problem {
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
	q := &schedule.Project{Tasks: slices.Clone(p.Tasks), Calendar: p.Calendar}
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
	for _, stock := range p.Stocks {
		if !keeps("the stock of " + stock.Name + " may not run out") {
			stock.Amount = 100
		}
		q.Stocks = append(q.Stocks, stock)
	}
	for _, r := range p.Resources {
		if !keeps(r.Name + " needs time to change between families") {
			r.Setups = nil
		}
		capacity := fmt.Sprint(r.Name, " has capacity ", r.Capacity)
		if !keeps(capacity) && !keeps(capacity+" and is on leave at times") && !keeps(capacity+" and works only part of the week") {
			r = schedule.Resource{Name: r.Name, Capacity: 100}
		}
		q.Resources = append(q.Resources, r)
	}
	require.Len(t, rules, found, "a rule is not the project's")
	return problem{Project: q, week: p.week}
}

// hasLimitAfterPause reports whether a link limits the time after the end of a task that may pause.
// Leave can help to keep such a link, so without the leave the project is not an easier one.
func hasLimitAfterPause(p problem) bool {
	return slices.ContainsFunc(p.Links, func(link schedule.Link) bool {
		return link.Max != (schedule.Moment{}) && !link.FromStart && p.Tasks[indexOf(link.From)].Pause
	})
}

func TestImpossibleProjectsNameIrreducibleRules(t *testing.T) {
	checkProjects(t, drawPlanningProblem, func(ctx context.Context, t *rapid.T, p problem) {
		if p.mayDeadlock() { // a trial without the deadlines would have no short horizon
			p.Rows = nil
		}
		ex, err := schedule.Explain(ctx, p.Project, schedule.WithThreads(1))
		require.NoError(t, err)
		requireSolvable := func(q problem) {
			q.Goal = schedule.Goal{}
			s, err := schedule.Solve(ctx, q.Project, schedule.WithThreads(1))
			require.NoError(t, err)
			requireSchedule(t, q, s)
		}
		if ex.Status == linear.Feasible {
			requireSolvable(p)
			return
		}
		require.Equal(t, linear.Infeasible, ex.Status)
		require.True(t, ex.Minimal)
		clash := withRules(t, p, ex.Rules)
		requireImpossible(t, clash)
		if hasLimitAfterPause(clash) { // the rules must clash with the leave that was dropped, too
			for i, r := range p.Resources {
				clash.Resources[i].Leave, clash.Resources[i].Work, clash.Resources[i].Hours = r.Leave, r.Work, r.Hours
			}
			requireImpossible(t, clash)
			return
		}
		for i := range ex.Rules {
			requireSolvable(withRules(t, p, slices.Delete(slices.Clone(ex.Rules), i, i+1)))
		}
	})
}
