package linear_test

import (
	"context"
	"fmt"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func ExampleExplain() {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(0, 9))
	sys.Add("ahead", linear.Sum(y.Times(1), x.Times(-1)).AtLeast(5))
	sys.Add("total", linear.Sum(x.Times(1), y.Times(1)).AtMost(17))
	sys.Add("late", linear.Sum(x.Times(1)).AtLeast(6))
	ex, err := linear.Explain(context.Background(), sys)
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, r := range ex.Rows {
		fmt.Println(sys.RowName(r))
	}
	for _, b := range ex.Bounds {
		fmt.Println(sys.Name(b.Var), b.End == linear.Upper, b.Value)
	}
	// Output:
	// ahead
	// late
	// y true 9
}

func TestExplainALongChainOfRowsWithOneName(t *testing.T) {
	const n = 4_000
	sys := linear.NewSystem()
	for i := range linear.Var(n + 1) {
		if x := sys.Var("t"+strconv.Itoa(int(i)), intervals.New(0, 2*n-1)); i > 0 {
			sys.Add("after", linear.Sum(x.Times(1), (x-1).Times(-1)).AtLeast(2))
		}
	}
	ex, err := linear.Explain(t.Context(), sys)
	require.NoError(t, err)
	require.True(t, ex.Minimal)
	require.Len(t, ex.Rows, n)
	require.Equal(t, linear.IntegralityNotNeeded, ex.Integrality)
	require.Contains(t, ex.Bounds, linear.DeclaredBound{Var: n, End: linear.Upper, Value: intervals.Of(2*n - 1)})
}

// canceller allows everything, and ends a context once a variable is 0.
type canceller struct{ cancel func() }

func (c canceller) Reduce(b *linear.Box) {
	if upper, _ := b.Upper(0); upper.IsZero() {
		c.cancel()
	}
}

func (canceller) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func TestExplainStoppedEarly(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	sys := linear.NewSystem()
	x := sys.Var("x", intervals.New(0, 0))
	y, z := sys.Var("y", intervals.New(0, 9)), sys.Var("z", intervals.New(0, 9))
	sys.Add("", linear.Sum(y.Times(1), z.Times(-1)).AtLeast(6))
	sys.Add("", linear.Sum(z.Times(1)).AtLeast(6))
	sys.AddPropagator(linear.Propagator{Name: "stop", Vars: []linear.Var{x}, New: func() linear.Reducer { return canceller{cancel} }})

	// The rows clash before the propagator has run, so only a trial without one of them wakes it.
	ex, err := linear.ExplainGiven(ctx, sys, linear.Selection{Propagators: []linear.PropagatorID{0}})
	require.NoError(t, err)
	require.Equal(t, linear.Infeasible, ex.Status)
	require.Equal(t, []linear.Row{0, 1}, ex.Rows)
	require.False(t, ex.Minimal)

	ex, err = linear.Explain(ctx, sys)
	require.NoError(t, err)
	require.Equal(t, &linear.Explanation{Status: linear.Stopped}, ex)
}

func TestExplainRefusesWhatIsNotInTheSystem(t *testing.T) {
	_, err := linear.ExplainGiven(t.Context(), linear.NewSystem(), linear.Selection{Rows: []linear.Row{0}})
	require.EqualError(t, err, "row 0 is not in the system")
	_, err = linear.ExplainGiven(t.Context(), linear.NewSystem(), linear.Selection{Propagators: []linear.PropagatorID{-1}})
	require.EqualError(t, err, "propagator -1 is not in the system")
	_, err = linear.Why(t.Context(), linear.NewSystem(), 0)
	require.EqualError(t, err, "variable 0 is not in the system")
}
