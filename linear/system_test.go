package linear_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func TestSystemVariables(t *testing.T) {
	var sys linear.System
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("a longer name", intervals.All())
	sys.SetDomain(x, intervals.AtMost(intervals.Of(-3)))
	require.NoError(t, sys.Err())
	assert.Equal(t, 2, sys.NumVars())
	assert.Equal(t, "..-3", sys.Domain(x).String())
	for _, want := range []linear.Var{x, y} {
		got, ok := sys.Lookup(sys.Name(want))
		assert.True(t, ok)
		assert.Equal(t, want, got)
	}
	_, ok := sys.Lookup("X")
	assert.False(t, ok)
}

func TestSystemRowNames(t *testing.T) {
	sys := linear.NewSystem()
	var got []string
	for _, label := range []string{"", "second", ""} {
		r := sys.Add(label, linear.Constraint{})
		assert.Equal(t, label, sys.Label(r))
		got = append(got, sys.RowName(r))
	}
	assert.Equal(t, []string{"r1", "second", "r3"}, got)
}

func TestSystemKeepsItsFirstMistake(t *testing.T) {
	stranger := linear.Sum(linear.Var(7).Times(1))
	for want, mistake := range map[string]func(*linear.System){
		`variable "x" is declared twice`:             func(s *linear.System) { s.Var("x", intervals.All()) },
		"a variable has no name":                     func(s *linear.System) { s.Var("", intervals.All()) },
		"variable -1 is not in the system":           func(s *linear.System) { s.SetDomain(-1, intervals.All()) },
		"row r1: variable 7 is not in the system":    func(s *linear.System) { s.Add("", stranger.AtMost(1)) },
		"objective: variable 7 is not in the system": func(s *linear.System) { s.Minimize(stranger) },
	} {
		sys := linear.NewSystem()
		sys.Var("x", intervals.All())
		mistake(sys)
		sys.Add("later", stranger.Equal(0))
		assert.EqualError(t, sys.Err(), want)
	}
}

func TestSystemObjectiveIsMergedAndCopied(t *testing.T) {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.All()), sys.Var("y", intervals.All())
	sys.Maximize(linear.Sum(y.Times(1), x.Times(2), y.Times(-1), x.Times(3)))
	sys.Add("", linear.Sum(y.Times(9)).Equal(0))
	sys.Objective().Sum[0] = y.Times(4)
	assert.Equal(t, linear.Objective{Sum: linear.Sum(x.Times(5)), Maximize: true}, sys.Objective())
}

// A stored row has been merged, scaled and made inclusive. None of that may change where it holds.
func TestSystemRowKeepsItsSolutions(t *testing.T) {
	number := rapid.Custom(func(t *rapid.T) linear.Number {
		a, err := linear.Fraction(intervals.Of(rapid.Int64Range(-6, 6).Draw(t, "num")), intervals.Of(rapid.Int64Range(1, 4).Draw(t, "den")))
		require.NoError(t, err)
		return a
	})
	limit := rapid.OneOf(rapid.Just(linear.Limit{}), rapid.Map(number, linear.Inclusive), rapid.Map(number, linear.Strict))
	term := rapid.Custom(func(t *rapid.T) linear.Term {
		return linear.Term{Coef: number.Draw(t, "coef"), Var: linear.Var(rapid.IntRange(0, 1).Draw(t, "var"))}
	})
	holds := func(c linear.Constraint, point [2]int64) bool {
		var sum linear.Number
		for _, t := range c.Sum {
			sum = sum.Add(t.Coef.Mul(linear.Int(point[t.Var])))
		}
		meets := func(l linear.Limit, side int) bool {
			value, ok := l.Value()
			return !ok || value.Cmp(sum) == side || value.Cmp(sum) == 0 && !l.IsStrict()
		}
		return meets(c.Lower, -1) && meets(c.Upper, +1)
	}
	rapid.Check(t, func(t *rapid.T) {
		sys := linear.NewSystem()
		for i := range 2 {
			sys.Var(fmt.Sprint("x", i), intervals.All())
		}
		for range 3 {
			given := linear.Constraint{Sum: rapid.SliceOfN(term, 0, 12).Draw(t, "sum"), Lower: limit.Draw(t, "lower"), Upper: limit.Draw(t, "upper")}
			stored := sys.Constraint(sys.Add("", given))
			require.LessOrEqual(t, len(stored.Sum), 2)
			for i := range int64(49) {
				point := [2]int64{i/7 - 3, i%7 - 3}
				require.Equal(t, holds(given, point), holds(stored, point), point)
			}
		}
	})
}
