package intervals_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
)

func TestSumAgreesWithBig(t *testing.T) {
	factors := []intervals.Int{intervals.Of(math.MinInt64).Neg()}
	for _, n := range []int64{0, 1, -1, 7, 1 << 32, -1 << 32, math.MaxInt64, math.MinInt64, math.MinInt64} {
		factors = append(factors, intervals.Of(n))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var sum intervals.Sum
		want := new(big.Int)
		for range 12 {
			a, b := factors[random.IntN(len(factors))], factors[random.IntN(len(factors))]
			sum.AddProduct(a, b)
			require.Equal(t, want.Add(want, new(big.Int).Mul(a.Big(), b.Big())).String(), sum.Int().String())
		}
	}
}
