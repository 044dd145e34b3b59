package linear_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// queens has a variable for each square, and only clauses.
func queens(n int) (*linear.System, []linear.Var) {
	sys := linear.NewSystem()
	squares := sys.Vars("q", n*n, intervals.New(0, 1))
	for i, q := range squares {
		for j, other := range squares[:i] {
			if down, across := i/n-j/n, i%n-j%n; down == 0 || across == 0 || down == across || down == -across {
				sys.AddPropagator(linear.Clause("apart", q.IsFalse(), other.IsFalse()))
			}
		}
	}
	for row := range n {
		var some []linear.Literal
		for _, q := range squares[row*n:][:n] {
			some = append(some, q.IsTrue())
		}
		sys.AddPropagator(linear.Clause("row", some...))
	}
	return sys, squares
}

// This takes enough conflicts for several clean-ups, which must keep the problem's clauses and those that block a solution.
func TestDistinctFindsEachOfManySolutionsOnce(t *testing.T) {
	sys, squares := queens(10)
	seen := map[string]bool{}
	for s, err := range linear.Distinct(t.Context(), sys, squares) {
		require.NoError(t, err)
		require.False(t, seen[fmt.Sprint(s)])
		seen[fmt.Sprint(s)] = true
	}
	assert.Len(t, seen, 724)
}

func TestDistinctSaysWhyItStopped(t *testing.T) {
	sys, squares := queens(10)
	last := func(ctx context.Context, vars []linear.Var, opts ...linear.Option) (err error) {
		for _, err = range linear.Distinct(ctx, sys, vars, opts...) { //nolint:revive // only the last pair matters
		}
		return err
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, last(ended, squares), context.Canceled)
	assert.ErrorIs(t, last(t.Context(), squares, linear.WithBudget(1000)), linear.ErrBudget)
	assert.ErrorContains(t, last(t.Context(), []linear.Var{-1}), "not in the system")
	assert.NoError(t, last(t.Context(), nil))
}

func TestABranchingGivesTheOrderOfSolutions(t *testing.T) {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 2)), sys.Var("y", intervals.New(1, 2))
	for want, b := range map[string]linear.Branching{
		"[0 1][0 2][1 1][1 2][2 1][2 2]": {},
		"[2 2][2 1][1 2][1 1][0 2][0 1]": {First: linear.UpperHalf},
		"[0 1][1 1][2 1][0 2][1 2][2 2]": {Next: linear.Narrowest, First: linear.LowerHalf},
	} {
		got := ""
		b.Vars = []linear.Var{x, y}
		for s, err := range linear.Distinct(t.Context(), sys, b.Vars, linear.WithOnlyBranching(b)) {
			require.NoError(t, err)
			got += fmt.Sprint(s)
		}
		assert.Equal(t, want, got)
	}
}

// Presolve takes the real out, but the system as it was given is still none for clause learning.
func TestABranchingChangesNoVerdictBesideAReal(t *testing.T) {
	ctx, stop := context.WithTimeout(t.Context(), 10*time.Second)
	defer stop()
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		draw := func() int64 { return random.Int64N(15) - 7 }
		sys := linear.NewSystem()
		vars := append(sys.Vars("x", 2, intervals.New(0, 3)), sys.Real("r", linear.RangeOf(intervals.New(0, 10))))
		sys.Add("", linear.Dot([]int64{draw(), draw(), draw()}, vars).Equal(draw()))
		sys.Minimize(linear.Dot([]int64{draw(), draw(), draw()}, vars))
		want, err := linear.Solve(ctx, sys)
		require.NoError(t, err, seed)
		got, err := linear.Solve(ctx, sys, linear.WithMethod(linear.ClauseLearning), linear.WithBranching(linear.Branching{Vars: vars}))
		require.NoError(t, err, seed)
		require.NotEqual(t, linear.Stopped, got.Status, seed)
		require.Equal(t, fmt.Sprint(want.Status, want.Objective), fmt.Sprint(got.Status, got.Objective), seed)
	}
}

func TestSumsShareNoMemory(t *testing.T) {
	base := linear.SumOf(0, 1).Plus(linear.SumOf(2))
	first, second := append(base, linear.Var(3).Times(1)), base.Minus(linear.SumOf(4)) //nolint:gocritic // two appends are the point
	_ = append(base, linear.Var(5).Times(1))
	assert.Equal(t, linear.SumOf(0, 1, 2, 3), first)
	assert.Equal(t, linear.Dot([]int64{1, 1, 1, -1}, []linear.Var{0, 1, 2, 4}), second)
}
