package linear_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

func ExampleSolve() {
	sys := linear.NewSystem()
	vans, trucks := sys.Var("vans", intervals.New(0, 9)), sys.Var("trucks", intervals.New(0, 9))
	sys.Add("load", linear.Sum(vans.Times(2), trucks.Times(5)).AtLeast(11))
	sys.Minimize(linear.Sum(vans.Times(3), trucks.Times(5)))

	answer, err := linear.Solve(context.Background(), sys)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, answer.Objective, answer.Solution[vans], answer.Solution[trucks])
	// Output: optimal 13 1 2
}

// requireSolved requires the answer that enumeration gives, from a search that skips the work at the root.
func (k knapsacks) requireSolved(t *testing.T, opts ...linear.Option) *linear.Answer {
	t.Helper()
	a, err := linear.Solve(t.Context(), k.sys, append(opts, linear.WithBareTree())...)
	require.NoError(t, err)
	if len(k.solutions) == 0 {
		require.Equal(t, linear.Infeasible, a.Status)
		return a
	}
	require.Equal(t, linear.Optimal, a.Status)
	require.Equal(t, linear.Int(k.least), a.Objective)
	return a
}

func TestTreeWithThreadsAndCertificates(t *testing.T) {
	random, trees := rand.New(rand.NewPCG(3, 6)), 0
	for range 250 {
		k := randomKnapsacks(random)
		k.requireSolved(t, linear.WithThreads(3))
		var certificate bytes.Buffer
		if k.requireSolved(t, linear.WithCertificate(&certificate)).Nodes > 2 {
			trees++
		}
		proof, err := linear.Verify(t.Context(), k.sys, &certificate)
		require.NoError(t, err)
		require.Equal(t, len(k.solutions) == 0, proof.Infeasible)
	}
	require.Greater(t, trees, 25)
}

func TestRubbishFromTheSimplexCostsNoOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 6))
	rubbish := []float64{math.NaN(), math.Inf(1), 0, 0.5, -1.5, 1e300, 1e-300}
	for range 150 {
		randomKnapsacks(random).requireSolved(t, linear.WithThreads(1), linear.WithSuggestions(func(numbers []float64) {
			for k := range numbers {
				if random.IntN(3) == 0 {
					numbers[k] = rubbish[random.IntN(len(rubbish))]
				}
			}
		}))
	}
}

func TestSearchesThatMustEnd(t *testing.T) {
	for text, want := range map[string]string{
		"x in 0..; a,b,c,d,e,f,g,h,i,j in 0..1; a+b+c+d+e+f+g+h+i+j <= 0; maximize x": "unbounded",
		"x, y in 0..; minimize 100000000000000 x - y":                                 "unbounded",
		"x, y in 0..; x - y <= 3; maximize x + y":                                     "unbounded",
		// The box empties at level 0, while a deeper node is being entered.
		"a in -1..0; b in -1..2; c in 0..3; d in -3..0; e in -3..1; minimize -10a - 2b - 10c + 11d + 2e;" +
			"-299999999998a + 900000000002b + 1200000000000c - 499999999999d - 399999999999e = 5000000000004": "infeasible",
		"x, y in 0..; x + y <= 7; maximize x + 2y":                    "optimal 14",
		"x, y in 0..1000000000; x + y <= 1000000000; maximize x + 2y": "optimal 2000000000",
	} {
		m, err := format.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n")), "a.lin")
		require.NoError(t, err)
		for _, method := range []linear.Method{linear.BranchAndCut, linear.ClauseLearning} {
			a, err := linear.Solve(t.Context(), m.System, linear.WithMethod(method), linear.WithBudget(1e8))
			require.NoError(t, err)
			require.Contains(t, fmt.Sprint(a.Status, " ", a.Objective), want, "%s by method %d", text, method)
		}
	}
}
