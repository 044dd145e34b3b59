package proptest_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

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

func (k task) requireHolds(t *rapid.T, s linear.Solution) {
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
// one point. Neither propagation nor the relaxation settles most of them.
func knapsacks(t *rapid.T) (proptest.Problem, []proptest.Point) {
	n := rapid.IntRange(10, 16).Draw(t, "binaries")
	p := proptest.Problem{Box: slices.Repeat(box{intervals.New(0, 1)}, n)}
	centre := rapid.SliceOfN(rapid.Int64Range(0, 1), n, n).Draw(t, "centre")
	masks := make([]int, 1<<n) // the points that are left, a bit for each variable
	for mask := range masks {
		masks[mask] = mask
	}
	for range rapid.IntRange(2, 4).Draw(t, "rows") {
		var sum linear.Expr
		sums, lower := []int64{0}, rapid.Int64Range(0, 1).Draw(t, "miss")
		for x := range n {
			a := 5 + rapid.Int64Range(0, 999).Draw(t, "weight")*37%60
			sum, lower = append(sum, linear.Var(x).Times(a)), lower+a*centre[x]
			for _, without := range sums {
				sums = append(sums, without+a)
			}
		}
		upper := lower
		switch rapid.IntRange(0, 3).Draw(t, "relation") {
		case 0, 1:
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
		if rapid.Bool().Draw(t, "hard") {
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
