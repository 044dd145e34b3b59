package schedule

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A pin is a start that is assumed in the store. That of a milestone may allow both ends of a day.
type pin struct {
	start, latest Time
	// requires says that the task is done. A pin of the project's holds only if it is.
	requires    bool
	assumptions []linear.Assumption
}

func pinAt(start Time) pin { return pin{start: start, latest: start, requires: true} }

func (p pin) allows(at Placement) bool {
	if at.Skipped {
		return !p.requires
	}
	return p.start <= at.Start && at.Start <= p.latest
}

func (pl *Planner) pinRule(t shop.Task) string { return pl.shop.Activities[t].Name + " pinned" }

// assume gives t, which has none, a pin. If there is an error, it still has none.
func (pl *Planner) assume(ctx context.Context, t shop.Task, p pin) error {
	start := linear.Var(t).Times(1)
	constraints := []linear.Constraint{linear.Sum(start).Between(int64(p.start), int64(p.latest))}
	switch done, isOptional := pl.model.Done(t); {
	case isOptional && p.requires:
		constraints = append(constraints, linear.Sum(done.Times(1)).AtLeast(1))
	case isOptional: // a task that is left out starts at 0
		constraints = []linear.Constraint{linear.Sum(start, done.Times(-int64(p.start))).AtLeast(0), linear.Sum(start, done.Times(-int64(p.latest))).AtMost(0)}
	}
	p.assumptions = nil
	for i, c := range constraints {
		label := fmt.Sprintf("pin %d.%d", t, i)
		pl.rules[label] = []string{pl.pinRule(t)}
		a, err := pl.store.Assume(ctx, label, c)
		if err != nil {
			if undone := pl.withdraw(context.WithoutCancel(ctx), p.assumptions); undone != nil {
				return errors.Join(err, undone)
			}
			return pl.orDeadlock(ctx, pl.rules.reword(err), pl.withPin(t, p))
		}
		p.assumptions = append(p.assumptions, a)
	}
	pl.pins[t] = p
	return nil
}

func (pl *Planner) retract(ctx context.Context, t shop.Task) error {
	if err := pl.withdraw(ctx, pl.pins[t].assumptions); err != nil {
		return err
	}
	delete(pl.pins, t)
	return nil
}

// withdraw retracts all the assumptions, or none if ctx ends during the first.
func (pl *Planner) withdraw(ctx context.Context, assumptions []linear.Assumption) error {
	rest := context.WithoutCancel(ctx)
	for _, a := range slices.Backward(assumptions) {
		if err := pl.store.Retract(ctx, a); err != nil {
			return err
		}
		ctx = rest
	}
	return nil
}

// withPin returns the schedules that have t at a pin, in place of any that it has.
func (pl *Planner) withPin(t shop.Task, p pin) relaxation {
	pins := pl.pinsWith(t, p)
	return func(keep func(string) bool) *shop.Shop { return pl.pinned(pins, keep) }
}

func (pl *Planner) pinsWith(t shop.Task, p pin) map[shop.Task]pin {
	pins := maps.Clone(pl.pins)
	pins[t] = p
	return pins
}

func everyRule(string) bool { return true }

// pinned returns a copy of the planner's shop that has these pins as rules, with only the rules that pass a test.
func (pl *Planner) pinned(pins map[shop.Task]pin, keep func(rule string) bool) *shop.Shop {
	s := *pl.shop
	s.Windows = slices.Clip(s.Windows)
	tasks := slices.Sorted(maps.Keys(pins))
	for _, t := range tasks {
		s.Windows = append(s.Windows, shop.Window{Event: shop.StartOf(t), Earliest: shop.Time(pins[t].start), Latest: shop.Time(pins[t].latest), Rule: pl.pinRule(t)})
	}
	kept := s.Keeping(keep)
	return requiring(kept, slices.DeleteFunc(tasks, func(t shop.Task) bool { return !pins[t].requires || !keep(pl.pinRule(t)) })...)
}

// requiring returns a copy of s in which these tasks may not be left out.
func requiring(s *shop.Shop, tasks ...shop.Task) *shop.Shop {
	c := *s
	c.Activities = slices.Clone(s.Activities)
	for _, t := range tasks {
		c.Activities[t].Optional = false
	}
	return &c
}
