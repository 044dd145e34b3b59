package proptest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// drawWide moves rows that were written around the origin to a box some thousands wide,
// which may lie at an edge. The plain rule can need thousands of laps there, and no more.
func drawWide(t *rapid.T, vars int, rows []linear.Constraint) proptest.Problem {
	var p proptest.Problem
	origin := rapid.OneOf(rapid.Just(intervals.Int{}), proptest.Edges()).Draw(t, "origin")
	for range vars {
		reach := rapid.Map(rapid.Int64Range(0, 1200), func(n int64) intervals.Int { return intervals.Of(1500 - n) })
		p.Box = append(p.Box, intervals.Between(origin.Sub(reach.Draw(t, "below")), origin.Add(reach.Draw(t, "above"))))
	}
	for _, row := range rows {
		var shift linear.Number
		for _, term := range row.Sum {
			shift = shift.Add(term.Coef.Mul(linear.Whole(origin)))
		}
		for _, limit := range []*linear.Limit{&row.Lower, &row.Upper} {
			if value, ok := limit.Value(); ok {
				*limit = linear.Inclusive(value.Add(shift))
			}
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// rings draws a cycle of rows whose gain over a lap is 1 or nearly so. Each variable has
// a weight of either sign. A row may be an equality or have a third term, and there may be chords.
func rings() *rapid.Generator[proptest.Problem] {
	return rapid.Custom(func(t *rapid.T) proptest.Problem {
		weights := rapid.SliceOfN(rapid.SampledFrom([]int64{1, -1, 2, 3, -2, 5}), 2, 4).Draw(t, "weights")
		n, small := len(weights), rapid.Int64Range(-3, 3)
		var rows []linear.Constraint
		link := func(from, to int) {
			scale := rapid.SampledFrom([]int64{1, 1, 2, 100, 1000}).Draw(t, "scale")
			a, b := scale*weights[from], -scale*weights[to]
			if scale >= 100 {
				a += small.Draw(t, "gain")
			}
			sum, lag := linear.Sum(linear.Var(from).Times(a), linear.Var(to).Times(b)), small.Draw(t, "lag")
			switch rapid.IntRange(0, 7).Draw(t, "kind") {
			case 5:
				rows = append(rows, sum.Equal(lag))
			case 6:
				rows = append(rows, append(sum, linear.Var(n).Times(1)).AtMost(lag), linear.Sum(linear.Var(n).Times(1)).AtLeast(0))
			default:
				rows = append(rows, sum.AtMost(lag))
			}
		}
		for x := range n {
			link(x, (x+1)%n)
		}
		for range rapid.IntRange(0, 2).Draw(t, "chords") {
			link(rapid.IntRange(0, n-1).Draw(t, "from"), rapid.IntRange(0, n-1).Draw(t, "to"))
		}
		return drawWide(t, n+1, rows)
	})
}

// lines draws a·x ± b·y within a narrow range, often one value, with a and b close: its integer points are far apart.
func lines() *rapid.Generator[proptest.Problem] {
	return rapid.Custom(func(t *rapid.T) proptest.Problem {
		a := 2000 - rapid.Int64Range(0, 1990).Draw(t, "a")
		b := (a + rapid.Int64Range(-9, 9).Draw(t, "b")) * rapid.SampledFrom([]int64{-1, 1, -2}).Draw(t, "times")
		c, width := rapid.Int64Range(-3000, 3000).Draw(t, "c"), rapid.SampledFrom([]int64{0, 0, 0, 1, 3}).Draw(t, "width")
		return drawWide(t, 2, []linear.Constraint{linear.Sum(linear.Var(0).Times(a), linear.Var(1).Times(b)).Between(c, c+width)})
	})
}

func cycles() *rapid.Generator[proptest.Problem] { return rapid.OneOf(rings(), lines()) }

var slowFamilies = map[string]*rapid.Generator[proptest.Problem]{"rings": rings(), "lines": lines()}

func TestTheShortcutLandsOnThePlainFixpoint(t *testing.T) {
	for name, family := range slowFamilies {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			p := family.Draw(t, "problem")
			want, settled := crawl(p, 30_000) // every round but the last takes a value from the box
			require.True(t, settled)
			for range 3 {
				out := propagate(t, p, append(drawOrder(t), linear.WithCuts(linear.NoCuts))...)
				requireSameBox(t, want, out.Box)
			}
		}))
	}
}

func TestSlowFamiliesTakeTheShortcut(t *testing.T) {
	const draws = 300
	for name, family := range slowFamilies {
		taken, feasible := 0, 0
		for seed := range draws {
			took := false
			out := propagate(t, family.Example(seed), linear.WithCuts(linear.NoCuts), linear.WithTrace(func(s linear.Step) {
				took = took || s.Rule == linear.ByShortcut
			}))
			taken += count(took)
			feasible += count(took && out.Status() != linear.Infeasible)
		}
		t.Logf("%s: %d of %d take the shortcut, %d of them to a box that is not empty", name, taken, draws, feasible)
		assert.Greater(t, taken, draws/10, name)
		assert.Greater(t, feasible, draws/30, name)
	}
}
