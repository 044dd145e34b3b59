package cuts_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
)

func TestGivenSumsRepeatsThatAreInOrder(t *testing.T) {
	assert.Equal(t, "5x0 + x1 <= 4", given(4, term(2, 0), term(3, 0), term(1, 1)).Inequality().String())
}

func TestOnlyANegativeLimitOnNothingIsAContradiction(t *testing.T) {
	assert.True(t, row(-1).Inequality().IsContradiction())
	assert.False(t, row(0).Inequality().IsContradiction())
	assert.False(t, row(-1, 1).Inequality().IsContradiction())
}

func TestSplitRefusesAFirstCaseThatIsIncomplete(t *testing.T) {
	low, high := cuts.Assume(row(0, 1).Inequality())
	for _, first := range []cuts.Case{when(nil, low), when(low, nil)} {
		_, err := cuts.Split(first, when(high, high))
		require.EqualError(t, err, "a case is incomplete")
	}
}
