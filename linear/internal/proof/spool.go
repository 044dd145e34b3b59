package proof

import (
	"encoding/binary"
	"iter"
	"os"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
)

const (
	blockSize   = 1 << 20  // bytes, past which a block takes no further record
	spoolMemory = 32 << 20 // bytes of blocks, past which they go to a temporary file
	lengthSize  = 4        // bytes before each record
)

// A spool holds the records of a log in blocks, so that they can be read in either direction.
type spool struct {
	blockSize, memory int // the latter is what is left

	blocks []block
	open   []byte // the block being filled
	file   *os.File
	filed  int64 // bytes
	err    error
}

// A block is in data, or else in the file.
type block struct {
	data   []byte
	offset int64
	size   int
}

func (s *spool) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *spool) add(step *step, outer []cuts.Var) {
	start := len(s.open)
	s.open = step.appendTo(binary.LittleEndian.AppendUint32(s.open, 0), outer)
	binary.LittleEndian.PutUint32(s.open[start:], uint32(len(s.open)-start-lengthSize))
	if len(s.open) >= s.blockSize {
		s.seal()
	}
}

// seal ends the open block.
func (s *spool) seal() {
	b := block{offset: s.filed, size: len(s.open)}
	if b.size <= s.memory {
		b.data, s.memory = slices.Clone(s.open), s.memory-b.size
	} else {
		if s.file == nil && s.err == nil {
			s.file, s.err = os.CreateTemp("", "cinch-*.steps")
		}
		if s.err == nil {
			_, s.err = s.file.Write(s.open)
		}
		s.filed += int64(b.size)
	}
	s.blocks, s.open = append(s.blocks, b), s.open[:0]
}

// A reader fetches the blocks of a spool that has no open one.
type reader struct {
	*spool
	buf     []byte
	records []record
}

// read returns the records of b, which last until the next call. After a failure it returns none.
func (r *reader) read(b block) []record {
	data := b.data
	if data == nil && r.err == nil {
		r.buf = slices.Grow(r.buf[:0], b.size)[:b.size]
		_, r.err = r.file.ReadAt(r.buf, b.offset)
		data = r.buf
	}
	r.records = r.records[:0]
	for len(data) > 0 && r.err == nil {
		end := lengthSize + binary.LittleEndian.Uint32(data)
		r.records, data = append(r.records, data[lengthSize:end]), data[end:]
	}
	return r.records
}

// backward yields each record and its line, from the last down.
func (r *reader) backward(last Line) iter.Seq2[Line, record] {
	return func(yield func(Line, record) bool) {
		line := last
		for _, b := range slices.Backward(r.blocks) {
			for _, step := range slices.Backward(r.read(b)) {
				if !yield(line, step) {
					return
				}
				line--
			}
		}
	}
}

func (s *spool) close() {
	if s.file != nil { // scratch: nothing is lost if either fails
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	s.blocks, s.open, s.file = nil, nil, nil
	s.fail(os.ErrClosed)
}
