package format_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// layoutModel has a slack s, which reading removes, between its integers.
const layoutModel = "max\n x1 + 0 s + x2 + x3\nst\n cap: x1 + x2 + s <= 9\n x3: x3 <= 1\n x1 >= 0\ngen\n x1 x2 x3\nend"

// layouts all say that x1 and x3 are 1, and x2 is 0.
var layouts = []string{
	"name,value\nx1,1\nx2,0\nx3,1\n",
	"sep=;\n;;\n\"Variable\";\"Value\";\"Note\"\n\"x1\";\"1\";\"a; b\"\nx3; 1.0;\n;;\n",
	"x1,1\nx3,1\n",
	"Plan for May\n\nValue,,Name\n1,,x1\n1,,x3\n",
	",name,value\r0,x1,1\r1,x3,1\r",
	"name\tvalue\nx1\t1\nx3\t1\n",
	"x1 = 1\nx3 = 0.1D1\nindslack_cap 4 \t(obj:0)\n",
	"\nValue of objective function: 2\n\nActual values of the variables:\nx1 1\nx3 1\n\nActual values of the constraints:\ncap 1\n",
	"c a log\no 3\no 2\ns OPTIMUM FOUND\nv x1 -x2\nv x3\n",
	"v x1" + strings.Repeat(" ", 40_000) + "-x2 x3\n",
	"c Status: INTEGER OPTIMAL\ns mip 3 4 o 2\ni 1 1\nj 1 1\nj 2 0.5\nj 3 0\nj 4 1\ne o f\n",
	"s bas 3 4 f f 2\nj 1 b 1 0\nj 2 l 0 0\nj 3 l 0 0\nj 4 u 1 0\ne o f\n",
	"Problem:\nStatus: INTEGER OPTIMAL\nObjective: obj = 2 (MAXimum)\n No. Row name Activity\n--- ---\n 1 cap 1 9\n\n" +
		" No. Column name Activity\n--- ---\n 1 x1 * 1 0\n 2 s 0 0\n 3 x2\n * 0 0\n 4 x3 * 1 0\n\nEnd of output\n",
	"<?xml version = \"1.0\" encoding=\"ISO-8859-1\"?>\n<CPLEXSolution>\n<header\n objectiveValue=\"2\"/>\n<linearConstraints>" +
		"<constraint name=\"cap\" slack=\"8\"/></linearConstraints>\n<variables>\n<variable name=\"x1\" index=\"0\" value=\"1\"/>\n" +
		"<variable name=\"x3\" value=\"1\"/>\n</variables>\n</CPLEXSolution>\n",
	`{"SolutionInfo": {"Status": 2, "ObjVal": "2"}, "Vars": [{"VarName": "x1", "X": 1}, {"X": "1", "VarName": "x3"}]}`,
	`{"status":"optimal","objective":2,"solution":{"x1":1,"x2":0,"x3":1},"seconds":{"read":0.1},"warnings":[]}`,
	`{"x1": 1, "x3": 1.0}`,
	"Optimal - objective value 2\n 0 cap 1 0\n 1 x3 1 0\n 2 cons2 1 0\n 0 x1 1 1\n 3 x3 1 1\n",
}

func TestSolutionLayouts(t *testing.T) {
	m := read(t, "a.lp", layoutModel)
	for text, want := range map[string]string{
		"Optimal - objective value 1\n 0 cap 0 0\n 1 x3 1 0\n 2 cons2 0 0\n 3 x3 1 1\n": "[0 0 1]",
		"Optimal - objective value 5\n 0 cap 5 0\n 1 x3 0 0\n 2 cons2 0 0\n 2 x2 5 1\n": "[0 5 0]",
	} {
		file, err := readSolution(m, text)
		require.NoError(t, err, text)
		assert.Equal(t, want, fmt.Sprint(file.Values), text)
	}
	for _, text := range layouts {
		file, err := readSolution(m, text)
		require.NoError(t, err, text)
		assert.Equal(t, "[1 0 1]", fmt.Sprint(file.Values), text)
	}
	for text, want := range map[string]string{
		"x1,1,5\n":                                "expected a variable's name and its value",
		"name;value\nx1;1,5\n":                    "has a comma",
		"s UNSATISFIABLE\n":                       "holds no solution",
		"s mip 3 4 n 0\n":                         "holds no solution",
		"s mip 3 3 o 0\n":                         "as many as the model",
		"s mip 3 4 o 0\nj 1 1\n":                  "the file ends",
		"Problem:\nStatus: INTEGER EMPTY\n":       "holds no solution",
		`{"status":"infeasible","solution":null}`: "holds no solution",
		`{"solution":{"x1":1`:                     "faulty",
		`{"a":` + strings.Repeat("[", 100):        "too deeply",
		"<?xml version=\"1.0\"?><variables>":      "the XML ends",
		"Optimal - objective value 1\n 0 y 1 0\n": `no variable "y"`,
		strings.Repeat("x1 1\n", 2000):            "far more values",
	} {
		_, err := readSolution(m, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestNamesAsSolversRespellThem(t *testing.T) {
	m := read(t, "a.lin", `"big box", "x[1]" in 0..9`)
	for _, text := range []string{
		"big_box 3\nx[1] 4", "bigbox 3\nx[1] 4", "big box 3\nx[1] 4", "big box,3\nx[1],4",
		"Optimal - objective value 0\n 0 x0 3 0\n 1 x1 4 0",
	} {
		file, err := readSolution(m, text)
		require.NoError(t, err, text)
		assert.Equal(t, "[3 4]", fmt.Sprint(file.Values), text)
	}
	_, err := readSolution(read(t, "a.lin", `"a bc", "ab c" in 0..9`), "abc 3")
	assert.ErrorContains(t, err, `no variable "abc"`)
}

func TestCSVSolutionsAreReadBack(t *testing.T) {
	values := linear.Solution{intervals.Of(-3), intervals.Of(7)}
	for _, names := range [][]string{
		{"a  b", "x[1,2]"}, {"=1+1", "'=1+1"}, {"name", "value"}, {`"`, "a;b"}, {" a", "a"}, {"a\nb", "-"}, {"#", "name,value"},
	} {
		sys := linear.NewSystem()
		for _, name := range names {
			sys.Var(name, intervals.New(-9, 9))
		}
		sys.SetObjective(linear.Objective{Constant: linear.Int(2)})
		for _, f := range []format.Format{0, format.LP, format.MPS} {
			var text strings.Builder
			require.NoError(t, format.WriteValuesCSV(&text, sys, values.Values(), f))
			assert.NotRegexp(t, `(?m)^"?[=+@-]`, text.String())
			file, err := readSolution(&format.Model{System: sys}, text.String())
			require.NoError(t, err, text.String())
			assert.Equal(t, fmt.Sprint(values), fmt.Sprint(file.Values), text.String())
		}
	}
}

// A cycle repeats its text for ever.
type cycle string

func (c cycle) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(c), len(p)/len(c)+1)), nil
}

func TestEndlessSolutionsAreRefused(t *testing.T) {
	m := read(t, "a.lp", layoutModel)
	for start, rest := range map[string]cycle{"": "a ", "name,value\n": "a,", "x1 1\n": "a 1\n", "v x1 ": "a ", `{"`: "a", "<?xml ": "a"} {
		_, err := format.ReadSolution(io.MultiReader(strings.NewReader(start), rest), "a.sol", m)
		require.Error(t, err, start)
		assert.NotContains(t, err.Error(), "4 GiB", start)
	}
}
