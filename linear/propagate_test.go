package linear_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func propagate(t *testing.T, sys *linear.System, opts ...linear.Option) *linear.Result {
	t.Helper()
	result, err := linear.Propagate(t.Context(), sys, opts...)
	require.NoError(t, err)
	return result
}

// parity is infeasible, and the bounds rule climbs on it for ever.
func parity() (*linear.System, linear.Var) {
	sys, natural := linear.NewSystem(), intervals.AtLeast(intervals.Of(0))
	n, p, q := sys.Var("n", natural), sys.Var("p", natural), sys.Var("q", natural)
	sys.Add("even", linear.Sum(n.Times(1), p.Times(-2)).Equal(0))
	sys.Add("odd", linear.Sum(n.Times(1), q.Times(-2)).Equal(1))
	return sys, n
}

func TestBudgetStopsAClimb(t *testing.T) {
	sys, n := parity()
	result := propagate(t, sys, linear.WithCuts(linear.NoCuts), linear.WithBudget(100_000))
	require.Equal(t, linear.Stopped, result.Status())
	require.False(t, result.Interval(n).Contains(intervals.Of(10)))
	require.Equal(t, linear.Infeasible, propagate(t, sys).Status())
}

func TestEndedContextStops(t *testing.T) {
	sys, n := parity()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := linear.Propagate(ctx, sys)
	require.NoError(t, err)
	require.Equal(t, linear.Stopped, result.Status())
	require.Equal(t, "0..", result.Interval(n).String())
}

func TestLongChainOfEqualitiesSettles(t *testing.T) {
	const length = 20_000
	sys := linear.NewSystem()
	for i := range length {
		sys.Var(fmt.Sprint("x", i), intervals.New(0, 1e15))
	}
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(length - 1) {
		sys.Add("", linear.Sum(linear.Var(i+1).Times(1), linear.Var(i).Times(-1)).Equal(1))
	}
	result := propagate(t, sys, linear.WithCuts(linear.NoCuts), linear.WithBudget(2e8))
	require.Equal(t, linear.Fixpoint, result.Status())
	require.Equal(t, intervals.New(length-1, 1e15), result.Interval(length-1))
}

func TestTraceNamesTheRowsOfAShortcut(t *testing.T) {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 1e15)), sys.Var("y", intervals.New(0, 1e15))
	sys.Add("first", linear.Sum(x.Times(1), y.Times(-1)).Below(0))
	sys.Add("second", linear.Sum(y.Times(1), x.Times(-1)).Below(0))
	var last linear.Step
	result := propagate(t, sys, linear.WithCuts(linear.NoCuts), linear.WithTrace(func(s linear.Step) { last = s }))
	require.Equal(t, linear.Infeasible, result.Status())
	require.Equal(t, linear.ByShortcut, last.Rule)
	require.ElementsMatch(t, []string{"first", "second"}, last.From)
	require.Empty(t, last.Terms)
}

func TestResultIsIndependentOfTheSystem(t *testing.T) {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(0, 9))
	sys.Add("cut1", linear.Sum(x.Times(4), y.Times(6)).AtMost(21))
	result := propagate(t, sys)
	sys.SetDomain(x, intervals.New(7, 7))
	sys.Add("later", linear.Sum(x.Times(1)).AtMost(0))

	reduced := result.System()
	require.Equal(t, intervals.New(0, 5), reduced.Domain(x))
	require.Equal(t, []string{"cut1", "cut_1"}, []string{reduced.RowName(0), reduced.RowName(1)})
	require.Equal(t, "later", sys.RowName(1))
	found, ok := reduced.Lookup("y")
	require.True(t, ok)
	require.Equal(t, y, found)
}

func TestBadArgumentsAreErrors(t *testing.T) {
	_, err := linear.Propagate(t.Context(), nil)
	require.ErrorContains(t, err, "nil")
	_, err = linear.Propagate(t.Context(), linear.NewSystem(), linear.WithCuts(99))
	require.ErrorContains(t, err, "cuts")
	_, err = linear.Sum(linear.Var(1).Times(1)).AtMost(0).Narrow(make([]intervals.Interval, 1))
	require.ErrorContains(t, err, "too short")
}
