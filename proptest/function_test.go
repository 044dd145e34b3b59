package proptest_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

func narrow(t *rapid.T, row linear.Constraint, b box) box {
	narrowed, err := row.Narrow(b)
	require.NoError(t, err)
	return narrowed
}

func TestOneApplicationEqualsTheTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyProblems().Draw(t, "problem")
		for i, row := range p.Rows {
			halves := halvesOf(proptest.Problem{Box: p.Box, Rows: p.Rows[i : i+1]})
			requireSameBox(t, narrowAll(p.Box, halves...), narrow(t, row, p.Box))
		}
	})
}

func TestOneApplicationKeepsTheSolutions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.SmallProblems().Draw(t, "problem")
		p.Rows = p.Rows[:1]
		narrowed := proptest.Problem{Box: narrow(t, p.Rows[0], p.Box), Rows: p.Rows}
		require.Equal(t, solutions(t, p), solutions(t, narrowed))
	})
}

func TestOneApplicationIsInflationaryAndMonotonic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyProblems().Draw(t, "problem")
		inner := drawInside(t, p.Box)
		for _, row := range p.Rows {
			narrowed := narrow(t, row, p.Box)
			requireWithin(t, narrowed, p.Box)
			requireWithin(t, narrow(t, row, inner), narrowed)
		}
	})
}

func TestApplicationsInAnyOrderReachTheEnginesFixpoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.SmallProblems().Draw(t, "problem")
		want := propagate(t, p, linear.WithCuts(linear.NoCuts)).Box
		var scheme []fixpoint.Component
		for x := range p.Box {
			scheme = append(scheme, fixpoint.Component(x))
		}
		for _, a := range algorithms {
			state := fixpoint.NewProduct(p.Box...)
			for _, row := range p.Rows {
				state.Add(func(b []intervals.Interval) { copy(b, narrow(t, row, b)) }, scheme...)
			}
			loop := fixpoint.Loop{Algorithm: a, Agenda: fixpoint.Random(a, rapid.Uint64().Draw(t, "seed"))}
			loop.Run(t.Context(), state, state.Funcs()...)
			requireSameBox(t, want, state.Values())
		}
	})
}
