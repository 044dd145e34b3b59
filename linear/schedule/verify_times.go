package schedule

import (
	"fmt"
	"math/big"
)

func (v *verifier) checkPrecedences() error {
	for t, at := range v.done() {
		for _, name := range t.After {
			switch before := v.placed[name]; {
			case before.Skipped:
				return fmt.Errorf("the schedule does %q without %q", t.Name, name)
			case at.Start-before.End < t.Lag:
				return fmt.Errorf("the schedule starts %q too soon after %q", t.Name, name)
			}
		}
	}
	return nil
}

func (v *verifier) checkLinks() error {
	for _, link := range v.project.Links {
		if v.placed[link.From].Skipped || v.placed[link.To].Skipped {
			continue
		}
		from := v.placed[link.From].End
		if link.FromStart {
			from = v.placed[link.From].Start
		}
		gap := v.placed[link.To].Start - from
		if link.Min.set && gap < link.Min.time || link.Max.set && gap > link.Max.time || !link.Min.set && !link.Max.set && gap < 0 {
			return fmt.Errorf("the schedule breaks the link from %q to %q", link.From, link.To)
		}
	}
	return nil
}

func (v *verifier) checkDates() error {
	for t, at := range v.done() {
		switch dated := v.datedSpan(t, at); {
		case t.Release.set && at.Start < t.Release.time:
			return fmt.Errorf("the schedule starts %q before its release", t.Name)
		case t.Deadline.set && dated.End > t.Deadline.time:
			return fmt.Errorf("the schedule ends %q after its deadline", t.Name)
		case t.Pin.set && dated.Start != t.Pin.time:
			return fmt.Errorf("the schedule moves %q from its pin", t.Name)
		}
	}
	return nil
}

// datedSpan returns the times that a pin, a deadline and a due date are held against.
// For a milestone that goes by the day, they are the whole of its day.
func (v *verifier) datedSpan(t *Task, at Placement) Span {
	switch {
	case !v.project.MilestonesByDay || !t.IsMilestone():
		return Span{at.Start, at.End}
	case v.mornings[at.Name]:
		return Span{at.Start, at.Start + 1}
	}
	return Span{at.Start - 1, at.Start}
}

// findMornings marks each milestone that cannot lie on the day before its time: the project starts then,
// or it is released or pinned then, or it directly follows such a milestone at the same time.
// An optional milestone passes its morning on only to those that are After it.
func (v *verifier) findMornings() {
	if !v.project.MilestonesByDay {
		return
	}
	var pending []string
	milestones, followers := map[string]*Task{}, map[string][]string{}
	for t, at := range v.done() {
		if t.IsMilestone() {
			milestones[t.Name] = t
		}
		if t.IsMilestone() && (at.Start == 0 || t.Release == At(at.Start) || t.Pin == At(at.Start)) {
			pending = append(pending, t.Name)
		}
	}
	follow := func(first, second string, byLink bool) {
		a, b := milestones[first], milestones[second]
		if a != nil && b != nil && v.placed[first].Start == v.placed[second].Start && (!byLink || !a.Optional) {
			followers[first] = append(followers[first], second)
		}
	}
	for t := range v.done() {
		for _, before := range t.After {
			if t.Lag == 0 {
				follow(before, t.Name, false)
			}
		}
	}
	for _, link := range v.project.Links {
		if link.Min.time == 0 && (link.Min.set || !link.Max.set) {
			follow(link.From, link.To, true)
		}
		if link.Max == At(0) {
			follow(link.To, link.From, true)
		}
	}
	for v.mornings = map[string]bool{}; len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; !v.mornings[name] {
			v.mornings[name], pending = true, append(pending, followers[name]...)
		}
	}
}

func (v *verifier) checkRows() error {
	for i, row := range v.project.Rows {
		sum := v.sum(row.Terms)
		if row.Lower.set && sum.Cmp(big.NewInt(int64(row.Lower.time))) < 0 || row.Upper.set && sum.Cmp(big.NewInt(int64(row.Upper.time))) > 0 {
			return fmt.Errorf("the schedule breaks row %d", i+1)
		}
	}
	return nil
}
