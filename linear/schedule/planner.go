package schedule

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A Window holds every time at which a task can start. It is an outer bound:
// a time within it may still leave no schedule, which [Planner.CanStart] decides.
// That of an optional task holds its starts in the schedules that do it, and that of a phase the starts of its first task.
type Window struct {
	Task             string
	Earliest, Latest Time
}

// Skipped reports whether the task is optional and cannot be done. Its window is then empty: from 0 to −1.
func (w Window) Skipped() bool { return w.Latest < w.Earliest }

// Slack returns how far the start can move at most.
func (w Window) Slack() Time { return w.Latest - w.Earliest }

// A Planner keeps the windows of a project's tasks up to date while they are pinned and unpinned.
// A call that returns an error leaves it as it was. It is for one goroutine at a time.
type Planner struct {
	project  *Project // a copy without pins, to verify schedules against
	end      Moment
	settings []Option
	shop     *shop.Shop // with the latest end, and without pins
	options  search.Options
	tasks    *spelling.Index
	pins     map[shop.Task]pin
	store    *linear.Store
	model    *shop.Model // of the store
	rules    legend
	windows  []Window // by task
}

// NewPlanner returns a planner for the schedules of p in which every task has ended by end, such as
// the Makespan of a schedule. If end is left out, only the project's own rules limit the windows,
// and those that no deadline holds back reach to about [MaxTime].
//
// The pins of p become the planner's, and still hold for an optional task only if it is done. Later changes
// to p do not reach the planner: see [Planner.Edit]. If propagation shows that there is no schedule, the error is a
// [*linear.ConflictError] that names rules of the project.
// The options that apply are [WithExtension], and [WithThreads] and [WithBudget], which hold for each search.
func NewPlanner(ctx context.Context, p *Project, end Moment, opts ...Option) (*Planner, error) {
	return newPlanner(ctx, p, end, slices.Clone(opts), nil)
}

// newPlanner takes the pins that a planner of an earlier form of p was given, by task.
func newPlanner(ctx context.Context, p *Project, end Moment, opts []Option, given map[string]pin) (*Planner, error) {
	s, o, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	pl := &Planner{project: p.snapshot(), end: end, settings: opts, shop: s, options: o, tasks: p.taskIndex(), pins: map[shop.Task]pin{}, rules: legend{}}
	s.Windows = slices.DeleteFunc(s.Windows, func(w shop.Window) bool { return w.IsPin })
	if last, ok := end.Time(); ok {
		if last < 0 || last > 2*MaxTime {
			return nil, fmt.Errorf("the latest end %d is not within 0..%d", last, 2*MaxTime)
		}
		rule := fmt.Sprintf("the project ends by %d", last)
		for t := range s.Tasks() {
			s.Windows = append(s.Windows, shop.Window{Event: shop.EndOf(t), Latest: shop.Time(last), Rule: rule})
		}
	}
	pl.store, pl.model, err = pl.rules.newStore(ctx, s)
	if err != nil {
		return nil, pl.orDeadlock(ctx, err, s.Keeping)
	}
	if err := pl.assumePins(ctx, p, given); err != nil {
		return nil, err
	}
	pl.windows = make([]Window, s.Tasks())
	pl.updateWindows(ctx)
	return pl, nil
}

// Windows returns the window of each task, in the project's order.
func (pl *Planner) Windows() []Window { return slices.Clone(pl.windows) }

// Pin fixes the start of a task, in place of any pin that it has, and returns the windows that
// changed. If propagation refutes the pin, the error is a [*linear.ConflictError] that names the
// rules in conflict. Pin does not search, so a pin that it accepts may still leave no schedule:
// [Planner.PinExactly] does.
// An optional task must be done while it has such a pin.
func (pl *Planner) Pin(ctx context.Context, task string, start Time) ([]Window, error) {
	t, err := pl.find(task)
	if err != nil {
		return nil, err
	}
	old, wasPinned := pl.pins[t]
	if err := pl.retract(ctx, t); err != nil {
		return nil, err
	}
	if err := pl.assume(ctx, t, pinAt(start)); err != nil {
		if wasPinned {
			err = errors.Join(err, pl.assume(context.WithoutCancel(ctx), t, old))
		}
		return nil, err
	}
	return pl.updateWindows(ctx), nil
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
	return pl.updateWindows(ctx), nil
}

// verify returns an error if s breaks a rule of the project, one of the pins, or the latest end.
func (pl *Planner) verify(s *Schedule, pins map[shop.Task]pin) error {
	if _, err := verifyRules(pl.project, s); err != nil {
		return err
	}
	for t, at := range s.Tasks {
		if pin, ok := pins[shop.Task(t)]; ok && !pin.allows(at) {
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
	if err != nil {
		return 0, err
	}
	return shop.Task(t), refusePhase(pl.shop, shop.Task(t))
}

// updateWindows reads the windows from the store, and returns those that have changed.
func (pl *Planner) updateWindows(ctx context.Context) (changed []Window) {
	old := slices.Clone(pl.windows)
	for t := range pl.shop.Tasks() {
		w := pl.window(t)
		// If ctx has ended, w stays as it is: wider than need be, but true.
		err := pl.whileDone(ctx, t, func() { w = pl.window(t) })
		if isConflict(err) {
			w = Window{Task: w.Task, Latest: -1}
		}
		pl.windows[t] = w
	}
	for _, phase := range pl.shop.Phases {
		pl.windows[phase.Task] = pl.phaseWindow(phase)
	}
	for t, w := range pl.windows {
		if w != old[t] {
			changed = append(changed, w)
		}
	}
	return changed
}

// phaseWindow returns the times at which the first part of a phase can start. The windows of its parts must be up to date.
func (pl *Planner) phaseWindow(phase shop.Phase) Window {
	w, sure := Window{Task: pl.shop.Activities[phase.Task].Name, Earliest: MaxTime, Latest: -1}, MaxTime
	for _, t := range phase.Parts {
		if part := pl.windows[t]; !part.Skipped() {
			w.Earliest, w.Latest = min(w.Earliest, part.Earliest), max(w.Latest, part.Latest)
			if pl.shop.IsRequired(t) {
				sure = min(sure, part.Latest)
			}
		}
	}
	if w.Skipped() {
		w.Earliest = 0
	}
	w.Latest = min(w.Latest, sure)
	return w
}

func (pl *Planner) window(t shop.Task) Window {
	earliest, latest := boundsIn(pl.store, linear.Var(t))
	return Window{Task: pl.shop.Activities[t].Name, Earliest: earliest, Latest: latest}
}

// whileDone calls read while the store assumes that t is done, unless that gives an error, such as a conflict.
func (pl *Planner) whileDone(ctx context.Context, t shop.Task, read func()) error {
	done, isOptional := pl.model.Done(t)
	if !isOptional {
		read()
		return nil
	}
	before := pl.store.Checkpoint()
	label := fmt.Sprintf("done %d", t)
	pl.rules[label] = []string{pl.shop.Activities[t].Name + " is done"}
	_, err := pl.store.Assume(ctx, label, linear.Sum(done.Times(1)).AtLeast(1))
	if err == nil {
		read()
	}
	return cmp.Or(pl.store.Rollback(context.WithoutCancel(ctx), before), pl.orDeadlock(ctx, err, pl.doing(t)))
}

// doing returns the schedules that do t, under the pins as they stand.
func (pl *Planner) doing(t shop.Task) relaxation {
	return func(keep func(string) bool) *shop.Shop { return requiring(pl.pinned(pl.pins, keep), t) }
}

// orDeadlock returns err, unless it says that propagation does not settle and a search shows why: then it returns the conflict.
func (pl *Planner) orDeadlock(ctx context.Context, err error, keeping relaxation) error {
	if !errors.Is(err, linear.ErrBudget) {
		return err
	}
	gapless := func(keep func(string) bool) *shop.Shop { return keeping(keep).Gapless() }
	if ex, fault := explain(ctx, gapless, pl.options); fault == nil && ex.Status == linear.Infeasible {
		return &linear.ConflictError{Rows: ex.Rules}
	}
	return err
}

// mayBeSkipped reports whether a store of a model still lets t be left out.
func mayBeSkipped(store *linear.Store, model *shop.Model, t shop.Task) bool {
	done, isOptional := model.Done(t)
	if !isOptional {
		return false
	}
	least, _ := boundsIn(store, done)
	return least == 0
}

// boundsIn reads a start or a flag from a store. They are declared within 0..MaxTime, so both ends are there and fit.
func boundsIn(store *linear.Store, x linear.Var) (least, most Time) {
	values := store.Interval(x)
	lower, _ := values.Lower()
	upper, _ := values.Upper()
	low, _ := lower.Int64()
	high, _ := upper.Int64()
	return Time(low), Time(high)
}

func isConflict(err error) bool {
	_, ok := errors.AsType[*linear.ConflictError](err)
	return ok
}
