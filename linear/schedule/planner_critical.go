package schedule

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// CriticalPath names, from first to last, the tasks on a longest path of precedences from the
// project's start, a release or a pin to its end. Resources and rows play no part.
func (pl *Planner) CriticalPath(ctx context.Context) ([]string, error) {
	s := pl.pinned(pl.pins)
	s.Resources, s.Rows, s.Choices = nil, nil, make([][]shop.ResourceID, s.Tasks())
	store, err := legend{}.newStore(ctx, s)
	if err != nil {
		return nil, err
	}
	earliest := shop.Plan{Starts: make([]shop.Time, s.Tasks())}
	for t := range s.Tasks() {
		earliest.Starts[t] = shop.Time(windowIn(store, s, t).Earliest)
	}
	return criticalChain(s, earliest), nil
}

// CriticalChain names, from first to last, tasks that hold the makespan of a schedule of p. The last
// ends at the makespan, and each waits for the one before it: for a precedence with no time to spare,
// or for a resource that this one hands over. The chain reaches back as far as any such chain does.
// It is an error if tasks is not a schedule of p, in the order of its tasks.
func CriticalChain(p *Project, tasks []Placement) ([]string, error) {
	s, _, err := prepare(p, nil)
	if err != nil {
		return nil, err
	}
	plan := *earlierPlan(s, tasks)
	if !slices.Equal(tasks, scheduleOf(s, search.Result{Status: linear.Feasible, Plan: plan}).Tasks) {
		return nil, errors.New("the placements do not match the project's tasks")
	}
	if err := s.Check(plan); err != nil {
		return nil, err
	}
	return criticalChain(s, plan), nil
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
		for _, group := range waits[t] {
			for _, u := range group {
				visit(u, t)
			}
		}
	}
	var last []shop.Task
	makespan := s.Makespan(plan)
	for t := range s.Tasks() {
		if plan.Starts[t]+s.Durations[t] == makespan {
			last = append(last, t)
		}
	}
	// The shortest go first, so that a closing milestone is part of the chain.
	slices.SortStableFunc(last, func(a, b shop.Task) int { return cmp.Compare(s.Durations[a], s.Durations[b]) })
	for _, t := range last {
		visit(t, none)
	}
	for t := first; t != none; t = next[t] {
		names = append(names, s.Names[t])
	}
	return names
}

// waitsIn returns, by task, groups of tasks that it waits for. It waits for those that hand a resource
// over at its start if the resource had no room for it just before. Tasks share groups, to keep the size linear.
func waitsIn(s *shop.Shop, plan shop.Plan) [][][]shop.Task {
	waits := make([][][]shop.Task, s.Tasks())
	for _, a := range s.Arcs {
		if plan.Starts[a.From]+a.Lag == plan.Starts[a.To] {
			waits[a.To] = append(waits[a.To], []shop.Task{a.From})
		}
	}
	for r, uses := range s.UsesIn(plan) {
		uses = slices.DeleteFunc(slices.Clone(uses), func(u shop.Use) bool { return s.Durations[u.Task] == 0 })
		ending, change := map[shop.Time][]shop.Task{}, map[shop.Time]int64{}
		for _, u := range uses {
			start, end := plan.Starts[u.Task], plan.Starts[u.Task]+s.Durations[u.Task]
			ending[end] = append(ending[end], u.Task)
			change[start] += u.Amount
			change[end] -= u.Amount
		}
		load, loadBefore := int64(0), map[shop.Time]int64{}
		for _, at := range slices.Sorted(maps.Keys(change)) {
			loadBefore[at] = load
			load += change[at]
		}
		for _, u := range uses {
			if start := plan.Starts[u.Task]; loadBefore[start]+u.Amount > s.Resources[r].Capacity {
				waits[u.Task] = append(waits[u.Task], ending[start])
			}
		}
	}
	return waits
}
