package proof

import (
	"fmt"
	"io"
	"math/big"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A printer makes the text of a trimmed log.
type printer struct {
	log *Log
	out io.Writer
	buf []byte
	err error

	lastUse []Line  // by line
	index   []int32 // by line: its number in the certificate
	forms   []form  // by line, once it is printed
	count   int32   // of the lines that stay
}

func newPrinter(w io.Writer, l *Log, lastUse []Line) *printer {
	p := &printer{log: l, out: w, lastUse: lastUse, index: make([]int32, len(lastUse)), forms: make([]form, len(lastUse))}
	for line, use := range lastUse {
		if use != unused && use != folded {
			p.index[line] = p.count
			p.count++
		}
	}
	return p
}

func (p *printer) flush() error {
	if p.err == nil {
		_, p.err = p.out.Write(p.buf)
	}
	p.buf = p.buf[:0]
	return p.err
}

func (p *printer) text(s string) { p.buf = append(p.buf, s...) }

func (p *printer) number(n int64) { p.buf = strconv.AppendInt(append(p.buf, ' '), n, 10) }

func (p *printer) whole(n intervals.Int) {
	if small, ok := n.Int64(); ok {
		p.number(small)
	} else {
		p.buf, _ = n.AppendText(append(p.buf, ' '))
	}
}

// fraction prints num/den in lowest terms.
func (p *printer) fraction(num, den intervals.Int) {
	if !den.Equal(one) {
		g := num.GCD(den)
		if den.Sign() < 0 {
			g = g.Neg()
		}
		num, den = num.FloorDiv(g), den.FloorDiv(g)
	}
	if p.whole(num); !den.Equal(one) {
		p.buf, _ = den.AppendText(append(p.buf, '/'))
	}
}

// terms prints a sum times num/den.
func (p *printer) terms(terms []cuts.Term, num, den intervals.Int) {
	p.number(int64(len(terms)))
	for _, t := range terms {
		p.number(int64(t.Var))
		if p.log.reals.Has(t.Var) {
			t.Coef = t.Coef.Mul(p.log.steps[t.Var])
		}
		p.fraction(t.Coef.Mul(num), den)
	}
}

// point prints the values that are not 0, in the caller's units and times num/den.
func (p *printer) point(values []intervals.Int, num, den intervals.Int) {
	var support []cuts.Var
	for x, v := range values {
		if !v.IsZero() {
			support = append(support, cuts.Var(x))
		}
	}
	p.number(int64(len(support)))
	for _, x := range support {
		p.number(int64(x))
		if p.log.reals.Has(x) {
			p.fraction(values[x].Mul(num), den.Mul(p.log.steps[x]))
		} else {
			p.fraction(values[x].Mul(num), den)
		}
	}
	p.text("\n")
}

// ray prints the least multiple of a direction that is whole in the caller's units.
func (p *printer) ray(ray []intervals.Int) {
	factor := one
	for x, steps := range p.log.steps {
		factor = factor.Mul(steps.FloorDiv(steps.GCD(ray[x].Mul(factor))))
	}
	p.text("% ray")
	p.point(ray, factor, one)
}

// integers prints the section that lists the integer variables.
func (p *printer) integers() {
	var integers []cuts.Var
	for x := range cuts.Var(len(p.log.names)) {
		if !p.log.reals.Has(x) {
			integers = append(integers, x)
		}
	}
	p.buf = fmt.Appendf(p.buf, "\nINT %d\n", len(integers))
	for _, x := range integers {
		p.number(int64(x))
	}
}

// header prints all that comes before the first premise.
func (p *printer) header(ray []intervals.Int) {
	l := p.log
	if ray != nil {
		p.ray(ray)
	}
	p.buf = fmt.Appendf(p.buf, "VER 1.0\nVAR %d\n", len(l.names))
	for _, name := range l.names {
		p.buf = appendName(append(p.buf, ' '), name) // a line that starts with % would be a comment
	}
	p.integers()
	if l.objective.Num.Sign() < 0 {
		p.text("\nOBJ max\n")
	} else {
		p.text("\nOBJ min\n")
	}
	p.terms(l.objective.Cost, l.objective.Num, l.objective.Den)
	p.buf = fmt.Appendf(p.buf, "\nCON %d %d\n", l.premises, l.bounds)
}

// claim prints all that comes between the premises and the steps. best is the cost of the solution, or nil.
func (p *printer) claim(c Claim, best *big.Rat) {
	if c.Bound.Empty {
		p.text("RTP infeas")
	} else {
		lower, upper := c.Bound.Least, best
		if p.log.objective.Num.Sign() < 0 {
			lower, upper = upper, lower
		}
		p.text("RTP range")
		p.end(lower, " -inf")
		p.end(upper, " inf")
	}
	if c.Solution == nil {
		p.text("\nSOL 0\n")
	} else {
		p.text("\nSOL 1\nbest")
		p.point(c.Solution, one, c.Den)
	}
	p.buf = fmt.Appendf(p.buf, "DER %d\n", p.count-int32(p.log.premises))
}

// end prints the value of the objective at a cost, or open if that is nil.
func (p *printer) end(cost *big.Rat, open string) {
	if o := p.log.objective; cost == nil {
		p.text(open)
	} else {
		p.fraction(intervals.FromBig(cost.Num()).Mul(o.Num), intervals.FromBig(cost.Denom()).Mul(o.Den))
	}
}

// factor returns the fraction by which a line is multiplied to be shown in form f.
func (p *printer) factor(f form) (num, den intervals.Int) {
	switch f {
	case atMost:
		return one, one
	case atLeast:
		return one.Neg(), one
	case underObjective:
		return p.log.objective.Num, p.log.objective.Den
	default:
		return p.log.objective.Num.Neg(), p.log.objective.Den
	}
}

var ruleNames = [...]string{assumption: " { asm", sum: " { lin", rounding: " { rnd", unsplit: " { uns", bySolution: " { sol"}

// step prints a premise or a step.
func (p *printer) step(line Line, s *step) {
	const chunk = 64 << 10
	if len(p.buf) >= chunk {
		_ = p.flush() // the error is kept
	}
	p.forms[line] = s.form
	p.name(line)
	num, den := p.factor(s.form)
	if num.Sign() < 0 {
		p.text(" G")
	} else {
		p.text(" L")
	}
	if s.form.isObjective() {
		p.fraction(s.upper.Mul(num), s.per.Mul(den))
		p.text(" OBJ")
	} else {
		p.whole(s.upper.Mul(num))
		p.terms(s.terms, num, den)
	}
	if s.rule != premise {
		p.reason(s, num, den)
		if use := p.lastUse[line]; use == forever {
			p.number(-1)
		} else {
			p.number(int64(p.index[use]))
		}
	}
	p.text("\n")
}

// name numbers the premises. Steps are cited by position, and are many, so they share one letter.
func (p *printer) name(line Line) {
	switch {
	case line > p.log.premises:
		p.text("d")
		return
	case int(line) > p.log.bounds:
		p.text("r")
	default:
		p.text("b")
	}
	p.buf = strconv.AppendInt(p.buf, int64(p.index[line]), 10)
}

// reason prints the justification of s, which is shown times num/den.
func (p *printer) reason(s *step, num, den intervals.Int) {
	p.text(ruleNames[s.rule])
	weighted := s.rule.hasMultipliers()
	if weighted {
		p.number(int64(len(s.uses)))
		den = den.Mul(s.divisor)
	}
	for _, u := range s.uses {
		p.number(int64(p.index[u.Line]))
		if !weighted {
			continue
		}
		switch m := u.Multiplier.Mul(num); p.forms[u.Line] {
		case atMost:
			p.fraction(m, den)
		case atLeast:
			p.fraction(m.Neg(), den)
		case onObjective, underObjective:
			usedNum, usedDen := p.factor(p.forms[u.Line])
			p.fraction(m.Mul(usedDen), den.Mul(usedNum))
		}
	}
	p.text(" }")
}

// appendName writes as %XX each byte that could end a word or start a comment.
func appendName(buf []byte, name string) []byte {
	for len(name) > 0 {
		r, size := utf8.DecodeRuneInString(name)
		if r > ' ' && r != 0x7f && r != '%' && !unicode.IsSpace(r) && (r != utf8.RuneError || size > 1) {
			buf = append(buf, name[:size]...)
		} else {
			for i := range size {
				buf = fmt.Appendf(buf, "%%%02X", name[i])
			}
		}
		name = name[size:]
	}
	return buf
}
