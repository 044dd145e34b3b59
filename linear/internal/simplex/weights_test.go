package simplex

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// A wrong weight only costs pivots, so no certificate would show it.
func TestWeightsAreTheNormsOfTheInverseRows(t *testing.T) {
	for seed := range uint64(12) {
		random, cols := rand.New(rand.NewPCG(seed, 1)), 20+30*int(seed)
		cost, upper := make([]float64, cols), make([]float64, cols)
		for j := range cost {
			cost[j], upper[j] = random.Float64(), 10
		}
		lp := New(cost, make([]float64, cols), upper)
		for range 600 {
			row := []Col{Col(random.IntN(cols)), Col(random.IntN(cols)), Col(random.IntN(cols))}
			lp.AddRow(row, []float64{1, 1 + random.Float64(), -random.Float64() / 4}, random.Float64(), 100)
		}
		for lp.Solve(t.Context(), Limits{Pivots: 25}) == Stopped {
			for i, j := range lp.head {
				require.InEpsilon(t, lp.inverseRow(int32(i)), lp.weight[j], 1e-4, "seed %d", seed)
			}
		}
		require.Greater(t, lp.Pivots(), int64(25))
	}
}
