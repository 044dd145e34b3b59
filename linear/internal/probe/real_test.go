package probe_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

func TestBoundsOfAMixedModelHoldAndAreProved(t *testing.T) {
	ofReals := 0
	modeltest.Each(t, 80, func(random *rand.Rand) {
		p := modeltest.SmallMixed(random)
		c := p.Certifier(t, big.NewRat(1, 1))
		defer c.Close()
		prober := proberOf(t, p.Problem, c.Log)
		if prober == nil {
			return
		}
		bounds, outcome := tighten(t.Context(), prober, ample)
		require.False(t, outcome != fixpoint.Stable && len(p.Vertices) > 0, "refuted: %v", p.Problem)
		for _, bound := range bounds {
			for _, v := range p.Vertices {
				require.True(t, v.Satisfies(bound), p.Problem)
			}
			if p.IsReal(bound.Terms[0].Var) {
				ofReals++
			}
		}
		var claim proof.Claim
		for s := range model.Side(2 * len(p.Box)) {
			claim.Keep = append(claim.Keep, prober.Engine.Prover().Bound(s))
		}
		c.Check(claim)
	})
	require.Positive(t, ofReals)
}
