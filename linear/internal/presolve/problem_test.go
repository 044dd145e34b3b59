package presolve_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

// Variables are fixed at their values in one solution, twice over. What is left of that solution must lead back to it.
func TestASolutionAndItsCostComeBackThroughRestrictions(t *testing.T) {
	modeltest.Each(t, 200, func(random *rand.Rand) {
		p := modeltest.Small(random)
		if len(p.Solutions) == 0 {
			return
		}
		solution := p.Solutions[random.IntN(len(p.Solutions))]
		original, problem := presolve.Whole(solution.Values()), presolve.New(p.Model(), p.CostTerms(), nil, nil)
		for range 2 {
			before := problem
			problem = before.Within(func(x cuts.Var) intervals.Interval {
				if value := before.ValueIn(original, x); random.IntN(3) == 0 {
					return intervals.Between(value, value)
				}
				return before.Model.Domain(x)
			}, nil)
		}
		var values []intervals.Int
		for x := range problem.Vars() {
			values = append(values, problem.ValueIn(original, x))
		}
		point, cost := presolve.Whole(values), new(big.Rat).SetInt(p.CostAt(solution))
		require.True(t, slices.EqualFunc(original.Nums, problem.Lift(point).Nums, intervals.Int.Equal), "%v", p.Problem)
		require.Equal(t, cost.String(), problem.CostAt(point).String())
		require.Equal(t, point.Cost(problem.Cost).String(), problem.OwnCost(cost).String())
	})
}
