package improve

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop/shoptest"
)

// A knownOptimum is a search with no exact part. It is settled once a plan has the least cost.
type knownOptimum struct {
	t     *testing.T
	shop  *shop.Shop
	least intervals.Int
	best  *Incumbent
}

func (k *knownOptimum) Best() *Incumbent { return k.best }
func (k *knownOptimum) IsSettled() bool  { return !k.Wants(k.least) }
func (k *knownOptimum) Fail(err error)   { require.NoError(k.t, err) }

func (k *knownOptimum) Wants(cost intervals.Int) bool {
	return k.best == nil || cost.Cmp(k.shop.Cost(k.best.Solution)) < 0
}

func (k *knownOptimum) Offer(p shop.Plan) *Incumbent {
	// The drawn shops have no rows, and a heuristic keeps every other kind of rule.
	require.NoError(k.t, k.shop.Check(p))
	if cost := k.shop.Cost(p); k.Wants(cost) {
		k.best = &Incumbent{Solution: p, Cost: new(big.Rat).SetInt(cost.Big())}
	}
	return k.best
}

func TestTheHeuristicsAloneLeadFromTheWorstPlanToTheBest(t *testing.T) {
	shoptest.EachShop(t, 60, func(s *shop.Shop, all []shop.Plan, _ *rand.Rand) {
		if len(all) == 0 {
			return
		}
		byCost := func(p, q shop.Plan) int { return s.Cost(p).Cmp(s.Cost(q)) }
		search := &knownOptimum{t: t, shop: s, least: s.Cost(slices.MinFunc(all, byCost))}
		search.Offer(slices.MaxFunc(all, byCost))
		worker := NewWorker(search, s, s.Network(), 1)
		for range 3 {
			worker.Step(t.Context())
		}
		require.True(t, search.IsSettled())
	})
}
