package cuts_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
)

// add returns the rounded sum of the inequalities.
func add(t *testing.T, parts ...*cuts.Derivation) *cuts.Derivation {
	var premises []cuts.Premise
	for _, d := range parts {
		premises = append(premises, d.Times(of(1)))
	}
	d, err := cuts.Combine(premises...)
	require.NoError(t, err)
	return d
}

func when(assumption, conclusion *cuts.Derivation) cuts.Case {
	return cuts.Case{Assumption: assumption, Conclusion: conclusion}
}

func TestAssume(t *testing.T) {
	low, high := cuts.Assume(cuts.Inequality{Terms: []cuts.Term{term(-3, 1), term(1, 0), term(1, 0)}, Upper: of(4)})
	assert.Equal(t, []string{"2x0 - 3x1 <= 4", "-2x0 + 3x1 <= -5"}, texts(rows{low, high}))
	for _, side := range (rows{low, high}) {
		assert.Equal(t, cuts.IsAssumed, side.Rule())
		assert.True(t, side.IsConditional())
		assert.True(t, add(t, side, row(1, 1)).IsConditional())
	}
	assert.False(t, row(1, 1).IsConditional())
}

func TestSplit(t *testing.T) {
	low, high := cuts.Assume(row(0, 1).Inequality())
	for name, c := range map[string]struct {
		withLow, withHigh *cuts.Derivation
		want              string
	}{
		"the weaker conclusion": {row(2, -1, 1), row(6, 1, 1), "x1 <= 5"},
		"one contradiction":     {row(-1, -1), row(6, 1, 1), "x1 <= 5"},
		"two contradictions":    {row(-1, -1), row(0, 1), "0 <= -1"},
	} {
		a, b := when(low, add(t, low, c.withLow)), when(high, add(t, high, c.withHigh))
		for _, cases := range [][2]cuts.Case{{a, b}, {b, a}} {
			d, err := cuts.Split(cases[0], cases[1])
			require.NoError(t, err, name)
			assert.Equal(t, c.want, d.Inequality().String(), name)
			assert.Equal(t, cuts.BySplit, d.Rule(), name)
			assert.Same(t, cases[1].Conclusion, d.Premises()[3].From, name)
			assert.False(t, d.IsConditional(), name)
		}
	}
}

func TestSplitDischargesEachAssumptionOnlyInItsOwnCase(t *testing.T) {
	low, high := cuts.Assume(row(0, 1).Inequality())
	outer, _ := cuts.Assume(row(0, 0, 1).Inequality())
	for _, conclusion := range (rows{low, high, outer}) {
		d, err := cuts.Split(when(low, conclusion), when(high, conclusion))
		require.NoError(t, err)
		assert.True(t, d.IsConditional(), conclusion.Inequality())
	}
}

func TestSplitRefusesUnsoundSteps(t *testing.T) {
	const notSides = "the assumptions are not the two sides of a split"
	low, high := cuts.Assume(row(0, 1).Inequality())
	_, higher := cuts.Assume(row(1, 1).Inequality())
	_, other := cuts.Assume(row(0, 0, 1).Inequality())
	fact := row(5, 1, 1)
	for _, c := range []struct {
		second cuts.Case
		want   string
	}{
		{when(nil, fact), "a case is incomplete"},
		{when(high, nil), "a case is incomplete"},
		{when(low, fact), notSides},
		{when(higher, fact), notSides},
		{when(other, fact), notSides},
		{when(row(-1, -1), fact), notSides},
		{when(high, row(5, 1, 2)), "the conclusions have different left sides"},
	} {
		_, err := cuts.Split(when(low, fact), c.second)
		require.EqualError(t, err, c.want)
	}
}
