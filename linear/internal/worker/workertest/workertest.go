// Package workertest starts a worker on a test's problem.
package workertest

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// Start returns a worker that has evaluated the root of p, and whether that is still open.
// The test fails if the worker ever offers a point that is no solution, or gives it a wrong cost.
func Start(t *testing.T, p modeltest.Problem) (w *worker.Worker, isOpen bool) {
	board, ctx := portfolio.New(t.Context(), portfolio.Options[presolve.Point]{Improved: func(best *worker.Incumbent) {
		point := modeltest.PointOf(best.Solution.Nums)
		require.True(t, p.Holds(point), "%v is no solution of %v", point, p)
		require.Equal(t, new(big.Rat).SetInt(p.CostAt(point)).String(), best.Cost.String())
	}})
	t.Cleanup(board.Stop)
	w = worker.New(worker.Job{Ctx: ctx, Board: board, Problem: presolve.New(p.Model(), p.CostTerms(), nil, nil)})
	w.Relax(nil)
	w.StartLearning()
	return w, w.Evaluate(relax.Request{})
}
