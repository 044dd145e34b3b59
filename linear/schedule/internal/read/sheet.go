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
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A record is a row of a sheet: its cells that are not blank, by field.
type record struct {
	position
	cells map[string]word
}

// A position is where a record stands.
type position struct {
	at     offset
	number int // among the rows under the headings, from 1
	// indent is the width of the blanks before the name, and column is how far into its line the name starts.
	indent, column int
}

type records = iter.Seq[record]

// trim drops the blanks and invisible characters round the text of a cell.
func trim(text string) string {
	return strings.TrimFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || strings.ContainsRune("\ufeff\u200b\u200e\u200f\u2060", c)
	})
}

func csvOf(text []byte, separator rune) *csv.Reader {
	c := csv.NewReader(bytes.NewReader(text))
	c.Comma, c.FieldsPerRecord, c.TrimLeadingSpace, c.ReuseRecord = separator, -1, separator != '\t', true
	return c
}

// A header is a line that may hold the headings of a table.
type header struct {
	at                  offset
	separator           rune
	known               int // how many fields it names
	hasName, isComplete bool
}

func (h header) isBetter(other header) bool {
	switch {
	case h.isComplete != other.isComplete:
		return h.isComplete
	case h.hasName != other.hasName:
		return h.hasName
	}
	return h.known > other.known
}

// findHeader returns the line near the top, and the separator, that give the most known headings.
// It looks no further than one that has all that the table needs, so that no row of data is passed over.
func (r *reader) findHeader(t table) (best header) {
	const (
		reach  = 200      // lines
		widest = 64 << 10 // bytes of a line that are looked at
	)
	at, passed := offset(0), 0
	for line := range bytes.Lines(r.text) {
		for _, separator := range ",;\t|" {
			headings, _ := csvOf(r.text[at:min(len(r.text), int(at)+widest)], separator).Read() // a title need not be valid
			found := map[string]bool{"": true}
			for _, heading := range headings[:min(len(headings), maxCells)] {
				found[t.headings[headingKey(heading)].field] = true
			}
			isComplete := t.lacks(func(field string) bool { return found[field] }) == ""
			if h := (header{at, separator, len(found) - 1, found["name"], isComplete}); h.isBetter(best) {
				best = h
			}
		}
		passed++
		if passed == reach || best.isComplete {
			break
		}
		at += offset(len(line))
	}
	return best
}

// sheet returns the rows under the header. They are read anew each time that they are ranged over, and end at the first fault.
func (r *reader) sheet(t table) records {
	h := r.findHeader(t)
	if h.separator == 0 {
		r.fail(0, "expected CSV or a sheet with a row of headings that include %s", strings.Join(t.needs[0], " and "))
	} else {
		r.limitSheet(h.at, h.separator)
	}
	var (
		headings []word
		columns  []string
	)
	for row := range r.rows(h.at, h.separator) {
		headings, columns = slices.Clone(row), r.columns(row, t)
		break
	}
	return func(yield func(record) bool) {
		number := 0
		for row := range r.rows(h.at, h.separator) {
			switch {
			case slices.EqualFunc(row, headings, func(a, b word) bool { return a.text == b.text }):
				// the header, also again at the top of a page
			case !slices.ContainsFunc(row, func(cell word) bool { return !isPlaceholder(cell.text) }):
				number++ // an empty row, or a rule of dashes
			case r.startsAnotherTable(row, t):
				r.noteOnce("table", row[0].at, "another table starts here, and is not used")
				return
			default:
				number++
				if rec := r.record(row, number, columns, h.separator); len(rec.cells) > 0 && r.err == nil && !yield(rec) {
					return
				}
			}
		}
	}
}

// startsAnotherTable reports whether a row starts with the headings ID and Name, as GanttProject's list of people does.
func (r *reader) startsAnotherTable(row []word, t table) bool {
	return r.hasColumn("id") && len(row) > 1 && strings.EqualFold(row[0].text, "id") && t.headings[headingKey(row[1].text)].field == "name" &&
		!slices.ContainsFunc(row, func(cell word) bool { return t.headings[headingKey(cell.text)].field == "duration" })
}

func (r *reader) record(row []word, number int, columns []string, separator rune) record {
	rec := record{position{at: row[0].at, number: number}, map[string]word{}}
	for i, cell := range row {
		switch {
		case trim(cell.text) == "":
		case i >= len(columns) || columns[i] == "":
			if r.sheetName != "" { // where no separator can have gone astray
				r.noteOnce("no heading", cell.at, "%s is under no heading, and is not used; nor is any cell like it", source.Quote(trim(cell.text)))
			} else if !isPlaceholder(cell.text) {
				r.fail(cell.at, "%s is under no heading: a cell that holds %q needs quotes round it", source.Quote(cell.text), separator)
			}
		case columns[i] != unused:
			rec.cells[columns[i]] = cell
		}
	}
	if name, ok := rec.cells["name"]; ok {
		// Package csv has dropped the blanks that stand outside quotes.
		line := r.text[bytes.LastIndexByte(r.text[:name.at], '\n')+1 : name.at]
		outside := line[len(bytes.TrimRightFunc(line, func(c rune) bool { return unicode.IsSpace(c) && c != separator })):]
		inside := name.text[:len(name.text)-len(strings.TrimLeftFunc(name.text, unicode.IsSpace))]
		rec.indent, rec.column = widthOf(string(outside)+inside), utf8.RuneCount(line)+widthOf(inside)
	}
	return rec
}

func widthOf(blanks string) int {
	return utf8.RuneCountInString(blanks) + 3*strings.Count(blanks, "\t") + strings.Count(blanks, "\u3000")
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
