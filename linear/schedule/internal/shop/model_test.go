package shop_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop/shoptest"
)

func TestCheckAgreesWithCountingEachMoment(t *testing.T) {
	shoptest.EachShop(t, 100, func(s *shop.Shop, _ []shop.Plan, random *rand.Rand) {
		for range 200 {
			p, inWindows := s.NewPlan(), true
			for task, w := range s.Windows {
				options := shoptest.OptionsOf(s, shop.Task(task))
				p.Starts[task] = max(w.Earliest-1, 0) + shop.Time(random.Int64N(int64(w.Latest-w.Earliest+3)))
				p.Chosen[task] = options[random.IntN(len(options))]
				inWindows = inWindows && w.Earliest <= p.Starts[task] && p.Starts[task] <= w.Latest
			}
			require.Equal(t, inWindows && shoptest.Fits(s, p, s.Tasks()), s.Check(p) == nil, p)
		}
	})
}

// The heuristics find most optima of small shops, so the model is solved without them.
func TestTheModelAloneFindsTheBestPlan(t *testing.T) {
	shoptest.EachShop(t, 150, func(s *shop.Shop, all []shop.Plan, random *rand.Rand) {
		m := s.Model(shop.ModelOptions{Orders: random.IntN(2) == 0})
		answer, err := linear.Solve(t.Context(), m.System, linear.WithMethod(linear.ClauseLearning))
		require.NoError(t, err)
		if len(all) == 0 {
			require.Equal(t, linear.Infeasible, answer.Status)
			return
		}
		best := s.Cost(slices.MinFunc(all, func(p, q shop.Plan) int { return s.Cost(p).Cmp(s.Cost(q)) }))
		require.Equal(t, linear.Optimal, answer.Status)
		require.Equal(t, best, s.Cost(m.Plan(answer.Solution)))
		require.Equal(t, linear.Whole(best), answer.Objective)
		floor := s.LeastMakespan(s.Network())
		require.False(t, slices.ContainsFunc(all, func(p shop.Plan) bool { return s.Makespan(p) < floor }))
	})
}
