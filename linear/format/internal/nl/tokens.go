package nl

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"
	"unicode"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// An encoding is the text or the binary form of the same tokens. Its errors have no place: that is pos.
type encoding interface {
	// letter returns the character that starts a segment, a node or a pair of limits, or io.EOF.
	letter() (byte, error)
	// integer reads one that has so many bytes in the binary form.
	integer(size int) (int, error)
	// decimal returns the spelling of a number, which is valid until the next call.
	decimal() ([]byte, error)
	name() (string, error)
	endLine() error
	// pos returns where the last token starts.
	pos() scan.Pos
}

// The sizes of integers in the binary form.
const (
	shortSize = 2
	longSize  = 4
)

var errCutOff = errors.New("the file ends too soon, so it may be cut off")

// A textForm has a line for each entry, on which # starts a comment.
type textForm struct {
	*scan.Scanner
	at      scan.Pos
	started bool // a token of this line has been read
}

var wordClass = scan.NewClass(func(r rune) bool { return r != '#' && !unicode.IsSpace(r) })

// hasMore reports whether a token is left on this line.
func (t *textForm) hasMore() bool {
	rest := t.SkipBlanks()
	return !scan.AtLineEnd(rest) && rest[0] != '#'
}

// start moves to the next token, or to the end of a line that has been started.
func (t *textForm) start() bool {
	for !t.hasMore() && !t.started && !t.AtEnd() {
		t.NextLine()
	}
	t.at, t.started = t.Pos(), true
	return t.hasMore()
}

func (t *textForm) letter() (byte, error) {
	if !t.start() {
		return 0, io.EOF
	}
	return t.Take(1)[0], nil
}

func (t *textForm) decimal() ([]byte, error) {
	switch {
	case t.start():
		return t.Word(wordClass), nil
	case t.AtEnd():
		return nil, errCutOff
	}
	return nil, errors.New("the line ends too soon")
}

func (t *textForm) integer(int) (int, error) {
	word, err := t.decimal()
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(string(word), 10, 32)
	if err != nil {
		return 0, errors.New("expected a whole number of at most 32 bits, found " + scan.Quote(word))
	}
	return int(n), nil
}

func (t *textForm) name() (string, error) {
	word, err := t.decimal()
	return string(word), err
}

func (t *textForm) endLine() error {
	if t.hasMore() {
		t.at = t.Pos()
		return errors.New("expected the end of the line, found " + scan.Quote(t.Word(wordClass)))
	}
	if t.AtEnd() { // 2.4 may be all that is left of 2.49
		t.Caveatf(t.at, "the last line has no line break, so the file may be cut off")
	}
	t.NextLine()
	t.started = false
	return nil
}

func (t *textForm) pos() scan.Pos { return t.at }

// A binaryForm has nothing between its tokens. It counts as one line, with a column for each byte.
type binaryForm struct {
	r          *bufio.Reader
	order      binary.ByteOrder
	origin     scan.Pos
	last, next int // offsets of tokens
	spelling   []byte
}

// take returns the next n bytes, which are valid until the next call.
func (b *binaryForm) take(n int) ([]byte, error) {
	b.last, b.next = b.next, b.next+n
	data, err := b.r.Peek(n)
	if errors.Is(err, io.EOF) {
		return nil, errCutOff
	}
	_, _ = b.r.Discard(len(data)) // Peek has buffered them
	return data, err
}

func (b *binaryForm) letter() (byte, error) {
	b.last, b.next = b.next, b.next+1
	return b.r.ReadByte()
}

func (b *binaryForm) integer(size int) (int, error) {
	data, err := b.take(size)
	switch {
	case err != nil:
		return 0, err
	case size == shortSize:
		return int(int16(b.order.Uint16(data))), nil
	}
	return int(int32(b.order.Uint32(data))), nil
}

// decimal spells a double as the shortest decimal that gives it, which is what the text form would hold.
func (b *binaryForm) decimal() ([]byte, error) {
	data, err := b.take(8)
	if err != nil {
		return nil, err
	}
	b.spelling = strconv.AppendFloat(b.spelling[:0], math.Float64frombits(b.order.Uint64(data)), 'g', -1, 64)
	return b.spelling, nil
}

func (b *binaryForm) name() (string, error) {
	size, err := b.integer(longSize)
	if err != nil {
		return "", err
	}
	if size < 0 || size > scan.MaxName {
		return "", errors.New("a name must have at most 4,096 bytes")
	}
	data, err := b.take(size)
	return string(data), err
}

func (b *binaryForm) endLine() error { return nil }

func (b *binaryForm) pos() scan.Pos { return b.origin.After(b.last) }
