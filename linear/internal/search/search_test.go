package search_test

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
	"github.com/cinch-solver/cinch/linear/internal/search"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

// ample is far more work than any search here needs, so that one that never ends fails.
const ample fixpoint.Work = 1 << 30

// A way is how to search.
type way struct {
	threads           int // besides the first
	learning, certify bool
	treeOnly          bool          // no cuts, probing or heuristics at the root
	budget            fixpoint.Work // 0 for ample
	start             modeltest.Point
}

// An outcome is what a search says.
type outcome struct {
	best                modeltest.Point
	cost, bound         *big.Int // or nil
	improvements        []modeltest.Point
	complete, unbounded bool
	certificate         bytes.Buffer
}

// solve is the only function here that calls the package.
func solve(t *testing.T, p modeltest.Problem, w way) *outcome {
	o := new(outcome)
	task := search.Task{
		Model: p.Model(), Cost: p.CostTerms(), Host: func(*engine.Engine) {}, Start: w.start.Values(),
		Threads: 1 + w.threads, Budget: ample, Learning: w.learning, Certify: w.certify, Bare: w.treeOnly,
		Improved: func(point search.Point, _ intervals.Int) {
			o.improvements = append(o.improvements, modeltest.PointOf(point))
		},
	}
	if w.budget > 0 {
		task.Budget = w.budget
	}
	if w.threads > 0 { // on a busy machine the first thread would finish a small tree alone
		task.Suggest = func([]float64) { runtime.Gosched() }
	}
	r := search.Solve(t.Context(), task)
	defer r.Log.Close()
	require.NoError(t, r.Err)
	o.complete, o.unbounded = r.Complete, r.Unbounded
	if r.Best != nil {
		o.best, o.cost = modeltest.PointOf(r.Best), r.Cost.Big()
	}
	if r.HasBound {
		o.bound = r.Bound.Big()
	}
	if w.certify {
		objective := prooflog.Objective{Cost: task.Cost, Num: intervals.Of(1), Den: intervals.Of(1)}
		require.NoError(t, r.Log.WriteTo(&o.certificate, objective, prooflog.Claim{Solution: r.Best, Proved: r.Complete, Proof: r.Proof}))
	}
	return o
}

// requireTrue searches p, whose least cost is nil if it has no solution, and checks all that the search says.
func requireTrue(t *testing.T, p modeltest.Problem, least *big.Int, w way) {
	t.Helper()
	o, last := solve(t, p, w), w.start
	for _, point := range o.improvements {
		require.True(t, p.Holds(point), "%v is no solution of %v", point, p)
		require.True(t, last == nil || p.CostAt(point).Cmp(p.CostAt(last)) < 0, "%v does not improve on %v in %v", point, last, p)
		last = point
	}
	require.Equal(t, last, o.best)
	require.False(t, o.unbounded)
	require.True(t, o.complete || w.budget > 0, "no end: %v", p)
	if o.best != nil {
		require.Equal(t, p.CostAt(o.best).String(), o.cost.String())
	}
	if o.bound != nil && least != nil {
		require.LessOrEqual(t, o.bound.Cmp(least), 0, "the bound %v passes the optimum %v of %v", o.bound, least, p)
	}
	if o.complete {
		require.Equal(t, least.String(), o.cost.String(), "the optimum of %v", p)
		require.Equal(t, least.String(), o.bound.String(), "the bound of %v", p)
	}
	if w.certify {
		proof, err := vipr.Check(t.Context(), p.CheckerModel(), &o.certificate)
		require.NoError(t, err, "%v", p)
		require.Equal(t, o.complete && least == nil, proof.Infeasible)
		if o.complete && least != nil {
			require.Equal(t, least.String(), proof.Optimum.Lower.RatString())
		}
	}
}

func TestEachWayEqualsEnumeration(t *testing.T) {
	modeltest.Each(t, 70, func(random *rand.Rand) {
		p := modeltest.Small(random)
		_, least := p.Best()
		for _, w := range []way{{}, {treeOnly: true}, {learning: true}, {certify: true}, {certify: true, treeOnly: true}} {
			if least != nil && random.IntN(3) == 0 {
				w.start = p.Solutions[random.IntN(len(p.Solutions))]
			}
			requireTrue(t, p.Problem, least, w)
		}
	})
}

// joined draws so many solvable problems as one. Some parts are soon fixed, and the search restarts without them.
func joined(random *rand.Rand, n int) (p modeltest.Problem, least *big.Int) {
	var parts []modeltest.Problem
	for least = new(big.Int); len(parts) < n; {
		part := modeltest.Small(random)
		if best, cost := part.Best(); best != nil {
			parts = append(parts, part.Problem)
			least.Add(least, cost)
		}
	}
	return modeltest.Join(random, parts...), least
}

func TestIndependentPartsAddUp(t *testing.T) {
	modeltest.Each(t, 40, func(random *rand.Rand) {
		p, least := joined(random, 3)
		requireTrue(t, p, least, way{})
	})
}

func TestThreadsShareATree(t *testing.T) {
	modeltest.Each(t, 40, func(random *rand.Rand) {
		p, least := joined(random, 3)
		requireTrue(t, p, least, way{threads: 2, treeOnly: true})
	})
}

func TestAStoppedSearchSaysNothingFalse(t *testing.T) {
	modeltest.Each(t, 15, func(random *rand.Rand) {
		p, least := joined(random, 4)
		for _, w := range []way{{}, {treeOnly: true}, {learning: true}, {certify: true}} {
			w.budget = 1 << (10 + random.IntN(11))
			requireTrue(t, p, least, w)
		}
	})
}

// The cost −x0 falls for ever along x0 = x1, unless the rows have no integer solution at all.
func TestARayMeansUnboundedOnlyWithASolution(t *testing.T) {
	for twice, solvable := range map[int64]bool{4: true, 5: false} {
		p := modeltest.Problem{
			Box:  modeltest.Box{{Upper: modeltest.Far}, {Upper: modeltest.Far}},
			Rows: []modeltest.Row{{Terms: []modeltest.Term{{Coef: 2, Var: 0}, {Coef: -2, Var: 1}}, Range: modeltest.Range{Lower: twice, Upper: twice}}},
			Cost: []*big.Int{big.NewInt(-1), new(big.Int)},
		}
		o := solve(t, p, way{})
		require.Equal(t, solvable, o.unbounded)
		require.Equal(t, !solvable, o.complete)
		require.Equal(t, solvable, p.Holds(o.best))
		require.Nil(t, o.bound)
	}
}
