package schedule

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// Check returns an error that names the first part of p that makes no sense, such as an unknown name
// or a cycle of After. A project that passes may still have no schedule.
func (p *Project) Check() error {
	_, err := p.compile()
	return err
}

// A compiler turns a project into a shop. It keeps the first fault, after which the shop is void.
type compiler struct {
	project   *Project
	shop      *shop.Shop
	tasks     map[string]shop.Task
	resources map[string]shop.ResourceID
	ruleUses  map[string]int
	firstDays map[string]firstDay // of the milestones, if they go by the day
	err       error
}

// compile checks p and returns it in numbers, with tasks and resources in the same order.
func (p *Project) compile() (*shop.Shop, error) {
	c := &compiler{
		project:   p,
		shop:      &shop.Shop{Choices: make([][]shop.ResourceID, len(p.Tasks))},
		tasks:     make(map[string]shop.Task, len(p.Tasks)),
		resources: make(map[string]shop.ResourceID, len(p.Resources)),
		ruleUses:  make(map[string]int, len(p.Tasks)),
	}
	if p.MilestonesByDay {
		c.firstDays = p.firstDays()
	}
	for _, step := range []func(){c.addResources, c.addTasks, c.addDemands, c.addPrecedences, c.refuseCycle, c.addLinks, c.addWindows, c.addRows, c.addGoal} {
		step()
		if c.err != nil {
			return nil, c.err
		}
	}
	return c.shop, nil
}

// describe names a part for a message.
func (p *Project) describe(at part.Site) string {
	switch at.Kind {
	case part.Task:
		return at.Describe(p.Tasks[at.Index].Name)
	case part.Resource:
		return at.Describe(p.Resources[at.Index].Name)
	case part.Row:
		return at.Describe(p.Rows[at.Index].Name)
	case part.Link:
		return fmt.Sprintf("link from %s to %s", source.Quote(p.Links[at.Index].From), source.Quote(p.Links[at.Index].To))
	default:
		return string(at.Kind)
	}
}

func (c *compiler) fail(at part.Site, format string, args ...any) {
	if c.err == nil {
		c.err = &part.Error{Site: at, Message: c.project.describe(at) + ": " + fmt.Sprintf(format, args...)}
	}
}

// within checks that the number at a site is in least..most.
func within[N ~int64](c *compiler, at part.Site, n, least, most N) {
	switch {
	case n < 0 && least == 0:
		c.fail(at, "%s is negative: %d", at.Field, n)
	case n < least || n > most:
		c.fail(at, "%s is %d, outside the limits of %d to %d", at.Field, n, least, most)
	}
}

// time checks a moment or a lag.
func (c *compiler) time(at part.Site, t Time) shop.Time {
	within(c, at, t, -MaxTime, MaxTime)
	return shop.Time(t)
}

// declare gives the part at a site its name.
func declare[ID ~int32](c *compiler, at part.Site, ids map[string]ID, name string) {
	if name == "" {
		c.fail(at.In("name"), part.NoName)
	} else if first, taken := ids[name]; taken {
		c.fail(at.In("name"), part.DuplicateName, at.Kind, first+1, at.Index+1)
	}
	ids[name] = ID(at.Index)
}

// lookUp returns the part of a kind that is named at a site.
func lookUp[ID ~int32](c *compiler, at part.Site, kind part.Kind, ids map[string]ID, name string) (ID, bool) {
	id, ok := ids[name]
	if !ok && c.err == nil {
		c.fail(at, "%s", source.Unknown(string(kind), name, slices.Values(slices.Sorted(maps.Keys(ids)))))
	}
	return id, ok
}

func (c *compiler) addResources() {
	for i, r := range c.project.Resources {
		at := part.Resource.At(i)
		declare(c, at, c.resources, r.Name)
		within(c, at.In("capacity"), r.Capacity, 0, shop.MaxAmount)
		c.shop.Resources = append(c.shop.Resources, shop.Resource{
			Name: r.Name, Capacity: int64(max(r.Capacity, 1)), Leave: c.leave(at.In("leave"), r.Leave),
		})
	}
}

// leave returns the times from 0 on that are in any of the spans, as the fewest spans, in order.
func (c *compiler) leave(at part.Site, spans []Span) (merged []shop.Span) {
	for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }) {
		if s.End < s.Start {
			c.fail(at, "the leave from %d to %d ends before it starts", s.Start, s.End)
		}
		start, end := max(c.time(at, s.Start), 0), c.time(at, s.End)
		switch last := len(merged) - 1; {
		case start >= end:
		case last >= 0 && start <= merged[last].End:
			merged[last].End = max(merged[last].End, end)
		default:
			merged = append(merged, shop.Span{Start: start, End: end})
		}
	}
	return merged
}

func (c *compiler) addTasks() {
	var total Time
	for i, t := range c.project.Tasks {
		at := part.Task.At(i)
		declare(c, at, c.tasks, t.Name)
		within(c, at.In("duration"), t.Duration, 0, MaxTime)
		total += t.Duration
		if total > MaxTime {
			c.fail(at.In("duration"), "the durations so far add up to more than the limit of %d", MaxTime)
		}
		c.shop.Names = append(c.shop.Names, t.Name)
		c.shop.Durations = append(c.shop.Durations, shop.Time(t.Duration))
	}
}

// addDemands leaves out the needs of a task of no duration, which holds nothing at any time.
func (c *compiler) addDemands() {
	for i, t := range c.project.Tasks {
		at := part.Task.At(i).In("needs")
		for _, name := range slices.Sorted(maps.Keys(t.Needs)) {
			r, ok := lookUp(c, at, part.Resource, c.resources, name)
			if !ok {
				return
			}
			switch resource, amount := &c.shop.Resources[r], int64(t.Needs[name]); {
			case amount < 0:
				c.fail(at, "it needs a negative amount of %s: %d", source.Quote(name), amount)
			case t.Duration == 0:
			case amount > resource.Capacity:
				c.fail(at, "it needs %d of %s, whose capacity is %d", amount, source.Quote(name), resource.Capacity)
			case amount > 0:
				resource.Uses = append(resource.Uses, shop.Use{Task: shop.Task(i), Amount: amount})
			}
		}
		at = at.In("oneOf")
		for _, name := range distinct(t.OneOf) {
			r, _ := lookUp(c, at, part.Resource, c.resources, name)
			if t.Needs[name] > 0 {
				c.fail(at, "%s is in both needs and oneOf", source.Quote(name))
			}
			c.shop.Choices[i] = append(c.shop.Choices[i], r)
		}
	}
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
