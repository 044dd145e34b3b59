package linear_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func ExampleRepair() {
	sys := linear.NewSystem()
	crates := sys.Var("crates", intervals.New(0, 9))
	loose := sys.Real("loose", linear.Range{Lower: linear.Inclusive(linear.Int(0))})
	sys.Add("need", linear.Sum(crates.Times(4), loose.Times(3)).AtLeast(10))
	sys.SetObjective(linear.Objective{Sum: linear.Sum(crates.Times(1), loose.Times(1))})

	near := make(linear.Values, 2)
	near[crates], _ = linear.Decimal("1.9999999")
	near[loose], _ = linear.Decimal("0.6666667")
	answer, err := linear.Repair(context.Background(), sys, near)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(answer.Status, answer.Values, answer.Objective)
	// Output: optimal [2 2/3] 8/3
}

func TestRepairFindsASolutionExactlyIfTheIntegersHaveOne(t *testing.T) {
	repaired := 0
	for seed := range uint64(300) {
		sys, on := smallMixedSystem(rand.New(rand.NewPCG(seed, 2)), true), int64(seed%3)
		answer, err := linear.Repair(t.Context(), sys, linear.Values{quotient(5*on+int64(seed%5)-2, 5), {}, {}})
		require.NoError(t, err, seed)
		require.Equal(t, "0..1", sys.Range(0).String())
		box := []linear.Range{closedRange(linear.Int(on), linear.Int(on)), sys.Range(1), sys.Range(2)}
		require.Equal(t, on <= 1 && holdsWithin(sys, box, []linear.Row{0, 1, 2, 3, 4}), answer.Values != nil, seed)
		if answer.Values != nil {
			repaired++
			require.Zero(t, answer.Values[0].Cmp(linear.Int(on)), seed)
		}
	}
	require.Greater(t, repaired, 10)

	_, err := linear.Repair(t.Context(), linear.NewSystem(), linear.Values{{}})
	require.EqualError(t, err, "there are 1 values for 0 variables")
}

func TestConditionalRowsOverRealsAreCertified(t *testing.T) {
	for seed := range uint64(200) {
		sys := smallMixedSystem(rand.New(rand.NewPCG(seed, 3)), true)
		sys.SetObjective(linear.Objective{Sum: linear.Sum(linear.Var(0).Times(1), linear.Var(1).Times(-2), linear.Var(2).Times(3))})
		var text bytes.Buffer
		answer, err := linear.Solve(t.Context(), sys, linear.WithCertificate(&text), linear.WithThreads(1))
		require.NoError(t, err, seed)
		proof, err := linear.Verify(t.Context(), sys, &text)
		require.NoError(t, err, seed)
		require.Equal(t, !holdsWithin(sys, []linear.Range{sys.Range(0), sys.Range(1), sys.Range(2)}, []linear.Row{0, 1, 2, 3, 4}), proof.Infeasible, seed)
		optimum, settled := proof.Optimum()
		require.Equal(t, !proof.Infeasible, settled, seed)
		require.Zero(t, optimum.Cmp(answer.Objective), seed)
	}
}
