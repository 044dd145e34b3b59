package schedule

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// mostCopies limits the arcs that the links of phases come to.
const mostCopies = 1 << 22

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
	c.endsWait = map[shop.Task]bool{}
	for _, link := range c.project.Links {
		if to, ok := c.tasks[link.To]; ok && link.Elapsed && !link.ToEnd && link.Min.time != 0 {
			for _, t := range c.tasksOf(to) {
				c.endsWait[t] = true
			}
		}
	}
	for i, link := range c.project.Links {
		at := part.Link.At(i)
		c.time(at.In("min"), link.Min.time)
		c.time(at.In("max"), link.Max.time)
		c.addLink(at, link, at.In("from"), at.In("to"), false)
	}
}

// addLink adds a rule for each limit of a link, whose two names stand at sites of their own. If it
// is one of After, then its second task is done only if its first is.
func (c *compiler) addLink(at part.Site, link Link, fromAt, toAt part.Site, isAfter bool) {
	first, _ := lookUp(c, fromAt, part.Task, c.tasks, link.From)
	second, _ := lookUp(c, toAt, part.Task, c.tasks, link.To)
	if c.err == nil {
		c.checkLink(at, link, first, second)
	}
	if c.err != nil {
		return
	}
	// add adds the arcs of one limit, under one rule.
	add := func(lag Time, gap string, isMax bool) {
		rule := ""
		for _, from := range c.sources(first, link.FromStart) {
			for _, t := range c.tasksOf(second) {
				arc := shop.Arc{From: from, To: shop.Event{Task: t, IsEnd: link.ToEnd}, Lag: shop.Time(lag), Requires: isAfter && c.shop.Activities[first].Optional}
				if isMax {
					arc.From, arc.To, arc.Lag = arc.To, arc.From, -arc.Lag
				} else if link.Elapsed {
					c.elapse(&arc)
				}
				c.checkReach(at, &arc)
				if c.shop.IsVoid(&arc) {
					continue
				}
				if rule == "" {
					rule = c.rule(link.describe(gap))
				}
				arc.Rule = rule
				c.shop.Arcs = append(c.shop.Arcs, arc)
			}
		}
		if isMax {
			c.isMaximum[rule] = true
		}
	}
	switch least := link.Min.time; {
	case least != 0 && link.Elapsed:
		add(least, fmt.Sprint(" at least ", least, " elapsed"), false)
	case least != 0:
		add(least, fmt.Sprint(" at least ", least), false)
	case link.Min.set || !link.Max.set:
		add(0, "", false)
	}
	if most, ok := link.Max.Time(); ok {
		add(most, fmt.Sprint(" at most ", most), true)
	}
}

// describe words one limit of l, given the words for its gap.
func (l Link) describe(gap string) string {
	to, from := l.To, l.From
	if l.ToEnd {
		to += " ends"
	}
	if l.FromStart {
		from += " starts"
	}
	return to + gap + " after " + from
}

func (c *compiler) checkLink(at part.Site, link Link, first, second shop.Task) {
	isFromPhase := c.shop.Activities[first].IsPhase
	if isFromPhase || c.shop.Activities[second].IsPhase {
		c.copies += len(c.sources(first, link.FromStart)) * len(c.tasksOf(second))
	}
	switch {
	case c.isWithin(second, first) || isFromPhase && first == second:
		c.fail(at, "%s cannot wait for its own phase %s", source.Quote(link.To), source.Quote(link.From))
	case c.isWithin(first, second):
		c.fail(at, "the phase %s cannot wait for its own task %s", source.Quote(link.To), source.Quote(link.From))
	case isFromPhase && link.Max.set:
		c.fail(at.In("max"), "a greatest lag cannot count from a phase: name one of its tasks")
	case c.copies > mostCopies:
		c.fail(at, "the links of phases so far come to more than %d links of tasks", mostCopies)
	case !link.Elapsed:
	case link.Max.set:
		c.fail(at.In("elapsed"), "a greatest lag cannot be in elapsed time")
	case first == second:
		c.fail(at.In("elapsed"), "an elapsed lag needs two tasks")
	case c.project.Calendar != nil && max(link.Min.time, -link.Min.time) > Time(c.project.Calendar.days.LongestElapsed()):
		c.fail(at.In("elapsed"), "the elapsed lag of %d is more than a hundred years", link.Min.time)
	}
}

// checkReach refuses an arc that keeps two starts, or a start and an end, more than MaxTime apart.
func (c *compiler) checkReach(at part.Site, a *shop.Arc) {
	for _, end := range [...]struct {
		shop.Event
		lag shop.Time
	}{{a.From, a.Lag}, {a.To, -a.Lag}} {
		if end.IsEnd && end.lag+c.shop.Shortest(end.Task) > shop.MaxTime {
			c.fail(at, "the duration of %s and the lag add up to more than the limit of %d", source.Quote(c.shop.Activities[end.Task].Name), MaxTime)
		}
	}
}

// elapse has the lag of an arc count on the wall clock.
func (c *compiler) elapse(a *shop.Arc) {
	if c.project.Calendar == nil || a.Lag == 0 {
		return
	}
	days, lag, from, toEnd := c.project.Calendar.days, calendar.Time(a.Lag), c.project.Tasks[a.From.Task], a.To.IsEnd
	// Up to this time the lag begins as the next unit of work does. After it, it begins as the last one ends.
	lastMorning := shop.Time(0)
	switch {
	case c.shop.Activities[a.From.Task].IsPhase:
	case from.IsMilestone() && c.endsWait[a.From.Task]: // that wait may have run on through the night
		lastMorning = shop.Never
	case from.IsMilestone():
		lastMorning = shop.Time(ownFirstDay(from).day)
	case !a.From.IsEnd:
		lastMorning = shop.Never
	}
	settled, period := days.Settled()
	a.Lag, a.Elapsed = min(a.Lag, 0), &shop.Elapsed{
		Ready: func(t shop.Time) shop.Time {
			return shop.Time(days.Elapse(calendar.Time(t), t > lastMorning, lag, toEnd))
		},
		Longest: max(a.Lag, 0) + 1, Settled: shop.Time(settled+max(-lag, 0)) + 1, Period: shop.Time(period),
	}
	if lastMorning != shop.Never {
		a.Elapsed.Settled = max(a.Elapsed.Settled, lastMorning+1)
	}
}

// refuseCycle searches depth first along After, every name in which is known. A phase waits for its parts.
func (c *compiler) refuseCycle() {
	const (
		unseen = iota
		onPath
		done
	)
	tasks := c.project.Tasks
	waitsFor := mapped(tasks, func(t Task) []shop.Task { return mapped(t.After, func(name string) shop.Task { return c.tasks[name] }) })
	for _, phase := range c.shop.Phases {
		for _, t := range c.work[phase.Task] {
			waitsFor[t] = append(waitsFor[t], waitsFor[phase.Task]...)
		}
		waitsFor[phase.Task] = phase.Parts
	}
	state := make([]uint8, len(tasks))
	var path []shop.Task
	for root := range c.shop.Tasks() {
		for path = append(path, root); len(path) > 0; {
			t := path[len(path)-1]
			if len(waitsFor[t]) == 0 {
				state[t], path = done, path[:len(path)-1]
				continue
			}
			before := waitsFor[t][0]
			state[t], waitsFor[t] = onPath, waitsFor[t][1:]
			switch state[before] {
			case unseen:
				path = append(path, before)
			case onPath:
				names := mapped(append(path[slices.Index(path, before):], before), func(member shop.Task) string { return source.Quote(tasks[member].Name) })
				c.fail(part.Task.At(int(before)).In("after"), "a cycle of precedences: %s", strings.Join(names, " after "))
				return
			}
		}
	}
}
