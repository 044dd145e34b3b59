package main

import (
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear"
)

// A printer gathers output, which callers append to buf, and writes it in large
// pieces. After a failed write it drops the rest and keeps the error.
type printer struct {
	w    io.Writer
	buf  []byte
	err  error
	said *transcript // if it prints a report
}

func (p *printer) text(s string) { p.buf = append(p.buf, s...) }

func (p *printer) printf(layout string, args ...any) { p.buf = fmt.Appendf(p.buf, layout, args...) }

// spill writes what has gathered, if that is enough to be worth a system call.
func (p *printer) spill() {
	if len(p.buf) >= 64<<10 {
		p.flush()
	}
}

func (p *printer) flush() {
	if p.err == nil && len(p.buf) > 0 {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
}

// finish writes what is left, and reports whether anything was lost.
func (p *printer) finish() error {
	p.flush()
	return writeError(standardStream, p.err)
}

// printable spells out the characters of a message that a terminal would act on.
func printable(message string) string {
	var b strings.Builder
	for _, r := range strings.TrimRight(message, "\n") {
		if r == '\n' || r == '\t' || unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// count writes a number of things, as in "1 cut" and "12,000 cuts".
func count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// grouped writes n ≥ 0 with commas between its thousands.
func grouped[N int | int64](n N) string {
	if n < 1000 {
		return strconv.FormatInt(int64(n), 10)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// longFraction is the most characters of a number with a fractional part that a person is shown.
const longFraction = 40

// exact writes a with all its digits, and beside a fraction its size. Of a long fraction it gives only the size.
func exact(a linear.Number) string {
	text, isShort := short(a)
	switch {
	case !isShort:
		return "about " + rounded(a)
	case strings.Contains(text, "/"):
		return text + " (about " + rounded(a) + ")"
	}
	return text
}

// plain is exact without the size beside a short fraction.
func plain(a linear.Number) string {
	if text, isShort := short(a); isShort {
		return text
	}
	return exact(a)
}

// short writes a with all its digits, or reports false if it is a long fraction.
func short(a linear.Number) (string, bool) {
	if a.Den().BitLen() > 4*longFraction { // a digit has under four bits
		return "", false
	}
	text := a.String()
	return text, a.IsWhole() || len(text) <= longFraction
}

// rounded writes a to nine significant digits.
func rounded(a linear.Number) string {
	const bits = 128
	num, den := new(big.Float).SetInt(a.Num().Big()), new(big.Float).SetInt(a.Den().Big())
	return new(big.Float).SetPrec(bits).Quo(num, den).Text('g', 9)
}

func rational(a linear.Number) *big.Rat { return new(big.Rat).SetFrac(a.Num().Big(), a.Den().Big()) }

// columnWidth returns the width that lines up cells. A very wide one sticks out.
func columnWidth(cells []string) int {
	const widest = 40
	width := 0
	for _, cell := range cells {
		if n := utf8.RuneCountInString(cell); n <= widest {
			width = max(width, n)
		}
	}
	return width
}
