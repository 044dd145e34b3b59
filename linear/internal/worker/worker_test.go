package worker_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/worker"
	"github.com/cinch-solver/cinch/linear/internal/worker/workertest"
)

func TestTheCutoffKeepsExactlyTheBetterSolutions(t *testing.T) {
	modeltest.Each(t, 100, func(random *rand.Rand) {
		p := modeltest.Small(random)
		w, isOpen := workertest.Start(t, p.Problem)
		if !isOpen || len(p.Solutions) == 0 {
			require.Empty(t, p.Solutions)
			return
		}
		known := p.Solutions[random.IntN(len(p.Solutions))]
		w.Board.Offer(presolve.Whole(known.Values()), new(big.Rat).SetInt(p.CostAt(known)))
		isOpen = w.FixAtRoot() != fixpoint.Empty
		for _, point := range p.Solutions[:min(len(p.Solutions), 40)] {
			kept := false
			w.Explore(func() {
				for x, value := range point.Values() {
					worker.Fix(w.Engine, cuts.Var(x), value)
				}
				kept = isOpen && w.Evaluate(relax.Request{})
			})
			require.Equal(t, p.CostAt(point).Cmp(p.CostAt(known)) < 0, kept, "%v beside %v in %v", point, known, p.Problem)
		}
	})
}

func TestALearnerEndsAtTheOptimum(t *testing.T) {
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p := modeltest.Small(random)
		w, _ := workertest.Start(t, p.Problem)
		l := worker.NewLearner(w.Job, learn.Advice{})
		l.Advance(1 << 30)
		if l.HasGivenUp() {
			return
		}
		require.True(t, w.IsClosedBy(l.Proved()))
		if _, least := p.Best(); least != nil {
			require.Equal(t, least.String(), w.Board.Best().Cost.RatString())
		}
	})
}
