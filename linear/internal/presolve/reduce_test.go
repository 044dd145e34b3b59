package presolve_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

func rangeOf(v intervals.Interval) modeltest.Range {
	r := modeltest.Range{Lower: -modeltest.Far, Upper: modeltest.Far}
	if lower, ok := v.Lower(); ok {
		r.Lower = lower.Big().Int64()
	}
	if upper, ok := v.Upper(); ok {
		r.Upper = upper.Big().Int64()
	}
	return r
}

// forOracle returns a problem as the brute force has it.
func forOracle(from *presolve.Problem) (p modeltest.Problem) {
	m := from.Model
	for x := range from.Vars() {
		p.Box, p.Cost, p.Steps = append(p.Box, rangeOf(m.Domain(x))), append(p.Cost, new(big.Int)), append(p.Steps, 0)
		if m.IsReal(x) {
			p.Steps[x] = m.StepsOf(x).Big().Int64()
		}
	}
	for _, t := range from.Cost {
		p.Cost[t.Var] = t.Coef.Big()
	}
	for r := range model.RowID(len(m.Rows)) {
		row := modeltest.Row{Range: rangeOf(m.Limits(r))}
		for _, t := range m.AppendLeft(nil, r.Upper()) {
			row.Terms = append(row.Terms, modeltest.Term{Coef: t.Coef.Big().Int64(), Var: t.Var})
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// solveWithin solves p by brute force with its open ends closed at ±reach.
func solveWithin(p modeltest.Problem, reach int64) modeltest.Mixed {
	p.Box = slices.Clone(p.Box)
	for x, r := range p.Box {
		if r.Lower == -modeltest.Far {
			p.Box[x].Lower = min(r.Upper, 0) - reach
		}
		if r.Upper == modeltest.Far {
			p.Box[x].Upper = max(r.Lower, 0) + reach
		}
	}
	return p.SolveMixed()
}

func pointOf(v modeltest.Vertex) presolve.Point {
	nums, den := v.Values()
	return presolve.Point{Nums: nums, Den: den}
}

func isSolution(p modeltest.Problem, point presolve.Point) bool {
	holds := func(terms []modeltest.Term, r modeltest.Range) bool {
		sum := new(big.Rat)
		for _, t := range terms {
			sum.Add(sum, new(big.Rat).SetFrac(new(big.Int).Mul(big.NewInt(t.Coef), point.Nums[t.Var].Big()), point.Den.Big()))
		}
		return sum.Cmp(big.NewRat(r.Lower, 1)) >= 0 && sum.Cmp(big.NewRat(r.Upper, 1)) <= 0
	}
	for x := range cuts.Var(len(p.Box)) {
		if !holds([]modeltest.Term{{Coef: 1, Var: x}}, p.Box[x]) || !p.IsReal(x) && !point.Nums[x].Mod(point.Den).IsZero() {
			return false
		}
	}
	return !slices.ContainsFunc(p.Rows, func(row modeltest.Row) bool { return !holds(row.Terms, row.Range) })
}

// drawReducible draws problems until reduce changes one.
func drawReducible(t *testing.T, random *rand.Rand, reduce func(*presolve.Problem) *presolve.Problem) (p modeltest.Problem, original, reduced *presolve.Problem) {
	t.Helper()
	for range 5000 {
		p = draw(random)
		original = presolve.New(p.Model(), p.CostTerms(), nil, nil)
		for _, given := range original.Model.Givens() {
			original.Cuts = append(original.Cuts, proof.Lemma(original.Model.Reals, given.Inequality(), 0))
		}
		if reduced = reduce(original); reduced != original {
			return p, original, reduced
		}
	}
	t.Fatal("the reduction never applies")
	return p, nil, nil
}

// checkReduction requires that each solution of the reduced problem lifts to one of the same cost, so that its optimum is
// no lower, and that it is no higher. The cuts that were carried over must still hold.
func checkReduction(t *testing.T, p modeltest.Problem, original, reduced *presolve.Problem) {
	t.Helper()
	const near, far = 3, 150 // a solution within the one is matched within the other
	q := forOracle(reduced)
	solved := solveWithin(q, near)
	for _, v := range solved.Vertices {
		lifted := reduced.Lift(pointOf(v))
		if !isSolution(p, lifted) || original.CostAt(lifted).Cmp(reduced.CostAt(pointOf(v))) != 0 {
			t.Fatalf("%v\nbecame %v\nwhose solution %v lifts to %v", p, q, v, lifted)
		}
		for x := range reduced.Vars() {
			require.True(t, q.IsReal(x) || reduced.ValueIn(lifted, x).Equal(pointOf(v).Floor(x)), "%v", p)
		}
		for _, cut := range reduced.Cuts {
			require.True(t, v.Satisfies(cut.Inequality()), "%v", p)
		}
	}
	_, want := solveWithin(p, near).Best()
	matches := func(m modeltest.Mixed) bool {
		_, got := m.Best()
		return got != nil && reduced.OriginalCost(got).Cmp(want) <= 0
	}
	require.True(t, want == nil || matches(solved) || matches(solveWithin(q, far)), "%v\nlost its optimum %v as %v", p, want, q)
}

func TestEachReductionKeepsTheOptimumAndLiftsEverySolution(t *testing.T) {
	for name, reduce := range presolve.Reductions {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			modeltest.Each(t, 200, func(random *rand.Rand) {
				p, original, reduced := drawReducible(t, random, reduce)
				checkReduction(t, p, original, reduced)
			})
		})
	}
}

func TestEachReductionOnRareShapes(t *testing.T) {
	atMost := func(limit int64, coefs ...int64) modeltest.Row {
		row := modeltest.Row{Range: modeltest.Range{Lower: -modeltest.Far, Upper: limit}}
		for x, coef := range coefs {
			row.Terms = append(row.Terms, modeltest.Term{Coef: coef, Var: cuts.Var(x)})
		}
		return row
	}
	binary, small, open := modeltest.Range{Upper: 1}, modeltest.Range{Upper: 3}, modeltest.Range{Upper: modeltest.Far}
	zero, gain, loss := new(big.Int), big.NewInt(-1), big.NewInt(1)
	for shape, p := range map[string]modeltest.Problem{
		"an integer that leaves with its row must come back whole": {
			Box: modeltest.Box{open, small}, Rows: []modeltest.Row{atMost(0, -2, 1)}, Cost: []*big.Int{zero, gain},
		},
		"one value of a binary fixes a variable, and the other only moves it": {
			Box: modeltest.Box{small, binary}, Rows: []modeltest.Row{atMost(-1, -1, -1), atMost(3, 1, 3)}, Cost: []*big.Int{gain, zero},
		},
		"a row with two open ends implies no bound": {
			Box:  modeltest.Box{{Lower: -modeltest.Far}, {Lower: -modeltest.Far, Upper: 2}},
			Rows: []modeltest.Row{atMost(1, 1, 1), atMost(2, -1)}, Cost: []*big.Int{loss, gain},
		},
		"a variable with no value is in no row": {
			Box: modeltest.Box{small, {Lower: 1}}, Rows: []modeltest.Row{atMost(2, 1)}, Cost: []*big.Int{gain, zero},
		},
		"the limits of a row cross": {
			Box: modeltest.Box{open}, Rows: []modeltest.Row{{Terms: atMost(0, 1).Terms, Range: modeltest.Range{Lower: 2, Upper: 1}}}, Cost: []*big.Int{zero},
		},
		"a big-M beside open ends": {
			Box: modeltest.Box{open, open, binary}, Rows: []modeltest.Row{atMost(2, 1, -1, -5)}, Cost: []*big.Int{gain, loss, zero},
		},
	} {
		for name, reduce := range presolve.Reductions {
			t.Run(name+": "+shape, func(t *testing.T) {
				original := presolve.New(p.Model(), p.CostTerms(), nil, nil)
				checkReduction(t, p, original, reduce(original))
			})
		}
	}
}

func reduced(p modeltest.Problem) modeltest.Problem {
	return forOracle(presolve.Reduce(context.Background(), presolve.New(p.Model(), p.CostTerms(), nil, nil), presolve.Thorough))
}

func TestBoundsThatCreepForEverAreGivenUp(t *testing.T) {
	open := modeltest.Range{Lower: 0, Upper: modeltest.Far}
	above := modeltest.Range{Lower: 1, Upper: modeltest.Far}
	p := reduced(modeltest.Problem{Box: modeltest.Box{open, open}, Rows: []modeltest.Row{
		{Terms: []modeltest.Term{{Coef: 2, Var: 0}, {Coef: -3, Var: 1}}, Range: above},
		{Terms: []modeltest.Term{{Coef: -5, Var: 0}, {Coef: 2, Var: 1}}, Range: above},
	}})
	for _, r := range p.Box {
		require.Less(t, r.Lower, int64(1)<<41)
	}
}

func TestTheEdgesOfACompleteGraphBecomeOneRow(t *testing.T) {
	const nodes = 8
	var p modeltest.Problem
	for x := range cuts.Var(nodes) {
		p.Box, p.Cost = append(p.Box, modeltest.Range{Upper: 1}), append(p.Cost, big.NewInt(-1-int64(x)))
		for y := range x {
			p.Rows = append(p.Rows, modeltest.Row{Terms: []modeltest.Term{{Coef: 1, Var: x}, {Coef: 1, Var: y}}, Range: modeltest.Range{Lower: -modeltest.Far, Upper: 1}})
		}
	}
	merged := presolve.Reductions["cliques"](presolve.New(p.Model(), p.CostTerms(), nil, nil))
	require.Len(t, merged.Model.Rows, 1)
	require.Empty(t, reduced(p).Box, "the best node dominates the others")
}

// The hash of a row or a column does not tell such coefficients apart.
func TestCoefficientsPastAWordAreParallelOnlyIfEqual(t *testing.T) {
	one, huge := intervals.Of(1), intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), 80))
	for factor, isParallel := range map[int64]bool{1: true, 2: false} {
		m := new(model.Model)
		x, y := m.AddVar("x", intervals.New(0, 5)), m.AddVar("y", intervals.New(0, 5))
		m.AddRow([]cuts.Term{{Coef: one, Var: x}, {Coef: one, Var: y}}, intervals.AtLeast(one))
		m.AddRow([]cuts.Term{{Coef: huge, Var: x}, {Coef: huge.Mul(intervals.Of(factor)), Var: y}}, intervals.AtMost(huge))
		p := presolve.New(m, nil, nil, nil)
		require.Equal(t, isParallel, presolve.Reductions["parallel columns"](p) != p)
	}
}
