package schedule

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
	"github.com/cinch-solver/cinch/linear/schedule/internal/workbook"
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
			if cell.IsText() {
				cell.Text = spelling.TextCell(cell.Text)
			}
			text.WriteString(cell.Text)
		}
		text.WriteByte('\n')
	}
	_, err = text.WriteTo(w)
	return err
}

// WriteXLSX writes the table of [Schedule.WriteCSV] as a workbook, whose cells are numbers, dates and text, and never formulas.
func (s *Schedule) WriteXLSX(w io.Writer, p *Project) error {
	rows, err := s.sheet(p)
	if err != nil {
		return err
	}
	for _, row := range rows {
		for i, cell := range row {
			if spelling.Unguarded(cell.Text) != cell.Text { // or reading would take its apostrophe
				row[i].Text = "'" + cell.Text
			}
		}
	}
	return workbook.Write(w, rows)
}

// A sheetColumn has cells either for the tasks that are done, or for all.
type sheetColumn struct {
	heading string
	cell    func(task int) workbook.Cell
	isOfAll bool
}

// sheet returns the headings, and a row for each task.
func (s *Schedule) sheet(p *Project) ([][]workbook.Cell, error) {
	if !slices.EqualFunc(s.Tasks, p.Tasks, func(at Placement, t Task) bool { return at.Name == t.Name }) {
		return nil, errors.New("the schedule does not place the tasks of the project")
	}
	rows := make([][]workbook.Cell, 1+len(s.Tasks))
	for _, c := range s.sheetColumns(p) {
		rows[0] = append(rows[0], workbook.Text(c.heading))
		for i, at := range s.Tasks {
			var cell workbook.Cell
			if c.isOfAll || !at.Skipped {
				cell = c.cell(i)
			}
			rows[i+1] = append(rows[i+1], cell)
		}
	}
	return rows, nil
}

func (s *Schedule) sheetColumns(p *Project) (columns []sheetColumn) {
	type cell = workbook.Cell
	add := func(applies bool, heading string, of func(task int) cell) {
		if applies {
			columns = append(columns, sheetColumn{heading, of, slices.Contains([]string{"name", "skipped", "phase", "was"}, heading)})
		}
	}
	only := func(applies bool, c cell) cell {
		if applies {
			return c
		}
		return cell{}
	}
	some := func(has func(Task) bool) bool { return slices.ContainsFunc(p.Tasks, has) }
	standings, late, was, dates := s.Standings(p), p.Lateness(s.Tasks), p.Was(), p.TaskDates()
	hasModes, with := some(func(t Task) bool { return len(t.Modes) > 0 }), func(i int) cell { return workbook.Text(standings[i].With) }
	date := func(first time.Time) cell { return workbook.Date(first, p.Calendar.days.Layout()) }
	suffix := ""
	if dates != nil && p.Calendar.Unit() == Day {
		suffix = " day"
	}

	add(true, "name", func(i int) cell { return workbook.Text(s.Tasks[i].Name) })
	add(true, "start", func(i int) cell { return workbook.Number(s.Tasks[i].Start) })
	add(true, "end", func(i int) cell { return workbook.Number(s.Tasks[i].End) })
	add(true, "resource", func(i int) cell { return workbook.Text(s.Tasks[i].Resource) })
	add(hasModes, "mode", func(i int) cell { return only(s.Tasks[i].Mode > 0, workbook.Number(s.Tasks[i].Mode)) })
	add(hasModes, "resources", with)
	add(some(func(t Task) bool { return t.Optional }), "skipped", func(i int) cell { return only(s.Tasks[i].Skipped, workbook.Text("yes")) })
	add(dates != nil, "first"+suffix, func(i int) cell { first, _ := dates.Placed(s.Tasks[i]); return date(first) })
	add(dates != nil, "last"+suffix, func(i int) cell { _, last := dates.Placed(s.Tasks[i]); return date(last) })

	add(!hasModes && some(func(t Task) bool { return len(t.Needs) > 0 }), "resources", with)
	add(some(func(t Task) bool { return t.Parent != "" }), "phase", func(i int) cell { return workbook.Text(p.Tasks[i].Parent) })
	add(s.Now.set, "status", func(i int) cell { return only(standings[i].Stage != Ahead, workbook.Text(standings[i].Stage.String())) })
	add(some(func(t Task) bool { return t.Due.set }), "late", func(i int) cell { return only(p.Tasks[i].Due.set, workbook.Number(late[i])) })
	hasChanges := slices.ContainsFunc(standings, func(s Standing) bool { return s.HasChanged })
	add(hasChanges, "was", func(i int) cell {
		switch {
		case !standings[i].HasChanged:
			return cell{}
		case was[i].Skipped:
			return workbook.Text("left out")
		case dates == nil:
			return workbook.Number(was[i].Start)
		}
		first, _ := dates.Placed(was[i])
		return date(first)
	})
	add(hasChanges, "moved", func(i int) cell {
		return only(standings[i].HasChanged && !was[i].Skipped, workbook.Number(s.Tasks[i].Start-was[i].Start))
	})
	add(dates == nil && p.Unit != Day, "unit", func(int) cell { return workbook.Text(p.Unit.String()) })
	return columns
}
