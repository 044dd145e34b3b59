package proptest_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// marketSplit returns a system that takes any search far longer than a test, and one of its solutions.
func marketSplit(random *rand.Rand) (*linear.System, linear.Solution) {
	sys, planted := linear.NewSystem(), make(linear.Solution, 60)
	var cost linear.Expr
	for i := range planted {
		planted[i] = intervals.Of(random.Int64N(2))
		cost = append(cost, sys.Var(fmt.Sprint("x", i), intervals.New(0, 1)).Times(random.Int64N(50)))
	}
	for range 7 {
		var sum linear.Expr
		for x := range linear.Var(len(planted)) {
			sum = append(sum, x.Times(random.Int64N(100)))
		}
		value := linear.Inclusive(sum.At(planted))
		sys.Add("", linear.Constraint{Sum: sum, Lower: value, Upper: value})
	}
	sys.Minimize(cost)
	return sys, planted
}

// crowdedProject has a schedule, and a best one that is hard to prove.
func crowdedProject(random *rand.Rand) *schedule.Project {
	p := &schedule.Project{Resources: []schedule.Resource{{Name: "a", Capacity: 13}, {Name: "b", Capacity: 17}}}
	for t := range 90 {
		p.Tasks = append(p.Tasks, schedule.Task{
			Name: fmt.Sprint("t", t), Duration: schedule.Time(1 + random.IntN(30)),
			Needs: map[string]schedule.Amount{"a": schedule.Amount(1 + random.IntN(9)), "b": schedule.Amount(1 + random.IntN(11))},
		})
	}
	return p
}

// Each long call is stopped at random moments. It must return soon, say nothing false and leave no goroutine behind.
func TestEveryLongCallCanBeCancelled(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	sys, planted := marketSplit(random)
	project := crowdedProject(random)
	for name, call := range map[string]func(context.Context, *testing.T){
		"Propagate": func(ctx context.Context, t *testing.T) {
			var certificate bytes.Buffer
			result, err := linear.Propagate(ctx, sys, linear.WithCuts(linear.FullCuts), linear.WithCertificate(&certificate))
			require.NoError(t, err)
			broken, err := result.System().Violations(planted)
			require.NoError(t, err)
			require.Empty(t, broken)
			if _, err = linear.Verify(ctx, sys, &certificate); err != nil {
				require.ErrorIs(t, err, context.DeadlineExceeded)
			}
		},
		"Solve": func(ctx context.Context, t *testing.T) {
			answer, err := linear.Solve(ctx, sys, linear.WithThreads(3))
			require.NoError(t, err)
			require.NotEqual(t, linear.Infeasible, answer.Status)
			bound, _ := answer.Bound.Value()
			require.LessOrEqual(t, bound.Cmp(sys.Objective().At(planted)), 0)
		},
		"Count": func(ctx context.Context, t *testing.T) {
			_, status, err := linear.Count(ctx, sys)
			require.NoError(t, err)
			require.Equal(t, linear.Stopped, status)
		},
		"Solutions": func(ctx context.Context, t *testing.T) {
			var last error
			for _, err := range linear.Solutions(ctx, sys) {
				last = err
			}
			require.ErrorIs(t, last, context.DeadlineExceeded)
		},
		"Explain": func(ctx context.Context, t *testing.T) {
			explanation, err := linear.Explain(ctx, sys)
			require.NoError(t, err)
			require.Empty(t, explanation.Rows)
		},
		"schedule.Solve": func(ctx context.Context, t *testing.T) {
			s, err := schedule.Solve(ctx, project, schedule.WithThreads(3))
			require.NoError(t, err)
			require.NotEqual(t, linear.Infeasible, s.Status)
		},
		"schedule.Explain": func(ctx context.Context, t *testing.T) {
			explanation, err := schedule.Explain(ctx, project)
			require.NoError(t, err)
			require.Empty(t, explanation.Rules)
		},
	} {
		t.Run(name, func(t *testing.T) {
			goroutines := runtime.NumGoroutine()
			for range 8 {
				limit := time.Duration(random.Int64N(1 << (17 + random.IntN(11))))
				ctx, cancel := context.WithTimeout(t.Context(), limit)
				start := time.Now()
				call(ctx, t)
				cancel()
				require.Less(t, time.Since(start), limit+3*time.Second) // generous, for a busy machine
			}
			for wait := 0; runtime.NumGoroutine() > goroutines && wait < 200; wait++ {
				time.Sleep(10 * time.Millisecond)
			}
			require.LessOrEqual(t, runtime.NumGoroutine(), goroutines)
		})
	}
}
