package modeltest

import (
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/cinch-solver/cinch/cuts"
)

// Each runs a property on so many cases, each with its own random numbers, and stops at the first that fails.
// As for rapid, RAPID_SEED sets the seed, with 0 for a new one. RAPID_CHECKS can raise the number of cases.
func Each(t *testing.T, cases int, property func(random *rand.Rand)) {
	t.Helper()
	seed, err := strconv.ParseUint(os.Getenv("RAPID_SEED"), 10, 64)
	if err != nil {
		seed = 1
	} else if seed == 0 {
		seed = rand.Uint64()
	}
	if more, err := strconv.Atoi(os.Getenv("RAPID_CHECKS")); err == nil {
		cases = max(cases, more)
	}
	i := 0
	defer func() {
		if i < cases {
			t.Logf("failed with RAPID_SEED=%d RAPID_CHECKS=%d", seed, i+1)
		}
	}()
	for ; i < cases; i++ {
		if property(rand.New(rand.NewPCG(seed, uint64(i)))); t.Failed() {
			return
		}
	}
}

// A Shape is a kind of random problem.
type Shape struct {
	Vars, Rows int
	Terms      int   // the most in a row, which has at least two
	Width      int64 // the most by which a variable's ends differ
	Coef       int64 // the greatest size of a coefficient
	Slack      int64 // the most by which a limit of a row is off the planted point
}

// Plant draws a problem with no cost, and a solution of it.
// Its rows are equalities, ranges, and inequalities in both directions.
func (s Shape) Plant(random *rand.Rand) (p Problem, solution Point) {
	for range s.Vars {
		lower, width := random.Int64N(7)-3, 1+max(random.Int64N(s.Width), random.Int64N(s.Width))
		p.Box, solution = append(p.Box, Range{lower, lower + width}), append(solution, lower+random.Int64N(width+1))
	}
	for range s.Rows {
		var row Row
		for _, x := range random.Perm(s.Vars)[:2+max(random.IntN(s.Terms-1), random.IntN(s.Terms-1))] {
			row.Terms = append(row.Terms, Term{(1 + random.Int64N(s.Coef)) * (1 - 2*random.Int64N(2)), cuts.Var(x)})
		}
		sum := row.sumAt(solution)
		row.Range = Range{sum - random.Int64N(s.Slack+1), sum + random.Int64N(s.Slack+1)}
		switch random.IntN(5) {
		case 0:
			row.Lower = -Far
		case 1:
			row.Upper = Far
		case 2:
			row.Range = Range{sum, sum}
		}
		p.Rows = append(p.Rows, row)
	}
	return p, solution
}

// Small draws a problem with a cost and enumerates it. It has a dozen variables of two values,
// or half as many of up to eight. In one of four a row is moved, which may leave no solution.
func Small(random *rand.Rand) Solved {
	shape := Shape{Vars: 6, Rows: 2 + random.IntN(3), Terms: 6, Width: 7, Coef: 12, Slack: 8}
	if random.IntN(2) == 0 {
		shape = Shape{Vars: 12, Rows: 2 + random.IntN(4), Terms: 10, Width: 1, Coef: 30, Slack: 15}
	}
	p, _ := shape.Plant(random)
	if random.IntN(4) == 0 {
		row := &p.Rows[0]
		limit := row.Lower
		if limit == -Far {
			limit = row.Upper
		}
		row.Range = Range{limit - 1, limit - 1}
	}
	p.Cost = drawCost(random, len(p.Box))
	return p.Enumerate()
}

// drawCost draws coefficients with no common factor. Half of the time they are near
// multiples of a power of two so large that a float64 loses the rest of a sum.
func drawCost(random *rand.Rand, vars int) []*big.Int {
	shift := []uint{0, 0, 0, 50, 55, 70}[random.IntN(6)]
	cost := make([]*big.Int, vars)
	for x := range cost {
		cost[x] = big.NewInt(random.Int64N(7) - 3)
		cost[x].Lsh(cost[x], shift).Add(cost[x], big.NewInt(random.Int64N(19)-9))
	}
	cost[random.IntN(vars)].SetInt64(1)
	return cost
}

// Join returns the problem that consists of independent parts, with their variables shuffled together.
// The parts must have costs. Its least cost is the sum of theirs.
func Join(random *rand.Rand, parts ...Problem) Problem {
	vars := 0
	for _, part := range parts {
		vars += len(part.Box)
	}
	p, places := Problem{Box: make(Box, vars), Cost: make([]*big.Int, vars)}, random.Perm(vars)
	for _, part := range parts {
		for x, r := range part.Box {
			p.Box[places[x]], p.Cost[places[x]] = r, part.Cost[x]
		}
		for _, row := range part.Rows {
			row.Terms = slices.Clone(row.Terms)
			for i, t := range row.Terms {
				row.Terms[i].Var = cuts.Var(places[t.Var])
			}
			p.Rows = append(p.Rows, row)
		}
		places = places[len(part.Box):]
	}
	return p
}
