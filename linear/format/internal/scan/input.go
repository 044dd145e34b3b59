package scan

import (
	"bufio"
	"bytes"
	"io"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

const headSize = 64 << 10

// Open returns a scanner over the text in r, which it unpacks if it is gzipped, and turns into UTF-8.
// The name is for messages.
func Open(r io.Reader, name string) (*Scanner, error) {
	return OpenMixed(r, name, func([]byte) int { return 0 })
}

// OpenMixed is [Open] for input that may go on in binary, as in [source.OpenMixed]. That part is [Scanner.Binary].
func OpenMixed(r io.Reader, name string, textLen func(start []byte) int) (*Scanner, error) {
	text, binary, err := source.OpenMixed(r, name, textLen)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(text, headSize)
	head, _ := buffered.Peek(headSize) // a failure comes again when the scanner gets there
	return &Scanner{Binary: binary, name: name, r: buffered, head: bytes.Clone(head), window: make([]byte, 0, windowSize), line: 1}, nil
}

// Head returns the first 64 KiB of the text that was opened, and whether that is all of it.
func (s *Scanner) Head() (head []byte, whole bool) { return s.head, len(s.head) < headSize }
