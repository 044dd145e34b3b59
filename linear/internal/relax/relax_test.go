package relax_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A node is what the relaxation is asked about.
type node struct {
	rounds int             // of cuts, at the root
	box    modeltest.Box   // within the problem's
	cutoff *big.Int        // the greatest cost that is of interest
	spoil  func([]float64) // if set, overwrites the simplex's numbers
}

// findings are all that the relaxation says.
type findings struct {
	cuts    []cuts.Inequality // hold at every solution
	bounds  []intervals.Int   // no solution in the node's box costs less
	fixings []cuts.Inequality // hold at every solution in that box that is within the cutoff
	refuted bool              // there is no such solution
}

// examine is the only function here that calls the package.
func examine(t *testing.T, p modeltest.Problem, n node) (f findings) {
	m, cost, cutoff, one := p.Model(), p.CostTerms(), intervals.FromBig(n.cutoff), intervals.Of(1)
	e := engine.New(m, engine.Config{History: true})
	r := relax.New(e, m, cost)
	r.Suggest = n.spoil
	if n.rounds > 0 {
		outcome, _ := r.Strengthen(t.Context(), &relax.Plan{
			Rounds: n.rounds, Stalls: n.rounds, Work: math.MaxInt64, Quota: cuts.Quota{Cuts: 20, Terms: 100}, Terms: 10_000,
			Settle: func() fixpoint.Outcome { return e.Run(t.Context(), fixpoint.Unlimited) },
			Admit: func(d *cuts.Derivation) (*cuts.Derivation, model.Side) {
				if f.cuts = append(f.cuts, d.Inequality()); len(d.Inequality().Terms) > 1 {
					return d, engine.NoSide
				}
				e.AddCut(d)
				return nil, engine.NoSide
			},
		})
		if f.refuted = outcome == fixpoint.Empty; f.refuted {
			return f
		}
	}
	e.Checkpoint()
	for s := range model.Side(2 * len(n.box)) {
		e.Assume(s, intervals.Of(n.box.Low(s)))
	}
	if f.refuted = e.IsEmpty(); f.refuted {
		return f
	}
	r.Sync()
	if r.Solve(t.Context(), math.MaxInt64) == simplex.Infeasible {
		ray := r.Ray()
		f.refuted = ray != nil && ray.Refutes(cutoff) || r.Refutation(t.Context()) != nil
		return f
	}
	if d := r.Bound(t.Context()); d != nil {
		f.bounds = append(f.bounds, d.Inequality().Upper.Neg())
	}
	if dual := r.Dual(); dual != nil {
		f.bounds, f.refuted = append(f.bounds, dual.Bound()), dual.Refutes(cutoff)
		f.fixings = append(f.fixings, dual.Row(cuts.Given(cuts.Inequality{Terms: cost, Upper: cutoff}, cuts.Slot{})).Inequality())
		var prices relax.Prices
		dual.Prices(&prices)
		for _, fixing := range prices.Fixings(nil, cutoff, e.Words()) {
			f.fixings = append(f.fixings, cuts.Inequality{Terms: []cuts.Term{model.Signed(one, fixing.Side.Neg())}, Upper: fixing.Low.Neg()})
		}
	}
	return f
}

// drawNode branches on up to three variables. Its cutoff is the cost of a good solution, which
// puts that solution right on the edge of what a fixing must keep.
func drawNode(random *rand.Rand, p modeltest.Solved) node {
	n := node{rounds: random.IntN(4), box: slices.Clone(p.Box), cutoff: new(big.Int)}
	for range random.IntN(4) {
		s := model.Side(random.IntN(2 * len(p.Box)))
		if width := -n.box.Low(s.Neg()) - n.box.Low(s); width > 0 {
			n.box.Raise(s, n.box.Low(s)+1+random.Int64N(width))
		}
	}
	p.Solutions = slices.DeleteFunc(slices.Clone(p.Solutions), func(point modeltest.Point) bool { return !n.box.Contains(point) })
	if best, least := p.Best(); best != nil {
		n.cutoff = least.Add(least, big.NewInt(max(random.Int64N(8)-4, 0)))
	}
	return n
}

func requireTrue(t *testing.T, p modeltest.Solved, n node, f findings) {
	t.Helper()
	for _, point := range p.Solutions {
		claims, cost := f.cuts, p.CostAt(point)
		if n.box.Contains(point) {
			for _, bound := range f.bounds {
				if bound.Big().Cmp(cost) > 0 {
					t.Fatalf("the bound %v passes %v in %v of %v", bound, point, n.box, p.Problem)
				}
			}
			if cost.Cmp(n.cutoff) <= 0 {
				require.False(t, f.refuted, "%v is lost in %v of %v", point, n.box, p.Problem)
				claims = slices.Concat(claims, f.fixings)
			}
		}
		for _, q := range claims {
			if !point.Satisfies(q) {
				t.Fatalf("%v cuts off %v in %v, with the cutoff %v, of %v", q, point, n.box, n.cutoff, p.Problem)
			}
		}
	}
}

func TestCutsBoundsAndFixingsHoldAtEverySolution(t *testing.T) {
	var cutsFound, bounds, fixings, refuted int
	modeltest.Each(t, 300, func(random *rand.Rand) {
		p := modeltest.Small(random)
		n := drawNode(random, p)
		f := examine(t, p.Problem, n)
		requireTrue(t, p, n, f)
		cutsFound, bounds, fixings = cutsFound+len(f.cuts), bounds+len(f.bounds), fixings+len(f.fixings)
		if f.refuted {
			refuted++
		}
	})
	require.Greater(t, min(cutsFound, bounds, fixings), 200)
	require.Greater(t, refuted, 10)
}

func TestRubbishFromTheSimplexProvesNothingFalse(t *testing.T) {
	rubbish := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 1e300, -1e18, 1e-300, 0.5, -7}
	modeltest.Each(t, 200, func(random *rand.Rand) {
		p := modeltest.Small(random)
		n := drawNode(random, p)
		n.spoil = func(numbers []float64) {
			for i := range numbers {
				if numbers[i] *= 1 + random.NormFloat64()/100; random.IntN(4) == 0 {
					numbers[i] = rubbish[random.IntN(len(rubbish))]
				}
			}
		}
		requireTrue(t, p, n, examine(t, p.Problem, n))
	})
}

// The cheapest way to 2 x0 + 5 x1 ≥ 11 at prices 3 and 4 is x1 = 11/5, for 8.8. In integers it is 11.
func TestTheBoundIsThatOfTheRelaxationAtAnyScale(t *testing.T) {
	for _, scale := range []int64{1, 1<<53 + 1, 1<<60 + 3} {
		p := modeltest.Problem{
			Box:  modeltest.Box{{Upper: 9}, {Upper: 9}},
			Rows: []modeltest.Row{{Terms: []modeltest.Term{{Coef: 2, Var: 0}, {Coef: 5, Var: 1}}, Range: modeltest.Range{Lower: 11, Upper: modeltest.Far}}},
			Cost: []*big.Int{big.NewInt(3 * scale), big.NewInt(4 * scale)},
		}
		best := func(rounds int) intervals.Int {
			f := examine(t, p, node{rounds: rounds, box: p.Box, cutoff: new(big.Int)})
			require.NotEmpty(t, f.bounds)
			return slices.MaxFunc(f.bounds, intervals.Int.Cmp)
		}
		want := intervals.Of(scale).Mul(intervals.Of(44)).CeilDiv(intervals.Of(5))
		require.Equal(t, want.String(), best(0).String())
		require.Equal(t, intervals.Of(scale).Mul(intervals.Of(11)).String(), best(5).String())
	}
}
