package export

import (
	"io"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
)

var lp = dialect{spelling: spelling{
	holds: func(c byte) bool {
		return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || isDigit(c) || strings.IndexByte("_.,()!#$%&?@{}", c) >= 0
	},
	misleads: func(name string) bool {
		exponent := (name[0] == 'e' || name[0] == 'E') && (len(name) == 1 || isDigit(name[1]))
		// HiGHS takes the start of inflow or nanny for a number.
		number := isDigit(name[0]) || name[0] == '.' || isOneOf(name[:min(3, len(name))], "inf", "nan")
		arithmetic := name[0] == '(' || name[len(name)-1] == '!' || len(name) == 4 && name[0] == '_' && isDigit(name[1])
		return exponent || number || arithmetic || isOneOf(name,
			"min", "minimize", "minimise", "minimum", "max", "maximize", "maximise", "maximum",
			"st", "st.", "s.t.", "subject", "such", "lazy", "user", "bound", "bounds", "free",
			"gen", "general", "generals", "int", "integer", "integers", "bin", "binary", "binaries",
			"semi", "semis", "sos", "end")
	},
}}

// LPName returns the name under which [LP] writes x.
func LPName(sys *linear.System, x linear.Var) string { return lp.spell(sys.Name(x), int(x), false) }

// LP writes sys in the CPLEX LP format.
func LP(w io.Writer, sys *linear.System) (notes []string, err error) {
	m, err := restate(sys, lp)
	if err != nil {
		return nil, err
	}
	if len(m.rows) == 0 { // GLPK needs one
		m.rows = []row{{name: fillerName, relation: atLeast}}
	}
	p := lpPrinter{newPrinter(w, m, `\`)}
	p.objective()
	p.println("Subject To")
	for _, r := range m.rows {
		p.row(r)
	}
	p.println("Bounds")
	for _, c := range m.columns {
		p.bounds(c)
	}
	p.integers()
	p.println("End")
	return p.finish()
}

type lpPrinter struct{ *printer }

func (p lpPrinter) wrap() {
	if len(p.line) > lineWidth {
		p.println()
		p.print(" ")
	}
}

// objective names every column, also at no cost, because readers number them as they meet them.
func (p lpPrinter) objective() {
	if p.maximize {
		p.println("Maximize")
	} else {
		p.println("Minimize")
	}
	p.print(" ", p.objectiveName, ":")
	for x, c := range p.columns {
		p.term(c.cost, c.name, x == 0)
	}
	p.println()
}

func (p lpPrinter) row(r row) {
	p.print(" ", r.name, ":")
	if len(r.sum) == 0 {
		p.term(linear.Int(0), p.columns[0].name, true)
	}
	for i, t := range r.sum {
		p.term(t.Coef, p.columns[t.Var].name, i == 0)
	}
	switch r.relation {
	case atMost:
		p.print(" <= ")
	case atLeast:
		p.print(" >= ")
	case equal:
		p.print(" = ")
	}
	p.number(r.rhs)
	p.println()
}

func (p lpPrinter) term(a linear.Number, name string, first bool) {
	if !first {
		p.wrap()
	}
	if a.Sign() < 0 {
		p.print(" -")
		a = a.Neg()
	} else if !first {
		p.print(" +")
	}
	if a.Cmp(linear.Int(1)) != 0 {
		p.print(" ")
		p.number(a)
	}
	p.print(" ", name)
}

// bounds always states the lower bound, which readers would otherwise guess in different ways.
func (p lpPrinter) bounds(c column) {
	lower, hasLower := c.bounds.Lower.Value()
	upper, hasUpper := c.bounds.Upper.Value()
	switch _, fixed := c.bounds.Value(); {
	case fixed:
		p.println(" ", c.name, " = ", boundText(lower))
	case hasLower && hasUpper:
		p.println(" ", boundText(lower), " <= ", c.name, " <= ", boundText(upper))
	case hasLower:
		p.println(" ", c.name, " >= ", boundText(lower))
	case hasUpper:
		p.println(" -inf <= ", c.name, " <= ", boundText(upper))
	default:
		p.println(" ", c.name, " free")
	}
}

// boundText writes a bound. A whole one is below 1e30, and keeps all its digits.
func boundText(a linear.Number) string {
	if a.IsWhole() {
		return a.String()
	}
	text, _ := decimal(a)
	return text
}

// integers prints the General section, if it lists anything.
func (p lpPrinter) integers() {
	if !slices.ContainsFunc(p.columns, func(c column) bool { return c.integer }) {
		return
	}
	p.println("General")
	for _, c := range p.columns {
		if c.integer {
			p.wrap()
			p.print(" ", c.name)
		}
	}
	p.println()
}
