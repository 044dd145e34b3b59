package improve

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// drawOrders returns orders of two steps, each on any of three machines, and no plan has them all on time.
func drawOrders(orders int) *shop.Shop {
	random := rand.New(rand.NewPCG(1, 1))
	s := &shop.Shop{}
	for range 6 {
		s.Resources = append(s.Resources, shop.Resource{Capacity: 1})
	}
	for range orders {
		for step := range shop.ResourceID(2) {
			a, duration := shop.Activity{}, shop.Time(10+random.IntN(40))
			for machine := range shop.ResourceID(3) {
				a.Modes = append(a.Modes, shop.Mode{Duration: duration, Needs: []shop.Need{{Resource: 3*step + machine, Amount: 1}}})
			}
			s.Activities = append(s.Activities, a)
		}
		last := s.Tasks() - 1
		s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(last - 1), To: shop.StartOf(last)})
		s.Goal.Dues = append(s.Goal.Dues, shop.Due{Task: last, Time: shop.Time(random.IntN(9 * orders)), Weight: 1 + random.Int64N(4)})
	}
	s.MergeLeave()
	return s
}

// A turnCounter is a heuristic that only counts its turns.
type turnCounter int

func (c *turnCounter) improve(context.Context, Search, int64) { *c++ }

func TestAWorkerAnnealsAFactory(t *testing.T) {
	s := drawOrders(150)
	annealed, bred := &knownOptimum{t: t, shop: s}, &knownOptimum{t: t, shop: s}
	worker := NewWorker(annealed, s, s.Network(), 0)
	worker.Start(t.Context())
	worker.Step(t.Context())
	newGenetic(s, s.Network(), 0).improve(t.Context(), bred, int64((2+worker.share)*roundWork))
	require.Negative(t, annealed.best.Cost.Cmp(bred.best.Cost))
}

func TestAFactoryLendsMoreRoundsOnceItHasStalled(t *testing.T) {
	s := drawOrders(250)
	var turns turnCounter
	f, search := newFactory(s, 0, []heuristic{&turns}), &knownOptimum{t: t, shop: s}
	for range 20 {
		f.improve(t.Context(), search, roundWork/10)
	}
	require.EqualValues(t, 2, turns)
	for range 40 {
		f.improve(t.Context(), search, 0)
	}
	turns = 0
	for range 20 {
		f.improve(t.Context(), search, 0)
	}
	require.EqualValues(t, 10, turns)
}

func TestAFactoryGoesOnFromAnIncumbentOfAnother(t *testing.T) {
	s := drawOrders(20)
	search := &knownOptimum{t: t, shop: s}
	newFactory(s, 0, nil).anneal(search, roundWork)
	f := newFactory(s, 1, nil)
	f.anneal(search, 1)
	_, found := f.sequences.Run(roundWork / 20)
	require.False(t, found, "a plan that is worse than the incumbent counts as found")
}

func TestALongRoundEndsWithItsContext(t *testing.T) {
	s := drawOrders(500)
	ctx, cancel := context.WithCancel(t.Context())
	search := &cancelling{knownOptimum{t: t, shop: s}, cancel, 0}
	newFactory(s, 0, nil).improve(ctx, search, 100*roundWork)
	require.Equal(t, 1, search.offers)
	require.NotNil(t, search.best)
}

// A cancelling search ends its context at the first offer.
type cancelling struct {
	knownOptimum
	cancel context.CancelFunc
	offers int
}

func (c *cancelling) Offer(p shop.Plan) *Incumbent {
	c.cancel()
	c.offers++
	return c.knownOptimum.Offer(p)
}
