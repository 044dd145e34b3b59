package schedule

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// maxWeight is the greatest size of a coefficient or a weight.
const maxWeight int64 = 1 << 40

// rule returns name, with a number after it if another rule has it.
func (c *compiler) rule(name string) string {
	unique := name
	for c.ruleUses[unique] > 0 {
		c.ruleUses[name]++
		unique = fmt.Sprintf("%s (%d)", name, c.ruleUses[name])
	}
	c.ruleUses[unique]++
	return unique
}

func (c *compiler) addWindows() {
	for i, t := range c.project.Tasks {
		at := part.Task.At(i)
		start := shop.StartOf(shop.Task(i))
		add := func(e shop.Event, earliest, latest shop.Time, what string) {
			rule := c.rule(t.Name + what)
			for _, e.Task = range c.tasksOf(e.Task) {
				c.shop.Windows = append(c.shop.Windows, shop.Window{Event: e, Earliest: max(earliest, 0), Latest: latest, Rule: rule})
			}
		}
		if release, ok := t.Release.Time(); ok {
			add(start, c.time(at.In("release"), release), shop.NoLatest, " released")
		}
		if deadline, ok := t.Deadline.Time(); ok {
			add(shop.EndOf(start.Task), 0, c.time(at.In("deadline"), deadline), " deadline")
		}
		// The evening before a milestone's first day is the same time as that day's morning,
		// so no limit on the time refutes a deadline or pin on the day before. An empty window does.
		if first, ok := c.firstDays[t.Name]; ok {
			if t.Deadline == At(first.day) {
				add(start, 0, -1, " deadline, before the day on which "+first.task+first.event)
			}
			if t.Pin == At(first.day-1) {
				add(start, 0, -1, " pinned, before the day on which "+first.task+first.event)
			}
		}
		if pin, ok := t.Pin.Time(); ok {
			add(start, c.time(at.In("pin"), pin), shop.Time(c.project.latestPinned(t)), " pinned")
			c.shop.Windows[len(c.shop.Windows)-1].IsPin = true
		}
	}
}

func (c *compiler) addRows() {
	for i, row := range c.project.Rows {
		limits := intervals.All()
		if lower, ok := row.Lower.Time(); ok {
			limits = intervals.AtLeast(intervals.Of(int64(lower)))
		}
		if upper, ok := row.Upper.Time(); ok {
			limits = limits.Intersect(intervals.AtMost(intervals.Of(int64(upper))))
		}
		c.shop.Rows = append(c.shop.Rows, shop.Row{
			Terms:  c.terms(part.Row.At(i).In("terms"), row.Terms),
			Limits: limits,
			Rule:   c.rule(cmp.Or(row.Name, fmt.Sprint("row ", i+1))),
		})
	}
}

// terms returns a sum with each task at most once, and no coefficient 0.
func (c *compiler) terms(at part.Site, terms []Term) (sum []shop.Term) {
	index := map[shop.Task]int{}
	for _, term := range terms {
		t, ok := lookUp(c, at, part.Task, c.tasks, term.Task)
		if ok && c.shop.Activities[t].Optional {
			c.fail(at, "%s may be left out, so its start cannot be part of a sum", source.Quote(term.Task))
		}
		if ok && c.shop.Activities[t].IsPhase {
			c.fail(at, "%s is a phase, so its start cannot be part of a sum", source.Quote(term.Task))
		}
		if _, ok := index[t]; !ok {
			index[t] = len(sum)
			sum = append(sum, shop.Term{Task: t})
		}
		coef := &sum[index[t]].Coef
		*coef += term.Coef
		for _, n := range [...]int64{term.Coef, *coef} {
			if n < -maxWeight || n > maxWeight {
				c.fail(at, "the coefficient of %s is %d, past the limit of ±%d", source.Quote(term.Task), n, maxWeight)
			}
		}
	}
	return slices.DeleteFunc(sum, func(t shop.Term) bool { return t.Coef == 0 })
}
