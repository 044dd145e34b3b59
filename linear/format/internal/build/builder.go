// Package build gathers a model in the terms of the solvers' formats, where
// coefficients, bounds and integrality arrive in any order, and then makes a system of it.
package build

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/names"
)

// A Column is a variable that need not be an integer, and whose bounds need not be whole.
type Column struct {
	Name         string
	At           scan.Pos // where it first appears
	Lower, Upper linear.Limit
	Integer      bool
}

// A Row is a constraint without its terms, which [Builder.AddTerm] gathers.
type Row struct {
	Name         string // may be empty
	Line         int
	Lower, Upper linear.Limit
	Indicator    *Indicator // nil if the row always holds
}

// An Indicator makes a row hold only when a 0–1 column has one of its values.
type Indicator struct {
	Column  linear.Var
	WhenOne bool
	At      scan.Pos // for a refusal; the reader should Keep it
}

// A Builder is a model that is being read. Its columns and rows may be changed in place.
type Builder struct {
	Columns   []Column // by variable
	Rows      []Row
	Objective linear.Objective

	scanner *scan.Scanner
	byName  names.Index[linear.Var]
	matrix  matrix
}

// New returns an empty model, whose faults point into the text of s.
func New(s *scan.Scanner) *Builder { return &Builder{scanner: s} }

// Lookup returns the column with this name, or false if there is none.
func (b *Builder) Lookup(name []byte) (linear.Var, bool) { return b.byName.Get(string(name)) }

// AddColumn adds a continuous column from 0 up. Its name must be new.
func (b *Builder) AddColumn(name []byte, at scan.Pos) linear.Var {
	x := linear.Var(len(b.Columns))
	column := Column{Name: string(name), At: at, Lower: linear.Inclusive(linear.Int(0))}
	b.Columns = append(model.Roomy(b.Columns, 1), column)
	b.byName.Put(column.Name, x)
	return x
}

// AddRow adds a row with no terms yet.
func (b *Builder) AddRow(row Row) linear.Row {
	b.Rows = append(model.Roomy(b.Rows, 1), row)
	return linear.Row(len(b.Rows) - 1)
}

// AddTerm adds a term to a row. The terms of one variable are summed.
func (b *Builder) AddTerm(r linear.Row, t linear.Term) { b.matrix.add(r, t) }

// Finish returns the system and, by row, the line on which the row starts.
func (b *Builder) Finish() (*linear.System, []int, error) {
	lines := make([]int, len(b.Rows))
	for r := range b.Rows {
		lines[r] = b.Rows[r].Line
	}
	if !b.scanner.Options.Reals || !b.hasContinuous() {
		sys, err := b.integerSystem()
		return sys, lines, err
	}
	sys, err := b.system(&mixedModel{})
	if err == nil {
		b.scanner.WithoutReals = b.integerSystem
		return sys, lines, nil
	}
	// An indicator may be a continuous column that can only be whole, and its row may have a slack with no bound.
	if sys, refusal := b.integerSystem(); refusal == nil {
		return sys, lines, nil
	}
	return nil, nil, err
}

func (b *Builder) hasContinuous() bool {
	return slices.ContainsFunc(b.Columns, func(c Column) bool { return !c.Integer })
}

// integerSystem returns the system with no real variable. It changes b, so it must be the last call.
func (b *Builder) integerSystem() (*linear.System, error) {
	mixed, err := b.settleContinuous()
	if err != nil {
		return nil, err
	}
	return b.system(mixed)
}

// system returns the model with the changes in mixed.
func (b *Builder) system(mixed *mixedModel) (*linear.System, error) {
	sys, vars := linear.NewSystem(), make([]linear.Var, len(b.Columns))
	for x, c := range b.Columns {
		switch _, gone := mixed.gone[linear.Var(x)]; {
		case gone:
		case c.Integer:
			vars[x] = sys.Var(c.Name, Domain(c.Lower, c.Upper))
		default:
			vars[x] = sys.Real(c.Name, linear.Range{Lower: c.Lower, Upper: c.Upper})
		}
	}
	renumbered := func(sum linear.Expr) linear.Expr {
		for i := 0; len(mixed.gone) > 0 && i < len(sum); i++ {
			sum[i].Var = vars[sum[i].Var]
		}
		return sum
	}
	for r, sum := range b.matrix.rows(len(b.Rows)) {
		if rewritten, ok := mixed.sums[r]; ok {
			sum = rewritten
		}
		row := &b.Rows[r]
		c := linear.Constraint{Sum: renumbered(sum), Lower: row.Lower, Upper: row.Upper}
		if row.Indicator != nil {
			if column := &b.Columns[row.Indicator.Column]; !column.Integer {
				return nil, RealIndicator(b.scanner, column.Name, row.Indicator.At)
			}
			c = Conditional(c, vars[row.Indicator.Column], row.Indicator.WhenOne)
		}
		if added := sys.Add(row.Name, c); row.Indicator != nil && sys.Err() == nil {
			if _, err := sys.Linearize(sys.Constraint(added)); err != nil {
				return nil, b.scanner.Errorf(row.Indicator.At, "%v", err)
			}
		}
	}
	b.Objective.Sum = renumbered(b.Objective.Sum)
	sys.SetObjective(b.Objective)
	if err := sys.Err(); err != nil {
		return nil, b.scanner.Errorf(scan.Pos{}, "%v", err)
	}
	return sys, nil
}

// RealIndicator returns the error for a condition, at a position, on the continuous variable with this name.
func RealIndicator(s *scan.Scanner, name string, at scan.Pos) error {
	return s.Errorf(at, "the condition %s is a continuous variable, and must be an integer from 0 to 1", scan.Quote(name))
}

// Conditional returns c as a constraint that holds only when x is 1, or only when it is 0.
func Conditional(c linear.Constraint, x linear.Var, whenOne bool) linear.Constraint {
	if whenOne {
		return c.OnlyIf(x)
	}
	return c.Unless(x)
}

// Domain returns the integers between two inclusive limits: it rounds inwards.
func Domain(lower, upper linear.Limit) intervals.Interval {
	domain := intervals.All()
	if value, ok := lower.Value(); ok {
		domain = intervals.AtLeast(value.Ceil())
	}
	if value, ok := upper.Value(); ok {
		domain = domain.Intersect(intervals.AtMost(value.Floor()))
	}
	return domain
}

// Bound returns v, which stands at a position, as a bound on a column.
func (b *Builder) Bound(v scan.Extended, side scan.Side, at scan.Pos) (linear.Limit, error) {
	if scan.MeansNoBound(v.Finite) {
		v = scan.Extended{Infinite: v.Sign()}
	}
	return b.scanner.Limit(v, side, at)
}
