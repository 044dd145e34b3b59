// Package shop holds a project in numbers, and its exact model: the rows and propagators whose
// solutions are the schedules, the horizon, and a lower bound on the makespan.
//
// Each kind of rule has one file, which declares it, posts it to the model, checks a plan against it,
// and says what it does to the horizon: see [kind]. A propagator has a file beside that of its rule.
package shop

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// A Time is a moment or a length of time.
type Time = resource.Time

// MaxTime is the latest that a task may start, and twice that is the latest that it may end. With durations
// and lags no greater, and amounts up to MaxAmount, no sum here overflows. The durations' sum must not pass MaxTime either.
const MaxTime = resource.MaxTime

// Never is later than any time, and far from overflow.
const Never = resource.Never

// A Span is the times from Start up to, but not including, End.
type Span struct{ Start, End Time }

// A Task is the index of an activity.
type Task int32

// A Shop is a project that has been checked. Each constraint carries the name of its rule, for explanations.
// Whoever sets its activities or resources must then call [Shop.MergeLeave].
type Shop struct {
	Activities []Activity // by task
	Arcs       []Arc
	Windows    []Window
	Resources  []Resource
	Stocks     []Stock
	Rows       []Row
	Goal       Goal
	Extension  *Extension // or nil

	// These are no rules, but say how to report a plan.
	Phases []Phase // each after those within it
	Past   *Past   // nil unless there is a now
}

// A kind is one kind of rule.
type kind interface {
	// post adds the shop's rules of this kind to its model.
	post(m *Model)
	// check returns an error that names one that p breaks. It shares no reasoning with post.
	check(s *Shop, p Plan) error
	// stretch tells h how these rules can make a best schedule longer.
	stretch(s *Shop, h *horizon)
	// keep leaves in s only those that pass a test. It must not write to the slices that s came with.
	keep(s *Shop, passes func(rule string) bool)
}

// kinds is in the order of posting, and of asking in [Shop.Keeping]: the rules that make a search hard come last.
var kinds = [...]kind{activities{}, arcs{}, windows{}, rows{}, stocks{}, setups{}, resources{}, goal{}, extension{}}

// Tasks returns the number of tasks.
func (s *Shop) Tasks() Task { return Task(len(s.Activities)) }

// Check returns an error that names a rule that p breaks.
func (s *Shop) Check(p Plan) error {
	for _, k := range kinds {
		if err := k.check(s, p); err != nil {
			return err
		}
	}
	return nil
}

// Keeping returns a copy of s with only the rules that pass a test. It asks about every rule, the resources last but for an extension.
func (s *Shop) Keeping(passes func(rule string) bool) *Shop {
	c := *s
	for _, k := range kinds {
		k.keep(&c, passes)
	}
	return &c
}

// passing returns the items whose rules pass a test.
func passing[T any](items []T, rule func(T) string, passes func(string) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !passes(rule(item)) })
}
