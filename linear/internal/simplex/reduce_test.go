package simplex_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
	"github.com/cinch-solver/cinch/linear/internal/simplex/reduce"
)

// reducible draws a model with short rows, many of them equations.
func reducible(seed uint64) (*model, *reduce.Program) {
	g := newGenerator(seed, 0)
	m := g.model(2 + int(seed%25))
	p := reduce.New(m.cost, m.lower, m.upper)
	for i := range m.rows {
		var r row
		for _, j := range g.Perm(len(m.cost))[:min(len(m.cost), 1+g.IntN(4))] {
			r.cols, r.coefs = append(r.cols, simplex.Col(j)), append(r.coefs, g.between(1, 3)*(2*g.between(0, 1)-1))
		}
		sum, _ := r.at(g.point)
		if g.IntN(20) == 0 {
			sum += g.between(-5, 5)
		}
		r.lower, r.upper = g.around(sum, g.between(0, 2))
		m.rows[i] = r
		p.AddRow(r.cols, r.coefs, r.lower, r.upper)
	}
	return m, p
}

func TestPresolveGivesBackAFinalBasis(t *testing.T) {
	var before, after, rays int
	for seed := range uint64(6000) {
		m, p := reducible(seed)
		small, whole := p.Reduce(), m.build()
		before, after = before+len(m.rows), after+int(small.NumRows())
		switch status := solve(small); status {
		case simplex.Optimal:
			basis := p.Basis(small)
			whole.SetBasis(basis)
			require.Equal(t, simplex.Optimal, solve(whole), "seed %d", seed)
			require.Zero(t, whole.Pivots(), "seed %d", seed)
			require.Equal(t, basis, whole.AppendBasis([]simplex.State{}), "seed %d", seed)
		case simplex.Infeasible:
			basis, i, y := p.FarkasBasis(small)
			require.NotZero(t, y, "seed %d", seed)
			bound, _ := m.bound(nil, inverseRow(m, basis, i, y))
			require.Positive(t, bound, "seed %d", seed)
			rays++
		default:
			require.Equal(t, status, solve(whole), "seed %d", seed)
		}
	}
	assert.Less(t, after, before/2)
	assert.Greater(t, rays, 300)
}

// inverseRow returns the multipliers that cancel the basic columns, are y at the
// basic row i and are 0 at the other basic rows.
func inverseRow(m *model, basis []simplex.State, i simplex.Row, y float64) []float64 {
	cost := make([]float64, len(m.cost))
	for k, c := range m.rows[i].cols {
		cost[c] = -y * m.rows[i].coefs[k]
	}
	zeros := make([]float64, len(cost))
	lp := simplex.New(cost, zeros, zeros) // with everything fixed at 0, any basis is optimal
	for _, r := range m.rows {
		lp.AddRow(r.cols, r.coefs, 0, 0)
	}
	lp.SetBasis(basis)
	solve(lp)
	ray := make([]float64, len(m.rows))
	for k, dual := range lp.Duals() {
		if dual < -1e-12 || dual > 1e-12 {
			ray[k] = dual
		}
	}
	ray[i] = y
	return ray
}
