package read

import (
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// These types have the fields of their namesakes in package schedule, which says what they mean.

// A Time is a number of working days, or of any other unit.
type Time = calendar.Time

// An Amount is how much of a resource there is, or is needed.
type Amount int64

// A Moment is a time that may be left out.
type Moment struct {
	Time  Time
	IsSet bool
}

func momentAt(t Time) Moment { return Moment{t, true} }

// A Project is what a file says. Each reference is spelled as the part that it means, if there is one.
type Project struct {
	Tasks     []Task
	Resources []Resource
	Links     []Link
	Rows      []Row
	Goal      Goal
	Calendar  *calendar.Calendar // nil if there is no start date
	Warnings  []error
	Stocks    []Stock
	Unit      calendar.Unit
	Now       Moment
	Earlier   []Placement
}

// A Task is a piece of work.
type Task struct {
	Name                        string
	Duration, Lag               Time
	After, OneOf                []string
	Needs                       map[string]Amount
	Release, Deadline, Pin, Due Moment
	Weight, SkipCost            int64
	Modes                       []Mode
	Family                      string
	Pause, Optional             bool
	Takes, Gives                map[string]Quantity
	Parent                      string
	Progress                    Progress
}

// Progress is what has happened to a task.
type Progress struct {
	ActualStart, ActualEnd, Remaining Moment
	Percent                           Percent
	NotBegun                          bool
}

// A Percent is how much of a task is done.
type Percent int32

// A Mode is one way to do a task.
type Mode struct {
	Duration     Time
	Needs        map[string]Amount
	Cost         int64
	Takes, Gives map[string]Quantity
}

// A Quantity is how much of a stock there is, or is moved.
type Quantity int64

// A Stock is material or money.
type Stock struct {
	Name       string
	Amount     Quantity
	Deliveries []Delivery
}

// A Delivery adds to a stock.
type Delivery struct {
	At     Time
	Amount Quantity
}

// A Resource is something that tasks hold.
type Resource struct {
	Name     string
	Capacity Amount
	Leave    []calendar.Span
	Work     []time.Weekday
	Hours    []calendar.Shift
	Setups   map[string]map[string]Time
	Shares   Amount
}

// A Link limits the time between two tasks.
type Link struct {
	From, To                  string
	Min, Max                  Moment
	FromStart, ToEnd, Elapsed bool
}

// A Term is the start of a task times a coefficient.
type Term struct {
	Task string
	Coef int64
}

// A Row limits a sum of start times.
type Row struct {
	Name         string
	Terms        []Term
	Lower, Upper Moment
}

// A Goal is what to make least.
type Goal struct {
	Makespan int64
	Lateness bool
	Starts   []Term

	LateTasks, Earliness, Setups, Changes int64
}
