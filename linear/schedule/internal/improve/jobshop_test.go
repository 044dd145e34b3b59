package improve

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/improve/tabu"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// drawMachineShop returns a shop of four tasks, some of whose rules the tabu search may not know,
// and a plan that has the tasks far apart.
func drawMachineShop(r *rand.Rand) (*shop.Shop, shop.Plan) {
	s := &shop.Shop{Resources: []shop.Resource{{Capacity: 1}, {Capacity: 3}}, Goal: shop.Goal{Makespan: 1}, Activities: make([]shop.Activity, 4)}
	needs := [][]shop.Need{nil, {{Resource: 0, Amount: 1}}, {{Resource: 1, Amount: 2}}, {{Resource: 1, Amount: 3}}}
	event := func(t shop.Task) shop.Event { return shop.Event{Task: t, IsEnd: r.IntN(2) == 0} }
	p := s.NewPlan()
	for t := range s.Tasks() {
		for range 1 + r.IntN(2) {
			mode := shop.Mode{Duration: shop.Time(1 + r.IntN(4)), Needs: needs[r.IntN(len(needs))]}
			s.Activities[t].Modes = append(s.Activities[t].Modes, mode)
		}
		if t > 0 && r.IntN(2) == 0 {
			s.Arcs = append(s.Arcs, shop.Arc{From: event(shop.Task(r.IntN(int(t)))), To: event(t), Lag: shop.Time(r.IntN(9))})
		}
		if r.IntN(4) == 0 {
			s.Windows = append(s.Windows, shop.Window{Event: event(t), Earliest: shop.Time(r.IntN(9)), Latest: shop.NoLatest})
		}
		p.Starts[t], p.Ends[t] = s.Place(t, 0, 20*shop.Time(t+1))
	}
	return s, p
}

func TestAJobShopHasTheRulesOfItsShop(t *testing.T) {
	accepted := 0
	for seed := range uint64(1000) {
		s, first := drawMachineShop(rand.New(rand.NewPCG(seed, 0)))
		j := newJobShop(s, s.Network(), seed)
		if j == nil {
			continue
		}
		accepted++
		found := tabu.New(j.problem, scheduleOf(first), seed).Run(1e5)
		p := j.planOf(found)
		require.NoError(t, s.Check(p), "seed %d", seed)
		require.EqualValues(t, found.Makespan, s.Makespan(p), "seed %d", seed)
		for task := range s.Tasks() {
			earlier := p.Clone()
			earlier.Starts[task]--
			earlier.Ends[task]--
			require.True(t, p.Starts[task] == 0 || s.Check(earlier) != nil, "seed %d: task %d waits for nothing", seed, task)
		}
	}
	require.Greater(t, accepted, 200)
}

func TestAJobShopRefusesOtherRules(t *testing.T) {
	for name, edit := range map[string]func(*shop.Shop){
		"deadline":      func(s *shop.Shop) { s.Windows = []shop.Window{{Event: shop.EndOf(0), Latest: 9}} },
		"optional task": func(s *shop.Shop) { s.Activities[0].Optional = true },
		"price":         func(s *shop.Shop) { s.Activities[0].Modes[0].Cost = 1 },
		"crew":          func(s *shop.Shop) { s.Resources[0].Capacity = 2 },
		"stock":         func(s *shop.Shop) { s.Stocks = []shop.Stock{{}} },
		"leave":         func(s *shop.Shop) { s.Resources[0].Time = shop.NewTimeline([]shop.Span{{End: 1}}, shop.Cycle{}) },
		"setups": func(s *shop.Shop) {
			s.Resources[0].Setups = shop.NewSetups([]shop.Changeover{{From: 1, To: 2, Time: 1}})
		},
	} {
		s := &shop.Shop{
			Activities: []shop.Activity{{Modes: []shop.Mode{{Duration: 2, Needs: []shop.Need{{Amount: 1}}}}}},
			Resources:  []shop.Resource{{Capacity: 1}}, Goal: shop.Goal{Makespan: 1},
		}
		require.NotNil(t, newJobShop(s, s.Network(), 0))
		edit(s)
		require.Nil(t, newJobShop(s, s.Network(), 0), name)
	}
}
