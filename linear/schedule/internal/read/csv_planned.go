package read

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// plannedDuration returns the working time between the start and the end that a row gives.
func (c *csvReader) plannedDuration(start, end word) Time {
	from, to := c.began(start), c.ended(end)
	if to < from {
		c.fail(end.at, "the task ends before it starts")
	}
	return to - from
}

// readPlanned adds the dates that a planning program gave the last task to the earlier plan.
func (c *csvReader) readPlanned(rec record, id rowID, links []Link) {
	task := &c.project.Tasks[len(c.project.Tasks)-1]
	start, hasStart := rec.cells["start"]
	if !hasStart || c.err != nil {
		return
	}
	at := Placement{Name: task.Name, Start: c.began(start)}
	switch day := c.wholeDay(start); {
	case day.Start == day.End:
	case task.Duration == 0 && !c.rows[id].isPhase:
		at.Start = milestoneOn(day, task, len(links) > 0 || c.waitsWithPhase(id))
	case c.scale.clock.Unit() != calendar.Day:
		// The date does not say when on that day. The program started it as soon as its links allowed.
		c.waits[id] = c.readyAfter(task, links)
		for above, depth := id, 0; above != noRow && depth < mostLevels; above, depth = c.rows[above].above, depth+1 {
			if ready := c.waits[above]; ready < day.End {
				at.Start = max(at.Start, ready)
			}
		}
	}
	at.End = at.Start + min(task.Duration, maxTime)
	if end, ok := rec.cells["end"]; ok && task.Duration > 0 {
		// A bare date leaves the end open within its day, so the duration decides if it can.
		if day := c.wholeDay(end); at.End <= day.Start || at.End > day.End {
			at.End = max(c.ended(end), at.Start)
		}
	}
	c.project.Earlier, c.planned[at.Name] = append(c.project.Earlier, at), calendar.Span{Start: at.Start, End: at.End}
	for above, depth := c.rows[id].above, 0; above != noRow && depth < mostLevels && !c.rows[id].isPhase; above, depth = c.rows[above].above, depth+1 {
		c.phaseEnds[c.rows[above].task] = max(c.phaseEnds[c.rows[above].task], at.End)
	}
}

// endPhases ends each phase of the earlier plan with the last of its tasks.
func (c *csvReader) endPhases() {
	for i, at := range c.project.Earlier {
		c.project.Earlier[i].End = max(at.End, c.phaseEnds[at.Name])
	}
}

// mostLevels bounds a walk up the phases, which may form a cycle until the project is checked.
const mostLevels = 100

// waitsWithPhase reports whether a row is part of a phase that starts after the project does.
func (c *csvReader) waitsWithPhase(id rowID) bool {
	above := c.rows[id].above
	return above != noRow && c.planned[c.rows[above].task].Start > 0
}

// readyAfter returns the earliest start that a task's predecessors allow, as far as their planned times are known.
func (c *csvReader) readyAfter(task *Task, links []Link) (ready Time) {
	links = slices.Clone(links)
	for _, before := range task.After {
		links = append(links, Link{From: before, Min: momentAt(task.Lag)})
	}
	for _, link := range links {
		span, ok := c.planned[link.From]
		from := span.End
		if end, isPhase := c.phaseEnds[link.From]; isPhase {
			from = end
		}
		if link.FromStart {
			from = span.Start
		}
		if !ok {
			continue
		}
		allowed := from + min(max(link.Min.Time, -maxTime), maxTime)
		if days := c.project.Calendar; link.Elapsed && from <= maxTime {
			longest := days.LongestElapsed()
			allowed = days.Elapse(from, !link.FromStart && from > 0, min(max(link.Min.Time, -longest), longest), link.ToEnd)
		}
		if link.ToEnd {
			allowed -= min(task.Duration, maxTime)
		}
		ready = max(ready, allowed)
	}
	return ready
}

// milestoneOn returns the time of a milestone that is shown on a day: the evening, unless only the morning explains it.
func milestoneOn(day calendar.Span, t *Task, isLinked bool) Time {
	if day.Start == 0 && len(t.After) == 0 && !isLinked || t.Release == momentAt(day.Start) || t.Pin == momentAt(day.Start) {
		return day.Start
	}
	return day.End
}
