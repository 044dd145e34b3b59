package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// dateFields returns the fields whose cells are dates, if the project has any.
func dateFields() []string {
	return []string{"release", "deadline", "pin", "due", "start", "end", "actualStart", "actualEnd", "constraintDate"}
}

// isSerial reports whether text is what a spreadsheet stores for a date from 2000 to 2099, and shows once the cell has lost its format.
func isSerial(text string) bool {
	const first, last = 36526, 73050
	days, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return err == nil && first <= days && days <= last && len(text) >= 5 && isNumber(text[:5])
}

// withSerialsAsDates turns such numbers into dates, unless the project may count plain times that are as large.
func (c *csvReader) withSerialsAsDates(all records) records {
	hasDates := !c.options.Start.IsZero()
	if !hasDates && c.options.Unit == nil && (c.hasColumn("start") || c.hasColumn("actualStart")) {
		for rec := range all {
			if start := cmp.Or(rec.cells["start"], rec.cells["actualStart"]).text; start != "" {
				hasDates = isSerial(start) || len(readings(start, 0)) > 0
				break
			}
		}
	}
	if !hasDates {
		return all
	}
	return c.datedSerials(all, dateFields())
}

// datedSerials turns the serials in some fields into dates.
func (r *reader) datedSerials(all records, fields []string) records {
	return func(yield func(record) bool) {
		for rec := range all {
			for _, field := range fields {
				if cell := rec.cells[field]; isSerial(cell.text) {
					date := r.book.Serial(strings.Replace(cell.text, ",", ".", 1))
					r.noteOnce("serial", cell.at, "%s is taken for a spreadsheet's way to store %s, and so is any number like it", cell.text, date)
					rec.cells[field] = word{date, cell.at}
				}
			}
			if !yield(rec) {
				return
			}
		}
	}
}

// A dateList collects the dates of a sheet as they are written, each once.
type dateList struct {
	words []word
	seen  map[string]bool
}

func (l *dateList) add(w word) {
	if l.seen == nil {
		l.seen = map[string]bool{}
	}
	if !isNumber(w.text) && !l.seen[w.text] {
		l.seen[w.text], l.words = true, append(l.words, w)
	}
}

// evidentOrder returns the order of the dates, such as 19/03/2027, that have only one, or 0 if they do not agree.
func (l *dateList) evidentOrder() (order DateOrder) {
	for _, w := range l.words {
		if len(readings(w.text, 0)) != 1 {
			continue
		}
		for _, pair := range [...]struct{ failing, other DateOrder }{{DayFirst, MonthFirst}, {MonthFirst, DayFirst}} {
			if len(readings(w.text, pair.failing)) > 0 {
				continue
			}
			if order == pair.failing {
				return 0
			}
			order = pair.other
		}
	}
	return order
}

// earliestDate returns the first of some dates, or the zero time if none is one.
func (r *reader) earliestDate(l dateList) (first time.Time) {
	for _, w := range l.words {
		if r.err != nil || len(readings(w.text, 0)) == 0 {
			continue
		}
		date, err := ParseDate(w.text, r.options.Order)
		if err != nil {
			r.fail(w.at, "%v", err)
		}
		if first.IsZero() || date.Before(first) {
			first = date
		}
	}
	return first
}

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

// readConstraint reads the columns Constraint Type and Constraint Date of Microsoft Project and ProjectLibre.
func (c *csvReader) readConstraint(task *Task, kind, date word, isPhase bool) {
	release := func(t Time) {
		if !task.Release.IsSet || t > task.Release.Time {
			task.Release, c.pending.release = momentAt(t), date
		}
	}
	deadline := func(t Time) {
		if !task.Deadline.IsSet || t < task.Deadline.Time {
			task.Deadline, c.pending.deadline = momentAt(t), date
		}
	}
	duration := min(task.Duration, maxTime)
	// A bare date allows any start in its day, up to the last unit, and any end from that of the first unit on.
	overhang := func() Time {
		if day := c.wholeDay(date); day.Start < day.End {
			return max(duration-1, 0)
		}
		return duration
	}
	switch key := fieldKey(kind.text); {
	case isPlaceholder(kind.text), key == "assoonaspossible", key == "asap":
	case key == "aslateaspossible", key == "alap":
		c.noteOnce("late", kind.at, "%s is not used: such a task is planned like any other", source.Quote(kind.text))
	case date.text == "":
		c.fail(kind.at, "the constraint %s has no date", source.Quote(kind.text))
	case key == "startnoearlierthan", key == "snet":
		release(c.earliest(date))
	case key == "finishnolaterthan", key == "fnlt":
		deadline(c.latest(date))
	case isPhase:
		c.fail(kind.at, "a phase cannot have the constraint %s: give it to one of its tasks", source.Quote(kind.text))
	case key == "muststarton", key == "mso":
		task.Pin = momentAt(c.pin(date))
	case key == "startnolaterthan", key == "snlt":
		deadline(c.latest(date) + overhang())
	case key == "finishnoearlierthan", key == "fnet":
		release(c.earliest(date) - overhang())
	case key == "mustfinishon", key == "mfo":
		release(c.earliest(date) - overhang())
		deadline(c.latest(date))
	default:
		c.fail(kind.at, "unknown constraint type %s", source.Quote(kind.text))
	}
}
