package schedule

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// addSetups needs the families, which the tasks declare.
func (c *compiler) addSetups() {
	const mostCells = 1 << 24 // in all tables
	cells := 0
	var visitors [][]string
	for i, r := range c.project.Resources {
		at := part.Resource.At(i).In("setups")
		if len(r.Setups) == 0 {
			continue
		}
		if r.Capacity > 1 {
			c.fail(at, "setups need a capacity of 1, and it has %d: make each of them a resource, and let tasks choose", r.Capacity)
		}
		if visitors == nil {
			visitors = c.visitors()
		}
		changeovers, named := c.changeovers(at, r.Setups)
		c.checkIdleRows(at, r.Setups, slices.DeleteFunc(visitors[i], func(family string) bool { return named[family] }))
		cells += len(named)*len(named) + len(c.families)
		if cells > mostCells {
			c.fail(at, "the setups so far are between more than %d pairs of families", mostCells)
		}
		if c.err != nil {
			return
		}
		c.shop.Resources[i].Setups = shop.NewSetups(changeovers)
	}
}

// visitors returns, by resource, the family of each task that has one and may hold it.
func (c *compiler) visitors() [][]string {
	families := make([][]string, len(c.shop.Resources))
	for t, a := range c.shop.Activities {
		for k := 0; k < len(a.Modes) && a.Family != 0; k++ {
			for _, need := range a.Modes[k].Needs {
				families[need.Resource] = append(families[need.Resource], c.project.Tasks[t].Family)
			}
		}
	}
	return families
}

// changeovers returns those of a table that are between the families of tasks, and which of these families it names.
// A machine's table outlives this week's orders, so it may also name a family that only has a row in it.
func (c *compiler) changeovers(at part.Site, table map[string]map[string]Time) (all []shop.Changeover, named map[string]bool) {
	named = map[string]bool{}
	find := func(name string) (shop.Family, bool) {
		if _, hasRow := table[name]; hasRow && c.families[name] == 0 {
			return 0, false
		}
		named[name] = true
		return lookUp(c, at, "family", c.families, name)
	}
	for _, from := range sortedKeys(table) {
		first, hasFirst := find(from)
		for _, to := range sortedKeys(table[from]) {
			second, hasSecond := find(to)
			if time := table[from][to]; time < 0 {
				c.fail(at, "the setup from %s to %s is negative: %d", source.Quote(from), source.Quote(to), time)
			}
			if time := c.time(at, table[from][to]); hasFirst && hasSecond {
				all = append(all, shop.Changeover{From: first, To: second, Time: time})
			}
		}
	}
	return all, named
}

// checkIdleRows refuses a row for a family that no task has, if that looks like a slip for one that the table misses.
func (c *compiler) checkIdleRows(at part.Site, table map[string]map[string]Time, missed []string) {
	slices.Sort(missed)
	missed = slices.Compact(missed)
	for _, name := range sortedKeys(table) {
		if c.families[name] != 0 || c.err != nil {
			continue
		}
		if meant, ok := source.Nearest(name, slices.Values(missed)); ok {
			c.fail(at, "unknown family %s: did you mean %s? If they are two, list both in the setups", source.Quote(name), source.Quote(meant))
		}
	}
}
