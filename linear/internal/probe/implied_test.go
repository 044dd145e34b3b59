package probe_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

func TestImpliedBoundsHoldAndAreProved(t *testing.T) {
	implications := map[bool]int{} // by whether they are integral
	modeltest.Each(t, 150, func(random *rand.Rand) {
		p := modeltest.SmallMixed(random)
		c := p.Certifier(t, big.NewRat(1, 1))
		defer c.Close()
		prober := proberOf(t, p.Problem, c.Log)
		if prober == nil {
			return
		}
		var claim proof.Claim
		for s := range model.Side(2 * len(p.Box)) {
			for _, lemma := range prober.Implied(s, 3, func(cuts.Inequality) bool { return true }) {
				for _, v := range p.Vertices {
					require.True(t, v.Satisfies(lemma.Inequality()), p.Problem)
				}
				claim.Keep = append(claim.Keep, proof.LemmaLine(lemma.Slot()))
				if len(lemma.Inequality().Terms) == 2 {
					implications[lemma.IsIntegral()]++
				}
			}
			require.Zero(t, prober.Engine.Level())
		}
		c.Check(claim)
	})
	require.Greater(t, min(implications[true], implications[false]), 20)
}

func TestAnImpliedBoundIsTightAtBothValues(t *testing.T) {
	lemmas := proberOf(t, eitherWay, nil).Implied(model.Plus(0), 3, func(cuts.Inequality) bool { return true })
	require.Len(t, lemmas, 1)
	require.Equal(t, "5x0 - x1 <= 0", lemmas[0].Inequality().String())
}
