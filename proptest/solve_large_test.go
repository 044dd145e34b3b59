package proptest_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// solve checks the answer, and each solution and bound that is reported on the way, against the known solution.
func (k plantedTask) solve(t *rapid.T, budget fixpoint.Work, opts ...linear.Option) *linear.Answer {
	var found []linear.Solution
	var bounds []linear.Limit
	a, err := linear.Solve(t.Context(), k.system(), append(opts, linear.WithBudget(budget),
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
	if budget == ample {
		require.Equal(t, linear.Optimal, a.Status)
	}
	return a
}

func (k plantedTask) certify(t *rapid.T, w way) {
	var certificate bytes.Buffer
	a := k.solve(t, ample, w.with(linear.WithCertificate(&certificate))...)
	requireCertified(t, k.task, a, &certificate)
}

// The root of such a model fixes enough variables for a restart, and often for more than one.
func TestLargeModelsEqualDynamicProgramming(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { packings(4, 8, plainUnits).Draw(t, "task").solve(t, ample, oneThread.with()...) })
}

func TestObjectivesPastFloatPrecisionAreExact(t *testing.T) {
	checkWays(t, func(t *rapid.T, w way) { packings(2, 3, vastUnits).Draw(t, "task").solve(t, ample, w.with()...) }, oneThread, learning)
}

func TestLargeModelsAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rapid.OneOf(packings(3, 4, plainUnits), packings(2, 3, vastUnits)).Draw(t, "task").certify(t, oneThread)
	})
}

func TestLearningKeepsTheSolutionOfATangle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { tangles().Draw(t, "task").solve(t, ample, learning.with()...) })
}
