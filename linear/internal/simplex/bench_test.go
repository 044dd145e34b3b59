package simplex_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// models returns the relaxations of the *.mps.gz files in the folder that
// CINCH_MODELS names, or else generated models.
func models(b *testing.B) []*model {
	folder := os.Getenv("CINCH_MODELS")
	if folder == "" {
		return []*model{binaryModel("knapsacks", 20, 100, 50), binaryModel("partitioning", 100, 5000, 1)}
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*.mps.gz"))
	require.NoError(b, err)
	require.NotEmpty(b, paths)
	var all []*model
	for _, path := range paths {
		file, err := format.ReadFile(path, format.AllInteger())
		require.NoError(b, err)
		all = append(all, relax(strings.TrimSuffix(filepath.Base(path), ".mps.gz"), file.System))
	}
	return all
}

func relax(name string, sys *linear.System) *model {
	number := func(n linear.Number) float64 { return n.Num().Float64() / n.Den().Float64() }
	limit := func(l linear.Limit, open float64) float64 {
		if v, ok := l.Value(); ok {
			return number(v)
		}
		return open
	}
	m := &model{name: name, cost: make([]float64, sys.NumVars())}
	objective, sense := sys.Objective(), 1.0
	if objective.Maximize {
		sense = -1
	}
	for _, t := range objective.Sum {
		m.cost[t.Var] += sense * number(t.Coef)
	}
	for x := range linear.Var(sys.NumVars()) {
		m.lower, m.upper = append(m.lower, -inf), append(m.upper, inf)
		if v, ok := sys.Domain(x).Lower(); ok {
			m.lower[x] = v.Float64()
		}
		if v, ok := sys.Domain(x).Upper(); ok {
			m.upper[x] = v.Float64()
		}
	}
	for i := range linear.Row(sys.NumRows()) {
		c := sys.Constraint(i)
		r := row{lower: limit(c.Lower, -inf), upper: limit(c.Upper, inf)}
		for _, t := range c.Sum {
			r.cols, r.coefs = append(r.cols, simplex.Col(t.Var)), append(r.coefs, number(t.Coef))
		}
		m.rows = append(m.rows, r)
	}
	return m
}

// dive rounds up the column with the largest fraction and solves again, until
// none is left or the LP is infeasible. It then puts the bounds back, and
// returns the number of solves.
func dive(lp *simplex.LP, m *model) (solves int) {
	for solves = 1; solve(lp) == simplex.Optimal; solves++ {
		best, most, values := -1, 1e-6, lp.Values()
		for j, v := range values {
			if fraction := v - math.Floor(v); fraction > most && fraction < 1-1e-6 {
				best, most = j, fraction
			}
		}
		if best < 0 {
			break
		}
		lp.SetBounds(simplex.Col(best), math.Ceil(values[best]), m.upper[best])
	}
	for j := range lp.NumCols() {
		lp.SetBounds(j, m.lower[j], m.upper[j])
	}
	return solves
}

// BenchmarkCold builds each relaxation and solves it from the basis of slacks.
func BenchmarkCold(b *testing.B) {
	for _, m := range models(b) {
		b.Run(m.name, func(b *testing.B) {
			var lp *simplex.LP
			for b.Loop() {
				lp = m.build()
				require.Equal(b, simplex.Optimal, solve(lp))
			}
			require.NoError(b, m.certify(lp, simplex.Optimal))
			b.ReportMetric(float64(lp.Pivots()), "pivots")
			b.ReportMetric(float64(lp.Work()), "work")
			b.Logf("objective %.4f", lp.Objective())
		})
	}
}

// BenchmarkDive dives from each optimal relaxation.
func BenchmarkDive(b *testing.B) {
	for _, m := range models(b) {
		b.Run(m.name, func(b *testing.B) {
			lp := m.build()
			require.Equal(b, simplex.Optimal, solve(lp))
			var root simplex.Snapshot
			lp.Save(&root)
			solves, before := 0, lp.Pivots()
			for b.Loop() {
				solves += dive(lp, m)
				lp.Restore(&root)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(solves), "µs/solve")
			b.ReportMetric(float64(lp.Pivots()-before)/float64(solves), "pivots/solve")
		})
	}
}
