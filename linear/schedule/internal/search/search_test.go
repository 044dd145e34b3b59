package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop/shoptest"
)

func TestNoPlanOrVerdictLeavesUnchecked(t *testing.T) {
	press := []shop.Need{{Resource: 0, Amount: 1}}
	s := &shop.Shop{
		Activities: []shop.Activity{{Name: "a", Modes: []shop.Mode{{Duration: 2, Needs: press}}}, {Name: "b", Modes: []shop.Mode{{Duration: 3, Needs: press}}}},
		Resources:  []shop.Resource{{Name: "press", Capacity: 1}}, Goal: shop.Goal{Makespan: 1},
	}
	var reported [][]shop.Time
	r, _ := newRun(t.Context(), s, Options{Improved: func(p shop.Plan) { reported = append(reported, p.Starts) }})
	defer r.shared.Stop()
	for _, starts := range [][]shop.Time{{0, 1}, {0, 2}, {0, 0}} {
		r.Offer(shop.Plan{Starts: starts, Ends: []shop.Time{starts[0] + 2, starts[1] + 3}, Modes: make([]shop.ModeID, 2)})
	}
	assert.Equal(t, [][]shop.Time{{0, 2}}, reported)

	assert.NoError(t, r.checkVerdict(&linear.Answer{Status: linear.Optimal, Objective: linear.Int(5)}))
	for _, wrong := range []linear.Answer{
		{Status: linear.Infeasible}, {Status: linear.Optimal, Objective: linear.Int(4)}, {Status: linear.Optimal, Objective: linear.Int(6)},
	} {
		assert.ErrorIs(t, r.checkVerdict(&wrong), linear.ErrInternal)
	}
}

func TestTheSearchFindsTheBestPlan(t *testing.T) {
	shoptest.EachShop(t, 150, func(s *shop.Shop, all []shop.Plan, _ *rand.Rand) {
		result, err := Solve(t.Context(), s, Options{Threads: 1, Improved: func(p shop.Plan) { require.True(t, shoptest.Fits(s, p, s.Tasks())) }})
		require.NoError(t, err)
		if len(all) == 0 {
			require.Equal(t, linear.Infeasible, result.Status)
			return
		}
		best := s.Cost(slices.MinFunc(all, func(p, q shop.Plan) int { return s.Cost(p).Cmp(s.Cost(q)) }))
		require.Equal(t, linear.Optimal, result.Status)
		require.Equal(t, best, s.Cost(result.Plan))
		require.Equal(t, linear.Inclusive(linear.Whole(best)), result.Bound)
	})
}
