package schedule

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// An Option changes how a search runs.
type Option func(*settings)

type settings struct {
	threads  int
	budget   fixpoint.Work
	start    []Placement
	improved func(*Schedule)
	extend   []func(*Extension)
}

// WithThreads sets how many goroutines a search uses. The default, which 0 selects, is one for
// each core. With one, a search that the context does not stop repeats exactly.
func WithThreads(n int) Option { return func(s *settings) { s.threads = n } }

// WithBudget ends a search after so much work, in the units of [linear.WithBudget]. The default is no limit.
func WithBudget(work fixpoint.Work) Option { return func(s *settings) { s.budget = work } }

// WithStart has [Solve] start from an earlier schedule. It need not fit the project any more: tasks
// that are gone are ignored, and if it breaks a rule, its order of tasks is still used.
// It takes the place of [Project.Earlier] as the start of the search, and in nothing else.
func WithStart(earlier []Placement) Option { return func(s *settings) { s.start = earlier } }

// WithImprovements has [Solve] call report with each schedule that is better than those before.
// It is never called by two goroutines at once.
func WithImprovements(report func(*Schedule)) Option {
	return func(s *settings) { s.improved = report }
}

// Solve finds a best schedule for p and proves it so, or proves that there is none. If ctx
// ends first, it returns the best so far. Every schedule is checked against the project
// before it is returned or reported. An error means that p or an option is invalid,
// unless it is [linear.ErrInternal], which means that this check failed.
func Solve(ctx context.Context, p *Project, opts ...Option) (*Schedule, error) {
	s, options, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	return solveVerified(ctx, p, s, options, settingsOf(opts).improved)
}

// solveVerified searches s, the compiled form of p. Only a schedule that passes [verify]
// is returned or goes to report, which may be nil. The first that fails ends the search.
func solveVerified(ctx context.Context, p *Project, s *shop.Shop, options search.Options, report func(*Schedule)) (*Schedule, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var fault error
	if report != nil {
		p = p.snapshot() // report may change the project
		options.Improved = func(plan shop.Plan) {
			schedule := scheduleOf(s, search.Result{Status: linear.Feasible, Plan: plan})
			fault = cmp.Or(fault, verify(p, schedule))
			if fault != nil {
				stop()
				return
			}
			report(schedule)
		}
	}
	result, err := search.Solve(ctx, s, options)
	if err != nil {
		return nil, err
	}
	schedule := scheduleOf(s, result)
	if fault == nil && schedule.Tasks != nil {
		fault = verify(p, schedule)
	}
	if fault != nil {
		return nil, search.InternalError(fault)
	}
	return schedule, nil
}

func settingsOf(opts []Option) (set settings) {
	for _, opt := range opts {
		if opt != nil {
			opt(&set)
		}
	}
	return set
}

// prepare checks the arguments of a call, and returns them as the search takes them, without the callback.
func prepare(p *Project, opts []Option) (*shop.Shop, search.Options, error) {
	if p == nil {
		return nil, search.Options{}, errors.New("the project is nil")
	}
	s, err := p.compile()
	if err != nil {
		return nil, search.Options{}, err
	}
	set := settingsOf(opts)
	if set.threads < 0 || set.budget < 0 {
		return nil, search.Options{}, fmt.Errorf("neither the number of threads, %d, nor the budget, %d, may be negative", set.threads, set.budget)
	}
	if set.extend != nil {
		x, err := extensionOf(p, s, set.extend)
		if err != nil {
			return nil, search.Options{}, err
		}
		s.Extend(x)
	}
	o := search.Options{Threads: cmp.Or(set.threads, runtime.GOMAXPROCS(0)), Budget: set.budget}
	if set.start != nil {
		o.Start = earlierPlan(s, p.matched(set.start))
	} else if p.Earlier != nil {
		o.Start = earlierPlan(s, p.matched(p.Earlier))
	}
	return s, o, nil
}

func scheduleOf(s *shop.Shop, result search.Result) *Schedule {
	schedule := &Schedule{Status: result.Status, Bound: result.Bound}
	if bound, ok := result.Bound.Value(); ok && s.Goal.Scale() > 1 {
		schedule.Bound = linear.Inclusive(linear.Whole(bound.Floor().FloorDiv(intervals.Of(s.Goal.Scale()))))
	}
	if s.Past != nil {
		schedule.Now = At(Time(s.Past.Now))
	}
	if result.Status != linear.Optimal && result.Status != linear.Feasible {
		return schedule
	}
	plan := result.Plan.Clone()
	s.EndPhases(plan)
	parts := s.Parts(plan)
	schedule.Makespan, schedule.Cost, schedule.Values = Time(s.Makespan(plan)), linear.Whole(parts.Sum()), slices.Clone(result.Plan.Extra)
	schedule.Parts = CostParts{
		Makespan: linear.Whole(parts.Makespan), Lateness: linear.Whole(parts.Lateness), LateTasks: linear.Whole(parts.LateTasks),
		Earliness: linear.Whole(parts.Earliness), Setups: linear.Whole(parts.Setups), Changes: linear.Whole(parts.Changes),
		Modes: linear.Whole(parts.Modes), Skipped: linear.Whole(parts.Skipped), Starts: linear.Whole(parts.Starts),
	}
	if s.Past != nil {
		schedule.Overrides = mapped(s.Past.BreachesIn(plan), func(b shop.Breach) Override { return Override{s.Activities[b.Task].Name, b.Rule} })
	}
	plan = s.Spanning(plan)
	schedule.Tasks = make([]Placement, s.Tasks())
	for t := range s.Tasks() {
		at := choiceOf(s, t, plan.Modes[t])
		at.Start, at.End = Time(plan.Starts[t]), Time(plan.Ends[t])
		schedule.Tasks[t] = at
	}
	return schedule
}

// choiceOf returns a placement of t in a mode, without its times.
func choiceOf(s *shop.Shop, t shop.Task, mode shop.ModeID) Placement {
	a := &s.Activities[t]
	at := Placement{Name: a.Name, Skipped: mode == shop.Skipped}
	switch {
	case at.Skipped:
	case a.HasModes:
		at.Mode = int(a.FirstMode+mode) + 1
	case a.Choices != nil:
		at.Resource = s.Resources[a.Choices[mode]].Name
	}
	return at
}
