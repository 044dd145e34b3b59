package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A place is a row and a column, both from 0.
type place struct{ row, column int }

func (p place) compare(q place) int { return cmp.Or(p.row-q.row, p.column-q.column) }

// String returns the place as a spreadsheet names it, as in C7.
func (p place) String() string {
	letters := ""
	for n := p.column + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return letters + strconv.Itoa(p.row+1)
}

func parsePlace(name string) (p place, ok bool) {
	digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := name[:len(name)-len(digits)]
	row, err := strconv.Atoi(digits)
	if err != nil || letters == "" || len(letters) > 3 {
		return place{}, false
	}
	for _, c := range letters {
		p.column = 26*p.column + int(c-'A') + 1
	}
	p = place{row - 1, p.column - 1}
	return p, p.isInSheet()
}

func (p place) isInSheet() bool {
	return 0 <= p.row && p.row < maxRows && 0 <= p.column && p.column < maxColumns
}

// A filledCell is one that is not empty.
type filledCell struct {
	place
	text   string
	indent int // that of its style, and the outline level of its row
}

// A sheetReader collects the cells of a sheet, element by element.
type sheetReader struct {
	*Book
	cells  []filledCell
	merged [][2]place // the corners of each range

	at             place
	level          int // of the row
	kind           string
	style          style
	value, formula string
	hasValue       bool
	inline         richText
}

// CSV returns a sheet with a record for each row, from the first. Numbers, dates and percentages are in one form,
// whatever their format. A text has two blanks before it for each level by which it, or its row, is indented.
func (b *Book) CSV(sheet Sheet) ([]byte, error) {
	s := sheetReader{Book: b, at: place{-1, -1}}
	if err := b.walk(sheet.path, s.visit); err != nil {
		return nil, err
	}
	if err := s.fillMerged(); err != nil {
		return nil, err
	}
	var (
		text []byte
		at   place
	)
	for _, c := range s.cells {
		for ; at.row < c.row; at = (place{at.row + 1, 0}) {
			if len(text) == 0 || text[len(text)-1] == '\n' { // an empty line would be no record
				text = append(text, `""`...)
			}
			text = append(text, '\n')
		}
		text = append(text, strings.Repeat(",", c.column-at.column)...)
		text = fmt.Appendf(text, `"%s%s"`, strings.Repeat("  ", c.indent), strings.ReplaceAll(c.text, `"`, `""`))
		if len(text) > maxUnpacked {
			return nil, errTooLarge
		}
		at = c.place
	}
	return text, nil
}

// CellAt names the cell, as in C7, that comes just after the start of what [Book.CSV] returned.
func CellAt(before []byte) string {
	var at place
	isQuoted := false
	for _, c := range before {
		switch {
		case c == '"':
			isQuoted = !isQuoted
		case c == ',' && !isQuoted:
			at.column++
		case c == '\n' && !isQuoted:
			at = place{at.row + 1, 0}
		}
	}
	return at.String()
}

func (s *sheetReader) visit(e element) error {
	s.inline.add(e)
	switch {
	case e.opens("row"):
		s.at, s.level = place{s.at.row + 1, -1}, levelIn(e.attribute("outlineLevel"))
		if number, err := strconv.Atoi(e.attribute("r")); err == nil {
			s.at.row = number - 1
		}
	case e.opens("c"):
		return s.openCell(e)
	case e.closes("v"):
		s.value, s.hasValue = string(e.text), len(e.text) > 0 || s.kind == "str"
	case e.closes("f"):
		s.formula = "=" + string(e.text)
	case e.closes("c"):
		return s.closeCell()
	case e.opens("mergeCell"):
		first, last, _ := strings.Cut(e.attribute("ref"), ":")
		from, fromOK := parsePlace(first)
		if to, toOK := parsePlace(last); fromOK && toOK && to.row > from.row {
			s.merged = append(s.merged, [2]place{from, to})
		}
	}
	return nil
}

func (s *sheetReader) openCell(e element) error {
	s.at.column++
	ok := s.at.isInSheet()
	if name := e.attribute("r"); name != "" {
		s.at, ok = parsePlace(name)
	}
	if !ok {
		return damaged(errors.New("a cell lies outside its sheet"))
	}
	s.kind, s.style, s.value, s.formula, s.hasValue = e.attribute("t"), style{}, "", "", false
	s.inline.take()
	if i, _ := strconv.Atoi(e.attribute("s")); 0 <= i && i < len(s.styles) { // the first, if it names none
		s.style = s.styles[i]
	}
	return nil
}

func (s *sheetReader) closeCell() error {
	c := filledCell{place: s.at, indent: s.style.indent + s.level}
	switch {
	case s.kind == "inlineStr":
		c.text = s.inline.take()
	case !s.hasValue: // a formula that was never worked out must not pass for an empty cell
		c.text = s.formula
	case s.kind == "s":
		i, err := strconv.Atoi(s.value)
		if err != nil || i < 0 || i >= len(s.strings) {
			return damaged(fmt.Errorf("the text of the cell %v is missing", s.at))
		}
		c.text = s.strings[i]
	case s.kind == "b":
		c.text = strconv.FormatBool(s.value == "1" || s.value == "true")
	case s.kind == "" || s.kind == "n":
		c.text = s.style.show(s.value, s.from1904)
	default: // the text of a formula, an error such as #REF!, or a date as ISO 8601 writes it
		c.text = unescaped(s.value)
	}
	switch last := len(s.cells) - 1; {
	case c.text == "":
	case !c.isInSheet() || last >= 0 && c.compare(s.cells[last].place) <= 0:
		return damaged(fmt.Errorf("the cell %v is out of order", s.at))
	default:
		s.cells = append(s.cells, c)
	}
	return nil
}

// fillMerged repeats a cell that is merged over several rows in each of them that has anything else in it.
func (s *sheetReader) fillMerged() error {
	find := func(p place) (int, bool) {
		return slices.BinarySearchFunc(s.cells, p, func(c filledCell, p place) int { return c.compare(p) })
	}
	var copies []filledCell
	for _, corners := range s.merged {
		i, found := find(corners[0])
		for row := corners[0].row; found; {
			next, _ := find(place{row + 1, 0})
			if next == len(s.cells) || s.cells[next].row > corners[1].row {
				break
			}
			row = s.cells[next].row
			copies = append(copies, filledCell{place{row, corners[0].column}, s.cells[i].text, s.cells[i].indent})
			if len(copies) > maxRows {
				return errTooLarge
			}
		}
	}
	if len(copies) > 0 {
		s.cells = append(s.cells, copies...)
		slices.SortStableFunc(s.cells, func(a, b filledCell) int { return a.compare(b.place) })
		s.cells = slices.CompactFunc(s.cells, func(a, b filledCell) bool { return a.place == b.place })
	}
	return nil
}
