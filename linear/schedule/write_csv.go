package schedule

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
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
		text = fmt.Appendf(text, "\n%s,%d,%d,%s", textCell(at.Name), at.Start, at.End, textCell(at.Resource))
		if dates != nil {
			first, last := dates.Of(p.Tasks[i], at.Start)
			text = fmt.Appendf(text, ",%s,%s", first.Format(time.DateOnly), last.Format(time.DateOnly))
		}
	}
	_, err := w.Write(append(text, '\n'))
	return err
}

// needsGuard matches what starts like a formula, could hide one, or starts with the guard itself.
var needsGuard = regexp.MustCompile(`^[=+\-@'＝＋－＠\pZ\pC]`)

// textCell returns a cell that stays text. Unlike package csv, it quotes for every separator
// that a spreadsheet may split on, lest the rest of a name become a cell of its own.
func textCell(name string) string {
	if needsGuard.MatchString(name) {
		name = "'" + name
	}
	if strings.ContainsAny(name, ",;|\"\t\r\n") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

// unguarded undoes the apostrophe of [textCell].
func unguarded(cell string) string {
	if name, ok := strings.CutPrefix(cell, "'"); ok && needsGuard.MatchString(name) {
		return name
	}
	return cell
}

// ReadPlacements reads a schedule as [Schedule.WriteCSV] writes it, or as a spreadsheet saves it again.
// The times come from the columns start and end, and not from the dates. The name is for messages.
func ReadPlacements(r io.Reader, name string) ([]Placement, error) {
	in, err := openReader(r, name)
	if err != nil {
		return nil, err
	}
	var placements []Placement
	placed := map[string]bool{}
	for rec := range in.sheet([]string{"name", "start", "end", "resource", "first day", "last day", "note"}, "name", "start", "end") {
		cell := func(field string) word {
			w, ok := rec.cells[field]
			if !ok {
				in.fail(rec.at, "the row has no %s", field)
			}
			return w
		}
		number := func(field string) Time { return Time(in.integer(word{trim(cell(field).text), cell(field).at})) }
		at := Placement{unguarded(cell("name").text), number("start"), number("end"), unguarded(rec.cells["resource"].text)}
		if placed[at.Name] {
			in.fail(rec.at, "%s is given twice", source.Quote(at.Name))
		}
		placed[at.Name], placements = true, append(placements, at)
	}
	if in.err != nil {
		return nil, in.err
	}
	return placements, nil
}
