package proptest_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// These families are too large for Fourier–Motzkin. Each has a method of its own that gives the optimum.

// add declares a variable with this cost.
func (k *mixedTask) add(v proptest.Variable, cost linear.Number) linear.Var {
	x := linear.Var(len(k.Vars))
	k.Vars, k.objective.Sum = append(k.Vars, v), append(k.objective.Sum, linear.Term{Coef: cost, Var: x})
	return x
}

func (k *mixedTask) binary(cost int64) linear.Var {
	return k.add(proptest.Variable{Range: linear.RangeOf(intervals.New(0, 1))}, linear.Int(cost))
}

// amount declares a real variable that is not negative.
func (k *mixedTask) amount(cost linear.Number) linear.Var {
	return k.add(proptest.Variable{Range: linear.Range{Lower: linear.Inclusive(linear.Int(0))}, IsReal: true}, cost)
}

// softMarketSplit asks binaries to halve each of two sums, and pays for what they miss by. The relaxation
// misses by nothing, so it takes a tree. The optimum comes from trying every point.
func softMarketSplit(random *rand.Rand) (k mixedTask, optimum linear.Number) {
	const n = 11
	for range n {
		k.binary(0)
	}
	missed := make([]int64, 1<<n)
	for range 2 {
		var sum linear.Expr
		sums := []int64{0}
		for x := range linear.Var(n) {
			a := 1 + random.Int64N(99)
			sum = append(sum, x.Times(a))
			for _, without := range sums {
				sums = append(sums, without+a)
			}
		}
		half := sums[len(sums)-1] / 2
		k.Rows = append(k.Rows, append(sum, k.amount(linear.Int(1)).Times(3), k.amount(linear.Int(1)).Times(-7)).Equal(half))
		for point, s := range sums {
			missed[point] += max(7*(half-s), 3*(s-half))
		}
	}
	return k, over(slices.Min(missed), 21)
}

// softKnapsack may pass its capacity at a price. Reduced costs fix most of its items, after which
// the search restarts. The optimum comes from the best profit at each weight.
func softKnapsack(random *rand.Rand) (k mixedTask, optimum linear.Number) {
	const n, heaviest, capacity = 60, 200, 3000
	profits := make([]int64, n*heaviest) // by the most that may be packed
	var sum linear.Expr
	for range n {
		weight := 20 + random.IntN(heaviest-20)
		profit := int64(weight + random.IntN(40))
		sum = append(sum, k.binary(profit).Times(int64(weight)))
		for w := len(profits) - 1; w >= weight; w-- {
			profits[w] = max(profits[w], profits[w-weight]+profit)
		}
	}
	k.Rows, k.objective.Maximize = append(k.Rows, append(sum, k.amount(linear.Int(-10)).Times(-7)).AtMost(capacity)), true
	var most int64
	for w, profit := range profits {
		most = max(most, 7*profit-10*int64(max(w-capacity, 0)))
	}
	return k, over(most, 7)
}

// lotSizing has demands in thirds, and a big-M of 10⁹ on each setup. The optimum is Wagner and Whitin's.
func lotSizing(random *rand.Rand) (k mixedTask, optimum linear.Number) {
	const periods = 12
	var demand, setup, price []int64
	var carried linear.Expr
	least := []int64{0} // three times the cost of the first periods
	for last := range periods {
		demand, setup, price = append(demand, 1+random.Int64N(90)), append(setup, 20+random.Int64N(100)), append(price, random.Int64N(5))
		made, stock := k.amount(linear.Int(price[last])), k.amount(linear.Int(1))
		k.Rows = append(k.Rows,
			linear.Sum(made.Times(1), k.binary(setup[last]).Times(-1e9)).AtMost(0),
			append(carried, made.Times(3), stock.Times(-3)).Equal(demand[last]))
		carried = linear.Sum(stock.Times(3))
		least = append(least, math.MaxInt64)
		for first := range last + 1 {
			cost := least[first] + 3*setup[first]
			for i := first; i <= last; i++ {
				cost += demand[i] * (price[first] + int64(i-first))
			}
			least[last+1] = min(least[last+1], cost)
		}
	}
	return k, over(least[periods], 3)
}

func TestSolveFindsTheOptimumOfLargerMixedModels(t *testing.T) {
	families := []func(*rand.Rand) (mixedTask, linear.Number){softMarketSplit, softKnapsack, lotSizing}
	var nodes int64
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "model"), rapid.Uint64().Draw(t, "stream")))
		if random.IntN(10) > 0 { // they take ten times as long as other cases
			return
		}
		k, optimum := families[random.IntN(len(families))](random)
		t.Logf("%#v", k)
		a := k.solveAnyhow(t)
		requireVerdict(t, a, linear.Optimal, optimum)
		nodes += a.Nodes
	})
	require.Greater(t, nodes, int64(100), "the models must need a tree")
}

// A degenerate LP of some size has no oracle here, but needs none: its duals prove its optimum.
func TestDualsProveLargerLinearPrograms(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "model"), rapid.Uint64().Draw(t, "stream")))
		if random.IntN(5) > 0 {
			return
		}
		var k mixedTask
		var centre linear.Values
		for range 10 + random.IntN(20) {
			v := proptest.Variable{IsReal: true}
			centre = append(centre, over(random.Int64N(7), 3))
			if random.IntN(6) > 0 {
				v.Range = linear.Range{Lower: linear.Inclusive(linear.Int(0)), Upper: linear.Inclusive(over(14+random.Int64N(30), 7))}
			}
			k.add(v, over(random.Int64N(9)-4, 10))
		}
		for range 10 + random.IntN(20) {
			var c linear.Constraint
			for range 5 {
				coef := over(random.Int64N(1999)-999, []int64{1, 100, 1e6}[random.IntN(3)])
				c.Sum = append(c.Sum, linear.Term{Coef: coef, Var: linear.Var(random.IntN(len(centre)))})
			}
			at := c.Sum.ValueAt(centre)
			c.Upper = linear.Inclusive(at.Add([]linear.Number{{}, over(1, 1e12), linear.Int(5)}[random.IntN(3)]))
			if random.IntN(4) == 0 {
				c.Lower = linear.Inclusive(at)
			}
			k.Rows = append(k.Rows, c)
		}
		t.Logf("%#v", k)
		if a := k.solve(t, true, linear.WithDuals()); a.Status != linear.Unbounded {
			require.Equal(t, linear.Optimal, a.Status)
			k.requireDualsProve(t, a)
		}
	})
}
