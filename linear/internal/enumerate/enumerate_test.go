package enumerate_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/enumerate"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// ample is far more work than any search here needs, so that one that never ends fails.
const ample fixpoint.Work = 1 << 28

func searchOf(p modeltest.Problem, budget fixpoint.Work) (*enumerate.Search, *engine.Engine) {
	m := p.Model()
	e := engine.New(m, engine.Config{})
	return enumerate.New(e, m, nil, budget), e
}

// walk returns the first solutions of p, at most so many, in lexicographic order.
func walk(ctx context.Context, p modeltest.Problem, most int) (points []modeltest.Point, err error) {
	s, e := searchOf(p, ample)
	err = s.Walk(ctx, func() bool {
		points = append(points, modeltest.PointIn(e.Interval, len(p.Box)))
		return len(points) < most
	})
	slices.SortFunc(points, slices.Compare)
	return points, err
}

func requireSolutions(t *testing.T, p modeltest.Problem, want []modeltest.Point) {
	t.Helper()
	got, err := walk(t.Context(), p, len(want)+1)
	require.NoError(t, err)
	require.True(t, slices.EqualFunc(want, got, slices.Equal), "want %v, got %v of %v", want, got, p)

	s, _ := searchOf(p, ample)
	n, err := s.Count(t.Context())
	require.NoError(t, err)
	require.Equal(t, fmt.Sprint(len(want)), n.String(), "%v", p)

	s, _ = searchOf(p, ample)
	exists, err := s.Exists(t.Context())
	require.NoError(t, err)
	require.Equal(t, len(want) > 0, exists, "%v", p)
}

func TestSearchesEqualBruteForce(t *testing.T) {
	modeltest.Each(t, 150, func(random *rand.Rand) {
		p := modeltest.Small(random)
		requireSolutions(t, p.Problem, p.Solutions)
	})
}

// Ends of the box become rows, so that the search starts with open ends and must go through regions.
func TestRegionsHoldEachSolutionOnce(t *testing.T) {
	modeltest.Each(t, 100, func(random *rand.Rand) {
		p, _ := modeltest.Shape{Vars: 4, Rows: 2, Terms: 3, Width: 12, Coef: 5, Slack: 4}.Plant(random)
		want := p.Enumerate().Solutions
		for _, term := range slices.Concat(p.Rows[0].Terms, p.Rows[1].Terms) {
			r := &p.Box[term.Var]
			p.Rows = append(p.Rows, modeltest.Row{Terms: []modeltest.Term{{Coef: 1, Var: term.Var}}, Range: *r})
			if random.IntN(2) == 0 {
				r.Lower = -modeltest.Far
			}
			if random.IntN(2) == 0 {
				r.Upper = modeltest.Far
			}
		}
		requireSolutions(t, p, want)
	})
}

func TestIndependentPartsMultiply(t *testing.T) {
	stopped := 0
	modeltest.Each(t, 40, func(random *rand.Rand) {
		parts, want := make([]modeltest.Problem, 5), big.NewInt(1)
		for i := range parts {
			part := modeltest.Small(random)
			parts[i] = part.Problem
			want.Mul(want, big.NewInt(int64(len(part.Solutions))))
		}
		p := modeltest.Join(random, parts...)
		s, _ := searchOf(p, ample)
		n, err := s.Count(t.Context())
		require.NoError(t, err)
		require.Equal(t, want.String(), n.String(), "%v", p)

		// A count that is cut short is a lower bound.
		for budget := (ample - s.Left()) * 9 / 10; budget > 0; budget /= 3 {
			s, _ := searchOf(p, budget)
			n, err := s.Count(t.Context())
			require.LessOrEqual(t, n.Big().Cmp(want), 0, "at least %v of %v in %v", n, want, p)
			if err == nil {
				require.Equal(t, want.String(), n.String(), "%v", p)
				continue
			}
			require.ErrorIs(t, err, enumerate.ErrBudget)
			if !n.IsZero() {
				stopped++
			}
		}
	})
	require.Positive(t, stopped)
}

func TestFreeVariablesAreCountedAtOnce(t *testing.T) {
	s, _ := searchOf(modeltest.Problem{Box: slices.Repeat(modeltest.Box{{Lower: 1, Upper: 1e10}}, 3)}, 10_000)
	n, err := s.Count(t.Context())
	require.NoError(t, err)
	require.Equal(t, "1000000000000000000000000000000", n.String())
}

func TestAnEndlessWalkSpreadsBothWaysAndCanBeEnded(t *testing.T) {
	line := modeltest.Problem{Box: modeltest.Box{{Lower: -modeltest.Far, Upper: modeltest.Far}}}
	points, err := walk(t.Context(), line, 9)
	require.NoError(t, err)
	require.Equal(t, []modeltest.Point{{-4}, {-3}, {-2}, {-1}, {0}, {1}, {2}, {3}, {4}}, points)

	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	cancel(cause)
	_, err = walk(ctx, line, 9)
	require.ErrorIs(t, err, cause)
}
