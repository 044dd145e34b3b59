package cuts_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

var (
	roomy   = cuts.Quota{Cuts: 50, Terms: 1000}
	rubbish = []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -1e300, 1e-300, 1e19, -7.5, 0}
)

type separator func(*cuts.Relaxation, context.Context) rows

var separators = map[string]separator{
	"ZeroHalf":            (*cuts.Relaxation).ZeroHalf,
	"Covers":              (*cuts.Relaxation).Covers,
	"Cliques":             (*cuts.Relaxation).Cliques,
	"TightenCoefficients": (*cuts.Relaxation).TightenCoefficients,
	"MixedRounding":       (*cuts.Relaxation).MixedRounding,
	"Gomory":              randomGomory,
	"Select": func(r *cuts.Relaxation, ctx context.Context) rows {
		return r.Select(slices.Concat(r.ZeroHalf(ctx), r.Covers(ctx), rows{nil}, r.Cliques(ctx), r.MixedRounding(ctx)))
	},
}

// randomGomory offers small fractions, arbitrary floats and rubbish as weights, some for rows that do not exist.
func randomGomory(r *cuts.Relaxation, ctx context.Context) rows { //nolint:revive // it has the shape of a method expression
	random := rand.New(rand.NewPCG(uint64(r.Work()), 1))
	tableau := make([][]cuts.Weight, 12)
	for i := range tableau {
		denominator := float64(2 + random.IntN(6))
		for range 1 + random.IntN(3) {
			values := []float64{float64(random.IntN(13)-6) / denominator, random.NormFloat64(), rubbish[random.IntN(len(rubbish))]}
			tableau[i] = append(tableau[i], cuts.Weight{Row: random.Int32N(8) - 1, Value: values[max(random.IntN(6)-3, 0)]})
		}
	}
	return r.Gomory(ctx, slices.Values(tableau))
}

func texts(system rows) []string {
	var all []string
	for _, d := range system {
		all = append(all, d.Inequality().String())
	}
	return all
}

func binaries(n int) []intervals.Interval {
	return slices.Repeat([]intervals.Interval{intervals.New(0, 1)}, n)
}

func relax(t testing.TB, system rows, box []intervals.Interval, at ...float64) *cuts.Relaxation {
	r, err := cuts.NewRelaxation(system, box, cuts.Point{Offset: at}, roomy)
	require.NoError(t, err)
	return r
}

// A model is small rows around a point, with every variable shifted by its origin.
type model struct {
	rows   rows
	box    []intervals.Interval
	point  cuts.Point
	window [][2]int64 // by variable: the offsets that are enumerated
}

func (m *model) addVariable(random *rand.Rand, isGeneral bool) {
	origin, width := of(random.Int64N(5)-2), int64(1)
	if random.IntN(4) == 0 {
		origin = origin.Add(of(1e10).Mul(of(1e10)))
	}
	if isGeneral {
		width = random.Int64N(4)
	}
	domain, window := intervals.Between(origin, origin.Add(of(width))), [2]int64{0, width}
	switch kind := random.IntN(6); {
	case isGeneral && kind == 0:
		domain, window = intervals.AtLeast(origin), [2]int64{0, width + 2}
	case isGeneral && kind == 1:
		domain, window = intervals.AtMost(origin.Add(of(width))), [2]int64{-2, width}
	case isGeneral && kind == 2:
		domain, window = intervals.All(), [2]int64{-2, width + 1}
	}
	at := []float64{0, 1, 0.5, 0.5, 1.0 / 3, random.Float64()}[random.IntN(6)] * float64(width)
	m.box, m.window = append(m.box, domain), append(m.window, window)
	m.point.Origin, m.point.Offset = append(m.point.Origin, origin), append(m.point.Offset, at)
}

// addRow adds a row that the point satisfies with a slack below 1.
func (m *model) addRow(random *rand.Rand, largest int64) {
	var q cuts.Inequality
	activity := 0.0
	for _, x := range random.Perm(len(m.box))[:min(2+random.IntN(3), len(m.box))] {
		a := 1 + random.Int64N(largest)
		if random.IntN(6) == 0 {
			a = -a
		}
		q.Terms, q.Upper = append(q.Terms, term(a, x)), q.Upper.Add(of(a).Mul(m.point.Origin[x]))
		activity += float64(a) * m.point.Offset[x]
	}
	q.Upper = q.Upper.Add(of(int64(math.Ceil(activity))))
	m.rows = append(m.rows, cuts.Given(q, cuts.Slot{}))
	if activity == math.Ceil(activity) && random.IntN(5) == 0 {
		opposite := cuts.Inequality{Upper: q.Upper.Neg()}
		for _, t := range q.Terms {
			opposite.Terms = append(opposite.Terms, cuts.Term{Coef: t.Coef.Neg(), Var: t.Var})
		}
		m.rows = append(m.rows, cuts.Given(opposite, cuts.Slot{}))
	}
}

func randomModel(random *rand.Rand) *model {
	m, general := &model{}, random.IntN(3)
	for x := range 3 + random.IntN(5-general) {
		m.addVariable(random, x < general)
	}
	largest := []int64{1, 1, 3, 12, 1000, 1 << 40}[random.IntN(6)]
	for range 1 + random.IntN(14) {
		m.addRow(random, largest)
	}
	return m
}

func holds(d *cuts.Derivation, at []intervals.Int) bool {
	var total intervals.Int
	for _, t := range d.Inequality().Terms {
		total = total.Add(t.Coef.Mul(at[t.Var]))
	}
	return total.Cmp(d.Inequality().Upper) <= 0
}

// solutions returns those in the window that begin with prefix.
func (m *model) solutions(prefix []intervals.Int) (all [][]intervals.Int) {
	x := len(prefix)
	if x == len(m.box) {
		if slices.ContainsFunc(m.rows, func(d *cuts.Derivation) bool { return !holds(d, prefix) }) {
			return nil
		}
		return append(all, slices.Clone(prefix))
	}
	for offset := m.window[x][0]; offset <= m.window[x][1]; offset++ {
		all = append(all, m.solutions(append(prefix, m.point.Origin[x].Add(of(offset))))...)
	}
	return all
}

func (m *model) separate(t *testing.T, separate separator, quota cuts.Quota) rows {
	r, err := cuts.NewRelaxation(m.rows, m.box, m.point, quota)
	require.NoError(t, err)
	return separate(r, t.Context())
}

func (m *model) violation(d *cuts.Derivation) float64 {
	limit, activity := d.Inequality().Upper, 0.0
	for _, t := range d.Inequality().Terms {
		limit, activity = limit.Sub(t.Coef.Mul(m.point.Origin[t.Var])), activity+t.Coef.Float64()*m.point.Offset[t.Var]
	}
	return activity - limit.Float64()
}

func TestSeparatorsLoseNoSolution(t *testing.T) {
	for name, separate := range separators {
		t.Run(name, func(t *testing.T) {
			found, violated := 0, 0
			for seed := range uint64(3000) {
				random := rand.New(rand.NewPCG(seed, 4))
				m, quota, isSane := randomModel(random), roomy, seed%3 > 0
				if !isSane {
					quota = cuts.Quota{Cuts: random.IntN(6), Terms: random.IntN(8)}
					for range random.IntN(4) {
						m.point.Offset[random.IntN(len(m.box))] = rubbish[random.IntN(len(rubbish))]
					}
				}
				got := m.separate(t, separate, quota)
				require.Equal(t, texts(got), texts(m.separate(t, separate, quota)), "seed %d", seed)
				if len(got) == 0 {
					continue
				}
				solutions := m.solutions(nil)
				for _, cut := range got {
					where := fmt.Sprint("seed ", seed, ": ", cut.Inequality())
					require.False(t, cut.IsConditional(), where)
					require.LessOrEqual(t, len(cut.Inequality().Terms), quota.Terms, where)
					require.False(t, slices.ContainsFunc(solutions, func(at []intervals.Int) bool { return !holds(cut, at) }), where)
					if isSane {
						if found++; m.violation(cut) > 0 {
							violated++
						}
					}
				}
				require.LessOrEqual(t, len(got), quota.Cuts, "seed %d", seed)
			}
			t.Logf("%d of %d cuts are violated", violated, found)
			assert.Greater(t, found, 50)
			assert.GreaterOrEqual(t, violated, found*95/100)
		})
	}
}

func TestSeparatorsFindTheTextbookCuts(t *testing.T) {
	const half, third = 0.5, 1.0 / 3
	natural := intervals.AtLeast(of(0))
	for name, c := range map[string]struct {
		separator string
		rows      rows
		box       []intervals.Interval // binaries if it is nil
		at        []float64
		want      string
	}{
		"an odd hole": {
			"ZeroHalf", rows{row(1, 1, 1), row(1, 0, 1, 1), row(1, 0, 0, 1, 1), row(1, 0, 0, 0, 1, 1), row(1, 1, 0, 0, 0, 1)},
			nil, []float64{half, half, half, half, half}, "x0 + x1 + x2 + x3 + x4 <= 2",
		},
		"a covered triangle": {
			"ZeroHalf", rows{row(-1, -1, -1), row(-1, 0, -1, -1), row(-1, -1, 0, -1)},
			nil, []float64{half, half, half}, "-x0 - x1 - x2 <= -2",
		},
		"free variables": {
			"ZeroHalf", rows{row(3, 1, 1), row(0, 1, -1)},
			[]intervals.Interval{intervals.All(), intervals.All()}, []float64{1.5, 1.5}, "x0 <= 1",
		},
		"an extended cover": {
			"Covers", rows{row(14, 5, 5, 5, 6, 1)}, nil, []float64{1, 0.9, 0.9, 0, 0}, "x0 + x1 + x2 + x3 <= 2",
		},
		"a lifted cover": {
			"Covers", rows{row(14, 5, 5, 5, 10)}, nil, []float64{1, 0.9, 0.9, 0}, "x0 + x1 + x2 + 2x3 <= 2",
		},
		"a cover with a complement": {
			"Covers", rows{row(9, 5, 5, -5)}, nil, []float64{1, 0.9, 0.1}, "x0 + x1 - x2 <= 1",
		},
		"a clique from edges": {
			"Cliques", rows{row(1, 1, 1), row(1, 1, 0, 1), row(1, 1, 0, 0, 1), row(1, 0, 1, 1), row(1, 0, 1, 0, 1), row(1, 0, 0, 1, 1)},
			nil, []float64{third, third, third, third}, "x0 + x1 + x2 + x3 <= 1",
		},
		"a clique extended at zero": {
			"Cliques", rows{row(1, 1, 1, 0, 1, 1, 0, 1), row(1, 0, 1, 1, 1, 1, 1), row(1, 1, 0, 1, 0, 0, 1)},
			nil, []float64{half, half, half, 0, 0, 0, 0}, "x0 + x1 + x2 + x3 + x4 + x5 <= 1",
		},
		"a clique in a knapsack": {
			"Cliques", rows{row(10, 4, 7, 8, 1)}, nil, []float64{0.75, 1, 0, 0}, "x0 + x1 + x2 <= 1",
		},
		"a clique with a complement": {
			"Cliques", rows{row(1, 1, 1), row(0, 1, 0, -1), row(0, 0, 1, -1)}, nil, []float64{half, half, half}, "x0 + x1 - x2 <= 0",
		},
		"a big M": {
			"TightenCoefficients", rows{row(0, 1, -1000)},
			[]intervals.Interval{intervals.New(0, 7), intervals.New(0, 1)}, []float64{7, 0.007}, "x0 - 7x1 <= 0",
		},
		"two large coefficients": {
			"TightenCoefficients", rows{row(-3, -9, -5, -2)}, nil, []float64{third, 0, 0}, "-3x0 - 3x1 - 2x2 <= -3",
		},
		"a mixed rounding": {
			"MixedRounding", rows{row(5, 10, -1)}, []intervals.Interval{natural, natural}, []float64{half, 0}, "5x0 - x1 <= 0",
		},
	} {
		if c.box == nil {
			c.box = binaries(len(c.at))
		}
		assert.Contains(t, texts(separators[c.separator](relax(t, c.rows, c.box, c.at...), t.Context())), c.want, name)
	}
}

func TestGomoryCutsOffAVertex(t *testing.T) {
	r := relax(t, rows{row(6, 3, 2), row(0, -3, 2)}, []intervals.Interval{intervals.New(0, 9), intervals.New(0, 9)}, 1, 1.5)
	tableau := [][]cuts.Weight{{{Row: 0, Value: 0.25}, {Row: 1, Value: 0.25}}}
	assert.Equal(t, []string{"x1 <= 1"}, texts(r.Gomory(t.Context(), slices.Values(tableau))))
}

func TestSelect(t *testing.T) {
	r := relax(t, nil, binaries(3), 0.9, 0.9, 0.5)
	deep, parallel, other, slack, outside := row(1, 1, 1), row(16, 10, 11), row(0, 0, 0, 1), row(1, 1), row(0, 0, 0, 0, 1)
	assert.Equal(t, rows{deep, other}, r.Select(rows{slack, other, nil, parallel, outside, deep}))
	assert.Equal(t, contradiction, texts(r.Select(rows{deep, row(-1)})))
}

func TestSeparatorsStopWhenTheContextHasEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, separate := range separators {
		r := relax(t, rows{row(3, 2, 2), row(3, 0, 2, 2), row(3, 2, 0, 2)}, binaries(3), 0.75, 0.75, 0.75)
		assert.Empty(t, separate(r, ctx), name)
	}
}

// partitioning returns set partitioning rows over n columns, and a point at which
// the first columns are ½, in triangles. The other columns are random.
func partitioning(triangles, n int) (rows, []float64) {
	random := rand.New(rand.NewPCG(2, 2))
	terms, at := make([][]cuts.Term, 3*triangles), make([]float64, n)
	for x := range n {
		in := random.Perm(len(terms))[:min(7, len(terms)/2)]
		if x < len(terms) {
			in, at[x] = []int{x, x - x%3 + (x+1)%3}, 0.5
		}
		for _, i := range in {
			terms[i] = append(terms[i], term(1, x))
		}
	}
	var system rows
	for _, row := range terms {
		system = append(system, equal(1, row...)...)
	}
	return system, at
}

func TestCliquesGrowByWholeGroups(t *testing.T) {
	system, at := partitioning(4, 1000)
	found := relax(t, system, binaries(len(at)), at...).Cliques(t.Context())
	require.NotEmpty(t, found)
	for _, cut := range found {
		assert.Equal(t, "1", cut.Inequality().Upper.String())
		assert.Greater(t, len(cut.Inequality().Terms), 400)
		steps := slices.DeleteFunc(slices.Collect(cut.Steps()), func(d *cuts.Derivation) bool { return d.Rule() == cuts.IsGiven })
		assert.Less(t, len(steps), 30)
	}
}

func BenchmarkSeparators(b *testing.B) {
	for _, size := range [][2]int{{140, 7000}, {12, 87000}} {
		system, at := partitioning(size[0], size[1])
		r := relax(b, system, binaries(len(at)), at...)
		for _, name := range []string{"ZeroHalf", "Covers", "Cliques", "TightenCoefficients", "MixedRounding"} {
			b.Run(fmt.Sprint(name, "/", len(at)), func(b *testing.B) {
				for b.Loop() {
					separators[name](r, b.Context())
				}
			})
		}
	}
}
