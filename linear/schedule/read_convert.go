package schedule

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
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
		Stocks:    mapped(file.Stocks, stockFrom),
		Goal:      goalFrom(file.Goal),
		Warnings:  file.Warnings,
		Now:       momentFrom(file.Now),
		Earlier:   mapped(file.Earlier, placementFrom),
		Unit:      Unit(file.Unit),
	}
	if file.Calendar != nil {
		p.Calendar, p.MilestonesByDay = &Calendar{*file.Calendar}, file.Calendar.Unit() == calendar.Day
	}
	return p
}

func taskFrom(t read.Task) Task {
	return Task{
		Name: t.Name, Duration: Time(t.Duration), After: t.After, Lag: Time(t.Lag), Needs: numbersFrom[Amount](t.Needs), OneOf: t.OneOf,
		Release: momentFrom(t.Release), Deadline: momentFrom(t.Deadline), Pin: momentFrom(t.Pin),
		Due: momentFrom(t.Due), Weight: t.Weight,
		Modes: mapped(t.Modes, modeFrom), Family: t.Family, Pause: t.Pause, Optional: t.Optional, SkipCost: t.SkipCost,
		Takes: numbersFrom[Quantity](t.Takes), Gives: numbersFrom[Quantity](t.Gives), Parent: t.Parent, Progress: progressFrom(t.Progress),
	}
}

func progressFrom(p read.Progress) Progress {
	return Progress{momentFrom(p.ActualStart), momentFrom(p.ActualEnd), momentFrom(p.Remaining), Percent(p.Percent), p.NotBegun}
}

func modeFrom(m read.Mode) Mode {
	return Mode{Time(m.Duration), numbersFrom[Amount](m.Needs), m.Cost, numbersFrom[Quantity](m.Takes), numbersFrom[Quantity](m.Gives)}
}

func resourceFrom(r read.Resource) Resource {
	return Resource{
		Name: r.Name, Capacity: Amount(r.Capacity), Leave: mapped(r.Leave, spanFrom),
		Work: r.Work, Hours: mapped(r.Hours, func(s calendar.Shift) Shift { return Shift(s) }),
		Setups: mappedValues(r.Setups, numbersFrom[Time, read.Time]), Shares: Amount(r.Shares),
	}
}

func stockFrom(s read.Stock) Stock {
	deliveries := mapped(s.Deliveries, func(d read.Delivery) Delivery { return Delivery{Time(d.At), Quantity(d.Amount)} })
	return Stock{s.Name, Quantity(s.Amount), deliveries}
}

func goalFrom(g read.Goal) Goal {
	return Goal{g.Makespan, g.Lateness, mapped(g.Starts, termFrom), g.LateTasks, g.Earliness, g.Setups, g.Changes}
}

func linkFrom(l read.Link) Link {
	return Link{From: l.From, To: l.To, Min: momentFrom(l.Min), Max: momentFrom(l.Max), FromStart: l.FromStart, ToEnd: l.ToEnd, Elapsed: l.Elapsed}
}

func rowFrom(r read.Row) Row {
	return Row{r.Name, mapped(r.Terms, termFrom), momentFrom(r.Lower), momentFrom(r.Upper)}
}

func termFrom(t read.Term) Term { return Term(t) }

func momentFrom(m read.Moment) Moment { return Moment{Time(m.Time), m.IsSet} }

func placementFrom(at read.Placement) Placement {
	return Placement{at.Name, Time(at.Start), Time(at.End), at.Resource, at.Mode, at.Skipped}
}

// mapped returns f of each item, or nil if there are none.
func mapped[From, To any](items []From, f func(From) To) []To {
	results := slices.Grow([]To(nil), len(items))
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}

// mappedValues returns f of each value, or nil if values is nil.
func mappedValues[From, To any](values map[string]From, f func(From) To) map[string]To {
	if values == nil {
		return nil
	}
	results := make(map[string]To, len(values))
	for name, value := range values {
		results[name] = f(value)
	}
	return results
}

func numbersFrom[To, From ~int64](numbers map[string]From) map[string]To {
	return mappedValues(numbers, func(n From) To { return To(n) })
}
