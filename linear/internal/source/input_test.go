package source

import (
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/transform"
)

func TestDryRunCountsTheUnpackedSize(t *testing.T) {
	text := strings.Repeat("x + y <= 1\n", 1_000_000)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	for spare, want := range map[int]bool{-len(text) / 2: true, -1: true, 0: false, 100 * len(text): false} {
		file := io.NewSectionReader(bytes.NewReader(packed.Bytes()), 0, int64(packed.Len()))
		assert.Equal(t, want, unpacksTooLarge(file, int64(len(text)+spare)), spare)
	}
}

// An oversized is a file that claims one byte more than the limit.
type oversized struct {
	*strings.Reader
	fs.FileInfo
}

func (o oversized) Stat() (fs.FileInfo, error) { return o, nil }
func (oversized) Size() int64                  { return maxInput + 1 }
func (oversized) Close() error                 { return nil }

func TestOversizedFileIsRefusedUnread(t *testing.T) {
	info, err := fstest.MapFS{"a": {}}.Stat("a")
	require.NoError(t, err)
	file := oversized{strings.NewReader("x"), info}
	_, err = Open(file, "a")
	assert.EqualError(t, err, "a: the input is larger than the limit of 4 GiB, unpacked")
	assert.Equal(t, 1, file.Len())
}

func TestOversizedStreamIsRefused(t *testing.T) {
	for size, want := range map[int]error{3: nil, 4: errTooLarge} {
		_, _, err := transform.String(&nearlyFull{}, strings.Repeat(" ", size))
		assert.ErrorIs(t, err, want)
	}
}

// A nearlyFull is a repair that has room for three more bytes.
type nearlyFull struct{ repair }

func (n *nearlyFull) Reset() { n.size = maxInput - 3 }
