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

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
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
		{"a.mps", "", 'y', "4,096 bytes"},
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
		"x \x1b[2J\xff":          "x \ufffd[2Jÿ\n  ^",
		"1 <= y\n" + strings.Repeat("# far below\n", 100_000): "1 <= y\n     ^",
	} {
		assert.Equal(t, want, refusal(t, "a.lin", text).Excerpt())
	}
}

func TestMaximize(t *testing.T) {
	for name, text := range map[string]string{"a.lin": "x in 0..1\nminimize x", "a.mps": "*SENSE:Maximize\n" + mpsHead + "ENDATA"} {
		m, err := format.Read(strings.NewReader(text), name, format.Maximize())
		require.NoError(t, err)
		assert.Regexp(t, "maximize x$", written(t, m.System))
		assert.Empty(t, m.Warnings)
	}
}

func TestExportNoise(t *testing.T) {
	const declaration = "x in 0..9\n"
	for number, simple := range map[string]string{
		"0.10000000000000001": "1/10", "3.333333333333e-01": "1/3", "0.666666666666": "2/3", "0.666666666667": "2/3",
		"0.30000000000000004": "3/10", "2.9999999999999996": "3", "9.523809523810e-02": "2/21", "142.857142857143": "1000/7",
		"2.777777777778e-04": "1/3600", "1234.5678900000001": "1234.56789", "0.1000000000000000055511151231257827": "1/10",
		"0.333333333333333333333333333333": "1/3",
		// These are meant as they stand.
		"333333333333333333": "", "1.000000000000e-01": "", "3.333000000000e-01": "", "0.999999999999": "",
		"1000000000.01": "", "123456789012.5": "", "3.141592653589793": "", "0.000000000001": "", "0.123456789012": "",
		"1.000000000000000000000000000001": "", "1.23456789012e-900": "", "1.23456789012e-320": "",
		"1000000000000.001": "", "10.99999999999994315658113919198513031005859375": "",
	} {
		text := declaration + number + " x <= 1\nx >= -" + number
		plain := read(t, "a.lin", text)
		snapped, err := format.Read(strings.NewReader(text), "a.lin", format.Snap())
		require.NoError(t, err)
		assert.Empty(t, snapped.Warnings, number)
		value, err := linear.Decimal(number)
		require.NoError(t, err)
		assert.Zero(t, value.Cmp(plain.System.Constraint(0).Sum[0].Coef), number)
		if simple == "" {
			assert.Empty(t, plain.Warnings, number)
			requireSame(t, plain.System, snapped.System)
			continue
		}
		want := read(t, "a.lin", declaration+simple+" x <= 1\nx >= -"+simple).System
		requireSame(t, want, snapped.System)
		require.Len(t, plain.Warnings, 1, number)
		assert.Contains(t, warnings(plain), fmt.Sprintf("like %v rounded: --snap", want.Constraint(0).Sum[0].Coef))
	}
}

func TestSnapInMPS(t *testing.T) {
	m, err := format.Read(strings.NewReader(mpsHead+"RHS\n r lim -3.333333333333e-01\nENDATA"), "a.mps", format.Snap())
	require.NoError(t, err)
	assert.Contains(t, written(t, m.System), "2x <= -1/3")
}
