package schedule

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/chart"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// WriteGantt draws s, a schedule of p, as an SVG picture. Each task that is done has a row, under its phase or else in order of
// start, with a bar, or a diamond if it takes no time. The [CriticalChain] has its own colour. A bar is pale while its work pauses.
// There are marks for now, due dates, deadlines, lateness, and where a task was in the earlier plan.
// Each resource has a lane with its tasks, its load against its capacity, its leave and its setups.
// Times are dates if p has a calendar. A name that is too long is shortened, and is whole in its tooltip.
// If s is not a schedule of p, that is an error and nothing is written.
func (s *Schedule) WriteGantt(w io.Writer, p *Project) error {
	c, err := s.chart(p)
	if err != nil {
		return err
	}
	return c.WriteSVG(w)
}

// A charter gathers all that a chart shows of a schedule.
type charter struct {
	chart.Plan
	project    *Project
	schedule   *Schedule
	shop       *shop.Shop
	placed     shop.Plan
	ids        map[string]chart.TaskID   // of the tasks that are not left out
	attendance map[string]*shop.Timeline // by resource; unlike the shop's, with the leave before now
	standings  []Standing                // by task
	sources    []shop.Task               // by chart.TaskID
}

// chart returns an error if s is not a schedule of p.
func (s *Schedule) chart(p *Project) (*charter, error) {
	compiled, placed, err := p.checkedPlan(s.Tasks)
	if err != nil {
		return nil, err
	}
	c := &charter{project: p, schedule: s, shop: compiled, placed: placed, ids: map[string]chart.TaskID{}}
	c.standings, c.Unit = s.Standings(p), p.unitName()
	c.Makespan = chart.Time(compiled.Makespan(placed))
	if compiled.Past != nil {
		c.Now = new(chart.Time(compiled.Past.Now))
	}
	for t, at := range s.Tasks {
		switch {
		case !at.Skipped:
			c.ids[at.Name], c.sources = chart.TaskID(len(c.sources)), append(c.sources, shop.Task(t))
		case !compiled.Activities[t].IsPhase:
			c.Skipped = append(c.Skipped, chart.Text(at.Name))
		}
	}
	c.attendance = map[string]*shop.Timeline{}
	for i, timeline := range p.attendance() {
		c.attendance[p.Resources[i].Name] = timeline
	}
	c.addTasks()
	c.addPrecedences()
	c.addResources()
	return c, nil
}

// unitName returns what the times of p count, or "" if they are plain numbers.
func (p *Project) unitName() string {
	switch {
	case p.Calendar != nil:
		return p.Calendar.Unit().String()
	case p.Unit != Day:
		return p.Unit.String()
	}
	return ""
}

func (c *charter) addTasks() {
	p, tasks := c.project, c.schedule.Tasks
	dates, late := p.TaskDates(), p.Lateness(tasks)
	if dates != nil {
		c.Calendar, c.LastDay = &p.Calendar.days, dates.End(tasks)
	}
	for _, i := range c.sources {
		t, at, a := &p.Tasks[i], tasks[i], &c.shop.Activities[i]
		task := chart.Task{
			Name: chart.Text(t.Name), Span: chartSpan(at), IsPhase: a.IsPhase, Family: chart.Text(t.Family), Chosen: chart.Text(chosenText(t, at)),
			Deadline: chartMark(t.Deadline), Due: chartMark(t.Due), Late: chart.Time(late[i]),
		}
		if parent, ok := c.ids[t.Parent]; ok {
			task.Parent = &parent
		}
		if dates != nil {
			task.FirstDay, task.LastDay = dates.Of(at)
			task.IsMorning = at.Start == at.End && task.FirstDay.Equal(p.Calendar.StartsAt(at.Start))
		}
		if stage := c.standings[i].Stage; stage != Ahead {
			task.State = chart.State(stage.String())
		}
		if a.Pauses || a.HasBegun {
			task.Pauses = c.pauses(i)
		}
		c.Tasks = append(c.Tasks, task)
	}
	for _, name := range criticalChain(c.shop, c.placed) {
		c.Tasks[c.ids[name]].IsCritical = true
	}
}

// pauses returns the leave that interrupts t. A task that has begun and may not pause is taken to have worked through any before now.
func (c *charter) pauses(t shop.Task) []chart.Span {
	task, at := &c.project.Tasks[t], c.schedule.Tasks[t]
	start, end := shop.Time(at.Start), shop.Time(at.End)
	if !task.Pause {
		start = max(start, c.shop.Past.Now)
	}
	var away []shop.Span
	for resource := range task.Holds(at) {
		leave, isBlur := chartLeave(c.attendance[resource], start, end)
		if isBlur {
			return nil
		}
		for _, s := range leave {
			away = append(away, shop.Span{Start: shop.Time(s.Start), End: shop.Time(s.End)})
		}
	}
	merged, _ := chartLeave(shop.NewTimeline(away, shop.Cycle{}), start, end)
	return merged
}

func chartSpan(at Placement) chart.Span {
	return chart.Span{Start: chart.Time(at.Start), End: chart.Time(at.End)}
}

func chartMark(m Moment) *chart.Time {
	if !m.set {
		return nil
	}
	return new(chart.Time(m.time))
}

// chosenText words what was chosen for t, if it had a choice.
func chosenText(t *Task, at Placement) string {
	if len(t.Modes) <= 1 {
		return at.Resource
	}
	// Where modes are machines, the machine says more.
	if held := slices.Collect(maps.Keys(t.Holds(at))); len(held) == 1 && slices.ContainsFunc(t.Modes, func(m Mode) bool { return m.Needs[held[0]] == 0 }) {
		return held[0]
	}
	return fmt.Sprint("mode ", at.Mode)
}

// addPrecedences adds those between the tasks that are shown.
func (c *charter) addPrecedences() {
	add := func(link Link) {
		from, hasFrom := c.ids[link.From]
		if to, hasTo := c.ids[link.To]; hasFrom && hasTo {
			c.Precedences = append(c.Precedences, chart.Precedence{From: from, To: to, FromStart: link.FromStart, ToEnd: link.ToEnd})
		}
	}
	for _, t := range c.project.Tasks {
		for _, before := range t.After {
			add(Link{From: before, To: t.Name})
		}
	}
	for _, link := range c.project.Links {
		add(link)
	}
}

// addChanges marks the tasks that differ from the earlier plan, and returns by resource those of them that held it then.
func (c *charter) addChanges() map[string][]chart.TaskID {
	if len(c.project.Earlier) == 0 {
		return nil
	}
	ghosts, earlier := map[string][]chart.TaskID{}, c.project.matched(c.project.Earlier)
	for id, i := range c.sources {
		task, at, was := &c.Tasks[id], c.schedule.Tasks[i], earlier[i]
		switch {
		case task.IsPhase:
		case was == nil || was.Skipped:
			task.IsNew = true
		case c.standings[i].HasChanged:
			was.Start = min(max(was.Start, -MaxTime), MaxTime)
			if was.End <= was.Start || was.End > 2*MaxTime { // an earlier plan need not say when the task ended
				was.End = was.Start + at.End - at.Start
			}
			task.Was = new(chartSpan(*was))
			for resource := range c.project.Tasks[i].Holds(*was) {
				ghosts[resource] = append(ghosts[resource], chart.TaskID(id))
			}
		}
	}
	return ghosts
}

// addResources goes by the project and not by the shop, which cuts down the needs of tasks that have begun.
func (c *charter) addResources() {
	p, uses, ghosts := c.project, map[string][]chart.Use{}, c.addChanges()
	for id, i := range c.sources {
		for resource, amount := range p.Tasks[i].Holds(c.schedule.Tasks[i]) {
			if at := c.Tasks[id]; at.Start < at.End {
				uses[resource] = append(uses[resource], chart.Use{Task: chart.TaskID(id), Amount: chart.Amount(amount)})
			}
		}
	}
	end := shop.Time(max(c.AxisEnd(), 1))
	for i := range p.Resources {
		r, timeline := &p.Resources[i], c.attendance[p.Resources[i].Name]
		lane := chart.Resource{
			Name: chart.Text(r.Name), Capacity: chart.Amount(max(r.Capacity, 1)), Shares: chart.Amount(max(r.Shares, 1)),
			Uses: uses[r.Name], Ghosts: ghosts[r.Name], Setups: c.setups(r, uses[r.Name]),
		}
		lane.Leave, lane.HidesLeave = chartLeave(timeline, 0, end)
		lane.Busy = c.busy(lane, timeline)
		c.Resources = append(c.Resources, lane)
	}
}

// busy returns [chart.Resource.Busy].
func (c *charter) busy(r chart.Resource, timeline *shop.Timeline) int {
	worked := func(s chart.Span) float64 {
		return float64(timeline.Worked(shop.Time(s.End)) - timeline.Worked(shop.Time(s.Start)))
	}
	held := 0.0
	for _, u := range r.Uses {
		held += float64(u.Amount) * worked(c.Tasks[u.Task].Span)
	}
	return int(math.Round(100 * held / max(float64(r.Capacity)*worked(chart.Span{End: c.Makespan}), 1)))
}

// setups returns those of r, each just before the task that it prepares.
func (c *charter) setups(r *Resource, uses []chart.Use) (setups []chart.Span) {
	if len(r.Setups) == 0 {
		return nil
	}
	uses = slices.SortedFunc(slices.Values(uses), func(a, b chart.Use) int { return cmp.Compare(c.Tasks[a.Task].Start, c.Tasks[b.Task].Start) })
	for i := 1; i < len(uses); i++ {
		before, next := &c.Tasks[uses[i-1].Task], &c.Tasks[uses[i].Task]
		// A task that has begun may have cut its setup short.
		if gap := min(chart.Time(r.Setups[string(before.Family)][string(next.Family)]), next.Start-before.End); gap > 0 {
			setups = append(setups, chart.Span{Start: next.Start - gap, End: next.Start})
		}
	}
	return setups
}

// chartLeave returns the leave between two times, or none if it repeats so often that it would be a blur.
func chartLeave(timeline *shop.Timeline, start, end shop.Time) (leave []chart.Span, isBlur bool) {
	const mostRepeats = 2000 // more than a chart has pixels
	if timeline == nil || start >= end {
		return nil, false
	}
	for s := range timeline.Leave(start, end) {
		if len(leave) == mostRepeats && timeline.Repeats() {
			return nil, true
		}
		leave = append(leave, chart.Span{Start: chart.Time(s.Start), End: chart.Time(s.End)})
	}
	return leave, false
}
