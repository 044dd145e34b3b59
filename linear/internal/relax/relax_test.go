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
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

// A node is what the relaxation is asked about.
type node struct {
	rounds int             // of cuts, at the root
	box    modeltest.Box   // within the problem's
	cutoff *big.Int        // the greatest cost that is of interest
	exact  bool            // solve in exact arithmetic too
	spoil  func([]float64) // if set, overwrites the simplex's numbers
}

// findings are all that the relaxation says.
type findings struct {
	cuts    []cuts.Inequality // hold at every solution
	bounds  []intervals.Int   // no solution in the node's box costs less
	fixings []cuts.Inequality // hold at every solution in that box that is within the cutoff
	refuted bool              // there is no such solution
	reasons []reason          // hold at every solution within the cutoff, in that box or not
}

// A reason says that a claim holds wherever some bounds do.
type reason struct {
	bounds []cuts.Inequality
	claim  cuts.Inequality
}

// examine is the only function here that calls the package.
func examine(t *testing.T, p modeltest.Problem, n node) (f findings) {
	m, cost := p.Model(), p.CostTerms()
	e := engine.New(m, engine.Config{History: true})
	r, costSide := relax.New(e, m, cost, 0), e.Slot(cost)
	r.Suggest = n.spoil
	r.Join(costSide, true)
	run := func() fixpoint.Outcome { return e.Run(t.Context(), fixpoint.Unlimited) }
	pipeline := separate.Pipeline{Engine: e, Model: m, Settle: run, Keep: separate.AsLemmas}
	plan := &separate.Plan{Rounds: n.rounds, Stalls: n.rounds, Work: fixpoint.Unlimited, Quota: cuts.Quota{Cuts: 20, Terms: 100}, Terms: 10_000}
	outcome, _ := pipeline.Rounds(t.Context(), r, plan)
	for cut := range r.Cuts() {
		f.cuts = append(f.cuts, cut.Inequality())
	}
	if outcome == fixpoint.Empty {
		f.refuted = true
		return f
	}

	e.Checkpoint()
	for s := range model.Side(2 * len(n.box)) {
		e.Assume(s, intervals.Of(n.box.Low(s)))
	}
	if _, result := r.Propagate(t.Context(), relax.Request{Exact: n.exact}, run); !e.IsEmpty() {
		if bound, ok := result.Bound(); ok {
			f.bounds = append(f.bounds, bound)
		}
		if d := r.DeriveBound(t.Context()); d != nil {
			f.bounds = append(f.bounds, d.Inequality().Upper.Neg())
		}
	}
	if costSide != engine.NoSide && !e.IsEmpty() {
		e.Assert(costSide, intervals.FromBig(n.cutoff).Neg(), 0)
		r.Propagate(t.Context(), relax.Request{}, run)
	}
	statements := func(literals ...engine.Literal) (all []cuts.Inequality) {
		for _, l := range literals {
			all = append(all, cuts.Inequality{Terms: e.Left(l.Side), Upper: e.Value(l.Low).Neg()})
		}
		return all
	}
	for at, move := range e.Moves() {
		if r.Made(move) {
			claim := statements(engine.Literal{Low: move.Low, Side: move.Side})[0]
			f.fixings = append(f.fixings, claim)
			f.reasons = append(f.reasons, reason{statements(e.Antecedents(nil, engine.Pos(at), move.Low, e.RootEnd())...), claim})
		}
	}
	if f.refuted = e.IsEmpty(); f.refuted {
		f.reasons = append(f.reasons, reason{statements(e.ConflictAntecedents(nil, e.RootEnd())...), cuts.Inequality{Upper: intervals.Of(-1)}})
	}
	return f
}

// drawNode branches on up to three variables. Its cutoff is the cost of a good solution, which
// puts that solution right on the edge of what a fixing must keep.
func drawNode(random *rand.Rand, p modeltest.Solved) node {
	n := node{rounds: random.IntN(4), exact: random.IntN(4) == 0, box: slices.Clone(p.Box), cutoff: new(big.Int)}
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
		for _, why := range f.reasons {
			if cost.Cmp(n.cutoff) <= 0 && !slices.ContainsFunc(why.bounds, func(q cuts.Inequality) bool { return !point.Satisfies(q) }) {
				claims = append(slices.Clip(claims), why.claim)
			}
		}
		for _, q := range claims {
			if !point.Satisfies(q) {
				t.Fatalf("%v cuts off %v in %v, with the cutoff %v, of %v", q, point, n.box, n.cutoff, p.Problem)
			}
		}
	}
}

func TestCutsBoundsFixingsAndReasonsHoldAtEverySolution(t *testing.T) {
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
