package export

import (
	"io"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
)

// The names of the one set in each of RHS, RANGES and BOUNDS.
const rhsSet, rangeSet, boundSet = "RHS", "RNG", "BND"

var mps = dialect{ranges: true, spelling: spelling{
	holds: func(c byte) bool { return ' ' < c && c <= '~' },
	// $ and * open comments, ' opens a marker, and CBC joins a sign to the field after it.
	// HiGHS knows some sections also when they are indented, and tells a set from a row by its name.
	misleads: func(name string) bool {
		return strings.IndexByte("$*'+-", name[0]) >= 0 ||
			isOneOf(name, "name", "objsense", "qsection", "qcmatrix", "csection", rhsSet, rangeSet, boundSet)
	},
}}

// MPSName returns the name under which [MPS] writes x.
func MPSName(sys *linear.System, x linear.Var) string { return mps.spell(sys.Name(x), int(x), false) }

// MPS writes sys in the free MPS format.
func MPS(w io.Writer, sys *linear.System) (notes []string, err error) {
	m, err := restate(sys, mps)
	if err != nil {
		return nil, err
	}
	p := mpsPrinter{newPrinter(w, m, "*")}
	p.println("NAME          model FREE") // without the last word, CBC guesses the layout line by line
	if m.maximize {
		p.println("OBJSENSE")
		p.println("    MAX")
		notes = append(notes, "the objective is maximized through OBJSENSE, which CBC ignores and GLPK refuses: give those two an LP file")
	}
	p.println("ROWS")
	p.fields("N", m.objectiveName)
	p.println()
	for _, r := range m.rows {
		p.fields(string(r.relation), r.name)
		p.println()
	}
	p.entries()
	p.limits()
	p.println("BOUNDS")
	for _, c := range m.columns {
		p.bounds(c)
	}
	p.println("ENDATA")
	return p.finish(notes...)
}

type mpsPrinter struct{ *printer }

// fields starts a line. Each field stands where the fixed layout has it, if those before
// it leave room, so that a reader that guesses the layout is right either way.
func (p mpsPrinter) fields(texts ...string) {
	starts := [...]int{1, 4, 14, 24, 39}
	for i, text := range texts {
		for p.print(" "); len(p.line) < starts[i]; {
			p.print(" ")
		}
		p.print(text)
	}
}

// value prints a line that ends with a number.
func (p mpsPrinter) value(kind, first, second string, a linear.Number) {
	p.fields(kind, first, second, "")
	p.number(a)
	p.println()
}

// entries prints the COLUMNS section. A column that is in no row is declared by its cost, even of 0.
func (p mpsPrinter) entries() {
	type entry struct{ row, term int32 }
	// Column x has entries[start[x]:start[x+1]], once each has moved start[x+1] up by one.
	start := make([]int, len(p.columns)+2)
	for _, r := range p.rows {
		for _, t := range r.sum {
			start[t.Var+2]++
		}
	}
	for x := range p.columns {
		start[x+2] += start[x+1]
	}
	entries := make([]entry, start[len(start)-1])
	for i, r := range p.rows {
		for j, t := range r.sum {
			entries[start[t.Var+1]] = entry{int32(i), int32(j)}
			start[t.Var+1]++
		}
	}

	p.println("COLUMNS")
	for x, c := range p.columns {
		if c.integer && (x == 0 || !p.columns[x-1].integer) {
			p.marker("'INTORG'")
		}
		if c.cost.Sign() != 0 || start[x] == start[x+1] {
			p.value("", c.name, p.objectiveName, c.cost)
		}
		for _, e := range entries[start[x]:start[x+1]] {
			r := &p.rows[e.row]
			p.value("", c.name, r.name, r.sum[e.term].Coef)
		}
		if c.integer && (x == len(p.columns)-1 || !p.columns[x+1].integer) {
			p.marker("'INTEND'")
		}
	}
}

func (p mpsPrinter) marker(kind string) {
	p.fields("", "MARKER", "'MARKER'", "", kind)
	p.println()
}

// limits prints the RHS and RANGES sections.
func (p mpsPrinter) limits() {
	p.println("RHS")
	for _, r := range p.rows {
		if r.rhs.Sign() != 0 {
			p.value("", rhsSet, r.name, r.rhs)
		}
	}
	ranged := func(r row) bool { return r.span.Sign() != 0 }
	if slices.ContainsFunc(p.rows, ranged) {
		p.println("RANGES")
	}
	for _, r := range p.rows {
		if ranged(r) {
			p.value("", rangeSet, r.name, r.span)
		}
	}
}

// bounds states both ends, because readers differ on the defaults of an integer column.
func (p mpsPrinter) bounds(c column) {
	bound := func(finite, open string, end linear.Number, closed bool) {
		if closed {
			p.value(finite, boundSet, c.name, end)
			return
		}
		p.fields(open, boundSet, c.name)
		p.println()
	}
	lower, hasLower := c.bounds.Lower.Value()
	upper, hasUpper := c.bounds.Upper.Value()
	if _, fixed := c.bounds.Value(); fixed || !hasLower && !hasUpper {
		bound("FX", "FR", lower, hasLower)
		return
	}
	bound("LO", "MI", lower, hasLower)
	bound("UP", "PL", upper, hasUpper)
}
