package schedule

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// An Option changes how a search runs.
type Option func(*settings)

type settings struct {
	threads  int
	budget   fixpoint.Work
	start    []Placement
	improved func(*Schedule)
}

// WithThreads sets how many goroutines a search uses. The default, which 0 selects, is one for
// each core. With one, a search that the context does not stop repeats exactly.
func WithThreads(n int) Option { return func(s *settings) { s.threads = n } }

// WithBudget ends a search after so much work, in the units of [linear.WithBudget]. The default is no limit.
func WithBudget(work fixpoint.Work) Option { return func(s *settings) { s.budget = work } }

// WithStart has [Solve] start from an earlier schedule. It need not fit the project any more: tasks
// that are gone are ignored, and if it breaks a rule, its order of tasks is still used.
func WithStart(earlier []Placement) Option { return func(s *settings) { s.start = earlier } }

// WithImprovements has [Solve] call report with each schedule that is better than those before.
// It is never called by two goroutines at once.
func WithImprovements(report func(*Schedule)) Option {
	return func(s *settings) { s.improved = report }
}

// Solve finds a best schedule for p and proves it so, or proves that there is none. If ctx
// ends first, it returns the best so far. Every schedule is checked against the project
// before it is returned. An error means that p or an option is invalid.
func Solve(ctx context.Context, p *Project, opts ...Option) (*Schedule, error) {
	s, options, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	result, err := s.Solve(ctx, options)
	if err != nil {
		return nil, err
	}
	return scheduleOf(s, result), nil
}

func optionsFor(s *shop.Shop, opts []Option) (shop.Options, error) {
	var set settings
	for _, opt := range opts {
		if opt != nil {
			opt(&set)
		}
	}
	if set.threads < 0 || set.budget < 0 {
		return shop.Options{}, fmt.Errorf("neither the number of threads, %d, nor the budget, %d, may be negative", set.threads, set.budget)
	}
	o := shop.Options{Threads: cmp.Or(set.threads, runtime.GOMAXPROCS(0)), Budget: set.budget}
	if set.start != nil {
		o.Start = earlierPlan(s, set.start)
	}
	if set.improved != nil {
		o.Improved = func(p shop.Plan) { set.improved(scheduleOf(s, shop.Result{Status: linear.Feasible, Plan: p})) }
	}
	return o, nil
}

// earlierPlan returns the placements as a plan, in which a task that they lack starts at 0.
func earlierPlan(s *shop.Shop, placements []Placement) *shop.Plan {
	var placed, resources nameIndex
	for _, r := range s.Resources {
		resources.add(r.Name)
	}
	for _, p := range placements {
		placed.add(p.Name)
	}
	plan := new(shop.Plan)
	for t, name := range s.Names {
		earlier, chosen := Placement{}, shop.NoResource
		if i, ok := placed.find(name); ok {
			earlier = placements[i]
		}
		if choices := s.Choices[t]; len(choices) > 0 {
			r, ok := resources.find(earlier.Resource)
			chosen = shop.ResourceID(r)
			if !ok || !slices.Contains(choices, chosen) {
				chosen = choices[0]
			}
		}
		plan.Starts, plan.Chosen = append(plan.Starts, shop.Time(min(max(earlier.Start, 0), MaxTime))), append(plan.Chosen, chosen)
	}
	return plan
}

func scheduleOf(s *shop.Shop, result shop.Result) *Schedule {
	schedule := &Schedule{Status: result.Status, Bound: result.Bound}
	if result.Status != linear.Optimal && result.Status != linear.Feasible {
		return schedule
	}
	plan := result.Plan
	schedule.Makespan, schedule.Cost, schedule.Tasks = Time(s.Makespan(plan)), linear.Whole(s.Cost(plan)), make([]Placement, s.Tasks())
	for t, start := range plan.Starts {
		schedule.Tasks[t] = Placement{Name: s.Names[t], Start: Time(start), End: Time(start + s.Durations[t])}
		if len(s.Choices[t]) > 0 {
			schedule.Tasks[t].Resource = s.Resources[plan.Chosen[t]].Name
		}
	}
	return schedule
}
