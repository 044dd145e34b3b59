package proptest_test

import (
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear/schedule"
)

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

// drawPlainProject draws tasks that each have one duration, and are all done.
func drawPlainProject(t *rapid.T) *schedule.Project {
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
