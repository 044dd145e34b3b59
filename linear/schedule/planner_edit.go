package schedule

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// Project returns a copy of the planner's project, with its edits and with its pins as they stand.
func (pl *Planner) Project() *Project {
	p := pl.project.snapshot()
	for t, pin := range pl.pins {
		p.Tasks[t].Pin = At(pin.start)
	}
	return p
}

// Edit calls edit with what [Planner.Project] returns, and has the planner go on with the result. So it can change anything:
// durations, tasks, links, leave, progress and pins. It returns the windows that are new or have changed.
// Its errors are those of [NewPlanner], and leave the planner as it was. It takes about as long as that call.
func (pl *Planner) Edit(ctx context.Context, edit func(*Project)) ([]Window, error) {
	p := pl.Project()
	edit(p)
	given := map[string]pin{} // by the caller, whose pins mean more than a project's
	for t, pin := range pl.pins {
		if pin.requires {
			given[pl.project.Tasks[t].Name] = pin
		}
	}
	next, err := newPlanner(ctx, p, pl.end, pl.settings, given)
	if err != nil {
		return nil, err
	}
	isOld := make(map[Window]bool, len(pl.windows))
	for _, w := range pl.windows {
		isOld[w] = true
	}
	*pl = *next
	return slices.DeleteFunc(pl.Windows(), func(w Window) bool { return isOld[w] }), nil
}

// assumePins makes the pins of p the planner's. One that is still as it was given to [Planner.Pin] keeps that meaning.
func (pl *Planner) assumePins(ctx context.Context, p *Project, given map[string]pin) error {
	for t, task := range p.Tasks {
		start, isPinned := task.Pin.Time()
		if !isPinned || pl.shop.Activities[t].HasBegun {
			continue
		}
		own, ok := given[task.Name]
		if !ok || own.start != start {
			own = pin{start: start, latest: p.latestPinned(task)}
		}
		pl.project.Tasks[t].Pin = Moment{}
		if err := pl.assume(ctx, shop.Task(t), own); err != nil {
			return err
		}
	}
	return nil
}

// RemoveTask takes a task out of p, with the links, precedences and terms that name it.
// A phase goes with all that is within it, and so does a phase that is left empty.
func (p *Project) RemoveTask(name string) error {
	first, err := p.FindTask(name)
	if err != nil {
		return err
	}
	isGone := map[string]bool{p.Tasks[first].Name: true}
	for gone := 0; gone < len(isGone); {
		gone = len(isGone)
		keepsPart := map[string]bool{} // by phase
		for _, t := range p.Tasks {
			if isGone[t.Parent] {
				isGone[t.Name] = true
			}
			keepsPart[t.Parent] = keepsPart[t.Parent] || !isGone[t.Name]
		}
		for phase, keeps := range keepsPart {
			if !keeps && phase != "" {
				isGone[phase] = true
			}
		}
	}
	p.Tasks = without(p.Tasks, func(t Task) bool { return isGone[t.Name] })
	for i := range p.Tasks {
		p.Tasks[i].After = without(p.Tasks[i].After, func(name string) bool { return isGone[name] })
	}
	p.Links = without(p.Links, func(l Link) bool { return isGone[l.From] || isGone[l.To] })
	namesGone := func(term Term) bool { return isGone[term.Task] }
	p.Goal.Starts, p.Rows = without(p.Goal.Starts, namesGone), slices.Clone(p.Rows)
	for i := range p.Rows {
		p.Rows[i].Terms = without(p.Rows[i].Terms, namesGone)
	}
	return nil
}

// without is [slices.DeleteFunc] on a copy, since tasks may share a list.
func without[T any](items []T, isGone func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), isGone)
}
