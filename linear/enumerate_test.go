package linear_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func ExampleSolutions() {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(0, 9))
	sys.Add("", linear.Sum(x.Times(2), y.Times(3)).Equal(12))
	for solution, err := range linear.Solutions(context.Background(), sys) {
		fmt.Println(solution, err)
	}
	// Unordered output:
	// [0 4] <nil>
	// [3 2] <nil>
	// [6 0] <nil>
}

func ExampleCount() {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(1, 1e18)), sys.Var("y", intervals.New(1, 1e18))
	sys.Add("", linear.Sum(x.Times(1), y.Times(1)).AtLeast(3))
	fmt.Println(linear.Count(context.Background(), sys))
	// Output: 999999999999999999999999999999999999 optimal <nil>
}

// overAll returns n variables over one domain, and a row for each list of coefficients and its two limits.
func overAll(n int, domain intervals.Interval, rows ...[]int64) *linear.System {
	sys := linear.NewSystem()
	for x := range n {
		sys.Var(fmt.Sprint("x", x), domain)
	}
	for _, row := range rows {
		var sum linear.Expr
		for x, a := range row[:n] {
			sum = append(sum, linear.Var(x).Times(a))
		}
		sys.Add("", sum.Between(row[n], row[n+1]))
	}
	return sys
}

func TestCountNeedsLittleWork(t *testing.T) {
	pairs := overAll(200, intervals.New(0, 1))
	for x := range linear.Var(100) {
		pairs.Add("", linear.Sum(x.Times(1), (x+100).Times(1)).AtMost(1))
	}
	natural := intervals.AtLeast(intervals.Of(0))
	for name, c := range map[string]struct {
		sys    *linear.System
		count  string
		status linear.Status
	}{
		"no variables": {linear.NewSystem(), "1", linear.Optimal},
		"empty domain": {overAll(2, intervals.New(1, 0)), "0", linear.Infeasible},
		"loose row":    {overAll(2, intervals.New(1, 1e18), []int64{1, 1, 0, 2e18}), "1000000000000000000000000000000000000", linear.Optimal},
		"parts":        {pairs, new(big.Int).Exp(big.NewInt(3), big.NewInt(100), nil).String(), linear.Optimal},
		"gaps":         {overAll(2, intervals.New(0, 1e18), []int64{1, -1e17, 0, 0}), "11", linear.Optimal},
		"free":         {overAll(1, intervals.All()), "0", linear.Unbounded},
		"line":         {overAll(2, natural, []int64{1009, -997, 1, 1}), "0", linear.Unbounded},
		"empty line":   {overAll(2, intervals.All(), []int64{2, -2, 1, 1}), "0", linear.Infeasible},
		"diamond":      {overAll(2, intervals.All(), []int64{1, 1, -1, 1}, []int64{1, -1, -1, 1}), "5", linear.Optimal},
		"skew cube": {
			overAll(3, intervals.All(), []int64{1, 1, 1, 0, 2}, []int64{1, 2, 3, 0, 2}, []int64{1, 3, 6, 0, 2}), "27", linear.Optimal,
		},
	} {
		t.Run(name, func(t *testing.T) {
			n, status, err := linear.Count(t.Context(), c.sys, linear.WithBudget(5_000_000))
			require.NoError(t, err)
			require.Equal(t, c.status, status)
			require.Equal(t, c.count, n.String())
		})
	}
}

func TestEverySolutionComesInTheEnd(t *testing.T) {
	seen, near := map[string]bool{}, 0
	for s, err := range linear.Solutions(t.Context(), overAll(3, intervals.All()), linear.WithBudget(1_000_000)) {
		require.NoError(t, err)
		require.False(t, seen[fmt.Sprint(s)], "%v comes twice", s)
		if seen[fmt.Sprint(s)] = true; max(s[0].BitLen(), s[1].BitLen(), s[2].BitLen()) <= 2 {
			near++
		}
		if near == 7*7*7 {
			return
		}
	}
	t.Fatal("the sequence ended")
}

// endOf returns how many solutions come, and the error after them.
func endOf(ctx context.Context, t *testing.T, sys *linear.System, opts ...linear.Option) (n int, last error) {
	t.Helper()
	for s, err := range linear.Solutions(ctx, sys, opts...) {
		require.NoError(t, last, "a pair follows an error")
		if last = err; s != nil {
			n++
		}
	}
	return n, last
}

func TestAnEnumerationEndsWithItsReason(t *testing.T) {
	sys := overAll(3, intervals.New(0, 1e6), []int64{1, 1, 1, 1e6, 1e6})
	n, err := endOf(t.Context(), t, sys, linear.WithBudget(100_000))
	require.ErrorIs(t, err, linear.ErrBudget)
	require.Positive(t, n)
	least, status, err := linear.Count(t.Context(), sys, linear.WithBudget(100_000))
	require.NoError(t, err)
	require.Equal(t, linear.Stopped, status)
	require.Positive(t, least.Sign())

	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	cancel(cause)
	_, err = endOf(ctx, t, sys)
	require.ErrorIs(t, err, cause)
	_, status, err = linear.Count(ctx, sys)
	require.NoError(t, err)
	require.Equal(t, linear.Stopped, status)

	_, err = endOf(t.Context(), t, nil)
	require.ErrorContains(t, err, "nil")
	_, _, err = linear.Count(t.Context(), sys, linear.WithCertificate(io.Discard))
	require.ErrorContains(t, err, "certificate")
}

// brittle panics once its variable is fixed, which takes a search.
type brittle struct{}

func (brittle) Reduce(b *linear.Box) {
	if _, fixed := b.Interval(0).Value(); fixed {
		panic("snapped")
	}
}

func (brittle) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func TestAFaultInTheSearchIsAnError(t *testing.T) {
	sys := overAll(2, intervals.New(0, 3))
	sys.AddPropagator(linear.Propagator{Name: "brittle", Vars: []linear.Var{0}, New: func() linear.Reducer { return brittle{} }})
	_, err := endOf(t.Context(), t, sys)
	require.ErrorContains(t, err, "snapped")
	_, _, err = linear.Count(t.Context(), sys)
	require.ErrorContains(t, err, "snapped")
}

func TestManyWideVariables(t *testing.T) {
	const vars = 50_000
	sys := overAll(vars, intervals.New(1, 1<<40))
	n, _, err := linear.Count(t.Context(), sys)
	require.NoError(t, err)
	require.Equal(t, 40*vars+1, n.BitLen())
	for s, err := range linear.Solutions(t.Context(), sys) {
		require.NoError(t, err)
		require.Len(t, s, vars)
		break
	}
}
