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
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/search"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

// ample is far more work than any search here needs, so that one that never ends fails.
const ample fixpoint.Work = 1 << 30

// A way is how to search.
type way struct {
	threads           int // besides the first
	learning, certify bool
	treeOnly          bool // no cuts, probing or heuristics at the root
	turns             bool
	scouts            bool          // from the start
	nodeCuts          bool          // treeOnly, with cuts at the nodes
	budget            fixpoint.Work // 0 for ample
	start             modeltest.Point
	seed              uint64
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
		Model: p.Model(), Cost: p.CostTerms(), Threads: 1 + w.threads, Budget: ample, Seed: w.seed,
		SkipPresolve: w.treeOnly || w.seed == 1, // presolve leaves little of a small problem to search
		Improved: func(best *search.Incumbent) {
			o.improvements = append(o.improvements, modeltest.PointOf(best.Solution.Nums))
		},
	}
	if w.start != nil {
		task.Start = new(presolve.Whole(w.start.Values()))
	}
	switch {
	case w.learning:
		task.Method = search.ClauseLearning
	case w.turns:
		task.Method = search.TurnsAtOnce
	case w.scouts:
		task.Method = search.ScoutsAtOnce
	case w.nodeCuts:
		task.Method = search.CutsInTreeOnly
	case w.treeOnly:
		task.Method = search.BranchOnly
	}
	if w.certify {
		task.Log = proof.NewLog(task.Model, proof.Objective{Cost: task.Cost, Num: intervals.Of(1), Den: intervals.Of(1)})
		defer task.Log.Close()
	}
	if w.budget > 0 {
		task.Budget = w.budget
	}
	if w.threads > 0 { // on a busy machine the first thread would finish a small tree alone
		task.Suggest = func([]float64) { runtime.Gosched() }
	}
	r := search.Solve(t.Context(), task)
	require.NoError(t, r.Err)
	o.complete, o.unbounded = r.Complete, r.Ray != nil
	if r.Best != nil {
		o.best, o.cost = modeltest.PointOf(r.Best.Solution.Nums), r.Best.Cost.Num()
	}
	if r.Bound != nil {
		o.bound = r.Bound.Num()
	}
	require.NoError(t, task.Log.Write(&o.certificate, r.Claim()))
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
		shown, err := vipr.Check(t.Context(), p.CheckerModel(), &o.certificate)
		require.NoError(t, err, "%v", p)
		require.Equal(t, o.complete && least == nil, shown.Infeasible)
		if o.bound != nil && !shown.Infeasible {
			require.NotNil(t, shown.Optimum.Lower, "%v", p)
			require.GreaterOrEqual(t, shown.Optimum.Lower.Cmp(new(big.Rat).SetInt(o.bound)), 0, "the bound is not certified in %v", p)
		}
	}
}

func TestTakingTurnsEqualsEnumeration(t *testing.T) {
	modeltest.Each(t, 100, func(random *rand.Rand) {
		p, least := joined(random, 1+random.IntN(4))
		if small := modeltest.Small(random); random.IntN(3) == 0 { // which may have no solution
			p = small.Problem
			_, least = small.Best()
		}
		for seed := range uint64(4) {
			requireTrue(t, p, least, way{turns: true, seed: seed, threads: int(seed / 2), budget: fixpoint.Work(random.IntN(2) << random.IntN(18))})
		}
	})
}

func TestEachWayEqualsEnumeration(t *testing.T) {
	modeltest.Each(t, 70, func(random *rand.Rand) {
		p := modeltest.Small(random)
		_, least := p.Best()
		for _, w := range []way{{}, {treeOnly: true}, {learning: true}, {certify: true}, {certify: true, treeOnly: true}, {certify: true, learning: true}} {
			w.seed = random.Uint64N(3)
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
		requireTrue(t, p, least, way{certify: random.IntN(2) == 0, seed: random.Uint64N(2)})
	})
}

func TestThreadsShareATree(t *testing.T) {
	modeltest.Each(t, 40, func(random *rand.Rand) {
		p, least := joined(random, 3)
		requireTrue(t, p, least, way{threads: 2, treeOnly: true, certify: random.IntN(2) == 0})
	})
}

func TestThreadsScoutBesideTheRoot(t *testing.T) {
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p, least := joined(random, 3)
		requireTrue(t, p, least, way{threads: 2, scouts: true, seed: 1, certify: random.IntN(2) == 0})
	})
}

func TestAStoppedSearchSaysNothingFalse(t *testing.T) {
	modeltest.Each(t, 15, func(random *rand.Rand) {
		p, least := joined(random, 4)
		for _, w := range []way{{}, {treeOnly: true}, {learning: true}, {certify: true}, {certify: true, treeOnly: true, threads: 1}, {certify: true, learning: true}} {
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
		o := solve(t, p, way{certify: true})
		shown, err := vipr.Check(t.Context(), p.CheckerModel(), &o.certificate)
		require.NoError(t, err)
		require.Equal(t, solvable, shown.Unbounded)
		require.Equal(t, solvable, o.unbounded)
		require.Equal(t, !solvable, o.complete)
		require.Equal(t, solvable, p.Holds(o.best))
		require.Nil(t, o.bound)
	}
}
