package linear_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// after returns the constraint that b is at least lag more than a.
func after(a, b linear.Var, lag int64) linear.Constraint {
	return linear.Sum(b.Times(1), a.Times(-1)).AtLeast(lag)
}

func ExampleStore() {
	ctx, sys := context.Background(), linear.NewSystem()
	dig, pour := sys.Var("dig", intervals.New(0, 20)), sys.Var("pour", intervals.New(0, 20))
	sys.Add("dig first", after(dig, pour, 5))
	store, err := linear.NewStore(ctx, sys)
	if err != nil {
		log.Fatal(err)
	}

	rain, _ := store.Assume(ctx, "rain", linear.Sum(dig.Times(1)).AtLeast(7))
	for _, c := range store.Changes() {
		fmt.Println(store.Name(c.Var), c.Before, "→", c.After)
	}
	steps, _ := store.Why(pour, linear.Lower)
	for _, step := range steps {
		fmt.Println(step)
	}

	_, err = store.Assume(ctx, "deadline", linear.Sum(pour.Times(1)).AtMost(10))
	fmt.Println(err)
	_ = store.Retract(ctx, rain)
	fmt.Println(store.Interval(pour))
	// Output:
	// dig 0..15 → 7..15
	// pour 5..20 → 12..20
	// dig >= 7, from rain
	// pour >= 12, from dig first
	// conflict among rain, dig first, deadline
	// 5..20
}

// reducerFuncs makes a reducer of two functions.
type reducerFuncs struct {
	reduce  func(*linear.Box)
	explain func(*linear.Box, linear.Claim) []linear.Bound
}

func (r reducerFuncs) Reduce(b *linear.Box) { r.reduce(b) }

func (r reducerFuncs) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	if r.explain == nil {
		return b.Bounds()
	}
	return r.explain(b, c)
}

func (r reducerFuncs) over(vars ...linear.Var) linear.Propagator {
	return linear.Propagator{Name: "mine", Vars: vars, New: func() linear.Reducer { return r }}
}

// even keeps its one variable even.
type even struct{}

func (even) Reduce(b *linear.Box) {
	two := intervals.Of(2)
	if lower, ok := b.Lower(0); ok {
		b.Tighten(linear.Bound{End: linear.Lower, Value: lower.CeilDiv(two).Mul(two)}, 0)
	}
	if upper, ok := b.Upper(0); ok {
		b.Tighten(linear.Bound{End: linear.Upper, Value: upper.FloorDiv(two).Mul(two)}, 0)
	}
}

func (even) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func ExamplePropagator() {
	sys := linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 9)), sys.Var("y", intervals.New(0, 9))
	sys.Add("", after(y, x, 3))
	sys.AddPropagator(linear.Propagator{Name: "even", Vars: []linear.Var{x}, New: func() linear.Reducer { return even{} }})

	result, err := linear.Propagate(context.Background(), sys)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Interval(x), result.Interval(y))
	// Output: 4..8 0..5
}

func TestMisbehavingPropagatorLeavesTheStoreSound(t *testing.T) {
	var kept *linear.Box
	whenHigh := func(misbehave func(*linear.Box)) func(*linear.Box) {
		return func(b *linear.Box) {
			if b.Interval(0).Within(intervals.New(5, 9)) {
				b.Tighten(linear.Place(0).AtLeast(6), 0)
				misbehave(b)
			}
		}
	}
	fail := whenHigh(func(b *linear.Box) { b.Fail(0) })
	for want, r := range map[string]reducerFuncs{
		"boom":         {reduce: whenHigh(func(*linear.Box) { panic("boom") })},
		"out of range": {reduce: whenHigh(func(b *linear.Box) { b.Tighten(linear.Place(1).AtLeast(0), 0) })},
		"did not hold": {fail, func(*linear.Box, linear.Claim) []linear.Bound { return []linear.Bound{linear.Place(0).AtLeast(8)} }},
		"explaining":   {fail, func(b *linear.Box, _ linear.Claim) []linear.Bound { b.Fail(0); return nil }},
	} {
		sys := linear.NewSystem()
		x := sys.Var("x", intervals.New(0, 9))
		sys.AddPropagator(r.over(x))
		sys.AddPropagator(reducerFuncs{reduce: func(b *linear.Box) { kept = b }}.over(x))
		store, err := linear.NewStore(t.Context(), sys)
		require.NoError(t, err)

		_, err = store.Assume(t.Context(), "", linear.Sum(x.Times(1)).AtLeast(5))
		require.ErrorContains(t, err, "propagator mine: ")
		require.ErrorContains(t, err, want)
		require.Panics(t, func() { kept.Fail(0) }, "a box is dead between calls")
		require.Empty(t, store.Changes())
		require.NoError(t, store.Add(t.Context(), "", linear.Sum(x.Times(1)).AtMost(4)))
		require.Equal(t, intervals.New(0, 4), store.Interval(x))

		_, err = linear.Propagate(t.Context(), sys, linear.WithCertificate(io.Discard))
		require.ErrorContains(t, err, "cannot cover the propagator mine")
	}
}

func TestStoreThatCannotSettleStaysAsItWas(t *testing.T) {
	sys, natural := linear.NewSystem(), intervals.AtLeast(intervals.Of(0))
	n, p, q := sys.Var("n", natural), sys.Var("p", natural), sys.Var("q", natural)
	sys.Add("even", linear.Sum(n.Times(1), p.Times(-2)).Equal(0))
	store, err := linear.NewStore(t.Context(), sys, linear.WithBudget(100_000))
	require.NoError(t, err)
	odd := linear.Sum(n.Times(1), q.Times(-2)).Equal(1)
	require.ErrorIs(t, store.Add(t.Context(), "odd", odd), linear.ErrBudget)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, store.Add(ctx, "odd", odd), context.Canceled)
	require.Equal(t, natural, store.Interval(n))
	require.Equal(t, 1, store.System().NumRows())
}

func TestForeignAndSpentHandlesAreErrors(t *testing.T) {
	ctx := t.Context()
	a, _ := linear.NewStore(ctx, linear.NewSystem())
	b, _ := linear.NewStore(ctx, linear.NewSystem())
	mark, other := a.Checkpoint(), b.Checkpoint()
	assumed, err := a.Assume(ctx, "", linear.Sum().AtMost(0))
	require.NoError(t, err)
	require.Error(t, a.Rollback(ctx, other))
	require.Error(t, b.Retract(ctx, assumed))
	require.NoError(t, a.Rollback(ctx, mark))
	require.Error(t, a.Rollback(ctx, mark))
	require.Error(t, a.Retract(ctx, assumed))
	require.Error(t, a.Retract(ctx, linear.Assumption{}))
}

// project returns a network with four precedences for each task.
func project(tasks int) *linear.System {
	random, sys := rand.New(rand.NewPCG(1, 5)), linear.NewSystem()
	for j := range tasks {
		sys.Var(fmt.Sprint("t", j), intervals.New(0, 1e8))
		for range min(j, 4) {
			sys.Add("", after(linear.Var(j-1-random.IntN(min(j, 1000))), linear.Var(j), 1+random.Int64N(100)))
		}
	}
	return sys
}

// delay assumes that x starts 30 later than it could, and rolls back. It returns how many intervals that moved.
func delay(ctx context.Context, store *linear.Store, x linear.Var) (int, error) {
	earliest, _ := store.Interval(x).Lower()
	start, _ := earliest.Int64()
	mark := store.Checkpoint()
	_, err := store.Assume(ctx, "delay", linear.Sum(x.Times(1)).AtLeast(start+30))
	moved := len(store.Changes())
	err = errors.Join(err, store.Rollback(ctx, mark))
	return min(moved, len(store.Changes())), err
}

// The race detector finds whatever the stores share.
func TestStoresShareNothing(t *testing.T) {
	sys := project(500)
	sys.AddPropagator(linear.Propagator{Name: "even", Vars: []linear.Var{7}, New: func() linear.Reducer { return even{} }})
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			store, err := linear.NewStore(t.Context(), sys)
			assert.NoError(t, err)
			extra, err := store.Var("extra", intervals.New(0, 1e9))
			assert.NoError(t, err)
			assert.NoError(t, store.Add(t.Context(), "", after(499, extra, 1)))
			for x := range linear.Var(100) {
				moved, err := delay(t.Context(), store, x)
				assert.NoError(t, err)
				assert.Positive(t, moved)
			}
		})
	}
	group.Wait()
	require.Equal(t, 500, sys.NumVars())
}

func BenchmarkStore(b *testing.B) {
	sys := project(100_000)
	b.Run("afresh", func(b *testing.B) {
		for b.Loop() {
			_, _ = linear.Propagate(b.Context(), sys, linear.WithCuts(linear.NoCuts))
		}
	})
	b.Run("assume", func(b *testing.B) {
		store, err := linear.NewStore(b.Context(), sys)
		require.NoError(b, err)
		var tasks []linear.Var // whose delay moves from 50 to 99 intervals
		total := 0
		for x := linear.Var(50_000); len(tasks) < 100 && int(x) < sys.NumVars(); x += 7 {
			if moved, _ := delay(b.Context(), store, x); 50 <= moved && moved < 100 {
				tasks, total = append(tasks, x), total+moved
			}
		}
		for i := 0; b.Loop(); i++ {
			_, _ = delay(b.Context(), store, tasks[i%len(tasks)])
		}
		b.ReportMetric(float64(total)/float64(len(tasks)), "bounds")
	})
}

func TestCancelledRetractionChangesNothing(t *testing.T) {
	ctx, sys := t.Context(), linear.NewSystem()
	x, y := sys.Var("x", intervals.New(0, 99)), sys.Var("y", intervals.New(0, 99))
	store, _ := linear.NewStore(ctx, sys)
	first, _ := store.Assume(ctx, "", linear.Sum(x.Times(1)).AtLeast(5))
	require.NoError(t, store.Add(ctx, "", after(x, y, 2)))
	ended, cancel := context.WithCancel(ctx)
	cancel()
	require.ErrorIs(t, store.Retract(ended, first), context.Canceled)
	require.Equal(t, intervals.New(7, 99), store.Interval(y))
	require.NoError(t, store.Retract(ctx, first))
	require.Equal(t, intervals.New(2, 99), store.Interval(y))
}

func TestRowsAfterAVariableIsRolledBack(t *testing.T) {
	ctx, sys := t.Context(), linear.NewSystem()
	x := sys.Var("x", intervals.New(0, 99))
	store, _ := linear.NewStore(ctx, sys)
	for range 2 {
		require.NoError(t, store.Add(ctx, "", linear.Sum(x.Times(1), x.Times(1)).AtMost(50)))
		mark := store.Checkpoint()
		_, err := store.Var("y", intervals.All())
		require.NoError(t, err)
		require.NoError(t, store.Add(ctx, "", linear.Sum(x.Times(1), x.Times(1)).AtMost(10)))
		require.NoError(t, store.Rollback(ctx, mark))
	}
	require.Equal(t, intervals.New(0, 25), store.Interval(x))
}

func TestPropagatorCannotChangeItsStore(t *testing.T) {
	ctx, sys := t.Context(), linear.NewSystem()
	x := sys.Var("x", intervals.New(0, 9))
	store, _ := linear.NewStore(ctx, sys)
	mark := store.Checkpoint()
	require.NoError(t, store.AddPropagator(ctx, reducerFuncs{reduce: func(*linear.Box) {
		_, err := store.Assume(ctx, "", linear.Sum(x.Times(1)).AtMost(3))
		assert.ErrorContains(t, err, "its own propagator")
		assert.ErrorContains(t, store.Rollback(ctx, mark), "its own propagator")
	}}.over(x)))
	require.Equal(t, intervals.New(0, 9), store.Interval(x))
}
