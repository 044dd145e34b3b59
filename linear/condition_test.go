package linear_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A conditional row must hold at exactly the points where its condition is off or its constraint holds.
func TestConditionalRowsKeepTheirSolutions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 300 {
		a, b, own := random.Int64N(9)-4, random.Int64N(9)-4, random.Int64N(5)-2
		lower, whenOne := random.Int64N(9)-4, random.IntN(2) == 0
		upper := lower + random.Int64N(4) - 1
		sys := linear.NewSystem()
		c, x, y := sys.Var("c", intervals.New(0, 1)), sys.Var("x", intervals.New(-2, 1)), sys.Var("y", intervals.New(0, 2))
		row := linear.Sum(x.Times(a), y.Times(b), c.Times(own)).Between(lower, upper).Unless(c)
		if whenOne {
			row = row.OnlyIf(c)
		}
		sys.Add("", row)
		for point := range int64(24) {
			cv, xv, yv := point%2, point/2%4-2, point/8
			at := sys.Clone()
			for v, value := range map[linear.Var]int64{c: cv, x: xv, y: yv} {
				at.Add("", linear.Sum(v.Times(1)).Equal(value))
			}
			sum := a*xv + b*yv + own*cv
			holds := (cv == 1) != whenOne || lower <= sum && sum <= upper
			require.Equal(t, holds, propagate(t, at).Status() == linear.Solved, "%+v at %d %d %d", row, cv, xv, yv)
		}
	}
}

func TestBothHalvesOfAConditionalRowBearItsName(t *testing.T) {
	for _, level := range []linear.CutLevel{linear.NoCuts, linear.FastCuts} {
		sys := linear.NewSystem()
		c, x := sys.Var("c", intervals.New(0, 1)), sys.Var("x", intervals.New(0, 9))
		sys.Add("", linear.Sum(x.Times(1)).Between(3, 4).OnlyIf(c))
		sys.Add("", linear.Sum(c.Times(1)).Equal(1))
		names := map[string]bool{}
		result := propagate(t, sys, linear.WithCuts(level), linear.WithTrace(func(s linear.Step) {
			for _, name := range s.From {
				names[name] = true
			}
		}))
		require.Equal(t, intervals.New(3, 4), result.Interval(x))
		require.True(t, names["r1"] && names["r2"] && !names["r3"], names)
	}
}

func ExampleSystem_Linearize() {
	sys := linear.NewSystem()
	open, load := sys.Var("open", intervals.New(0, 1)), sys.Var("load", intervals.New(0, 40))
	rows, err := sys.Linearize(linear.Sum(load.Times(1)).AtMost(5).Unless(open))
	if err != nil {
		panic(err)
	}
	upper, _ := rows[0].Upper.Value()
	fmt.Printf("load + %v open <= %v\n", rows[0].Sum[1].Coef, upper)
	// Output: load + -35 open <= 5
}
