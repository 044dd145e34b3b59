package read

import (
	"io"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A Placement is a row of a schedule file.
type Placement struct {
	Name       string
	Start, End Time
	Resource   string
	Mode       int
	Skipped    bool
}

// Placements reads a schedule in CSV. The name is for messages.
func Placements(r io.Reader, name string) ([]Placement, error) {
	in, err := openReader(r, name)
	if err != nil {
		return nil, err
	}
	var placements []Placement
	placed := map[string]bool{}
	for rec := range in.sheet([]string{"name", "start", "end", "resource", "mode", "needs", "skipped", "first day", "last day", "first", "last", "note"}, "name", "start", "end") {
		cell := func(field string) word {
			w, ok := rec.cells[field]
			if !ok {
				in.fail(rec.at, "the row has no %s", field)
			}
			return w
		}
		number := func(field string) Time { return Time(in.integer(word{trim(cell(field).text), cell(field).at})) }
		at := Placement{Name: spelling.Unguarded(cell("name").text)}
		if skipped := rec.cells["skipped"]; !isPlaceholder(skipped.text) {
			at.Skipped = in.yesOrNo(skipped)
		}
		if !at.Skipped {
			at.Start, at.End, at.Resource = number("start"), number("end"), spelling.Unguarded(rec.cells["resource"].text)
		}
		if mode := rec.cells["mode"]; !at.Skipped && !isPlaceholder(mode.text) {
			n := number("mode")
			if n < 1 || n > maxItems {
				in.fail(mode.at, "there is no mode %d: they are numbered from 1", n)
			}
			at.Mode = int(n)
		}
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
