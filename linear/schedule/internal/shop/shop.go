// Package shop holds a project in numbers, and its exact model: the rows and propagators whose
// solutions are the schedules, the horizon, and a lower bound on the makespan.
package shop

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A Time is a moment or a length of time.
type Time int64

// MaxTime is the latest that a task may start. With durations and lags no greater, and amounts
// up to MaxAmount, no sum here overflows. The durations' sum must not pass MaxTime either.
const MaxTime Time = 1 << 40

// MaxAmount is the greatest capacity.
const MaxAmount = 1 << 20

// A Task is the index of one.
type Task int32

// A ResourceID is the index of a resource.
type ResourceID int32

// NoResource is the choice of a task that has none to make.
const NoResource ResourceID = -1

// A Shop is a project that has been checked. Each constraint carries the name of its rule, for explanations.
type Shop struct {
	Names     []string // by task
	Durations []Time   // by task
	Arcs      []Arc
	Windows   []Window
	Resources []Resource
	Choices   [][]ResourceID // by task: it holds one unit of one of these; empty for most
	Rows      []Row
	Goal      Goal
}

// An Arc states start[To] ≥ start[From] + Lag.
type Arc struct {
	From, To Task
	Lag      Time
	Rule     string
}

// A Window keeps the start of a task within Earliest..Latest. They are 0 and MaxTime where it sets no limit.
type Window struct {
	Task             Task
	Earliest, Latest Time
	Rule             string
}

// A Resource is a capacity and the tasks that need some of it.
type Resource struct {
	Name     string
	Capacity int64
	// Uses has each task at most once, with an amount from 1 to Capacity. A task's Choices are not among the resources that it uses.
	Uses []Use
	// Leave is in order, and its spans neither overlap nor are empty.
	Leave []Span
}

// A Use is how much of a resource a task holds.
type Use struct {
	Task   Task
	Amount int64
}

// A Span is the times from Start up to, but not including, End.
type Span struct{ Start, End Time }

// A Term is the start of a task times a coefficient.
type Term struct {
	Task Task
	Coef int64
}

// A Row keeps a sum within an interval.
type Row struct {
	Terms  []Term
	Limits intervals.Interval
	Rule   string
}

// A Goal is Makespan·(the last end) + Σ Starts + Σ Weight·max(Least, end − Due), to be made least.
type Goal struct {
	Makespan int64 // not negative
	Starts   []Term
	Dues     []Due
}

// A Due is when a task should end, and the positive cost of each unit that it ends later.
type Due struct {
	Task   Task
	Time   Time
	Weight int64
	Least  Time // the lateness that counts however soon the task ends; not negative
}

// IsMakespan reports whether g is a positive multiple of the makespan.
func (g Goal) IsMakespan() bool { return g.Makespan > 0 && len(g.Starts) == 0 && len(g.Dues) == 0 }

// A Plan is a start and a choice for each task.
type Plan struct {
	Starts []Time
	Chosen []ResourceID
}

// Tasks returns the number of tasks.
func (s *Shop) Tasks() Task { return Task(len(s.Durations)) }

// Makespan returns when the last task of p ends.
func (s *Shop) Makespan(p Plan) (last Time) {
	for t, start := range p.Starts {
		last = max(last, start+s.Durations[t])
	}
	return last
}

// Cost returns the value of the goal for p.
func (s *Shop) Cost(p Plan) intervals.Int {
	cost := sumOf(s.Goal.Starts, p)
	cost.AddProduct(intervals.Of(s.Goal.Makespan), intervals.Of(int64(s.Makespan(p))))
	for _, due := range s.Goal.Dues {
		cost.AddProduct(intervals.Of(due.Weight), intervals.Of(int64(s.lateness(due, p))))
	}
	return cost.Int()
}

func (s *Shop) lateness(due Due, p Plan) Time {
	return max(p.Starts[due.Task]+s.Durations[due.Task]-due.Time, due.Least)
}

func sumOf(terms []Term, p Plan) (sum intervals.Sum) {
	for _, t := range terms {
		sum.AddProduct(intervals.Of(t.Coef), intervals.Of(int64(p.Starts[t.Task])))
	}
	return sum
}

// Check returns an error that names a rule that p breaks. It shares no reasoning with the search.
func (s *Shop) Check(p Plan) error {
	broken := func(rule string) error { return fmt.Errorf("the schedule breaks the rule %q", rule) }
	for t, start := range p.Starts {
		if start < 0 || start > MaxTime {
			return fmt.Errorf("the schedule starts %q at %d", s.Names[t], start)
		}
		if len(s.Choices[t]) > 0 && !slices.Contains(s.Choices[t], p.Chosen[t]) {
			return fmt.Errorf("the schedule gives %q none of its resources", s.Names[t])
		}
	}
	for _, a := range s.Arcs {
		if p.Starts[a.To] < p.Starts[a.From]+a.Lag {
			return broken(a.Rule)
		}
	}
	for _, w := range s.Windows {
		if start := p.Starts[w.Task]; start < w.Earliest || start > w.Latest {
			return broken(w.Rule)
		}
	}
	for _, row := range s.Rows {
		if sum := sumOf(row.Terms, p); !row.Limits.Contains(sum.Int()) {
			return broken(row.Rule)
		}
	}
	for r, uses := range s.UsesIn(p) {
		if resource := &s.Resources[r]; s.isOverloaded(resource, uses, p) {
			return fmt.Errorf("the schedule overloads %q", resource.Name)
		}
	}
	return nil
}

// UsesIn returns, by resource, the tasks that hold it in p.
func (s *Shop) UsesIn(p Plan) [][]Use {
	uses := make([][]Use, len(s.Resources))
	for r := range uses {
		uses[r] = slices.Clip(s.Resources[r].Uses)
	}
	for t, choices := range s.Choices {
		if len(choices) > 0 {
			uses[p.Chosen[t]] = append(uses[p.Chosen[t]], Use{Task(t), 1})
		}
	}
	return uses
}

func (s *Shop) isOverloaded(r *Resource, uses []Use, p Plan) bool {
	type change struct {
		at     Time
		amount int64
	}
	changes := make([]change, 0, 2*(len(uses)+len(r.Leave)))
	for _, u := range uses {
		changes = append(changes, change{p.Starts[u.Task], u.Amount}, change{p.Starts[u.Task] + s.Durations[u.Task], -u.Amount})
	}
	for _, leave := range r.Leave {
		changes = append(changes, change{leave.Start, r.Capacity}, change{leave.End, -r.Capacity})
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.amount, b.amount)) })
	load := int64(0)
	for _, c := range changes {
		load += c.amount
		if load > r.Capacity {
			return true
		}
	}
	return false
}
