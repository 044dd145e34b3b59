package schedule

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

var (
	daysUnit     = regexp.MustCompile(`(?i)(\d)[\s\pZ]*(d|days?)$`)
	amountNeeded = regexp.MustCompile(`(?s)^(.+?)\s*[:=]\s*([^:=]*)$`)
)

// A csvReader reads a task from each row. The resources are those that the rows name.
type csvReader struct {
	*reader
	tasks     map[string]bool
	spellings map[string]string // of each resource, by its name in lower case
}

func (r *reader) readCSV() {
	records := r.sheet(taskFields(), "name", "duration")
	c := csvReader{r, map[string]bool{}, map[string]string{}}
	for _, rec := range records {
		for field, cell := range rec.cells {
			rec.cells[field] = word{trim(cell.text), cell.at}
		}
		c.tasks[rec.cells["name"].text] = true
	}
	if r.order == 0 {
		r.order = evidentOrder(records)
	}
	r.setCalendar()
	for i, rec := range records {
		if r.err != nil || i == len(records)-1 && c.isTotal(rec) {
			break
		}
		c.readTask(rec)
	}
	r.setDefaultGoal()
}

// evidentOrder returns the order of the dates, such as 19/03/2027, that have only one, or 0 if they do not agree.
func evidentOrder(records []record) (order DateOrder) {
	for _, rec := range records {
		for _, field := range scalarFields() {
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
	if !ok || rec.cells["after"].text+rec.cells["needs"].text+rec.cells["oneOf"].text != "" ||
		!slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, fieldKey(rec.cells["name"].text)) {
		return false
	}
	var sum Time
	for _, t := range c.project.Tasks {
		sum += t.Duration
	}
	return len(c.project.Tasks) > 1 && sum == Time(c.integer(withoutUnit(duration)))
}

func withoutUnit(cell word) word { return word{daysUnit.ReplaceAllString(cell.text, "$1"), cell.at} }

func (c csvReader) readTask(rec record) {
	task := Task{Name: rec.cells["name"].text, After: splitList(rec.cells["after"].text, c.tasks)}
	if _, ok := rec.cells["duration"]; !ok {
		c.fail(rec.at, noDuration)
	}
	for _, field := range scalarFields() {
		if cell, ok := rec.cells[field]; ok {
			c.setScalar(&task, field, withoutUnit(cell))
		}
	}
	needs, oneOf := rec.cells["needs"], rec.cells["oneOf"]
	for _, name := range splitList(needs.text, nil) {
		amount := Amount(1)
		if match := amountNeeded.FindStringSubmatch(name); match != nil {
			name, amount = trim(match[1]), Amount(c.integer(word{trim(match[2]), needs.at}))
		}
		if _, twice := task.Needs[name]; twice {
			c.fail(needs.at, "%s is given twice", source.Quote(name))
		}
		c.mention(name, needs.at)
		task.need(name, amount)
	}
	task.OneOf = splitList(oneOf.text, nil)
	for _, name := range task.OneOf {
		c.mention(name, oneOf.at)
	}
	at := c.addTask(task, rec.at)
	for field, cell := range rec.cells {
		c.places[at.in(field)] = cell.at
	}
}

// strayAmount matches what is more likely a resource with an amount than a name: 2 x crew, crew x2, crew[2].
var strayAmount = regexp.MustCompile(`^\d+\s*[x×*]?\s+\pL|\s[x×*]\s*\d+$|[\[(]\s*\d+%?\s*[\])]$`)

// mention adds a resource at its first use. As nothing declares it, it refuses likely slips.
func (c csvReader) mention(name string, at offset) {
	key := strings.ToLower(name)
	switch known, ok := c.spellings[key]; {
	case ok && known != name:
		c.fail(at, "%s", unknown("resource", name, []string{known}))
	case ok:
	case strayAmount.MatchString(name) && !slices.ContainsFunc(c.resources, func(o resourceOption) bool { return o.name == name }):
		c.fail(at, "write an amount as in crew:2, or give a capacity for %s if that is a name", source.Quote(name))
	default:
		c.spellings[key] = name
		c.addResource(Resource{Name: name, Capacity: 1}, at)
	}
}

// splitList returns the items of a cell. A known name stays whole even if it has a few separators in it.
func splitList(text string, known map[string]bool) (items []string) {
	const (
		separators = ",;|\n"
		mostPieces = 8
	)
	for text != "" {
		length := -1
		for end, pieces := 0, 0; end <= len(text) && pieces < mostPieces; end, pieces = end+1, pieces+1 {
			if i := strings.IndexAny(text[end:], separators); i >= 0 {
				end += i
			} else {
				end = len(text)
			}
			if length < 0 || known[trim(text[:end])] {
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
