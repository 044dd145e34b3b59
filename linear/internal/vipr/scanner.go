package vipr

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
)

const (
	maxWord    = 4 << 20 // bytes
	maxCount   = math.MaxInt32
	maxShared  = 1 << 16 // numbers
	sharedSize = 8       // bytes
)

// A scanner reads the words of a certificate. It keeps the first error, after which
// it returns harmless values. No count that it reads is trusted with an allocation.
type scanner struct {
	ctx   context.Context
	words *bufio.Scanner
	err   error

	line      int64 // of the last word
	newlines  int64 // passed so far
	midLine   bool  // whether the next byte follows another on its line
	inComment bool
	atRay     bool // whether the first words are those of a ray
	begun     bool // whether VER has been read
	again     bool // whether the last word is to be read once more

	step   string            // the name of what is being read, for errors
	shared map[string]number // short numbers by their text, so that most terms allocate nothing

	// The last long denominator, which the numbers of a solution or of a step tend to share.
	denText []byte
	den     *big.Int
}

func newScanner(ctx context.Context, r io.Reader) *scanner {
	s := &scanner{ctx: ctx, line: 1, shared: map[string]number{}}
	in := bufio.NewReader(&source{s, r})
	s.atRay = skipRayPrefix(in)
	s.midLine = s.atRay
	s.words = bufio.NewScanner(in)
	s.words.Buffer(make([]byte, 64<<10), maxWord)
	s.words.Split(s.split)
	return s
}

// A source reports the failure of a reader at once. Otherwise the piece of a word
// that came before it would be blamed on the certificate.
type source struct {
	s *scanner
	r io.Reader
}

func (in *source) Read(p []byte) (int, error) {
	if in.s.poll() {
		return 0, in.s.err
	}
	n, err := in.r.Read(p)
	if err != nil && err != io.EOF {
		in.s.err = err
	}
	return n, err
}

// poll takes the end of the context for an error, and reports whether there is any error.
func (s *scanner) poll() bool {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	return s.err != nil
}

// split is a [bufio.SplitFunc]. A line that starts with % is a comment, unless
// that is the escape of a name's first byte.
func (s *scanner) split(data []byte, atEOF bool) (advance int, word []byte, err error) {
	for start, c := range data {
		switch {
		case c == '\n':
			s.newlines++
			s.midLine, s.inComment = false, false
		case s.inComment || isSpace(c):
			s.midLine = true
		default:
			end := start
			for end < len(data) && !isSpace(data[end]) {
				end++
			}
			if end == len(data) && !atEOF {
				return start, nil, nil
			}
			word = data[start:end]
			s.inComment = c == '%' && !s.midLine && (!s.begun || !startsWithEscape(word))
			if !s.inComment {
				s.midLine, s.line = true, s.newlines+1
				return end, word, nil
			}
		}
	}
	return len(data), nil, nil
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || '\t' <= c && c <= '\r') }

func startsWithEscape(word []byte) bool {
	return len(word) >= 3 && len(bytes.Trim(word[1:3], "0123456789ABCDEF")) == 0
}

func (s *scanner) fail(layout string, args ...any) { s.failAt(s.line, layout, args...) }

func (s *scanner) failAt(line int64, layout string, args ...any) {
	if s.err == nil {
		s.err = &Error{Line: line, Step: s.step, Reason: fmt.Sprintf(layout, args...)}
	}
}

func (s *scanner) unexpected(want string, word []byte) {
	s.fail("expected %s, found %s", want, quote(string(word)))
}

// quote makes text from a certificate fit for a message.
func quote(text string) string { return fmt.Sprintf("%q", brief(text)) }

func brief(text string) string {
	const most = 60
	if start := fmt.Sprintf("%.*s", most, text); len(start) < len(text) {
		return start + "…"
	}
	return text
}

// next returns the next word, which is valid until the call after, or false if there is none.
func (s *scanner) next() ([]byte, bool) {
	if s.err == nil && (s.again || s.words.Scan()) {
		s.again = false
		return s.words.Bytes(), s.err == nil
	}
	if err := s.words.Err(); errors.Is(err, bufio.ErrTooLong) {
		s.failAt(s.newlines+1, "a word is longer than %d bytes", maxWord)
	} else if s.err == nil {
		s.err = err
	}
	return nil, false
}

// word is next for a word that must be there.
func (s *scanner) word(want string) []byte {
	word, ok := s.next()
	if !ok {
		s.fail("the certificate is cut short: expected %s", want)
	}
	return word
}

// accept skips the next word if it is this one.
func (s *scanner) accept(keyword string) bool {
	word, ok := s.next()
	found := ok && string(word) == keyword
	s.again = ok && !found
	return found
}

// continues reports whether the next word is on this line. It looks ahead, and leaves that word to be read.
func (s *scanner) continues(line int64) bool {
	_, s.again = s.next()
	return s.again && s.line == line
}

func (s *scanner) expect(keyword string) {
	if word := s.word(keyword); string(word) != keyword {
		s.unexpected(keyword, word)
	}
}

// natural reads a count or an index.
func (s *scanner) natural(want string) int {
	word := s.word(want)
	n, ok := parseNatural(word)
	if !ok || n > maxCount {
		s.unexpected(want, word)
		return 0
	}
	return int(n)
}

// repeat calls read n times, or until there is an error.
func (s *scanner) repeat(n int, read func()) {
	for ; n > 0 && s.err == nil; n-- {
		read()
	}
}

// named calls read for each of n items that start with a name.
func (s *scanner) named(n int, want string, read func()) {
	s.repeat(n, func() {
		s.step = string(s.word(want))
		read()
		s.step = ""
	})
}

func (s *scanner) number() number {
	word := s.word("a number")
	short := len(word) <= sharedSize
	if short {
		if a, ok := s.shared[string(word)]; ok {
			return a
		}
	}
	a, ok := s.parse(word)
	if !ok {
		s.unexpected("a number", word)
		return zero
	}
	if short && len(s.shared) < maxShared {
		s.shared[string(word)] = a
	}
	return a
}

// parse is parseNumber, but does not convert the same denominator twice running.
func (s *scanner) parse(word []byte) (number, bool) {
	top, bottom, _ := bytes.Cut(word, []byte("/"))
	if len(bottom) <= sharedSize {
		return parseNumber(word)
	}
	if bytes.Equal(bottom, s.denText) {
		num := parseInteger(top)
		return number{num, s.den}, num != nil
	}
	a, ok := parseNumber(word)
	if ok {
		s.denText, s.den = append(s.denText[:0], bottom...), a.den
	}
	return a, ok
}
