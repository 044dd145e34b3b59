package cuts_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
)

func TestRationalize(t *testing.T) {
	for want, values := range map[string][]float64{
		"[] / 1":                      nil,
		"[3 -2 0] / 1":                {3, -2, 0},
		"[14 -21 30] / 42":            {1.0/3 + 1e-12, -0.5, 5.0/7 - 1e-12},
		"[0 0 0 1] / 4":               {math.NaN(), math.Inf(1), math.Inf(-1), 0.25},
		"[200000000000000000000] / 1": {2e20},
	} {
		numerators, denominator := cuts.Rationalize(values, 1e-9)
		assert.Equal(t, want, fmt.Sprint(numerators, " / ", denominator))
	}
}

func TestRationalizeStaysWithinTheTolerance(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		values, tolerance := make([]float64, 1+random.IntN(5)), math.Pow(10, -1-11*random.Float64())
		for i := range values {
			values[i] = 10 * random.NormFloat64()
		}
		numerators, denominator := cuts.Rationalize(values, tolerance)
		for i, v := range values {
			require.InDelta(t, v, numerators[i].Float64()/denominator.Float64(), 2*tolerance)
		}
	}
}

func TestRationalizeGivesAPositiveDenominatorForRubbish(t *testing.T) {
	for _, tolerance := range rubbish {
		numerators, denominator := cuts.Rationalize(append([]float64{math.Pi}, rubbish...), tolerance)
		assert.Len(t, numerators, 1+len(rubbish))
		assert.Equal(t, 1, denominator.Sign(), tolerance)
	}
}
