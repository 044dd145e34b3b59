package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// solvedModel is what the files in testdata/solutions are about. The solvers wrote them for
// its LP form, and for variants of that with no solution or no optimum.
const solvedModel = `x in 0..5
"unit cost" in 0..9
z in 0..3
w in -2..3
cap: 2x + 3"unit cost" + z <= 17
low: x - "unit cost" - w <= 4
maximize 3x + 2"unit cost" - w + 7
`

func solverFile(t testing.TB, name string) string {
	text, err := os.ReadFile(filepath.Join("testdata", "solutions", name+".sol"))
	require.NoError(t, err)
	return string(text)
}

func readSolution(m *format.Model, text string) (*format.SolutionFile, error) {
	return format.ReadSolution(strings.NewReader(text), "a.sol", m)
}

func TestSolutionsOfEachSolver(t *testing.T) {
	m := read(t, "a.lin", solvedModel)
	for text, want := range map[string]string{
		solverFile(t, "highs"):        "[5 2 0 -1]",
		solverFile(t, "highs-table"):  "[5 2 0 -1]",
		solverFile(t, "highs-sparse"): "[5 2 0 -1]",
		solverFile(t, "scip"):         "[5 2 0 -1]",
		solverFile(t, "cbc"):          "[4 3 0 -2]",
		solverFile(t, "cbc-rows"):     "[4 3 0 -2]",
		"# Solution for model a\r\n# Objective value = 2.7e+01\r\nx 5\r\nunit~20cost 2\r\nz -0\r\nw -1\r\n": "[5 2 0 -1]",
	} {
		file, err := readSolution(m, text)
		require.NoError(t, err, text)
		assert.Equal(t, want, fmt.Sprint(file.Values), text)
		stated, _ := file.Objective.Value()
		assert.Equal(t, "27", stated.String(), text)
	}
}

func TestNearIntegersAreRoundedAndOthersReported(t *testing.T) {
	file, err := readSolution(read(t, "a.lin", solvedModel), "x 4.99999\nz 1/3\nw -1.0000000001\n")
	require.NoError(t, err)
	assert.Equal(t, "[5 0 0 -1] [{2 1/3}] 2 0.00001 1", fmt.Sprint(file.Values, file.Fractional, file.Rounded, file.Farthest, file.Omitted))
}

func TestRemovedVariablesAreIgnoredAndNoOthers(t *testing.T) {
	m := read(t, "a.lp", "min\n x\nst\n x + s = 2.5\ngen\n x\nend")
	file, err := readSolution(m, "x 1\ns 1.5")
	require.NoError(t, err)
	assert.Equal(t, 1, file.Ignored)
	assert.Empty(t, file.Fractional)
	_, err = readSolution(m, "x 1\nt 1.5")
	require.EqualError(t, err, `a.sol:2:1: the model has no variable "t"`)

	file, err = readSolution(read(t, "a.lp", "min\n x\nst\n x + a + b + c + d + f + g + h = 2.5\ngen\n x\nend"), "x 1\nh 1.5")
	require.NoError(t, err)
	assert.Equal(t, 1, file.Ignored)
}

func TestBadSolutionFiles(t *testing.T) {
	m := read(t, "a.lin", solvedModel)
	cut, _, _ := strings.Cut(solverFile(t, "highs"), "z 0")
	for text, want := range map[string]string{
		solverFile(t, "highs-infeasible"): `2:1: the file holds no solution: it says "Infeasible"`,
		solverFile(t, "scip-infeasible"):  `1:1: the file holds no solution: it says "infeasible"`,
		solverFile(t, "cbc-infeasible"):   `1:1: the file holds no solution: it says "Infeasible"`,
		solverFile(t, "scip-unbounded"):   `1:1: the file holds no solution: it says "unbounded"`,
		solverFile(t, "cbc-unbounded"):    `1:1: the file holds no solution: it says "Unbounded"`,
		cut:                               "10:1: expected a variable's name and its value, but the file ends",
		"\n":                              "2:1: there is no solution: the input is empty",
		"# only this":                     "1:12: expected a variable's name and its value, but the file ends",
		"x 1\nx 2":                        `2:1: "x" has a value already, on line 1`,
		"x nan":                           `1:3: expected a number, found "nan"`,
		"x 1/0":                           `1:3: expected a number, found "1/0"`,
		"x 1 000":                         `1:1: expected a variable's name and its value, found "x 1 000"`,
	} {
		_, err := readSolution(m, text)
		assert.ErrorContains(t, err, "a.sol:"+want)
	}
}

func TestWrittenSolutionsAreReadBack(t *testing.T) {
	huge, err := linear.Decimal("-1e40")
	require.NoError(t, err)
	values := linear.Solution{huge.Num(), intervals.Of(7)}
	for _, names := range [][]string{{"x", "größe"}, {"a b", "a~20b"}, {"#", "#a"}, {"=obj=", "end"}, {"~one", "\x1b"}} {
		sys := linear.NewSystem()
		for _, name := range names {
			sys.Var(name, intervals.New(0, 9))
		}
		sys.SetObjective(linear.Objective{Constant: linear.Int(2)})
		for _, f := range []format.Format{format.Lin, format.LP, format.MPS} {
			var text strings.Builder
			require.NoError(t, format.WriteSolution(&text, sys, values, f))
			file, err := readSolution(&format.Model{System: sys}, text.String())
			require.NoError(t, err, text.String())
			assert.Equal(t, fmt.Sprint(values), fmt.Sprint(file.Values), text.String())
		}
	}
}

// FuzzSolution checks that any text is refused with a place and a printable message, or gives each variable a value.
func FuzzSolution(f *testing.F) {
	for _, name := range []string{"highs", "highs-table", "highs-sparse", "scip", "cbc-rows", "cbc-infeasible"} {
		f.Add(solverFile(f, name))
	}
	for _, text := range layouts {
		f.Add(strings.NewReplacer("x1", "x", "x2", "z", "x3", "w", "   ", "").Replace(text))
	}
	f.Add("=obj= 1/3\nx 0.5 # half\n\x1b 1")
	m, err := format.Read(strings.NewReader(solvedModel), "a.lin")
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := readSolution(m, text)
		if err == nil {
			_, err = m.System.Violations(file.Values)
			require.NoError(t, err)
			return
		}
		var e *format.Error
		require.ErrorAs(t, err, &e)
		requirePrintable(t, e)
		if damagedGzip := e.Unwrap() != nil; !damagedGzip {
			require.Positive(t, min(e.Line, e.Column), e)
		}
	})
}
