package schedule

import (
	"cmp"
	"slices"
	"time"
)

// A milestone takes no time, so the time t at which it is reached is both the evening of
// day t − 1 and the morning of day t. One rule gives it a day:
//
//	day = max(t − 1, its first day)
//
// Its first day is the latest of the project's start, its release and those of its phases, its pin, and the first days of the
// milestones that it directly follows. That day is the one shown. With [Project.MilestonesByDay],
// it is also the one that a pin, a deadline and a due date are held against.
// Below a day, the same rule says on which side of a break a milestone is shown.

// A firstDay is the earliest day on which a milestone can lie, and the event that says so.
type firstDay struct {
	day   Time
	task  string // whose release or pin it is, or "" for the project's start
	event string
}

func ownFirstDay(t Task) firstDay {
	first := firstDay{event: "the project starts"}
	if release, ok := t.Release.Time(); ok && release > first.day {
		first = firstDay{release, t.Name, " is released"}
	}
	if pin, ok := t.Pin.Time(); ok && pin > first.day {
		first = firstDay{pin, t.Name, " is pinned"}
	}
	return first
}

// ownFirstDays returns a function that is [ownFirstDay], but heeds the releases of a task's phases too.
func (p *Project) ownFirstDays(isPhase map[string]bool) func(Task) firstDay {
	phases := map[string]*Task{}
	for i := 0; i < len(p.Tasks) && len(isPhase) > 0; i++ {
		if t := &p.Tasks[i]; isPhase[t.Name] {
			phases[t.Name] = t
		}
	}
	return func(t Task) firstDay {
		first := ownFirstDay(t)
		for phase, depth := phases[t.Parent], 0; phase != nil && depth < mostDepth; phase, depth = phases[phase.Parent], depth+1 {
			if release := ownFirstDay(*phase); release.day > first.day {
				first = release
			}
		}
		return first
	}
}

func (f firstDay) dayAt(t Time) Time { return max(t-1, min(f.day, t)) }

// firstDays returns the first day of each milestone, by name.
func (p *Project) firstDays() map[string]firstDay {
	var milestones []Task
	optional := map[string]bool{}
	followers := map[string][]string{} // with no gap; one that waits longer lies on a later day anyway
	days, phases, earlier := map[string]firstDay{}, p.Phases(), p.matched(p.Earlier)
	own := p.ownFirstDays(phases)
	for i, t := range p.Tasks {
		if !t.IsMilestone() || phases[t.Name] {
			continue
		}
		if p.hasBegun(&t, earlier[i]) { // its links may be broken, so it neither passes a day on nor takes one
			days[t.Name] = own(t)
			continue
		}
		milestones, optional[t.Name] = append(milestones, t), t.Optional
		for _, before := range t.After {
			if t.Lag == 0 {
				followers[before] = append(followers[before], t.Name)
			}
		}
	}
	for _, link := range p.Links {
		// A link binds only tasks that are done, while After forces the earlier task to be done.
		if (link.Min == At(0) || !link.Min.set && !link.Max.set) && !optional[link.From] {
			followers[link.From] = append(followers[link.From], link.To)
		}
		if link.Max == At(0) && !optional[link.To] {
			followers[link.To] = append(followers[link.To], link.From)
		}
	}

	// From the latest first day down, each spreads to the milestones that have none yet.
	slices.SortStableFunc(milestones, func(a, b Task) int { return cmp.Compare(own(b).day, own(a).day) })
	open := make(map[string]bool, len(milestones))
	for _, m := range milestones {
		open[m.Name] = true
	}
	for _, m := range milestones {
		for reached := []string{m.Name}; len(reached) > 0; reached = reached[1:] {
			if name := reached[0]; open[name] {
				open[name], days[name] = false, own(m)
				reached = append(reached, followers[name]...)
			}
		}
	}
	return days
}

// latestPinned returns the latest start that the pin of t allows: for a milestone on a day, the evening.
func (p *Project) latestPinned(t Task) Time {
	if p.MilestonesByDay && t.IsMilestone() && t.Pin.time < MaxTime {
		return t.Pin.time + 1
	}
	return t.Pin.time
}

// TaskDates gives the tasks of a project their dates.
type TaskDates struct {
	calendar  *Calendar
	firstDays map[string]firstDay
}

// TaskDates returns the dates of p as it is now, or nil if it has no calendar.
func (p *Project) TaskDates() *TaskDates {
	if p.Calendar == nil {
		return nil
	}
	days := p.firstDays()
	for _, t := range p.Tasks {
		if len(t.Modes) > 0 { // one of which may take no time
			days[t.Name] = ownFirstDay(t)
		}
	}
	return &TaskDates{p.Calendar, days}
}

// Of returns the first and last day of a placement or, below a day, the times of its start and end. They mean
// nothing for a task that is left out. Unlike [Calendar.Dates], it never shows a milestone before one that it follows.
func (d *TaskDates) Of(at Placement) (first, last time.Time) {
	return d.calendar.dates(at.Start, at.End, d.firstDays[at.Name])
}

// End returns the last day, or below a day the last time, at which any of the tasks is shown.
func (d *TaskDates) End(tasks []Placement) time.Time {
	end := d.calendar.StartsAt(0)
	for _, at := range tasks {
		if _, last := d.Of(at); last.After(end) {
			end = last
		}
	}
	return end
}
