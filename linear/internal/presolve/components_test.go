package presolve_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

// Dropping rows splits a drawn problem. Brute force solves its components, but for some that it passes over.
func TestSolvedComponentsKeepTheOptimumAndLiftEverySolution(t *testing.T) {
	solved, refuted := 0, 0
	modeltest.Each(t, 400, func(random *rand.Rand) {
		p := draw(random)
		p.Rows = slices.DeleteFunc(p.Rows, func(modeltest.Row) bool { return random.IntN(3) == 0 })
		for x := range cuts.Var(len(p.Box)) {
			p.Box[x] = modeltest.Range{Lower: max(p.Box[x].Lower, -3), Upper: min(p.Box[x].Upper, 4)}
			if random.IntN(6) == 0 { // which may leave no solution
				p.Box[x].Upper = p.Box[x].Lower
			}
		}
		original := presolve.New(p.Model(), p.CostTerms(), nil, nil)
		rest := presolve.SolveComponents(original, func(component *presolve.Problem) (*presolve.Point, bool) {
			switch best, _ := forOracle(component).SolveMixed().Best(); {
			case random.IntN(4) == 0:
				return nil, false
			case best == nil:
				refuted++
				return nil, true
			default:
				solved++
				return new(pointOf(best)), true
			}
		})
		checkReduction(t, p, original, rest)
	})
	require.Greater(t, solved, 100)
	require.Positive(t, refuted)
}
