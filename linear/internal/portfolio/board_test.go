package portfolio_test

import (
	"errors"
	"math/big"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/internal/portfolio"
)

func TestThreadsShareOneIncumbent(t *testing.T) {
	var announced []int64
	board, _ := portfolio.New(t.Context(), portfolio.Options[int64]{
		Start:    &portfolio.Incumbent[int64]{Solution: 90, Cost: big.NewRat(90, 1)},
		Improved: func(best *portfolio.Incumbent[int64]) { announced = append(announced, best.Solution) },
	})
	defer board.Stop()
	var threads sync.WaitGroup
	for range 4 {
		threads.Go(func() {
			for cost := int64(100); cost >= 10; cost-- {
				board.Offer(cost, big.NewRat(cost, 1))
			}
		})
	}
	threads.Wait()
	require.Len(t, announced, 80)
	require.IsDecreasing(t, announced)
	require.Equal(t, int64(10), board.Best().Solution)
}

func TestTheBoundOnlyRisesAndStopsAtTheIncumbent(t *testing.T) {
	board, _ := portfolio.New(t.Context(), portfolio.Options[string]{})
	defer board.Stop()
	board.Raise(big.NewRat(7, 2))
	board.Raise(big.NewRat(3, 1))
	board.Raise(nil)
	board.Offer("four", big.NewRat(4, 1))
	require.Equal(t, "7/2", board.Report().Bound.RatString())
	require.False(t, board.IsSettled())
	board.Raise(big.NewRat(5, 1))
	require.Equal(t, "4", board.Report().Bound.RatString())
	require.True(t, board.IsSettled())
}

func TestABudgetOrAnErrorEndsTheContext(t *testing.T) {
	board, ctx := portfolio.New(t.Context(), portfolio.Options[string]{Budget: 10})
	board.Spend(9)
	board.Fail(nil)
	require.NoError(t, ctx.Err())
	board.Spend(1)
	require.Error(t, ctx.Err())
	require.NoError(t, board.Err())

	board, ctx = portfolio.New(t.Context(), portfolio.Options[string]{})
	first := errors.New("first")
	board.Fail(first)
	board.Fail(errors.New("second"))
	require.Error(t, ctx.Err())
	require.Equal(t, first, board.Err())
}
