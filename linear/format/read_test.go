package format_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, errors.Join(err, w.Close()))
	return packed.String()
}

func TestByName(t *testing.T) {
	for path, want := range map[string]format.Format{
		"a.lin": format.Lin, "dir/A.MPS.GZ": format.MPS, "a.mps.lin": format.Lin, "a.gz": 0, "mps": 0, "-": 0,
	} {
		f, ok := format.ByName(path)
		assert.Equal(t, want, f, path)
		assert.Equal(t, want != 0, ok, path)
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model")
	_, err := format.ReadFile(path)
	require.ErrorIs(t, err, fs.ErrNotExist)

	require.NoError(t, os.WriteFile(path, []byte(gzipped(t, mpsFixed)), 0o600))
	m, err := format.ReadFile(path, format.As(format.MPS))
	require.NoError(t, err)
	assert.Equal(t, 2, m.System.NumVars())

	_, err = format.ReadFile(path, format.As(99))
	assert.EqualError(t, err, "cannot read Format(99)")
}

func TestFailingInputIsNotAShortModel(t *testing.T) {
	packed := gzipped(t, "x in 0..9\nx <= 5\n")
	for n := 2; n < len(packed); n++ {
		assert.EqualError(t, refusal(t, "a.lin.gz", packed[:n]), "a.lin.gz: the data is cut off")
	}
	assert.EqualError(t, refusal(t, "a.lin.gz", packed[:len(packed)-1]+"\x01"), "a.lin.gz: the gzip data is damaged")

	_, err := format.Read(io.MultiReader(strings.NewReader("x in 0..9\n"), iotest.ErrReader(fs.ErrClosed)), "a.lin")
	assert.ErrorIs(t, err, fs.ErrClosed)
}

// endless is one byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestEndlessTokensAreRefused(t *testing.T) {
	for _, c := range []struct {
		name, start string
		rest        endless
		want        string
	}{
		{"a.lin", "x <= ", '7', "1,000 digits"},
		{"a.lin", "x <= 1e", '0', "1,000 digits"},
		{"a.lin", "", 'x', "4,096 bytes"},
		{"a.lin", `"`, ' ', "4,096 bytes"},
		{"a.mps", mpsHead + " y lim -", '7', "1,000 digits"},
		{"a.mps", mpsHead + " ", 'y', "4,096 bytes"},
		{"a.mps", "", 'y', "unknown section"},
	} {
		_, err := format.Read(io.MultiReader(strings.NewReader(c.start), c.rest), c.name)
		require.ErrorContains(t, err, c.want)
		assert.Less(t, len(err.Error()), 200)
	}
}

func TestLimitsAreReached(t *testing.T) {
	text := `"` + strings.Repeat(`\x00`, 4096) + `" in 0..` + strings.Repeat("7", 1000)
	assert.Equal(t, text, written(t, read(t, "a.lin", text).System))
	assert.ErrorContains(t, refusal(t, "a.lin", text+"7"), "1,000 digits")
	assert.ErrorContains(t, refusal(t, "a.lin", `"x`+text[1:]), "4,096 bytes")
}

func TestOneLongRow(t *testing.T) {
	const n = 100_000
	var names []string
	for i := range n {
		names = append(names, fmt.Sprint("é", i))
	}
	row := strings.Join(names, " + ")
	text := strings.Join(names, ", ") + " in 0..1\n" + row
	m, err := format.Read(iotest.HalfReader(strings.NewReader(text+" <= 1")), "a.lin")
	require.NoError(t, err)
	assert.Len(t, m.System.Constraint(0).Sum, n)

	e := refusal(t, "a.lin", text+" ? "+row)
	assert.Equal(t, []int{2, len([]rune(row)) + 2}, []int{e.Line, e.Column})
	assert.Regexp(t, `^\.\.\..{60}\?.{59}\.\.\.\n {63}\^$`, e.Excerpt())
}

func TestExcerpt(t *testing.T) {
	for text, want := range map[string]string{
		"x in 0..9\n\tx ≤ ?\r\n": " x ≤ ?\n     ^",
		"数 in 0..?":              "数 in 0..?\n         ^",
		"x <=":                   "x <=\n    ^",
		"x \x1b[2J\xff":          "x \ufffd[2J\ufffd\n  ^",
		"1 <= y\n" + strings.Repeat("# far below\n", 100_000): "1 <= y\n     ^",
	} {
		assert.Equal(t, want, refusal(t, "a.lin", text).Excerpt())
	}
}

// fuzz checks that any text is refused with a printable message, or read as a system that
// survives being written and read again.
func fuzz(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := format.Read(strings.NewReader(text), name)
		if err != nil {
			e := refusal(t, name, text)
			shown := e.Error() + strings.Replace(e.Excerpt(), "\n", "", 1)
			require.False(t, strings.ContainsFunc(shown, unicode.IsControl), shown)
			return
		}
		var out strings.Builder
		if _, err := format.Write(&out, m.System, format.Lin); err != nil {
			require.ErrorContains(t, err, "1,000 digits")
			return
		}
		requireSame(t, m.System, read(t, "b.lin", out.String()).System)
	})
}

func FuzzLin(f *testing.F) {
	fuzz(f, "a.lin", "x, 'é\\n' in -3..\nc: 1 < 2.5e1x - 1/3 'é\\n' ≤ 9 # c\nmaximize x/2 + 1", "x in ..\nx <= inf", "y = \x1b")
}

func FuzzMPS(f *testing.F) {
	fuzz(f, "a.mps", mpsFixed, mpsHead+"RHS\n r lim 4\nRANGES\n lim -1.5\nBOUNDS\n UP b x -1\nENDATA", mpsHead)
}
