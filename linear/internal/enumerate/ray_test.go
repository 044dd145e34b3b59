package enumerate_test

import (
	"iter"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/enumerate"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

func TestFindRay(t *testing.T) {
	list := func(m *model.Model, budget fixpoint.Work) iter.Seq[[]intervals.Int] {
		return func(yield func([]intervals.Int) bool) {
			e := engine.New(m, engine.Config{})
			_ = enumerate.New(e, m, nil, budget).Walk(t.Context(), func() bool {
				return yield(modeltest.PointIn(e.Interval, len(m.Names)).Values())
			})
		}
	}
	// 1 ≤ 2x + 3y + z ≤ 4 for x ≥ 5, y ≤ 7 and z in 0..9.
	m := modeltest.Problem{
		Box: modeltest.Box{{Lower: 5, Upper: modeltest.Far}, {Lower: -modeltest.Far, Upper: 7}, {Lower: 0, Upper: 9}},
		Rows: []modeltest.Row{{
			Terms: []modeltest.Term{{Coef: 2, Var: 0}, {Coef: 3, Var: 1}, {Coef: 1, Var: 2}},
			Range: modeltest.Range{Lower: 1, Upper: 4},
		}},
	}.Model()
	findRay := func(scopes [][]cuts.Var, budget fixpoint.Work) []intervals.Int {
		return enumerate.New(engine.New(m, engine.Config{}), m, scopes, budget).FindRay(list)
	}
	require.Equal(t, modeltest.Point{3, -2, 0}, modeltest.PointOf(findRay(nil, ample)))
	require.Nil(t, findRay([][]cuts.Var{{1}}, ample), "a reducer holds y")
	require.Nil(t, findRay(nil, 3), "there is no work to spare")
}
