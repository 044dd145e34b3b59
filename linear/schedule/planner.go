package schedule

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A Window holds every time at which a task can start. It is an outer bound:
// a time within it may still leave no schedule, which [Planner.CanStart] decides.
type Window struct {
	Task             string
	Earliest, Latest Time
}

// Slack returns how far the start can move at most.
func (w Window) Slack() Time { return w.Latest - w.Earliest }

// A Planner keeps the windows of a project's tasks up to date while they are pinned and unpinned.
// A call that returns an error leaves it as it was. It is for one goroutine at a time.
type Planner struct {
	project *Project // a copy without pins, to verify schedules against
	end     Moment
	shop    *shop.Shop // with the latest end, and without pins
	options search.Options
	tasks   *spelling.Index
	pins    map[shop.Task]pin
	store   *linear.Store
	rules   legend
}

// A pin is a start that is assumed in the store. That of a milestone may allow both ends of a day.
type pin struct {
	start, latest Time
	assumption    linear.Assumption
}

// NewPlanner returns a planner for the schedules of p in which every task has ended by end, such as
// the Makespan of a schedule. If end is left out, only the project's own rules limit the windows,
// and those that no deadline holds back reach to about [MaxTime].
//
// The pins of p become the planner's. Later changes to p do not reach it. If propagation shows that
// there is no schedule, the error is a [*linear.ConflictError] that names rules of the project.
// The options that apply are [WithThreads] and [WithBudget], which hold for each search.
func NewPlanner(ctx context.Context, p *Project, end Moment, opts ...Option) (*Planner, error) {
	s, o, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	pl := &Planner{project: p.snapshot(), end: end, shop: s, options: o, tasks: spelling.IndexOf(s.Names), pins: map[shop.Task]pin{}, rules: legend{}}
	pinRules := map[string]bool{} // a task's pin is the last of its windows
	for i, w := range s.Windows {
		pinRules[w.Rule] = p.Tasks[w.Task].Pin.set && (i+1 == len(s.Windows) || s.Windows[i+1].Task != w.Task)
	}
	s.Windows = slices.DeleteFunc(s.Windows, func(w shop.Window) bool { return pinRules[w.Rule] })
	if last, ok := end.Time(); ok {
		if last < 0 || last > 2*MaxTime {
			return nil, fmt.Errorf("the latest end %d is not within 0..%d", last, 2*MaxTime)
		}
		rule := fmt.Sprintf("the project ends by %d", last)
		for t, duration := range s.Durations {
			s.Windows = append(s.Windows, shop.Window{Task: shop.Task(t), Latest: min(shop.Time(last)-duration, shop.MaxTime), Rule: rule})
		}
	}
	pl.store, err = pl.rules.newStore(ctx, s)
	if err != nil {
		return nil, err
	}
	for t, task := range p.Tasks {
		if start, ok := task.Pin.Time(); ok {
			pl.project.Tasks[t].Pin = Moment{}
			if err := pl.assume(ctx, shop.Task(t), start, p.latestPinned(task)); err != nil {
				return nil, err
			}
		}
	}
	pl.store.Changes()
	return pl, nil
}

// Windows returns the window of each task, in the project's order.
func (pl *Planner) Windows() []Window {
	windows := make([]Window, pl.shop.Tasks())
	for t := range pl.shop.Tasks() {
		windows[t] = windowIn(pl.store, pl.shop, t)
	}
	return windows
}

// Pin fixes the start of a task, in place of any pin that it has, and returns the windows that
// changed. If propagation refutes the pin, the error is a [*linear.ConflictError] that names the
// rules in conflict. Pin does not search, so a pin that it accepts may still leave no schedule.
func (pl *Planner) Pin(ctx context.Context, task string, start Time) ([]Window, error) {
	t, err := pl.find(task)
	if err != nil {
		return nil, err
	}
	old, wasPinned := pl.pins[t]
	if err := pl.retract(ctx, t); err != nil {
		return nil, err
	}
	if err := pl.assume(ctx, t, start, start); err != nil {
		if wasPinned {
			err = errors.Join(err, pl.assume(context.WithoutCancel(ctx), t, old.start, old.latest))
		}
		return nil, err
	}
	return pl.changes(), nil
}

// Unpin takes away the pin of a task, if it has one, and returns the windows that changed.
func (pl *Planner) Unpin(ctx context.Context, task string) ([]Window, error) {
	t, err := pl.find(task)
	if err != nil {
		return nil, err
	}
	if err := pl.retract(ctx, t); err != nil {
		return nil, err
	}
	return pl.changes(), nil
}

// CanStart searches for a schedule in which a task starts at start, in place of any pin that it has.
// The status is [linear.Feasible] with such a schedule, which need not be a good one,
// [linear.Infeasible] if there is none, or [linear.Stopped]. The Bound is not set.
func (pl *Planner) CanStart(ctx context.Context, task string, start Time) (*Schedule, error) {
	t, err := pl.find(task)
	if err != nil {
		return nil, err
	}
	if start < 0 || start > MaxTime {
		return &Schedule{Status: linear.Infeasible}, nil
	}
	pins := maps.Clone(pl.pins)
	pins[t] = pin{start: start, latest: start}
	s := pl.pinned(pins)
	result, err := anySchedule(ctx, s, pl.options)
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

// verify returns an error if s breaks a rule of the project, one of the pins, or the latest end.
func (pl *Planner) verify(s *Schedule, pins map[shop.Task]pin) error {
	if _, err := verifyRules(pl.project, s); err != nil {
		return err
	}
	for t, at := range s.Tasks {
		if pin, ok := pins[shop.Task(t)]; ok && (at.Start < pin.start || at.Start > pin.latest) {
			return fmt.Errorf("the schedule moves %q from its pin", at.Name)
		}
	}
	if last, ok := pl.end.Time(); ok && s.Makespan > last {
		return fmt.Errorf("the schedule ends after %d", last)
	}
	return nil
}

func (pl *Planner) find(task string) (shop.Task, error) {
	t, err := pl.tasks.Require(string(part.Task), task)
	return shop.Task(t), err
}

func (pl *Planner) pinRule(t shop.Task) string { return pl.shop.Names[t] + " pinned" }

func (pl *Planner) assume(ctx context.Context, t shop.Task, start, latest Time) error {
	label := fmt.Sprintf("pin %d", t)
	pl.rules[label] = pl.pinRule(t)
	a, err := pl.store.Assume(ctx, label, linear.Sum(linear.Var(t).Times(1)).Between(int64(start), int64(latest)))
	if err != nil {
		return pl.rules.reword(err)
	}
	pl.pins[t] = pin{start, latest, a}
	return nil
}

func (pl *Planner) retract(ctx context.Context, t shop.Task) error {
	old, ok := pl.pins[t]
	if !ok {
		return nil
	}
	if err := pl.store.Retract(ctx, old.assumption); err != nil {
		return err
	}
	delete(pl.pins, t)
	return nil
}

func (pl *Planner) changes() (windows []Window) {
	for _, c := range pl.store.Changes() {
		if t := shop.Task(c.Var); t < pl.shop.Tasks() {
			windows = append(windows, windowIn(pl.store, pl.shop, t))
		}
	}
	return windows
}

// pinned returns a copy of the planner's shop that has these pins as rules.
func (pl *Planner) pinned(pins map[shop.Task]pin) *shop.Shop {
	s := *pl.shop
	s.Windows = slices.Clip(s.Windows)
	for _, t := range slices.Sorted(maps.Keys(pins)) {
		s.Windows = append(s.Windows, shop.Window{Task: t, Earliest: shop.Time(pins[t].start), Latest: shop.Time(pins[t].latest), Rule: pl.pinRule(t)})
	}
	return &s
}

// windowIn reads the window of t from a store of s. Starts are declared within 0..MaxTime, so both ends are there and fit.
func windowIn(store *linear.Store, s *shop.Shop, t shop.Task) Window {
	starts := store.Interval(linear.Var(t))
	lower, _ := starts.Lower()
	upper, _ := starts.Upper()
	earliest, _ := lower.Int64()
	latest, _ := upper.Int64()
	return Window{s.Names[t], Time(earliest), Time(latest)}
}
