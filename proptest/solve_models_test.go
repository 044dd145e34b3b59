package proptest_test

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// The models in this file are too large to enumerate, so each comes with a solution that was found another way.

// A plantedTask is a task and one of its solutions.
type plantedTask struct {
	task
	solution  proptest.Point
	isOptimal bool
}

// drawRandom draws a source of evenly spread numbers. rapid's own are mostly small and equal, which makes easy models.
func drawRandom(t *rapid.T) *rand.Rand {
	// Two seeds, since one often repeats.
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
}

func pointOf(values []int64) (point proptest.Point) {
	for _, v := range values {
		point = append(point, intervals.Of(v))
	}
	return point
}

func dot(coefs, values []int64) (sum int64) {
	for x, a := range coefs {
		sum += a * values[x]
	}
	return sum
}

// between draws n numbers from lower to upper.
func between(random *rand.Rand, n int, lower, upper int64) []int64 {
	numbers := make([]int64, n)
	for i := range numbers {
		numbers[i] = lower + random.Int64N(upper-lower+1)
	}
	return numbers
}

// sumOver returns Σ coefs[i]·vars[i].
func sumOver(coefs []int64, vars []int) (sum linear.Expr) {
	for i, a := range coefs {
		sum = append(sum, linear.Var(vars[i]).Times(a))
	}
	return sum
}

// A block is a few variables under rows of their own, and every choice of values that those allow.
type block struct {
	lowers, uppers []int64
	rows           []blockRow
	choices        [][]int64

	weights []int64 // in the row that all blocks share
	// A variable's profit is unit·coarse + fine.
	coarse, fine []int64
}

type blockRow struct {
	coefs        []int64
	lower, upper int64
}

// drawBlock draws rows that pass near one point. Profits follow the weights, so that many choices nearly tie.
// But some blocks are settled by propagation and some by their reduced costs, and each kind causes a restart.
func drawBlock(random *rand.Rand) block {
	n, width := 6, int64(1)
	if random.IntN(2) == 0 {
		n, width = 3, 4
	}
	b := block{lowers: between(random, n, -1, 1), weights: between(random, n, 1, 12), fine: between(random, n, 0, 9)}
	var centre []int64
	for x, lower := range b.lowers {
		b.uppers, centre = append(b.uppers, lower+width), append(centre, lower+random.Int64N(width+1))
		b.coarse = append(b.coarse, b.weights[x]+random.Int64N(5)/3)
	}
	for range random.IntN(3) {
		coefs := between(random, n, -9, 9)
		b.rows = append(b.rows, blockRow{coefs, dot(coefs, centre) - random.Int64N(12), dot(coefs, centre) + random.Int64N(3)})
	}
	switch random.IntN(4) {
	case 0:
		digits := []int64{1, 5, 25, 125, 625, 3125}[:n]
		b.rows = append(b.rows, blockRow{digits, dot(digits, centre), dot(digits, centre)})
	case 1:
		b.coarse = between(random, n, -30, 50)
	}
	b.enumerate(nil)
	return b
}

func (b *block) enumerate(values []int64) {
	if x := len(values); x < len(b.lowers) {
		for v := b.lowers[x]; v <= b.uppers[x]; v++ {
			b.enumerate(append(values, v))
		}
	} else if !slices.ContainsFunc(b.rows, func(r blockRow) bool { sum := dot(r.coefs, values); return sum < r.lower || sum > r.upper }) {
		b.choices = append(b.choices, slices.Clone(values))
	}
}

// A packing is a choice for each of the first blocks.
type packing struct {
	profit int64
	choice []int64  // of the last
	rest   *packing // nil for the packing of no blocks
	exists bool
}

// pack finds the most profitable choices whose weight is within capacity, by dynamic programming over the weight.
func pack(blocks []block, unit, capacity int64) (choices [][]int64) {
	for _, b := range blocks { // weights are counted from the lower bounds, so that none is negative
		capacity -= dot(b.weights, b.lowers)
	}
	byWeight := []packing{{exists: true}}
	for _, b := range blocks {
		next := make([]packing, capacity+1)
		for _, choice := range b.choices {
			weight, profit := dot(b.weights, choice)-dot(b.weights, b.lowers), unit*dot(b.coarse, choice)+dot(b.fine, choice)
			for before := range min(int64(len(byWeight)), capacity+1-weight) {
				rest, known := &byWeight[before], &next[before+weight]
				if rest.exists && (!known.exists || rest.profit+profit > known.profit) {
					*known = packing{rest.profit + profit, choice, rest, true}
				}
			}
		}
		byWeight = next
	}
	byWeight = slices.DeleteFunc(byWeight, func(p packing) bool { return !p.exists })
	best := slices.MaxFunc(byWeight, func(p, q packing) int { return cmp.Compare(p.profit, q.profit) })
	for p := &best; p.rest != nil; p = p.rest {
		choices = append(choices, p.choice)
	}
	slices.Reverse(choices)
	return choices
}

// The units of profit. Under the vast ones a float64 cannot tell apart solutions that differ only in their fine profit.
var (
	plainUnits = []string{"1", "10", "1000"}
	vastUnits  = []string{"1000000000000000", "3000000000000000", "100000000000000000", "1000000000000000000000"}
)

// packings draws from fewest to most blocks that share one capacity, with their variables shuffled together, and an optimum.
func packings(fewest, most int, units []string) *rapid.Generator[plantedTask] {
	return rapid.Custom(func(t *rapid.T) plantedTask {
		random := drawRandom(t)
		unit, _ := intervals.Parse(units[random.IntN(len(units))])
		blocks, vars, capacity := make([]block, fewest+random.IntN(most-fewest+1)), 0, random.Int64N(5)
		for i := range blocks {
			b := drawBlock(random)
			blocks[i], vars, capacity = b, vars+len(b.lowers), capacity+dot(b.weights, b.choices[random.IntN(len(b.choices))])
		}
		// Every unit that outweighs all fine profit ranks the solutions alike.
		ranking := int64(1 << 20)
		if unit.BitLen() <= 20 {
			ranking, _ = unit.Int64()
		}
		k := plantedTask{solution: make(proptest.Point, vars), isOptimal: true}
		k.Box, k.objective.Maximize = make(box, vars), true
		var load linear.Expr
		places := random.Perm(vars)
		for i, choice := range pack(blocks, ranking, capacity) {
			b := blocks[i]
			for j, x := range places[:len(choice)] {
				k.Box[x], k.solution[x] = intervals.New(b.lowers[j], b.uppers[j]), intervals.Of(choice[j])
				profit := unit.Mul(intervals.Of(b.coarse[j])).Add(intervals.Of(b.fine[j]))
				k.objective.Sum = append(k.objective.Sum, linear.Term{Coef: linear.Whole(profit), Var: linear.Var(x)})
			}
			for _, row := range b.rows {
				k.Rows = append(k.Rows, sumOver(row.coefs, places).Between(row.lower, row.upper))
			}
			load, places = append(load, sumOver(b.weights, places)...), places[len(choice):]
		}
		k.Rows = append(k.Rows, load.AtMost(capacity))
		return k
	})
}

// tangles draws wide variables in narrow rows around a planted solution, which leave few others. A search
// meets many conflicts on its way, and a single false clause is likely to cost it the last solution.
func tangles() *rapid.Generator[plantedTask] {
	return rapid.Custom(func(t *rapid.T) (k plantedTask) {
		const vars, rows, terms, width = 12, 9, 5, 15
		random := drawRandom(t)
		values := between(random, vars, 0, width)
		k.Box, k.solution = slices.Repeat(box{intervals.New(0, width)}, vars), pointOf(values)
		for range rows {
			coefs, scope, sum := between(random, terms, -20, 20), random.Perm(vars), int64(0)
			for i, a := range coefs {
				sum += a * values[scope[i]]
			}
			k.Rows = append(k.Rows, sumOver(coefs, scope).Between(sum-random.Int64N(4), sum+random.Int64N(4)))
		}
		k.objective.Sum = sumOver(between(random, vars, -20, 20), random.Perm(vars))
		return k
	})
}

// marketSplits draws binaries under two dense rows that must each be met almost exactly, and finds an optimum by
// trying every point. The relaxation says little of such a model, so its tree is large enough for threads to share.
func marketSplits() *rapid.Generator[plantedTask] {
	return rapid.Custom(func(t *rapid.T) plantedTask {
		const vars = 23
		random := drawRandom(t)
		a, b, cost, best := between(random, vars, 1, 300), between(random, vars, 1, 300), between(random, vars, -50, 50), between(random, vars, 0, 1)
		wantA, wantB, values := dot(a, best), dot(b, best), make([]int64, vars)
		var try func(x int, leftA, leftB int64)
		try = func(x int, leftA, leftB int64) {
			if x < vars {
				for v := range int64(2) {
					values[x] = v
					try(x+1, leftA-v*a[x], leftB-v*b[x])
				}
			} else if leftA == 0 && 0 <= leftB && leftB <= 3 && dot(cost, values) < dot(cost, best) {
				copy(best, values)
			}
		}
		try(0, wantA, wantB)
		k, all := plantedTask{solution: pointOf(best), isOptimal: true}, make([]int, vars)
		for x := range all {
			all[x], k.Box = x, append(k.Box, intervals.New(0, 1))
		}
		k.Rows = []linear.Constraint{sumOver(a, all).Equal(wantA), sumOver(b, all).Between(wantB-3, wantB)}
		k.objective.Sum = sumOver(cost, all)
		return k
	})
}
