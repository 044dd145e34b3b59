package separate_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

func TestThePipelineKeepsEverySolutionAndRaisesTheBound(t *testing.T) {
	raised := 0
	modeltest.Each(t, 100, func(random *rand.Rand) {
		p := modeltest.Small(random)
		m := p.Model()
		e := engine.New(m, engine.Config{})
		pipeline := separate.Pipeline{Engine: e, Model: m, Settle: func() fixpoint.Outcome { return e.Run(t.Context(), fixpoint.Unlimited) }}
		out := pipeline.RunFull(t.Context(), separate.Full{Cost: p.CostTerms(), Work: separate.DefaultWork})
		if out.Outcome == fixpoint.Empty {
			require.Empty(t, p.Solutions, "%v", p.Problem)
			return
		}
		claims := []*cuts.Derivation{out.Before, out.After}
		for s := range model.Side(len(e.Words())) {
			claims = append(claims, e.Given(s))
		}
		for _, point := range p.Solutions {
			for _, d := range claims {
				if d != nil && !point.Satisfies(d.Inequality()) {
					t.Fatalf("%v cuts off %v of %v", d.Inequality(), point, p.Problem)
				}
			}
		}
		if out.Before != nil && out.After.Inequality().Upper.Cmp(out.Before.Inequality().Upper) < 0 {
			raised++
		}
	})
	require.Greater(t, raised, 20)
}
