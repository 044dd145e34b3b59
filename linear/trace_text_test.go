package linear_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func TestStepsNameTheirVariables(t *testing.T) {
	sys := linear.NewSystem()
	sys.Var("unused", intervals.New(0, 9))
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(0, 9))
	r := sys.Real("r", linear.Range{})
	sys.Add("share", linear.Sum(r.Times(4)).AtLeast(3))
	sys.Add("load", linear.Sum(x.Times(2), y.Times(4)).AtMost(13))
	var lines []string
	_, err := linear.Propagate(t.Context(), sys, linear.WithTrace(func(s linear.Step) { lines = append(lines, s.String()) }))
	require.NoError(t, err)
	assert.Subset(t, lines, []string{"r >= 0.75, from share", "x <= 6, from load", "y <= 3, from load"})

	sum := linear.Sum(x.Times(-1), y.Times(2), r.Times(-3))
	assert.Equal(t, "cut1: -#1 + 2 #2 - 3 #3 <= 0", linear.Step{Terms: sum, Cut: "cut1"}.String())
	assert.Equal(t, "a contradiction, from a, b", linear.Step{Upper: intervals.Of(-1), From: []string{"a", "b"}}.String())
	assert.Equal(t, "0 <= 0", linear.Step{}.String())
}

func TestStepsNameWhatAStoreHasAdded(t *testing.T) {
	store, err := linear.NewStore(t.Context(), linear.NewSystem())
	require.NoError(t, err)
	x, err := store.Var("late", intervals.New(0, 9))
	require.NoError(t, err)
	_, err = store.Assume(t.Context(), "rain", linear.SumOf(x).AtLeast(7))
	require.NoError(t, err)
	steps, err := store.Why(x, linear.Lower)
	require.NoError(t, err)
	require.Len(t, steps, 1)
	assert.Equal(t, "late >= 7, from rain", steps[0].String())
}
