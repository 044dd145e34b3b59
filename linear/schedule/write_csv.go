package schedule

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// WriteCSV writes a row for each task of p: its name, start, end and chosen resource, and with a calendar
// its first and last day. A name that a spreadsheet would take for a formula gets an apostrophe before it.
func (s *Schedule) WriteCSV(w io.Writer, p *Project) error {
	if !slices.EqualFunc(s.Tasks, p.Tasks, func(at Placement, t Task) bool { return at.Name == t.Name }) {
		return errors.New("the schedule does not place the tasks of the project")
	}
	text := []byte("name,start,end,resource")
	dates := p.TaskDates()
	if dates != nil {
		text = append(text, ",first day,last day"...)
	}
	for i, at := range s.Tasks {
		text = fmt.Appendf(text, "\n%s,%d,%d,%s", spelling.TextCell(at.Name), at.Start, at.End, spelling.TextCell(at.Resource))
		if dates != nil {
			first, last := dates.Of(p.Tasks[i], at.Start)
			text = fmt.Appendf(text, ",%s,%s", first.Format(time.DateOnly), last.Format(time.DateOnly))
		}
	}
	_, err := w.Write(append(text, '\n'))
	return err
}
