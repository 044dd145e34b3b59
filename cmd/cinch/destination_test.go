package main

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// store writes text to name as a command would, and then fails with failure if that is not nil.
func store(t *testing.T, name, text string, failure error) error {
	t.Helper()
	d, err := new(process).destination(name)
	require.NoError(t, err)
	return d.write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	})
}

func contentOf(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(data)
}

func TestFailedWriteChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, store(t, "old.lin", "old", nil))
	for _, name := range []string{"old.lin", "new.lin", "new.lin.gz"} {
		assert.EqualError(t, store(t, name, "half", errors.New("disk full")), "cannot write "+name+": disk full")
	}
	assert.Equal(t, "old", contentOf(t, "old.lin"))
	left, err := filepath.Glob("*")
	require.NoError(t, err)
	assert.Equal(t, []string{"old.lin"}, left)
}

func TestGzipFollowsTheName(t *testing.T) {
	name := filepath.Join(t.TempDir(), "OUT.LIN.GZ")
	require.NoError(t, store(t, name, "text", nil))
	f, err := os.Open(name)
	require.NoError(t, err)
	z, err := gzip.NewReader(f)
	require.NoError(t, err)
	text, err := io.ReadAll(z)
	require.NoError(t, err)
	assert.Equal(t, "text", string(text))
	assert.NoError(t, f.Close())
}
