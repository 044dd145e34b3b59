package proptest_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// A task is a problem with an objective, and pairs of variables that a propagator keeps apart.
type task struct {
	proptest.Problem
	objective linear.Objective
	apart     [][2]linear.Var
}

func (k task) GoString() string {
	return fmt.Sprintf("%#vobjective %v\napart %v", k.Problem, k.objective, k.apart)
}

func (k task) system() *linear.System {
	sys := k.System()
	sys.SetObjective(k.objective)
	for i, pair := range k.apart {
		sys.AddPropagator(notEqual(fmt.Sprint("apart", i), pair[0], pair[1]))
	}
	return sys
}

func (k task) clashes(point proptest.Point) bool {
	return slices.ContainsFunc(k.apart, func(pair [2]linear.Var) bool { return point[pair[0]].Equal(point[pair[1]]) })
}

func (k task) requireHolds(t require.TestingT, s linear.Solution) {
	require.True(t, k.Holds(proptest.Point(s)) && !k.clashes(proptest.Point(s)), "%v is no solution", s)
}

// A solvedTask is a task and all its solutions.
type solvedTask struct {
	task
	points []proptest.Point
}

func drawObjective(t *rapid.T, vars int) linear.Objective {
	if rapid.IntRange(0, 7).Draw(t, "kind") == 7 {
		return linear.Objective{}
	}
	unit, err := linear.Decimal(rapid.SampledFrom([]string{"1", "0.1", "2.125", "1e20"}).Draw(t, "unit"))
	require.NoError(t, err)
	o := linear.Objective{Maximize: rapid.Bool().Draw(t, "maximize"), Constant: unit.Mul(linear.Int(rapid.Int64Range(-9, 9).Draw(t, "constant")))}
	for x := range linear.Var(vars) {
		a := linear.Int(rapid.Int64Range(-30, 30).Draw(t, "cost"))
		if rapid.IntRange(0, 3).Draw(t, "plain") < 3 {
			a = a.Mul(unit)
		}
		o.Sum = append(o.Sum, linear.Term{Coef: a, Var: x})
	}
	return o
}

// knapsacks draws 10 to 16 binaries under dense rows, some of them equalities, that pass near
// one point. Some of them need a tree.
func knapsacks(t *rapid.T) (proptest.Problem, []proptest.Point) {
	n := 16 - rapid.IntRange(0, 6).Draw(t, "fewer binaries")
	p := proptest.Problem{Box: slices.Repeat(box{intervals.New(0, 1)}, n)}
	// rapid favours small and equal numbers, which make easy knapsacks.
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), uint64(n)))
	centre := random.Perm(n)   // its odd entries are the ones
	masks := make([]int, 1<<n) // the points that are left, a bit for each variable
	for mask := range masks {
		masks[mask] = mask
	}
	for range rapid.IntRange(1, 3).Draw(t, "rows") {
		var sum linear.Expr
		sums, lower := []int64{0}, rapid.Int64Range(0, 1).Draw(t, "miss")
		for x := range n {
			a := 1 + random.Int64N(999)
			sum, lower = append(sum, linear.Var(x).Times(a)), lower+a*int64(centre[x]%2)
			for _, without := range sums {
				sums = append(sums, without+a)
			}
		}
		upper := lower
		switch rapid.IntRange(0, 3).Draw(t, "relation") {
		case 3:
			lower = 0
		case 2:
			upper = sums[len(sums)-1]
		}
		p.Rows = append(p.Rows, sum.Between(lower, upper))
		masks = slices.DeleteFunc(masks, func(mask int) bool { return sums[mask] < lower || sums[mask] > upper })
	}
	points := make([]proptest.Point, len(masks))
	for i, mask := range masks {
		points[i] = make(proptest.Point, n)
		for x := range n {
			points[i][x] = intervals.Of(int64(mask >> x & 1))
		}
	}
	return p, points
}

// solvedTasks draws small problems and knapsacks, with at most so many propagators.
func solvedTasks(propagators int) *rapid.Generator[solvedTask] {
	return rapid.Custom(func(t *rapid.T) (k solvedTask) {
		if rapid.Bool().Draw(t, "large") && rapid.Bool().Draw(t, "hard") {
			k.Problem, k.points = knapsacks(t)
		} else {
			k.Problem = proptest.SmallProblems().Draw(t, "problem")
			k.points = solutions(t, k.Problem)
		}
		k.objective = drawObjective(t, len(k.Box))
		for range rapid.IntRange(0, propagators).Draw(t, "propagators") {
			x := rapid.IntRange(1, len(k.Box)-1).Draw(t, "x")
			k.apart = append(k.apart, [2]linear.Var{linear.Var(x), linear.Var(rapid.IntRange(0, x-1).Draw(t, "y"))})
		}
		k.points = slices.DeleteFunc(k.points, k.clashes)
		return k
	})
}

func drawCuts(t *rapid.T) linear.Option {
	return linear.WithCuts(rapid.SampledFrom([]linear.CutLevel{linear.FastCuts, linear.NoCuts, linear.FullCuts}).Draw(t, "cuts"))
}

func comparePoints(p, q proptest.Point) int { return slices.CompareFunc(p, q, intervals.Int.Cmp) }

func TestSolutionsAndCountEqualEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k, opts := solvedTasks(2).Draw(t, "task"), append(drawOrder(t), drawCuts(t))
		var got []proptest.Point
		for s, err := range linear.Solutions(t.Context(), k.system(), opts...) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, proptest.Point(s))
		}
		slices.SortFunc(got, comparePoints)
		slices.SortFunc(k.points, comparePoints)
		require.Zero(t, slices.CompareFunc(got, k.points, comparePoints), "want %v, got %v", k.points, got)

		want, exact := intervals.Of(int64(len(got))), linear.Optimal
		if want.IsZero() {
			exact = linear.Infeasible
		}
		for _, budget := range []fixpoint.Work{0, fixpoint.Work(rapid.Int64Range(1, 50_000).Draw(t, "budget"))} {
			n, status, err := linear.Count(t.Context(), k.system(), append(opts, linear.WithBudget(budget))...)
			require.NoError(t, err)
			if budget > 0 && status == linear.Stopped {
				require.LessOrEqual(t, n.Cmp(want), 0, "at least %v of %v", n, want)
				continue
			}
			require.Equal(t, exact, status)
			require.Equal(t, want.String(), n.String())
		}
	})
}

func TestEnumerationWithOpenEndsSaysNothingFalse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.PlantedProblems().Draw(t, "planted")
		k, seen, ended := task{Problem: p.Problem}, map[string]bool{}, true
		for s, err := range linear.Solutions(t.Context(), k.system(), linear.WithBudget(brief)) {
			if ended = err == nil && len(seen) < 200; !ended {
				require.True(t, err == nil || errors.Is(err, linear.ErrBudget), "%v", err)
				break
			}
			k.requireHolds(t, s)
			require.False(t, seen[fmt.Sprint(s)], "%v comes twice", s)
			seen[fmt.Sprint(s)] = true
		}
		require.True(t, !ended || seen[fmt.Sprint(p.Solution)], "the planted solution is lost")

		n, status, err := linear.Count(t.Context(), k.system(), linear.WithBudget(brief))
		require.NoError(t, err)
		require.NotEqual(t, linear.Infeasible, status)
		order := n.Cmp(intervals.Of(int64(len(seen))))
		require.False(t, status == linear.Optimal && order < 0, "%v, but %d were listed", n, len(seen))
		require.False(t, ended && (status == linear.Unbounded || order > 0), "%v %v, but there are %d", status, n, len(seen))
	})
}

func (k task) value(point proptest.Point) linear.Number {
	value := k.objective.Constant
	for _, term := range k.objective.Sum {
		value = value.Add(term.Coef.Mul(linear.Whole(point[term.Var])))
	}
	return value
}

func (k task) isBetter(a, b linear.Number) bool {
	if k.objective.Maximize {
		a, b = b, a
	}
	return a.Cmp(b) < 0
}

// optimum returns the best value of the objective. There must be a solution.
func (k solvedTask) optimum() linear.Number {
	best := k.value(k.points[0])
	for _, point := range k.points {
		if value := k.value(point); k.isBetter(value, best) {
			best = value
		}
	}
	return best
}

func requireSameNumber(t require.TestingT, want, got linear.Number, what string) {
	require.Equal(t, want.String(), got.String(), what)
}

// requireTrue checks all that an answer says, given the value of some solution.
func (k task) requireTrue(t require.TestingT, a *linear.Answer, reached linear.Number) {
	require.Contains(t, []linear.Status{linear.Stopped, linear.Feasible, linear.Optimal, linear.Unbounded}, a.Status)
	bound, bounded := a.Bound.Value()
	require.False(t, bounded && k.isBetter(reached, bound), "the bound %v passes %v", bound, reached)
	require.False(t, bounded && a.Status == linear.Unbounded, "unbounded, with the bound %v", bound)
	if a.Status == linear.Stopped {
		require.Nil(t, a.Solution)
		return
	}
	k.requireHolds(t, a.Solution)
	requireSameNumber(t, k.value(proptest.Point(a.Solution)), a.Objective, "the objective")
	require.False(t, bounded && k.isBetter(a.Objective, bound), "the bound %v passes the answer, %v", bound, a.Objective)
	if a.Status == linear.Optimal {
		require.True(t, bounded, "optimal, with no bound")
		requireSameNumber(t, a.Objective, bound, "the bound")
	}
}

// ample is far more than any task needs. With it, a search that never ends fails and is shrunk.
const ample fixpoint.Work = 1 << 28

// solve checks that the answer is true and, unless ctx has ended, final.
func (k solvedTask) solve(ctx context.Context, t *rapid.T, opts ...linear.Option) *linear.Answer {
	a, err := linear.Solve(ctx, k.system(), append(opts, linear.WithBudget(ample))...)
	require.NoError(t, err)
	final := []linear.Status{linear.Infeasible, linear.Stopped}
	if len(k.points) > 0 {
		final = []linear.Status{linear.Optimal, linear.Stopped, linear.Feasible}
		k.requireTrue(t, a, k.optimum())
	} else {
		require.Nil(t, a.Solution)
	}
	if ctx.Err() == nil {
		final = final[:1]
	}
	require.Contains(t, final, a.Status, "%v at %v, after %d nodes", a.Status, a.Objective, a.Nodes)
	return a
}

// A way is a method, a number of threads, and whether the model is presolved.
type way struct {
	name     string
	method   linear.Method
	threads  int
	presolve bool
}

var (
	oneThread    = way{"branching", linear.BranchAndCut, 1, true}
	threeThreads = way{"ThreeThreads", linear.BranchAndCut, 3, false}
	learning     = way{"learning", linear.ClauseLearning, 1, true}
)

func (w way) with(opts ...linear.Option) []linear.Option {
	return append(opts, linear.WithMethod(w.method), linear.WithThreads(w.threads), linear.WithPresolve(w.presolve))
}

// checkWays presolves only half the cases, since that leaves little of a small model to search.
func checkWays(t *testing.T, property func(*rapid.T, way), ways ...way) {
	t.Helper()
	for _, w := range ways {
		t.Run(w.name, rapid.MakeCheck(func(t *rapid.T) {
			w.presolve = rapid.Bool().Draw(t, "presolve")
			property(t, w)
		}))
	}
}

func optimumEqualsEnumeration(t *rapid.T, w way) {
	k := solvedTasks(2).Draw(t, "task")
	var values []linear.Number
	var found []linear.Solution
	opts := w.with(drawCuts(t), linear.WithImprovements(func(s linear.Solution, value linear.Number) {
		found, values = append(found, s), append(values, value)
	}))
	var start proptest.Point
	if len(k.points) > 0 && rapid.Bool().Draw(t, "started") {
		start = k.points[rapid.IntRange(0, len(k.points)-1).Draw(t, "start")]
		opts = append(opts, linear.WithStart(linear.Solution(slices.Clone(start))))
	}
	a := k.solve(t.Context(), t, opts...)
	for i, s := range found {
		k.requireHolds(t, s)
		requireSameNumber(t, k.value(proptest.Point(s)), values[i], "the value of an improvement")
		require.True(t, i == 0 || k.isBetter(values[i], values[i-1]), "these do not improve: %v", values)
		require.False(t, start != nil && k.isBetter(k.value(start), values[i]), "%v is worse than the start", values[i])
	}
	if len(found) > 0 {
		requireSameNumber(t, a.Objective, values[len(values)-1], "the last improvement")
	} else if a.Solution != nil {
		require.NotNil(t, start, "the solution was not reported")
		requireSameNumber(t, a.Objective, k.value(start), "the start, which nothing improved")
	}
}

func TestSolveEqualsEnumeration(t *testing.T) {
	checkWays(t, optimumEqualsEnumeration, oneThread, learning)
}

func TestThreadsEqualEnumeration(t *testing.T) { checkWays(t, optimumEqualsEnumeration, threeThreads) }

func TestAFalseStartIsRefused(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k := solvedTasks(2).Draw(t, "task")
		corner := make(proptest.Point, len(k.Box))
		for x, domain := range k.Box {
			if corner[x], _ = domain.Lower(); rapid.Bool().Draw(t, "upper") {
				corner[x], _ = domain.Upper()
			}
		}
		_, err := linear.Solve(t.Context(), k.system(), oneThread.with(linear.WithStart(linear.Solution(corner)))...)
		require.Equal(t, k.Holds(corner) && !k.clashes(corner), err == nil, "%v: %v", corner, err)
	})
}

func plantedSolutionIsRespected(t *rapid.T, w way) {
	p := proptest.PlantedProblems().Draw(t, "planted")
	k := task{Problem: p.Problem, objective: drawObjective(t, len(p.Solution))}
	a, err := linear.Solve(t.Context(), k.system(), w.with(linear.WithBudget(brief))...)
	require.NoError(t, err)
	k.requireTrue(t, a, k.value(p.Solution))
}

func TestSolveRespectsAPlantedSolution(t *testing.T) {
	checkWays(t, plantedSolutionIsRespected, oneThread, learning)
}

func TestThreadsRespectAPlantedSolution(t *testing.T) {
	checkWays(t, plantedSolutionIsRespected, threeThreads)
}

func TestOneThreadRepeatsExactly(t *testing.T) {
	checkWays(t, func(t *rapid.T, w way) {
		k := solvedTasks(1).Draw(t, "task")
		var logs [2]bytes.Buffer
		for i := range logs {
			report := func(s linear.Solution, _ linear.Number) { fmt.Fprintln(&logs[i], s) }
			a, err := linear.Solve(t.Context(), k.system(), w.with(linear.WithImprovements(report), linear.WithBudget(ample))...)
			require.NoError(t, err)
			fmt.Fprintln(&logs[i], a.Status, a.Solution, a.Nodes)
		}
		require.Equal(t, logs[0].String(), logs[1].String())
	}, oneThread, learning)
}

func certificateProvesTheAnswer(t *rapid.T, w way) {
	k := solvedTasks(0).Draw(t, "task")
	var certificate bytes.Buffer
	a := k.solve(t.Context(), t, w.with(drawCuts(t), linear.WithCertificate(&certificate))...)
	requireCertified(t, k.task, a, &certificate)
}

func requireCertified(t *rapid.T, k task, a *linear.Answer, certificate io.Reader) {
	proof, err := linear.Verify(t.Context(), k.system(), certificate)
	require.NoError(t, err)
	require.Equal(t, a.Status == linear.Infeasible, proof.Infeasible)
	if !proof.Infeasible {
		optimum, settled := proof.Optimum()
		require.True(t, settled, "the certificate leaves the optimum open")
		requireSameNumber(t, a.Objective, optimum, "the certified optimum")
	}
}

func TestSolveProvesItsAnswer(t *testing.T) { checkWays(t, certificateProvesTheAnswer, oneThread) }

func TestThreadsProveTheirAnswer(t *testing.T) {
	checkWays(t, certificateProvesTheAnswer, threeThreads)
}

// cancellingIsSafe ends the search after a while, or at an improvement if that comes first.
func cancellingIsSafe(t *rapid.T, w way) {
	k, parent := solvedTasks(1).Draw(t, "task"), t.Context()
	wait, improvements := rapid.IntRange(0, 2000).Draw(t, "microseconds"), rapid.IntRange(1, 4).Draw(t, "improvements")
	before := runtime.NumGoroutine()
	ctx, cancel := context.WithTimeout(parent, time.Duration(wait)*time.Microsecond)
	defer cancel()
	k.solve(ctx, t, w.with(linear.WithImprovements(func(linear.Solution, linear.Number) {
		if improvements--; improvements == 0 {
			cancel()
		}
	}))...)
	for deadline := time.Now().Add(5 * time.Second); runtime.NumGoroutine() > before; runtime.Gosched() {
		require.True(t, time.Now().Before(deadline), "a goroutine is left")
	}
}

func TestCancellingSolveIsSafe(t *testing.T) { checkWays(t, cancellingIsSafe, oneThread, learning) }

func TestCancellingThreadsIsSafe(t *testing.T) { checkWays(t, cancellingIsSafe, threeThreads) }

func TestSomeKnapsacksNeedATree(t *testing.T) {
	const examples = 60
	tasks := rapid.Custom(func(t *rapid.T) task {
		p, _ := knapsacks(t)
		return task{Problem: p, objective: drawObjective(t, len(p.Box))}
	})
	trees := 0
	for seed := range examples {
		a, err := linear.Solve(t.Context(), tasks.Example(seed).system(), oneThread.with()...)
		require.NoError(t, err)
		if a.Nodes > 2 {
			trees++
		}
	}
	t.Logf("%d of %d need a tree", trees, examples)
	require.Positive(t, trees)
}

func TestLearningFromAPropagatorEnds(t *testing.T) {
	k := task{apart: [][2]linear.Var{{2, 1}}}
	var sum linear.Expr
	for x, a := range []int64{17, 22, 13, 1, 28} {
		k.Box, sum = append(k.Box, intervals.New(0, 1)), append(sum, linear.Var(x).Times(a))
	}
	k.Rows = append(k.Rows, sum.Equal(53))
	a, err := linear.Solve(t.Context(), k.system(), learning.with(linear.WithBudget(brief))...)
	require.NoError(t, err)
	require.Equal(t, linear.Infeasible, a.Status)
}
