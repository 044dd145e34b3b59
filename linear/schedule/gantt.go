package schedule

import (
	"io"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/chart"
)

// WriteGantt draws s, a schedule of p, as an SVG picture. Each task has a row, in order of
// start, with a bar, or a diamond if it takes no time. The [CriticalChain] has its own colour.
// Below, each resource shows its load against its capacity, and its leave.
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
	plan, dates := &chart.Plan{Makespan: chart.Time(s.Makespan)}, p.TaskDates()
	if dates != nil {
		plan.Calendar, plan.LastDay = &p.Calendar.days, dates.End(s.Tasks)
	}
	ids, uses := map[string]chart.TaskID{}, map[string][]chart.Use{}
	for i, t := range p.Tasks {
		at := s.Tasks[i]
		task := chart.Task{
			Name: t.Name, Start: chart.Time(at.Start), End: chart.Time(at.End), Chosen: at.Resource,
			Deadline: chart.Time(t.Deadline.time), HasDeadline: t.Deadline.set,
		}
		if dates != nil {
			task.FirstDay, task.LastDay = dates.Of(t, at.Start)
		}
		for resource, amount := range t.Holds(at) {
			uses[resource] = append(uses[resource], chart.Use{Task: chart.TaskID(i), Amount: chart.Amount(amount)})
		}
		plan.Tasks, ids[t.Name] = append(plan.Tasks, task), chart.TaskID(i)
	}
	for _, name := range chain {
		plan.Tasks[ids[name]].IsCritical = true
	}
	for _, t := range p.Tasks {
		for _, before := range t.After {
			plan.Precedences = append(plan.Precedences, chart.Precedence{From: ids[before], To: ids[t.Name]})
		}
	}
	for _, link := range p.Links {
		if !link.FromStart {
			plan.Precedences = append(plan.Precedences, chart.Precedence{From: ids[link.From], To: ids[link.To]})
		}
	}
	for _, r := range p.Resources {
		leave := mapped(r.Leave, func(s Span) calendar.Span { return calendar.Span{Start: chart.Time(s.Start), End: chart.Time(s.End)} })
		plan.Resources = append(plan.Resources, chart.Resource{Name: r.Name, Capacity: chart.Amount(max(r.Capacity, 1)), Leave: leave, Uses: uses[r.Name]})
	}
	return plan, nil
}
