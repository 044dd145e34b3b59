package schedule

import (
	"context"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// moveTime is how long [Planner.Move] searches if its context has no deadline. It leaves room for the rest of the call within 100 ms.
const moveTime = 85 * time.Millisecond

// Move returns the schedule that starts a task at start, in place of any pin that it has, and that changes the start, mode or
// resource of the fewest other tasks of current. Those that must change are then placed as the project's goal would have them.
// current need not be valid, so it may date from before a call of [Planner.Edit]. The planner itself stays as it is.
//
// Move answers by the deadline of ctx or, if there is none, within about 100 ms. The status is [linear.Optimal] if no schedule
// has fewer changes, [linear.Feasible] if that is not proved, [linear.Infeasible], or [linear.Stopped]. The Bound is not set.
func (pl *Planner) Move(ctx context.Context, current []Placement, task string, start Time) (*Schedule, error) {
	allowed := moveTime
	if deadline, ok := ctx.Deadline(); ok {
		allowed = time.Until(deadline)
	}
	ctx, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	return pl.searchAt(task, start, func(t shop.Task, s *shop.Shop) (search.Result, error) {
		earlier := pl.project.matched(current)
		options, places := pl.options, earlierPlaces(s, earlier)
		options.Start = earlierPlan(s, earlier)
		options.Start.Starts[t] = shop.Time(start)
		places = slices.DeleteFunc(places, func(was shop.Placed) bool { return was.Task == t })

		first, cancel := context.WithTimeout(ctx, allowed*3/4)
		defer cancel()
		fewest, err := search.Solve(first, s.Counting(places), options)
		if err != nil || fewest.Plan.Starts == nil || ctx.Err() != nil {
			return fewest, err
		}
		fewest.Plan, err = bestAround(ctx, s, fewest.Plan, slices.DeleteFunc(places, func(was shop.Placed) bool { return was.IsChangedIn(fewest.Plan) }), options)
		return fewest, err
	})
}

// bestAround improves a plan of s by its goal, while some tasks stay in their places.
func bestAround(ctx context.Context, s *shop.Shop, plan shop.Plan, staying []shop.Placed, o search.Options) (shop.Plan, error) {
	o.Start = new(plan.Clone())
	for _, at := range staying {
		o.Start.Modes[at.Task] = min(at.Mode, 0)
	}
	best, err := search.Solve(ctx, s.Fixing(staying), o)
	if err != nil || best.Plan.Starts == nil {
		return plan, err
	}
	for _, at := range staying {
		best.Plan.Modes[at.Task] = at.Mode
	}
	return best.Plan, nil
}

// CanStart searches for a schedule in which a task is done and starts at start, in place of any pin that it has.
// The status is [linear.Feasible] with such a schedule, which need not be a good one,
// [linear.Infeasible] if there is none, or [linear.Stopped]. The Bound is not set.
func (pl *Planner) CanStart(ctx context.Context, task string, start Time) (*Schedule, error) {
	return pl.searchAt(task, start, func(_ shop.Task, s *shop.Shop) (search.Result, error) { return anySchedule(ctx, s, pl.options) })
}

// searchAt runs a search on the planner's shop with a task pinned at start, and verifies what it finds.
func (pl *Planner) searchAt(task string, start Time, find func(shop.Task, *shop.Shop) (search.Result, error)) (*Schedule, error) {
	t, err := pl.find(task)
	if err != nil {
		return nil, err
	}
	if start < 0 || start > MaxTime {
		return &Schedule{Status: linear.Infeasible}, nil
	}
	pins := pl.pinsWith(t, pinAt(start))
	s := pl.pinned(pins, everyRule)
	result, err := find(t, s)
	if err != nil {
		return nil, err
	}
	schedule := scheduleOf(s, search.Result{Status: result.Status, Plan: result.Plan})
	if schedule.Tasks != nil {
		if err := pl.verify(schedule, pins); err != nil {
			return nil, search.InternalError(err)
		}
	}
	return schedule, nil
}

// PinExactly is [Planner.Pin], but first searches for a schedule with that start, so it accepts no pin that leaves none.
// The rules of its conflict have none spare, unless a search was stopped. If the search
// stops before it knows the answer, the error is that of ctx, or else [linear.ErrBudget].
func (pl *Planner) PinExactly(ctx context.Context, task string, start Time) ([]Window, error) {
	witness, err := pl.CanStart(ctx, task, start)
	switch {
	case err != nil:
		return nil, err
	case witness.Status == linear.Stopped && ctx.Err() != nil:
		return nil, ctx.Err()
	case witness.Status == linear.Stopped:
		return nil, linear.ErrBudget
	case witness.Status == linear.Feasible || start < 0 || start > MaxTime: // which propagation refutes
		return pl.Pin(ctx, task, start)
	}
	t, _ := pl.find(task)
	rules, err := blame(ctx, pl.withPin(t, pinAt(start)), pl.options)
	if err != nil {
		return nil, err
	}
	return nil, &linear.ConflictError{Rows: rules}
}
