// Package source is what the readers of models and of projects share: unpacking and
// decoding the input, and messages that point at a place in it.
package source

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
)

const (
	maxInput   int64 = 4 << 30
	bufferSize       = 64 << 10
)

var errTooLarge = errors.New("the input is larger than the limit of 4 GiB, unpacked")

// Open returns the text in r, which it unpacks if it is gzipped, and turns into UTF-8. The name is for messages.
func Open(r io.Reader, name string) (io.Reader, error) {
	text, _, err := OpenMixed(r, name, func([]byte) int { return 0 })
	return text, err
}

// OpenMixed is [Open] for input that may go on in binary after some text. From the first few kilobytes,
// textLen tells the length of that text, or 0 if there is nothing else. In that case binary is nil.
func OpenMixed(r io.Reader, name string, textLen func(start []byte) int) (text, binary io.Reader, err error) {
	if text, err = unpack(r); err != nil {
		return nil, nil, Failure(name, err)
	}
	buffered := bufio.NewReader(text)
	start, err := buffered.Peek(buffered.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, Failure(name, err)
	}
	text = buffered
	if n := textLen(start); n > 0 {
		text, binary = bytes.NewReader(bytes.Clone(start[:n])), io.LimitReader(buffered, maxInput)
		_, _ = buffered.Discard(n) // Peek has buffered them
	}
	if text, err = decode(text); err != nil {
		return nil, nil, Failure(name, err)
	}
	return text, binary, nil
}

func unpack(r io.Reader) (io.Reader, error) {
	whole := unread(r)
	if whole.Size() > maxInput {
		return nil, errTooLarge
	}
	buffered := bufio.NewReader(r)
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if !bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		return buffered, nil
	}
	if unpacksTooLarge(whole, maxInput) {
		return nil, errTooLarge
	}
	return gzip.NewReader(buffered)
}

// unread returns a second view of what is left of r. It is empty unless r is a regular file.
func unread(r io.Reader) *io.SectionReader {
	if file, ok := r.(interface {
		fs.File
		io.ReaderAt
		io.Seeker
	}); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if start, err := file.Seek(0, io.SeekCurrent); err == nil {
				return io.NewSectionReader(file, start, info.Size()-start)
			}
		}
	}
	return io.NewSectionReader(bytes.NewReader(nil), 0, 0)
}

// unpacksTooLarge reports whether a dry run finds more than limit bytes in a gzip file,
// so that it can be refused before a model fills the memory. Gzip records the size only
// modulo 2³². The run stops as soon as the ratio so far puts the file well within the
// limit; if that misleads, the decoder's own count still holds.
func unpacksTooLarge(packed *io.SectionReader, limit int64) bool {
	const bestRatio = 1032 // that deflate can reach
	if packed.Size()*bestRatio <= limit {
		return false
	}
	buffered := bufio.NewReader(packed)
	text, err := gzip.NewReader(buffered)
	if err != nil {
		return false
	}
	for size := int64(0); ; {
		n, err := io.CopyN(io.Discard, text, 4<<20)
		size += n
		if size > limit {
			return true
		}
		used, _ := packed.Seek(0, io.SeekCurrent)
		used -= int64(buffered.Buffered())
		if err != nil || float64(size)/float64(used)*float64(packed.Size()) < float64(limit/2) {
			return false
		}
	}
}

// Failure describes an error of the input itself, which has no place in the text.
// Input that is no text is at fault from its start.
func Failure(name string, err error) error {
	if _, ok := errors.AsType[NotTextError](err); ok {
		return &Error{File: name, Line: 1, Column: 1, Message: err.Error(), cause: err}
	}
	message := err.Error()
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		message = path.Err.Error()
	}
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		message = "the data is cut off"
	case corrupt, errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		message = "the gzip data is damaged"
	}
	return &Error{File: name, Message: message, cause: err}
}
