package read

import (
	"bytes"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/workbook"
)

// openSheet makes a sheet of a workbook the reader's text: the one of that name or, if
// the name is empty, the first that shows and has the headings of the table.
func (r *reader) openSheet(data []byte, name string, t table) {
	book, err := workbook.Open(data)
	if err != nil {
		r.fail(nowhere, "%v", err)
		return
	}
	var names, shown []string
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
		if !sheet.IsHidden {
			shown = append(shown, sheet.Name)
		}
	}
	var closest struct { // whose faults are reported if no sheet will do
		name string
		text []byte
		header
	}
	for _, sheet := range book.Sheets {
		if name == "" && sheet.IsHidden || name != "" && !strings.EqualFold(name, sheet.Name) {
			continue
		}
		text, err := book.CSV(sheet)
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
	r.text, r.sheetName, r.book = closest.text, closest.name, book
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
