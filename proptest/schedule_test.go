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

// lastStart is the latest start that enumeration tries. Most projects have deadlines before it.
// In the others, a schedule that starts later is judged on its own, and must beat those enumerated.
const lastStart schedule.Time = 12

func drawTime(t *rapid.T, least, most schedule.Time, label string) schedule.Time {
	return schedule.Time(rapid.Int64Range(int64(least), int64(most)).Draw(t, label))
}

func oneTimeIn(t *rapid.T, n int, label string) bool {
	return rapid.IntRange(1, n).Draw(t, "has "+label) == n
}

func drawMoment(t *rapid.T, odds int, least, most schedule.Time, label string) schedule.Moment {
	if !oneTimeIn(t, odds, label) {
		return schedule.Moment{}
	}
	return schedule.At(drawTime(t, least, most, label))
}

func drawProject(t *rapid.T) *schedule.Project {
	p := new(schedule.Project)
	for _, name := range []string{"r1", "r2"} { // the names that a system gives to rows that have none
		r := schedule.Resource{Name: name, Capacity: schedule.Amount(rapid.IntRange(1, 3).Draw(t, "capacity"))}
		for range rapid.IntRange(0, 2).Draw(t, "leaves") {
			start := drawTime(t, 0, 7, "leave")
			r.Leave = append(r.Leave, schedule.Span{Start: start, End: start + drawTime(t, 1, 2, "length")})
		}
		p.Resources = append(p.Resources, r)
	}
	names := []string{"a", "b", "c", "d"}[:rapid.SampledFrom([]int{3, 4, 2, 1}).Draw(t, "tasks")]
	hasDeadlines := len(names) == 4 || rapid.Bool().Draw(t, "deadlines")
	for i, name := range names {
		p.Tasks = append(p.Tasks, drawTask(t, name, names[:i], p.Resources, hasDeadlines))
	}
	for range rapid.IntRange(0, min(2, len(names)-1)).Draw(t, "links") {
		ends := rapid.Permutation(names).Draw(t, "ends")
		link := schedule.Link{From: ends[0], To: ends[1], FromStart: rapid.Bool().Draw(t, "from start")}
		least := drawTime(t, -4, 2, "lag")
		link.Min, link.Max = drawMoment(t, 2, least, least, "min"), drawMoment(t, 2, least, least+4, "max")
		p.Links = append(p.Links, link)
	}
	terms := func(least int64) (terms []schedule.Term) {
		for _, name := range names {
			terms = append(terms, schedule.Term{Task: name, Coef: rapid.Int64Range(least, 2).Draw(t, "coef")})
		}
		return terms
	}
	if oneTimeIn(t, 3, "row") {
		least := drawTime(t, -3, 8, "limit")
		p.Rows = []schedule.Row{{Name: "mix", Terms: terms(-2), Lower: drawMoment(t, 2, least, least, "lower"), Upper: schedule.At(least + drawTime(t, 0, 6, "width"))}}
	}
	p.Goal = schedule.Goal{Makespan: rapid.Int64Range(0, 2).Draw(t, "makespan"), Lateness: rapid.Bool().Draw(t, "lateness")}
	if oneTimeIn(t, 3, "starts") {
		p.Goal.Starts = terms(map[bool]int64{true: -2}[hasDeadlines])
	}
	return p
}

func drawTask(t *rapid.T, name string, earlier []string, resources []schedule.Resource, hasDeadline bool) schedule.Task {
	task := schedule.Task{
		Name: name, Duration: rapid.SampledFrom([]schedule.Time{2, 1, 3, 0}).Draw(t, "duration"), Needs: map[string]schedule.Amount{},
		Release: drawMoment(t, 4, 0, 4, "release"), Pin: drawMoment(t, 10, 0, 6, "pin"),
		Due: drawMoment(t, 2, 0, 6, "due"), Weight: rapid.Int64Range(0, 3).Draw(t, "weight"),
	}
	if hasDeadline {
		task.Deadline = schedule.At(10 - drawTime(t, 0, 6, "haste"))
	}
	if len(earlier) > 0 && oneTimeIn(t, 3, "after") {
		task.After, task.Lag = []string{rapid.SampledFrom(earlier).Draw(t, "after")}, drawTime(t, 0, 2, "lag")
	}
	if oneTimeIn(t, 3, "choice") {
		task.OneOf = []string{resources[0].Name, resources[1].Name}
		return task
	}
	for _, r := range resources {
		if spare := schedule.Amount(rapid.Int64Range(0, int64(r.Capacity)).Draw(t, "spare")); spare < r.Capacity {
			task.Needs[r.Name] = r.Capacity - spare
		}
	}
	return task
}

func isWithin(value schedule.Time, lower, upper schedule.Moment) bool {
	least, hasLeast := lower.Time()
	most, hasMost := upper.Time()
	return (!hasLeast || value >= least) && (!hasMost || value <= most)
}

// placed is the first few tasks of a drawn project, whose names are the first few letters.
type placed []schedule.Placement

func (s placed) has(name string) bool              { return int(name[0]-'a') < len(s) }
func (s placed) of(name string) schedule.Placement { return s[name[0]-'a'] }

func (s placed) sum(terms []schedule.Term) (sum schedule.Time) {
	for _, term := range terms {
		sum += schedule.Time(term.Coef) * s.of(term.Task).Start
	}
	return sum
}

func (s placed) makespan() (last schedule.Time) {
	for _, at := range s {
		last = max(last, at.End)
	}
	return last
}

func (s placed) cost(p *schedule.Project) int64 {
	if p.Goal.Makespan == 0 && !p.Goal.Lateness && len(p.Goal.Starts) == 0 {
		return int64(s.makespan())
	}
	cost := p.Goal.Makespan*int64(s.makespan()) + int64(s.sum(p.Goal.Starts))
	for i, task := range p.Tasks {
		if due, ok := task.Due.Time(); ok && p.Goal.Lateness {
			cost += max(task.Weight, 1) * int64(max(s[i].End-due, 0))
		}
	}
	return cost
}

// lastFits judges the last task of s against those before it, by the project as it is written.
func (s placed) lastFits(p *schedule.Project) bool {
	at, task := s[len(s)-1], p.Tasks[len(s)-1]
	ok := at.Name == task.Name && at.Start >= 0 && at.End == at.Start+task.Duration &&
		isWithin(at.Start, task.Release, task.Pin) && isWithin(at.Start, task.Pin, task.Pin) && isWithin(at.End, schedule.Moment{}, task.Deadline) &&
		(len(task.OneOf) == 0 && at.Resource == "" || slices.Contains(task.OneOf, at.Resource))
	for _, name := range task.After {
		ok = ok && at.Start >= s.of(name).End+task.Lag
	}
	for _, link := range p.Links {
		if ok && s.has(link.From) && s.has(link.To) {
			from := s.of(link.From).End
			if link.FromStart {
				from = s.of(link.From).Start
			}
			if link.Min == (schedule.Moment{}) && link.Max == link.Min {
				link.Min = schedule.At(0)
			}
			ok = isWithin(s.of(link.To).Start-from, link.Min, link.Max)
		}
	}
	for _, row := range p.Rows {
		ok = ok && (len(s) < len(p.Tasks) || isWithin(s.sum(row.Terms), row.Lower, row.Upper))
	}
	for now := at.Start; ok && now < at.End; now++ {
		ok = !slices.ContainsFunc(p.Resources, func(r schedule.Resource) bool { return s.overloads(p, r, now) })
	}
	return ok
}

func (s placed) overloads(p *schedule.Project, r schedule.Resource, now schedule.Time) bool {
	room := r.Capacity
	if slices.ContainsFunc(r.Leave, func(leave schedule.Span) bool { return leave.Start <= now && now < leave.End }) {
		room = 0
	}
	for i, at := range s {
		if at.Start <= now && now < at.End {
			if room -= p.Tasks[i].Needs[r.Name]; at.Resource == r.Name {
				room--
			}
		}
	}
	return room < 0
}

func requireSchedule(t *rapid.T, p *schedule.Project, s *schedule.Schedule) {
	require.Len(t, s.Tasks, len(p.Tasks))
	for i := range s.Tasks {
		require.True(t, placed(s.Tasks[:i+1]).lastFits(p), "task %d of %v", i, s.Tasks)
	}
	require.Equal(t, placed(s.Tasks).makespan(), s.Makespan)
	require.Equal(t, fmt.Sprint(placed(s.Tasks).cost(p)), s.Cost.String())
}

// schedulesOf returns every schedule of p with no start after lastStart.
func schedulesOf(p *schedule.Project) (all []placed) {
	var extend func(s placed)
	extend = func(s placed) {
		if len(s) == len(p.Tasks) {
			all = append(all, slices.Clone(s))
			return
		}
		task, choices := p.Tasks[len(s)], []string{""}
		if len(task.OneOf) > 0 {
			choices = task.OneOf
		}
		for start := range lastStart + 1 {
			for _, r := range choices {
				if s := append(s, schedule.Placement{Name: task.Name, Start: start, End: start + task.Duration, Resource: r}); s.lastFits(p) {
					extend(s)
				}
			}
		}
	}
	extend(make(placed, 0, len(p.Tasks)))
	return all
}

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
