package improve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// solvedQueue returns a neighbourhood search for tasks on one machine, and a search that has a best plan for them.
func solvedQueue(t *testing.T, tasks int) (*neighbourhoodSearch, Search) {
	t.Helper()
	s := &shop.Shop{Resources: machinesOf(1), Activities: slices.Repeat([]shop.Activity{onMachines(2, 0)}, tasks), Goal: shop.Goal{Makespan: 1}}
	search := endless(t, s)
	search.Offer(greedyPlan(t, s))
	return &neighbourhoodSearch{Shop: s, random: rand.New(rand.NewPCG(1, 1)), size: 4}, search
}

func TestNeighbourhoodsThatFailAreTriedLessOften(t *testing.T) {
	n, search := solvedQueue(t, 3)
	n.improve(t.Context(), search, 10*roundWork)
	first := n.misses
	n.improve(t.Context(), search, 10*roundWork)
	assert.Positive(t, n.misses-first)
	assert.Less(t, n.misses-first, first/2)
}

func TestALargeShopBuildsNoModelInItsFirstRounds(t *testing.T) {
	n, search := solvedQueue(t, 5000)
	n.improve(t.Context(), search, 16*roundWork)
	assert.Zero(t, n.misses)
}
