package read

import (
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

var daysUnit = lazy.Regexp(`(?i)(\d)[\s\pZ]*(d|days?)$`)

// A csvReader reads a task from each row. The resources are those that the rows name.
type csvReader struct {
	*reader
	compound  *spelling.Index   // the names of tasks that have a separator in them
	given     *spelling.Index   // the resources that the options name
	numbered  map[string]bool   // by spelling.Key: "Bay", if some task chooses between Bay:1 and Bay:2
	plain     map[string]bool   // the keys of names that stand for a resource somewhere with no number
	spellings map[string]string // of each resource, by its spelling.Key in lower case

	rows       []row
	recorded   int  // how many of the rows are records; the rest are phases that only a column names
	isExported bool // the outline is a planning program's, whose phases all have durations
	references

	// The earlier plan so far: the times of each task, the last end within each phase, and what each row waits for.
	planned   map[string]calendar.Span
	phaseEnds map[string]Time
	waits     map[rowID]Time
}

// references find the row that a cell means.
type references struct {
	ids, outlines numbering
	written       *spelling.Index    // the names, before any is changed
	namesakes     map[string][]rowID // by spelling.Key, the rows that share a name
	siblings      map[sibling][]rowID
	renamed       map[string]rowID

	hasNumberedNames, hasNumberedLinks, hasDottedLinks bool
}

func taskTable() table {
	return newTable(append(taskFields(), "id", "outlineLevel", "outlineNumber", "phase", "start", "end", "milestone", "active", "constraintType", "constraintDate"),
		[]string{"name", "duration"}, []string{"name", "start", "end"})
}

// readCSV first surveys the sheet for all that decides how a cell is read, and then reads the tasks.
func (r *reader) readCSV() {
	c := &csvReader{
		reader: r, compound: new(spelling.Index), given: new(spelling.Index),
		numbered: map[string]bool{}, plain: map[string]bool{}, spellings: map[string]string{},
		planned: map[string]calendar.Span{}, phaseEnds: map[string]Time{}, waits: map[rowID]Time{},
	}
	for _, o := range r.options.Resources {
		if _, ok := c.given.Find(o.Name); !ok {
			c.given.Add(o.Name)
		}
	}
	all := c.withSerialsAsDates(tidied(r.sheet(taskTable())))
	records := func(yield func(rowID, record) bool) {
		id := rowID(0)
		for rec := range all {
			if int(id) == c.recorded || !yield(id, rec) {
				return
			}
			id++
		}
	}
	needsClock := c.survey(all)
	for _, step := range []func(){c.indexRows, c.findPhases, c.renameNamesakes, c.indexNamesakes, func() { c.setClock(nowhere) }} {
		if r.err == nil {
			step()
		}
	}
	if days, err := calendar.New(r.options.Start, r.options.Work); err == nil {
		c.scale.daysAWeek = days.DaysAWeek()
	}
	if needsClock && r.err == nil {
		c.chooseClock(records)
	}
	r.setCalendar()
	c.checkHeadings()
	for id, rec := range records {
		c.readTask(rec, id)
	}
	c.endPhases()
	r.setDefaultGoal()
}

// survey keeps the rows, the names that hold a separator, and the spellings of resources. It settles the order of
// day and month and the project's start, and reports whether any length may call for a unit below the day.
func (c *csvReader) survey(records records) (needsClock bool) {
	var (
		dates, starts dateList
		last          record
		fraction      word // the first percentage that is not 0
	)
	c.inFractions = true
	dated := slices.DeleteFunc(dateFields(), func(field string) bool { return !c.hasColumn(field) })
	for rec := range records {
		last, c.rows, needsClock = rec, append(c.rows, rowOf(rec)), needsClock || mayNeedClock(rec)
		if name := rec.cells["name"].text; strings.ContainsAny(name, listSeparators) {
			c.compound.Add(name)
		}
		c.noteResources(rec.cells["needs"], rec.cells["oneOf"])
		c.noteLinks(rec.cells["after"].text)
		for _, field := range dated {
			dates.add(rec.cells[field])
		}
		starts.add(rec.cells["start"])
		starts.add(rec.cells["actualStart"])
		if done, ok := rec.cells["percentComplete"]; ok {
			c.inFractions = c.inFractions && isFraction(done.text)
			if fraction.text == "" && strings.ContainsAny(done.text, "123456789") {
				fraction = done
			}
		}
	}
	if c.isTotal(last) {
		c.rows = c.rows[:len(c.rows)-1]
	}
	c.recorded = len(c.rows)
	if c.inFractions && fraction.text != "" {
		c.warn(fraction.at, "no number under %s is above 1, so 1 is taken for 100%%", source.Quote(trim(c.headings["percentComplete"].text)))
	}
	if c.options.Order == 0 {
		c.options.Order = dates.evidentOrder()
	}
	if c.options.Start.IsZero() {
		c.options.Start = c.earliestDate(starts)
	}
	return needsClock
}

// tidied trims the cells, and drops the placeholders where a number or a date belongs.
// Where a name belongs, a placeholder may be one. It drops the blank rows that an export has numbered.
func tidied(all records) records {
	scalars := slices.Concat(scalarFields(), dateFields(), []string{"milestone", "active"})
	return func(yield func(record) bool) {
		for rec := range all {
			for field, cell := range rec.cells {
				cell.text = trim(cell.text)
				rec.cells[field] = cell
				if slices.Contains(scalars, field) && (isPlaceholder(cell.text) || cell.text == "NA") {
					delete(rec.cells, field)
				}
			}
			_, hasID := rec.cells["id"]
			isBlank := hasID && rec.cells["name"].text+rec.cells["duration"].text+rec.cells["start"].text+rec.cells["after"].text == ""
			if !isBlank && !yield(rec) {
				return
			}
		}
	}
}

// isTotal reports whether the last row is called a total, and sums the durations above it or lacks the id that they
// have. Were it a task, it would have a predecessor or a resource, or else another duration.
func (c *csvReader) isTotal(rec record) bool {
	if len(c.rows) < 3 || slices.ContainsFunc([]string{"after", "needs", "oneOf"}, func(field string) bool { return !isPlaceholder(rec.cells[field].text) }) ||
		!slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, fieldKey(rec.cells["name"].text)) {
		return false
	}
	if c.rows[0].id.text != "" && rec.cells["id"].text == "" {
		return true
	}
	c.setClock(nowhere)
	s := c.scale
	s.bare = [...]measure{calendar.Day: days, calendar.Hour: hours, calendar.Minute: minutes}[s.clock.Unit()]
	s.clock, _ = calendar.NewClock(calendar.Minute, c.hoursOrUsual()) // in which any two lengths can be added; the hours have been checked
	var sum Time
	for _, r := range c.rows[:len(c.rows)-1] {
		t, _ := s.timeOf(r.duration.text, c.measureUnder("duration", s)) // a fault is reported at its own row
		sum += t
	}
	stated, err := s.timeOf(rec.cells["duration"].text, c.measureUnder("duration", s))
	return err == nil && sum == stated
}

func (c *csvReader) readTask(rec record, id rowID) {
	r := &c.rows[id]
	task := Task{Name: r.task, Family: rec.cells["family"].text}
	if r.above != noRow {
		above := c.rows[r.above]
		task.Parent = above.task
		if _, added := c.tasks.FindExact(above.task); int(r.above) >= c.recorded && !added {
			c.addTask(Task{Name: above.task}, above.at)
		}
	}
	c.dropUnused(rec, r)
	for field, cell := range rec.cells {
		c.places.set(part.Task.At(len(c.project.Tasks)).In(field), cell.at)
	}
	task.Takes, task.Gives = c.readFlows(rec.cells["takes"]), c.readFlows(rec.cells["gives"])
	for _, field := range scalarFields() {
		cell, ok := rec.cells[field]
		if field == "weight" { // which a sheet may give in days, as it does the times
			cell.text = daysUnit().ReplaceAllString(cell.text, "$1")
		}
		if ok {
			c.setScalar(&task, field, cell)
		}
	}
	start, end, milestone := rec.cells["start"], rec.cells["end"], rec.cells["milestone"]
	switch _, ok := rec.cells["duration"]; {
	case ok, r.isPhase, milestone.text != "" && c.yesOrNo(milestone):
	case start.text != "" && end.text != "":
		task.Duration = c.plannedDuration(start, end)
	default:
		c.fail(rec.at, noDuration)
	}
	c.readConstraint(&task, rec.cells["constraintType"], rec.cells["constraintDate"], r.isPhase)
	linked := len(c.project.Links)
	c.readLinks(&task, rec.cells["after"], id)
	c.readNeeds(&task, rec.cells["needs"])
	c.readOneOf(&task, rec.cells["oneOf"])
	c.addTask(task, rec.at)
	c.readPlanned(rec, id, c.project.Links[linked:])
}

// dropUnused takes from a record the work of a phase, which is that of its tasks, and of a task that is not active.
func (c *csvReader) dropUnused(rec record, r *row) {
	var work []string
	switch active, ok := rec.cells["active"]; {
	case r.isPhase:
		for _, field := range [...]string{"needs", "oneOf"} {
			if cell := rec.cells[field]; !isPlaceholder(cell.text) {
				c.noteOnce("phase needs", cell.at, "%s is a phase, so its resources are not used, nor those of other phases: give them to its tasks", source.Quote(r.task))
			}
		}
		if d := r.duration; !c.isExported && strings.ContainsAny(d.text, "123456789") {
			c.noteOnce("phase duration", d.at, "%s is a phase of the rows under it, so its own duration is not used, nor that of other phases", source.Quote(r.task))
		}
	case ok && !c.yesOrNo(active):
		c.noteOnce("active", active.at, "%s is not active, so it takes no time and only passes its links on, as does any task like it", source.Quote(r.task))
		work = append(dateFields(), "constraintType", "takes", "gives")
		rec.cells["milestone"] = word{"yes", active.at}
	default:
		return
	}
	for _, field := range slices.Concat(work, progressFields(), []string{"duration", "needs", "oneOf", "pause"}) {
		delete(rec.cells, field)
	}
}

const listSeparators = ",;|\n"

// splitList returns the items of a cell. A name among compound stays whole, if it has only a few separators in it.
func (r *reader) splitList(cell word, compound *spelling.Index) (items []string) {
	mostPieces := 1
	if compound != nil && len(compound.Names()) > 0 {
		mostPieces = 8
	}
	isWhole := func(text string) bool {
		i, ok := compound.Find(text)
		// A line break looks like a space to the index, but here it parts two names, unless the name has one too.
		return ok && strings.Count(text, "\n") <= strings.Count(compound.Names()[i], "\n")
	}
	for text, count := cell.text, 1; text != "" && r.limit(cell.at, count, maxItems, "items in a cell"); count++ {
		length := -1
		for end, pieces := 0, 0; end <= len(text) && pieces < mostPieces; end, pieces = end+1, pieces+1 {
			if i := strings.IndexAny(text[end:], listSeparators); i >= 0 {
				end += i
			} else {
				end = len(text)
			}
			if length < 0 || isWhole(trim(text[:end])) {
				length = end
			}
		}
		if item := trim(text[:length]); item != "" {
			items = append(items, item)
		}
		text = text[min(length+1, len(text)):]
	}
	return items
}
