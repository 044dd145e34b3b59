package separate_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

// Under x0 + x1 ≤ 10·x2, the relaxation gets x0 = 5 for half the price of x2. The implied bound x0 ≤ 5·x2 makes it pay in full.
func TestImpliedBoundsAloneCloseTheGapOfASharedSwitch(t *testing.T) {
	p := modeltest.Problem{
		Box: modeltest.Box{{Upper: 5}, {Upper: 5}, {Upper: 1}},
		Rows: []modeltest.Row{
			{Terms: []modeltest.Term{{Coef: 1, Var: 0}, {Coef: 1, Var: 1}, {Coef: -10, Var: 2}}, Range: modeltest.Range{Lower: -modeltest.Far}},
		},
		Cost: []*big.Int{big.NewInt(-3), big.NewInt(1), big.NewInt(10)},
	}
	m := p.Model()
	e := engine.New(m, engine.Config{History: true})
	lp := relax.New(e, m, p.CostTerms(), 0)
	pipeline := separate.Pipeline{Engine: e, Model: m, Keep: separate.AsLemmas, Settle: func() fixpoint.Outcome { return e.Run(t.Context(), fixpoint.Unlimited) }}
	plan := separate.Plan{Rounds: 3, Stalls: 3, Work: fixpoint.Unlimited, Quota: cuts.Quota{Cuts: 5, Terms: 5}, Terms: 100, Without: ^separate.Separator(0)}
	_, isOptimal := pipeline.Rounds(t.Context(), lp, &plan)
	require.True(t, isOptimal)
	require.InDelta(t, -5, lp.Objective(), 1e-9)
}
