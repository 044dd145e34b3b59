package format

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/lin"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// Quote returns rows as their author wrote them, comments included, but with typeset dashes, quotes
// and spaces made plain. A model does not keep its text,
// so r must give the same input again. A row that has no lines to itself is left
// out: any in [MPS], one that shares a line with another, and one that is not from the input.
func (m *Model) Quote(r io.Reader, rows []linear.Row) (map[linear.Row]string, error) {
	texts := map[linear.Row]string{}
	if m.lastLines == nil {
		return texts, nil
	}
	s, err := scan.Open(r, "")
	if err != nil {
		return nil, err
	}
	s.SetStyle(m.style)
	for _, row := range slices.Compact(slices.Sorted(slices.Values(rows))) {
		first := m.Line(row)
		if first == 0 || row > 0 && m.lastLines[row-1] == first || m.Line(row+1) == m.lastLines[row] {
			continue
		}
		for s.Pos().Line < first && !s.AtEnd() {
			s.NextLine()
		}
		var lines []string
		for ; s.Pos().Line <= m.lastLines[row] && !s.AtEnd(); s.NextLine() {
			lines = append(lines, strings.TrimSpace(s.RestOfLine()))
		}
		if len(lines) > 0 {
			texts[row] = strings.Join(lines, "\n")
		}
	}
	return texts, s.Err()
}

// FindVar returns the variable of sys with this name. If there is none, the error suggests one that is a slip away.
func FindVar(sys *linear.System, name string) (linear.Var, error) {
	if x, ok := sys.Lookup(name); ok {
		return x, nil
	}
	if nearest, ok := lin.Nearest(sys, name); ok {
		return -1, fmt.Errorf("there is no variable %s: did you mean %s?", scan.Quote(name), scan.Quote(nearest))
	}
	return -1, fmt.Errorf("there is no variable %s", scan.Quote(name))
}
