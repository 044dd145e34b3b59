package source

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// An Error is a fault in the input, or a warning about it.
type Error struct {
	File         string
	Line, Column int // from 1, the column in characters; 0 if the fault has no one place
	Message      string

	excerpt Excerpt
	cause   error
}

// Error returns "file:line:column: message", less the parts that are not known.
func (e *Error) Error() string {
	place := printable(e.File)
	if e.Line > 0 {
		if place != "" {
			place += ":"
		}
		place += fmt.Sprintf("%d:%d", e.Line, e.Column)
	}
	if place == "" {
		return printable(e.Message)
	}
	return place + ": " + printable(e.Message)
}

// String is [Error.Error], for a warning.
func (e *Error) String() string { return e.Error() }

// Unwrap returns the failure of the underlying reader, if that was the cause.
func (e *Error) Unwrap() error { return e.cause }

// Excerpt returns two lines, with no final line break: the offending one, shortened
// if it is long, and a caret under the fault. It is empty if there is no line to show.
func (e *Error) Excerpt() string {
	before, after := printable(e.excerpt.Before), printable(e.excerpt.After)
	if before+after == "" {
		return ""
	}
	return before + after + "\n" + strings.Repeat(" ", cells(before)) + "^"
}

// An Excerpt is the text of a line on either side of a position.
type Excerpt struct{ Before, After string }

// NewError returns a fault at a position, with the text round it.
func NewError(file string, line, column int, message string, around Excerpt) *Error {
	return &Error{File: file, Line: line, Column: column, Message: message, excerpt: around}
}

// ExcerptOf returns the text round the fault e.
func ExcerptOf(e *Error) Excerpt { return e.excerpt }

// Around returns the text round the offset i, which is in a given column of its line.
func Around(text []byte, i, column int) Excerpt {
	const reach = 60 // characters on each side
	before := text[max(0, i-reach*utf8.UTFMax):i]
	before = before[bytes.LastIndexAny(before, "\r\n")+1:]
	for utf8.RuneCount(before) > reach {
		_, size := utf8.DecodeRune(before)
		before = before[size:]
	}
	after := text[i:min(len(text), i+reach*utf8.UTFMax+1)]
	if end := bytes.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	e := Excerpt{Before: string(before)}
	if utf8.RuneCount(before) < column-1 {
		e.Before = "..." + e.Before
	}
	e.After = shorten(string(after), reach)
	return e
}

// Quote returns a piece of the input for a message: quoted, escaped and short.
func Quote[Text ~string | ~[]byte](text Text) string {
	const most = 48 // characters
	return strconv.Quote(shorten(string(text[:min(len(text), most*utf8.UTFMax+1)]), most))
}

// shorten cuts text after its first n characters.
func shorten(text string, n int) string {
	for i := range text {
		n--
		if n < 0 {
			return text[:i] + "..."
		}
	}
	return text
}

// printable replaces each character that a terminal might act on, or not show.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsPrint(r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// cells returns how wide printable text is on a terminal.
func cells(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
