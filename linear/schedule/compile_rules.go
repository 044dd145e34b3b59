package schedule

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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

func (c *compiler) addPrecedences() {
	for i, t := range c.project.Tasks {
		at := part.Task.At(i).In("after")
		c.time(at.In("lag"), t.Lag)
		for _, before := range distinct(t.After) {
			c.addLink(at, Link{From: before, To: t.Name, Min: At(t.Lag)}, at, at, true)
		}
	}
}

func (c *compiler) addLinks() {
	for i, link := range c.project.Links {
		at := part.Link.At(i)
		c.time(at.In("min"), link.Min.time)
		c.time(at.In("max"), link.Max.time)
		c.addLink(at, link, at.In("from"), at.In("to"), false)
	}
}

// addLink adds an arc for each limit of a link, whose two names stand at sites of their own. If it
// is one of After, then its second task is done only if its first is.
func (c *compiler) addLink(at part.Site, link Link, fromAt, toAt part.Site, isAfter bool) {
	first, _ := lookUp(c, fromAt, part.Task, c.tasks, link.From)
	second, _ := lookUp(c, toAt, part.Task, c.tasks, link.To)
	if c.err != nil {
		return
	}
	from, to, after := shop.EndOf(first), shop.StartOf(second), " after "+link.From
	if link.FromStart {
		from, after = shop.StartOf(first), after+" starts"
	}
	add := func(from, to shop.Event, lag shop.Time, gap string) {
		arc := shop.Arc{From: from, To: to, Lag: lag, Requires: isAfter && c.shop.Activities[first].Optional}
		if from.IsEnd && lag+c.shop.Shortest(first) > shop.MaxTime || to.IsEnd && c.shop.Shortest(first)-lag > shop.MaxTime {
			c.fail(at, "the duration of %s and the lag add up to more than the limit of %d", source.Quote(link.From), MaxTime)
		}
		if !c.shop.IsVoid(&arc) {
			arc.Rule = c.rule(link.To + gap + after)
			c.shop.Arcs = append(c.shop.Arcs, arc)
		}
	}
	if least := link.Min.time; least != 0 {
		add(from, to, shop.Time(least), fmt.Sprint(" at least ", least))
	} else if link.Min.set || !link.Max.set {
		add(from, to, 0, "")
	}
	if most, ok := link.Max.Time(); ok {
		add(to, from, -shop.Time(most), fmt.Sprint(" at most ", most))
	}
}

// refuseCycle searches depth first along After, every name in which is known.
func (c *compiler) refuseCycle() {
	const (
		unseen = iota
		onPath
		done
	)
	tasks := c.project.Tasks
	state, next := make([]uint8, len(tasks)), make([]int, len(tasks))
	var path []shop.Task
	for root := range c.shop.Tasks() {
		for path = append(path, root); len(path) > 0; {
			t := path[len(path)-1]
			if next[t] == len(tasks[t].After) {
				state[t], path = done, path[:len(path)-1]
				continue
			}
			before := c.tasks[tasks[t].After[next[t]]]
			state[t] = onPath
			next[t]++
			switch state[before] {
			case unseen:
				path = append(path, before)
			case onPath:
				var names []string
				for _, member := range append(path[slices.Index(path, before):], before) {
					names = append(names, source.Quote(tasks[member].Name))
				}
				c.fail(part.Task.At(int(before)).In("after"), "a cycle of precedences: %s", strings.Join(names, " after "))
				return
			}
		}
	}
}

func (c *compiler) addWindows() {
	for i, t := range c.project.Tasks {
		at := part.Task.At(i)
		start := shop.StartOf(shop.Task(i))
		add := func(e shop.Event, earliest, latest shop.Time, what string) {
			c.shop.Windows = append(c.shop.Windows, shop.Window{Event: e, Earliest: max(earliest, 0), Latest: latest, Rule: c.rule(t.Name + what)})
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
