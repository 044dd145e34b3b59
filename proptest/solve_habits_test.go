package proptest_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

func (k task) sorted(values []linear.Number) []string {
	slices.SortFunc(values, func(a, b linear.Number) int { return int(oneIf(k.isBetter(b, a)) - oneIf(k.isBetter(a, b))) })
	var texts []string
	for _, value := range values {
		texts = append(texts, value.String())
	}
	return texts
}

func TestTheBestSolutionsAreThoseOfEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k, wanted := solvedTasks(1).Draw(t, "task"), rapid.IntRange(1, 7).Draw(t, "wanted")
		limit := rapid.SampledFrom([]linear.Option{nil, nil, linear.WithNodeLimit(1), linear.WithGap(linear.Int(1)), linear.WithBudget(3000)}).Draw(t, "limit")
		r, err := linear.SolveBest(t.Context(), k.system(), wanted, linear.WithThreads(1), limit)
		require.NoError(t, err)
		var all []linear.Number
		for _, point := range k.points {
			all = append(all, k.value(point))
		}
		want, seen := k.sorted(all), map[string]bool{}
		for i, ranked := range r.Best {
			var point proptest.Point
			for _, value := range ranked.Values {
				point = append(point, value.Num())
			}
			k.requireHolds(t, linear.Solution(point))
			require.Zero(t, k.value(point).Cmp(ranked.Objective))
			require.False(t, seen[fmt.Sprint(point)] || i > 0 && k.isBetter(ranked.Objective, r.Best[i-1].Objective))
			require.True(t, i >= r.Proved || ranked.Objective.String() == want[i], "place %d of %v has %v", i, want, ranked.Objective)
			require.True(t, i > 0 || ranked.Objective.Cmp(r.Objective) == 0)
			seen[fmt.Sprint(point)] = true
		}
		require.True(t, r.Complete || limit != nil)
		require.True(t, !r.Complete || r.Proved == min(wanted, len(want)) && len(r.Best) == r.Proved)
	})
}

func TestTheBestSolutionHasDualsIfALaterSearchFoundIt(t *testing.T) {
	sys := linear.NewSystem()
	x := sys.Var("x", intervals.New(1, 9))
	y := sys.Real("y", linear.Range{Lower: linear.Inclusive(linear.Int(0))})
	sys.Add("room", linear.Constraint{Sum: linear.Sum(x.Times(1), y.Times(1)), Upper: linear.Inclusive(linear.Int(10))})
	sys.Maximize(linear.Sum(x.Times(3), y.Times(2)))
	start := linear.Values{linear.Int(1), linear.Int(9)}
	r, err := linear.SolveBest(t.Context(), sys, 2, linear.WithThreads(1), linear.WithPresolve(false),
		linear.WithStartValues(start), linear.WithGap(linear.Int(1)), linear.WithDuals())
	require.NoError(t, err)
	require.Equal(t, "21", r.Best[1].Objective.String(), "the first search stops at its start")
	require.Equal(t, "[2] [1 0]", fmt.Sprint(r.Duals, r.Reduced))
}

func TestAHintNeverChangesTheOptimumAndLeadsToASolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k, hint := solvedTasks(1).Draw(t, "task"), linear.Hint{0: linear.Int(0)}
		for x := range linear.Var(len(k.Box)) {
			if rapid.Bool().Draw(t, "hinted") {
				hint[x], _ = linear.Fraction(intervals.Of(rapid.Int64Range(-9, 9).Draw(t, "halves")), intervals.Of(2))
			}
		}
		plain, err := linear.Solve(t.Context(), k.system(), linear.WithThreads(1))
		require.NoError(t, err)
		var phase, firstFound linear.Phase
		hinted, err := linear.Solve(t.Context(), k.system(), linear.WithThreads(1), linear.WithHint(hint),
			linear.WithProgress(func(now linear.Progress) { phase = now.Phase }),
			linear.WithImprovements(func(s linear.Solution, _ linear.Number) {
				k.requireHolds(t, s)
				if firstFound == 0 {
					firstFound = phase
				}
			}))
		require.NoError(t, err)
		require.Equal(t, plain.Status, hinted.Status)
		require.Zero(t, plain.Objective.Cmp(hinted.Objective))
		require.Equal(t, len(k.points) > 0, firstFound == linear.InHint)
	})
}

func TestASearchStopsOnlyWithinItsGap(t *testing.T) {
	stopped := 0
	rapid.Check(t, func(t *rapid.T) {
		k := packings(2, 5, plainUnits).Draw(t, "task")
		gap, _ := linear.Fraction(intervals.Of(1), intervals.Of(rapid.SampledFrom([]int64{2, 20, 300}).Draw(t, "gap")))
		opts := []linear.Option{linear.WithGap(gap), linear.WithThreads(rapid.IntRange(1, 2).Draw(t, "threads"))}
		var certificate bytes.Buffer
		isCertified := oneTimeIn(t, 4, "certificate")
		if isCertified {
			opts = append(opts, linear.WithCertificate(&certificate))
		}
		a, err := linear.Solve(t.Context(), k.system(), opts...)
		require.NoError(t, err)
		k.requireTrue(t, a, k.value(k.solution))
		reached, ok := a.Gap()
		require.True(t, ok && reached.Cmp(gap) <= 0, "%v with the gap %v", a.Status, reached)
		if isCertified {
			proof, err := linear.Verify(t.Context(), k.system(), &certificate)
			require.NoError(t, err)
			require.ElementsMatch(t, []string{a.Objective.String(), a.Bound.String()}, []string{proof.Lower.String(), proof.Upper.String()})
		}
		stopped += int(oneIf(a.Status == linear.Feasible))
	})
	require.Positive(t, stopped)
}

func TestANodeLimitStopsATree(t *testing.T) {
	k := marketSplits().Example(0)
	a, err := linear.Solve(t.Context(), k.system(), linear.WithThreads(1), linear.WithNodeLimit(25))
	require.NoError(t, err)
	k.requireTrue(t, a, k.value(k.solution))
	require.EqualValues(t, 25, a.Nodes)
}
