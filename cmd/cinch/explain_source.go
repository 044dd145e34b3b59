package main

import (
	"io"
	"os"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// origins says where the rows of a model come from. First are those of its file, then the assumptions,
// and last the second halves that --relax makes of conditional rows, each under the name of its first half.
type origins struct {
	file        *format.Model
	assumed     map[linear.Row]string     // as they were typed
	firstHalves map[linear.Row]linear.Row // by second half
}

func originsOf(model *format.Model, assumed []string) origins {
	o := origins{model, map[linear.Row]string{}, map[linear.Row]linear.Row{}}
	sys := model.System
	next, end := linear.Row(sys.NumRows()), linear.Row(sys.NumRows())
	for next > 0 && model.Line(next-1) == 0 {
		next--
	}
	for _, text := range assumed {
		o.assumed[next] = text
		next++
	}
	if next < end {
		byName := map[string]linear.Row{}
		for r := range next {
			byName[sys.RowName(r)] = r
		}
		for r := next; r < end; r++ {
			if first, ok := byName[sys.RowName(r)]; ok {
				o.firstHalves[r] = first
			}
		}
	}
	return o
}

// writtenAs returns the row of the file, or the assumption, that r is or is half of.
func (o origins) writtenAs(r linear.Row) linear.Row {
	if first, isSecond := o.firstHalves[r]; isSecond {
		return first
	}
	return r
}

// lineOf returns the line of r in the file, or 0 for an assumption.
func (o origins) lineOf(r linear.Row) int { return o.file.Line(o.writtenAs(r)) }

func (o origins) isAssumed(r linear.Row) bool {
	_, ok := o.assumed[o.writtenAs(r)]
	return ok
}

// quote finds the text of each row that clashes: as it was written if that is still to be had, or else as a formula.
func (q *inquiry) quote(path string, piped io.Reader) {
	if len(q.Rows) == 0 {
		return
	}
	var written map[linear.Row]string
	if path == standardStream {
		written, _ = q.model.Quote(piped, q.Rows)
	} else if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if file, err := os.Open(path); err == nil {
			written, _ = q.model.Quote(file, q.Rows)
			_ = file.Close() // nothing was written, so nothing can be lost
		}
	}
	q.texts = make(map[linear.Row]string, len(q.Rows))
	for _, r := range q.Rows {
		if text, ok := q.assumed[r]; ok {
			q.texts[r] = text
		} else if text, ok := written[r]; ok {
			q.texts[r] = text
		} else {
			q.texts[r] = rowFormula(q.model.System, r)
		}
	}
}

// rowFormula writes r, and its label, as a .lin file would.
func rowFormula(sys *linear.System, r linear.Row) (text string) {
	if label := sys.Label(r); label != "" {
		text = name(label) + ": "
	}
	return text + string(format.AppendConstraint(nil, sys, sys.Constraint(r)))
}
