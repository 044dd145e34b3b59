package lin

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A printer appends formulas to a buffer.
type printer struct {
	sys *linear.System
	buf []byte
	err error // the first thing printed that the reader would refuse
}

// Write writes sys. The format holds any name, so there are never notes.
func Write(w io.Writer, sys *linear.System) (notes []string, err error) {
	out := bufio.NewWriterSize(w, 64<<10)
	p := printer{sys: sys}
	endLine := func() {
		if p.text("\n"); p.err == nil {
			_, p.err = out.Write(p.buf)
		}
		p.buf = p.buf[:0]
	}
	for x := linear.Var(0); int(x) < sys.NumVars() && p.err == nil; x++ {
		p.declaration(x)
		endLine()
	}
	for r := linear.Row(0); int(r) < sys.NumRows() && p.err == nil; r++ {
		if label := sys.Label(r); label != "" {
			p.name(label)
			p.text(": ")
		}
		p.constraint(sys.Constraint(r))
		endLine()
	}
	if o := sys.Objective(); len(o.Sum) > 0 || o.Constant.Sign() != 0 || o.Maximize {
		p.objective(o)
		endLine()
	}
	if p.err != nil {
		return nil, p.err
	}
	return nil, out.Flush()
}

// AppendName appends name, in quotes unless it would be read as a name without them.
func AppendName(buf []byte, name string) []byte {
	start := len(buf)
	buf = append(buf, name...)
	if isPlain(buf[start:]) {
		return buf
	}
	return strconv.AppendQuote(buf[:start], name)
}

func isPlain(word []byte) bool {
	first, _ := utf8.DecodeRune(word)
	return startsName(first) && nameClass.Len(word) == len(word) && wordKind(word) == name
}

// AppendConstraint appends c as a formula.
func AppendConstraint(buf []byte, sys *linear.System, c linear.Constraint) []byte {
	p := printer{sys: sys, buf: buf}
	p.constraint(c)
	return p.buf
}

func (p *printer) text(s string) { p.buf = append(p.buf, s...) }

func (p *printer) name(name string) {
	if len(name) > scan.MaxName && p.err == nil {
		p.err = fmt.Errorf("the name %s is longer than the limit of 4,096 bytes", scan.Quote(name))
	}
	p.buf = AppendName(p.buf, name)
}

func (p *printer) declaration(x linear.Var) {
	p.name(p.sys.Name(x))
	p.text(" in ")
	if p.sys.IsReal(x) {
		p.text(realWord + " ")
	}
	bounds := p.sys.Range(x)
	if lower, ok := bounds.Lower.Value(); ok {
		p.number(lower)
	}
	p.text("..")
	if upper, ok := bounds.Upper.Value(); ok {
		p.number(upper)
	}
}

func (p *printer) objective(o linear.Objective) {
	if o.Maximize {
		p.text("maximize ")
	} else {
		p.text("minimize ")
	}
	if len(o.Sum) == 0 {
		p.number(o.Constant)
		return
	}
	if p.sum(o.Sum); o.Constant.Sign() != 0 {
		p.number(p.sign(o.Constant, false))
	}
}

func (p *printer) constraint(c linear.Constraint) {
	if x, whenOne, ok := c.Condition(); ok {
		if !whenOne {
			p.text("!")
		}
		p.name(p.sys.Name(x))
		p.text(" -> ")
	}
	lower, hasLower := c.Lower.Value()
	upper, hasUpper := c.Upper.Value()
	switch {
	case hasLower && hasUpper && !c.Lower.IsStrict() && !c.Upper.IsStrict() && lower.Cmp(upper) == 0:
		p.sum(c.Sum)
		p.text(" = ")
		p.number(upper)
	case hasUpper:
		if hasLower {
			p.number(lower)
			p.comparison(" <", c.Lower)
		}
		p.sum(c.Sum)
		p.comparison(" <", c.Upper)
		p.number(upper)
	case hasLower:
		p.sum(c.Sum)
		p.comparison(" >", c.Lower)
		p.number(lower)
	default:
		p.sum(c.Sum)
		p.text(" <= inf")
	}
}

func (p *printer) comparison(strict string, limit linear.Limit) {
	if p.text(strict); !limit.IsStrict() {
		p.text("=")
	}
	p.text(" ")
}

func (p *printer) sum(sum linear.Expr) {
	if len(sum) == 0 {
		p.text("0")
	}
	for i, t := range sum {
		name := p.sys.Name(t.Var)
		if size := p.sign(t.Coef, i == 0); size.Cmp(linear.Int(1)) != 0 {
			p.number(size)
			// 2e3 would be a number, and 1/3x would look like 1/(3x).
			if !size.IsWhole() || !isPlain([]byte(name)) || name[0] == 'e' || name[0] == 'E' {
				p.text(" ")
			}
		}
		p.name(name)
	}
}

// sign prints the sign of a term with coefficient a, and returns |a|.
func (p *printer) sign(a linear.Number, first bool) linear.Number {
	switch {
	case a.Sign() >= 0 && first:
		return a
	case a.Sign() >= 0:
		p.text(" + ")
		return a
	case first:
		p.text("-")
	default:
		p.text(" - ")
	}
	return a.Neg()
}

// number prints a as a decimal if it has one within the limit, and otherwise as a fraction.
func (p *printer) number(a linear.Number) {
	if a.IsWhole() {
		p.whole(a.Num())
	} else if text := a.String(); len(text) <= scan.MaxDigits {
		p.text(text)
	} else {
		p.whole(a.Num())
		p.text("/")
		p.whole(a.Den())
	}
}

// whole prints n, with an exponent if it has too many digits without one.
func (p *printer) whole(n intervals.Int) {
	start := len(p.buf)
	p.buf, _ = n.AppendText(p.buf)
	digits := bytes.TrimPrefix(p.buf[start:], []byte("-"))
	if len(digits) <= scan.MaxDigits {
		return
	}
	zeros := min(len(digits)-len(bytes.TrimRight(digits, "0")), scan.MaxExponent)
	if len(digits)-zeros > scan.MaxDigits {
		p.err = cmp.Or(p.err, errors.New("a number is longer than the limit of 1,000 digits"))
		return
	}
	p.buf = fmt.Appendf(p.buf[:len(p.buf)-zeros], "e%d", zeros)
}
