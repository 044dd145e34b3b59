package shop

import (
	"cmp"
	"slices"
)

// A Past is what a shop no longer says about the tasks that have begun. Those are ordinary activities, with one
// mode and one start, and the rules that they might break have been taken out.
type Past struct {
	Now      Time
	Breaches []Breach // that every plan has
	Waived   []Arc    // each leads to a task that has begun
}

// A Breach is a rule that a task breaks because it has begun.
type Breach struct {
	Task Task
	Rule string
}

// BreachesIn returns all those of p, each once, by task.
func (past *Past) BreachesIn(p Plan) []Breach {
	all := slices.Clone(past.Breaches)
	for i := range past.Waived {
		if a := &past.Waived[i]; a.isBrokenIn(p) {
			all = append(all, Breach{a.To.Task, a.Rule})
		}
	}
	slices.SortFunc(all, func(a, b Breach) int { return cmp.Or(cmp.Compare(a.Task, b.Task), cmp.Compare(a.Rule, b.Rule)) })
	return slices.Compact(all)
}
