package tree_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/primal"
	"github.com/cinch-solver/cinch/linear/internal/tree"
	"github.com/cinch-solver/cinch/linear/internal/worker/workertest"
)

func TestATreeProvesTheOptimumOrABoundBelowIt(t *testing.T) {
	stopped := 0
	modeltest.Each(t, 300, func(random *rand.Rand) {
		p := modeltest.Small(random)
		_, least := p.Best()
		w, isOpen := workertest.Start(t, p.Problem)
		if !isOpen {
			require.Nil(t, least)
			return
		}
		options := tree.Options{TrialWork: 1e4 << random.IntN(8), MostNodes: random.Int64N(3)}
		tree.Search(w, new(primal.Scheduler), options)
		require.Zero(t, w.Engine.Level())
		switch best := w.Board.Best(); {
		case !w.IsClosedBy(w.Proved):
			stopped++
			require.NotZero(t, options.MostNodes)
			if bound := w.Proved.Least; least != nil && bound != nil {
				require.LessOrEqual(t, bound.Cmp(new(big.Rat).SetInt(least)), 0, "%v", p.Problem)
			}
		case least == nil:
			require.Nil(t, best)
		default:
			require.Equal(t, least.String(), best.Cost.RatString(), "%v", p.Problem)
		}
	})
	require.Greater(t, stopped, 10)
}
