package main

import (
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// JSON is appended piece by piece. Marshalling a value for each variable would take
// longer than propagating a large model, and hold all of the text at once.

// quoted prints s as a JSON string. Like [printable], it spells out what a terminal would act on or not show.
func (p *printer) quoted(s string) {
	p.buf = append(p.buf, '"')
	for _, r := range s {
		switch {
		case r == '"', r == '\\':
			p.buf = append(p.buf, '\\', byte(r))
		case ' ' <= r && r <= '~':
			p.buf = append(p.buf, byte(r))
		case r == '\n':
			p.text(`\n`)
		case r == '\t':
			p.text(`\t`)
		case unicode.IsGraphic(r):
			p.buf = utf8.AppendRune(p.buf, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				p.printf(`\u%04x`, unit)
			}
		}
	}
	p.buf = append(p.buf, '"')
}

// quotedOrNull prints s, or null if it is empty.
func (p *printer) quotedOrNull(s string) {
	if s == "" {
		p.text("null")
	} else {
		p.quoted(s)
	}
}

// number prints a with all its digits: as a string such as "1/3" if no decimal is exact.
func (p *printer) number(a linear.Number) {
	if a.IsWhole() {
		p.integer(a.Num())
	} else if text := a.String(); strings.Contains(text, "/") {
		p.buf = append(append(append(p.buf, '"'), text...), '"')
	} else {
		p.text(text)
	}
}

// limit prints l as a number, or null if there is none.
func (p *printer) limit(l linear.Limit) {
	if value, ok := l.Value(); ok {
		p.number(value)
	} else {
		p.text("null")
	}
}

// variables prints the items of a list that gives each variable of sys its range.
func (p *printer) variables(sys *linear.System, rangeOf func(linear.Var) linear.Range) {
	for x := range linear.Var(sys.NumVars()) {
		p.item(int(x))
		p.text(`{"name":`)
		p.quoted(sys.Name(x))
		p.text(",")
		p.ends(rangeOf(x))
		p.text("}")
	}
}

// ends prints the members "lower" and "upper".
func (p *printer) ends(r linear.Range) {
	p.text(`"lower":`)
	p.limit(r.Lower)
	p.text(`,"upper":`)
	p.limit(r.Upper)
}

// integer prints n with all its digits.
func (p *printer) integer(n intervals.Int) { p.buf, _ = n.AppendText(p.buf) }

// end prints one end of an interval, which is null if it is open.
func (p *printer) end(n intervals.Int, closed bool) {
	if closed {
		p.integer(n)
	} else {
		p.text("null")
	}
}

// inequality prints the members "terms" and "upper". The coefficients are whole.
func (p *printer) inequality(sys *linear.System, terms linear.Expr, upper intervals.Int) {
	p.text(`"terms":{`)
	for i, t := range terms {
		p.comma(i)
		p.quoted(sys.Name(t.Var))
		p.text(":")
		p.integer(t.Coef.Num())
	}
	p.text(`},"upper":`)
	p.integer(upper)
}

func (p *printer) seconds(d time.Duration) {
	p.buf = strconv.AppendFloat(p.buf, d.Seconds(), 'f', 6, 64)
}

// comma prints what goes before the item at index i of a list.
func (p *printer) comma(i int) {
	if i > 0 {
		p.text(",")
	}
}

// item starts the item at index i of a long list, on a line of its own.
func (p *printer) item(i int) {
	p.spill()
	p.comma(i)
	p.text("\n  ")
}
