package schedule

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop/shoptest"
)

// keepsOrder reports whether, in later, no two tasks on a resource have changed places.
func keepsOrder(s *shop.Shop, plan, later shop.Plan) bool {
	for _, uses := range s.UsesIn(plan) {
		for _, a := range uses {
			for _, b := range uses {
				if plan.Ends[a.Task] <= plan.Starts[b.Task] && later.Ends[a.Task] > later.Starts[b.Task] {
					return false
				}
			}
		}
	}
	return true
}

// Against all plans of small shops: each slack can be had, and with only machines and links no more can.
func TestSlackIsWhatEnumerationFinds(t *testing.T) {
	exact, positive := 0, 0
	shoptest.EachShop(t, 400, func(s *shop.Shop, all []shop.Plan, random *rand.Rand) {
		isExact := len(s.Stocks)+len(s.Rows) == 0 && !slices.ContainsFunc(s.Resources, func(r shop.Resource) bool { return r.Capacity > 1 })
		for range min(len(all), 5) {
			plan := all[random.IntN(len(all))]
			sl := slipOf(s, plan)
			require.NotNil(t, sl, "plan %v", plan)
			latest, inOrder := slices.Clone(plan.Starts), slices.Clone(plan.Starts)
			for _, later := range all {
				isLater := slices.Equal(later.Modes, plan.Modes) && s.Makespan(later) <= s.Makespan(plan)
				for task, start := range later.Starts {
					isLater = isLater && start >= plan.Starts[task]
				}
				for task := 0; isLater && task < len(latest); task++ {
					latest[task] = max(latest[task], later.Starts[task])
					if keepsOrder(s, plan, later) {
						inOrder[task] = max(inOrder[task], later.Starts[task])
					}
				}
			}
			for task := range s.Tasks() {
				require.GreaterOrEqual(t, sl.slack(task), shop.Time(0))
				require.LessOrEqual(t, sl.latest.Starts[task], latest[task], "plan %v", plan)
				positive += int(min(sl.slack(task), 1))
			}
			if isExact {
				require.Equal(t, inOrder, sl.latest.Starts, "plan %v", plan)
				exact++
			}
		}
	})
	require.Greater(t, min(exact, positive), 100)
}
