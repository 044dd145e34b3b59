package schedule

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// Check returns an error that names the first part of p that makes no sense, such as an unknown name
// or a cycle of After. A project that passes may still have no schedule.
func (p *Project) Check() error {
	_, err := p.compile()
	return err
}

// A site is a part of a project, or one of its fields as a file spells it.
type site struct {
	kind  partKind
	index int
	field string
}

type partKind string

const (
	taskPart     partKind = "task"
	resourcePart partKind = "resource"
	linkPart     partKind = "link"
	rowPart      partKind = "row"
	goalPart     partKind = "goal"
)

func (s site) in(field string) site { return site{s.kind, s.index, field} }

// A projectError is a fault in a project. A reader knows where its site is in the file.
type projectError struct {
	site    site
	message string
}

func (e *projectError) Error() string { return e.message }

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
		if step(); c.err != nil {
			return nil, c.err
		}
	}
	return c.shop, nil
}

// describe names a part: by its name if it has one, and else by its number from 1.
func (p *Project) describe(at site) string {
	var name string
	switch at.kind {
	case taskPart:
		name = p.Tasks[at.index].Name
	case resourcePart:
		name = p.Resources[at.index].Name
	case rowPart:
		name = p.Rows[at.index].Name
	case linkPart:
		return fmt.Sprintf("link from %s to %s", source.Quote(p.Links[at.index].From), source.Quote(p.Links[at.index].To))
	case goalPart:
		return string(goalPart)
	}
	if name == "" {
		return fmt.Sprint(at.kind, " ", at.index+1)
	}
	return fmt.Sprint(at.kind, " ", source.Quote(name))
}

func (c *compiler) fail(at site, format string, args ...any) {
	if c.err == nil {
		c.err = &projectError{at, c.project.describe(at) + ": " + fmt.Sprintf(format, args...)}
	}
}

// within checks that the number at a site is in least..most.
func within[N ~int64](c *compiler, at site, n, least, most N) {
	switch {
	case n < 0 && least == 0:
		c.fail(at, "%s is negative: %d", at.field, n)
	case n < least || n > most:
		c.fail(at, "%s is %d, outside the limits of %d to %d", at.field, n, least, most)
	}
}

// time checks a moment or a lag.
func (c *compiler) time(at site, t Time) shop.Time {
	within(c, at, t, -MaxTime, MaxTime)
	return shop.Time(t)
}

const (
	noName        = "it has no name"
	duplicateName = "duplicate name: %ss %d and %d both have it"
)

// declare gives the part at a site its name.
func declare[ID ~int32](c *compiler, at site, ids map[string]ID, name string) {
	if name == "" {
		c.fail(at.in("name"), noName)
	} else if first, taken := ids[name]; taken {
		c.fail(at.in("name"), duplicateName, at.kind, first+1, at.index+1)
	}
	ids[name] = ID(at.index)
}

// lookUp returns the part of a kind that is named at a site.
func lookUp[ID ~int32](c *compiler, at site, kind partKind, ids map[string]ID, name string) (ID, bool) {
	id, ok := ids[name]
	if !ok && c.err == nil {
		c.fail(at, "%s", source.Unknown(string(kind), name, slices.Values(slices.Sorted(maps.Keys(ids)))))
	}
	return id, ok
}

func (c *compiler) addResources() {
	for i, r := range c.project.Resources {
		at := site{kind: resourcePart, index: i}
		declare(c, at, c.resources, r.Name)
		within(c, at.in("capacity"), r.Capacity, 0, shop.MaxAmount)
		c.shop.Resources = append(c.shop.Resources, shop.Resource{
			Name: r.Name, Capacity: int64(max(r.Capacity, 1)), Leave: c.leave(at.in("leave"), r.Leave),
		})
	}
}

// leave returns the times from 0 on that are in any of the spans, as the fewest spans, in order.
func (c *compiler) leave(at site, spans []Span) (merged []shop.Span) {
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
		at := site{kind: taskPart, index: i}
		declare(c, at, c.tasks, t.Name)
		within(c, at.in("duration"), t.Duration, 0, MaxTime)
		if total += t.Duration; total > MaxTime {
			c.fail(at.in("duration"), "the durations so far add up to more than the limit of %d", MaxTime)
		}
		c.shop.Names = append(c.shop.Names, t.Name)
		c.shop.Durations = append(c.shop.Durations, shop.Time(t.Duration))
	}
}

// addDemands leaves out the needs of a task of no duration, which holds nothing at any time.
func (c *compiler) addDemands() {
	for i, t := range c.project.Tasks {
		at := site{taskPart, i, "needs"}
		for _, name := range slices.Sorted(maps.Keys(t.Needs)) {
			r, ok := lookUp(c, at, resourcePart, c.resources, name)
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
		at = at.in("oneOf")
		for _, name := range distinct(t.OneOf) {
			r, _ := lookUp(c, at, resourcePart, c.resources, name)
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
