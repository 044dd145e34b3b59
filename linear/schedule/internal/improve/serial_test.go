package improve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// drawBusyShop draws a shop with every kind of rule but rows. With loose rules, each list has a valid plan.
func drawBusyShop(random *rand.Rand, isLoose bool) *shop.Shop {
	upTo := func(most int) shop.Time { return shop.Time(random.IntN(most + 1)) }
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	var changeovers []shop.Changeover
	for i := range shop.Family(9) {
		changeovers = append(changeovers, shop.Changeover{From: 1 + i/3, To: 1 + i%3, Time: upTo(1) * upTo(9)})
	}
	s := &shop.Shop{
		Resources: []shop.Resource{{Capacity: 1, Setups: shop.NewSetups(changeovers)}, {Capacity: 3}, {Capacity: 4}},
		Stocks:    []shop.Stock{{Amount: 2, Deliveries: []shop.Delivery{{At: upTo(30), Amount: 6}}}},
		Goal:      shop.Goal{Makespan: 1, Earliness: int64(upTo(1)), Setups: int64(upTo(1)), LateTasks: int64(upTo(1))},
	}
	for r := range s.Resources {
		if from := upTo(20); oneIn(2) {
			s.Resources[r].Time = shop.NewTimeline([]shop.Span{{Start: from, End: from + 1 + upTo(600)*upTo(1)}},
				shop.Cycle{Period: 12, Spans: []shop.Span{{Start: 8, End: 9 + upTo(3)}}})
		}
	}
	for t := range shop.Task(15) {
		a := shop.Activity{Family: shop.Family(upTo(3)), Pauses: oneIn(2), Optional: oneIn(4), SkipCost: int64(upTo(20))}
		for range 1 + upTo(2) {
			mode := shop.Mode{Duration: upTo(5), Cost: int64(upTo(2))}
			for id, r := range s.Resources {
				if mode.Duration > 0 && oneIn(2) {
					mode.Needs = append(mode.Needs, shop.Need{Resource: shop.ResourceID(id), Amount: 1 + random.Int64N(r.Capacity)})
				}
			}
			if oneIn(2) {
				mode.Flows = []shop.Flow{{Takes: int64(upTo(4)), Gives: int64(upTo(3))}}
			}
			a.Modes = append(a.Modes, mode)
		}
		s.Activities = append(s.Activities, a)
		if t > 0 {
			other := shop.Task(random.IntN(int(t)))
			s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(other), To: shop.Event{Task: t, IsEnd: !isLoose && oneIn(4)}, Lag: upTo(2), Requires: oneIn(2)})
			if !isLoose && oneIn(10) {
				s.Arcs = append(s.Arcs, shop.Arc{From: shop.StartOf(t), To: shop.StartOf(other), Lag: -10 - upTo(30)})
			}
		}
		w := shop.Window{Event: shop.Event{Task: t, IsEnd: oneIn(2)}, Earliest: upTo(9), Latest: shop.NoLatest}
		if !isLoose && oneIn(10) {
			w.Latest = 20 + upTo(60)
		}
		s.Windows, s.Goal.Dues = append(s.Windows, w), append(s.Goal.Dues, shop.Due{Task: t, Time: upTo(60), Weight: 1})
	}
	if isLoose {
		s.Stocks[0].Deliveries[0].Amount = 60
	} else {
		s.Stocks[0].Deliveries = append(s.Stocks[0].Deliveries, shop.Delivery{At: 40, Amount: -int64(upTo(9))})
	}
	s.MergeLeave()
	return s
}

// eachChild calls test after the forward pass of each of some founders and children of each of some shops.
func eachChild(isLoose bool, test func(e *genetic, child *individual)) {
	for seed := range uint64(150) {
		s := drawBusyShop(rand.New(rand.NewPCG(seed, 3)), isLoose)
		e := newGenetic(s, s.Network(), seed)
		for ; e.born < 2*e.size; e.born++ {
			child := e.conceive(nil)
			e.forward(child.list, child.genes)
			e.justify(child.list, byDates)
			e.forward(child.list, child.genes)
			e.export(e.plan)
			copy(child.starts, e.plan.Starts)
			test(e, child)
			e.admit(child)
		}
	}
}

func TestSerialGenerationKeepsEveryRuleThatWaitingCanKeep(t *testing.T) {
	eachChild(true, func(e *genetic, _ *individual) {
		require.NoError(t, e.Check(e.plan))
		require.Zero(t, e.breach())
	})
}

func TestAPlanWithoutABreachIsValid(t *testing.T) {
	valid, all := 0, 0
	eachChild(false, func(e *genetic, _ *individual) {
		all++
		if e.breach() == 0 {
			require.NoError(t, e.Check(e.plan))
			valid++
		}
	})
	assert.Greater(t, valid, all/10)
	assert.Less(t, valid, all)
}

func TestTheGridAndTheProfilesGiveTheSamePlans(t *testing.T) {
	compared := 0
	eachChild(true, func(e *genetic, child *individual) {
		if e.grid != nil {
			twin := newGenerator(e.Shop, e.Network())
			twin.grid, twin.rules[0] = nil, newCapacities(e.Shop, &twin.work)
			twin.forward(slices.Clone(child.list), child.genes)
			require.Equal(t, twin.forth.times, e.forth.times)
			compared++
		}
	})
	assert.Greater(t, compared, 500)
}

// onMachines returns a task that takes so long on any one of some machines.
func onMachines(duration shop.Time, machines ...shop.ResourceID) (a shop.Activity) {
	for _, r := range machines {
		a.Modes = append(a.Modes, shop.Mode{Duration: duration, Needs: []shop.Need{{Resource: r, Amount: 1}}})
	}
	return a
}

func machinesOf(n int) []shop.Resource { return slices.Repeat([]shop.Resource{{Capacity: 1}}, n) }

// greedyPlan places the tasks in the order of their numbers, with every choice open.
func greedyPlan(t *testing.T, s *shop.Shop) shop.Plan {
	t.Helper()
	g, p := newGenerator(s, s.Network()), s.NewPlan()
	g.forward(slices.Clone(g.order), g.openGenes())
	g.export(p)
	require.NoError(t, s.Check(p))
	return p
}

func TestTheGreedyChoiceLeavesStockForLaterTasks(t *testing.T) {
	task := shop.Activity{Modes: []shop.Mode{{Duration: 1, Flows: []shop.Flow{{Takes: 3}}}, {Duration: 5, Flows: []shop.Flow{{Takes: 1}}}}}
	s := &shop.Shop{Activities: []shop.Activity{task, task, task}, Stocks: []shop.Stock{{Amount: 6}}, Goal: shop.Goal{Makespan: 1}}
	assert.Equal(t, []shop.ModeID{0, 1, 1}, greedyPlan(t, s).Modes)
}

func TestATaskWaitsForALaterOneThatGivesItsStock(t *testing.T) {
	s := &shop.Shop{Stocks: []shop.Stock{{}}, Activities: []shop.Activity{
		{Modes: []shop.Mode{{Duration: 1, Flows: []shop.Flow{{Takes: 2}}}}}, {Modes: []shop.Mode{{Duration: 4, Flows: []shop.Flow{{Gives: 2}}}}},
	}}
	assert.Equal(t, []shop.Time{4, 0}, greedyPlan(t, s).Starts)
}

func TestTheGreedyChoiceWeighsThePartsOfTheGoal(t *testing.T) {
	dear, optional := onMachines(2, 0, 1), onMachines(5, 0)
	dear.Modes[1].Cost, optional.Optional, optional.SkipCost = 9, true, 6
	s := &shop.Shop{
		Resources: machinesOf(2), Activities: []shop.Activity{onMachines(3, 0), dear, optional, onMachines(2, 1)},
		Goal: shop.Goal{LateTasks: 7, Earliness: 1, Dues: []shop.Due{{Task: 2, Time: 9}, {Task: 3, Time: 20}}},
	}
	p := greedyPlan(t, s)
	assert.Equal(t, []shop.ModeID{0, 0, shop.Skipped, 0}, p.Modes)
	assert.Equal(t, []shop.Time{0, 3, 0, 18}, p.Starts)
}

func TestRepairKeepsTheOrderAndRemovesOverlaps(t *testing.T) {
	s := &shop.Shop{
		Resources: machinesOf(1), Activities: []shop.Activity{onMachines(2, 0), onMachines(3, 0), onMachines(4, 0)},
		Arcs: []shop.Arc{{From: shop.StartOf(0), To: shop.StartOf(1), Lag: 3}},
	}
	earlier := s.NewPlan()
	earlier.Starts = []shop.Time{2, 0, 1}
	assert.Equal(t, []shop.Time{4, 7, 0}, Repair(s, s.Network(), earlier).Starts)
}

func TestRepairMovesOnlyTheTaskThatMustMove(t *testing.T) {
	s := &shop.Shop{Resources: machinesOf(1), Goal: shop.Goal{Changes: 1}, Windows: []shop.Window{{Earliest: 3, Latest: shop.NoLatest}}}
	s.Activities = slices.Repeat([]shop.Activity{onMachines(2, 0)}, 4)
	earlier := s.NewPlan()
	earlier.Starts = []shop.Time{2, 4, 6, 9}
	for task, start := range earlier.Starts {
		s.Goal.Earlier = append(s.Goal.Earlier, shop.Placed{Task: shop.Task(task), Start: start})
	}
	assert.Equal(t, []shop.Time{11, 4, 6, 9}, Repair(s, s.Network(), earlier).Starts)
}

func TestTheFirstPlanOfALargeShopMeetsItsDeadlinesInLinearWork(t *testing.T) {
	const orders = 5000
	s, random := &shop.Shop{Resources: machinesOf(4), Goal: shop.Goal{Makespan: 1}}, rand.New(rand.NewPCG(1, 1))
	for i, place := range random.Perm(orders) {
		first := shop.Task(2 * i)
		s.Activities = append(s.Activities, onMachines(shop.Time(60+random.IntN(40)), 0, 1), onMachines(shop.Time(60+random.IntN(40)), 2, 3))
		s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(first), To: shop.StartOf(first + 1)})
		s.Windows = append(s.Windows, shop.Window{Event: shop.EndOf(first + 1), Latest: shop.Time(500 + 45*place)})
	}
	e, search := newGenetic(s, s.Network(), 0), &knownOptimum{t: t, shop: s, least: intervals.Of(0)}
	e.improve(t.Context(), search, 1)
	assert.NotNil(t, search.best)
	assert.Less(t, e.work, int64(10_000*orders))
}
