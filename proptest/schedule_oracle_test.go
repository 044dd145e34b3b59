package proptest_test

import (
	"fmt"
	"slices"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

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
	if oneTimeIn(t, 3, "long stretch") {
		addLongStretch(t, p, hasDeadlines)
	}
	return p
}

// addLongStretch fills a resource for many times the length of the tasks, which the timetable
// passes in one jump. The stretch is leave, or else the first task. Deadlines fall inside it and beyond it.
func addLongStretch(t *rapid.T, p *schedule.Project, hasDeadlines bool) {
	start, length := drawTime(t, 0, 3, "stretch"), drawTime(t, 6, 8, "length")
	for i := range p.Tasks {
		task := &p.Tasks[i]
		task.Duration, task.Pin = min(task.Duration, 1), schedule.Moment{}
		if hasDeadlines {
			task.Deadline = schedule.At(min(start+length+drawTime(t, -1, 4, "beyond"), lastStart))
		}
	}
	r := &p.Resources[0]
	if len(p.Tasks) == 1 || !oneTimeIn(t, 4, "long task") {
		r.Leave = []schedule.Span{{Start: start, End: start + length}}
		return
	}
	r.Leave = nil
	p.Tasks[0] = schedule.Task{Name: p.Tasks[0].Name, Duration: length, Pin: schedule.At(start), Needs: map[string]schedule.Amount{r.Name: r.Capacity}}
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
