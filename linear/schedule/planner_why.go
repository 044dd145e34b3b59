package schedule

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A Reason says why a task cannot start earlier.
type Reason struct {
	// Status is [linear.Optimal] if a schedule starts the task at Earliest, [linear.Stopped] if the
	// search ended before it found one, and [linear.Infeasible] if there is no schedule at all.
	Status linear.Status
	// Earliest is a time before which no schedule starts the task.
	Earliest Time
	// Steps lead to the start of the task's window. There are none if that is 0.
	Steps []Step
	// Searched is set if the start of the window is refuted only by search, which leaves no short chain.
	// It names rules that together allow no start before Earliest, or if Status is Infeasible, no schedule.
	// None is spare, unless a search was stopped.
	Searched []string
	// Optional says that the task may be left out. The other fields then speak only of the schedules that do it.
	Optional bool
}

// WhyNotEarlier finds the earliest start of a task, under the pins as they stand, and the reason for it.
func (pl *Planner) WhyNotEarlier(ctx context.Context, task string) (*Reason, error) {
	t, err := pl.find(task)
	if err != nil {
		return nil, err
	}
	why := &Reason{Status: linear.Stopped, Optional: pl.shop.Activities[t].Optional}
	var fault error
	err = pl.whileDone(ctx, t, func() {
		var steps []linear.Step
		steps, fault = pl.store.Why(linear.Var(t), linear.Lower)
		why.Earliest, why.Steps = pl.window(t).Earliest, pl.retell(steps)
	})
	if err != nil && !isConflict(err) && ctx.Err() == nil { // the search finds a conflict again, and stops for ctx
		return nil, err
	}
	if fault != nil {
		return nil, fault
	}
	if err := why.raise(ctx, pl.doing(t), t, pl.options); err != nil {
		return nil, err
	}
	return why, nil
}

// raise moves r.Earliest from the start of the window of t to the first start that a schedule has.
// It doubles its stride until it meets a schedule, and then halves the gap that is left.
func (r *Reason) raise(ctx context.Context, keeping relaxation, t shop.Task, o search.Options) error {
	startingBy := func(latest Time) relaxation {
		return func(keep func(string) bool) *shop.Shop {
			s := keeping(keep)
			s.Windows = append(slices.Clip(s.Windows), shop.Window{Event: shop.StartOf(t), Latest: shop.Time(latest)})
			return s
		}
	}
	first, err := anySchedule(ctx, keeping(everyRule), o)
	if err != nil || first.Status == linear.Stopped {
		return err
	}
	if first.Status == linear.Infeasible {
		r.Status = linear.Infeasible
		r.Searched, err = blame(ctx, keeping, o)
		return err
	}
	window, reached := r.Earliest, Time(first.Plan.Starts[t])
	for stride := Time(0); r.Earliest < reached; stride = min(2*stride+1, MaxTime) {
		latest := r.Earliest + min(stride, (reached-r.Earliest-1)/2)
		result, err := anySchedule(ctx, startingBy(latest)(everyRule), o)
		if err != nil {
			return err
		}
		if result.Status == linear.Stopped {
			break
		}
		if result.Status == linear.Infeasible {
			r.Earliest = latest + 1
		} else {
			reached = Time(result.Plan.Starts[t])
		}
	}
	if r.Earliest == reached {
		r.Status = linear.Optimal
	}
	if r.Earliest > window {
		r.Searched, err = blame(ctx, startingBy(r.Earliest-1), o)
	}
	return err
}

// String writes the reason with a line for each step, and one for what search added.
func (r *Reason) String() string {
	var lines []string
	for _, s := range r.Steps {
		lines = append(lines, s.String())
	}
	rules := strings.Join(r.Searched, "; ")
	switch {
	case r.Status == linear.Infeasible && r.Optional:
		lines = append(lines, "search shows that no schedule can include it: "+rules)
	case r.Status == linear.Infeasible:
		lines = append(lines, "search shows that there is no schedule at all: "+rules)
	case len(r.Searched) > 0:
		lines = append(lines, fmt.Sprintf("search rules out every start before %d: %s", r.Earliest, rules))
	case len(lines) == 0:
		lines = append(lines, "nothing starts before 0")
	}
	if r.Status == linear.Stopped {
		lines = append(lines, fmt.Sprintf("the search stopped before it found a schedule with a start at %d", r.Earliest))
	}
	return strings.Join(lines, "\n")
}
