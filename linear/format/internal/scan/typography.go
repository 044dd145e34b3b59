package scan

import (
	"bytes"
	"encoding/binary"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A Style tells where in a format's text the characters of typeset text, as a word processor
// or a web page has them, stand for ASCII. Each gives one character, so columns stay as they are.
type Style uint8

// The styles.
const (
	Formulas Style = iota // everywhere
	Quoting               // everywhere but in quoted names; # starts a comment
	Fields                // everywhere, but a dash may be part of a name: [Scanner.Number] reads it as a sign
)

// SetStyle has the text read in a style. It must be called at most once, before any text is read.
func (s *Scanner) SetStyle(style Style) {
	s.style, s.r = style, transform.NewReader(s.r, &typography{style: style})
}

// Style returns the style in which the text is read.
func (s *Scanner) Style() Style { return s.style }

// Plain returns the ASCII character that r stands for in a formula, -1 if r is invisible, or else r.
func Plain(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case IsDash(r):
		return '-'
	case r == '\u0085', r == '\u2028', r == '\u2029':
		return '\n'
	case unicode.IsSpace(r):
		return ' '
	case r == '\ufeff', r == '\u00ad', r == '\u200b', r == '\u200e', r == '\u200f', r == '\u2060':
		return source.Dropped
	}
	return r
}

// IsDash reports whether r is a typeset dash, hyphen or minus sign.
func IsDash(r rune) bool {
	return r == '−' || '\u2010' <= r && r <= '\u2015' || r == '\ufe63' || r == '\uff0d'
}

// A typography rewrites valid UTF-8 in a style.
type typography struct {
	style Style

	// Where a line in the style Quoting has got to:
	within  rune // the quote that is open, '#' in a comment, or 0
	curly   bool // the quote was opened by a curly one, so that such a one closes it
	escaped bool // by a backslash just before
}

// Reset implements [transform.Transformer].
func (t *typography) Reset() { *t = typography{style: t.style} }

// Transform implements [transform.Transformer].
func (t *typography) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	if len(src) > len(dst) || !isASCII(src) {
		return source.EachRune(dst, src, atEOF, func(r rune) (rune, error) { return t.character(r), nil })
	}
	if t.style == Quoting {
		t.follow(src)
	}
	return copy(dst, src), len(src), nil
}

// follow keeps track of quotes through ASCII text, of which only the last line matters.
func (t *typography) follow(text []byte) {
	has := func(c byte) bool { return bytes.IndexByte(text, c) >= 0 }
	if t.within == 0 && !has('"') && !has('\'') && !has('#') {
		return
	}
	for _, c := range text[max(0, bytes.LastIndexAny(text, "\r\n")):] {
		t.character(rune(c))
	}
}

// character returns what the next character r stands for.
func (t *typography) character(r rune) rune {
	switch {
	case t.style == Fields && IsDash(r):
		return r
	case t.style != Quoting:
		return Plain(r)
	case t.within == '"', t.within == '\'':
		return t.quoted(r)
	}
	switch r = Plain(r); {
	case r == '\n', r == '\r':
		t.within = 0
	case t.within == '#':
	case r == '#', straight(r) == '"', straight(r) == '\'':
		t.within, t.curly = straight(r), straight(r) != r
		return t.within
	}
	return r
}

// quoted is [typography.character] within a quoted name.
func (t *typography) quoted(r rune) rune {
	escaped := t.escaped
	t.escaped = !escaped && r == '\\'
	switch {
	case r == '\n', r == '\r':
		t.within = 0
	case !escaped && (r == t.within || t.curly && straight(r) == t.within):
		t.within = 0
		return straight(r)
	}
	return r
}

// straight returns the ASCII quote for a curly one, and any other character as it is.
func straight(r rune) rune {
	switch r {
	case '“', '”', '„':
		return '"'
	case '‘', '’', '‚':
		return '\''
	}
	return r
}

func isASCII(text []byte) bool {
	var bits uint64
	for ; len(text) >= 8; text = text[8:] {
		bits |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		bits |= uint64(c)
	}
	return bits&0x8080808080808080 == 0
}
