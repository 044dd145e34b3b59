package relations_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/fixpoint/relations"
)

// Note 1: the solutions are the join of the constraints and the domains.
func TestJoinAndProject(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(1, 3).Draw(t, "problem")
		all := slices.Clone(p.Constraints)
		for x, values := range p.Domains {
			all = append(all, must(relations.New([]Var{Var(x)}, slices.Collect(slices.Chunk(values, 1))...)))
		}
		joined := must(relations.Join(t.Context(), rapid.Permutation(all).Draw(t, "relations")...))
		require.Equal(t, solutions(p), tableOf(joined))
		require.True(t, joined.Equal(must(relations.New(joined.Scheme(), joined.Tuples()...))))

		s := rapid.Permutation(joined.Scheme()).Draw(t, "order")[:rapid.IntRange(0, len(p.Domains)).Draw(t, "arity")]
		projected := must(joined.Project(s...))
		require.Equal(t, s, projected.Scheme())
		require.Equal(t, shadow(space(p.Domains), s, solutions(p)), tableOf(projected))
	})
}

func TestRelationKeepsNoSliceOfItsCaller(t *testing.T) {
	scheme, tuple := []Var{0, 1}, []int{3, 4}
	r := must(relations.New(scheme, tuple, tuple))
	scheme[0], tuple[0], r.Scheme()[1], r.Tuples()[0][1] = 9, 9, 9, 9
	require.Equal(t, "[0 1]: [[3 4]]", r.String())
}

func TestNaNEqualsItself(t *testing.T) {
	r, err := relations.New([]Var{0}, []float64{math.NaN()}, []float64{math.NaN()})
	require.NoError(t, err)
	require.Len(t, r.Tuples(), 1)
	p := relations.Problem[float64]{Domains: [][]float64{{1, math.NaN()}}, Constraints: []relations.Relation[float64]{r}}
	p, outcome, err := p.Reduce(t.Context(), relations.Arc(), fixpoint.Loop{})
	require.NoError(t, err)
	require.Equal(t, fixpoint.Stable, outcome)
	require.Len(t, p.Domains[0], 1)
}

func TestBadRelation(t *testing.T) {
	_, err := relations.New([]Var{0, 1}, []int{1})
	require.ErrorContains(t, err, "1 values")
	_, err = relations.New[int]([]Var{-1})
	require.ErrorContains(t, err, "negative")
	_, err = less(0, 1).Project(1, 1)
	require.ErrorContains(t, err, "twice")
	_, err = less(0, 1).Project(2)
	require.ErrorContains(t, err, "not in the scheme")
}

func TestBadProblem(t *testing.T) {
	unary := over(must(relations.New([]Var{0}, []int{1})))
	for _, c := range []struct {
		problem Problem
		rule    relations.Rule
		want    string
	}{
		{over(), relations.Rule{}, "zero Rule"},
		{over(Relation{}), relations.Arc(), "no variable"},
		{over(less(0, 3)), relations.Arc(), "no domain"},
		{unary, relations.BinaryArc(), "binary"},
		{unary, relations.Path(), "binary"},
		{unary, relations.DirectionalArc(0, 1, 2), "binary"},
		{unary, relations.DirectionalPath(0, 1, 2), "binary"},
		{over(), relations.DirectionalArc(0, 1), "not an order"},
		{over(), relations.DirectionalArc(0, 1, 1), "twice"},
		{over(), relations.DirectionalPath(0, 1, 3), "not an order"},
		{unary, relations.Relaxation(nil), "no constraint"},
		{unary, relations.Relaxation([]int{0, 1}), "not among"},
		{unary, relations.Relaxation([]int{-1}), "not among"},
		{over(), relations.Relational(0), "m ≥ 1"},
		{Problem{Domains: make([][]int, 64)}, relations.Relational(1), "too large"},
		{Problem{Domains: make([][]int, 8)}, relations.Relational(9), "too large"},
		{Problem{Domains: make([][]int, 1000)}, relations.Path(), "too large"},
	} {
		_, _, err := c.problem.Reduce(t.Context(), c.rule, fixpoint.Loop{})
		require.ErrorContains(t, err, c.want)
	}
}

func TestExplodingJoin(t *testing.T) {
	p := Problem{Domains: slices.Repeat([][]int{{0, 1}}, 200)}
	var group []int
	for i := range 20 { // 2²⁰ tuples of 200 values
		var scheme []Var
		for x := range 10 {
			scheme = append(scheme, Var(10*i+x))
		}
		p.Constraints = append(p.Constraints, must(relations.New(scheme, make([]int, 10), slices.Repeat([]int{1}, 10))))
		group = append(group, i)
	}
	_, _, err := p.Reduce(t.Context(), relations.Relaxation(group), fixpoint.Loop{})
	require.ErrorIs(t, err, relations.ErrTooLarge)
}

func TestNoVariablesAndNoValues(t *testing.T) {
	for _, rule := range []relations.Rule{relations.Relaxation(), relations.Arc(), relations.Path(), relations.Relational(2)} {
		_, outcome, err := Problem{}.Reduce(t.Context(), rule, fixpoint.Loop{})
		require.NoError(t, err)
		require.Equal(t, fixpoint.Stable, outcome)
		_, outcome, err = Problem{Domains: [][]int{{1}, {}}}.Reduce(t.Context(), rule, fixpoint.Loop{})
		require.NoError(t, err)
		require.Equal(t, fixpoint.Empty, outcome)
	}
}

func TestCancel(t *testing.T) {
	p := over(less(0, 1), less(1, 2))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	loop := fixpoint.Loop{Trace: func(fixpoint.Func, fixpoint.Effect) { cancel() }}
	for range 2 { // during the run, then before it
		q, outcome, err := p.Reduce(ctx, relations.Path(), loop)
		require.NoError(t, err)
		require.Equal(t, fixpoint.Stopped, outcome)
		require.Equal(t, solutions(p), solutions(q))
	}
	_, err := relations.Join(ctx, p.Constraints...)
	require.ErrorIs(t, err, context.Canceled)
}

func TestAgendaOfAnEarlierRun(t *testing.T) {
	agenda := new(fixpoint.Queue)
	agenda.Add([]fixpoint.Func{99})
	_, outcome, err := over(less(0, 1)).Reduce(t.Context(), relations.Arc(), fixpoint.Loop{Agenda: agenda})
	require.NoError(t, err)
	require.Equal(t, fixpoint.Stable, outcome)
}
