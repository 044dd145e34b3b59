// Package lin reads and writes cinch's own format: one statement a line, written as on paper.
//
//	statement   = declaration | objective | row
//	declaration = name {"," name} "in" ["real"] [end] ".." [end]
//	objective   = ("minimize" | "maximize") [":"] sum
//	row         = [name ":"] [["!"] name "->"] side comparison side [comparison side]
//	side        = sum | {sign} "inf"
//	sum         = {sign} term {sign {sign} term}
//	term        = ratio | [ratio ["*"]] name [("*" | "/") number]
//	end         = {sign} (ratio | "inf")
//	ratio       = number ["/" number]
package lin

import (
	"bytes"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// A kind is a class of tokens.
type kind uint8

const (
	unknown kind = iota
	lineEnd      // also a comment, and the end of the text
	name
	number
	plus
	minus
	times
	over
	comma
	colon
	dots
	arrow
	not
	notEqual
	in
	minimize
	maximize
	infinity
	equal // the comparisons come last
	atMost
	below
	atLeast
	above
)

func (k kind) isComparison() bool { return k >= equal }

func (k kind) isKeyword() bool { return in <= k && k <= infinity }

// A lexer holds the current token of a line.
type lexer struct {
	*scan.Scanner
	kind kind
	at   scan.Pos
	text []byte // a copy; of a quoted name, what it stands for
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

var nameClass = scan.NewClass(func(r rune) bool { return startsName(r) || unicode.IsNumber(r) || unicode.IsMark(r) })

// wordKind tells a keyword from a name.
func wordKind(word []byte) kind {
	switch word[0] {
	case 'i', 'I':
		if scan.Is(word, "in") {
			return in
		}
		if scan.IsInfinity(word) {
			return infinity
		}
	case 'm', 'M':
		if scan.Is(word, "minimize") || scan.Is(word, "minimise") {
			return minimize
		}
		if scan.Is(word, "maximize") || scan.Is(word, "maximise") {
			return maximize
		}
	}
	return name
}

// next reads a token. It does not move past the end of the line.
func (l *lexer) next() error {
	ahead := l.SkipBlanks()
	l.at, l.text = l.Pos(), l.text[:0]
	if scan.AtLineEnd(ahead) || ahead[0] == '#' {
		l.kind = lineEnd
		return nil
	}
	first, size := utf8.DecodeRune(ahead)
	switch {
	case '0' <= first && first <= '9', first == '.' && scan.NumberLen(ahead) > 0:
		l.number(ahead)
	case startsName(first):
		l.text = append(l.text, l.Word(nameClass)...)
		l.kind = wordKind(l.text)
		return l.CheckName(l.text, l.at)
	case first == '"', first == '\'':
		return l.quoted(ahead)
	default:
		if l.kind = digraph(ahead); l.kind != unknown {
			size = 2
		} else {
			l.kind = symbol(first)
		}
		l.text = append(l.text, l.Take(size)...)
	}
	return nil
}

// number reads a number. It takes in what makes one malformed, as in 1,5 and 1.2.3,
// so that the message can quote the whole.
func (l *lexer) number(ahead []byte) {
	n := scan.NumberLen(ahead)
	for n+1 < len(ahead) && (ahead[n] == ',' || ahead[n] == '.') && '0' <= ahead[n+1] && ahead[n+1] <= '9' {
		n += 1 + scan.NumberLen(ahead[n+1:])
	}
	l.kind, l.text = number, append(l.text, ahead[:n]...)
	l.Advance(n)
}

func digraph(text []byte) kind {
	switch string(text[:min(2, len(text))]) {
	case "<=":
		return atMost
	case ">=":
		return atLeast
	case "==":
		return equal
	case "!=", "<>":
		return notEqual
	case "..":
		return dots
	case "->":
		return arrow
	}
	return unknown
}

func symbol(r rune) kind {
	switch r {
	case '+':
		return plus
	case '-', '−':
		return minus
	case '*', '·', '×':
		return times
	case '/':
		return over
	case ',':
		return comma
	case ':':
		return colon
	case '→', '⇒':
		return arrow
	case '!', '¬':
		return not
	case '∞':
		return infinity
	case '=':
		return equal
	case '≠':
		return notEqual
	case '<':
		return below
	case '≤':
		return atMost
	case '>':
		return above
	case '≥':
		return atLeast
	}
	return unknown
}

// quoted reads a name in quotes, in which a backslash starts one of Go's escapes.
func (l *lexer) quoted(ahead []byte) error {
	const longestEscape = len(`\U0010FFFF`)
	quote := ahead[0]
	l.Advance(1)
	for len(l.text) <= scan.MaxName {
		switch ahead = l.Ahead(); {
		case scan.AtLineEnd(ahead):
			return l.Errorf(l.at, "this quote is not closed on its line")
		case ahead[0] == quote && len(l.text) == 0:
			return l.Errorf(l.at, "a name cannot be empty")
		case ahead[0] == quote:
			l.Advance(1)
			l.kind = name
			return nil
		case ahead[0] == '\\':
			escape := string(ahead[:min(longestEscape, len(ahead))])
			r, multibyte, rest, err := strconv.UnquoteChar(escape, quote)
			if err != nil {
				return l.Errorf(l.Pos(), `unknown escape: write \\ for a backslash`)
			}
			if multibyte {
				l.text = utf8.AppendRune(l.text, r)
			} else {
				l.text = append(l.text, byte(r))
			}
			l.Advance(len(escape) - len(rest))
		default:
			_, size := utf8.DecodeRune(ahead)
			l.text = append(l.text, l.Take(size)...)
		}
	}
	return l.CheckName(l.text, l.at)
}

// peek returns the kind of the next token if that is a colon, a comma, an arrow or "in", which
// decide what a line that starts with a name is.
func (l *lexer) peek() kind {
	switch ahead := l.SkipBlanks(); {
	case bytes.HasPrefix(ahead, []byte(":")):
		return colon
	case bytes.HasPrefix(ahead, []byte(",")):
		return comma
	case bytes.HasPrefix(ahead, []byte("->")), bytes.HasPrefix(ahead, []byte("→")), bytes.HasPrefix(ahead, []byte("⇒")):
		return arrow
	case scan.Is(ahead[:min(2, len(ahead))], "in") && nameClass.Len(ahead) == 2:
		return in
	}
	return unknown
}

// expected returns the error for a token that cannot stand where it does.
func (l *lexer) expected(what string) error {
	switch {
	case l.kind == lineEnd:
		return l.Errorf(l.at, "expected %s, found the end of the line", what)
	case l.kind == arrow, l.kind == not:
		return l.Errorf(l.at, "a condition is one variable at the start of a row, as in c -> x <= 3 or !c -> x <= 3")
	case l.kind == notEqual:
		return l.Errorf(l.at, "%s is not a linear constraint", scan.Quote(l.text))
	case l.kind.isKeyword():
		return l.Errorf(l.at, "expected %s, found the keyword %s, which needs quotes to be a name", what, scan.Quote(l.text))
	case l.kind == unknown && l.text[0] == '(':
		return l.Errorf(l.at, `expected %s, found "(": multiply parentheses out, or quote a name that holds them`, what)
	}
	return l.Errorf(l.at, "expected %s, found %s", what, scan.Quote(l.text))
}

// finish checks that the line is over.
func (l *lexer) finish() error {
	if l.kind != lineEnd {
		return l.expected("the end of the line")
	}
	return nil
}
