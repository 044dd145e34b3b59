package build

import (
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// WithoutReals returns sys, which a reader has made itself from the text of s, with its continuous
// variables removed or made integers as a [Builder] does it. It fails if that would change the model.
func WithoutReals(s *scan.Scanner, sys *linear.System) (*linear.System, error) {
	b := New(s)
	for x := range linear.Var(sys.NumVars()) {
		b.AddColumn([]byte(sys.Name(x)), scan.Pos{})
		column := &b.Columns[x]
		column.Lower, column.Upper, column.Integer = sys.Range(x).Lower, sys.Range(x).Upper, !sys.IsReal(x)
	}
	for r := range linear.Row(sys.NumRows()) {
		c := sys.Constraint(r)
		row := Row{Name: sys.Label(r), Lower: c.Lower, Upper: c.Upper}
		if x, whenOne, ok := c.Condition(); ok {
			row.Indicator = &Indicator{Column: x, WhenOne: whenOne}
		}
		b.AddRow(row)
		for _, t := range c.Sum {
			b.AddTerm(r, t)
		}
	}
	b.Objective = sys.Objective()
	return b.integerSystem()
}
