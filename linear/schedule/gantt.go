package schedule

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/chart"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// WriteGantt draws s, a schedule of p, as an SVG picture. Each task that is done has a row, in order of
// start, with a bar, or a diamond if it takes no time. The [CriticalChain] has its own colour.
// A bar is pale while its work pauses. Below, each resource shows its load against its capacity, its leave and its setups.
// Times are dates if p has a calendar. A name that is too long is shortened, and is whole in its tooltip.
// If s is not a schedule of p, that is an error and nothing is written.
func (s *Schedule) WriteGantt(w io.Writer, p *Project) error {
	plan, err := s.chartPlan(p)
	if err != nil {
		return err
	}
	return plan.WriteSVG(w)
}

// chartPlan gathers all that a chart shows of s, or returns an error if s is not a schedule of p.
func (s *Schedule) chartPlan(p *Project) (*chart.Plan, error) {
	chain, err := CriticalChain(p, s.Tasks)
	if err != nil {
		return nil, err
	}
	compiled, placed, err := p.checkedPlan(s.Tasks)
	if err != nil {
		return nil, err
	}
	plan, dates := &chart.Plan{Makespan: chart.Time(s.Makespan)}, p.TaskDates()
	if dates != nil {
		plan.Calendar, plan.LastDay = &p.Calendar.days, dates.End(s.Tasks)
	}
	ids, uses := map[string]chart.TaskID{}, map[string][]chart.Use{}
	var families []string // by chart.TaskID
	for i, t := range p.Tasks {
		at, id := s.Tasks[i], chart.TaskID(len(plan.Tasks))
		if at.Skipped {
			plan.Skipped++
			continue
		}
		for resource, amount := range t.Holds(at) {
			uses[resource] = append(uses[resource], chart.Use{Task: id, Amount: chart.Amount(amount)})
		}
		task := chartTask(t, at, dates)
		if a := &compiled.Activities[i]; a.Pauses {
			task.Pauses = chartLeave(a.Modes[placed.Modes[i]].Time, placed.Starts[i], placed.Ends[i])
		}
		plan.Tasks, families, ids[t.Name] = append(plan.Tasks, task), append(families, t.Family), id
	}
	for _, name := range chain {
		plan.Tasks[ids[name]].IsCritical = true
	}
	plan.Precedences = p.chartPrecedences(ids)
	end := shop.Time(max(plan.AxisEnd(), 1))
	for i, r := range p.Resources {
		plan.Resources = append(plan.Resources, chart.Resource{
			Name: r.Name, Capacity: chart.Amount(compiled.Resources[i].Capacity), Uses: uses[r.Name],
			Leave: chartLeave(compiled.Resources[i].Time, 0, end), Setups: chartSetups(r, uses[r.Name], plan.Tasks, families),
		})
	}
	return plan, nil
}

func chartTask(t Task, at Placement, dates *TaskDates) chart.Task {
	task := chart.Task{
		Name: t.Name, Start: chart.Time(at.Start), End: chart.Time(at.End), Chosen: at.Resource,
		Deadline: chart.Time(t.Deadline.time), HasDeadline: t.Deadline.set,
	}
	if len(t.Modes) > 1 {
		task.Chosen = fmt.Sprint("mode ", at.Mode)
		// Where modes are machines, the machine says more.
		if held := slices.Collect(maps.Keys(t.Holds(at))); len(held) == 1 && slices.ContainsFunc(t.Modes, func(m Mode) bool { return m.Needs[held[0]] == 0 }) {
			task.Chosen = held[0]
		}
	}
	if dates != nil {
		task.FirstDay, task.LastDay = dates.Placed(at)
	}
	return task
}

// chartPrecedences returns those between the tasks that a chart shows.
func (p *Project) chartPrecedences(ids map[string]chart.TaskID) (precedences []chart.Precedence) {
	add := func(first, second string) {
		from, hasFrom := ids[first]
		if to, hasTo := ids[second]; hasFrom && hasTo {
			precedences = append(precedences, chart.Precedence{From: from, To: to})
		}
	}
	for _, t := range p.Tasks {
		for _, before := range t.After {
			add(before, t.Name)
		}
	}
	for _, link := range p.Links {
		if !link.FromStart {
			add(link.From, link.To)
		}
	}
	return precedences
}

// chartSetups returns the setups of r, each just before the task that it prepares.
func chartSetups(r Resource, uses []chart.Use, tasks []chart.Task, families []string) (setups []calendar.Span) {
	if len(r.Setups) == 0 {
		return nil
	}
	uses = slices.SortedFunc(slices.Values(uses), func(a, b chart.Use) int { return cmp.Compare(tasks[a.Task].Start, tasks[b.Task].Start) })
	for i := 1; i < len(uses); i++ {
		before, next := uses[i-1].Task, uses[i].Task
		if gap := r.Setups[families[before]][families[next]]; gap > 0 {
			setups = append(setups, calendar.Span{Start: tasks[next].Start - chart.Time(gap), End: tasks[next].Start})
		}
	}
	return setups
}

// chartLeave returns the leave between two times, or none if it repeats so often that it would be a blur.
func chartLeave(timeline *shop.Timeline, start, end shop.Time) (leave []calendar.Span) {
	const mostRepeats = 2000 // more than a chart has pixels
	if timeline == nil || start == end {
		return nil
	}
	for s := range timeline.Leave(start, end) {
		if len(leave) == mostRepeats && timeline.Repeats() {
			return nil
		}
		leave = append(leave, calendar.Span{Start: chart.Time(s.Start), End: chart.Time(s.End)})
	}
	return leave
}
