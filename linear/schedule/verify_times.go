package schedule

import (
	"fmt"
	"math/big"
)

func (v *verifier) checkDates() error {
	for dates := range v.done() { // a task, or its phase
		if !dates.Release.set && !dates.Deadline.set && !dates.Pin.set {
			continue
		}
		for t, at := range v.doneIn(dates) {
			switch dated := v.datedSpan(dates, at); {
			case v.begun[t.Name]:
			case dates.Release.set && at.Start < dates.Release.time:
				return fmt.Errorf("the schedule starts %q before its release", t.Name)
			case dates.Deadline.set && dated.End > dates.Deadline.time:
				return fmt.Errorf("the schedule ends %q after its deadline", t.Name)
			case dates.Pin.set && dated.Start != dates.Pin.time:
				return fmt.Errorf("the schedule moves %q from its pin", t.Name)
			}
		}
	}
	return nil
}

// datedSpan returns the times that a pin, a deadline and a due date are held against.
// For a milestone that goes by the day, they are the whole of its day.
func (v *verifier) datedSpan(t *Task, at Placement) Span {
	switch {
	case !v.project.MilestonesByDay || !v.isMilestone(t):
		return Span{at.Start, at.End}
	case v.mornings[at.Name]:
		return Span{at.Start, at.Start + 1}
	}
	return Span{at.Start - 1, at.Start}
}

// findMornings marks each milestone that cannot lie on the day before its time: the project starts then,
// or it or its phase is released or pinned then, or it directly follows such a milestone at the same time.
// An optional milestone passes its morning on only to those that are After it, and one that has begun to none.
func (v *verifier) findMornings() {
	if !v.project.MilestonesByDay {
		return
	}
	var pending []string
	milestones, followers := map[string]*Task{}, map[string][]string{}
	for t, at := range v.done() {
		if !v.isMilestone(t) {
			continue
		}
		if !v.begun[t.Name] {
			milestones[t.Name] = t
		}
		for dates := t; dates != nil; dates = v.tasks[dates.Parent] {
			if at.Start <= max(dates.Release.time, dates.Pin.time, 0) {
				pending = append(pending, t.Name)
			}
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
