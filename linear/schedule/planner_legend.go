package schedule

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A legend maps the labels of the rows in a store to the names of rules. The store gets made-up labels,
// since a name that the user chose could equal the label of an auxiliary row, such as one for the makespan.
type legend map[string]string

// newStore returns a store that holds every schedule of s, and enters its labels in l.
func (l legend) newStore(ctx context.Context, s *shop.Shop) (*linear.Store, error) {
	label := func(rule string) string {
		name := fmt.Sprintf("rule %d", len(l))
		l[name] = rule
		return name
	}
	c := *s
	c.Goal = shop.Goal{Makespan: 1}
	c.Arcs, c.Windows, c.Rows, c.Resources = slices.Clone(s.Arcs), slices.Clone(s.Windows), slices.Clone(s.Rows), slices.Clone(s.Resources)
	for i, a := range c.Arcs {
		c.Arcs[i].Rule = label(a.Rule)
	}
	for i, w := range c.Windows {
		c.Windows[i].Rule = label(w.Rule)
	}
	for i, row := range c.Rows {
		c.Rows[i].Rule = label(row.Rule)
	}
	for i, r := range c.Resources {
		c.Resources[i].Name = label(resourceRule(r))
	}
	store, err := linear.NewStore(ctx, c.Model(shop.ModelOptions{Horizon: 2 * shop.MaxTime}).System)
	return store, l.reword(err)
}

// appendRules appends the rules behind some labels, unless they are there already.
func (l legend) appendRules(rules, labels []string) []string {
	for _, label := range labels {
		if rule, ok := l[label]; ok && !slices.Contains(rules, rule) {
			rules = append(rules, rule)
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
