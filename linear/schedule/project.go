package schedule

import (
	"time"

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
	// Calendar, if set, gives times their dates. In solving it serves only Elapsed links, and the Work and Hours of resources.
	Calendar *Calendar
	// MilestonesByDay holds the Pin, Deadline and Due of a task of no duration against the day on which
	// [TaskDates] shows it. So the Pin t allows the morning of day t and its evening, which is the time t + 1,
	// and a Release at t misses a Deadline at t. [Read] sets it if the project has a calendar.
	MilestonesByDay bool
	// Warnings point at what [Read] took as documented, but may not mean what its author thinks.
	// Each is an Error of package format.
	Warnings []error
	Stocks   []Stock

	// Now is the time before which nothing more starts. If it is left out, it is the latest time that a [Progress] speaks of.
	Now Moment
	// Earlier is the plan that this one replaces. A search starts from it, and [Goal.Changes] count against it.
	// A task that it starts before a stated Now has begun: it keeps its start and resources, unless its Progress says otherwise.
	// Names match as a person reads them, and tasks that are gone are ignored.
	Earlier []Placement
	// Unit is what times count if there is no Calendar to say so. It serves only to word them.
	Unit Unit
}

// A Task is a piece of work.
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

	// Modes are ways to do the task, of which one is chosen. They stand in place of Duration, Needs and OneOf.
	Modes []Mode
	// Family is the task's kind, for the Setups of a resource.
	Family string
	// Pause has the work stop while any of its resources is on leave, and keep them all meanwhile.
	// Such a task starts at a time when it can work, and ends with its last unit of work.
	Pause bool
	// Optional lets the task be left out, for SkipCost. Whatever is After it is then left out too,
	// and its links, release, deadline and pin do not apply.
	Optional bool
	SkipCost int64
	// Takes is taken from each stock at the start, and Gives is given at the end, besides those of the mode.
	Takes, Gives map[string]Quantity

	// Parent names the phase that the task is part of. A phase is a task that is the Parent of another. It has no work
	// of its own and spans its tasks. Its After, Release and Deadline, and the links to it, hold for each of them.
	// A link from its end waits for them all, and one from its start for those that follow no other of them.
	Parent   string
	Progress Progress
}

// Progress is what has happened to a task. The zero value says nothing.
//
// A task that has begun stays where it is, even against a link, a date, leave or a capacity: see [Schedule.Overrides].
// What is left of it is done from [Project.Now] on, and pauses for leave.
type Progress struct {
	ActualStart, ActualEnd Moment
	// Remaining is the work that is left. It takes the place of what Percent leaves.
	Remaining Moment
	Percent   Percent
	// NotBegun says that the task has not started, whatever the earlier plan says. Nothing else may be set then.
	NotBegun bool
}

// A Percent is how much of a task is done, from 0 to 100.
type Percent int32

// A Mode is one way to do a task. Its Cost counts whatever the goal is, and may not be negative.
type Mode struct {
	Duration     Time
	Needs        map[string]Amount
	Cost         int64
	Takes, Gives map[string]Quantity
}

// IsMilestone reports whether t has neither a duration nor modes. That is true of a phase too: see [Project.Phases].
func (t Task) IsMilestone() bool { return t.Duration == 0 && len(t.Modes) == 0 }

// Holds returns how much of each resource t holds when it is placed so. What takes no time holds nothing.
func (t Task) Holds(at Placement) map[string]Amount {
	held, way := map[string]Amount{}, Mode{Duration: t.Duration, Needs: t.Needs}
	if at.Mode >= 1 && at.Mode <= len(t.Modes) {
		way = t.Modes[at.Mode-1]
	}
	if way.Duration == 0 || at.Skipped {
		return held
	}
	for resource, amount := range way.Needs {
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
	// Leave lists the times at which it does no work.
	Leave []Span
	// Work and Hours are its own week and shifts, within those of the project's calendar. The rest
	// is leave that repeats. One that is left out is as in the calendar.
	Work  []time.Weekday
	Hours []Shift
	// Setups[a][b] is the least gap between a task of the family a and one of the family b that follows it
	// directly on this resource, whose capacity must be 1. A pair that is not listed is 0. The gap may pass during leave.
	Setups map[string]map[string]Time
	// Shares is how much of Capacity, and of each need, makes one whole person or machine, where tasks take parts of one.
	// It serves only to word amounts. 0 stands for 1.
	Shares Amount
}

// A Quantity is how much of a stock there is, or is moved. It may be up to 2⁴⁰.
type Quantity int64

// A Stock is material or money. It starts at Amount and may never be below 0. All changes at one time count together.
type Stock struct {
	Name       string
	Amount     Quantity
	Deliveries []Delivery
}

// A Delivery adds to a stock at a time, or takes from it if the amount is negative.
type Delivery struct {
	At     Time
	Amount Quantity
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
	// ToEnd measures to the end of To instead.
	ToEnd bool
	// Elapsed has Min count on through nights and days off, as the drying of paint does. Max must be left out.
	// Below a day, a whole day is 24 hours. Without a calendar it changes nothing.
	Elapsed bool
}

// A Term is the start of a task, which may not be Optional, times a coefficient.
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
// The costs of modes, and of tasks that are left out, count besides.
// If the project states Now and Changes is 0, then the fewest changes decide between plans of equal cost.
type Goal struct {
	// Makespan is the weight of the time at which the last task ends. It may not be negative.
	Makespan int64
	// Lateness counts the weighted lateness of the tasks that have a Due.
	Lateness bool
	Starts   []Term

	// None of these weights may be negative.
	LateTasks int64 // of each task that ends after its Due
	Earliness int64 // of each unit by which a task ends before its Due
	Setups    int64 // of each unit of setup time
	Changes   int64 // of each task whose start, mode or resource differs from that in [Project.Earlier]
}

// isZero reports whether no part of g is set.
func (g Goal) isZero() bool {
	return g.Makespan == 0 && !g.Lateness && len(g.Starts) == 0 && g.LateTasks == 0 && g.Earliness == 0 && g.Setups == 0 && g.Changes == 0
}

// Phases returns the names of the tasks that are the Parent of another.
func (p *Project) Phases() map[string]bool {
	phases := map[string]bool{}
	for i := range p.Tasks {
		if parent := p.Tasks[i].Parent; parent != "" {
			phases[parent] = true
		}
	}
	return phases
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
