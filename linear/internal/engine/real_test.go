package engine_test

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
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// follows returns the row a·x ≤ b·y + c.
func follows(a int64, x cuts.Var, b int64, y cuts.Var, c int64) modeltest.Row {
	return modeltest.Row{
		Terms: []modeltest.Term{{Coef: a, Var: x}, {Coef: -b, Var: y}},
		Range: modeltest.Range{Lower: -modeltest.Far, Upper: c},
	}
}

// settle returns the fixpoint of p, or nil if that is empty, and has the checker accept a certificate of it.
func settle(t *testing.T, p modeltest.Problem, algorithm fixpoint.Algorithm, budget fixpoint.Work) (*engine.Engine, modeltest.Box) {
	t.Helper()
	c := p.Certifier(t, big.NewRat(1, 1))
	defer c.Close()
	e := engine.New(p.Model(), engine.Config{Proof: c.Frame(), Algorithm: algorithm})
	outcome := e.Run(t.Context(), budget)
	require.NotEqual(t, fixpoint.Stopped, outcome, p)
	for at := range e.Now() {
		if e.Moves()[at].Why.Kind() == engine.ByShortcut {
			step, move := e.Step(at).Inequality(), e.Statement(at)
			require.Equal(t, move.Terms, step.Terms)
			require.LessOrEqual(t, step.Upper.Cmp(move.Upper), 0)
		}
	}
	if outcome == fixpoint.Empty {
		c.CheckBest(nil, proof.Contradiction(e.Prover().Refutation()))
		return e, nil
	}
	var claim proof.Claim
	box := slices.Clone(p.Box)
	for s := range model.Side(2 * len(p.Box)) {
		claim.Keep = append(claim.Keep, e.Prover().Bound(s))
		box.Raise(s, int64(e.Words()[s]))
	}
	c.Check(claim)
	return e, box
}

func requirePlainFixpoint(t *testing.T, p modeltest.Problem, algorithm fixpoint.Algorithm) *engine.Engine {
	t.Helper()
	want := slices.Clone(p.Box)
	if !p.Narrow(want) {
		want = nil
	}
	e, got := settle(t, p, algorithm, fixpoint.Unlimited)
	require.Equal(t, want, got, p)
	return e
}

func TestRealBoundsLoseNoSolution(t *testing.T) {
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p := modeltest.SmallMixed(random)
		e := requirePlainFixpoint(t, p.Problem, fixpoint.Algorithm(random.IntN(int(fixpoint.CIIQ)+1)))
		require.False(t, e.IsEmpty() && len(p.Vertices) > 0, p.Problem)
		for at := range e.Now() {
			for _, v := range p.Vertices {
				require.True(t, v.Satisfies(e.Statement(at)), p.Problem)
			}
		}
	})
}

func TestTheShortcutEndsWhereTheOutwardRuleDoes(t *testing.T) {
	shortcuts := 0
	modeltest.Each(t, 200, func(random *rand.Rand) {
		n := 2 + random.IntN(3)
		p := modeltest.Problem{Box: slices.Repeat(modeltest.Box{{Lower: -5000, Upper: 5000}}, n)}
		scales := make([]int64, n)
		for x := range scales {
			scales[x] = []int64{1, 1, 1, 2, 3}[random.IntN(5)]
		}
		for i := range n + random.IntN(2) {
			x, y := cuts.Var(i%n), cuts.Var((i+1+i/n*random.IntN(n-1))%n)
			a := []int64{1, 3, 300, 700, 1000}[random.IntN(5)]
			b := a + a/300*(random.Int64N(4)-2)
			row := follows(a*scales[x], x, b*scales[y], y, random.Int64N(8*a)-4*a)
			if z := (y + 1) % cuts.Var(n); z != x && a > 3 && random.IntN(4) == 0 {
				row.Terms = append(row.Terms, modeltest.Term{Coef: 1 - 2*random.Int64N(2), Var: z})
			}
			p.Rows = append(p.Rows, row)
		}
		e := requirePlainFixpoint(t, p.Relax(random, n-random.IntN(2)), fixpoint.Algorithm(random.IntN(int(fixpoint.CIIQ)+1)))
		if slices.ContainsFunc(e.Moves(), func(m engine.Move) bool { return m.Why.Kind() == engine.ByShortcut }) {
			shortcuts++
		}
	})
	require.Greater(t, shortcuts, 40)
}

func TestSlowCyclesOnAFineGridSettleAtOnce(t *testing.T) {
	const grid, top, empty = 1e9, 1e15, -1
	type rows = []modeltest.Row
	for name, test := range map[string]struct {
		rows rows
		want int64 // the upper bound of x, in steps
	}{
		"a gap below the grid": {rows{follows(1000, 0, 1000, 1, -1), follows(1, 1, 1, 0, 0)}, top},
		"a gap above the grid": {rows{follows(3, 0, 3, 1, -4), follows(3, 1, 3, 0, 0)}, empty},
		"one row that rounds":  {rows{follows(grid, 0, grid-1, 1, 0), follows(1, 1, 1, 0, 0)}, grid - 1},
		// A lap gains 2⌊x/grid⌋ − 1 steps.
		"two rows that round": {rows{follows(grid, 0, grid-1, 1, 0), follows(grid, 1, grid-1, 0, grid)}, grid - 1},
		// A lap gains ⌊y/grid⌋ − ⌈x/2grid⌉ steps, until y is 3·grid − 1.
		"one row that gives back": {rows{follows(grid, 0, grid-1, 1, 0), follows(2*grid, 1, 2*grid+1, 0, 0)}, 3*grid - 3},
	} {
		p := modeltest.Problem{Box: modeltest.Box{{Upper: top}, {Upper: top}}, Rows: test.rows, Steps: []int64{grid, grid}}
		got := int64(empty)
		if _, box := settle(t, p, 0, 1e6); box != nil {
			got = box[0].Upper
		}
		require.Equal(t, test.want, got, name)
	}
}

func TestOnlyRealBoundsThatGainEnoughMove(t *testing.T) {
	for _, shift := range []uint{0, 70} { // the second is for the exact path
		coef := intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), shift))
		for _, test := range []struct {
			domain intervals.Interval
			limit  int64
			want   string
		}{
			{intervals.New(0, 1000), 951, "0..1000"},
			{intervals.New(0, 1000), 950, "0..950"},
			{intervals.New(0, 1), 0, "0..0"},
			{intervals.AtLeast(intervals.Of(0)), 7, "0..7"},
			{intervals.AtMost(intervals.Of(1000)), 951, intervals.AtMost(intervals.Of(1000)).String()},
			{intervals.AtMost(intervals.Of(1000)), 950, intervals.AtMost(intervals.Of(950)).String()},
			{intervals.AtMost(intervals.Of(0)), -4, intervals.AtMost(intervals.Of(0)).String()},
			{intervals.AtMost(intervals.Of(0)), -5, intervals.AtMost(intervals.Of(-5)).String()},
		} {
			e := engine.New(new(model.Model), engine.Config{LeastGain: true})
			x := e.AddReal("x", test.domain, intervals.Of(100))
			e.AddRow([]cuts.Term{{Coef: coef, Var: x}}, intervals.AtMost(coef.Mul(intervals.Of(test.limit))))
			require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
			require.Equal(t, test.want, e.Interval(x).String())

			e.Assume(model.Plus(x), intervals.Of(test.limit+1))
			require.Equal(t, fixpoint.Empty, e.Run(t.Context(), fixpoint.Unlimited), test)
		}
	}
}

func TestACutWithARealTermRoundsOutwards(t *testing.T) {
	// 3x + 6y + z ≤ 10 and z ≥ 5 give x + 2y ≤ 5/3.
	wide := modeltest.Range{Lower: -9, Upper: 9}
	m := modeltest.Problem{Box: modeltest.Box{wide, wide, {Lower: -8, Upper: 9}}, Steps: []int64{1, 0, 0}, Rows: []modeltest.Row{{
		Terms: []modeltest.Term{{Coef: 3, Var: 0}, {Coef: 6, Var: 1}, {Coef: 1, Var: 2}},
		Range: modeltest.Range{Lower: -modeltest.Far, Upper: 10},
	}}}.Model()
	e := engine.New(m, engine.Config{})
	cut, err := cuts.Combine(m.Given(0).Times(unit), e.Given(model.Plus(2)).Times(unit))
	require.NoError(t, err)
	slot := e.AddCut(cut)
	e.Assume(model.Plus(2), intervals.Of(5))
	require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
	require.True(t, e.IsReal(slot))
	require.Equal(t, "x0 + 2x1 <= 2", e.Given(slot).Inequality().String())
}

// checkMixedSearch demands that the checker accept the bound of a search, and the solution if there is one.
func checkMixedSearch(t *testing.T, random *rand.Rand, p modeltest.Problem, solution modeltest.Vertex, nodes int) {
	t.Helper()
	var claim proof.Claim
	var best *big.Rat
	if solution != nil {
		claim.Solution, claim.Den = solution.Values()
		best = solution.Sum(p.CostTerms())
	}
	c, bound := searchBelow(t, random, p, best, nodes)
	defer c.Close()
	claim.Bound = bound
	proved, _ := c.Check(claim)
	if best == nil && (bound.Empty || proved.Infeasible) { // the checker may see a contradiction that the search has passed by
		require.True(t, proved.Infeasible)
		return
	}
	if best != nil {
		require.Zero(t, best.Cmp(proved.Optimum.Upper))
		if bound.Empty || best.Cmp(bound.Least) < 0 {
			bound.Least = best
		}
	}
	require.GreaterOrEqual(t, proved.Optimum.Lower.Cmp(bound.Least), 0)
}

func TestAMixedSearchIsCertified(t *testing.T) {
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p := modeltest.SmallMixed(random)
		best, _ := p.Best()
		if best != nil && random.IntN(2) == 0 {
			best = p.Vertices[random.IntN(len(p.Vertices))]
		}
		checkMixedSearch(t, random, p.Problem, best, math.MaxInt)
	})
}

func TestALongMixedSearchIsCertified(t *testing.T) {
	shape := modeltest.Shape{Vars: 24, Rows: 7, Terms: 12, Width: 3, Coef: 20, Slack: 20}
	modeltest.Each(t, 30, func(random *rand.Rand) {
		p, point := shape.Plant(random)
		p = p.Relax(random, 1+random.IntN(8))
		var solution modeltest.Vertex
		hasRealCost := random.IntN(3) > 0
		for x, v := range point {
			cost := big.NewInt(2*random.Int64N(20) - 19)
			if !hasRealCost && p.IsReal(cuts.Var(x)) {
				cost.SetInt64(0)
			}
			p.Cost, solution = append(p.Cost, cost), append(solution, big.NewRat(v, 1))
		}
		checkMixedSearch(t, random, p, solution, 60)
	})
}

func TestTheFixingsOfAMixedRowAreProved(t *testing.T) {
	const n = 20
	for _, limit := range []int64{0, 3, 40} {
		p := modeltest.Problem{Box: slices.Repeat(modeltest.Box{{Upper: 9}}, n)}
		p.Rows = []modeltest.Row{{Range: modeltest.Range{Lower: -modeltest.Far, Upper: limit}}}
		for x := range cuts.Var(n) {
			p.Rows[0].Terms = append(p.Rows[0].Terms, modeltest.Term{Coef: 7 + int64(x), Var: x})
		}
		require.Len(t, requirePlainFixpoint(t, p.Relax(rand.New(rand.NewPCG(1, 1)), n/2), 0).Moves(), n)
	}
}

func TestARayIsWrittenInTheCallersUnits(t *testing.T) {
	// In steps, 2x ≤ y and y ≤ 2x.
	open := modeltest.Range{Upper: modeltest.Far}
	p := modeltest.Problem{
		Box: modeltest.Box{open, open}, Rows: []modeltest.Row{follows(2, 0, 1, 1, 0), follows(1, 1, 2, 0, 0)},
		Cost: []*big.Int{big.NewInt(-1), big.NewInt(0)}, Steps: []int64{0, 10},
	}
	c := p.Certifier(t, big.NewRat(1, 1))
	defer c.Close()
	point := modeltest.Point{1, 2}.Values()
	proved, text := c.Check(proof.Claim{Solution: point, Ray: point})
	require.True(t, proved.Unbounded)
	require.Contains(t, text, "% ray 2 0 5 1 1\n")
}
