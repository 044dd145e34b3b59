package schedule

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A legend maps the labels of the rows in a store to the names of their rules. The store gets made-up labels,
// since a name that the user chose could equal the label of an auxiliary row, such as one for the makespan.
type legend map[string][]string

// label returns a new label for a row or a propagator that stands for some rules.
func (l legend) label(rules ...string) string {
	label := fmt.Sprintf("rule %d", len(l))
	l[label] = slices.Clone(rules)
	return label
}

// newStore returns a store that holds every schedule of s, with its model, and enters its labels in l.
func (l legend) newStore(ctx context.Context, s *shop.Shop) (*linear.Store, *shop.Model, error) {
	c := *s
	c.Goal = shop.Goal{Makespan: 1}
	model := c.Model(shop.ModelOptions{Horizon: shop.NoLatest, Label: l.label})
	var budget fixpoint.Work // the store's own is seconds, which is long to wait before a search finds a deadlock at once
	if s.MayDeadlock() && s.Tasks() < 1000 {
		budget = fixpoint.Work(s.Tasks()+4) << 20
	}
	store, err := linear.NewStore(ctx, model.System, linear.WithBudget(budget))
	return store, model, l.reword(err)
}

// appendRules appends the rules behind some labels, unless they are there already.
func (l legend) appendRules(rules, labels []string) []string {
	for _, label := range labels {
		for _, rule := range l[label] {
			if !slices.Contains(rules, rule) {
				rules = append(rules, rule)
			}
		}
	}
	return rules
}

// reword has a conflict name rules instead of labels, and leaves any other error as it is.
func (l legend) reword(err error) error {
	if conflict, ok := errors.AsType[*linear.ConflictError](err); ok {
		return &linear.ConflictError{Rows: l.appendRules(nil, conflict.Rows)}
	}
	return err
}
