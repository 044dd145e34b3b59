package format_test

import (
	"fmt"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

func readMixed(t require.TestingT, name, text string) *format.Model {
	m, err := format.Read(strings.NewReader(text), name, format.Reals())
	require.NoError(t, err)
	return m
}

func ratio(t require.TestingT, num, den int64) linear.Number {
	a, err := linear.Fraction(intervals.Of(num), intervals.Of(den))
	require.NoError(t, err)
	return a
}

const slackLP = "max\n x + f\nst\n a: 2 x + s = 7\n b: w - 3 x = 0\nbounds\n f = 0.5\n x <= 9\ngen\n x\nend"

func TestEveryColumnIsKept(t *testing.T) {
	m := readMixed(t, "a.lp", slackLP)
	assert.Equal(t, "x in 0..9\nf in real 0.5..0.5\ns in real 0..\nw in real 0..\na: 2x + s = 7\nb: w - 3x = 0\nmaximize x + f", written(t, m.System))
	assert.Empty(t, m.Warnings)

	m = readMixed(t, "a.mps", "ROWS\n N o\n L r\nCOLUMNS\n u r 1\n M 'MARKER' 'INTORG'\n n r 2\n M 'MARKER' 'INTEND'\n v r 3 o 1\n"+
		"BOUNDS\n UP b u 2.5\n UP b n 2.5\n MI b v\nENDATA")
	assert.Equal(t, "u in real 0..2.5\nn in 0..2\nv in real ..\nr: u + 2n + 3v <= 0\nminimize v", written(t, m.System))
}

func TestWithoutRealsIsTheReadingWithoutTheOption(t *testing.T) {
	m, plain := readMixed(t, "a.lp", slackLP), read(t, "a.lp", slackLP)
	before := written(t, m.System)
	reduced, ok := m.WithoutReals()
	require.True(t, ok)
	assert.Equal(t, written(t, plain.System), written(t, reduced.System))
	assert.Equal(t, warnings(plain), warnings(reduced))
	assert.Equal(t, before, written(t, m.System))

	for name, text := range map[string]string{"a.lp": "max\n u\nst\n 2 u <= 1\nend", "a.lin": "u in real 0..1\nmaximize u"} {
		_, ok = readMixed(t, name, text).WithoutReals()
		assert.False(t, ok, name)
		assert.Contains(t, refusal(t, name, text).Message, `"u" is continuous`)

		narrow, err := format.Read(strings.NewReader(text), name, format.Reals(), format.AllInteger())
		require.NoError(t, err)
		assert.Equal(t, []int{0, 1}, []int{narrow.System.NumReals(), narrow.Narrowed}, name)
	}
}

func TestIndicatorThatCanOnlyBeWholeIsAnInteger(t *testing.T) {
	m := readMixed(t, "a.lp", "max\n x\nst\n c = 1 -> x <= 2\n c + b = 1\nbounds\n c <= 1\n x <= 9\ngen\n x\nbin\n b\nend")
	assert.Zero(t, m.System.NumReals())
}

func TestWhatRealsCannotDoIsRefusedInPlace(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.lin", "u in real 0..1\nc: u < 1", `a.lin:2:4: a row with the real variable "u" cannot have a strict limit`},
		{"a.lin", "x in 0..1\nx < 1\nx + u > 0\nu in real 0..1", `a.lin:3:1: a row with the real variable "u" cannot have a strict limit`},
		{"a.lin", "u in real 0..1\nu -> u <= 0", `a.lin:2:1: the condition "u" is a continuous variable`},
		{"a.lin", "u -> u <= 0\nu in real 0..1", `a.lin:1:1: the condition "u" is a continuous variable`},
		{"a.lin", "u in real", `a.lin:1:10: expected a range such as 0..9`},
		{"a.lin", "u in real 0..\nu in real 1..", `a.lin:2:1: "u" is already declared`},
		{"a.lp", "max\n u\nst\n u = 1 -> u <= 0\nbounds\n u <= 1\nend", `a.lp:4:2: the condition "u" is a continuous variable`},
	} {
		_, err := format.Read(strings.NewReader(c.text), c.name, format.Reals())
		assert.ErrorContains(t, err, c.want)
	}
}

func TestWrittenMixedModelsHaveTheSameSolutions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := func() linear.Number {
			return ratio(t, rapid.Int64Range(-6, 6).Draw(t, "num"), rapid.Int64Range(1, 4).Draw(t, "den"))
		}
		limit := func() (l linear.Limit) {
			if rapid.Bool().Draw(t, "closed") {
				l = linear.Inclusive(number())
			}
			return l
		}
		sys, sum := linear.NewSystem(), linear.Expr{}
		for i := range rapid.IntRange(1, 4).Draw(t, "variables") {
			x := linear.Var(i)
			if name := fmt.Sprint("x", i); rapid.Bool().Draw(t, "real") {
				sys.Real(name, linear.Range{})
			} else {
				sys.Var(name, intervals.All())
			}
			sys.SetRange(x, linear.Range{Lower: limit(), Upper: limit()})
			sum = append(sum, linear.Term{Coef: number(), Var: x})
		}
		sys.Add("row", linear.Constraint{Sum: sum, Lower: limit(), Upper: limit()})
		for _, f := range []format.Format{format.Lin, format.LP, format.MPS} {
			text, _ := exported(t, sys, f)
			back := readMixed(t, "a."+f.String(), text).System
			require.False(t, f != format.Lin && strings.Contains(text, "/"), "other solvers read no fraction:\n%s", text)
			require.Equal(t, halfSpaces(t, sys, sys.NumVars()), halfSpaces(t, back, sys.NumVars()), text)
			for x := range linear.Var(sys.NumVars()) {
				require.Equal(t, sys.IsReal(x), back.IsReal(x), text)
			}
		}
	})
}

func TestLongFractionsAreReadBack(t *testing.T) {
	power := func(base, n int64) intervals.Int {
		return intervals.FromBig(new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil))
	}
	long, err := linear.Fraction(power(7, 40_000), power(3, 70_000))
	require.NoError(t, err)
	decimal, err := linear.Fraction(intervals.Of(-1), power(2, 5000))
	require.NoError(t, err)
	m, values := readMixed(t, "a.lin", "u, v, w in real ..\nminimize u"), linear.Values{long, decimal, ratio(t, -5, 3)}
	for _, write := range []func(io.Writer, *linear.System, linear.Values, format.Format) error{format.WriteValues, format.WriteValuesCSV} {
		var out strings.Builder
		require.NoError(t, write(&out, m.System, values, 0))
		file, err := format.ReadSolution(strings.NewReader(out.String()), "a.sol", m)
		require.NoError(t, err)
		assert.Empty(t, file.Fractional)
		assert.Equal(t, fmt.Sprint(values), fmt.Sprint(file.Point(m.System)))
	}
	_, err = format.ReadSolution(strings.NewReader("u 1/"+strings.Repeat("3", 100_001)), "a.sol", m)
	assert.Error(t, err)
}

func TestKeptMixedFilesMeanTheSame(t *testing.T) {
	open := func(name string) *format.Model {
		m, err := format.Read(kept(t, name), name, format.Reals())
		require.NoError(t, err)
		return m
	}
	assert.Equal(t, `fuel in real 0..
t in real -1/3..2.5
"t'" in real -1/3..2.5
trips in 0..4
real in real ..1000
on in 0..1
late in real 0.25..0.25
range: 1 <= 3fuel + t - real <= 7
tank: fuel - 1.5 trips + late <= 0
on -> t + "t'" >= 1/7
trips <= 3
maximize 2fuel - trips + 1/3 real + on + 1`, written(t, open("reals.lin").System))

	for _, c := range []struct{ model, solution string }{
		{"reals.lin", "reals.sol"}, {"reals.lin", "reals.csv"}, {"reals.lp", "reals-lp.sol"}, {"reals.mps", "reals-mps.sol"},
	} {
		m := open(c.model)
		file, err := format.ReadSolution(kept(t, c.solution), c.solution, m)
		require.NoError(t, err)
		point := file.Point(m.System)
		assert.Equal(t, "[4.25 2.5 -1/3 3 14.25 1 0.25]", fmt.Sprint(point[:7]), c)
		broken, err := m.System.ViolationsAt(point)
		require.NoError(t, err)
		assert.Empty(t, broken, c)
	}
}
