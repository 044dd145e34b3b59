package fixpoint_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
)

func drain(agenda fixpoint.Agenda, batches ...[]fixpoint.Func) (served []fixpoint.Func) {
	for _, batch := range batches {
		agenda.Add(batch)
	}
	for agenda.Len() > 0 {
		served = append(served, agenda.Choose())
	}
	return served
}

func TestAgendasAreSets(t *testing.T) {
	queue := new(fixpoint.Queue)
	for _, agenda := range []fixpoint.Agenda{queue, fixpoint.Random(fixpoint.CI, 1), fixpoint.Random(fixpoint.CIQ, 1)} {
		random := rand.New(rand.NewPCG(1, 1))
		var waiting []fixpoint.Func
		for range 2000 {
			batch := []fixpoint.Func{fixpoint.Func(random.IntN(30)), fixpoint.Func(random.IntN(30))}
			agenda.Add(batch)
			for _, f := range batch {
				if !slices.Contains(waiting, f) {
					waiting = append(waiting, f)
				}
			}
			for range min(random.IntN(4), len(waiting)) {
				at := slices.Index(waiting, agenda.Choose())
				require.True(t, at == 0 || at > 0 && agenda != queue, "served place %d of %v", at, waiting)
				waiting = slices.Delete(waiting, at, at+1)
			}
			require.Equal(t, len(waiting), agenda.Len())
		}
	}
}

func TestRandomMakesOnlyTheFreeChoices(t *testing.T) {
	first, second := []fixpoint.Func{0, 1, 2, 3, 4, 5, 6, 7}, []fixpoint.Func{8, 9, 10, 11, 12, 13, 14, 15}
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		served := drain(fixpoint.Random(a, 1), first, second)
		assert.Equal(t, served, drain(fixpoint.Random(a, 1), first, second))
		assert.NotEqual(t, served, drain(fixpoint.Random(a, 2), first, second))
		assert.Equal(t, a.IsQueued(), slices.Max(served[:8]) == 7, "only a queue serves batch by batch")
		assert.True(t, slices.IsSorted(first), "the caller's slice is left alone")
	})
}
