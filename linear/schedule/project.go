package schedule

import (
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A Time is a number of working days, or of any other unit, from the project's start at 0.
// A task that starts at t and lasts d occupies t up to, but not including, t + d.
type Time int64

// MaxTime is the latest that a task may start, and the greatest size of a duration or a lag.
const MaxTime Time = 1 << 40

// An Amount is how much of a resource there is, or is needed. It may be up to 2²⁰.
type Amount int64

// A Moment is a time that may be left out. The zero value is none.
type Moment struct {
	time Time
	set  bool
}

// At returns the moment t.
func At(t Time) Moment { return Moment{t, true} }

// Time returns the time of m, or false if it has none.
func (m Moment) Time() (Time, bool) { return m.time, m.set }

// A Project is work to be scheduled. Its parts refer to each other by name, spelled exactly.
type Project struct {
	Tasks     []Task
	Resources []Resource
	Links     []Link
	Rows      []Row
	Goal      Goal
	// Calendar, if set, gives times their dates. It plays no part in solving.
	Calendar *Calendar
	// MilestonesByDay holds the Pin, Deadline and Due of a task of no duration against the day on which
	// [TaskDates] shows it. So the Pin t allows the morning of day t and its evening, which is the time t + 1,
	// and a Release at t misses a Deadline at t. [Read] sets it if the project has a calendar.
	MilestonesByDay bool
	// Warnings point at what [Read] took as documented, but may not mean what its author thinks.
	// Each is an Error of package format.
	Warnings []error
}

// A Task is work that runs without a break.
type Task struct {
	Name     string
	Duration Time

	// After names the tasks that must have ended, at least Lag before this one starts.
	After []string
	Lag   Time

	// Needs is how much of each resource the task holds while it runs.
	Needs map[string]Amount
	// OneOf names resources of which the task holds one unit of any one, besides Needs.
	OneOf []string

	Release  Moment // the earliest start
	Deadline Moment // the latest end
	Pin      Moment // the only start

	// If the goal counts lateness, each unit by which the task ends after Due costs Weight, or 1 if that is 0.
	Due    Moment
	Weight int64
}

// Holds returns how much of each resource t holds when it is placed so. What takes no time holds nothing.
func (t Task) Holds(at Placement) map[string]Amount {
	held := map[string]Amount{}
	if t.Duration == 0 {
		return held
	}
	for resource, amount := range t.Needs {
		if amount > 0 {
			held[resource] = amount
		}
	}
	if at.Resource != "" {
		held[at.Resource] = 1
	}
	return held
}

// A Resource is something that tasks hold while they run.
type Resource struct {
	Name string
	// Capacity is how much may be held at once. 0 stands for 1.
	Capacity Amount
	// Leave lists the times at which none of it may be held.
	Leave []Span
}

// A Span is the times from Start up to, but not including, End.
type Span struct{ Start, End Time }

// A Link keeps the start of the task To at least Min, and at most Max, after the end of the task From.
// Either may be negative. If both are left out, Min is 0.
type Link struct {
	From, To string
	Min, Max Moment
	// FromStart measures from the start of From instead.
	FromStart bool
}

// A Term is the start of a task times a coefficient.
type Term struct {
	Task string
	Coef int64
}

// A Row keeps a sum of start times between two limits.
type Row struct {
	Name         string
	Terms        []Term
	Lower, Upper Moment
}

// A Goal is what to make least: the sum of the parts that are set. The zero value is the makespan.
type Goal struct {
	// Makespan is the weight of the time at which the last task ends. It may not be negative.
	Makespan int64
	// Lateness counts the weighted lateness of the tasks that have a Due.
	Lateness bool
	Starts   []Term
}

func (p *Project) taskIndex() *spelling.Index {
	x := new(spelling.Index)
	for _, t := range p.Tasks {
		x.Add(t.Name)
	}
	return x
}

// FindTask returns the index of the task that a person means by a name: blanks, invisible characters
// and Unicode forms need not match. If there is none, the error suggests the nearest name.
func (p *Project) FindTask(name string) (int, error) {
	return p.taskIndex().Require(string(part.Task), name)
}
