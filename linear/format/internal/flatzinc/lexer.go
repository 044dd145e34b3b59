package flatzinc

import (
	"bytes"
	"errors"
	"strconv"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A lexer takes tokens as the parser asks for them. After the first fault the text seems to end.
type lexer struct {
	s   *scan.Scanner
	err error
}

var wordClass = scan.NewClass(func(r rune) bool { return r < utf8.RuneSelf && (isLetter(byte(r)) || isDigit(byte(r))) })

func isLetter(c byte) bool { return c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

func (l *lexer) failAt(at scan.Pos, format string, args ...any) {
	if l.err == nil {
		l.err = l.s.Errorf(at, format, args...)
	}
}

// ahead moves to the next token, and returns the text from there.
func (l *lexer) ahead() []byte {
	for l.err == nil {
		text := l.s.SkipBlanks()
		if len(text) == 0 || text[0] != '%' && !scan.AtLineEnd(text) {
			return text
		}
		l.s.NextLine()
	}
	return nil
}

// peek returns the first byte of the next token, or 0 at the end.
func (l *lexer) peek() byte {
	if text := l.ahead(); len(text) > 0 {
		return text[0]
	}
	return 0
}

// pos returns the place of the next token.
func (l *lexer) pos() scan.Pos {
	l.ahead()
	return l.s.Pos()
}

// accept takes the next token if it is this sign or keyword.
func (l *lexer) accept(token string) bool {
	text, n := l.ahead(), len(token)
	if len(text) < n || string(text[:n]) != token || isLetter(token[0]) && wordClass.Len(text) > n {
		return false
	}
	l.s.Advance(n)
	return true
}

func (l *lexer) expect(token string) {
	if !l.accept(token) {
		l.expected(strconv.Quote(token))
	}
}

func (l *lexer) expected(what string) {
	text, found := l.ahead(), "the end of the input"
	if _, size := utf8.DecodeRune(text); size > 0 {
		found = scan.Quote(text[:max(size, wordClass.Len(text))])
	}
	l.failAt(l.s.Pos(), "expected %s, found %s", what, found)
}

// list calls element for each one before the closing sign, which it takes too.
func (l *lexer) list(closing string, element func()) {
	for l.err == nil && !l.accept(closing) {
		element()
		if !l.accept(",") {
			l.expect(closing)
			return
		}
	}
}

// name takes an identifier. The result is valid until the next call.
func (l *lexer) name() []byte {
	if !isLetter(l.peek()) {
		l.expected("a name")
		return nil
	}
	at := l.s.Pos()
	name := l.s.Word(wordClass)
	l.err = l.s.CheckName(name, at)
	return name
}

// numeral takes a number with its sign. The result is valid until the next call.
func (l *lexer) numeral() (numeral []byte, isFloat bool) {
	text, start := l.ahead(), 0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		start++
	}
	digits := text[start:]
	n := scan.NumberLen(digits)
	switch {
	case n == 0:
		l.expected("a value")
		return nil, false
	case bytes.HasPrefix(digits, []byte("0x")), bytes.HasPrefix(digits, []byte("0o")):
		n = wordClass.Len(digits)
	default:
		for _, c := range digits[:n] {
			isFloat = isFloat || !isDigit(c)
		}
	}
	l.s.Advance(start + n)
	return text[:start+n], isFloat
}

// integerOf returns the value of a numeral that is no float.
func (l *lexer) integerOf(numeral []byte, at scan.Pos) int64 {
	base := 10
	if bytes.IndexByte(numeral, 'x') >= 0 || bytes.IndexByte(numeral, 'o') >= 0 {
		base = 0
	}
	n, err := strconv.ParseInt(string(numeral), base, 64)
	if errors.Is(err, strconv.ErrRange) {
		l.failAt(at, "the integer %s does not fit in FlatZinc's 64 bits", scan.Quote(numeral))
	} else if err != nil {
		l.failAt(at, "%s is not a number", scan.Quote(numeral))
	}
	return n
}

// quoted takes a string, and returns what is between its quotes.
func (l *lexer) quoted() string {
	at := l.pos()
	l.expect(`"`)
	var content []byte
	for l.err == nil {
		text := l.s.Ahead()
		if len(text) > 0 && text[0] == '"' {
			l.s.Advance(1)
			break
		}
		if len(text) > 0 && text[0] == '\\' {
			l.s.Advance(1)
			text = text[1:]
		}
		if scan.AtLineEnd(text) {
			l.failAt(at, "the string has no closing quote")
			break
		}
		_, size := utf8.DecodeRune(text)
		content = append(content, l.s.Take(size)...)
	}
	return string(content)
}

// skipArguments passes over a list in parentheses, if one comes next.
func (l *lexer) skipArguments() {
	if !l.accept("(") {
		return
	}
	for depth := 1; depth > 0; {
		switch text := l.ahead(); {
		case len(text) == 0 || text[0] == ';':
			l.expected(`")"`)
			return
		case text[0] == '"':
			l.quoted()
		case l.accept("("):
			depth++
		case l.accept(")"):
			depth--
		default:
			_, size := utf8.DecodeRune(text)
			l.s.Take(max(size, wordClass.Len(text)))
		}
	}
}
