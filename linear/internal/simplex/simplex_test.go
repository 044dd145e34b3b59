package simplex_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

func solve(lp *simplex.LP) simplex.Status { return lp.Solve(context.Background(), simplex.Limits{}) }

func TestAnswersCarryCertificates(t *testing.T) {
	seen := map[simplex.Status]int{}
	for seed := range uint64(6000) {
		m := newGenerator(seed, 0).model(2 + int(seed%100))
		lp := m.build()
		status := solve(lp)
		require.NoError(t, m.certify(lp, status), "seed %d", seed)
		seen[status]++
	}
	for _, status := range []simplex.Status{simplex.Optimal, simplex.Infeasible, simplex.Unbounded} {
		assert.Greater(t, seen[status], 300, "%v", status)
	}
}

// Coefficients of one row differ by up to 10¹⁰ here, so rounding may spoil a
// rare certificate.
func TestBadScaling(t *testing.T) {
	var failures []error
	for seed := range uint64(3000) {
		m := newGenerator(seed, 10).model(2 + int(seed%30))
		lp := m.build()
		if err := m.certify(lp, solve(lp)); err != nil {
			failures = append(failures, err)
		}
	}
	assert.LessOrEqual(t, len(failures), 3, "%v", failures)
}

// change alters the model and the LP alike.
func change(g *generator, m *model, lp *simplex.LP) {
	switch kind := g.IntN(10); {
	case kind < 4 && len(m.cost) > 0:
		j := g.IntN(len(m.cost))
		m.lower[j], m.upper[j] = g.around(g.point[j], 1)
		lp.SetBounds(simplex.Col(j), m.lower[j], m.upper[j])
	case kind == 4 && len(m.rows) > 0:
		i := g.IntN(len(m.rows))
		r := &m.rows[i]
		sum, _ := r.at(g.point)
		r.lower, r.upper = g.around(sum, 1)
		lp.SetRowBounds(simplex.Row(i), r.lower, r.upper)
	case kind == 5:
		drop := make([]bool, g.IntN(len(m.rows)+1))
		for i := len(drop) - 1; i >= 0; i-- {
			if drop[i] = g.IntN(6) == 0; drop[i] {
				m.rows = slices.Delete(m.rows, i, i+1)
			}
		}
		lp.RemoveRows(drop)
	case kind == 6:
		for j := range m.cost {
			m.cost[j] = g.between(-3, 3)
		}
		lp.SetCosts(m.cost)
	case kind == 7:
		basis := lp.AppendBasis(nil)
		for range min(len(basis), g.IntN(9)) {
			basis[g.IntN(len(basis))] = simplex.State(g.IntN(5))
		}
		lp.SetBasis(basis[:len(basis)-g.IntN(2)*g.IntN(len(basis)+1)])
	case kind == 8:
		var s simplex.Snapshot
		lp.Save(&s)
		for j := range min(lp.NumCols(), 4) {
			lp.SetBounds(j, g.point[j], g.point[j]+g.between(-1, 3))
			lp.Solve(context.Background(), simplex.Limits{Pivots: 3})
		}
		lp.Restore(&s)
	default:
		r := g.row()
		m.rows = append(m.rows, r)
		lp.AddRow(r.cols, r.coefs, r.lower, r.upper)
	}
}

func TestWarmAgreesWithCold(t *testing.T) {
	for seed := range uint64(600) {
		g := newGenerator(seed, 0)
		m := g.model(2 + int(seed%40))
		lp := m.build()
		for step := range 40 {
			for range 1 + g.IntN(3) {
				change(g, m, lp)
			}
			if g.IntN(4) == 0 {
				lp.Solve(t.Context(), simplex.Limits{Pivots: 1})
				continue
			}
			if g.IntN(8) == 0 {
				lp = lp.Clone()
			}
			cold := m.build()
			want, got := solve(cold), solve(lp)
			require.NoError(t, m.certify(lp, got), "seed %d, step %d", seed, step)
			require.Equal(t, want, got, "seed %d, step %d", seed, step)
			if got == simplex.Optimal {
				require.InDelta(t, cold.Objective(), lp.Objective(), 1e-6*(1+math.Abs(cold.Objective())))
			}
		}
	}
}

func TestViewsAndTableau(t *testing.T) {
	for seed := range uint64(300) {
		m := newGenerator(seed, int(seed%2)*4).model(15)
		lp := m.build()
		if solve(lp) != simplex.Optimal {
			continue
		}
		combine := func(multipliers []simplex.Entry) []float64 {
			sum := make([]float64, len(m.cost))
			for _, e := range multipliers {
				for k, c := range m.rows[e.Row].cols {
					sum[c] += e.Value * m.rows[e.Row].coefs[k]
				}
			}
			return sum
		}
		var duals []simplex.Entry
		for i, r := range m.rows {
			duals = append(duals, simplex.Entry{Row: simplex.Row(i), Value: lp.Duals()[i]})
			sum, size := r.at(lp.Values())
			if limit, ok := map[simplex.State]float64{simplex.AtLower: r.lower, simplex.AtUpper: r.upper}[lp.RowState(simplex.Row(i))]; ok {
				require.InDelta(t, limit, sum, 1e-6*(1+size))
			}
		}
		for j, priced := range combine(duals) {
			require.InDelta(t, m.cost[j]-priced, lp.ReducedCosts()[j], 1e-6*(1+math.Abs(priced)))
			tableau := lp.TableauRow(simplex.Col(j), nil)
			if lp.ColState(simplex.Col(j)) != simplex.Basic {
				require.Empty(t, tableau)
				continue
			}
			sum := combine(tableau)
			sum[j]--
			for k, v := range sum {
				if lp.ColState(simplex.Col(k)) == simplex.Basic {
					require.InDelta(t, 0, v, 1e-6)
				}
			}
		}
	}
}

func TestLimitsOnADegenerateModel(t *testing.T) {
	m := binaryModel("", 60, 600, 1)
	whole := m.build()
	require.NoError(t, m.certify(whole, solve(whole)))
	optimum := whole.Objective()

	for _, share := range []float64{0.5, 0.9, 0.999} {
		lp := m.build()
		require.Equal(t, simplex.CutOff, lp.Solve(t.Context(), simplex.Limits{Cutoff: share * optimum, HasCutoff: true}))
		bound, _ := m.bound(m.cost, lp.Duals())
		assert.Greater(t, bound, share*optimum)
		assert.NoError(t, m.certify(lp, simplex.CutOff))
		assert.Less(t, lp.Pivots(), whole.Pivots())
	}

	lp := m.build()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.Equal(t, simplex.Stopped, lp.Solve(ended, simplex.Limits{}))
	assert.Equal(t, simplex.Stopped, lp.Solve(t.Context(), simplex.Limits{Work: 1}))
	for n := int64(1); lp.Solve(t.Context(), simplex.Limits{Pivots: 10}) == simplex.Stopped; n++ {
		require.Equal(t, 10*n, lp.Pivots())
		bound, _ := m.bound(m.cost, lp.Duals())
		require.InDelta(t, bound, lp.Objective(), 1e-6)
		require.Less(t, n, int64(1000))
	}
	assert.InDelta(t, optimum, lp.Objective(), 1e-7)
}

func TestRestoreAndCloneRepeat(t *testing.T) {
	m := binaryModel("", 20, 100, 50)
	lp := m.build()
	require.Equal(t, simplex.Optimal, solve(lp))
	values, basis, objective := slices.Clone(lp.Values()), lp.AppendBasis(nil), lp.Objective()
	var s simplex.Snapshot
	lp.Save(&s)
	twin := lp.Clone()
	assert.Equal(t, dive(lp, m), dive(twin, m))
	assert.Equal(t, lp.Work(), twin.Work())

	lp.Restore(&s)
	assert.Equal(t, values, lp.Values())
	assert.InDelta(t, objective, lp.Objective(), 0)
	twin.SetBasis(basis)
	for _, lp := range []*simplex.LP{lp, twin} {
		before := lp.Pivots()
		assert.Equal(t, simplex.Optimal, solve(lp))
		assert.Equal(t, before, lp.Pivots())
	}
}

func TestWarmSolvesDoNotAllocate(t *testing.T) {
	for _, m := range []*model{binaryModel("", 20, 100, 50), binaryModel("", 30, 300, 1)} {
		lp := m.build()
		var s simplex.Snapshot
		round := func() {
			solve(lp)
			lp.Save(&s)
			dive(lp, m)
			lp.Restore(&s)
		}
		for range 20 {
			round()
		}
		assert.Zero(t, testing.AllocsPerRun(20, round))
	}
}

func TestFaultyDataCanBeTakenBack(t *testing.T) {
	lp := simplex.New([]float64{1}, []float64{2}, nil)
	for _, c := range []struct {
		want       simplex.Status
		harm, mend func()
	}{
		{simplex.Trouble, func() { lp.SetBounds(0, math.NaN(), 3) }, func() { lp.SetBounds(0, 2, 3) }},
		{simplex.Infeasible, func() { lp.SetBounds(0, 4, 3) }, func() { lp.SetBounds(0, 2, 3) }},
		{simplex.Infeasible, func() { lp.SetBounds(0, inf, inf) }, func() { lp.SetBounds(0, 2, 3) }},
		{simplex.Trouble, func() { lp.SetCosts([]float64{inf}) }, func() { lp.SetCosts([]float64{1}) }},
		{simplex.Trouble, func() { lp.AddRow([]simplex.Col{7}, []float64{1}, 0, 1) }, func() { lp.RemoveRows([]bool{true}) }},
		{simplex.Trouble, func() { lp.AddRow([]simplex.Col{0}, nil, 0, 1) }, func() { lp.RemoveRows([]bool{true}) }},
		{simplex.Infeasible, func() { lp.AddRow(nil, nil, 1, 2) }, func() { lp.SetRowBounds(0, 0, 2) }},
	} {
		c.harm()
		assert.Equal(t, c.want, solve(lp))
		c.mend()
		assert.Equal(t, simplex.Optimal, solve(lp))
		assert.InDelta(t, 2.0, lp.Objective(), 0)
	}
}

func TestWildNumbersEndCleanly(t *testing.T) {
	wild := []float64{math.NaN(), inf, -inf, 1e308, -1e308, 1e150, -1e150, 1e30, 1e-30, 1e-200, 5e-324}
	for seed := range uint64(4000) {
		g := newGenerator(seed, 0)
		m := g.model(10)
		targets := [][]float64{m.cost, m.lower, m.upper}
		for _, r := range m.rows {
			targets = append(targets, r.coefs)
		}
		for range 1 + g.IntN(4) {
			if s := targets[g.IntN(len(targets))]; len(s) > 0 {
				s[g.IntN(len(s))] = wild[g.IntN(len(wild))]
			}
		}
		lp := m.build()
		for range 4 {
			require.NotEqual(t, simplex.Stopped, solve(lp), "seed %d", seed)
			require.False(t, math.IsNaN(lp.Objective()), "seed %d", seed)
			require.Len(t, lp.ReducedCosts(), len(m.cost))
			change(g, m, lp)
		}
	}
}
