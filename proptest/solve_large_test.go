package proptest_test

import (
	"bytes"
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// patience is far longer than any of these searches takes.
const patience = 30 * time.Second

// A tester is a test of either testing or rapid.
type tester interface {
	require.TestingT
	Context() context.Context
}

// solve checks the answer, and each solution and bound that is reported on the way, against the known solution.
func (k plantedTask) solve(t tester, opts ...linear.Option) *linear.Answer {
	// A fault can send the search round a loop that never looks at the budget. Only a panic ends that.
	defer time.AfterFunc(patience, func() { panic(fmt.Sprintf("the search does not end: %#v", k.task)) }).Stop()
	var found []linear.Solution
	var bounds []linear.Limit
	a, err := linear.Solve(t.Context(), k.system(), append(opts, linear.WithBudget(ample),
		linear.WithImprovements(func(s linear.Solution, _ linear.Number) { found = append(found, s) }),
		linear.WithProgress(func(p linear.Progress) { bounds = append(bounds, p.Bound) }))...)
	require.NoError(t, err)
	known := k.value(k.solution)
	k.requireTrue(t, a, known)
	for _, s := range found {
		k.requireHolds(t, s)
		require.False(t, k.isOptimal && k.isBetter(k.value(proptest.Point(s)), known), "%v beats the known optimum", s)
	}
	for _, limit := range bounds {
		bound, bounded := limit.Value()
		require.False(t, bounded && k.isBetter(known, bound), "the bound %v passes %v", bound, known)
	}
	require.Equal(t, linear.Optimal, a.Status)
	return a
}

// The root of such a model fixes enough variables for a restart, and often for more than one.
func TestLargeModelsEqualDynamicProgramming(t *testing.T) {
	checkWays(t, func(t *rapid.T, w way) { packings(6, 10, plainUnits).Draw(t, "task").solve(t, w.with()...) }, oneThread)
}

func TestObjectivesPastFloatPrecisionAreExact(t *testing.T) {
	checkWays(t, func(t *rapid.T, w way) { packings(2, 3, vastUnits).Draw(t, "task").solve(t, w.with()...) }, oneThread, learning)
}

func TestPackingsAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k := rapid.OneOf(packings(2, 4, plainUnits), packings(2, 2, vastUnits)).Draw(t, "task")
		var certificate bytes.Buffer
		requireCertified(t, k.task, k.solve(t, oneThread.with(linear.WithCertificate(&certificate))...), &certificate)
	})
}

func TestLearningKeepsTheSolutionOfATangle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { tangles().Draw(t, "task").solve(t, learning.with()...) })
}

// Threads join only a search that has run for a while, so this test has a few slow cases and not hundreds.
func TestThreadsAgreeOnLargeTrees(t *testing.T) {
	const examples, manyNodes = 2, 1000
	var nodes int64
	for seed := range examples {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { nodes += marketSplits().Example(seed).solve(t, threeThreads.with()...).Nodes })
	}
	require.Greater(t, nodes, int64(examples*manyNodes), "the models have become too easy")
}
