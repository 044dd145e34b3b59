package fixpoint_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
)

// A level only rises, and is empty from full on.
type level int64

const full level = math.MaxInt64 / 2

func (l level) Equal(other level) bool { return l == other }
func (l level) IsEmpty() bool          { return l >= full }

type levels = fixpoint.Product[level]

func eachAlgorithm(t *testing.T, test func(t *testing.T, a fixpoint.Algorithm)) {
	t.Helper()
	for _, a := range []fixpoint.Algorithm{fixpoint.CI, fixpoint.CII, fixpoint.CIQ, fixpoint.CIIQ} {
		t.Run(a.String(), func(t *testing.T) { test(t, a) })
	}
}

// climb raises its one component a step at a time, so it is not idempotent.
func climb(top level) func([]level) { return func(v []level) { v[0] = max(v[0], min(v[0]+1, top)) } }

// tangle returns random monotonic functions, some not idempotent, and their least
// common fixpoint as found by applying all of them in turn.
func tangle(seed uint64) (*levels, []level) {
	random := rand.New(rand.NewPCG(seed, 0))
	want := make([]level, 6)
	d := fixpoint.NewProduct(want...)
	var sweep []func()
	for range 10 {
		pair, lag, top := random.Perm(len(want)), level(random.IntN(4)), level(random.IntN(40))
		reduce := func(v []level) { v[0], v[1] = max(v[0], min(v[1]+lag, top)), max(v[1], v[0]-1) }
		d.Add(reduce, fixpoint.Component(pair[0]), fixpoint.Component(pair[1]))
		sweep = append(sweep, func() {
			v := []level{want[pair[0]], want[pair[1]]}
			reduce(v)
			want[pair[0]], want[pair[1]] = v[0], v[1]
		})
	}
	for before := []level(nil); !slices.Equal(before, want); {
		before = slices.Clone(want)
		for _, apply := range sweep {
			apply()
		}
	}
	return d, want
}

func TestEveryOrderReachesTheLeastFixpoint(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		for seed := range uint64(100) {
			for _, agenda := range []fixpoint.Agenda{nil, fixpoint.Random(a, seed)} {
				d, want := tangle(seed)
				loop := fixpoint.Loop{Algorithm: a, Agenda: agenda}
				require.Equal(t, fixpoint.Stable, loop.Run(t.Context(), d, d.Funcs()...))
				require.Equal(t, want, d.Values())
				require.Zero(t, loop.Agenda.Len())
			}
		}
	})
}

func TestAStoppedRunCanBeResumed(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		for seed := range uint64(100) {
			d, want := tangle(seed)
			loop := fixpoint.Loop{Algorithm: a, Agenda: fixpoint.Random(a, seed), Budget: 1}
			require.Equal(t, fixpoint.Stopped, loop.Run(t.Context(), d, d.Funcs()...))
			for loop.Run(t.Context(), d) == fixpoint.Stopped {
				for c, v := range d.Values() {
					require.LessOrEqual(t, v, want[c])
				}
				loop.Budget = loop.Spent + 1 + fixpoint.Work(seed%5)
			}
			require.Equal(t, want, d.Values())
		}
	})
}

func TestOnlyTheIdempotentFormsRepeatAFunctionAtOnce(t *testing.T) {
	for a, want := range map[fixpoint.Algorithm][]fixpoint.Func{
		fixpoint.CI:   {0, 1, 0, 1, 0, 1},
		fixpoint.CIQ:  {0, 1, 0, 1, 0, 1},
		fixpoint.CII:  {0, 0, 0, 1, 1, 1},
		fixpoint.CIIQ: {0, 0, 0, 1, 1, 1},
	} {
		d := fixpoint.NewProduct[level](0, 0)
		d.Add(climb(2), 0)
		d.Add(climb(2), 1)
		var applied []fixpoint.Func
		changes := 0
		loop := fixpoint.Loop{Algorithm: a, Trace: func(g fixpoint.Func, e fixpoint.Effect) {
			applied, changes = append(applied, g), changes+len(e.Wake)
		}}
		assert.Equal(t, fixpoint.Stable, loop.Run(t.Context(), d, d.Funcs()...))
		assert.Equal(t, want, applied, a)
		assert.Equal(t, 4, changes, a)
		assert.Equal(t, fixpoint.Work(6), loop.Spent, a)
	}
}

func TestTheBudgetEndsAnEndlessClimb(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		for _, budget := range []fixpoint.Work{1, 1000, 50_001} {
			d := fixpoint.NewProduct[level](0)
			loop := fixpoint.Loop{Algorithm: a, Budget: budget}
			assert.Equal(t, fixpoint.Stopped, loop.Run(t.Context(), d, d.Add(climb(full), 0)))
			assert.Equal(t, budget, loop.Spent)
			assert.Equal(t, []level{level(budget)}, d.Values())
			assert.Equal(t, 1, loop.Agenda.Len())
		}
	})
}

func TestTheContextEndsAnEndlessClimb(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		d := fixpoint.NewProduct[level](0)
		loop := fixpoint.Loop{Algorithm: a, Budget: 1 << 20, Trace: func(fixpoint.Func, fixpoint.Effect) { cancel() }}
		assert.Equal(t, fixpoint.Stopped, loop.Run(ctx, d, d.Add(climb(full), 0)))
		spent := loop.Spent
		assert.Less(t, spent, loop.Budget/10)

		assert.Equal(t, fixpoint.Stopped, loop.Run(ctx, d))
		assert.Equal(t, spent, loop.Spent, "an ended context allows no application")
	})
}

func TestAnEmptyComponentEndsTheRunAtOnce(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		d := fixpoint.NewProduct(full - 3)
		loop := fixpoint.Loop{Algorithm: a}
		assert.Equal(t, fixpoint.Empty, loop.Run(t.Context(), d, d.Add(climb(full+9), 0)))
		assert.Equal(t, []level{full}, d.Values())
	})
}

func TestFunctionsCanBeAddedBetweenRuns(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		d := fixpoint.NewProduct[level](0, 0)
		loop := fixpoint.Loop{Algorithm: a}
		require.Equal(t, fixpoint.Stable, loop.Run(t.Context(), d, d.Add(func(v []level) { v[1] = max(v[0], v[1]) }, 0, 1)))
		require.Equal(t, fixpoint.Stable, loop.Run(t.Context(), d, d.Add(climb(7), 0)))
		assert.Equal(t, []level{7, 7}, d.Values())
	})
}

func TestAnApplicationCostsAtLeastOne(t *testing.T) {
	d := fixpoint.NewProduct[level]()
	var loop fixpoint.Loop
	assert.Equal(t, fixpoint.Stable, loop.Run(t.Context(), d, d.Add(func([]level) {})))
	assert.Equal(t, fixpoint.Work(1), loop.Spent)
}

func TestTheLoopDoesNotAllocate(t *testing.T) {
	eachAlgorithm(t, func(t *testing.T, a fixpoint.Algorithm) {
		d, ctx := fixpoint.NewProduct[level](0), t.Context()
		loop := fixpoint.Loop{Algorithm: a, Budget: 100}
		loop.Run(ctx, d, d.Add(climb(full), 0))
		assert.Zero(t, testing.AllocsPerRun(10, func() {
			loop.Budget += 1000
			loop.Run(ctx, d)
		}))
	})
}

func TestProductShowsAFunctionItsScheme(t *testing.T) {
	values := []level{10, 20, 30}
	d := fixpoint.NewProduct(values...)
	copyDown := d.Add(func(v []level) { v[1] = max(v[0], v[1]) }, 2, 0)
	onFirst := d.Add(climb(0), 0)
	d.Add(climb(0), 2)

	assert.Equal(t, fixpoint.Effect{Wake: []fixpoint.Func{copyDown, onFirst}, Work: 2}, d.Apply(copyDown))
	assert.Empty(t, d.Apply(copyDown).Wake)
	d.Values()[1] = 0
	assert.Equal(t, []level{30, 20, 30}, d.Values())
	assert.Equal(t, []level{10, 20, 30}, values)
}

func TestNames(t *testing.T) {
	assert.Equal(t, "ciiq", fixpoint.CIIQ.String())
	assert.Equal(t, "stopped", fixpoint.Stopped.String())
	assert.Equal(t, "empty", fixpoint.Empty.String())
	assert.Equal(t, "fixpoint.Algorithm(9)", fixpoint.Algorithm(9).String())
}
