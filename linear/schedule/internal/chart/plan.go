// Package chart draws schedules. A [Plan] holds all that a chart shows, in times and dates and not
// in pixels, so each form of output is a method of it and needs to know no rule of a project.
package chart

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// A Time is a number of working days, or of any other unit.
type Time = calendar.Time

// An Amount is how much of a resource there is, or is held.
type Amount int64

// A TaskID is an index into the tasks of a plan.
type TaskID int32

// A Plan is a schedule as a chart shows it.
type Plan struct {
	Tasks       []Task
	Resources   []Resource
	Precedences []Precedence
	Makespan    Time
	Skipped     int                // how many tasks are left out, and so are not among Tasks
	Calendar    *calendar.Calendar // nil if times have no dates
	LastDay     time.Time          // of any task, if there is a calendar; below a day, with its time
}

// A Task is a bar, or a milestone if it takes no time.
type Task struct {
	Name              string
	Start, End        Time
	FirstDay, LastDay time.Time // if there is a calendar; below a day, with their times
	Chosen            string    // the resource or the mode, if the task had a choice
	Deadline          Time
	HasDeadline       bool
	IsCritical        bool
	Pauses            []calendar.Span // within Start..End
}

// A Precedence leads from the end of one task to the start of another.
type Precedence struct{ From, To TaskID }

// A Resource is a capacity and the tasks that hold some of it.
type Resource struct {
	Name     string
	Capacity Amount // at least 1
	Leave    []calendar.Span
	Setups   []calendar.Span
	Uses     []Use
}

// A Use is how much of a resource a task holds while it runs.
type Use struct {
	Task   TaskID
	Amount Amount
}

// byStart returns the tasks in order of start, and then of end.
func (p *Plan) byStart() []TaskID {
	order := make([]TaskID, len(p.Tasks))
	for i := range order {
		order[i] = TaskID(i)
	}
	slices.SortStableFunc(order, func(i, j TaskID) int {
		a, b := &p.Tasks[i], &p.Tasks[j]
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	return order
}

// AxisEnd returns the last time to show. It stretches to a deadline, unless that would squeeze the work.
func (p *Plan) AxisEnd() Time {
	end := p.Makespan
	for _, t := range p.Tasks {
		if t.HasDeadline && t.Deadline <= p.Makespan+p.Makespan/4 {
			end = max(end, t.Deadline)
		}
	}
	return end
}

// A loadStep is how much of a resource is held from a time until the next step.
type loadStep struct {
	from Time
	held Amount
}

// load returns a step for each time at which the amount held of r changes, in order.
func (p *Plan) load(r Resource) (steps []loadStep) {
	changes := map[Time]Amount{}
	for _, u := range r.Uses {
		changes[p.Tasks[u.Task].Start] += u.Amount
		changes[p.Tasks[u.Task].End] -= u.Amount
	}
	held := Amount(0)
	for _, t := range slices.Sorted(maps.Keys(changes)) {
		if changes[t] != 0 {
			held += changes[t]
			steps = append(steps, loadStep{t, held})
		}
	}
	return steps
}

// heading sums the plan up in a line.
func (p *Plan) heading() string {
	counted := func(n int64, noun string) string {
		if n != 1 {
			noun += "s"
		}
		return fmt.Sprint(n, " ", noun)
	}
	tasks, makespan := counted(int64(len(p.Tasks)), "task"), p.Makespan
	if p.Skipped > 0 {
		tasks += fmt.Sprintf(" (and %d left out)", p.Skipped)
	}
	if p.Calendar == nil {
		return fmt.Sprintf("%s, makespan %d", tasks, makespan)
	}
	return fmt.Sprintf("%s in %s, %s", tasks, counted(int64(makespan), "working "+p.Calendar.Unit().String()),
		p.datesFromTo(p.Calendar.StartsAt(0), p.LastDay))
}

// period words when t runs. With dates, it names the first day and the last.
func (p *Plan) period(t Task) string {
	if p.Calendar != nil {
		return p.datesFromTo(t.FirstDay, t.LastDay)
	}
	return fromTo(fmt.Sprint(t.Start), fmt.Sprint(t.End))
}

func (p *Plan) datesFromTo(first, last time.Time) string {
	layout := "2 Jan 2006"
	if p.Calendar.Unit() != calendar.Day {
		layout += " 15:04"
	}
	return fromTo(first.Format(layout), last.Format(layout))
}

func fromTo(from, to string) string {
	if from == to {
		return from
	}
	return from + " to " + to
}
