package scan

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

	excerpt excerpt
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
	before, after := printable(e.excerpt.before), printable(e.excerpt.after)
	if before+after == "" {
		return ""
	}
	return before + after + "\n" + strings.Repeat(" ", cells(before)) + "^"
}

// An excerpt is the text of a line on either side of a position.
type excerpt struct{ before, after string }

// excerptAt returns the text round at, if it was kept or is still in the window.
func (s *Scanner) excerptAt(at Pos) excerpt {
	const reach = 60 // characters on each side
	if at.Line == 0 || at.offset < s.base {
		return s.kept[at.offset]
	}
	i := int(at.offset - s.base)
	before := s.window[max(0, i-reach*utf8.UTFMax):i]
	before = before[bytes.LastIndexAny(before, "\r\n")+1:]
	for utf8.RuneCount(before) > reach {
		_, size := utf8.DecodeRune(before)
		before = before[size:]
	}
	after := s.window[i:min(len(s.window), i+reach*utf8.UTFMax+1)]
	e := excerpt{before: string(before)}
	if utf8.RuneCount(before) < at.Column-1 {
		e.before = "..." + e.before
	}
	e.after = shorten(string(after[:lineLen(after)]), reach)
	return e
}

// Keep holds on to the text round at, a recent position, for a message that may come
// when the window has moved on. Only the first thousand or so calls have an effect.
func (s *Scanner) Keep(at Pos) {
	if s.kept == nil {
		s.kept = map[int64]excerpt{}
	}
	if len(s.kept) < 1024 {
		s.kept[at.offset] = s.excerptAt(at)
	}
}

// Errorf returns an [*Error] that points at a position.
func (s *Scanner) Errorf(at Pos, format string, args ...any) error {
	return s.message(at, fmt.Sprintf(format, args...))
}

func (s *Scanner) message(at Pos, text string) *Error {
	return &Error{File: s.name, Line: at.Line, Column: at.Column, Message: text, excerpt: s.excerptAt(at)}
}

// Warnf records a warning. Of those with one format, it keeps only the first few.
func (s *Scanner) Warnf(at Pos, format string, args ...any) {
	const most = 5
	if s.warned == nil {
		s.warned = map[string]int{}
	}
	switch s.warned[format]++; {
	case s.warned[format] <= most:
		s.warnings = append(s.warnings, s.message(at, fmt.Sprintf(format, args...)))
	case s.warned[format] == most+1:
		s.warnings = append(s.warnings, s.message(at, fmt.Sprintf(format, args...)+" (more of this kind are not shown)"))
	}
}

// Warnings returns the warnings so far.
func (s *Scanner) Warnings() []*Error { return s.warnings }

// Quote returns a piece of the input for a message: quoted, escaped and short.
func Quote[Text ~string | ~[]byte](text Text) string {
	const most = 48 // characters
	return strconv.Quote(shorten(string(text[:min(len(text), most*utf8.UTFMax+1)]), most))
}

// shorten cuts text after its first n characters.
func shorten(text string, n int) string {
	for i := range text {
		if n--; n < 0 {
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
