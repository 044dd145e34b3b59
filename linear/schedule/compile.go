package schedule

import (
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
	project    *Project
	shop       *shop.Shop
	tasks      map[string]shop.Task
	resources  map[string]shop.ResourceID
	stocks     map[string]shop.StockID
	families   map[string]shop.Family
	quantities Quantity // the sum of their sizes so far
	ruleUses   map[string]int
	firstDays  map[string]firstDay // of the milestones, if they go by the day
	earlier    []*Placement        // by task
	starts     map[shop.Task]Time  // of the tasks that have begun
	isMaximum  map[string]bool     // by the rule of a link: whether it is a greatest lag
	endsWait   map[shop.Task]bool  // by task: whether an elapsed lag leads to its start
	err        error

	outline
	followed map[shop.Task][]shop.Task // by task: those that its start waits for; made when first needed
	copies   int                       // of links, for the tasks of phases
}

// compile checks p and returns it in numbers, with tasks and resources in the same order.
func (p *Project) compile() (*shop.Shop, error) {
	c := &compiler{
		project:   p,
		shop:      &shop.Shop{Activities: slices.Grow([]shop.Activity(nil), len(p.Tasks))},
		stocks:    map[string]shop.StockID{},
		families:  map[string]shop.Family{},
		tasks:     make(map[string]shop.Task, len(p.Tasks)),
		resources: make(map[string]shop.ResourceID, len(p.Resources)),
		ruleUses:  make(map[string]int, len(p.Tasks)),
		earlier:   p.matched(p.Earlier),
		isMaximum: map[string]bool{},
	}
	if p.MilestonesByDay {
		c.firstDays = p.firstDays()
	}
	for _, step := range []func(){
		c.addResources, c.addStocks, c.addTasks, c.addPhases, c.addSetups, c.shop.MergeLeave,
		c.addPrecedences, c.refuseCycle, c.addLinks, c.addWindows, c.addRows, c.addProgress, c.addGoal,
	} {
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
	case part.Stock:
		return at.Describe(p.Stocks[at.Index].Name)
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
