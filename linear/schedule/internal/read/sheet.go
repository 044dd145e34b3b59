package read

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"iter"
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
	case "":
		return ""
	case "task", "taskname", "activity":
		key = "name"
	case "days", "hours", "minutes":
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

func csvOf(text []byte, separator rune) *csv.Reader {
	c := csv.NewReader(bytes.NewReader(text))
	c.Comma, c.FieldsPerRecord, c.TrimLeadingSpace, c.ReuseRecord = separator, -1, separator != '\t', true
	return c
}

// findHeader returns the line near the top, and the separator, that give the most known headings.
// It looks no further than one that has the name and another, so that no row of data is passed over.
func (r *reader) findHeader(fields []string) (header offset, separator rune) {
	const (
		reach  = 200      // lines
		widest = 64 << 10 // bytes of a line that are looked at
	)
	at, most, passed := offset(0), 0, 0
	for line := range bytes.Lines(r.text) {
		hasName := false
		for _, candidate := range ",;\t|" {
			headings, _ := csvOf(r.text[at:min(len(r.text), int(at)+widest)], candidate).Read() // a title need not be valid
			found := map[string]bool{"": true}
			for _, heading := range headings[:min(len(headings), maxCells)] {
				found[fieldOf(heading, fields)] = true
			}
			if known := len(found) - 1; known > most {
				header, separator, most, hasName = at, candidate, known, found["name"]
			}
		}
		passed++
		if passed == reach || hasName && most > 1 {
			break
		}
		at += offset(len(line))
	}
	return header, separator
}

// sheet returns the rows under the header, whose columns are among fields and include the required ones.
// The rows are read anew each time that they are ranged over, and end at the first fault.
func (r *reader) sheet(fields []string, required ...string) iter.Seq[record] {
	header, separator := r.findHeader(fields)
	if separator == 0 {
		r.fail(0, "expected CSV with a row of headings that include %s", strings.Join(required, " and "))
	} else {
		r.limitSheet(header, separator)
	}
	return func(yield func(record) bool) {
		var (
			headings []word
			columns  []string
		)
		for row := range r.rows(header, separator) {
			switch {
			case headings == nil:
				headings, columns = slices.Clone(row), r.columns(row, fields, required)
			case slices.EqualFunc(row, headings, func(a, b word) bool { return a.text == b.text }):
				// the header again, at the top of a page
			case !slices.ContainsFunc(row, func(cell word) bool { return !isPlaceholder(cell.text) }):
				// an empty row, or a rule of dashes
			default:
				if rec := r.record(row, columns, separator); len(rec.cells) > 0 && r.err == nil && !yield(rec) {
					return
				}
			}
		}
	}
}

func (r *reader) record(row []word, columns []string, separator rune) record {
	rec := record{row[0].at, map[string]word{}}
	for i, cell := range row {
		switch {
		case trim(cell.text) == "":
		case i >= len(columns) || columns[i] == "":
			if !isPlaceholder(cell.text) {
				r.fail(cell.at, "%s is under no heading: a cell that holds %q needs quotes round it", source.Quote(cell.text), separator)
			}
		case columns[i] != "note":
			rec.cells[columns[i]] = cell
		}
	}
	return rec
}

// limitSheet counts the rows and their cells, since package csv builds a whole row before it returns any of it.
func (r *reader) limitSheet(start offset, separator rune) {
	row, rows, cells, isQuoted := start, 0, 1, false
	for i, c := range r.text[start:] {
		switch at := start + offset(i); {
		case c == '"':
			isQuoted = !isQuoted
		case isQuoted:
		case rune(c) == separator:
			cells++
		case c == '\n' && at == row: // an empty line costs nothing
			row++
		case c == '\n':
			row, rows, cells = at+1, rows+1, 1
		}
		if !r.limit(row, cells, maxCells, "cells in a row") || !r.limit(row, rows, maxItems, "rows") {
			return
		}
	}
}

// columns returns the field of each heading, or "" for a blank one.
func (r *reader) columns(headings []word, fields, required []string) []string {
	var columns []string
	r.headings = map[string]word{}
	for _, heading := range headings {
		field := fieldOf(heading.text, fields)
		if field == "" && trim(heading.text) != "" {
			r.fail(heading.at, "%s", unknown("column", trim(heading.text), fields))
		} else if field != "" && field != "note" && slices.Contains(columns, field) {
			r.fail(heading.at, "there are two columns for %s", source.Quote(field))
		}
		columns, r.headings[field] = append(columns, field), heading
	}
	for _, field := range required {
		if !slices.Contains(columns, field) {
			r.fail(headings[0].at, "there is no column %s", source.Quote(field))
		}
	}
	return columns
}

// rows yields the cells from the start of a line on, up to the first fault. Each row takes the place of the one before.
func (r *reader) rows(start offset, separator rune) iter.Seq[[]word] {
	return func(yield func([]word) bool) {
		lineStart, lineNumber := start, 1
		place := func(line, column int) offset { // of lines that never go back
			for ; lineNumber < line; lineNumber++ {
				lineStart += offset(bytes.IndexByte(r.text[lineStart:], '\n') + 1)
			}
			return min(lineStart+offset(max(column-1, 0)), offset(len(r.text)))
		}
		var row []word
		for c := csvOf(r.text[start:], separator); r.err == nil; {
			cells, err := c.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			if bad, ok := errors.AsType[*csv.ParseError](err); ok {
				if bad.StartLine < bad.Line {
					bad.Column = 1
				}
				r.fail(place(bad.StartLine, bad.Column), `a quote is out of place or not closed: put quotes round the whole cell, and write "" for one within it`)
				return
			}
			row = row[:0]
			for i, text := range cells {
				row = append(row, word{text, place(c.FieldPos(i))})
			}
			if !yield(row) {
				return
			}
		}
	}
}
