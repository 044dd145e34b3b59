// Package scan is what the readers of all formats share: opening the input, moving
// through it, reading numbers, the size limits, and messages that point at a place.
package scan

import (
	"bytes"
	"errors"
	"io"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/source"
)

// MaxName is the most bytes that a name may have.
const MaxName = 4096

const (
	lookahead  = 4*MaxName + 64 // any token fits, even a name with every byte escaped
	history    = 16 << 10       // kept behind the reading position, for excerpts
	windowSize = 256 << 10
)

// A Pos is a place in the input.
type Pos struct {
	Line, Column int   // from 1; the column counts characters
	offset       int64 // in bytes
}

// After returns the place n bytes on from p, in input that has no lines.
func (p Pos) After(n int) Pos { return Pos{p.Line, p.Column + n, p.offset + int64(n)} }

// Options are the caller's choices about how a model is read.
type Options struct {
	Maximize   bool // whatever the file says
	Reals      bool // keep continuous variables as they are
	AllInteger bool // take continuous variables for integers
	Snap       bool // take a rounded fraction for that fraction,
	SnapDigits int  // if it has this many digits or more

	Objective int    // which of several, from 1; 0 if none is chosen
	Path      string // of the input, if it is a file, beside which others may lie
}

// A Scanner moves through text of any size, of which it holds only a window.
// The slices that it returns are valid until its next call.
//
// If the input fails, the text seems to end there, and [Scanner.Err] tells why.
type Scanner struct {
	Options  Options
	Removed  map[string]int // the continuous variables that the reader took out, with their places among the columns
	Narrowed int            // how many continuous variables the reader took for integers
	// WithoutReals, if the reader kept continuous columns, makes the system again as it is without [Options.Reals].
	// It may be called once, and adds to the warnings and to the two fields above.
	WithoutReals func() (*linear.System, error)
	// LastLines has the line on which each row ends, in a format whose rows may run over several.
	LastLines []int
	// Initial has the values from which the input suggests to start, by the name of the variable.
	Initial map[string]linear.Number
	// Snapped counts the numbers that [Options.Snap] has changed.
	Snapped int
	// Binary is what follows the text, or nil.
	Binary io.Reader

	name  string
	r     io.Reader // nil once the rest of the text is in the window
	err   error
	head  []byte
	style Style

	window []byte
	next   int   // the reading position in window
	base   int64 // the offset of window[0]
	line   int
	origin int64 // offset − origin is the number of characters so far on this line

	kept     map[int64]source.Excerpt // by offset
	warnings []*Error
	warned   map[string]int // by the format of the message
	caveats  []*Error
	noisy    [UsualSnapDigits + 1]bool // by its digits: a number has been warned of as a rounded fraction
	counted  int64                     // the offset from which a snapped number is a new one, since a reader may try a line twice
	huge     bool                      // a limit has been warned of as infinite elsewhere

	denominator intervals.Int // the least common one of the fractions so far, or 0
}

// FromString returns a scanner over text, which has no name, in the style [Quoting].
func FromString(text string) *Scanner {
	plain, _, _ := transform.Bytes(&typography{style: Quoting}, []byte(text)) // a typography never fails
	return &Scanner{window: plain, line: 1}
}

// Err returns the failure of the input, if there was one.
func (s *Scanner) Err() error { return s.err }

// Pos returns the reading position.
func (s *Scanner) Pos() Pos {
	offset := s.Offset()
	return Pos{Line: s.line, Column: int(offset-s.origin) + 1, offset: offset}
}

// Offset returns the number of bytes that have been read.
func (s *Scanner) Offset() int64 { return s.base + int64(s.next) }

// Ahead returns unread text: all of it, or else more than any token within the limits takes.
func (s *Scanner) Ahead() []byte {
	if len(s.window)-s.next < lookahead {
		s.fill()
	}
	return s.window[s.next:]
}

// fill slides the window forwards.
func (s *Scanner) fill() {
	if s.r == nil {
		return
	}
	drop := max(0, s.next-history)
	s.window = s.window[:copy(s.window, s.window[drop:])]
	s.next -= drop
	s.base += int64(drop)
	for s.r != nil && len(s.window) < cap(s.window) {
		n, err := s.r.Read(s.window[len(s.window):cap(s.window)])
		s.window = s.window[:len(s.window)+n]
		if err != nil {
			s.r = nil
			s.fail(err)
		}
	}
}

// fail records why the text ends where the window does.
func (s *Scanner) fail(err error) {
	if _, ok := errors.AsType[source.NotTextError](err); ok {
		end := *s
		for end.Take(lineLen(end.Ahead())); !end.AtEnd(); end.Take(lineLen(end.Ahead())) {
			end.NextLine()
		}
		s.err = end.Errorf(end.Pos(), "%v", err)
	} else if !errors.Is(err, io.EOF) {
		s.err = source.Failure(s.name, err)
	}
}

// RestOfLine moves to the end of the line, and returns what it has passed.
func (s *Scanner) RestOfLine() string {
	var text []byte
	for n := lineLen(s.Ahead()); n > 0; n = lineLen(s.Ahead()) {
		text = append(text, s.Take(n)...)
	}
	return string(text)
}

// TakeOfLine moves past as much of the line as [Scanner.Ahead] shows, and returns it.
func (s *Scanner) TakeOfLine() []byte { return s.Take(lineLen(s.Ahead())) }

// Advance moves past n bytes that [Scanner.Ahead] has shown, all ASCII and none a line break.
func (s *Scanner) Advance(n int) { s.next += n }

// Take is [Scanner.Advance] for any characters but line breaks. It returns them.
func (s *Scanner) Take(n int) []byte {
	text := s.window[s.next : s.next+n]
	s.next += n
	s.origin += int64(n - utf8.RuneCount(text))
	return text
}

// SkipBlanks moves past white space other than line breaks, and returns [Scanner.Ahead].
func (s *Scanner) SkipBlanks() []byte {
	for {
		text := s.Ahead()
		n := 0
		for n < len(text) && (text[n] == ' ' || text[n] == '\t') {
			n++
		}
		s.next += n
		if s.r != nil && len(text)-n < lookahead {
			continue
		}
		text = text[n:]
		if len(text) == 0 || ' ' < text[0] && text[0] < utf8.RuneSelf || AtLineEnd(text) {
			return text
		}
		r, size := utf8.DecodeRune(text)
		if !unicode.IsSpace(r) {
			return text
		}
		s.Take(size)
	}
}

// AtLineEnd reports whether text is empty or starts with a line break.
func AtLineEnd(text []byte) bool { return len(text) == 0 || text[0] == '\n' || text[0] == '\r' }

// AtEnd reports whether all the text has been read.
func (s *Scanner) AtEnd() bool { return len(s.Ahead()) == 0 }

// NextLine moves past the rest of the line and its break, which is LF, CRLF or CR.
func (s *Scanner) NextLine() {
	text := s.Ahead()
	for ; !AtLineEnd(text); text = s.Ahead() {
		s.Take(lineLen(text))
	}
	if len(text) == 0 {
		return
	}
	if bytes.HasPrefix(text, []byte("\r\n")) {
		s.next++
	}
	s.next++
	s.line++
	s.origin = s.Offset()
}

// SkipRest moves to the end of the text, so that a damaged file is still noticed.
func (s *Scanner) SkipRest() {
	for !s.AtEnd() {
		s.NextLine()
	}
}

// lineLen returns the number of bytes in text before the first line break.
func lineLen(text []byte) int {
	for i, c := range text {
		if c == '\n' || c == '\r' {
			return i
		}
	}
	return len(text)
}

// A Class is the set of characters that one kind of word is made of.
type Class struct {
	ascii [256]bool // false from 128 up
	has   func(rune) bool
}

// NewClass returns the characters for which has is true. It must be false for line
// breaks. A byte that is not UTF-8 counts as [utf8.RuneError].
func NewClass(has func(rune) bool) *Class {
	c := &Class{has: has}
	for r := range rune(utf8.RuneSelf) {
		c.ascii[r] = has(r)
	}
	return c
}

// Len returns the length in bytes of the word that text starts with.
func (c *Class) Len(text []byte) int {
	n := c.asciiLen(text)
	for n < len(text) && text[n] >= utf8.RuneSelf {
		r, size := utf8.DecodeRune(text[n:])
		if !c.has(r) {
			break
		}
		n += size + c.asciiLen(text[n+size:])
	}
	return n
}

func (c *Class) asciiLen(text []byte) int {
	for i, b := range text {
		if !c.ascii[b] {
			return i
		}
	}
	return len(text)
}

// Word moves past the characters of class c that come next, and returns them.
// A word that is too long for a name is cut short, but stays too long for one.
func (s *Scanner) Word(c *Class) []byte {
	text := s.Ahead()
	n := c.asciiLen(text)
	if n < len(text) && text[n] >= utf8.RuneSelf {
		return s.Take(c.Len(text))
	}
	s.next += n
	return text[:n]
}

// CheckName refuses a name that is past the limit.
func (s *Scanner) CheckName(name []byte, at Pos) error {
	if len(name) > MaxName {
		return s.Errorf(at, "the name %s is longer than the limit of 4,096 bytes", Quote(name))
	}
	return nil
}
