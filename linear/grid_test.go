package linear_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// capped returns the system in which a real x is declared in r, and a row keeps it at most limit.
func capped(r linear.Range, limit linear.Number) *linear.System {
	sys := linear.NewSystem()
	sys.Add("cap", linear.Constraint{Sum: linear.Sum(sys.Real("x", r).Times(1)), Upper: linear.Inclusive(limit)})
	return sys
}

func TestDeclaredBoundsOffTheGridStayExact(t *testing.T) {
	third, hair := over(1, 3), over(1, 1e12)
	for want, sys := range map[string]*linear.System{
		"fixpoint 1/3..0.666666667": capped(between(third, linear.Int(1)), over(2, 3)),
		"solved 1/3..1/3":           capped(between(third, third), third),
		"fixpoint 1/3..1/3":         capped(between(third, third), third.Sub(hair)), // finer than the grid, and no solution
		"infeasible 1..0 at x":      capped(between(third, linear.Int(1)), over(333333333, 1e9)),
		"infeasible 1..0 at x, too": capped(between(third.Add(hair), third), linear.Int(1)),
	} {
		var certificate bytes.Buffer
		result := propagate(t, sys, linear.WithCuts(linear.NoCuts), linear.WithCertificate(&certificate))
		got := fmt.Sprint(result.Status(), " ", result.Range(0))
		if result.Status() == linear.Infeasible {
			got += " at " + result.Conflict()
			assert.True(t, result.Interval(0).IsEmpty())
		}
		if sys.Range(0).IsEmpty() {
			got += ", too"
		}
		assert.Equal(t, want, got)
		proof, err := linear.Verify(t.Context(), sys, &certificate)
		require.NoError(t, err)
		assert.Equal(t, result.Status() == linear.Infeasible, proof.Infeasible)
	}
}

func TestAStepOnARealIsInTheCallersUnits(t *testing.T) {
	chains, err := linear.Why(t.Context(), capped(between(over(1, 3), linear.Int(5)), over(3, 4)), 0)
	require.NoError(t, err)
	require.Len(t, chains.Upper, 1)
	step := chains.Upper[0]
	before, after := step.Ranges()
	assert.Equal(t, "4 3 [cap] 1/3..5 1/3..0.75 0..5 0..1", fmt.Sprint(step.Terms[0].Coef, step.Upper, step.From, before, after, step.Before, step.After))
	assert.Equal(t, "1/3..0.75 0..1", fmt.Sprint(chains.Range, chains.Interval))
}

func TestAStoreHoldsReals(t *testing.T) {
	store, err := linear.NewStore(t.Context(), capped(between(over(1, 3), linear.Int(5)), linear.Int(4)))
	require.NoError(t, err)
	const x linear.Var = 0
	_, err = store.Real("y", linear.Range{Lower: linear.Strict(linear.Int(0))})
	require.ErrorContains(t, err, "strict")
	require.ErrorContains(t, store.Add(t.Context(), "", linear.Sum(x.Times(1)).Below(1)), "strict")
	require.EqualError(t, store.Add(t.Context(), "low", linear.Sum(x.Times(1e9)).AtMost(333333333)), "conflict among low")

	mark := store.Checkpoint()
	y, err := store.Real("y", linear.Range{})
	require.NoError(t, err)
	require.NoError(t, store.Add(t.Context(), "", linear.Sum(y.Times(8), x.Times(-1)).Equal(0)))
	assert.Equal(t, "0.041666666..0.5 0..1", fmt.Sprint(store.Range(y), store.Interval(y)))

	require.NoError(t, store.Rollback(t.Context(), mark))
	n, err := store.Var("n", intervals.New(0, 9))
	require.NoError(t, err)
	require.NoError(t, store.Add(t.Context(), "", linear.Sum(n.Times(3), x.Times(-1)).AtMost(0)))
	assert.False(t, store.IsReal(n), "it has the number that y had")
	assert.Equal(t, []linear.Change{{Var: n, Before: intervals.New(0, 9), After: intervals.New(0, 1)}}, store.Changes())
}

func TestNoFractionLeavesThatBreaksTheSystemAsWritten(t *testing.T) {
	solved := capped(between(linear.Int(0), linear.Int(1)), over(1, 3))
	solved.Maximize(justX)
	written := solved.Clone()
	written.Add("", linear.Sum(guardX.Times(1e12)).AtMost(333333333333))
	_, err := linear.Solve(t.Context(), written.Mistranslated(solved))
	requireRefusal(t, err, `the row "r2"`)
}

// Once on is fixed at 0, the row's upper limit shares a factor with its coefficients and its lower limit does not.
func TestARangedMixedRowKeepsBothLimitsWhenAVariableIsFixed(t *testing.T) {
	sys := linear.NewSystem()
	x := sys.Real("x", between(linear.Int(-1000), linear.Int(0)))
	on, n := sys.Var("on", intervals.New(0, 1)), sys.Var("n", intervals.New(0, 1))
	sys.Add("", linear.Constraint{
		Sum: linear.Sum(x.Times(-1), on.Times(-999999999), n.Times(-3)), Lower: linear.Inclusive(over(-4, 3)), Upper: linear.Inclusive(linear.Int(0)),
	})
	sys.Maximize(linear.Sum(x.Times(1), n.Times(2)))
	answer, err := linear.Solve(t.Context(), sys)
	require.NoError(t, err)
	assert.Equal(t, "optimal 1/3", fmt.Sprint(answer.Status, " ", answer.Objective))
}
