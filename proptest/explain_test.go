package proptest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// crowdedProblems have many short rows over few values, so that most hold several clashes.
func crowdedProblems() *rapid.Generator[proptest.Problem] {
	return rapid.Custom(func(t *rapid.T) proptest.Problem {
		p := proptest.Problem{Box: []intervals.Interval{intervals.New(0, 1), intervals.New(0, 3), intervals.New(-2, 1), intervals.New(0, 2)}}
		for range rapid.IntRange(2, 12).Draw(t, "rows") {
			var sum linear.Expr
			for x := range linear.Var(len(p.Box)) {
				sum = append(sum, x.Times(rapid.Int64Range(-3, 3).Draw(t, "coefficient")))
			}
			lower := rapid.Int64Range(-4, 2).Draw(t, "lower")
			p.Rows = append(p.Rows, sum.Between(lower, lower+rapid.Int64Range(0, 9).Draw(t, "width")))
		}
		return p
	})
}

func withRows(p proptest.Problem, rows []linear.Row) proptest.Problem {
	part := proptest.Problem{Box: p.Box}
	for _, r := range rows {
		part.Rows = append(part.Rows, p.Rows[r])
	}
	return part
}

func TestAnExplanationClashesAndHasNothingSpare(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.OneOf(proptest.SmallProblems(), crowdedProblems()).Draw(t, "problem")
		sys, hasDiffer := p.System(), len(p.Box) > 1 && rapid.Bool().Draw(t, "differ")
		if hasDiffer {
			sys.AddPropagator(notEqual("differ", 0, linear.Var(len(p.Box)-1)))
		}
		var all, given []linear.Row
		for r := range linear.Row(len(p.Rows)) {
			if all = append(all, r); rapid.IntRange(0, 5).Draw(t, "background") == 5 {
				given = append(given, r)
			}
		}
		solvable := func(rows []linear.Row, differ bool) bool {
			return slices.ContainsFunc(solutions(t, withRows(p, slices.Concat(rows, given))), func(v proptest.Point) bool {
				return !differ || !v[0].Equal(v[len(v)-1])
			})
		}
		ex, err := linear.ExplainGiven(t.Context(), sys, linear.Selection{Rows: given})
		require.NoError(t, err)
		if solvable(all, hasDiffer) {
			require.Equal(t, &linear.Explanation{Status: linear.Feasible}, ex)
			return
		}
		require.Equal(t, linear.Infeasible, ex.Status)
		require.True(t, ex.Minimal)
		differs := len(ex.Propagators) > 0
		require.False(t, solvable(ex.Rows, differs), "rows %v do not clash", ex.Rows)
		require.True(t, !differs || solvable(ex.Rows, false), "the propagator is spare")
		for i, r := range ex.Rows {
			require.NotContains(t, given, r)
			require.True(t, solvable(slices.Delete(slices.Clone(ex.Rows), i, i+1), differs), "row %d is spare", r)
		}
		answer, err := linear.Solve(t.Context(), ex.Core, linear.WithThreads(1))
		require.NoError(t, err)
		require.Equal(t, linear.Infeasible, answer.Status)
	})
}

func TestAClashNeedsOnlyItsBoundsAndTheIntegralityThatItClaims(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := crowdedProblems().Draw(t, "problem")
		ex, err := linear.Explain(t.Context(), p.System())
		require.NoError(t, err)
		if ex.Status == linear.Feasible {
			require.NotEmpty(t, solutions(t, p))
			return
		}
		core := withRows(p, ex.Rows)
		require.NotEqual(t, linear.IntegralityUnknown, ex.Integrality)
		require.Equal(t, hasRationalSolution(core), ex.Integrality == linear.IntegralityNeeded)

		core.Box = slices.Repeat([]intervals.Interval{intervals.New(-3, 4)}, len(p.Box))
		for _, b := range ex.Bounds {
			half := intervals.AtLeast(b.Value)
			if b.End == linear.Upper {
				half = intervals.AtMost(b.Value)
			}
			core.Box[b.Var] = core.Box[b.Var].Intersect(half)
		}
		require.Empty(t, solutions(t, core))
	})
}

// hasRationalSolution decides a crowded problem by Fourier–Motzkin elimination.
// A half is the coefficients a and then the constant c of a·x + c ≤ 0.
func hasRationalSolution(p proptest.Problem) bool {
	type half [5]int64
	whole := func(n intervals.Int, _ bool) int64 { v, _ := n.Int64(); return v }
	halves := map[half]bool{}
	add := func(sum linear.Expr, lower, upper int64) {
		below, above := half{4: -upper}, half{4: lower}
		for _, t := range sum {
			below[t.Var] = whole(t.Coef.Num(), true)
			above[t.Var] = -below[t.Var]
		}
		halves[below], halves[above] = true, true
	}
	for x, domain := range p.Box {
		add(linear.Sum(linear.Var(x).Times(1)), whole(domain.Lower()), whole(domain.Upper()))
	}
	for _, row := range p.Rows {
		lower, _ := row.Lower.Value()
		upper, _ := row.Upper.Value()
		add(row.Sum, whole(lower.Num(), true), whole(upper.Num(), true))
	}
	for x := range p.Box {
		next := map[half]bool{}
		for a := range halves {
			if a[x] == 0 {
				next[a] = true
			}
			for b := range halves {
				if a[x] <= 0 || b[x] >= 0 {
					continue
				}
				var sum half
				for i := range sum {
					sum[i] = a[x]*b[i] - b[x]*a[i]
				}
				if x < len(p.Box)-1 {
					next[sum] = true
				} else if sum[4] > 0 {
					return false
				}
			}
		}
		halves = next
	}
	for h := range halves {
		if h[4] > 0 {
			return false
		}
	}
	return true
}

func TestChainsEndAtTheBoundsOfAPropagation(t *testing.T) {
	checkEachLevel(t, func(t *rapid.T, level linear.Option) {
		p := proptest.SmallProblems().Draw(t, "problem")
		chains, err := linear.Why(t.Context(), p.System(), 0, level)
		require.NoError(t, err)
		result, err := linear.Propagate(t.Context(), p.System(), level)
		require.NoError(t, err)
		require.Equal(t, result.Status(), chains.Status)
		require.Equal(t, chains.Status == linear.Infeasible, len(chains.Conflict) > 0)
		reached, points := p.Box[0], solutions(t, p)
		for _, steps := range [][]linear.Step{chains.Lower, chains.Upper} {
			for _, s := range steps {
				step := proptest.Problem{Box: p.Box, Rows: []linear.Constraint{linear.Cut{Terms: s.Terms, Upper: s.Upper}.Constraint()}}
				require.False(t, slices.ContainsFunc(points, func(v proptest.Point) bool { return !step.Holds(v) }))
			}
			if len(steps) > 0 {
				reached = reached.Intersect(steps[len(steps)-1].After)
			}
		}
		if chains.Status != linear.Infeasible {
			require.True(t, reached.Equal(result.Interval(0)) && reached.Equal(chains.Interval))
		}
	})
}
