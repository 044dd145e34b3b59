package improve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop/shoptest"
)

// endless returns a search that no plan settles, and that requires each plan that it is offered to be valid.
func endless(t *testing.T, s *shop.Shop) *knownOptimum {
	return &knownOptimum{t: t, shop: s, least: intervals.Of(-1 << 62)}
}

// evolve runs the genetic algorithm alone for so much work, and returns its best plan or nil.
func evolve(t *testing.T, s *shop.Shop, work int64) *Incumbent {
	t.Helper()
	search := endless(t, s)
	newGenetic(s, s.Network(), 1).improve(t.Context(), search, work)
	return search.best
}

func TestTheGeneticAlgorithmFindsAValidPlanForMostTinyShops(t *testing.T) {
	possible, found := 0, 0
	shoptest.EachShop(t, 300, func(s *shop.Shop, all []shop.Plan, _ *rand.Rand) {
		possible += min(len(all), 1)
		if evolve(t, s, 2e5) != nil {
			found++
		}
	})
	assert.Greater(t, found, possible*95/100)
}

func TestTheHeuristicsPlanShopsAtTheLimits(t *testing.T) {
	optional, huge := onMachines(3, 0), onMachines(shop.MaxTime/4, 0)
	optional.Optional, huge.Modes[0].Needs[0].Amount = true, shop.MaxAmount
	quick := shop.Activity{Modes: []shop.Mode{{Flows: []shop.Flow{{Takes: 1}}}, {}}}
	for name, c := range map[string]struct {
		activity      shop.Activity
		capacity      int64
		release, each shop.Time // the least makespan is the release, and so much for each task
	}{
		"no durations": {activity: shop.Activity{Modes: []shop.Mode{{}}}, capacity: 1},
		"all left out": {activity: optional, capacity: 1},
		"no stock":     {activity: quick, capacity: 1},
		"huge tasks":   {activity: huge, capacity: shop.MaxAmount, each: shop.MaxTime / 4},
		"late release": {activity: onMachines(1, 0), capacity: 1, release: shop.MaxTime - 9, each: 1},
	} {
		t.Run(name, func(t *testing.T) {
			for n := range shop.Task(5) {
				s := &shop.Shop{
					Activities: slices.Repeat([]shop.Activity{c.activity}, int(n)), Resources: []shop.Resource{{Capacity: c.capacity}},
					Stocks: []shop.Stock{{}}, Goal: shop.Goal{Makespan: 1},
				}
				for task := range n {
					s.Windows = append(s.Windows, shop.Window{Event: shop.StartOf(task), Earliest: c.release, Latest: shop.NoLatest})
					s.Goal.Dues = append(s.Goal.Dues, shop.Due{Task: task, Time: -shop.MaxTime})
				}
				search := endless(t, s)
				search.best = evolve(t, s, 2e6) // through a restart
				require.NotNil(t, search.best)
				require.Equal(t, c.release*shop.Time(min(n, 1))+c.each*shop.Time(n), s.Makespan(search.best.Solution))
				lns := &neighbourhoodSearch{Shop: s, random: rand.New(rand.NewPCG(1, 1)), size: 2}
				lns.improve(t.Context(), search, roundWork)
				require.NoError(t, s.Check(Repair(s, s.Network(), search.best.Solution)))
			}
		})
	}
}

func TestTheFirstPlanSpendsABudgetWhereItSavesTheMostTime(t *testing.T) {
	const tasks = 400
	s := &shop.Shop{Resources: machinesOf(1), Stocks: []shop.Stock{{Amount: tasks / 2}}, Goal: shop.Goal{Makespan: 1}}
	for i := range tasks {
		a := onMachines(10, 0, 0)
		a.Modes[1].Duration, a.Modes[1].Flows = []shop.Time{8, 2}[i%2], []shop.Flow{{Takes: 1}}
		s.Activities = append(s.Activities, a)
	}
	assert.EqualValues(t, tasks/2*(10+2), s.Makespan(evolve(t, s, 1).Solution))
}

func TestJustificationKeepsATaskBeforeItsDate(t *testing.T) {
	// Task 0 can end last, beside task 2, and then comes after task 1 on their machine.
	base := shop.Shop{
		Resources: machinesOf(2), Activities: []shop.Activity{onMachines(2, 0), onMachines(2, 0), onMachines(5, 1)},
		Arcs: []shop.Arc{{From: shop.EndOf(1), To: shop.StartOf(2)}},
	}
	due, deadline := base, base
	due.Goal.Dues, deadline.Windows = []shop.Due{{Time: 2, Weight: 1}}, []shop.Window{{Event: shop.EndOf(0), Latest: 2}}
	for _, s := range []*shop.Shop{&due, &deadline} {
		for by, want := range map[margin][]shop.Task{byMakespan: {1, 2, 0}, byDates: {0, 1, 2}} {
			g, list := newGenerator(s, s.Network()), []shop.Task{0, 1, 2}
			g.forward(list, g.openGenes())
			g.justify(list, by)
			assert.Equal(t, want, list)
		}
	}
}
