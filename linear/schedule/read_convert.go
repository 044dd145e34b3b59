package schedule

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/read"
)

// Package read cannot import this one, so it has types of its own with the same fields.
// TestEveryFieldThatIsReadArrives fails if one is added there and not copied here.

func projectFrom(file *read.Project) *Project {
	p := &Project{
		Tasks:     mapped(file.Tasks, taskFrom),
		Resources: mapped(file.Resources, resourceFrom),
		Links:     mapped(file.Links, linkFrom),
		Rows:      mapped(file.Rows, rowFrom),
		Goal:      Goal{file.Goal.Makespan, file.Goal.Lateness, mapped(file.Goal.Starts, termFrom)},
		Warnings:  file.Warnings,
	}
	if file.Calendar != nil {
		p.Calendar, p.MilestonesByDay = &Calendar{*file.Calendar}, true
	}
	return p
}

func taskFrom(t read.Task) Task {
	task := Task{
		Name: t.Name, Duration: Time(t.Duration), After: t.After, Lag: Time(t.Lag), OneOf: t.OneOf,
		Release: momentFrom(t.Release), Deadline: momentFrom(t.Deadline), Pin: momentFrom(t.Pin),
		Due: momentFrom(t.Due), Weight: t.Weight,
	}
	if t.Needs != nil {
		task.Needs = make(map[string]Amount, len(t.Needs))
	}
	for resource, amount := range t.Needs {
		task.Needs[resource] = Amount(amount)
	}
	return task
}

func resourceFrom(r read.Resource) Resource {
	return Resource{r.Name, Amount(r.Capacity), mapped(r.Leave, spanFrom)}
}

func linkFrom(l read.Link) Link {
	return Link{l.From, l.To, momentFrom(l.Min), momentFrom(l.Max), l.FromStart}
}

func rowFrom(r read.Row) Row {
	return Row{r.Name, mapped(r.Terms, termFrom), momentFrom(r.Lower), momentFrom(r.Upper)}
}

func termFrom(t read.Term) Term { return Term(t) }

func momentFrom(m read.Moment) Moment { return Moment{Time(m.Time), m.IsSet} }

func placementFrom(at read.Placement) Placement {
	return Placement{at.Name, Time(at.Start), Time(at.End), at.Resource}
}

// mapped returns f of each item, or nil if there are none.
func mapped[From, To any](items []From, f func(From) To) []To {
	results := slices.Grow([]To(nil), len(items))
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}
