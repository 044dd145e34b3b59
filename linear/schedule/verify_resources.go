package schedule

import (
	"cmp"
	"fmt"
	"slices"
)

// A holding is the time for which a task holds some of a resource, pauses included.
type holding struct {
	Span
	task     *Task
	amount   Amount
	hasBegun bool
}

func (v *verifier) checkResources() error {
	holdings := make(map[string][]holding, len(v.project.Resources))
	for t, at := range v.done() {
		for name, amount := range t.Holds(at) {
			if at.Start < at.End {
				holdings[name] = append(holdings[name], holding{Span{at.Start, at.End}, t, amount, v.begun[t.Name]})
			}
		}
	}
	for _, r := range v.project.Resources {
		if err := cmp.Or(verifyCapacity(r, holdings[r.Name]), v.checkSetups(r, holdings[r.Name])); err != nil {
			return err
		}
	}
	return nil
}

// verifyCapacity sweeps over the times at which the load of r changes. At each, what ends goes first.
// The tasks that have begun may overload r, for as long as no other joins them.
func verifyCapacity(r Resource, holdings []holding) error {
	type event struct {
		at       Time
		load     Amount
		hasBegun bool
	}
	sweep := make([]event, 0, 2*len(holdings))
	for _, h := range holdings {
		sweep = append(sweep, event{h.Start, h.amount, h.hasBegun}, event{h.End, -h.amount, h.hasBegun})
	}
	slices.SortFunc(sweep, func(a, b event) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.load, b.load)) })
	var load, planned Amount
	for _, e := range sweep {
		load += e.load
		if !e.hasBegun {
			planned += e.load
		}
		if load > max(r.Capacity, 1) && planned > 0 {
			return fmt.Errorf("the schedule overloads %q at %d", r.Name, e.at)
		}
	}
	return nil
}

// checkSetups looks at the gap between each task on r and the next, and adds their setup to the sum.
// That before a task that has begun is past, and does not count.
func (v *verifier) checkSetups(r Resource, holdings []holding) error {
	if len(r.Setups) == 0 {
		return nil
	}
	slices.SortStableFunc(holdings, func(a, b holding) int { return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Start, b.Start)) })
	for i := 1; i < len(holdings); i++ {
		before, after := holdings[i-1], holdings[i]
		if after.hasBegun || before.task.Family == "" || after.task.Family == "" {
			continue
		}
		setup := r.Setups[before.task.Family][after.task.Family]
		if after.Start-before.End < setup {
			return fmt.Errorf("the schedule cuts short the setup of %q between %q and %q", r.Name, before.task.Name, after.task.Name)
		}
		addProduct(&v.setups, 1, setup)
	}
	return nil
}
