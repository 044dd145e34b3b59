package schedule

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A record is a row of a sheet: its cells that are not blank, by field.
type record struct {
	at    offset
	cells map[string]word
}

// trim drops the blanks and invisible characters round the text of a cell.
func trim(text string) string {
	return strings.TrimFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || strings.ContainsRune("\ufeff\u200b\u200e\u200f\u2060", c)
	})
}

// fieldOf returns the field that a heading names, or "". A remark in brackets after it does not count.
func fieldOf(heading string, fields []string) string {
	heading, _, _ = strings.Cut(heading, "(")
	key := fieldKey(heading)
	switch key {
	case "task", "taskname", "activity":
		key = "name"
	case "days":
		key = "duration"
	case "predecessor", "predecessors", "dependson":
		key = "after"
	case "resources":
		key = "needs"
	case "duedate", "releasedate":
		key = strings.TrimSuffix(key, "date")
	case "notes", "comment", "comments", "remark", "remarks", "description":
		key = "note"
	}
	if i := slices.IndexFunc(fields, func(field string) bool { return fieldKey(field) == key }); i >= 0 {
		return fields[i]
	}
	return ""
}

func (r *reader) csvFrom(start offset, separator rune) *csv.Reader {
	c := csv.NewReader(bytes.NewReader(r.text[start:]))
	c.Comma, c.FieldsPerRecord, c.TrimLeadingSpace = separator, -1, separator != '\t'
	return c
}

// findHeader returns the line near the top, and the separator, that give the most known headings.
// It looks no further than one that has the name and another, so that no row of data is passed over.
func (r *reader) findHeader(fields []string) (header offset, separator rune) {
	const reach = 200 // lines
	at, most, passed := offset(0), 0, 0
	for line := range bytes.Lines(r.text) {
		hasName := false
		for _, candidate := range ",;\t|" {
			headings, _ := r.csvFrom(at, candidate).Read() // a title need not be valid
			found := map[string]bool{"": true}
			for _, heading := range headings {
				found[fieldOf(heading, fields)] = true
			}
			if known := len(found) - 1; known > most {
				header, separator, most, hasName = at, candidate, known, found["name"]
			}
		}
		if passed++; passed == reach || hasName && most > 1 {
			break
		}
		at += offset(len(line))
	}
	return header, separator
}

// sheet returns the rows under the header, whose columns are among fields and include the required ones.
func (r *reader) sheet(fields []string, required ...string) (records []record) {
	header, separator := r.findHeader(fields)
	if separator == 0 {
		r.fail(0, "expected CSV with a row of headings that include %s", strings.Join(required, " and "))
		return nil
	}
	rows := r.rows(header, separator)
	if r.err != nil {
		return nil
	}
	columns := r.columns(rows[0], fields, required)
	for _, row := range rows[1:] {
		if slices.EqualFunc(row, rows[0], func(a, b word) bool { return a.text == b.text }) {
			continue // the header again, at the top of a page
		}
		rec := record{row[0].at, map[string]word{}}
		for i, cell := range row {
			switch {
			case trim(cell.text) == "":
			case i >= len(columns) || columns[i] == "":
				r.fail(cell.at, "%s is under no heading: a cell that holds %q needs quotes round it", source.Quote(cell.text), separator)
			case columns[i] != "note":
				rec.cells[columns[i]] = cell
			}
		}
		if len(rec.cells) > 0 {
			records = append(records, rec)
		}
	}
	return records
}

// columns returns the field of each heading, or "" for a blank one.
func (r *reader) columns(headings []word, fields, required []string) []string {
	var columns []string
	for _, heading := range headings {
		field := fieldOf(heading.text, fields)
		if field == "" && trim(heading.text) != "" {
			r.fail(heading.at, "%s", unknown("column", trim(heading.text), fields))
		} else if field != "" && field != "note" && slices.Contains(columns, field) {
			r.fail(heading.at, "there are two columns for %s", source.Quote(field))
		}
		columns = append(columns, field)
	}
	for _, field := range required {
		if !slices.Contains(columns, field) {
			r.fail(headings[0].at, "there is no column %s", source.Quote(field))
		}
	}
	return columns
}

// rows returns the cells from the start of a line on.
func (r *reader) rows(start offset, separator rune) (rows [][]word) {
	starts := []offset{start} // of the lines
	for line := range bytes.Lines(r.text[start:]) {
		starts = append(starts, starts[len(starts)-1]+offset(len(line)))
	}
	place := func(line, column int) offset {
		return min(starts[min(line, len(starts))-1]+offset(max(column-1, 0)), offset(len(r.text)))
	}
	for c := r.csvFrom(start, separator); ; {
		cells, err := c.Read()
		if errors.Is(err, io.EOF) {
			return rows
		}
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			at := place(bad.Line, bad.Column)
			if bad.StartLine < bad.Line {
				at = place(bad.StartLine, 1)
			}
			r.fail(at, `a quote is out of place or not closed: put quotes round the whole cell, and write "" for one within it`)
			return nil
		}
		row := make([]word, len(cells))
		for i, text := range cells {
			row[i] = word{text, place(c.FieldPos(i))}
		}
		rows = append(rows, row)
	}
}
