package linear_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func ExampleRepairLimits() {
	sys := linear.NewSystem()
	vans := sys.Var("vans", intervals.New(0, 9))
	load := sys.Add("load", linear.Sum(vans.Times(2)).AtLeast(7))
	sys.Add("budget", linear.Sum(vans.Times(30)).AtMost(100))
	repair, err := linear.RepairLimits(context.Background(), sys, linear.Leeway{KeepRows: []linear.Row{load}})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, change := range repair.Rows {
		fmt.Println(repair.Status, sys.RowName(change.Row), change.Old.Upper, "→", change.New.Upper)
	}
	// Output: optimal budget 100 → 120
}

func TestARepairOverRealsIsExact(t *testing.T) {
	sys := linear.NewSystem()
	x := sys.Real("x", closedRange(linear.Int(0), quotient(1, 7)))
	need := sys.Add("need", linear.Sum(x.Times(3)).Equal(1))
	sys.Maximize(linear.Sum(x.Times(2)))

	repair, err := linear.RepairLimits(t.Context(), sys, linear.Leeway{})
	require.NoError(t, err)
	require.Equal(t, "[{0 {1..1 3/7..3/7 4/7}}] []", fmt.Sprint(repair.Rows, repair.Bounds))
	require.Equal(t, sys.Objective(), repair.System.Objective())

	for _, leeway := range []linear.Leeway{{MoveBounds: true}, {KeepRows: []linear.Row{need}}} {
		repair, err = linear.RepairLimits(t.Context(), sys, leeway)
		require.NoError(t, err)
		require.Equal(t, "[] [{0 {0..1/7 0..1/3 4/21}}]", fmt.Sprint(repair.Rows, repair.Bounds))
	}
}

func TestARepairedMixedSystemHasASolutionByElimination(t *testing.T) {
	random, repaired := rand.New(rand.NewPCG(1, 2)), 0
	solvable := func(sys *linear.System) bool {
		return holdsWithin(sys, []linear.Range{sys.Range(0), sys.Range(1), sys.Range(2)}, []linear.Row{0, 1, 2, 3, 4})
	}
	for i := range 100 {
		sys := smallMixedSystem(random, i%2 == 0)
		repair, err := linear.RepairLimits(t.Context(), sys, linear.Leeway{MoveBounds: i%3 == 0})
		require.NoError(t, err)
		require.Equal(t, linear.Optimal, repair.Status)
		require.Equal(t, solvable(sys), repair.Total.Sign() == 0)
		require.True(t, solvable(repair.System))
		repaired += repair.Total.Sign()
	}
	require.Greater(t, repaired, 20)
}

// stopper allows everything, and ends a context once it has been called so many times.
type stopper struct {
	left   *int
	cancel func()
}

func (s stopper) Reduce(*linear.Box) {
	if *s.left--; *s.left == 0 {
		s.cancel()
	}
}

func (stopper) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func TestARepairThatIsStoppedClaimsOnlyWhatIsProved(t *testing.T) {
	seen := map[linear.Status]bool{}
	for calls := 1; !seen[linear.Optimal]; calls *= 2 {
		ctx, cancel := context.WithCancel(t.Context())
		random, sys := rand.New(rand.NewPCG(3, 4)), linear.NewSystem()
		var vars []linear.Var
		for x := range 12 {
			vars = append(vars, sys.Var("x"+strconv.Itoa(x), intervals.New(0, 1)))
		}
		for range 3 { // even sums with odd limits
			var sum linear.Expr
			for _, x := range vars {
				sum = append(sum, x.Times(2*random.Int64N(50)))
			}
			sys.Add("", sum.Equal(301))
		}
		left := calls
		sys.AddPropagator(linear.Propagator{Name: "stop", Vars: vars, New: func() linear.Reducer { return stopper{&left, cancel} }})
		repair, err := linear.RepairLimits(ctx, sys, linear.Leeway{})
		cancel()
		require.NoError(t, err)
		seen[repair.Status] = true
		require.Equal(t, repair.Status == linear.Stopped, repair.System == nil)
		require.Equal(t, repair.Status == linear.Feasible, repair.AtLeast.Cmp(repair.Total) < 0)
	}
	require.True(t, seen[linear.Stopped] && seen[linear.Feasible], "%v", seen)
}

func TestARepairRefusesWhatIsNotInTheSystem(t *testing.T) {
	_, err := linear.RepairLimits(t.Context(), linear.NewSystem(), linear.Leeway{KeepRows: []linear.Row{0}})
	require.EqualError(t, err, "row 0 is not in the system")
	_, err = linear.RepairLimits(t.Context(), linear.NewSystem(), linear.Leeway{KeepBounds: []linear.Var{0}})
	require.EqualError(t, err, "variable 0 is not in the system")
}
