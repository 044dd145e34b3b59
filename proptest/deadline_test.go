package proptest_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// denseKnapsacks returns a system of dense rows "at most half of the total weight", and a value to maximize.
func denseKnapsacks(vars, rows int, upper int64, weight func() linear.Number) *linear.System {
	sys := linear.NewSystem()
	for i := range vars {
		sys.Var(fmt.Sprint("x", i), intervals.New(0, upper))
	}
	draw := func() (sum linear.Expr, half linear.Number) {
		for x := range linear.Var(vars) {
			sum = append(sum, linear.Term{Coef: weight(), Var: x})
			if x%2 == 0 {
				half = half.Add(sum[x].Coef.Mul(linear.Int(upper)))
			}
		}
		return sum, half
	}
	for range rows {
		sum, half := draw()
		sys.Add("", linear.Constraint{Sum: sum, Upper: linear.Inclusive(half)})
	}
	value, _ := draw()
	sys.Maximize(value)
	return sys
}

// In these systems a single step, one conflict or one exact bound, takes many seconds unless it polls.
func TestADeadlineReachesInsideLongSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	small := func() linear.Number { return linear.Int(1 + random.Int64N(999)) }
	huge := func() linear.Number {
		var digits strings.Builder
		for range 15 {
			fmt.Fprint(&digits, 1e17+random.Int64N(9e17))
		}
		n, err := linear.Decimal(digits.String())
		require.NoError(t, err)
		return n
	}
	for name, c := range map[string]struct {
		sys    *linear.System
		method linear.Method
	}{
		"conflicts on long rows": {denseKnapsacks(20_000, 6, 1, small), linear.ClauseLearning},
		"bounds of huge numbers": {denseKnapsacks(50, 45, 7, huge), linear.BranchAndCut},
	} {
		t.Run(name, func(t *testing.T) {
			const limit = 500 * time.Millisecond
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			defer cancel()
			start := time.Now()
			answer, err := linear.Solve(ctx, c.sys, linear.WithMethod(c.method), linear.WithThreads(1))
			require.NoError(t, err)
			require.NotEqual(t, linear.Infeasible, answer.Status)
			require.Less(t, time.Since(start), limit+3*time.Second) // generous, for a busy machine
		})
	}
}
