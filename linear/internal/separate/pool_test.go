package separate_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

func TestRetiredCutsComeBack(t *testing.T) {
	p := modeltest.Problem{Box: modeltest.Box{{Upper: 5}, {Upper: 5}}, Cost: []*big.Int{big.NewInt(-1), big.NewInt(-1)}}
	m := p.Model()
	lp := relax.New(engine.New(m, engine.Config{}), m, p.CostTerms(), 0)
	cut := func(a, b, upper int64) *cuts.Derivation {
		terms := []cuts.Term{{Coef: intervals.Of(a), Var: 0}, {Coef: intervals.Of(b), Var: 1}}
		return cuts.Given(cuts.Inequality{Terms: terms, Upper: intervals.Of(upper)}, cuts.Slot{})
	}
	value := func() float64 {
		lp.Solve(t.Context(), fixpoint.Unlimited)
		return lp.Objective()
	}
	deep, shallow, idle := cut(1, 1, 7), cut(1, 1, 9), cut(1, -1, 4)
	for _, d := range []*cuts.Derivation{idle, shallow, deep} {
		lp.AddCut(d, engine.NoSide)
	}
	require.InDelta(t, -7, value(), 1e-9)
	basis, pool := lp.Basis(), new(separate.Pool)
	retired := lp.Retire(0)
	pool.Add(lp, retired)
	pool.Add(lp, retired)
	require.InDelta(t, -10, value(), 1e-9)

	require.Equal(t, []*cuts.Derivation{deep}, pool.Clone().Take(lp, 1))
	require.Equal(t, []*cuts.Derivation{deep, shallow}, pool.Take(lp, 5))
	require.Empty(t, pool.Take(lp, 5))

	lp.SetBasis(basis)
	require.InDelta(t, -7, value(), 1e-9, "a basis brings back its tight cuts")
}
