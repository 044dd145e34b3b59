package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	byteOrderMark = "\ufeff"
	ctrlZ         = 0x1a // with which DOS ends a text
)

// A NotTextError is the error for input that is no text at all. It says what the input holds.
type NotTextError string

func (n NotTextError) Error() string { return "this is not plain text: " + string(n) }

// decode returns the text in r as valid UTF-8 with no byte-order mark.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, bufferSize)
	start, err := buffered.Peek(1024)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if wide := wideEncoding(start); wide != nil {
		return transform.NewReader(wide.NewDecoder().Reader(buffered), &repair{}), nil
	}
	if err := refuseBinary(start); err != nil {
		return nil, err
	}
	for ; bytes.HasPrefix(start, []byte(byteOrderMark)); start = start[len(byteOrderMark):] {
		_, _ = buffered.Discard(len(byteOrderMark)) // Peek has buffered them
	}
	return transform.NewReader(buffered, &repair{}), nil
}

// wideEncoding returns UTF-16 or UTF-32 if a text starts like one of them, or else nil.
// Without a mark, UTF-16 shows in the zero bytes that ASCII characters have on one side.
func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int // at even and at odd offsets
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	mostlyOn := func(side int) bool { return zeros[side] > len(start)/16+1 && zeros[side] > 4*zeros[1-side] }
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case has("\xff\xfe"), has("\xfe\xff"), mostlyOn(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostlyOn(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// ErrZip is the [NotTextError] of a zip archive, which a workbook is too.
const ErrZip NotTextError = "it is a zip archive or an office document: unpack it, or save the model as plain text"

// refuseBinary returns a [NotTextError] for the start of a file that is of a well-known other
// kind, or has more control characters than a slip of the hand would explain.
func refuseBinary(start []byte) error {
	const unpack, save = ": unpack it, or use gzip", ": save the model as plain text"
	for _, kind := range [...]struct{ magic, what string }{
		{"\xfd7zXZ\x00", "packed with xz" + unpack},
		{"\x28\xb5\x2f\xfd", "packed with zstd" + unpack},
		{"\x04\x22\x4d\x18", "packed with lz4" + unpack},
		{"\x1f\x9d", "packed with compress" + unpack},
		{"7z\xbc\xaf\x27\x1c", "a 7z archive" + unpack},
		{"Rar!\x1a\x07", "a RAR archive" + unpack},
		{"\x1f\x8b", "gzipped twice: unpack it"},
		{"\xd0\xcf\x11\xe0", "an office document" + save},
		{"%PDF-", "a PDF document" + save},
		{`{\rtf`, "an RTF document" + save},
	} {
		if bytes.HasPrefix(start, []byte(kind.magic)) {
			return NotTextError("it is " + kind.what)
		}
	}
	hasAt := func(offset int, magic string) bool {
		return bytes.HasPrefix(start[min(offset, len(start)):], []byte(magic))
	}
	switch {
	case hasAt(0, "PK\x03\x04"):
		return ErrZip
	case hasAt(0, "BZh") && hasAt(4, "1AY&SY"): // with the block size between
		return NotTextError("it is packed with bzip2" + unpack)
	case hasAt(257, "ustar\x00"), hasAt(257, "ustar  \x00"):
		return NotTextError("it is a tar archive: unpack it")
	}
	controls := 0
	for _, c := range start {
		if c < ' ' && !isBlank(rune(c)) && c != ctrlZ {
			controls++
		}
	}
	if controls > 3+len(start)/32 {
		return NotTextError("it holds binary data")
	}
	return nil
}

func isBlank(c rune) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// A repair passes UTF-8 through, and takes any other byte for Windows-1252, which
// includes Latin-1. It drops a final Ctrl-Z, and stops at what no text holds.
type repair struct {
	size  int64 // of the text so far
	ended bool  // by a Ctrl-Z
}

// Reset implements [transform.Transformer].
func (p *repair) Reset() { *p = repair{} }

// Transform implements [transform.Transformer].
func (p *repair) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	if !p.ended && len(src) <= len(dst) && bytes.IndexByte(src, 0) < 0 && bytes.IndexByte(src, ctrlZ) < 0 && utf8.Valid(src) {
		nDst, nSrc = copy(dst, src), len(src)
	} else {
		nDst, nSrc, err = EachRune(dst, src, atEOF, p.character)
	}
	p.size += int64(nSrc)
	if p.size > maxInput {
		err = errTooLarge
	}
	return nDst, nSrc, err
}

func (p *repair) character(r rune) (rune, error) {
	switch {
	case r == ctrlZ:
		p.ended = true
		return Dropped, nil
	case r == 0:
		return 0, NotTextError("here is a zero byte, as in binary data or a damaged file")
	case p.ended && !isBlank(r):
		return 0, NotTextError("it goes on after a Ctrl-Z, which marks the end of a file")
	}
	return r, nil
}

// Dropped stands for no character.
const Dropped rune = -1

// EachRune is a [transform.Transformer]'s step that puts change(r) for each
// character r. It calls change exactly once for each. A byte that is not UTF-8 is Windows-1252.
func EachRune(dst, src []byte, atEOF bool, change func(rune) (rune, error)) (nDst, nSrc int, err error) {
	for nSrc < len(src) {
		if len(dst)-nDst < utf8.UTFMax {
			return nDst, nSrc, transform.ErrShortDst
		}
		r, size := utf8.DecodeRune(src[nSrc:])
		if r == utf8.RuneError && size == 1 {
			if !atEOF && !utf8.FullRune(src[nSrc:]) {
				return nDst, nSrc, transform.ErrShortSrc
			}
			// The five bytes that Windows leaves unassigned must stay distinct, or two names could merge.
			r = charmap.Windows1252.DecodeByte(src[nSrc])
			if r == utf8.RuneError {
				r = rune(src[nSrc])
			}
		}
		r, err = change(r)
		if err != nil {
			return nDst, nSrc, err
		}
		nSrc += size
		if r != Dropped {
			nDst += utf8.EncodeRune(dst[nDst:], r)
		}
	}
	return nDst, nSrc, nil
}
