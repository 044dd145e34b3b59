package schedule

import "github.com/cinch-solver/cinch/linear/schedule/internal/read"

// A Workbook is what a spreadsheet library has read from a file such as an .xlsx.
type Workbook struct {
	Sheets []Sheet
	// From1904 says that a date which has lost its format counts its days from 1904, and not from 1900.
	From1904 bool
}

// A Sheet is a table of a [Workbook].
type Sheet struct {
	Name string
	// Hidden sheets are read only if [FromSheet] names them.
	Hidden bool
	// Rows returns the cells from A1 on, as a CSV file would hold them; rows may differ in length. It is called only if the sheet is needed.
	// Dates are safest as 2027-05-03 or 2027-05-03 08:30:00. Two blanks before a name indent it by a level.
	Rows func() ([][]string, error)
}

func (b Workbook) internal(name string) read.Input {
	return read.Input{Name: name, Workbook: &read.Workbook{Sheets: mapped(b.Sheets, func(s Sheet) read.Sheet { return read.Sheet(s) }), From1904: b.From1904}}
}

// ReadWorkbook is [Read] for a workbook. Its errors and warnings name the sheet and the cell, as in "plan.xlsx: Tasks!C7: cause".
func ReadWorkbook(book Workbook, name string, opts ...ReadOption) (*Project, error) {
	return readProject(book.internal(name), opts)
}

// FromSheet chooses the sheet for [ReadWorkbook]. Otherwise it is the first that has the headings of a project.
func FromSheet(name string) ReadOption { return func(s *readSettings) { s.options.Sheet = name } }

// EarlierWorkbook is [EarlierPlan] for a workbook that holds what [Schedule.Table] returned.
func EarlierWorkbook(book Workbook, name string) ReadOption {
	return func(s *readSettings) { s.options.Earlier = new(book.internal(name)) }
}
