// Package chart draws schedules. A [Plan] holds all that a chart shows, in times and dates and not
// in pixels, so each form of output is a method of it and needs to know no rule of a project.
// The JSON names are those that the scripts of the page read: see page/data.js.
package chart

import (
	"fmt"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// A Time is a number of working days, or of any other unit. Those of a plan are below 2⁵³, so JavaScript holds them exactly.
type Time = calendar.Time

// A Span is the times from Start up to, but not including, End.
type Span struct {
	Start Time `json:"start"`
	End   Time `json:"end"`
}

// An Amount is how much of a resource there is, or is held.
type Amount int64

// A TaskID is an index into the tasks of a plan.
type TaskID int32

// A Text holds a user's words.
type Text string

// MarshalText leaves nothing in t that could reorder the words around it.
func (t Text) MarshalText() ([]byte, error) { return []byte(visible(string(t))), nil }

// A Plan is a schedule as a chart shows it.
type Plan struct {
	Tasks       []Task             `json:"tasks,omitempty"`
	Resources   []Resource         `json:"resources,omitempty"`
	Precedences []Precedence       `json:"precedences,omitempty"`
	Makespan    Time               `json:"makespan"`
	Unit        string             `json:"unit,omitempty"` // "day", "hour" or "minute"; empty for plain numbers
	Now         *Time              `json:"now,omitempty"`
	Skipped     []Text             `json:"skipped,omitempty"` // the tasks that are left out, and so are not among Tasks
	Verdict     Text               `json:"verdict,omitempty"` // how good the plan is known to be
	Calendar    *calendar.Calendar `json:"-"`                 // nil if times have no dates
	LastDay     time.Time          `json:"-"`                 // of any task, if there is a calendar; below a day, with its time
}

// A Task is a bar, a milestone if it takes no time, or a phase.
type Task struct {
	Name Text `json:"name"`
	Span
	FirstDay time.Time `json:"-"` // if there is a calendar; below a day, with its time
	LastDay  time.Time `json:"-"`
	// IsMorning says that a milestone is dated by the unit of time after it, and not by the one before.
	IsMorning bool `json:"isMorning,omitempty"`

	Parent     *TaskID `json:"parent,omitempty"`
	IsPhase    bool    `json:"isPhase,omitempty"`
	Family     Text    `json:"family,omitempty"`
	Chosen     Text    `json:"chosen,omitempty"` // the resource or the mode, if the task had a choice
	Pauses     []Span  `json:"pauses,omitempty"` // within its span
	IsCritical bool    `json:"isCritical,omitempty"`
	State      State   `json:"state,omitempty"`

	Deadline *Time `json:"deadline,omitempty"`
	Due      *Time `json:"due,omitempty"`
	Late     Time  `json:"late,omitempty"`

	// Was is its place in the earlier plan, if it has changed since. IsNew says that the earlier plan does not do it.
	Was   *Span `json:"was,omitempty"`
	IsNew bool  `json:"isNew,omitempty"`

	Reasons
}

// A State is how far a task has come. It is empty if the task has not begun.
type State string

// The states.
const (
	UnderWay State = "under way"
	Done     State = "done"
)

// Reasons say why a task is where it is. Only the page shows them.
type Reasons struct {
	Holds     []Hold `json:"holds,omitempty"`
	Overrides []Text `json:"overrides,omitempty"` // the rules that it breaks because it has begun
	Slack     *Slack `json:"slack,omitempty"`
	DueSlack  *Slack `json:"dueSlack,omitempty"` // if due dates leave it less
}

// A Hold is something that keeps a task from starting sooner: a phrase, which the names of some tasks complete.
type Hold struct {
	Text  Text     `json:"text"`
	Tasks []TaskID `json:"tasks,omitempty"`
	More  int      `json:"more,omitempty"` // how many tasks are not named
}

// A Slack is how much later a task can start, and what limits that.
type Slack struct {
	Time  Time `json:"time"`
	Limit Text `json:"limit,omitempty"` // empty for the end of the plan
}

// A Precedence is a link from one task to another.
type Precedence struct {
	From      TaskID `json:"from"`
	To        TaskID `json:"to"`
	FromStart bool   `json:"fromStart,omitempty"`
	ToEnd     bool   `json:"toEnd,omitempty"`
}

// A Resource is a capacity and the tasks that hold some of it.
type Resource struct {
	Name     Text   `json:"name"`
	Capacity Amount `json:"capacity"` // at least 1
	Shares   Amount `json:"shares"`   // how much makes one whole person or machine; at least 1
	Leave    []Span `json:"leave,omitempty"`
	// HidesLeave says that its leave repeats too often to be listed.
	HidesLeave bool     `json:"hidesLeave,omitempty"`
	Setups     []Span   `json:"setups,omitempty"`
	Uses       []Use    `json:"uses,omitempty"`
	Ghosts     []TaskID `json:"ghosts,omitempty"` // the tasks that held it in the earlier plan, and have changed since
	// Busy is the percentage of its capacity that is held, over its working time up to the makespan.
	Busy int `json:"busy"`
}

// A Use is how much of a resource a task holds while it runs.
type Use struct {
	Task   TaskID `json:"task"`
	Amount Amount `json:"amount"`
}

// AxisEnd returns the last time to show. It stretches to the marks after the work, unless that would squeeze the work.
func (p *Plan) AxisEnd() Time {
	end := p.Makespan
	reach := func(mark *Time) {
		if mark != nil && *mark <= p.Makespan+p.Makespan/4 {
			end = max(end, *mark)
		}
	}
	reach(p.Now)
	for _, t := range p.Tasks {
		reach(t.Deadline)
		reach(t.Due)
		if t.Was != nil {
			reach(&t.Was.End)
		}
	}
	return end
}

// numeral writes n, which is not negative, with commas between its thousands.
func numeral(n int64) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", numeral(n/1000), n%1000)
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return numeral(n) + " " + noun
}

// heading sums the plan up in a line.
func (p *Plan) heading() string {
	var n int64
	for i := range p.Tasks {
		if !p.Tasks[i].IsPhase {
			n++
		}
	}
	tasks := counted(n, "task")
	if len(p.Skipped) > 0 {
		tasks += fmt.Sprintf(" (and %d left out)", len(p.Skipped))
	}
	if p.Calendar == nil {
		return tasks + ", makespan " + p.length(p.Makespan)
	}
	return fmt.Sprintf("%s in %s, %s", tasks, p.length(p.Makespan), p.datesFromTo(p.Calendar.StartsAt(0), p.LastDay))
}

// length words an amount of time.
func (p *Plan) length(t Time) string {
	switch {
	case p.Unit == "":
		return numeral(int64(t))
	case p.Unit == calendar.Minute.String() && t >= 120:
		return strings.TrimSuffix(fmt.Sprintf("%s %d min", counted(int64(t/60), "working hour"), t%60), " 0 min")
	}
	return counted(int64(t), "working "+p.Unit)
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
