package search

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// The tree here only burns work, so whatever is proved is the partner's doing.
func TestAPartnerClosesTheProblemOfAStalledTree(t *testing.T) {
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p := modeltest.Small(random)
		certifier := p.Certifier(t, big.NewRat(1, 1))
		defer certifier.Close()
		board, ctx := portfolio.New(t.Context(), portfolio.Options[Point]{})
		defer board.Stop()
		w := worker.New(worker.Job{Ctx: ctx, Board: board, Problem: presolve.New(p.Model(), p.CostTerms(), nil, certifier.Frame())})
		if w.Settle(); w.Engine.IsEmpty() {
			return
		}
		var learning partner
		for range 20 {
			w.Borrow(10 * shortestTurn)
			learning.poll(w)
		}
		if learning.learner.HasGivenUp() {
			return
		}
		require.True(t, w.IsClosedBy(w.Proved), "%v", p.Problem)
		var best modeltest.Point
		if _, least := p.Best(); least != nil {
			require.Equal(t, least.String(), board.Best().Cost.RatString())
			best = modeltest.PointOf(board.Best().Solution.Nums)
		}
		certifier.CheckBest(best, w.Proved)
	})
}

func TestAGapHasStalledUnlessItShrankInTheLastPeriod(t *testing.T) {
	var g gapGauge
	g.observe(100, math.Inf(1))
	require.False(t, g.hasStalled, "there is nothing to compare with")
	g.observe(150, math.Inf(1))
	require.True(t, g.hasStalled)
	g.observe(224, 10)
	require.True(t, g.hasStalled, "the period has not ended")
	g.observe(225, 10)
	require.False(t, g.hasStalled)
	g.observe(400, 9)
	require.False(t, g.hasStalled)
	g.observe(600, 8.9)
	require.True(t, g.hasStalled)
}
