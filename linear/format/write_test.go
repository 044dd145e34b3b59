package format_test

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

var (
	anyName = rapid.OneOf(
		rapid.SampledFrom([]string{"x", "e", "e3", "E", "in", "Inf", "minimize", "a b", "#", `"`, `\`, "\n", "\x00x", "1", "x:", "é", "∞"}),
		rapid.SampledFrom([]string{"obj", "r2", "~one", "r1~~1", "End", "st", "free", "RHS", "'MARKER'", "*", "->", "[x]", strings.Repeat("é", 40)}),
		rapid.StringN(1, 5, -1),
		rapid.Map(rapid.SliceOfN(rapid.Byte(), 1, 10), func(b []byte) string { return string(b) }),
	)
	anyInt = rapid.Custom(func(t *rapid.T) intervals.Int {
		factor := rapid.SampledFrom([]int64{1, 1, 1, 1e18, math.MinInt64}).Draw(t, "factor")
		return intervals.Of(rapid.Int64().Draw(t, "n")).Mul(intervals.Of(factor))
	})
	anyNumber = rapid.Custom(func(t *rapid.T) linear.Number {
		den := rapid.SampledFrom([]int64{1, 1, 1, 2, 3, 1000, 1 << 62}).Draw(t, "den")
		a, err := linear.Fraction(anyInt.Draw(t, "num"), intervals.Of(den))
		require.NoError(t, err)
		return a
	})
	anyLimit = rapid.OneOf(rapid.Just(linear.Limit{}), rapid.Map(anyNumber, linear.Inclusive), rapid.Map(anyNumber, linear.Strict))
)

func anySystem(t *rapid.T) *linear.System {
	sys := linear.NewSystem()
	for _, name := range rapid.SliceOfNDistinct(anyName, 1, 6, rapid.ID).Draw(t, "names") {
		lower, upper := anyInt.Draw(t, "lower"), anyInt.Draw(t, "upper")
		sys.Var(name, rapid.SampledFrom([]intervals.Interval{
			intervals.All(), intervals.AtLeast(lower), intervals.AtMost(upper), intervals.Between(lower, upper),
		}).Draw(t, "domain"))
	}
	anySum := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) linear.Term {
		return linear.Term{Coef: anyNumber.Draw(t, "coef"), Var: linear.Var(rapid.IntRange(0, sys.NumVars()-1).Draw(t, "var"))}
	}), 0, 5)
	for _, label := range rapid.SliceOfN(rapid.OneOf(rapid.Just(""), anyName), 0, 5).Draw(t, "labels") {
		c := linear.Constraint{Sum: anySum.Draw(t, "sum"), Lower: anyLimit.Draw(t, "lower"), Upper: anyLimit.Draw(t, "upper")}
		if rapid.Bool().Draw(t, "equality") {
			c.Lower = c.Upper
		}
		sys.Add(label, c)
	}
	sys.SetObjective(linear.Objective{
		Sum: anySum.Draw(t, "costs"), Constant: anyNumber.Draw(t, "constant"), Maximize: rapid.Bool().Draw(t, "maximize"),
	})
	return sys
}

// requireSame compares two systems without the writer's help.
func requireSame(t require.TestingT, want, got *linear.System) {
	require.Equal(t, contents(want), contents(got))
}

func contents(sys *linear.System) (lines [][]string) {
	terms := func(sum linear.Expr, fields ...string) []string {
		for _, t := range sum {
			fields = append(fields, t.Coef.String(), sys.Name(t.Var))
		}
		return fields
	}
	limit := func(l linear.Limit) string {
		if value, ok := l.Value(); ok {
			return value.String()
		}
		return "none"
	}
	for x := range linear.Var(sys.NumVars()) {
		lines = append(lines, []string{sys.Name(x), sys.Range(x).String(), map[bool]string{true: "real"}[sys.IsReal(x)]})
	}
	for r := range linear.Row(sys.NumRows()) {
		c := sys.Constraint(r)
		lines = append(lines, terms(c.Sum, sys.Label(r), limit(c.Lower), limit(c.Upper)))
	}
	o := sys.Objective()
	return append(lines, terms(o.Sum, map[bool]string{true: "max", false: "min"}[o.Maximize], o.Constant.String()))
}

func TestWriteRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sys := anySystem(t)
		m := read(t, "a.lin", written(t, sys))
		requireSame(t, sys, m.System)
		for _, w := range m.Warnings {
			require.Contains(t, w.Message, "is read as a finite limit")
		}
	})
}

func TestAppendName(t *testing.T) {
	for name, want := range map[string]string{
		"x_1": "x_1", "größe": "größe", "": `""`, "1x": `"1x"`, "IN": `"IN"`, "x[1]": `"x[1]"`,
		"\x1b[2J": `"\x1b[2J"`, "a\u202eb": `"a\u202eb"`, "a\xff": `"a\xff"`,
	} {
		assert.Equal(t, "- "+want, string(format.AppendName([]byte("- "), name)))
	}
}

func TestWriteRefusals(t *testing.T) {
	huge, err := intervals.Parse(strings.Repeat("7", 1001))
	require.NoError(t, err)
	for want, declare := range map[string]func(*linear.System){
		"4,096 bytes":  func(s *linear.System) { s.Var(strings.Repeat("x", 4097), intervals.All()) },
		"1,000 digits": func(s *linear.System) { s.Var("x", intervals.AtMost(huge)) },
		"no name":      func(s *linear.System) { s.Var("", intervals.All()) },
	} {
		sys := linear.NewSystem()
		declare(sys)
		_, err := format.Write(io.Discard, sys, format.Lin)
		assert.ErrorContains(t, err, want)
	}

	sys := read(t, "a.lin", "x in 0..9").System
	_, err = format.Write(io.Discard, sys, 0)
	assert.ErrorContains(t, err, "cannot write")

	r, w := io.Pipe()
	require.NoError(t, r.Close())
	_, err = format.Write(w, sys, format.Lin)
	assert.ErrorIs(t, err, io.ErrClosedPipe)
}
