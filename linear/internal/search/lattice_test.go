package search_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// The judge is dynamic programming over the sum. The limits are one value, or a thin strip.
func TestEqualityKnapsacksEqualDynamicProgramming(t *testing.T) {
	modeltest.Each(t, 40, func(random *rand.Rand) {
		const unreached = modeltest.Far
		lower := 20_000 + random.Int64N(100_000)
		row := modeltest.Row{Range: modeltest.Range{Lower: lower, Upper: lower + random.Int64N(3)}}
		var p modeltest.Problem
		cheapest := slices.Repeat([]int64{unreached}, int(row.Upper)+1)
		cheapest[0] = 0
		for x := range cuts.Var(3 + random.IntN(4)) {
			size, price := 1000*(1+random.Int64N(5))+random.Int64N(40), 1+random.Int64N(50)
			if x == 0 {
				price = 1 // so that the cost has no common factor
			}
			row.Terms = append(row.Terms, modeltest.Term{Coef: size, Var: x})
			p.Box, p.Cost = append(p.Box, modeltest.Range{Upper: modeltest.Far}), append(p.Cost, big.NewInt(price))
			for sum := size; sum <= row.Upper; sum++ {
				cheapest[sum] = min(cheapest[sum], cheapest[sum-size]+price)
			}
		}
		p.Rows = []modeltest.Row{row}
		var least *big.Int
		if cost := slices.Min(cheapest[lower:]); cost < unreached {
			least = big.NewInt(cost)
		}
		requireTrue(t, p, least, way{})
	})
}

// The least t with three given remainders is the one below the product of the moduli.
func TestRemaindersHaveTheirLeastSolution(t *testing.T) {
	modeltest.Each(t, 10, func(random *rand.Rand) {
		moduli := []int64{7919, 65537, 104729}
		least := random.Int64N(moduli[0] * moduli[1] * moduli[2])
		p := modeltest.Problem{
			Box:  slices.Repeat(modeltest.Box{{Upper: modeltest.Far}}, 4),
			Cost: []*big.Int{big.NewInt(1), new(big.Int), new(big.Int), new(big.Int)},
		}
		for i, modulus := range moduli {
			p.Rows = append(p.Rows, modeltest.Row{
				Terms: []modeltest.Term{{Coef: 1, Var: 0}, {Coef: -modulus, Var: cuts.Var(i + 1)}},
				Range: modeltest.Range{Lower: least % modulus, Upper: least % modulus},
			})
		}
		requireTrue(t, p, big.NewInt(least), way{})
	})
}

// Six rows are too many to solve, and over a lattice basis alone the search misses them by thousands.
func TestALargeMarketSplitGetsAFairSolution(t *testing.T) {
	const rows, items = 6, 50
	random := rand.New(rand.NewPCG(1, 1))
	p := modeltest.Problem{
		Box:  append(slices.Repeat(modeltest.Box{{Upper: 1}}, items), slices.Repeat(modeltest.Box{{Upper: modeltest.Far}}, rows)...),
		Cost: append(slices.Repeat([]*big.Int{new(big.Int)}, items), slices.Repeat([]*big.Int{big.NewInt(1)}, rows)...),
	}
	for slack := cuts.Var(items); slack < items+rows; slack++ {
		row := modeltest.Row{Range: modeltest.Range{Lower: 25 * items, Upper: 25 * items}}
		for x := range cuts.Var(items) {
			row.Terms = append(row.Terms, modeltest.Term{Coef: 1 + random.Int64N(99), Var: x})
		}
		row.Terms = append(row.Terms, modeltest.Term{Coef: 1, Var: slack})
		p.Rows = append(p.Rows, row)
	}
	got := solve(t, p, way{budget: 30e6})
	require.NotNil(t, got.cost)
	require.Less(t, got.cost.Int64(), int64(300))
}
