package schedule

import (
	"cmp"
	"fmt"
	"slices"
)

// A holding is the time for which a task holds some of a resource, pauses included.
type holding struct {
	Span
	task   *Task
	amount Amount
}

func (v *verifier) checkResources() error {
	holdings := make(map[string][]holding, len(v.project.Resources))
	for t, at := range v.done() {
		for name, amount := range t.Holds(at) {
			holdings[name] = append(holdings[name], holding{Span{at.Start, at.End}, t, amount})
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
func verifyCapacity(r Resource, holdings []holding) error {
	type event struct {
		at   Time
		load Amount
	}
	sweep := make([]event, 0, 2*len(holdings))
	for _, h := range holdings {
		sweep = append(sweep, event{h.Start, h.amount}, event{h.End, -h.amount})
	}
	slices.SortFunc(sweep, func(a, b event) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.load, b.load)) })
	load := Amount(0)
	for _, e := range sweep {
		load += e.load
		if load > max(r.Capacity, 1) {
			return fmt.Errorf("the schedule overloads %q at %d", r.Name, e.at)
		}
	}
	return nil
}

// checkSetups looks at the gap between each task on r and the next, and adds their setup to the sum.
func (v *verifier) checkSetups(r Resource, holdings []holding) error {
	if len(r.Setups) == 0 {
		return nil
	}
	slices.SortFunc(holdings, func(a, b holding) int { return cmp.Compare(a.Start, b.Start) })
	for i := 1; i < len(holdings); i++ {
		before, after := holdings[i-1], holdings[i]
		if before.task.Family == "" || after.task.Family == "" {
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
