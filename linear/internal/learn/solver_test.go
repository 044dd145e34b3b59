package learn

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// ample is far more work than any search here needs, so that one that never ends fails.
const ample fixpoint.Work = 1 << 30

func solverOf(p modeltest.Problem) *Solver {
	return NewSolver(engine.New(p.Model(), engine.Config{History: true}), cuts.Var(len(p.Box)), p.CostTerms(), 0)
}

func (s *Solver) point() modeltest.Point { return modeltest.PointIn(s.engine.Interval, len(s.prefer)) }

// pigeons puts one more pigeon than there are holes into a hole each.
func pigeons(holes int) (p modeltest.Problem) {
	p.Rows = make([]modeltest.Row, 2*holes+1)
	for pigeon := range holes + 1 {
		for hole := range holes {
			term := modeltest.Term{Coef: 1, Var: cuts.Var(len(p.Box))}
			p.Box = append(p.Box, modeltest.Range{Upper: 1})
			p.Rows[hole] = modeltest.Row{Terms: append(p.Rows[hole].Terms, term), Range: modeltest.Range{Upper: 1}}
			p.Rows[holes+pigeon] = modeltest.Row{Terms: append(p.Rows[holes+pigeon].Terms, term), Range: modeltest.Range{Lower: 1, Upper: 1}}
		}
	}
	return p
}

// The first variable is pushed up at level 0 after each solution, as a search does with its cost.
func TestSearchReachesTheGreatestValueAndNoMore(t *testing.T) {
	modeltest.Each(t, 200, func(random *rand.Rand) {
		p := modeltest.Small(random)
		s := solverOf(p.Problem)
		var last modeltest.Point
		result := s.Search(t.Context(), ample)
		for ; result == Found; result = s.Search(t.Context(), ample) {
			last = s.point()
			require.True(t, p.Holds(last), "%v is no solution of %v", last, p.Problem)
			s.engine.Rollback(0)
			s.engine.Assume(model.Plus(0), intervals.Of(last[0]+1))
			s.Guide = last.Values()
			s.Aim(model.Plus(0), intervals.Of(last[0]+1+random.Int64N(4)))
		}
		require.Equal(t, Exhausted, result)
		require.Equal(t, len(p.Solutions) == 0, last == nil, "%v", p.Problem)
		if last != nil {
			require.Equal(t, p.Solutions[len(p.Solutions)-1][0], last[0], "%v", p.Problem)
		}
	})
}

func TestSearchFindsASolutionAcrossPausesRestartsAndCleanUps(t *testing.T) {
	const fewClauses = 20
	shape, cleaned := modeltest.Shape{Vars: 18, Rows: 14, Terms: 6, Width: 14, Coef: 20, Slack: 6}, 0
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p, _ := shape.Plant(random)
		s, result := solverOf(p), Paused
		s.clauses.limit = fewClauses
		for result == Paused && s.Work() < ample {
			result = s.Search(t.Context(), s.Work()+1000+fixpoint.Work(random.Int64N(20_000)))
		}
		require.Equal(t, Found, result, "%v", p)
		require.True(t, p.Holds(s.point()), "%v", p)
		if s.clauses.limit > fewClauses {
			cleaned++
		}
	})
	require.Positive(t, cleaned)
}

func TestSearchPausesAndThenRefutesThePigeons(t *testing.T) {
	s := solverOf(pigeons(6))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	require.Equal(t, Paused, s.Search(ended, ample))
	require.Equal(t, Paused, s.Search(t.Context(), 1000))
	require.Equal(t, Exhausted, s.Search(t.Context(), ample))
	require.Positive(t, s.restarts)
}

func TestSearchClosesOpenEnds(t *testing.T) {
	free := modeltest.Range{Lower: -modeltest.Far, Upper: modeltest.Far}
	p := modeltest.Problem{
		Box:  modeltest.Box{free, free},
		Rows: []modeltest.Row{{Terms: []modeltest.Term{{Coef: 3, Var: 0}, {Coef: 5, Var: 1}}, Range: modeltest.Range{Lower: -101, Upper: -101}}},
	}
	s := solverOf(p)
	require.Equal(t, Found, s.Search(t.Context(), ample))
	require.True(t, p.Holds(s.point()), "%v", s.point())
}

func TestLubySequence(t *testing.T) {
	for i, want := range []int64{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		require.Equal(t, want, luby(uint(i+1)))
	}
}

func TestAtomsComeOutByActivity(t *testing.T) {
	a := newAtoms([]model.Word{0, -1 << 20})
	for threshold, conflicts := range map[model.Word]int{1: 2, 7: 4, tableSize - 1: 1, tableSize: 3} {
		for range conflicts { // x ≥ threshold and its denial are one atom
			a.involve(literal{threshold, model.Plus(0)})
			a.involve(literal{1 - threshold, model.Minus(0)})
		}
	}
	for _, want := range []model.Word{7, tableSize, 1, tableSize - 1} {
		require.Equal(t, want, a.all[a.pop()].threshold)
	}
	require.Empty(t, a.heap)
}
