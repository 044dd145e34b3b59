package format_test

import (
	"io"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

var solverFormats = []format.Format{format.LP, format.MPS}

func exported(t require.TestingT, sys *linear.System, f format.Format) (text, notes string) {
	var out strings.Builder
	list, err := format.Write(&out, sys, f)
	require.NoError(t, err)
	return out.String(), strings.Join(list, "\n")
}

// halfSpaces returns the bounds and rows of sys as a set of inequalities Σ ≤ b over its
// first n variables, each divided by the size of its first number so that scaling does not show.
func halfSpaces(t require.TestingT, sys *linear.System, n int) map[string]bool {
	set := map[string]bool{}
	add := func(sum linear.Expr, limit linear.Limit, sign int64) {
		b, ok := limit.Value()
		if !ok {
			return
		}
		numbers := append(dense(sum, n), b)
		first := slices.IndexFunc(numbers, func(a linear.Number) bool { return a.Sign() != 0 })
		if first < 0 {
			return
		}
		factor, err := linear.Fraction(numbers[first].Den().Mul(intervals.Of(sign)), numbers[first].Num().Abs())
		require.NoError(t, err)
		set[scaledText(numbers, factor)] = true
	}
	for x := range linear.Var(n) {
		add(linear.Sum(x.Times(1)), sys.Range(x).Lower, -1)
		add(linear.Sum(x.Times(1)), sys.Range(x).Upper, 1)
	}
	for r := range linear.Row(sys.NumRows()) {
		c := sys.Constraint(r)
		add(c.Sum, c.Lower, -1)
		add(c.Sum, c.Upper, 1)
	}
	return set
}

func dense(sum linear.Expr, n int) []linear.Number {
	numbers := make([]linear.Number, n)
	for _, t := range sum {
		numbers[t.Var] = t.Coef
	}
	return numbers
}

func scaledText(numbers []linear.Number, factor linear.Number) string {
	var words []string
	for _, a := range numbers {
		words = append(words, a.Mul(factor).String())
	}
	return strings.Join(words, " ")
}

func TestSolverFormatsRoundTrip(t *testing.T) {
	factorNote := regexp.MustCompile(`multiplied by (\d+)`)
	for _, f := range solverFormats {
		t.Run(f.String(), rapid.MakeCheck(func(t *rapid.T) {
			sys := anySystem(t)
			text, notes := exported(t, sys, f)
			got, n := read(t, "a."+f.String(), text).System, sys.NumVars()
			require.Equal(t, halfSpaces(t, sys, n), halfSpaces(t, got, n), text)

			for x := range linear.Var(n) {
				require.Equal(t, format.WrittenName(sys, x, f), got.Name(x))
				if !strings.Contains(got.Name(x), "~~") {
					original, err := url.PathUnescape(strings.NewReplacer("%", "%25", "~", "%").Replace(got.Name(x)))
					require.NoError(t, err)
					require.Equal(t, sys.Name(x), original)
				}
			}
			labels := map[string]bool{}
			for r := range linear.Row(got.NumRows()) {
				labels[got.Label(r)] = true
				require.LessOrEqual(t, len(got.Label(r)), 100)
			}
			require.Len(t, labels, got.NumRows())

			factor, want := linear.Int(1), sys.Objective()
			if found := factorNote.FindStringSubmatch(notes); found != nil {
				factor, _ = linear.Decimal(found[1])
			}
			if want.Constant.Sign() != 0 {
				require.Equal(t, "1..1", got.Domain(linear.Var(n)).String())
			}
			require.Equal(t, want.Maximize, got.Objective().Maximize)
			require.Zero(t, got.Objective().Constant.Sign())
			require.Equal(t, scaledText(append(dense(want.Sum, n), want.Constant), factor), scaledText(dense(got.Objective().Sum, n+1), linear.Int(1)))
		}))
	}
}

const awkward = `x in 0..9
"end" in ..-3
c in 0..1
idle in ..
huge in 0..1e30
crossed in 5..4
obj: 1/3 x + 1/2 "end" = 1
band: -100 <= x - "end" <= 7
band: 0 >= -1
x <= inf
c -> x <= 2
maximize 1/3 x + 2
`

func TestWriteLP(t *testing.T) {
	text, notes := exported(t, read(t, "a.lin", awkward).System, format.LP)
	assert.Equal(t, `\ In a name, ~XX is the byte with the hexadecimal code XX,
\ and ~~N marks the N-th variable or row of the original model.
\ The objective is the original one times 3.
Maximize
 ~objective: x + 0 ~65nd + 0 c + 0 idle + 0 huge + 0 crossed + 6 ~one
Subject To
 obj: 2 x + 3 ~65nd = 6
 band~lower: x - ~65nd >= -100
 band~upper: x - ~65nd <= 7
 band~~3: 0 x >= -1
 r5: x + 7 c <= 9
 huge~max: huge <= 1e30
 crossed~max: crossed <= 4
Bounds
 0 <= x <= 9
 -inf <= ~65nd <= -3
 0 <= c <= 1
 idle free
 huge >= 0
 crossed >= 5
 ~one = 1
General
 x ~65nd c idle huge crossed ~one
End
`, text)
	for _, want := range []string{
		`~65nd: "end" and 1 more`, `big M: "r5"`, `whole numbers: "obj"`, `NAME~upper: "band"`, `left out: "r4"`,
		`NAME~max: "huge" and 1 more`, `infinite: "huge~max"`, "~one", "multiplied by 3",
	} {
		assert.Contains(t, notes, want)
	}
}

func TestWriteMPS(t *testing.T) {
	sys := read(t, "a.lin", "x in 0..\nRHS in ..-3\nidle in ..\nband: -100 <= x - RHS <= 7\nmaximize 0.5 x").System
	text, notes := exported(t, sys, format.MPS)
	_, text, _ = strings.Cut(text, "NAME")
	assert.Equal(t, `          model FREE
OBJSENSE
    MAX
ROWS
 N  obj
 L  band
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         obj       0.5
    x         band      1
    ~52HS     band      -1
    idle      obj       0
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       band      7
RANGES
    RNG       band      107
BOUNDS
 LO BND       x         0
 PL BND       x
 MI BND       ~52HS
 UP BND       ~52HS     -3
 FR BND       idle
ENDATA
`, text)
	assert.Contains(t, notes, "CBC ignores")
}

func TestWrittenName(t *testing.T) {
	long := strings.Repeat("x", 90)
	for name, want := range map[string][2]string{
		"x(1,2)": {"x(1,2)", "x(1,2)"}, "x[1]": {"x~5B1~5D", "x[1]"}, "a b": {"a~20b", "a~20b"}, "a~20b": {"a~7E20b", "a~7E20b"},
		"1": {"~31", "1"}, "e1": {"~651", "e1"}, "east": {"east", "east"}, "Inflow": {"~49nflow", "Inflow"}, "$a": {"$a", "~24a"},
		"é\n": {"~C3~A9~0A", "~C3~A9~0A"}, long + "  ": {long + "~~1", long + "~~1"},
	} {
		sys := linear.NewSystem()
		x := sys.Var(name, intervals.All())
		assert.Equal(t, want, [2]string{format.WrittenName(sys, x, format.LP), format.WrittenName(sys, x, format.MPS)})
		assert.Equal(t, name, format.WrittenName(sys, x, format.Lin))
	}
}

func TestWrittenLinesAreShortAndNamesAreKeptInFull(t *testing.T) {
	sys, stem := linear.NewSystem(), strings.Repeat("n", 600)
	var sum linear.Expr
	for i := range 50 {
		sum = append(sum, sys.Var(stem+strings.Repeat("z", i), intervals.New(0, 1)).Times(2))
	}
	sys.Add(stem, sum.AtMost(7))
	for _, f := range solverFormats {
		text, _ := exported(t, sys, f)
		for line := range strings.Lines(text) {
			require.Less(t, len(line), 255)
		}
		assert.Contains(t, regexp.MustCompile(`\n[*\\] {3}`).ReplaceAllString(text, ""), "n~~3 is short for"+stem+"zz\n")
		assert.Equal(t, 50, read(t, "a."+f.String(), text).System.NumVars())
	}
}

func TestSolverFormatsAtTheExtremes(t *testing.T) {
	sevens := strings.Repeat("7", 1000)
	for _, f := range solverFormats {
		text, _ := exported(t, linear.NewSystem(), f)
		assert.Equal(t, "1..1", read(t, "a."+f.String(), text).System.Domain(0).String())

		for _, row := range []string{
			"x <= " + sevens + "e1000", "x <= -" + sevens + "e-1000", "x <= ." + sevens + "e-1000", "0.001e-1000 x <= 100e1000",
			"1e-1000 <= x <= 1e1000",
		} {
			sys := read(t, "a.lin", "x in ..\n"+row).System
			text, _ := exported(t, sys, f)
			assert.Equal(t, halfSpaces(t, sys, 1), halfSpaces(t, read(t, "a."+f.String(), text).System, 1))
		}

		sys := linear.NewSystem()
		c, x := sys.Var("c", intervals.New(0, 1)), sys.Var("x", intervals.All())
		r, w := io.Pipe()
		require.NoError(t, r.Close())
		_, err := format.Write(w, sys, f)
		require.ErrorIs(t, err, io.ErrClosedPipe)
		sys.Add("open", linear.Sum(x.Times(1)).AtMost(3).OnlyIf(c))
		_, err = format.Write(w, sys, f)
		assert.ErrorContains(t, err, `row "open": the indicator "c" needs an upper bound on "x"`)
	}
}
