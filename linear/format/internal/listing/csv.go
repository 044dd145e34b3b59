package listing

import (
	"encoding/csv"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

const valueHeadings = `(values?|solution|activity)`

var (
	valueHeading = lazy.Regexp(`(?i)^` + valueHeadings + `$`)
	nameHeading  = lazy.Regexp(`(?i)^(name|var|variable|variable name|column)$`)
	// csvHeader finds a heading of values beside a separator, which it captures, on a line that is no comment.
	csvHeader = lazy.Regexp(`(?im)(?:^|\r)(?:(?:[^#\r\n].*?)?([,;])[" ]*` + valueHeadings + `[" ]*(?:[,;\r]|$)|[" ]*` + valueHeadings + `[" ]*([,;]))`)
)

// cells splits the current line. It returns nil if its quotes are faulty.
func (r *reader) cells(comma rune) []string {
	line := csv.NewReader(strings.NewReader(joined(r.words).text))
	line.Comma, line.TrimLeadingSpace = comma, true
	cells, err := line.Read()
	if err != nil {
		return nil
	}
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

// csvLayout returns the method that reads a CSV table, or nil if the file, which starts with head, is none.
func (r *reader) csvLayout(head []byte) func() error {
	// A name may hold a comma, so the layout with blanks comes first.
	if first := r.words[0].text; len(r.words) > 1 && r.model.Has(first) || first == ObjectiveMark || first[0] == '#' {
		return nil
	}
	if match := csvHeader().FindSubmatch(head[:min(len(head), 4096)]); match != nil {
		return func() error { return r.headedCSV(rune(slices.Concat(match[1], match[4])[0])) }
	}
	for _, comma := range ",;" {
		if cells := r.cells(comma); len(cells) >= 2 && r.model.Has(cells[0]) {
			return func() error { return r.rows(table{comma: comma, name: 0, value: 1, width: 2}) }
		}
	}
	return nil
}

// A table tells which cells of a row hold what.
type table struct {
	comma              rune
	name, value, width int
}

// headedCSV passes over any title, and reads the table under a row of headings. Without
// a known heading for the names, they are in the column before the values.
func (r *reader) headedCSV(comma rune) error {
	for more := true; more; more = r.next() {
		cells := r.cells(comma)
		t := table{comma, slices.IndexFunc(cells, nameHeading().MatchString), slices.IndexFunc(cells, valueHeading().MatchString), len(cells)}
		if t.name < 0 {
			t.name = t.value - 1
		}
		if t.name >= 0 && t.value >= 0 {
			r.next()
			return r.rows(t)
		}
	}
	return r.expected("the headings name and value")
}

// rows reads from the current line on. A filled cell past the table's width is refused: it may be half of 1,5.
func (r *reader) rows(t table) error {
	r.IsCSV = true
	for ; len(r.words) > 0; r.next() {
		cells := r.cells(t.comma)
		filled := len(cells)
		for filled > 0 && cells[filled-1] == "" {
			filled--
		}
		switch at := r.words[0].at; {
		case cells != nil && filled == 0:
		case filled <= max(t.name, t.value) || filled > t.width:
			return r.expected("a variable's name and its value")
		default:
			if err := r.entry(word{cells[t.name], at}, word{cells[t.value], at}); err != nil {
				return err
			}
		}
	}
	return nil
}
