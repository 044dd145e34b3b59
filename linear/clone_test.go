package linear_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// vast returns n·2⁸⁰, which a model keeps in its pool.
func vast(n int64) intervals.Int {
	return intervals.Of(n).Mul(intervals.Of(1 << 40)).Mul(intervals.Of(1 << 40))
}

// contents writes out a system as the solver reads it, and then what the check of solutions makes of the origin.
func contents(t *testing.T, sys *linear.System) (text string) {
	t.Helper()
	for x := range linear.Var(sys.NumVars()) {
		text += fmt.Sprintln(sys.Name(x), sys.Domain(x))
	}
	for r := range linear.Row(sys.NumRows()) {
		c := sys.Constraint(r)
		text += fmt.Sprintln(sys.RowName(r), c.Sum, c.Lower, c.Upper)
	}
	broken, err := sys.Violations(make(linear.Solution, sys.NumVars()))
	require.NoError(t, err)
	return text + fmt.Sprintln(sys.Objective(), broken)
}

// growVastly changes every part of sys, with numbers and names that depend on n.
func growVastly(sys *linear.System, n int64) {
	x := sys.Var(fmt.Sprint("x", n), intervals.AtLeast(vast(n)))
	sys.SetDomain(0, intervals.AtLeast(vast(n+1)))
	sum := linear.Sum(linear.Term{Coef: linear.Whole(vast(n)), Var: x})
	sys.Add(fmt.Sprint("row", n), linear.Constraint{Sum: sum, Lower: linear.Strict(linear.Whole(vast(n)))})
	sys.Minimize(sum)
	sum[0].Coef = linear.Int(0) // the caller's slice stays the caller's
}

func TestASystemFromAStoreOutlivesARollback(t *testing.T) {
	store, err := linear.NewStore(t.Context(), linear.NewSystem())
	require.NoError(t, err)
	mark := store.Checkpoint()
	_, err = store.Var("old", intervals.Between(vast(1), vast(2)))
	require.NoError(t, err)
	taken := store.System()
	before := contents(t, taken)

	require.NoError(t, store.Rollback(t.Context(), mark))
	_, err = store.Var("new", intervals.Between(vast(3), vast(4)))
	require.NoError(t, err)
	assert.Equal(t, before, contents(t, taken))

	fresh := linear.NewSystem()
	fresh.Var("new", intervals.Between(vast(3), vast(4)))
	assert.Equal(t, contents(t, fresh), contents(t, store.System()))
}

func TestCopiesOfASystemChangeIndependently(t *testing.T) {
	sys := linear.NewSystem()
	for n := range int64(5) { // which leaves its slices room to grow in place
		growVastly(sys, n+1)
	}
	result, err := linear.Propagate(t.Context(), sys)
	require.NoError(t, err)
	store, err := linear.NewStore(t.Context(), sys)
	require.NoError(t, err)
	tightened, stored := contents(t, result.System()), contents(t, store.System())

	copies := []*linear.System{sys.Clone(), sys.Clone(), result.System(), store.System(), sys}
	var want []string
	for i, c := range copies {
		growVastly(c, int64(10*i+10))
		want = append(want, contents(t, c))
	}
	for i, c := range copies {
		assert.Equal(t, want[i], contents(t, c), i)
	}
	assert.Equal(t, tightened, contents(t, result.System()))
	assert.Equal(t, stored, contents(t, store.System()))
}

func TestWhatACallReturnsIsTheCallersToChange(t *testing.T) {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(0, 9))
	sys.Add("", linear.Sum(x.Times(2), y.Times(2)).AtMost(11))
	sys.Maximize(linear.Sum(x.Times(2), y.Times(1)))
	result, err := linear.Propagate(t.Context(), sys, linear.WithTrace(func(s linear.Step) { clear(s.Terms) }))
	require.NoError(t, err)
	before, tightened := contents(t, sys), contents(t, result.System())
	require.NotEmpty(t, result.Cuts())
	clear(result.Cuts()[0].Terms)
	clear(sys.Constraint(0).Sum)
	clear(sys.Objective().Sum)
	assert.Equal(t, before, contents(t, sys))
	assert.Equal(t, tightened, contents(t, result.System()))

	answer, err := linear.Solve(t.Context(), sys, linear.WithImprovements(func(values linear.Solution, _ linear.Number) { clear(values) }))
	require.NoError(t, err)
	assert.Equal(t, "[5 0]", fmt.Sprint(answer.Solution))
}
