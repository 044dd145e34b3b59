package schedule

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// CriticalPath names, from first to last, the tasks on a longest path of precedences from the
// project's start, a release or a pin to its end. Resources, stocks and rows play no part,
// each task takes its shortest mode, and optional ones count only if a precedence or a pin requires them.
func (pl *Planner) CriticalPath(ctx context.Context) ([]string, error) {
	s := pl.pinned(pl.pins, everyRule)
	s.Resources, s.Stocks, s.Rows, s.Extension = nil, nil, nil, nil
	for t := range s.Tasks() {
		s.Activities[t].Modes = []shop.Mode{{Duration: s.Shortest(t)}}
	}
	// A task that takes longer can keep a limit after its end that the shortest mode would break.
	s.Arcs = slices.DeleteFunc(s.Arcs, func(a shop.Arc) bool { return a.To.IsEnd && pl.shop.Longest(a.To.Task) > s.Shortest(a.To.Task) })
	store, model, err := legend{}.newStore(ctx, s)
	if err != nil {
		return nil, err
	}
	earliest := s.NewPlan()
	for t := range s.Tasks() {
		if mayBeSkipped(store, model, t) {
			earliest.Modes[t] = shop.Skipped
			continue
		}
		start, _ := boundsIn(store, linear.Var(t))
		earliest.Starts[t], earliest.Ends[t] = shop.Time(start), shop.Time(start)+s.Shortest(t)
	}
	return criticalChain(s, earliest), nil
}

// CriticalChain names, from first to last, tasks that hold the makespan of a schedule of p. The last
// ends at the makespan, and each waits for the one before it: for a precedence with no time to spare,
// for a resource that this one hands over, for the setup between them, or for stock that this one gives.
// Leave in between is no time to spare for a task that pauses or works in shifts.
// The chain reaches back as far as any such chain does.
// It is an error if tasks is not a schedule of p, in the order of its tasks.
func CriticalChain(p *Project, tasks []Placement) ([]string, error) {
	s, plan, err := p.checkedPlan(tasks)
	if err != nil {
		return nil, err
	}
	return criticalChain(s, plan), nil
}

// checkedPlan returns p and a schedule of it in numbers, or an error if tasks is no such schedule.
func (p *Project) checkedPlan(tasks []Placement) (*shop.Shop, shop.Plan, error) {
	s, _, err := prepare(p, nil)
	if err != nil {
		return nil, shop.Plan{}, err
	}
	plan := *earlierPlan(s, p.matched(tasks))
	if !slices.Equal(tasks, scheduleOf(s, search.Result{Status: linear.Feasible, Plan: plan}).Tasks) {
		return nil, shop.Plan{}, errors.New("the placements do not match the project's tasks")
	}
	if err := s.Check(plan); err != nil {
		return nil, shop.Plan{}, err
	}
	return s, plan, nil
}

// criticalChain walks back, depth first, from the tasks that end last to the soonest that they wait for.
func criticalChain(s *shop.Shop, plan shop.Plan) (names []string) {
	const none shop.Task = -1
	waits := waitsIn(s, plan)
	first, next := none, map[shop.Task]shop.Task{}
	var visit func(t, waiter shop.Task)
	visit = func(t, waiter shop.Task) {
		if _, seen := next[t]; seen {
			return
		}
		next[t] = waiter
		if first == none || plan.Starts[t] < plan.Starts[first] || plan.Starts[t] == plan.Starts[first] && waiter == first {
			first = t
		}
		for _, wait := range waits.of[t] {
			for _, u := range wait.tasks {
				visit(u, t)
			}
		}
	}
	var last []shop.Task
	makespan := s.Makespan(plan)
	for t := range s.Tasks() {
		if plan.Does(t) && plan.Ends[t] == makespan && !s.Activities[t].IsPhase {
			last = append(last, t)
		}
	}
	// The shortest go first, so that a closing milestone is part of the chain.
	slices.SortStableFunc(last, func(a, b shop.Task) int { return cmp.Compare(plan.Starts[b], plan.Starts[a]) })
	for _, t := range last {
		visit(t, none)
	}
	for t := first; t != none; t = next[t] {
		if !s.Activities[t].IsPhase {
			names = append(names, s.Activities[t].Name)
		}
	}
	return names
}
