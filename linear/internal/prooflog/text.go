package prooflog

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// An Objective is the model's own, without its constant: Cost·x · Num/Den, where
// Cost·x is to be made least. A negative Num makes it one to maximize.
type Objective struct {
	Cost     []cuts.Term
	Num, Den intervals.Int
}

// A Claim is what a certificate sets out to prove. The zero value claims nothing of the objective.
type Claim struct {
	Solution []intervals.Int // or nil
	// Proved claims that there is no better solution. Proof is then the line of a contradiction,
	// or of the bound on the cost that Solution reaches.
	Proved bool
	Proof  Line
}

// WriteTo writes the whole certificate.
func (l *Log) WriteTo(w io.Writer, objective Objective, claim Claim) error {
	out, m := bufio.NewWriterSize(w, 64<<10), l.model
	buf := fmt.Appendf(nil, "VER 1.0\nVAR %d\n", len(m.Names))
	emit := func() { // a failure is kept for Flush
		_, _ = out.Write(append(buf, '\n'))
		buf = buf[:0]
	}
	for _, name := range m.Names {
		buf = appendName(append(buf, ' '), name) // a line that starts with % would be a comment
	}
	buf = fmt.Appendf(buf, "\nINT %d\n", len(m.Names))
	for x := range m.Names {
		buf = append(strconv.AppendInt(buf, int64(x), 10), ' ')
	}
	sense := "min"
	if objective.Num.Sign() < 0 {
		sense = "max"
	}
	buf = fmt.Appendf(buf, "\nOBJ %s\n%d", sense, len(objective.Cost))
	for _, t := range objective.Cost {
		buf = appendFraction(appendLine(buf, Line(t.Var)), t.Coef.Mul(objective.Num), objective.Den)
	}
	bounds := 0
	for _, low := range m.Low {
		if low != model.Open {
			bounds++
		}
	}
	buf = fmt.Appendf(buf, "\nCON %d %d", l.premises, bounds)
	emit()
	for s, low := range m.Low {
		if low != model.Open {
			q := cuts.Inequality{Terms: []cuts.Term{model.Signed(one, model.Side(s).Neg())}, Upper: m.Pool.Unpack(low).Neg()}
			buf = appendConstraint(buf, 'b', l.declared[s], q, false)
			emit()
		}
	}
	for r := range model.RowID(len(m.Rows)) {
		for h := range m.Halves(r) {
			buf = appendConstraint(buf, 'r', l.halves[h], m.Given(h).Inequality(), false)
			emit()
		}
	}
	buf = l.conclude(buf, objective, claim)
	buf = fmt.Appendf(buf, "DER %d", l.next-l.premises)
	emit()
	if err := l.steps.copyTo(out); err != nil {
		return err
	}
	return out.Flush()
}

// conclude logs the step that a checker looks for, and appends the claim and the solution.
func (l *Log) conclude(buf []byte, objective Objective, claim Claim) []byte {
	if claim.Solution == nil && claim.Proved {
		l.Round(cuts.Inequality{Upper: one.Neg()}, one, Use{claim.Proof, one})
		return append(buf, "RTP infeas\nSOL 0\n"...)
	}
	if claim.Solution == nil {
		return append(buf, "RTP range -inf inf\nSOL 0\n"...)
	}
	var cost intervals.Sum
	for _, t := range objective.Cost {
		cost.AddProduct(t.Coef, claim.Solution[t.Var])
	}
	value, maximize := string(appendFraction(nil, cost.Int().Mul(objective.Num), objective.Den)), objective.Num.Sign() < 0
	lower, upper, sense := " -inf", value, "G"
	if maximize {
		lower, upper, sense = value, " inf", "L"
	}
	if claim.Proved {
		lower, upper = value, value
		l.buf = fmt.Appendf(l.buf, "d%d %s%s OBJ { lin", l.next, sense, value)
		if multiplier := objective.Num.Neg(); len(objective.Cost) == 0 {
			l.buf = append(l.buf, " 0"...)
		} else if claim.Proof < 0 {
			l.buf = appendFraction(appendLine(append(l.buf, " 1"...), claim.Proof), multiplier.Neg(), objective.Den)
		} else {
			l.buf = appendFraction(appendLine(append(l.buf, " 1"...), claim.Proof), multiplier, objective.Den)
		}
		l.end()
	}
	buf = fmt.Appendf(buf, "RTP range%s%s\nSOL 1\nbest %d", lower, upper, len(claim.Solution))
	for x, v := range claim.Solution {
		buf = appendFraction(appendLine(buf, Line(x)), v, one)
	}
	return append(buf, '\n')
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

// appendConstraint writes q, or −q with the sense "at least" if it is turned.
func appendConstraint(buf []byte, kind byte, line Line, q cuts.Inequality, turned bool) []byte {
	sense, sign := " L", one
	if turned {
		sense, sign = " G", one.Neg()
	}
	buf = append(strconv.AppendInt(append(buf, kind), int64(line), 10), sense...)
	buf = appendLine(appendFraction(buf, sign.Mul(q.Upper), one), Line(len(q.Terms)))
	for _, t := range q.Terms {
		buf = appendFraction(appendLine(buf, Line(t.Var)), sign.Mul(t.Coef), one)
	}
	return buf
}

func appendLine(buf []byte, line Line) []byte {
	return strconv.AppendInt(append(buf, ' '), int64(max(line, ^line)), 10)
}

// appendFraction writes num/den for den > 0, in lowest terms.
func appendFraction(buf []byte, num, den intervals.Int) []byte {
	if !den.Equal(one) {
		g := num.GCD(den)
		num, den = num.FloorDiv(g), den.FloorDiv(g)
	}
	if buf, _ = num.AppendText(append(buf, ' ')); !den.Equal(one) {
		buf, _ = den.AppendText(append(buf, '/'))
	}
	return buf
}
