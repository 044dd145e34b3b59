package primal_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/primal"
	"github.com/cinch-solver/cinch/linear/internal/worker"
	"github.com/cinch-solver/cinch/linear/internal/worker/workertest"
)

func TestHeuristicsFindSolutionsAndLeaveTheWorkerAsItWas(t *testing.T) {
	var solvable, solved int
	byLearning := func(job worker.Job, budget fixpoint.Work) (fixpoint.Work, bool) {
		l := worker.NewLearner(job, learn.Advice{})
		return l.Advance(budget), l.IsOver()
	}
	modeltest.Each(t, 100, func(random *rand.Rand) {
		p := modeltest.Small(random)
		w, isOpen := workertest.Start(t, p.Problem)
		if !isOpen || len(p.Solutions) == 0 {
			return
		}
		box, values := slices.Clone(w.Engine.Words()), slices.Clone(w.LP.Values())
		s := primal.All(w, byLearning, 0)
		s.Root(w)
		for range 12 {
			w.Borrow(1e9) // which lets the next one have its turn
			s.BetweenNodes(w)
		}
		require.Equal(t, box, w.Engine.Words())
		require.Equal(t, values, w.LP.Values())
		solvable++
		if w.Board.Best() != nil {
			solved++
		}
	})
	require.Greater(t, solvable, 30)
	require.Equal(t, solvable, solved)
}
