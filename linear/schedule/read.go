package schedule

import (
	"io"
	"os"
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/read"
)

// A ReadOption tells [Read] what a CSV file has no place for. For any other
// format, it adds to what the file says, or takes its place.
type ReadOption func(*readSettings)

type readSettings struct{ options read.Options }

// StartOn gives the project a [Calendar] that starts on a date.
func StartOn(date time.Time) ReadOption { return func(s *readSettings) { s.options.Start = date } }

// WorkOn sets the working weekdays, which are otherwise Monday to Friday.
func WorkOn(days ...time.Weekday) ReadOption { return func(s *readSettings) { s.options.Work = days } }

// DaysOff adds dates on which nobody works.
func DaysOff(dates ...time.Time) ReadOption {
	return func(s *readSettings) { s.options.Off = append(s.options.Off, dates...) }
}

// CountIn sets the unit that a plain number counts. Otherwise that is the day, and a sheet's unit is the largest in which all its lengths are whole.
func CountIn(unit Unit) ReadOption {
	return func(s *readSettings) { s.options.Unit = new(calendar.Unit(unit)) }
}

// WorkHours sets the working hours of a day, which is otherwise worked round the clock.
func WorkHours(hours ...Shift) ReadOption {
	return func(s *readSettings) { s.options.Hours = mapped(hours, Shift.internal) }
}

// PauseAll lets every task pause for leave.
func PauseAll() ReadOption { return func(s *readSettings) { s.options.Pause = true } }

// DatesIn says how to read a date such as 03/04/2027.
func DatesIn(order DateOrder) ReadOption {
	return func(s *readSettings) { s.options.Order = read.DateOrder(order) }
}

// Capacity sets the capacity of a resource that the file names. If it is given twice, the last holds.
func Capacity(resource string, capacity Amount) ReadOption {
	return forResource(resource, read.Capacity(capacity))
}

// Leave takes away a resource that the file names from the first date to the last, both included.
func Leave(resource string, first, last time.Time) ReadOption {
	return forResource(resource, read.DaysAway{First: first, Last: last})
}

// LeaveBetween is [Leave] for dates as a file writes them. Below a day, each may have a time, as in "2027-05-04 09:30".
func LeaveBetween(resource, from, to string) ReadOption {
	return forResource(resource, read.TimeAway{From: from, To: to})
}

// OwnWeek sets the weekdays on which a resource that the file names works.
func OwnWeek(resource string, days ...time.Weekday) ReadOption {
	return forResource(resource, read.OwnWeek(days))
}

// OwnHours sets the hours in which a resource that the file names works.
func OwnHours(resource string, hours ...Shift) ReadOption {
	return forResource(resource, read.OwnHours(mapped(hours, Shift.internal)))
}

// SetupTime gives a resource that the file names one setup time for every change of family.
// The length is as a file writes it, as in "2" or "30 min".
func SetupTime(resource, length string) ReadOption {
	return forResource(resource, read.SetupTime(length))
}

func forResource(name string, setting read.ResourceSetting) ReadOption {
	return func(s *readSettings) {
		s.options.Resources = append(s.options.Resources, read.ResourceOption{Name: name, Setting: setting})
	}
}

// InStock sets the amount at which a stock that the file names starts.
func InStock(stock string, amount Quantity) ReadOption {
	return forStock(read.StockOption{Name: stock, Amount: read.Quantity(amount)})
}

// Deliver adds a delivery to a stock that the file names. Its time is as the file would write a release.
func Deliver(stock string, amount Quantity, at string) ReadOption {
	return forStock(read.StockOption{Name: stock, Amount: read.Quantity(amount), At: &at})
}

func forStock(o read.StockOption) ReadOption {
	return func(s *readSettings) { s.options.Stocks = append(s.options.Stocks, o) }
}

// AsOf sets [Project.Now]: to a date, with a time if the unit is below a day, or to a time from the project's start, such as "12".
func AsOf(now string) ReadOption { return func(s *readSettings) { s.options.Now = now } }

// EarlierPlan reads [Project.Earlier] from what [Schedule.WriteCSV] wrote, in place of any dates that
// the project's own file gives. Each task keeps its dates, even if the project's start, days off or unit have changed since.
// The name is for messages.
func EarlierPlan(r io.Reader, name string) ReadOption {
	return func(s *readSettings) { s.options.Earlier = &read.Input{Reader: r, Name: name} }
}

// ReadFile is [Read] for the file at path.
func ReadFile(path string, opts ...ReadOption) (*Project, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written, so nothing can be lost
	return Read(file, path, opts...)
}

// Read reads and checks a project in PSPLIB (.sm, .mm), Patterson (.rcp), ProGen/max (.sch), job-shop (.jsp),
// flexible job-shop (.fjs), JSON or CSV form. For a spreadsheet's own file, see [ReadWorkbook].
// The name appears in messages and gives the format; failing that, the content does. The text may
// be gzipped, and in UTF-8, UTF-16 or Windows-1252. Bad input is an Error of package format.
// Names match as a person reads them, in the file and in the options: see [Project.FindTask].
func Read(r io.Reader, name string, opts ...ReadOption) (*Project, error) {
	return readProject(read.Input{Reader: r, Name: name}, opts)
}

func readProject(input read.Input, opts []ReadOption) (*Project, error) {
	var set readSettings
	for _, opt := range opts {
		opt(&set)
	}
	file, places, err := read.File(input, set.options)
	if err != nil {
		return nil, err
	}
	p := projectFrom(file)
	if err := p.Check(); err != nil {
		return nil, places.Locate(err)
	}
	return p, nil
}

// ReadPlacements reads a schedule as [Schedule.WriteCSV] writes it, or as a spreadsheet saves it again.
// The times come from the columns start and end, and not from the dates: for those, see [EarlierPlan]. The name is for messages.
func ReadPlacements(r io.Reader, name string) ([]Placement, error) {
	rows, err := read.Placements(read.Input{Reader: r, Name: name})
	return mapped(rows, placementFrom), err
}

// A DateOrder tells whether 03/04/2027 is in April or in March. With the zero value, it is an error.
type DateOrder uint8

// The orders.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
)

// ParseDate reads a date such as 2027-03-09, 9 March 2027, Mar 9, 2027, 9-Mar-27 or 9.3.2027.
// It ignores a time of day, and checks a weekday. A year of two digits is from 2000 on, and stands last.
// If no order is given, it refuses a date that is valid, and not the same, in both.
func ParseDate(text string, order DateOrder) (time.Time, error) {
	return read.ParseDate(text, read.DateOrder(order))
}

// ParseWeekday reads the English name of a weekday, or two or more of its first letters, in any case.
func ParseWeekday(text string) (time.Weekday, error) { return read.ParseWeekday(text) }

// ParseShift reads working hours such as 08:00-12:00, 8-12 or 1pm-5:30pm.
func ParseShift(text string) (Shift, error) {
	shift, err := read.ParseShift(text)
	return Shift(shift), err
}

// ParseUnit reads day, hour or minute, or a plural or short form of one, in any case.
func ParseUnit(text string) (Unit, error) {
	unit, err := read.ParseUnit(text)
	return Unit(unit), err
}
