package schedule

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// WriteCSV writes a row for each task of p: its name, start, end and chosen resource. Where they apply, columns follow for
// its mode and the resources that it then holds, for whether it is skipped, and for its first and last day
// or, below a day, the times of its start and end.
// A name that a spreadsheet would take for a formula gets an apostrophe before it.
func (s *Schedule) WriteCSV(w io.Writer, p *Project) error {
	if !slices.EqualFunc(s.Tasks, p.Tasks, func(at Placement, t Task) bool { return at.Name == t.Name }) {
		return errors.New("the schedule does not place the tasks of the project")
	}
	columns := p.csvColumns()
	text := bytes.NewBufferString("name")
	for _, c := range columns {
		text.WriteString("," + c.heading)
	}
	for _, at := range s.Tasks {
		text.WriteString("\n" + spelling.TextCell(at.Name))
		for _, c := range columns {
			text.WriteByte(',')
			if at.Skipped == c.ofSkipped {
				text.WriteString(c.cell(at))
			}
		}
	}
	text.WriteByte('\n')
	_, err := text.WriteTo(w)
	return err
}

// A csvColumn has cells either for the tasks that are done, or for those that are skipped.
type csvColumn struct {
	heading   string
	cell      func(Placement) string
	ofSkipped bool
}

// csvColumns returns those after the name.
func (p *Project) csvColumns() []csvColumn {
	var columns []csvColumn
	add := func(heading string, cell func(Placement) string) {
		columns = append(columns, csvColumn{heading: heading, cell: cell})
	}
	add("start", func(at Placement) string { return fmt.Sprint(at.Start) })
	add("end", func(at Placement) string { return fmt.Sprint(at.End) })
	add("resource", func(at Placement) string { return spelling.TextCell(at.Resource) })
	if slices.ContainsFunc(p.Tasks, func(t Task) bool { return len(t.Modes) > 0 }) {
		add("mode", func(at Placement) string {
			if at.Mode == 0 {
				return ""
			}
			return fmt.Sprint(at.Mode)
		})
		tasks := make(map[string]*Task, len(p.Tasks))
		for i := range p.Tasks {
			tasks[p.Tasks[i].Name] = &p.Tasks[i]
		}
		add("resources", func(at Placement) string {
			return spelling.TextCell(strings.Join(slices.Sorted(maps.Keys(tasks[at.Name].Holds(at))), ", "))
		})
	}
	if slices.ContainsFunc(p.Tasks, func(t Task) bool { return t.Optional }) {
		columns = append(columns, csvColumn{"skipped", func(Placement) string { return "yes" }, true})
	}
	if dates := p.TaskDates(); dates != nil {
		layout, suffix := p.Calendar.days.Layout(), ""
		if p.Calendar.Unit() == Day {
			suffix = " day"
		}
		add("first"+suffix, func(at Placement) string { first, _ := dates.Placed(at); return first.Format(layout) })
		add("last"+suffix, func(at Placement) string { _, last := dates.Placed(at); return last.Format(layout) })
	}
	return columns
}
