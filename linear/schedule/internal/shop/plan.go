package shop

import (
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// A Plan is a start, an end and a mode for each task. One that is [Skipped] starts and ends at 0.
type Plan struct {
	Starts, Ends []Time
	Modes        []ModeID
	// Extra is a solution of the shop's [Extension], if it has one. A heuristic leaves it to the search.
	Extra linear.Solution
}

// NewPlan returns a plan that has every task at 0, in its first mode.
func (s *Shop) NewPlan() Plan {
	return Plan{Starts: make([]Time, s.Tasks()), Ends: make([]Time, s.Tasks()), Modes: make([]ModeID, s.Tasks())}
}

// Clone returns a copy of the times and modes of p.
func (p Plan) Clone() Plan {
	return Plan{Starts: slices.Clone(p.Starts), Ends: slices.Clone(p.Ends), Modes: slices.Clone(p.Modes)}
}

// Does reports whether t is not left out.
func (p Plan) Does(t Task) bool { return p.Modes[t] != Skipped }

// An Event is the start or the end of a task.
type Event struct {
	Task  Task
	IsEnd bool
}

// StartOf returns the start of t.
func StartOf(t Task) Event { return Event{t, false} }

// EndOf returns the end of t.
func EndOf(t Task) Event { return Event{t, true} }

// At returns the time of an event.
func (p Plan) At(e Event) Time {
	if e.IsEnd {
		return p.Ends[e.Task]
	}
	return p.Starts[e.Task]
}

// Makespan returns when the last task of p ends.
func (s *Shop) Makespan(p Plan) (last Time) {
	for _, end := range p.Ends {
		last = max(last, end)
	}
	return last
}

func broken(rule string) error { return fmt.Errorf("the schedule breaks the rule %q", rule) }
