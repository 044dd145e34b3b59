package proptest_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// drawBudget draws one that is brief, or one so small that it often stops a run part of the way.
func drawBudget(t *rapid.T) fixpoint.Work {
	return rapid.OneOf(rapid.Just(brief), rapid.Map(rapid.Int64Range(1, 2000), func(n int64) fixpoint.Work {
		return fixpoint.Work(n)
	})).Draw(t, "budget")
}

// problemOf reads a system back.
func problemOf(sys *linear.System) (p proptest.Problem) {
	for x := range linear.Var(sys.NumVars()) {
		p.Box = append(p.Box, sys.Domain(x))
	}
	for r := range linear.Row(sys.NumRows()) {
		p.Rows = append(p.Rows, sys.Constraint(r))
	}
	return p
}

func TestEquivalence(t *testing.T) {
	checkEachLevel(t, func(t *rapid.T, level linear.Option) {
		p, budget := proptest.SmallProblems().Draw(t, "problem"), drawBudget(t)
		if budget == brief {
			budget = 0 // the default, which must be enough for any small box
		}
		out := propagate(t, p, append(drawOrder(t), level, linear.WithBudget(budget))...)
		want := solutions(t, p)
		requireWithin(t, out.Box, p.Box)
		for _, point := range want {
			require.True(t, out.Holds(point), "lost %v", point)
		}
		require.Equal(t, want, solutions(t, problemOf(out.Result.System())))

		require.Equal(t, isEmpty(out.Box), out.Status() == linear.Infeasible)
		if out.Status() == linear.Stopped {
			require.NotZero(t, budget)
			return
		}
		fixed := !slices.ContainsFunc(out.Box, func(v intervals.Interval) bool { _, ok := v.Value(); return !ok })
		require.Equal(t, fixed, out.Status() == linear.Solved)
		require.True(t, !fixed || len(want) == 1, "solved by a point that is no solution")
	})
}

func TestAPlantedSolutionSurvives(t *testing.T) {
	checkEachLevel(t, func(t *rapid.T, level linear.Option) {
		planted := proptest.PlantedProblems().Draw(t, "planted")
		out := propagate(t, planted.Problem, append(drawOrder(t), level, linear.WithBudget(drawBudget(t)))...)
		require.True(t, out.Holds(planted.Solution), "lost in %#v", out.Problem)
		requireWithin(t, out.Box, planted.Problem.Box)
	})
}

func TestMonotonicity(t *testing.T) {
	checkEachLevel(t, func(t *rapid.T, level linear.Option) {
		p := anyProblems().Draw(t, "problem")
		smaller := proptest.Problem{Box: drawInside(t, p.Box), Rows: p.Rows}
		outer := propagate(t, p, level, linear.WithBudget(brief))
		if inner := propagate(t, smaller, level, linear.WithBudget(brief)); inner.Status() != linear.Stopped {
			requireWithin(t, inner.Box, outer.Box)
		}
	})
}

// drawShuffled returns p with its variables declared, its rows added and its terms written in other orders.
func drawShuffled(t *rapid.T, p proptest.Problem) *linear.System {
	sys, vars := linear.NewSystem(), make([]linear.Var, len(p.Box))
	for x := range vars {
		vars[x] = linear.Var(x)
	}
	for _, x := range rapid.Permutation(slices.Clone(vars)).Draw(t, "variables") {
		vars[x] = sys.Var(fmt.Sprintf("x%d", x), p.Box[x])
	}
	for _, row := range rapid.Permutation(p.Rows).Draw(t, "rows") {
		sys.Add("", renumbered(row, func(x linear.Var) linear.Var { return vars[x] }))
	}
	return sys
}

func TestOrderIndependence(t *testing.T) {
	checkEachLevel(t, func(t *rapid.T, level linear.Option) {
		p := anyProblems().Draw(t, "problem")
		want := propagate(t, p, level, linear.WithBudget(brief))
		for range 3 {
			got := propagateSystem(t, drawShuffled(t, p), append(drawOrder(t), level, linear.WithBudget(brief))...)
			if want.Status() != linear.Stopped && got.Status() != linear.Stopped {
				require.Equal(t, want.Status(), got.Status())
				require.Equal(t, want.String(), got.String(), "the box and the cuts")
			}
		}
	})
}

// Neither the twin nor the engine may pass the fixpoint, so the two are equal if both reach it.
func TestWithoutCutsTheResultEqualsTheTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyProblems().Draw(t, "problem")
		want, settled := crawl(p, 60)
		out := propagate(t, p, append(drawOrder(t), linear.WithCuts(linear.NoCuts), linear.WithBudget(brief))...)
		require.Empty(t, out.Cuts())
		if settled {
			requireWithin(t, want, out.Box)
		}
		if out.Status() != linear.Stopped {
			requireWithin(t, out.Box, want)
		}
	})
}

func TestTheResultIsAFixpointOfRowsAndCuts(t *testing.T) {
	checkEachLevel(t, func(t *rapid.T, level linear.Option) {
		p := anyProblems().Draw(t, "problem")
		out := propagate(t, p, append(drawOrder(t), level, linear.WithBudget(brief))...)
		if out.Status() != linear.Stopped {
			all := proptest.Problem{Box: out.Box, Rows: slices.Concat(p.Rows, out.Rows)}
			requireSameBox(t, out.Box, narrowAll(out.Box, halvesOf(all)...))
		}
	})
}
