package lp

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A kind is a class of tokens.
type kind uint8

const (
	unknown kind = iota
	name
	label // with its colon
	number
	infinity
	plus
	minus
	arrow
	bracket // opens quadratic terms
	product // * or ^
	atMost
	equal
	atLeast
	heading
	textEnd
)

func (k kind) isSign() bool { return k == plus || k == minus }

func (k kind) isComparison() bool { return atMost <= k && k <= atLeast }

func (k kind) endsSection() bool { return k >= heading }

// mirrored returns the comparison that holds with its two sides swapped.
func (k kind) mirrored() kind { return atMost + atLeast - k }

type token struct {
	kind       kind
	startsLine bool
	section    section // of a heading
	at         scan.Pos
	text       []byte        // a copy
	value      scan.Extended // of a number or an infinity
}

// A lexer holds the current token and the one before. Its scanner stands at the next.
type lexer struct {
	*scan.Scanner
	token
	previous struct {
		kind       kind
		startsLine bool
		at         scan.Pos
		text       []byte
	}
	lineBreak bool        // stands between the current token and the next
	glued     bool        // the last number has a name or the like directly after it
	names     *scan.Class // the characters of a name
}

var nameClass = scan.NewClass(isNameCharacter)

func isNameCharacter(r rune) bool {
	if r >= utf8.RuneSelf {
		return !unicode.IsSpace(r) && !strings.ContainsRune("≤≥≠"+typesetOperators, r)
	}
	return ' ' < r && r <= '~' && !strings.ContainsRune(`+-*^<>=:\`, r)
}

// skipSpace moves past white space and comments.
func (l *lexer) skipSpace() {
	for {
		ahead := l.SkipBlanks()
		if len(ahead) == 0 || ahead[0] != '\\' && !scan.AtLineEnd(ahead) {
			return
		}
		if bytes.HasPrefix(ahead, []byte(`\* constant term = `)) { // from GLPK
			l.Warnf(l.Pos(), "this constant is only a comment, and is not added to the objective")
		}
		if !l.skipBlockComment(ahead) {
			l.NextLine()
		}
		l.lineBreak = true
	}
}

// skipBlockComment moves past a comment that opens with \* and closes on a later line, if ahead starts with one.
// To most readers \* is a comment like any other, so it counts only if the very next backslash closes it.
func (l *lexer) skipBlockComment(ahead []byte) bool {
	const longest = 16 << 10 // which the scanner always shows
	body, opens := bytes.CutPrefix(ahead[:min(len(ahead), longest)], []byte(`\*`))
	if !opens {
		return false
	}
	body, _, found := bytes.Cut(body, []byte(`\`))
	lastBreak := bytes.LastIndexAny(body, "\r\n")
	if !found || lastBreak < 0 || !bytes.HasSuffix(body, []byte("*")) {
		return false
	}
	for lastLine := l.Offset() + int64(len(`\*`)+lastBreak+1); l.Offset() < lastLine; {
		l.NextLine()
	}
	l.Take(bytes.IndexByte(l.Ahead(), '\\') + 1)
	return true
}

// lex reads a token, and takes a heading for a name.
func (l *lexer) lex() (err error) {
	p := &l.previous
	p.kind, p.startsLine, p.at, p.text, l.text = l.kind, l.startsLine, l.at, l.text, p.text[:0]
	ahead := l.Ahead()
	l.at, l.startsLine, l.lineBreak = l.Pos(), l.lineBreak, false
	if len(ahead) == 0 {
		l.kind = textEnd
		return nil
	}
	switch first := ahead[0]; {
	case first == '+':
		l.kind, l.text = plus, append(l.text, first)
		l.Advance(1)
	case l.startsLine && '0' <= first && first <= '9' && isLabel(ahead) && l.word(ahead):
		return l.classify()
	case '0' <= first && first <= '9', first == '.' && scan.NumberLen(ahead) > 0:
		err = l.number(ahead)
	case first != '.' && first != '[' && first != ']' && !startsTypeset(ahead) && l.word(ahead):
		return l.classify()
	default:
		var size int
		l.kind, size = symbol(ahead)
		l.text = append(l.text, l.Take(size)...)
	}
	l.skipSpace()
	return err
}

// isLabel reports whether text starts with a word and a colon.
func isLabel(text []byte) bool { return bytes.HasPrefix(text[nameClass.Len(text):], []byte(":")) }

func startsTypeset(text []byte) bool {
	r, _ := utf8.DecodeRune(text)
	return isTypeset(r)
}

// number reads a number. It takes in what makes one malformed, as in 1,5 and 1.5/2,
// which would otherwise pass for a number and a name.
func (l *lexer) number(ahead []byte) error {
	n := scan.NumberLen(ahead)
	if n < len(ahead) && ahead[n] == '/' {
		n = max(n, scan.FractionLen(ahead))
	}
	if n < len(ahead) && (ahead[n] == ',' || ahead[n] == '.' || ahead[n] == '/') {
		l.text = append(l.text, l.Take(n+nameClass.Len(ahead[n:]))...)
	} else {
		l.text = append(l.text, ahead[:n]...)
		l.Advance(n)
	}
	l.glued = n < len(ahead) && ahead[n] > ' '
	value, err := l.Number(l.text, l.at)
	l.kind, l.value = number, scan.Extended{Finite: value}
	return err
}

// word reads a word, if there is one. Operators between brackets belong to it, as in x[-1].
func (l *lexer) word(ahead []byte) bool {
	l.text = append(l.text, l.Word(l.names)...)
	if n := len(l.text); n == 0 || n > scan.MaxName || n < len(ahead) && ahead[n] <= ' ' {
		return n > 0
	}
	for from := 0; len(l.text) <= scan.MaxName; {
		last := from + bytes.LastIndexAny(l.text[from:], "([])")
		if last < max(from, 1) || l.text[last] != '(' && l.text[last] != '[' {
			break
		}
		ahead = l.Ahead()
		n := subscriptClass.Len(ahead)
		if n == len(ahead) || ahead[n] != ')' && ahead[n] != ']' {
			break
		}
		from = len(l.text)
		l.text = append(l.text, l.Take(n)...)
		l.text = append(l.text, l.Word(l.names)...)
	}
	return true
}

var subscriptClass = scan.NewClass(func(r rune) bool {
	return r > ' ' && !unicode.IsSpace(r) && !strings.ContainsRune(`()[]\<>=*^`, r)
})

// classify tells what the word that was just read is.
func (l *lexer) classify() error {
	if err := l.CheckName(l.text, l.at); err != nil {
		return err
	}
	l.skipSpace()
	switch ahead := l.Ahead(); {
	case len(ahead) > 0 && ahead[0] == ':':
		l.kind = label
		l.Advance(1)
		l.lineBreak = false
		l.skipSpace()
	case l.text[0]|0x20 == 'i' && scan.IsInfinity(l.text):
		l.kind, l.value = infinity, scan.Extended{Infinite: +1}
	case l.text[0]|0x20 == 'n' && scan.Is(l.text, "nan"):
		_, err := l.Number(l.text, l.at)
		return err
	default:
		l.kind = name
	}
	return nil
}

// symbol returns the operator that text starts with, and its length.
func symbol(text []byte) (kind, int) {
	switch string(text[:min(2, len(text))]) {
	case "<=", "=<":
		return atMost, 2
	case ">=", "=>":
		return atLeast, 2
	case "==":
		return equal, 2
	case "->":
		return arrow, 2
	case "<>":
		return unknown, 2
	case "<-":
		if bytes.HasPrefix(text, []byte("<->")) {
			return unknown, 3
		}
	}
	r, size := utf8.DecodeRune(text)
	switch scan.Plain(r) {
	case '+':
		return plus, size
	case '-':
		return minus, size
	case '<', '≤':
		return atMost, size
	case '>', '≥':
		return atLeast, size
	case '=':
		return equal, size
	case '[':
		return bracket, size
	case '*', '^':
		return product, size
	}
	return unknown, size
}

// expected returns the error for a token that cannot stand where it does.
func (l *lexer) expected(what string) error {
	p, found := &l.previous, scan.Quote(l.text)
	switch {
	case l.kind == product && p.kind == number:
		return l.Errorf(l.at, "expected %s, found %s: a coefficient stands directly before its name, as in 3 x", what, found)
	case l.kind == bracket, l.kind == product:
		return l.Errorf(l.at, "quadratic terms are not supported, and %s belongs to one", found)
	case p.kind == name && p.startsLine && l.startsLine:
		return l.Errorf(p.at, "%s is an unknown section, or else %s is missing before %s", scan.Quote(p.text), what, found)
	case p.kind == name && !l.startsLine && (l.kind == name || l.kind == label):
		return l.Errorf(l.at, "expected %s between %s and %s: a name cannot hold a space", what, scan.Quote(p.text), found)
	case p.kind == name && l.kind == name:
		return l.Errorf(l.at, "%s is an unknown section, or else %s is missing after %s", found, what, scan.Quote(p.text))
	case l.kind == heading:
		return l.Errorf(l.at, "expected %s, found the heading %s", what, found)
	case l.kind == label:
		return l.Errorf(l.at, "expected %s, found the label %s", what, found)
	}
	return l.Errorf(l.at, "expected %s, found %s", what, found)
}
