package opb

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

var (
	nameClass = scan.NewClass(func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) || strings.ContainsRune("_[](){}.,#$'", r) || r == utf8.RuneError
	})
	operatorClass = scan.NewClass(func(r rune) bool { return strings.ContainsRune("<>=!≤≥≠", r) })
	wordClass     = scan.NewClass(func(r rune) bool { return !unicode.IsSpace(r) && r != ';' })
)

// peek moves past white space and comment lines, and returns the next byte, or 0 if there is none.
func (r *reader) peek() byte {
	for {
		ahead := r.SkipBlanks()
		switch {
		case len(ahead) == 0:
			return 0
		case ahead[0] == '*' && r.mayComment:
			r.header(ahead)
		case !scan.AtLineEnd(ahead):
			r.mayComment = false
			return ahead[0]
		}
		r.NextLine()
		r.mayComment = true
	}
}

// header looks at the comment that text starts with, if no statement has come yet.
func (r *reader) header(text []byte) {
	if r.headerAt.Line != 0 || r.statements > 0 {
		return
	}
	if end := bytes.IndexAny(text, "\r\n"); end >= 0 {
		text = text[:end]
	}
	if rest, ok := bytes.CutPrefix(text, []byte("*   Obj. offset")); ok && bytes.ContainsAny(rest, "123456789") { // from SCIP
		r.Warnf(r.Pos(), "this constant is only a comment, and is not added to the objective")
	}
	_, text, _ = bytes.Cut(text, []byte("#constraint="))
	text = bytes.TrimSpace(text)
	if n, err := strconv.ParseInt(string(text[:scan.NumberLen(text)]), 10, 64); err == nil {
		r.promised, r.headerAt = n, r.Pos()
		r.Keep(r.headerAt)
	}
}

// accept moves past c if it comes next.
func (r *reader) accept(c byte) bool {
	if r.peek() != c {
		return false
	}
	r.Advance(1)
	return true
}

func startsNumber(c byte) bool { return '0' <= c && c <= '9' || c == '.' }

// startsLiteral reports whether the next token, whose first byte is c, is a literal.
func (r *reader) startsLiteral(c byte) bool {
	if c >= utf8.RuneSelf {
		return nameClass.Len(r.Ahead()) > 0
	}
	return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c == '~'
}

// expected returns the error for a token that cannot stand where it does.
func (r *reader) expected(what string) error {
	r.peek()
	at, ahead := r.Pos(), r.Ahead()
	if len(ahead) == 0 {
		return r.Errorf(at, `the last statement has no ";", so the file may be cut off`)
	}
	return r.Errorf(at, "expected %s, found %s", what, scan.Quote(ahead[:max(1, wordClass.Len(ahead))]))
}
