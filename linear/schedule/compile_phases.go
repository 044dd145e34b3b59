package schedule

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// mostDepth limits how many phases a task may be within.
const mostDepth = 64

// An outline says which tasks are within which phases. Both maps are empty for a project without phases.
type outline struct {
	above map[shop.Task][]shop.Task // by task or phase: the phases that it is within, from the nearest
	work  map[shop.Task][]shop.Task // by phase: the tasks within it, at any depth, that are no phases
}

// tasksOf returns the tasks that a rule about t holds for.
func (o outline) tasksOf(t shop.Task) []shop.Task {
	if work, isPhase := o.work[t]; isPhase {
		return work
	}
	return []shop.Task{t}
}

func (o outline) isWithin(t, phase shop.Task) bool { return slices.Contains(o.above[t], phase) }

func (c *compiler) addPhases() {
	s, parts := c.shop, map[shop.Task][]shop.Task{}
	c.outline = outline{map[shop.Task][]shop.Task{}, map[shop.Task][]shop.Task{}}
	for t := range s.Tasks() {
		if name := c.project.Tasks[t].Parent; name != "" {
			parent, _ := lookUp(c, part.Task.At(int(t)).In("parent"), part.Task, c.tasks, name)
			parts[parent], s.Activities[parent].IsPhase = append(parts[parent], t), true
		}
	}
	for t := shop.Task(0); t < s.Tasks() && c.err == nil && len(parts) > 0; t++ {
		c.above[t] = c.phasesAbove(t)
		if s.Activities[t].IsPhase {
			c.refuseWork(t)
			s.Phases = append(s.Phases, shop.Phase{Task: t, Parts: parts[t]})
			continue
		}
		for _, phase := range c.above[t] {
			c.work[phase] = append(c.work[phase], t)
		}
	}
	slices.SortStableFunc(s.Phases, func(a, b shop.Phase) int { return len(c.above[b.Task]) - len(c.above[a.Task]) })
	for _, phase := range s.Phases {
		for _, t := range phase.Parts {
			rule := c.rule(s.Activities[t].Name + " is part of " + s.Activities[phase.Task].Name)
			s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(t), To: shop.StartOf(phase.Task), Rule: rule})
		}
	}
}

func (c *compiler) phasesAbove(t shop.Task) (phases []shop.Task) {
	at := part.Task.At(int(t)).In("parent")
	for name := c.project.Tasks[t].Parent; name != "" && c.err == nil; name = c.project.Tasks[c.tasks[name]].Parent {
		switch phase := c.tasks[name]; {
		case phase == t || slices.Contains(phases, phase):
			c.fail(at, "the phase %s is part of itself", source.Quote(name))
		case len(phases) == mostDepth:
			c.fail(at, "it is within more than %d phases", mostDepth)
		default:
			phases = append(phases, phase)
		}
	}
	return phases
}

// refuseWork refuses the fields that mean nothing for a phase.
func (c *compiler) refuseWork(phase shop.Task) {
	t := &c.project.Tasks[phase]
	for _, field := range []struct {
		name  string
		isSet bool
	}{
		{"duration", t.Duration != 0}, {"needs", len(t.Needs) > 0}, {"oneOf", len(t.OneOf) > 0}, {"modes", len(t.Modes) > 0},
		{"takes", len(t.Takes) > 0}, {"gives", len(t.Gives) > 0}, {"skipCost", t.Optional}, {"pin", t.Pin.set}, {"progress", t.Progress != Progress{}},
	} {
		if field.isSet {
			c.fail(part.Task.At(int(phase)).In(field.name), "it is a phase, which only spans its tasks: give its %s to those", field.name)
		}
	}
}

func (c *compiler) hasRequired(tasks []shop.Task) bool {
	return slices.ContainsFunc(tasks, func(t shop.Task) bool { return !c.shop.Activities[t].Optional })
}

// sources returns the events that stand for the start or the end of t, where another task waits for it.
func (c *compiler) sources(t shop.Task, isStart bool) []shop.Event {
	switch work, isPhase := c.work[t]; {
	case isStart && isPhase:
		return mapped(c.firstTasks(t), shop.StartOf)
	case isStart:
		return []shop.Event{shop.StartOf(t)}
	case isPhase && !c.hasRequired(work): // if all are left out, nothing waits
		return mapped(work, shop.EndOf)
	}
	return []shop.Event{shop.EndOf(t)}
}

// firstTasks returns the tasks of a phase that follow no other of it, or all if each of those may be left out.
func (c *compiler) firstTasks(phase shop.Task) []shop.Task {
	if c.followed == nil {
		c.followed = map[shop.Task][]shop.Task{}
		for t := range c.shop.Tasks() {
			c.followed[t] = mapped(c.project.Tasks[t].After, func(name string) shop.Task { return c.tasks[name] })
		}
		for _, link := range c.project.Links {
			if !link.ToEnd && (link.Min.set || !link.Max.set) {
				c.followed[c.tasks[link.To]] = append(c.followed[c.tasks[link.To]], c.tasks[link.From])
			}
		}
	}
	follows := func(t shop.Task) bool {
		return slices.ContainsFunc(c.followed[t], func(before shop.Task) bool { return c.isWithin(before, phase) })
	}
	first := slices.DeleteFunc(slices.Clone(c.work[phase]), func(t shop.Task) bool { return follows(t) || slices.ContainsFunc(c.above[t], follows) })
	if !c.hasRequired(first) {
		return c.work[phase]
	}
	return first
}
