package schedule

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// mostNeeds limits the needs and flows of all modes together, in which a task's own count once for each of its modes.
const mostNeeds = 1 << 26

func (c *compiler) addTasks() {
	var total shop.Time
	needs := 0
	for i, t := range c.project.Tasks {
		at := part.Task.At(i)
		declare(c, at, c.tasks, t.Name)
		within(c, at.In("skipCost"), t.SkipCost, 0, maxWeight)
		if t.SkipCost > 0 && !t.Optional {
			c.fail(at.In("skipCost"), "it has a cost of being left out, but is not optional")
		}
		needs += (len(t.Needs) + len(t.Takes) + len(t.Gives)) * max(len(t.OneOf), len(t.Modes), 1)
		if needs > mostNeeds {
			c.fail(at.In("needs"), "the tasks so far have more than %d needs, counted once for each choice", mostNeeds)
			return
		}
		a := shop.Activity{Name: t.Name, Family: c.family(t.Family), Pauses: t.Pause, Optional: t.Optional, SkipCost: t.SkipCost}
		if len(t.Modes) > 0 {
			c.addModes(&a, at, t)
		} else {
			c.addChoices(&a, at, t)
		}
		total += slices.MaxFunc(a.Modes, func(m, n shop.Mode) int { return cmp.Compare(m.Duration, n.Duration) }).Duration
		if c.err == nil && total > shop.MaxTime {
			c.fail(at.In("duration"), "the durations so far add up to more than the limit of %d", MaxTime)
		}
		c.shop.Activities = append(c.shop.Activities, a)
	}
}

// family returns the number of a family, which the first task to name it declares.
func (c *compiler) family(name string) shop.Family {
	if _, ok := c.families[name]; !ok && name != "" {
		c.families[name] = shop.Family(len(c.families) + 1)
	}
	return c.families[name]
}

func (c *compiler) addModes(a *shop.Activity, at part.Site, t Task) {
	if t.Duration != 0 || len(t.Needs) > 0 || len(t.OneOf) > 0 {
		c.fail(at.In("modes"), "it has modes, so its duration and what it needs belong in each of those")
	}
	a.HasModes = true
	for k, way := range t.Modes {
		a.Modes = append(a.Modes, c.mode(at.InMode(k+1), way))
		c.addFlows(&a.Modes[k], at, t.Takes, t.Gives)
	}
}

// addChoices gives a task without Modes one mode, or one for each resource of its OneOf.
func (c *compiler) addChoices(a *shop.Activity, at part.Site, t Task) {
	base := c.mode(at, Mode{Duration: t.Duration, Needs: t.Needs, Takes: t.Takes, Gives: t.Gives})
	if len(t.OneOf) == 0 {
		a.Modes = []shop.Mode{base}
		return
	}
	at = at.In("oneOf")
	for _, name := range distinct(t.OneOf) {
		r, _ := lookUp(c, at, part.Resource, c.resources, name)
		if t.Needs[name] > 0 {
			c.fail(at, "%s is in both needs and oneOf", source.Quote(name))
		}
		mode := base
		if mode.Duration > 0 {
			mode.Needs = append(slices.Clip(base.Needs), shop.Need{Resource: r, Amount: 1})
			slices.SortFunc(mode.Needs, byResource)
		}
		a.Modes, a.Choices = append(a.Modes, mode), append(a.Choices, r)
	}
}

func byResource(a, b shop.Need) int { return cmp.Compare(a.Resource, b.Resource) }

// mode leaves out the needs of a mode of no duration, which holds nothing at any time.
func (c *compiler) mode(at part.Site, way Mode) shop.Mode {
	within(c, at.In("duration"), way.Duration, 0, MaxTime)
	within(c, at.In("cost"), way.Cost, 0, maxWeight)
	mode := shop.Mode{Duration: shop.Time(way.Duration), Cost: way.Cost}
	for _, name := range sortedKeys(way.Needs) {
		r, ok := lookUp(c, at.In("needs"), part.Resource, c.resources, name)
		switch amount := int64(way.Needs[name]); {
		case !ok:
		case amount < 0:
			c.fail(at.In("needs"), "it needs a negative amount of %s: %d", source.Quote(name), amount)
		case way.Duration == 0:
		case amount > c.shop.Resources[r].Capacity:
			c.fail(at.In("needs"), "it needs %d of %s, whose capacity is %d", amount, source.Quote(name), c.shop.Resources[r].Capacity)
		case amount > 0:
			mode.Needs = append(mode.Needs, shop.Need{Resource: r, Amount: amount})
		}
	}
	slices.SortFunc(mode.Needs, byResource)
	c.addFlows(&mode, at, way.Takes, way.Gives)
	return mode
}

// sortedKeys spares the many maps that are empty an allocation.
func sortedKeys[V any](m map[string]V) []string {
	if len(m) == 0 {
		return nil
	}
	return slices.Sorted(maps.Keys(m))
}

// distinct returns the names in order, each once.
func distinct(names []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		again := seen[name]
		seen[name] = true
		return again
	})
}
