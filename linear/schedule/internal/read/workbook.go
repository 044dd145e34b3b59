package read

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A Workbook is the sheets that a spreadsheet library has read.
type Workbook struct {
	Sheets   []Sheet
	From1904 bool
}

// A Sheet gives its cells as text, from A1 on.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   func() ([][]string, error)
}

// openSheet makes a sheet of a workbook the reader's text: the one of that name or, if
// the name is empty, the first that shows and has the headings of the table.
func (r *reader) openSheet(book *Workbook, name string, t table) {
	var names, shown []string
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
		if !sheet.Hidden {
			shown = append(shown, sheet.Name)
		}
	}
	var closest struct { // whose faults are reported if no sheet will do
		name string
		text []byte
		header
	}
	for _, sheet := range book.Sheets {
		if name == "" && sheet.Hidden || name != "" && !strings.EqualFold(name, sheet.Name) {
			continue
		}
		text, err := sheet.csv()
		if err != nil {
			r.fail(nowhere, "%s: %v", source.Quote(sheet.Name), err)
			return
		}
		r.setText(text)
		if h := r.findHeader(t); closest.name == "" || h.isBetter(closest.header) {
			closest.name, closest.text, closest.header = sheet.Name, r.text, h
		}
		if closest.isComplete {
			break
		}
	}
	r.text, r.sheetName, r.from1904 = closest.text, closest.name, book.From1904
	switch {
	case closest.name == "" && name != "":
		r.fail(nowhere, "%s", unknown("sheet", name, names))
	case len(bytes.TrimSpace(r.text)) == 0:
		r.fail(nowhere, "the sheet is empty")
	case name == "" && len(shown) > 1:
		shown = slices.DeleteFunc(shown, func(other string) bool { return other == closest.name })
		r.warn(nowhere, "only the sheet %s is read, not %s", source.Quote(closest.name), quotedList(shown))
	}
}

// csv returns the sheet with a record for each row, so that [cellAt] can find a cell again.
func (s Sheet) csv() (text []byte, err error) {
	if s.Name == "" || s.Rows == nil {
		return nil, errors.New("a sheet needs a name and rows")
	}
	rows, err := s.Rows()
	if err != nil {
		return nil, err
	}
	isFilled := func(cell string) bool { return cell != "" }
	for len(rows) > 0 && !slices.ContainsFunc(rows[len(rows)-1], isFilled) {
		rows = rows[:len(rows)-1]
	}
	for _, row := range rows {
		if len(row) == 0 {
			row = []string{""} // an empty line would be no record
		}
		for _, cell := range row {
			text = append(append(append(text, '"'), strings.ReplaceAll(cell, `"`, `""`)...), `",`...)
			if len(text) > maxFile {
				return nil, errors.New("its text is larger than the limit of 256 MiB")
			}
		}
		text[len(text)-1] = '\n'
	}
	return text, nil
}

// cellAt names the cell, as in C7, that comes just after the start of what [Sheet.csv] returned.
func cellAt(before []byte) string {
	row, column, isQuoted := 1, 1, false
	for _, c := range before {
		switch {
		case c == '"':
			isQuoted = !isQuoted
		case c == ',' && !isQuoted:
			column++
		case c == '\n' && !isQuoted:
			row, column = row+1, 1
		}
	}
	letters := ""
	for ; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return letters + strconv.Itoa(row)
}

// serialDate returns the date that a text stands for, of which [isSerial] holds.
func (r *reader) serialDate(text string) string {
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if r.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	days, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	at := epoch.Add(time.Duration(math.Round(days*24*60*60)) * time.Second)
	return strings.TrimSuffix(at.Format(time.DateTime), " 00:00:00")
}
