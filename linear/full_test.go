package linear_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

func ExampleResult_ObjectiveBounds() {
	sys := linear.NewSystem()
	a, b, c := sys.Var("a", intervals.New(0, 1)), sys.Var("b", intervals.New(0, 1)), sys.Var("c", intervals.New(0, 1))
	sys.Add("weight", linear.Sum(a.Times(5), b.Times(6), c.Times(7)).AtMost(10))
	sys.Maximize(linear.Sum(a.Times(10), b.Times(11), c.Times(12)))

	result, err := linear.Propagate(context.Background(), sys, linear.WithCuts(linear.FullCuts))
	if err != nil {
		log.Fatal(err)
	}
	before, after := result.ObjectiveBounds()
	fmt.Println(before.Value())
	fmt.Println(after.Value())
	// Output:
	// 19 true
	// 12 true
}

// A knapsacks is a small system in plain integers, with its solutions found by enumeration.
type knapsacks struct {
	sys       *linear.System
	rows      []linear.Constraint
	solutions [][]int64
	least     int64 // cost of a solution
}

func dot(e linear.Expr, point []int64) (sum int64) {
	for _, t := range e {
		coef, _ := t.Coef.Num().Int64()
		sum += coef * point[t.Var]
	}
	return sum
}

// randomKnapsacks returns rows that are tight near a planted point, so that the relaxation is fractional and most draws are feasible.
func randomKnapsacks(random *rand.Rand) knapsacks {
	k, n := knapsacks{sys: linear.NewSystem(), least: math.MaxInt64}, 4+random.IntN(6)
	lower, upper, planted := make([]int64, n), make([]int64, n), make([]int64, n)
	for x := range n {
		lower[x] = random.Int64N(3) - 2
		upper[x] = lower[x] + 1 + random.Int64N(2)*random.Int64N(4)
		planted[x] = lower[x] + random.Int64N(upper[x]-lower[x]+1)
		k.sys.Var(fmt.Sprint("x", x), intervals.New(lower[x], upper[x]))
	}
	sum := func() (e linear.Expr) {
		for x := range linear.Var(n) {
			e = append(e, x.Times(random.Int64N(2)*(random.Int64N(41)-15)))
		}
		return e
	}
	var limits [][2]int64
	for range 2 + random.IntN(4) {
		e := sum()
		top := dot(e, planted) + random.Int64N(8) - 1
		limit := [2]int64{top - []int64{0, 5, 1000, 1000, 1000, 1000}[random.IntN(6)], top}
		k.rows, limits = append(k.rows, e.Between(limit[0], limit[1])), append(limits, limit)
		k.sys.Add("", k.rows[len(k.rows)-1])
	}
	if random.IntN(4) > 0 {
		k.sys.Minimize(sum())
	}
	var visit func(point []int64)
	visit = func(point []int64) {
		if x := len(point); x < n {
			for v := lower[x]; v <= upper[x]; v++ {
				visit(append(point[:x:x], v))
			}
			return
		}
		for i, row := range k.rows {
			if s := dot(row.Sum, point); s < limits[i][0] || s > limits[i][1] {
				return
			}
		}
		k.solutions, k.least = append(k.solutions, point), min(k.least, dot(k.sys.Objective().Sum, point))
	}
	visit(nil)
	return k
}

// requireSound runs FullCuts, and requires that it loses no solution and can prove what it reports.
func (k knapsacks) requireSound(t *testing.T, opts ...linear.Option) *linear.Result {
	t.Helper()
	var certificate bytes.Buffer
	result := propagate(t, k.sys, append(opts, linear.WithCuts(linear.FullCuts), linear.WithCertificate(&certificate))...)
	for _, point := range k.solutions {
		for x, value := range point {
			require.True(t, result.Interval(linear.Var(x)).Contains(intervals.Of(value)), "lost %v", point)
		}
		for _, cut := range result.Cuts() {
			require.LessOrEqual(t, intervals.Of(dot(cut.Terms, point)).Cmp(cut.Upper), 0, "%s cuts off %v", cut.Name, point)
		}
	}
	_, after := result.ObjectiveBounds()
	if bound, ok := after.Value(); ok {
		require.LessOrEqual(t, bound.Cmp(linear.Int(k.least)), 0)
	}
	for _, cut := range result.Cuts() {
		require.False(t, cut.Derivation().IsConditional())
		require.Equal(t, cut.Upper, cut.Derivation().Inequality().Upper)
	}
	_, err := linear.Verify(t.Context(), k.sys, &certificate)
	require.NoError(t, err)
	return result
}

func summary(sys *linear.System, result *linear.Result) string {
	text := result.Status().String()
	for x := range linear.Var(sys.NumVars()) {
		text += " " + result.Interval(x).String()
	}
	for _, cut := range result.Cuts() {
		text += "\n" + string(format.AppendConstraint(nil, sys, cut.Constraint()))
	}
	return text
}

func TestFullCutsAreSoundAndIndependentOfOrder(t *testing.T) {
	random, stronger := rand.New(rand.NewPCG(1, 4)), 0
	for seed := range uint64(300) {
		k := randomKnapsacks(random)
		want := summary(k.sys, k.requireSound(t))
		if want != summary(k.sys, propagate(t, k.sys)) {
			stronger++
		}
		shuffled := linear.NewSystem()
		for x := range linear.Var(k.sys.NumVars()) {
			shuffled.Var(k.sys.Name(x), k.sys.Domain(x))
		}
		for _, i := range random.Perm(len(k.rows)) {
			shuffled.Add("", k.rows[i])
		}
		shuffled.SetObjective(k.sys.Objective())
		again := propagate(t, shuffled, linear.WithCuts(linear.FullCuts), linear.WithSeed(seed), linear.WithAlgorithm(fixpoint.Algorithm(seed%4)))
		require.Equal(t, want, summary(shuffled, again))
	}
	require.Greater(t, stronger, 60)
}

func TestRubbishFromTheSimplexCostsNoSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 4))
	rubbish := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 0.5, -1.5, 1e-300, 1e300, 1.0 / 3, -7}
	for i := range 300 {
		randomKnapsacks(random).requireSound(t, linear.WithSuggestions(func(numbers []float64) {
			for k := range numbers {
				switch random.IntN(2 + i%8) {
				case 0:
					numbers[k] = rubbish[random.IntN(len(rubbish))]
				case 1:
					numbers[k] += random.NormFloat64()
				}
			}
		}))
	}
}

func TestBoundOverOpenEnds(t *testing.T) {
	// The duals have no short fraction, and the free variables can absorb no residual.
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.All()), sys.Var("y", intervals.All())
	sys.Add("", linear.Sum(x.Times(1000003), y.Times(-999983)).AtLeast(5e12))
	sys.Add("", linear.Sum(x.Times(-499979), y.Times(1200007)).AtLeast(7e12))
	sys.Minimize(linear.Sum(x.Times(1), y.Times(1)))
	before, _ := propagate(t, sys, linear.WithCuts(linear.FullCuts)).ObjectiveBounds()
	require.Equal(t, linear.Inclusive(linear.Int(32140776)), before)
}

// BenchmarkSeparators reports the bound that FullCuts reaches with each separator left out, for
// the models in the folder that CINCH_MODELS names, and otherwise for the samples.
func BenchmarkSeparators(b *testing.B) {
	files, err := filepath.Glob(filepath.Join(os.Getenv("CINCH_MODELS"), "*.*p[sb]*"))
	require.NoError(b, err)
	if len(files) == 0 {
		files = []string{"../docs/examples/workshop.lin"}
	}
	for _, file := range files {
		for i, name := range []string{"none", "gomory", "rounding", "zerohalf", "covers", "cliques", "tightening", "probing", "paths", "cutsets"} {
			b.Run(filepath.Base(file)+"/without="+name, func(b *testing.B) {
				m, err := format.ReadFile(file)
				require.NoError(b, err)
				for b.Loop() {
					result, err := linear.Propagate(b.Context(), m.System, linear.WithCuts(linear.FullCuts), linear.WithoutSeparators(separate.Separator(1<<i>>1)))
					require.NoError(b, err)
					_, after := result.ObjectiveBounds()
					bound, _ := after.Value()
					b.ReportMetric(bound.Floor().Float64(), "bound")
					b.ReportMetric(float64(len(result.Cuts())), "cuts")
				}
			})
		}
	}
}

func TestNoProbeCrawls(t *testing.T) {
	sys := linear.NewSystem()
	atMost := func(name string, upper int64) linear.Var { return sys.Var(name, intervals.AtMost(intervals.Of(upper))) }
	x, y, z := atMost("x", 10), atMost("y", 999997), atMost("z", 32)
	sys.Add("", linear.Sum(z.Times(1), y.Times(-2)).Equal(-1716075))
	sys.Add("", linear.Sum(z.Times(5000000000), y.Times(-1000000001), x.Times(-11000000001)).Equal(-858008000858063))
	require.Equal(t, linear.Fixpoint, propagate(t, sys, linear.WithCuts(linear.FullCuts)).Status())
}

func TestEveryTracedStepHoldsForEverySolution(t *testing.T) {
	random, steps := rand.New(rand.NewPCG(5, 4)), 0
	for range 60 {
		k := randomKnapsacks(random)
		propagate(t, k.sys, linear.WithCuts(linear.FullCuts), linear.WithTrace(func(s linear.Step) {
			steps++
			for _, point := range k.solutions {
				require.LessOrEqual(t, intervals.Of(dot(s.Terms, point)).Cmp(s.Upper), 0, "a step from %v loses %v", s.From, point)
			}
		}))
	}
	require.Positive(t, steps)
}
