package read

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

var daysUnit = regexp.MustCompile(`(?i)(\d)[\s\pZ]*(d|days?)$`)

// A csvReader reads a task from each row. The resources are those that the rows name.
type csvReader struct {
	*reader
	compound  *spelling.Index   // the names of tasks that have a separator in them
	given     *spelling.Index   // the resources that the options name
	numbered  map[string]bool   // by spelling.Key: "Bay", if some task chooses between Bay:1 and Bay:2
	plain     map[string]bool   // the keys of names that stand for a resource somewhere with no number
	spellings map[string]string // of each resource, by its spelling.Key in lower case
}

// readCSV makes two passes. The first collects what decides how a cell is read: the names that hold
// a separator, the spellings of resources, and the order of day and month. The second reads the tasks.
func (r *reader) readCSV() {
	records := tidied(r.sheet(taskFields(), "name", "duration"))
	c := csvReader{r, new(spelling.Index), new(spelling.Index), map[string]bool{}, map[string]bool{}, map[string]string{}}
	for _, o := range r.options.Resources {
		if _, ok := c.given.Find(o.Name); !ok {
			c.given.Add(o.Name)
		}
	}
	left := 0
	for rec := range records {
		left++
		if name := rec.cells["name"].text; strings.ContainsAny(name, listSeparators) {
			c.compound.Add(name)
		}
		c.noteResources(rec.cells["needs"], rec.cells["oneOf"])
	}
	if r.options.Order == 0 && !r.options.Start.IsZero() {
		r.options.Order = evidentOrder(records)
	}
	r.setCalendar()
	c.checkHeadings()
	for rec := range records {
		left--
		if left > 0 || !c.isTotal(rec) {
			c.readTask(rec)
		}
	}
	r.setDefaultGoal()
}

// tidied trims the cells, and drops the placeholders where a number or a date belongs.
// Where a name belongs, a placeholder may be one.
func tidied(records iter.Seq[record]) iter.Seq[record] {
	scalars := scalarFields()
	return func(yield func(record) bool) {
		for rec := range records {
			for field, cell := range rec.cells {
				rec.cells[field] = word{trim(cell.text), cell.at}
				if slices.Contains(scalars, field) && isPlaceholder(cell.text) {
					delete(rec.cells, field)
				}
			}
			if !yield(rec) {
				return
			}
		}
	}
}

// evidentOrder returns the order of the dates, such as 19/03/2027, that have only one, or 0 if they do not agree.
func evidentOrder(records iter.Seq[record]) (order DateOrder) {
	for rec := range records {
		for _, field := range [...]string{"release", "deadline", "pin", "due"} {
			text := rec.cells[field].text
			if text == "" || len(readings(text, 0)) != 1 {
				continue
			}
			for _, pair := range [...]struct{ failing, other DateOrder }{{DayFirst, MonthFirst}, {MonthFirst, DayFirst}} {
				if len(readings(text, pair.failing)) > 0 {
					continue
				}
				if order == pair.failing {
					return 0
				}
				order = pair.other
			}
		}
	}
	return order
}

// isTotal reports whether the last row is called a total, and sums the durations of the tasks. Were it a task, it
// would have a predecessor or a resource, or else another duration.
func (c csvReader) isTotal(rec record) bool {
	duration, ok := rec.cells["duration"]
	if !ok || slices.ContainsFunc([]string{"after", "needs", "oneOf"}, func(field string) bool { return !isPlaceholder(rec.cells[field].text) }) ||
		!slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, fieldKey(rec.cells["name"].text)) {
		return false
	}
	var sum Time
	for _, t := range c.project.Tasks {
		sum += t.Duration
	}
	stated, err := c.scale.timeOf(duration.text, c.measureUnder("duration"))
	return err == nil && len(c.project.Tasks) > 1 && sum == stated
}

// measureIn returns the measure that a heading such as "Days" or "Duration (h)" states, if any.
func measureIn(heading string) measure {
	if _, remark, ok := strings.Cut(heading, "("); ok {
		heading = remark
	}
	for name := range strings.FieldsSeq(heading) {
		if m, ok := measureOf(name); ok {
			return m
		}
	}
	return plain
}

// measureUnder returns what a bare number counts in a column. A heading has no say if the unit is
// the day, since a plain number then counts whatever the author likes.
func (r *reader) measureUnder(field string) measure {
	if r.scale.clock.Unit() == calendar.Day {
		return plain
	}
	return measureIn(r.headings[field].text)
}

// checkHeadings warns of a column of hours whose numbers will be laid on a calendar as days.
func (c csvReader) checkHeadings() {
	for _, field := range [...]string{"duration", "lag"} {
		heading := c.headings[field]
		if m := measureIn(heading.text); c.project.Calendar != nil && c.measureUnder(field) == plain && m != plain && m != days {
			c.warn(heading.at, "the bare numbers under %s count days: write a unit after each, or make the project's unit hour or minute", source.Quote(heading.text))
		}
	}
}

func (c csvReader) readTask(rec record) {
	task := Task{
		Name: rec.cells["name"].text, After: c.splitList(rec.cells["after"], c.compound), Family: rec.cells["family"].text,
		Takes: c.readFlows(rec.cells["takes"]), Gives: c.readFlows(rec.cells["gives"]),
	}
	if _, ok := rec.cells["duration"]; !ok {
		c.fail(rec.at, noDuration)
	}
	for _, field := range scalarFields() {
		cell, ok := rec.cells[field]
		if field == "weight" { // which a sheet may give in days, as it does the times
			cell.text = daysUnit.ReplaceAllString(cell.text, "$1")
		}
		if ok {
			c.setScalar(&task, field, cell)
		}
	}
	c.readNeeds(&task, rec.cells["needs"])
	c.readOneOf(&task, rec.cells["oneOf"])
	for field, cell := range rec.cells {
		c.places.set(part.Task.At(len(c.project.Tasks)).In(field), cell.at)
	}
	c.addTask(task, rec.at)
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
