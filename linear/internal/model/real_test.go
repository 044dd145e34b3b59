package model

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// mixed has the integers z and a, and between them the reals y and x, with 4 and 6 steps.
func mixed() *Model {
	m := new(Model)
	m.AddVar("z", intervals.New(0, 3))
	m.AddReal("y", intervals.New(0, 8), intervals.Of(4))
	m.AddReal("x", intervals.All(), intervals.Of(6))
	m.AddVar("a", intervals.New(1, 1))
	return m
}

func sumOf(coefs ...int64) (terms []cuts.Term) {
	for x, coef := range coefs {
		terms = append(terms, cuts.Term{Coef: intervals.Of(coef), Var: cuts.Var(x)})
	}
	return terms
}

func TestOnGridUsesTheLeastFactor(t *testing.T) {
	terms, limits, factor := mixed().OnGrid(sumOf(1, -2, 4), intervals.New(-1, 5)) // z − Y/2 + 2X/3
	require.Equal(t, sumOf(6, -3, 4), terms)
	require.Equal(t, intervals.New(-6, 30), limits)
	require.Equal(t, intervals.Of(6), factor)
}

func TestDerivedModelsKeepTheirReals(t *testing.T) {
	m := mixed()
	m.AddRow(sumOf(1, 1), intervals.New(0, 2))
	c, back := m.Canonical()
	require.Equal(t, cuts.Reals{false, true, true, false}, c.Reals)
	require.Equal(t, intervals.Of(6), c.StepsOf(1))
	require.False(t, back.Restore(c.Given(0)).IsIntegral())
	require.False(t, m.IsWide())

	r := c.Restrict(c.Domain, false)
	require.Equal(t, cuts.Reals{true, true, false}, r.Reals)
	require.Equal(t, intervals.Of(4), r.StepsOf(1))

	fork := m.Fork()
	fork.TruncateVars(2)
	require.False(t, fork.IsReal(fork.AddVar("n", intervals.All())))
	require.True(t, m.IsReal(2))
	require.Equal(t, intervals.Of(6), m.StepsOf(2))
}
