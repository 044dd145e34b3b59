package read

import (
	"cmp"
	"strconv"
	"strings"
	"time"
)

// dateFields returns the fields whose cells are dates, if the project has any.
func dateFields() []string {
	return []string{"release", "deadline", "pin", "due", "start", "end", "actualStart", "actualEnd", "constraintDate"}
}

// isSerial reports whether text is what a spreadsheet stores for a date from 2000 to 2099, and shows once the cell has lost its format.
func isSerial(text string) bool {
	const first, last = 36526, 73050
	days, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return err == nil && first <= days && days <= last && len(text) >= 5 && isNumber(text[:5])
}

// withSerialsAsDates turns such numbers into dates, unless the project may count plain times that are as large.
func (c *csvReader) withSerialsAsDates(all records) records {
	hasDates := !c.options.Start.IsZero()
	if !hasDates && c.options.Unit == nil && (c.hasColumn("start") || c.hasColumn("actualStart")) {
		for rec := range all {
			if start := cmp.Or(rec.cells["start"], rec.cells["actualStart"]).text; start != "" {
				hasDates = isSerial(start) || len(readings(start, 0)) > 0
				break
			}
		}
	}
	if !hasDates {
		return all
	}
	return c.datedSerials(all, dateFields())
}

// datedSerials turns the serials in some fields into dates.
func (r *reader) datedSerials(all records, fields []string) records {
	return func(yield func(record) bool) {
		for rec := range all {
			for _, field := range fields {
				if cell := rec.cells[field]; isSerial(cell.text) {
					date := r.serialDate(cell.text)
					r.noteOnce("serial", cell.at, "%s is taken for a spreadsheet's way to store %s, and so is any number like it", cell.text, date)
					rec.cells[field] = word{date, cell.at}
				}
			}
			if !yield(rec) {
				return
			}
		}
	}
}

// A dateList collects the dates of a sheet as they are written, each once.
type dateList struct {
	words []word
	seen  map[string]bool
}

func (l *dateList) add(w word) {
	if l.seen == nil {
		l.seen = map[string]bool{}
	}
	if !isNumber(w.text) && !l.seen[w.text] {
		l.seen[w.text], l.words = true, append(l.words, w)
	}
}

// evidentOrder returns the order of the dates, such as 19/03/2027, that have only one, or 0 if they do not agree.
func (l *dateList) evidentOrder() (order DateOrder) {
	for _, w := range l.words {
		if len(readings(w.text, 0)) != 1 {
			continue
		}
		for _, pair := range [...]struct{ failing, other DateOrder }{{DayFirst, MonthFirst}, {MonthFirst, DayFirst}} {
			if len(readings(w.text, pair.failing)) > 0 {
				continue
			}
			if order == pair.failing {
				return 0
			}
			order = pair.other
		}
	}
	return order
}

// earliestDate returns the first of some dates, or the zero time if none is one.
func (r *reader) earliestDate(l dateList) (first time.Time) {
	for _, w := range l.words {
		if r.err != nil || len(readings(w.text, 0)) == 0 {
			continue
		}
		date, err := ParseDate(w.text, r.options.Order)
		if err != nil {
			r.fail(w.at, "%v", err)
		}
		if first.IsZero() || date.Before(first) {
			first = date
		}
	}
	return first
}
