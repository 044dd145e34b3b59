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

// A Step is one link in a chain of reasoning. It follows from its rules and the steps before it.
type Step struct {
	// Task starts at Time or later if End is [linear.Lower], and at Time or sooner if it is [linear.Upper].
	Task  string
	End   linear.End
	Time  Time
	Rules []string
}

// String writes the step as a sentence.
func (s Step) String() string {
	side := "later"
	if s.End == linear.Upper {
		side = "sooner"
	}
	return fmt.Sprintf("%s starts at %d or %s: %s", s.Task, s.Time, side, strings.Join(s.Rules, "; "))
}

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
}

// WhyNotEarlier finds the earliest start of a task, under the pins as they stand, and the reason for it.
func (pl *Planner) WhyNotEarlier(ctx context.Context, task string) (*Reason, error) {
	t, err := pl.find(task)
	if err != nil {
		return nil, err
	}
	steps, err := pl.store.Why(linear.Var(t), linear.Lower)
	if err != nil {
		return nil, err
	}
	why := &Reason{Status: linear.Stopped, Earliest: windowIn(pl.store, pl.shop, t).Earliest, Steps: pl.retell(steps)}
	if err := why.raise(ctx, pl.pinned(pl.pins), t, pl.options); err != nil {
		return nil, err
	}
	return why, nil
}

// retell keeps the steps that bound a start. The rules of the others, which rule out a choice of
// resource, go to the next that is kept, and a task that the same rules push again gets one step.
func (pl *Planner) retell(steps []linear.Step) (chain []Step) {
	var rules []string
	for _, s := range steps {
		rules = pl.rules.appendRules(rules, s.From)
		if len(s.Terms) != 1 || shop.Task(s.Terms[0].Var) >= pl.shop.Tasks() {
			continue
		}
		bound, _ := s.Upper.Int64()
		step := Step{pl.shop.Names[s.Terms[0].Var], linear.Upper, Time(bound), rules}
		if s.Terms[0].Coef.Sign() < 0 {
			step.End, step.Time = linear.Lower, -step.Time
		}
		if n := len(chain) - 1; n >= 0 && chain[n].Task == step.Task && chain[n].End == step.End && slices.Equal(chain[n].Rules, rules) {
			chain = chain[:n]
		}
		chain, rules = append(chain, step), nil
	}
	return chain
}

// raise moves r.Earliest from the start of the window of t to the first start that a schedule has.
// It doubles its stride until it meets a schedule, and then halves the gap that is left.
func (r *Reason) raise(ctx context.Context, s *shop.Shop, t shop.Task, o search.Options) error {
	startingBy := func(latest Time) *shop.Shop {
		c := *s
		c.Windows = append(slices.Clip(s.Windows), shop.Window{Task: t, Latest: shop.Time(latest)})
		return &c
	}
	first, err := anySchedule(ctx, s, o)
	if err != nil || first.Status == linear.Stopped {
		return err
	}
	if first.Status == linear.Infeasible {
		r.Status = linear.Infeasible
		r.Searched, _, err = irreducible(ctx, s, o)
		return err
	}
	window, reached := r.Earliest, Time(first.Plan.Starts[t])
	for stride := Time(0); r.Earliest < reached; stride = min(2*stride+1, MaxTime) {
		latest := r.Earliest + min(stride, (reached-r.Earliest-1)/2)
		result, err := anySchedule(ctx, startingBy(latest), o)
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
		r.Searched, _, err = irreducible(ctx, startingBy(r.Earliest-1), o)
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
