package sequence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// run checks each plan that a search finds, and returns the cost of the last.
func run(t *testing.T, s *shop.Shop, search *Search, work int64) float64 {
	t.Helper()
	cost := math.Inf(1)
	for range 20 {
		if plan, found := search.Run(work / 20); found {
			require.NoError(t, s.Check(plan))
			require.Less(t, costOf(s, plan), cost)
			cost = costOf(s, plan)
			require.Zero(t, search.planCost-cost)
		}
	}
	return cost
}

func TestSmallFactoriesReachTheOptimum(t *testing.T) {
	for seed := range uint64(150) {
		s := drawFactory(rand.New(rand.NewPCG(seed, 1)), 2+shop.Task(seed%4))
		want, got := leastCost(s, s.NewPlan(), nil), run(t, s, New(s, seed), 5e6)
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), "seed %d", seed)
	}
}

func TestEachPlanIsValid(t *testing.T) {
	planned := 0
	for seed := range uint64(20) {
		s := drawFactory(rand.New(rand.NewPCG(seed, 2)), 20+20*shop.Task(seed))
		if !math.IsInf(run(t, s, New(s, seed), 3e7), 1) {
			planned++
		}
	}
	require.GreaterOrEqual(t, planned, 15)
}

// After each move, whether it is kept or not, the schedule and its cost equal those of a decoding from scratch.
func TestTrialsEqualDecodingFromScratch(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 3))
		s := drawFactory(random, 60)
		if seed%3 == 0 {
			s = drawOrders(random, 20)
		}
		a := newAnnealer(newProblem(s), seed)
		a.dispatch(rule{})
		a.begin(pass{wholeOrders: seed%2 == 0, pinned: seed%4 < 2})
		cost, fresh := a.decode(0, len(a.list)), newDecoder(a.problem)
		for range 500 {
			if from, to := a.move(); from < to {
				limit := a.step * random.Float64()
				rise, _ := a.try(from, to, limit)
				require.LessOrEqual(t, rise, limit)
				cost += rise
			}
			copy(fresh.list, a.list)
			require.Zero(t, fresh.decode(0, len(a.list))-cost, "seed %d", seed)
			require.True(t, slices.Equal(fresh.slots, a.slots), "seed %d", seed)
		}
		twin, placed := s.NewPlan(), []shop.Task{}
		for _, e := range a.list[:a.sink] {
			placeNext(s, twin, placed, e.task, a.slots[e.task].mode)
			placed = append(placed, e.task)
		}
		require.Equal(t, twin, a.plan(), "seed %d", seed)
	}
}

func TestLeavePastTheUnrolledStretches(t *testing.T) {
	s := drawOrders(rand.New(rand.NewPCG(1, 4)), 30)
	for task := range s.Tasks() {
		s.Windows = append(s.Windows, shop.Window{Event: shop.StartOf(task), Earliest: 144 * (mostStretches - 1), Latest: shop.NoLatest})
	}
	require.False(t, math.IsInf(run(t, s, New(s, 0), 1e7), 1))
}

func TestTasksThatNeverFitGiveNoPlan(t *testing.T) {
	s := drawOrders(rand.New(rand.NewPCG(1, 5)), 30)
	s.Activities[4].Pauses, s.Activities[4].Modes[0].Duration, s.Activities[4].Modes[1].Duration = false, 97, shop.MaxTime/2
	require.True(t, math.IsInf(run(t, s, New(s, 0), 1e7), 1))
}

func TestAnnealingBeatsTheDueDatesAndRepeats(t *testing.T) {
	s := drawOrders(rand.New(rand.NewPCG(1, 6)), 120)
	first, _ := New(s, 0).Run(1)
	search := New(s, 0)
	cost := run(t, s, search, 1e8)
	require.Less(t, cost, 0.5*costOf(s, first))
	require.Less(t, cost, 0.8*search.ruleCost)
	require.Zero(t, run(t, s, New(s, 0), 1e8)-cost)
}

func TestAnOfferedPlanIsTakenUp(t *testing.T) {
	for seed := range uint64(30) {
		s := drawFactory(rand.New(rand.NewPCG(seed, 7)), 30)
		if plan, found := New(s, 0).Run(3e6); found {
			search := New(s, 1)
			search.Offer(plan)
			require.Zero(t, search.best.cost-costOf(s, plan), "seed %d", seed)
		}
	}
}

func TestARunKeepsToItsWorkAmongLargeOrders(t *testing.T) {
	const work = 5e6
	s := drawOrders(rand.New(rand.NewPCG(1, 9)), 1000)
	for first := shop.Task(6); first < s.Tasks(); first += 3 { // which joins all orders but the first
		s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(first - 3), To: shop.StartOf(first)})
	}
	search, stages := New(s, 0), map[stage]bool{}
	for range 30 {
		before := search.annealer.spent
		search.Run(work)
		require.Less(t, search.annealer.spent-before, int64(2*work))
		stages[search.stage] = true
	}
	require.Len(t, stages, 3)
}

func TestOtherShopsAreDeclined(t *testing.T) {
	for name, change := range map[string]func(*shop.Shop){
		"a crew": func(s *shop.Shop) { s.Resources[0].Capacity = 2 },
		"two machines": func(s *shop.Shop) {
			s.Activities[0].Modes[0].Needs = []shop.Need{{Amount: 1}, {Resource: 1, Amount: 1}}
		},
		"a cycle":        func(s *shop.Shop) { s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(2), To: shop.StartOf(0)}) },
		"a negative lag": func(s *shop.Shop) { s.Arcs[0].Lag = -1 },
		"a stock":        func(s *shop.Shop) { s.Stocks = make([]shop.Stock, 1) },
		"earliness":      func(s *shop.Shop) { s.Goal.Earliness = 1 },
	} {
		s := drawOrders(rand.New(rand.NewPCG(1, 8)), 2)
		change(s)
		require.Nil(t, New(s, 0), name)
	}
}
