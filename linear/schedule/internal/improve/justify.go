package improve

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A margin says how late justification may push a task.
type margin int

const (
	byMakespan margin = iota // to the end of the plan
	byDates                  // and not past its deadline or its due date
)

// justify pushes the tasks of the last plan as late as the arcs, the capacities and a margin allow, and
// puts a topological list in the new order of their starts. A forward pass then tends to close gaps.
func (g *generator) justify(list []shop.Task, by margin) {
	g.work += g.sortBy(list, g.forth.ends()) + int64(30*len(list))
	capacities, ends, span, last := g.rules[0], g.forth.ends(), shop.Time(0), shop.Time(0)
	for _, end := range ends {
		span = max(span, end)
	}
	capacities.reset()
	for _, t := range slices.Backward(list) {
		if g.modes[t] == shop.Skipped {
			g.back.set(t, absent, absent)
			continue
		}
		o := &g.options[t][g.modes[t]]
		start, end := g.back.bounds(t)
		start = max(start, end-o.Duration)
		if by == byDates {
			start = max(start, span-g.aims.tasks[t].latest(o.Duration, ends[t]))
		}
		start = min(capacities.earliest(o, start, start+o.Duration), 2*shop.MaxTime)
		capacities.add(o, start, start+o.Duration)
		g.back.set(t, start, start+o.Duration)
		last = max(last, start+o.Duration)
	}
	keys := g.back.ends()
	for t, end := range keys {
		keys[t] = last - max(end, 0)
	}
	g.work += g.sortBy(list, keys)
}

// latest returns how late a task of some duration may end, without being more overdue than it is with its present end.
func (a *aim) latest(duration, end shop.Time) shop.Time {
	latest := min(a.latestEnd, a.latestStart+duration)
	if a.due != nil {
		latest = min(latest, max(a.due.Time, end))
	}
	return max(latest, 0)
}
