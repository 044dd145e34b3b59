package simplex_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// sparseModel draws a feasible model, with rows too short for solves to fill in.
func sparseModel(g *generator, cols, rows int) *model {
	m := g.model(1)
	for range cols {
		v, cost := g.between(-3, 3), g.between(-3, 3)
		lower, upper := g.around(v, 1)
		if g.IntN(cols) > 0 && (cost > 0 && lower == -inf || cost < 0 && upper == inf) {
			cost = 0 // or nearly every model would be unbounded
		}
		g.point = append(g.point, v)
		m.cost, m.lower, m.upper = append(m.cost, cost), append(m.lower, lower), append(m.upper, upper)
	}
	for range rows {
		var r row
		for range 2 + g.IntN(2) {
			r.cols, r.coefs = append(r.cols, simplex.Col(g.IntN(cols))), append(r.coefs, g.between(-2, 2))
		}
		sum, _ := r.at(g.point)
		r.lower, r.upper = g.around(sum, 2)
		m.rows = append(m.rows, r)
	}
	return m
}

func TestSparseSolvesCarryCertificates(t *testing.T) {
	optimal := 0
	for seed := range uint64(45) {
		g := newGenerator(seed, 0)
		m := sparseModel(g, 30+g.IntN(300), 100+g.IntN(400))
		lp := m.build()
		if seed%2 == 0 {
			lp.ScaleFreely()
		}
		for step := range 20 {
			status := solve(lp)
			require.NoError(t, m.certify(lp, status), "seed %d, step %d", seed, step)
			if status == simplex.Optimal {
				optimal++
			}
			change(g, m, lp)
		}
	}
	assert.Greater(t, optimal, 400)
}

// pairs is the program with a row x + y ≥ 1 for each of n pairs of columns.
func pairs(n int) *model {
	m := &model{}
	for i := range simplex.Col(n) {
		m.cost, m.lower, m.upper = append(m.cost, 1, 2), append(m.lower, 0, 0), append(m.upper, 2, 2)
		m.rows = append(m.rows, row{[]simplex.Col{2 * i, 2*i + 1}, []float64{1, 1}, 1, inf})
	}
	return m
}

func TestAShortResolveMakesNoPass(t *testing.T) {
	const rows, solves = 20000, 100
	lp := pairs(rows).build()
	require.Equal(t, simplex.Optimal, solve(lp))
	before := lp.Work()
	for k := range simplex.Col(solves) {
		lp.SetBounds(2*k, 0, 0)
		require.Equal(t, simplex.Optimal, solve(lp))
		require.InDelta(t, float64(rows+k+1), lp.Objective(), 1e-9)
	}
	assert.Less(t, lp.Work()-before, int64(solves*rows/2))
}

// Costs that all point to open ends call for phase 1, whose own bounds must be
// gone wherever it is stopped.
func TestStoppingInPhase1KeepsTheBounds(t *testing.T) {
	m := binaryModel("", 30, 90, 9)
	for j := range m.cost {
		m.cost[j], m.upper[j] = -m.cost[j], inf
	}
	for i := range m.rows {
		m.rows[i].lower, m.rows[i].upper = -inf, m.rows[i].lower
	}
	whole := m.build()
	require.Equal(t, simplex.Optimal, solve(whole))
	for pivots := range int(whole.Pivots()) - 1 {
		lp := m.build()
		require.Equal(t, simplex.Stopped, lp.Solve(t.Context(), simplex.Limits{Pivots: pivots + 1}))
		require.LessOrEqual(t, lp.Objective(), whole.Objective()+1e-6)
		require.NoError(t, m.certify(lp, solve(lp)))
		require.InDelta(t, whole.Objective(), lp.Objective(), 1e-6)
	}
}

// New costs leave a feasible basis, from which the primal method must cross the
// degenerate vertices of set partitioning and end within the true bounds.
func TestPrimalMethodOnADegenerateModel(t *testing.T) {
	g, m := newGenerator(1, 0), binaryModel("", 60, 600, 1)
	lp := m.build()
	for range 10 {
		require.NoError(t, m.certify(lp, solve(lp)))
		for _, v := range lp.Values() {
			require.LessOrEqual(t, math.Abs(v-0.5), 0.5+2e-8)
		}
		for j := range m.cost {
			m.cost[j] = g.between(-9, 9)
		}
		lp.SetCosts(m.cost)
	}
}
