package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// kept opens one of the samples that every version must read alike. They are never to be edited.
func kept(t *testing.T, name string) *os.File {
	t.Helper()
	f, err := os.Open(filepath.Join("testdata", "kept", name))
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, f.Close()) })
	return f
}

func keptModel(t *testing.T, name string) *format.Model {
	t.Helper()
	m, err := format.Read(kept(t, name), name)
	require.NoError(t, err)
	return m
}

func TestKeptLinFileMeansTheSame(t *testing.T) {
	var text strings.Builder
	_, err := format.Write(&text, keptModel(t, "syntax.lin").System, format.Lin)
	require.NoError(t, err)
	assert.Equal(t, `a in -3..8
b in -3..8
c in 0..1
größe_1 in 0..
low in ..5
free in ..
wide in ..
rounded in 1..3
"x[1,2]" in 0..2
"night shift" in 0..2
curly in 0..2
"a\"b\n\xff" in 0..2
"in" in 0..2
late in 0..9
3a - 5b = 4
sides: a - 2b - late = -3
"a label": 3a + 2b <= 40
after: 3a - 0.25 b <= 30
least: 1/3 größe_1 + 0.5 low >= 0.0025
more: free >= -2
below: free - wide <= 1
above: wide >= -3
up: 1 <= größe_1 + low <= 9
down: 1 <= wide <= 9
open: "x[1,2]" + "night shift" + curly + "a\"b\n\xff" + "in" <= 7
when: c -> a - b <= -3
unless: !c -> rounded = 2
huge: 18446744073709551617c <= 36893488147419103232
maximize 2a + b - größe_1 - 3
`, text.String())
}

func TestKeptSolutionIsStillOne(t *testing.T) {
	m := keptModel(t, "syntax.lin")
	file, err := format.ReadSolution(kept(t, "syntax.sol"), "syntax.sol", m)
	require.NoError(t, err)
	assert.Equal(t, "[8 4 0 0 5 -2 1 2 0 0 0 0 0 3]", fmt.Sprint(file.Values))
	assert.Equal(t, "17", file.Objective.String())
	assert.Zero(t, file.Omitted)
	broken, err := m.System.Violations(file.Values)
	require.NoError(t, err)
	assert.Empty(t, broken)
}

func TestKeptCSVSolutionHasTheSameValues(t *testing.T) {
	file, err := format.ReadSolution(kept(t, "syntax.csv"), "syntax.csv", keptModel(t, "syntax.lin"))
	require.NoError(t, err)
	assert.Equal(t, "[8 4 0 0 5 -2 1 2 0 0 0 0 0 3]", fmt.Sprint(file.Values))
	assert.Zero(t, file.Omitted)
}

func TestKeptCertificatesProveTheSame(t *testing.T) {
	sys := keptModel(t, "crates.lin").System

	proof, err := linear.Verify(t.Context(), sys, kept(t, "propagate.vipr"))
	require.NoError(t, err)
	assert.Equal(t, "[0..3 0..5 0..3]", fmt.Sprint(proof.Intervals))
	assert.Equal(t, "70", proof.Upper.String())

	proof, err = linear.Verify(t.Context(), sys, kept(t, "solve.vipr"))
	require.NoError(t, err)
	best, settled := proof.Optimum()
	assert.True(t, settled)
	assert.Equal(t, "70", best.String())
}

func TestKeptRayProvesTheSame(t *testing.T) {
	proof, err := linear.Verify(t.Context(), keptModel(t, "open.lin").System, kept(t, "ray.vipr"))
	require.NoError(t, err)
	assert.True(t, proof.Unbounded)
}

func TestKeptFilesForOtherSolversMeanTheSame(t *testing.T) {
	for _, name := range []string{"written.lp", "written.mps"} {
		sys := keptModel(t, name).System
		answer, err := linear.Solve(t.Context(), sys)
		require.NoError(t, err)
		shift, ok := sys.Lookup("night~20shift")
		require.True(t, ok, name)
		assert.Equal(t, "optimal 10 2", fmt.Sprint(answer.Status, " ", answer.Objective, " ", answer.Solution[shift]), name)
	}
}
