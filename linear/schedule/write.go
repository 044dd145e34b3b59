package schedule

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// WriteCSV writes a row for each task of p: its name, start, end and chosen resource. Where they apply, columns follow for
// its mode, the resources that it holds, whether it is skipped, its first and last day or, below a day, the times of its
// start and end; and then for its phase, how far it has come, how late it is, and where it was if it has moved.
// A name that a spreadsheet would take for a formula gets an apostrophe before it.
func (s *Schedule) WriteCSV(w io.Writer, p *Project) error {
	rows, err := s.sheet(p)
	if err != nil {
		return err
	}
	var text bytes.Buffer
	for _, row := range rows {
		for i, cell := range row {
			if i > 0 {
				text.WriteByte(',')
			}
			if cell.Kind == TextCell {
				cell.Text = spelling.TextCell(cell.Text)
			}
			text.WriteString(cell.Text)
		}
		text.WriteByte('\n')
	}
	_, err = text.WriteTo(w)
	return err
}

// A Cell is a value in the table of a schedule. The zero value is an empty one.
type Cell struct {
	Kind CellKind
	// Text shows the value, of whatever kind.
	Text   string
	Number int64
	Date   time.Time
}

// A CellKind says what a [Cell] holds.
type CellKind uint8

// The kinds.
const (
	TextCell     CellKind = iota // only Text, which is never a formula
	NumberCell                   // a Number
	DateCell                     // a Date, as a whole day
	DateTimeCell                 // a Date with its time of day
)

func textCell(text string) Cell { return Cell{Text: text} }

func numberCell[N ~int | ~int64](n N) Cell {
	return Cell{Kind: NumberCell, Text: strconv.FormatInt(int64(n), 10), Number: int64(n)}
}

func dateCell(at time.Time, c *Calendar) Cell {
	cell := Cell{Kind: DateTimeCell, Text: at.Format(c.days.Layout()), Date: at}
	if c.Unit() == Day {
		cell.Kind = DateCell
	}
	return cell
}

// Table returns the headings and rows of [Schedule.WriteCSV], for a spreadsheet library to write and [EarlierWorkbook] to read back.
// A name gets an apostrophe before it only if it starts with one that reading would take away.
func (s *Schedule) Table(p *Project) ([][]Cell, error) {
	rows, err := s.sheet(p)
	for _, row := range rows {
		for i, cell := range row {
			if spelling.Unguarded(cell.Text) != cell.Text {
				row[i].Text = "'" + cell.Text
			}
		}
	}
	return rows, err
}

// A sheetColumn has cells either for the tasks that are done, or for all.
type sheetColumn struct {
	heading string
	cell    func(task int) Cell
	isOfAll bool
}

// sheet returns the headings, and a row for each task.
func (s *Schedule) sheet(p *Project) ([][]Cell, error) {
	if !slices.EqualFunc(s.Tasks, p.Tasks, func(at Placement, t Task) bool { return at.Name == t.Name }) {
		return nil, errors.New("the schedule does not place the tasks of the project")
	}
	rows := make([][]Cell, 1+len(s.Tasks))
	for _, c := range s.sheetColumns(p) {
		rows[0] = append(rows[0], textCell(c.heading))
		for i, at := range s.Tasks {
			var cell Cell
			if c.isOfAll || !at.Skipped {
				cell = c.cell(i)
			}
			rows[i+1] = append(rows[i+1], cell)
		}
	}
	return rows, nil
}

func (s *Schedule) sheetColumns(p *Project) (columns []sheetColumn) {
	add := func(applies bool, heading string, of func(task int) Cell) {
		if applies {
			columns = append(columns, sheetColumn{heading, of, slices.Contains([]string{"name", "skipped", "phase", "was"}, heading)})
		}
	}
	only := func(applies bool, c Cell) Cell {
		if applies {
			return c
		}
		return Cell{}
	}
	some := func(has func(Task) bool) bool { return slices.ContainsFunc(p.Tasks, has) }
	standings, late, was, dates := s.Standings(p), p.Lateness(s.Tasks), p.EarlierPlacements(), p.TaskDates()
	hasModes, with := some(func(t Task) bool { return len(t.Modes) > 0 }), func(i int) Cell { return textCell(standings[i].Holdings) }
	date := func(first time.Time) Cell { return dateCell(first, p.Calendar) }
	suffix := ""
	if dates != nil && p.Calendar.Unit() == Day {
		suffix = " day"
	}

	add(true, "name", func(i int) Cell { return textCell(s.Tasks[i].Name) })
	add(true, "start", func(i int) Cell { return numberCell(s.Tasks[i].Start) })
	add(true, "end", func(i int) Cell { return numberCell(s.Tasks[i].End) })
	add(true, "resource", func(i int) Cell { return textCell(s.Tasks[i].Resource) })
	add(hasModes, "mode", func(i int) Cell { return only(s.Tasks[i].Mode > 0, numberCell(s.Tasks[i].Mode)) })
	add(hasModes, "resources", with)
	add(some(func(t Task) bool { return t.Optional }), "skipped", func(i int) Cell { return only(s.Tasks[i].Skipped, textCell("yes")) })
	add(dates != nil, "first"+suffix, func(i int) Cell { first, _ := dates.Of(s.Tasks[i]); return date(first) })
	add(dates != nil, "last"+suffix, func(i int) Cell { _, last := dates.Of(s.Tasks[i]); return date(last) })

	add(!hasModes && some(func(t Task) bool { return len(t.Needs) > 0 }), "resources", with)
	add(some(func(t Task) bool { return t.Parent != "" }), "phase", func(i int) Cell { return textCell(p.Tasks[i].Parent) })
	add(s.Now.set, "status", func(i int) Cell { return only(standings[i].Stage != Ahead, textCell(standings[i].Stage.String())) })
	add(some(func(t Task) bool { return t.Due.set }), "late", func(i int) Cell { return only(p.Tasks[i].Due.set, numberCell(late[i])) })
	hasChanges := slices.ContainsFunc(standings, func(s Standing) bool { return s.HasChanged })
	add(hasChanges, "was", func(i int) Cell {
		switch {
		case !standings[i].HasChanged:
			return Cell{}
		case was[i].Skipped:
			return textCell("left out")
		case dates == nil:
			return numberCell(was[i].Start)
		}
		first, _ := dates.Of(was[i])
		return date(first)
	})
	add(hasChanges, "moved", func(i int) Cell {
		return only(standings[i].HasChanged && !was[i].Skipped, numberCell(s.Tasks[i].Start-was[i].Start))
	})
	add(dates == nil && p.Unit != Day, "unit", func(int) Cell { return textCell(p.Unit.String()) })
	return columns
}
