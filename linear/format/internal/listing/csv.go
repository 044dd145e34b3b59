package listing

import (
	"encoding/csv"
	"slices"
	"strings"
)

// isValueHeading reports whether text heads a column of values, as in cinch's and CBC's CSV.
func isValueHeading(text string) bool {
	return slices.Contains([]string{"value", "values", "solution", "activity"}, strings.ToLower(text))
}

// cells splits the current line, and drops the empty cells that a spreadsheet leaves at either end.
func (r *reader) cells(comma rune) ([]string, bool) {
	line := csv.NewReader(strings.NewReader(joined(r.words).text))
	line.Comma, line.TrimLeadingSpace = comma, true
	cells, err := line.Read()
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[0] == "" {
		cells = cells[1:]
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, err == nil
}

// csvSeparator returns the separator of a file whose first line is that of a CSV table, or else false.
func (r *reader) csvSeparator() (rune, bool) {
	if len(r.words) > 1 && r.model.Has(r.words[0].text) || r.words[0].text[0] == '#' {
		return 0, false
	}
	for _, comma := range ",;" {
		cells, ok := r.cells(comma)
		isBlankRow := len(cells) == 0 && strings.ContainsRune(r.line, comma)
		if ok && (isBlankRow || len(cells) >= 2 && (isValueHeading(cells[1]) || r.model.Has(cells[0])) || r.line == "sep="+string(comma)) {
			return comma, true
		}
	}
	return 0, false
}

// csv reads rows of a name and a value, under a row of headings or none. With headings, more columns may follow.
func (r *reader) csv(comma rune) error {
	r.IsCSV = true
	width := 2
	for more := true; more; more = r.next() {
		cells, ok := r.cells(comma)
		switch at := r.words[0].at; {
		case ok && len(cells) == 0, r.line == "sep="+string(comma):
		case ok && len(cells) >= 2 && len(r.Entries) == 0 && isValueHeading(cells[1]):
			width = len(cells)
		case !ok || len(cells) < 2 || len(cells) > width:
			return r.expected("a variable's name and its value")
		default:
			if err := r.entry(word{cells[0], at}, word{cells[1], at}); err != nil {
				return err
			}
		}
	}
	return nil
}
