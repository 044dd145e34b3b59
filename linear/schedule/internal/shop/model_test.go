package shop_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop/shoptest"
)

// drawPlan returns a plan that is near the windows of a drawn shop, and whether it is valid.
func drawPlan(s *shop.Shop, random *rand.Rand) (shop.Plan, bool) {
	p, inWindows := s.NewPlan(), true
	for task := range s.Tasks() {
		a, w := &s.Activities[task], s.Windows[2*task]
		if a.Optional && random.IntN(3) == 0 {
			p.Modes[task] = shop.Skipped
			continue
		}
		start, mode := max(w.Earliest-1, 0)+shop.Time(random.Int64N(int64(w.Latest-w.Earliest+3))), shop.ModeID(random.IntN(len(a.Modes)))
		end := shoptest.EndOf(s, task, mode, start)
		if end == shop.Never || random.IntN(20) == 0 {
			end = start + shop.Time(random.IntN(8))
		}
		p.Starts[task], p.Ends[task], p.Modes[task] = start, end, mode
		inWindows = inWindows && w.Earliest <= start && start <= w.Latest && end <= shoptest.LastEnd
	}
	return p, inWindows && shoptest.Fits(s, p, s.Tasks())
}

func TestCheckAgreesWithCountingEachMoment(t *testing.T) {
	shoptest.EachShop(t, 100, func(s *shop.Shop, _ []shop.Plan, random *rand.Rand) {
		for range 200 {
			p, isValid := drawPlan(s, random)
			require.Equal(t, isValid, s.Check(p) == nil, p)
		}
	})
}

// Whatever values the other variables take, fixing the tasks of an invalid plan leaves no solution that reads as that plan.
func TestTheModelAdmitsOnlyValidPlans(t *testing.T) {
	shoptest.EachShop(t, 200, func(s *shop.Shop, _ []shop.Plan, random *rand.Rand) {
		m := s.Model(shop.ModelOptions{Horizon: shoptest.LastEnd, Orders: random.IntN(2) == 0})
		for range 30 {
			p, isValid := drawPlan(s, random)
			sys, values := m.System.Clone(), m.Solution(p)
			for _, x := range m.Decisions() {
				sys.Add("", linear.Sum(x.Times(1)).Equal(valueOf(values[x])))
			}
			answer, err := linear.Solve(t.Context(), sys, linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1))
			require.NoError(t, err)
			require.True(t, answer.Solution != nil || !isValid, p)
			if answer.Solution != nil {
				require.NoError(t, s.Check(m.Plan(answer.Solution)))
			}
		}
	})
}

func valueOf(n intervals.Int) int64 {
	small, _ := n.Int64()
	return small
}

// The heuristics find most optima of small shops, so the model is solved without them.
func TestTheModelAloneFindsTheBestPlan(t *testing.T) {
	shoptest.EachShop(t, 500, func(s *shop.Shop, all []shop.Plan, random *rand.Rand) {
		m, whole := s.Model(shop.ModelOptions{Orders: random.IntN(2) == 0}), s.Model(shop.ModelOptions{Horizon: shoptest.LastEnd, Orders: true})
		answer, err := linear.Solve(t.Context(), m.System, linear.WithMethod(linear.ClauseLearning))
		require.NoError(t, err)
		if len(all) == 0 {
			require.Equal(t, linear.Infeasible, answer.Status)
			return
		}
		best := s.Cost(slices.MinFunc(all, func(p, q shop.Plan) int { return s.Cost(p).Cmp(s.Cost(q)) }))
		require.Equal(t, linear.Optimal, answer.Status)
		require.NoError(t, s.Check(m.Plan(answer.Solution)))
		require.Equal(t, best, s.Cost(m.Plan(answer.Solution)))
		require.Equal(t, linear.Whole(best), answer.Objective)
		for range 20 {
			p := all[random.IntN(len(all))]
			violations, err := whole.System.Violations(whole.Solution(p))
			require.NoError(t, err)
			require.Empty(t, violations, p)
			require.Equal(t, linear.Whole(s.Cost(p)), whole.System.Objective().At(whole.Solution(p)), p)
		}
		floor := s.LeastMakespan(s.Network())
		tight := *s // with deadlines that one plan only just meets
		for task, end := range all[random.IntN(len(all))].Ends {
			tight.Windows = append(slices.Clip(tight.Windows), shop.Window{Event: shop.EndOf(shop.Task(task)), Latest: end})
		}
		require.False(t, tight.MissesDeadlines(tight.Network()))
		require.False(t, slices.ContainsFunc(all, func(p shop.Plan) bool { return s.Makespan(p) < floor }))
	})
}

// With no deadlines and long waits, a best plan often ends near the horizon.
func TestTheHorizonLosesNoBestPlan(t *testing.T) {
	const farEnough = 250
	shoptest.EachShop(t, 400, func(s *shop.Shop, _ []shop.Plan, random *rand.Rand) {
		s.Windows, s.Goal.Starts, s.Goal.Makespan = nil, nil, random.Int64N(2)
		later := func() shop.Time { return shop.Time(random.IntN(2) * random.IntN(40)) }
		for i := range s.Arcs {
			s.Arcs[i].Lag += later()
		}
		for i := range s.Stocks {
			s.Stocks[i].Deliveries[0].At += later()
		}
		for i := range s.Goal.Dues {
			s.Goal.Dues[i].Time += later()
		}
		for i := range s.Goal.Earlier {
			if was := &s.Goal.Earlier[i]; was.Mode != shop.Skipped {
				was.Start += later()
			}
		}
		var answers [2]*linear.Answer
		for i, horizon := range [...]shop.Time{s.Horizon(), farEnough} {
			var err error
			answers[i], err = linear.Solve(t.Context(), s.Model(shop.ModelOptions{Horizon: horizon, Orders: true}).System, linear.WithMethod(linear.ClauseLearning))
			require.NoError(t, err)
		}
		require.Equal(t, answers[1].Status, answers[0].Status)
		require.Equal(t, answers[1].Objective, answers[0].Objective)
	})
}
