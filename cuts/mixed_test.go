package cuts_test

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A mixedModel has numReals real variables and then some integers. Its data are in the
// caller's units, where the oracle works, and the separators get the reals times steps.
type mixedModel struct {
	planes []plane    // the rows
	window [][2]int64 // by variable: its bounds, or where the oracle stops if an end is open
	isOpen [][2]bool
	steps  []int64
	at     []float64
}

const numReals = 3

// A plane states coefs·x ≤ limit.
type plane struct {
	coefs []int64
	limit int64
}

func randomMixedModel(random *rand.Rand) *mixedModel {
	m, n := &mixedModel{}, numReals+2+random.IntN(2)
	for x := range n {
		lower, width, steps := random.Int64N(3)-1, 1+random.Int64N(5)/4, int64(1)
		if x < numReals {
			width, steps = 1+random.Int64N(9), []int64{1, 1, 6, 1e9}[random.IntN(4)]
		}
		window, isOpen := [2]int64{lower, lower + width}, [2]bool{random.IntN(12) == 0, random.IntN(4) == 0}
		for end, sign := range [...]int64{-1, 1} {
			if isOpen[end] && x < numReals {
				window[end] += 1000 * sign
			}
		}
		m.at = append(m.at, float64(lower)+[]float64{0, 0, 1, 0.5, 0.25, random.Float64()}[random.IntN(6)]*float64(width))
		m.window, m.isOpen, m.steps = append(m.window, window), append(m.isOpen, isOpen), append(m.steps, steps)
	}
	largest := []int64{1, 3, 12, 1000}[random.IntN(4)]
	for range 1 + random.IntN(5) {
		coefs, activity := make([]int64, n), 0.0
		for _, x := range random.Perm(n)[:2+random.IntN(3)] {
			coefs[x] = (1 + random.Int64N(largest)) * (2*random.Int64N(2) - 1)
			if x >= numReals {
				coefs[x] *= 1 + random.Int64N(6)
			}
			activity += float64(coefs[x]) * m.at[x]
		}
		m.planes = append(m.planes, plane{coefs, int64(math.Ceil(activity))})
		if activity == math.Ceil(activity) && random.IntN(3) == 0 {
			opposite := plane{limit: -int64(activity)}
			for _, a := range coefs {
				opposite.coefs = append(opposite.coefs, -a)
			}
			m.planes = append(m.planes, opposite)
		}
	}
	return m
}

// rows returns the planes over the scaled variables.
func (m *mixedModel) rows() (system rows) {
	for _, p := range m.planes {
		factor := int64(1)
		for x, a := range p.coefs {
			if a != 0 {
				factor *= m.steps[x] / of(factor).GCD(of(m.steps[x])).Big().Int64()
			}
		}
		q := cuts.Inequality{Upper: of(p.limit * factor)}
		for x, a := range p.coefs {
			q.Terms = append(q.Terms, term(a*factor/m.steps[x], x))
		}
		system = append(system, cuts.Reals{true, true, true}.Given(q, cuts.Slot{}))
	}
	return system
}

func (m *mixedModel) relaxation(t *testing.T) *cuts.Relaxation {
	var box []intervals.Interval
	var offset, scales []float64
	for x, steps := range m.steps {
		lower, upper := of(m.window[x][0]*steps), of(m.window[x][1]*steps)
		box = append(box, map[[2]bool]intervals.Interval{
			{false, false}: intervals.Between(lower, upper), {false, true}: intervals.AtLeast(lower),
			{true, false}: intervals.AtMost(upper), {true, true}: intervals.All(),
		}[m.isOpen[x]])
		offset, scales = append(offset, m.at[x]*float64(steps)), append(scales, float64(steps))
	}
	r := relax(t, m.rows(), box, offset...)
	r.SetScales(scales)
	return r
}

// A vertex is values over a positive denominator.
type vertex struct {
	values      []int64
	denominator int64
}

// vertices returns those of the reals' polytope, for each assignment of the integers that begins with prefix.
func (m *mixedModel) vertices(prefix []int64) (all []vertex) {
	if x := numReals + len(prefix); x < len(m.window) {
		for value := m.window[x][0]; value <= m.window[x][1]; value++ {
			all = append(all, m.vertices(append(prefix, value))...)
		}
		return all
	}
	var faces [][4]int64 // three coefficients and a limit
	for _, p := range m.planes {
		face := [4]int64{p.coefs[0], p.coefs[1], p.coefs[2], p.limit}
		for k, value := range prefix {
			face[3] -= p.coefs[numReals+k] * value
		}
		faces = append(faces, face)
	}
	for x := range numReals {
		lower, upper := [4]int64{3: -m.window[x][0]}, [4]int64{3: m.window[x][1]}
		lower[x], upper[x] = -1, 1
		faces = append(faces, lower, upper)
	}
	for i, a := range faces {
		for j, b := range faces[:i] {
			for _, c := range faces[:j] {
				v := meet(a, b, c)
				cutsOff := func(f [4]int64) bool { return f[0]*v[0]+f[1]*v[1]+f[2]*v[2] > f[3]*v[3] }
				if v[3] == 0 || slices.ContainsFunc(faces, cutsOff) {
					continue
				}
				values := slices.Clone(v[:numReals])
				for _, value := range prefix {
					values = append(values, value*v[3])
				}
				all = append(all, vertex{values, v[3]})
			}
		}
	}
	return all
}

// meet solves three faces by Cramer's rule. The denominator comes last, and is 0 if there is no single point.
func meet(a, b, c [4]int64) [4]int64 {
	minor := func(i, j, k int) int64 {
		return a[i]*(b[j]*c[k]-b[k]*c[j]) - a[j]*(b[i]*c[k]-b[k]*c[i]) + a[k]*(b[i]*c[j]-b[j]*c[i])
	}
	v := [4]int64{minor(3, 1, 2), minor(0, 3, 2), minor(0, 1, 3), minor(0, 1, 2)}
	if v[3] < 0 {
		return [4]int64{-v[0], -v[1], -v[2], -v[3]}
	}
	return v
}

func (m *mixedModel) holdsAt(q cuts.Inequality, v vertex) bool {
	slack := new(big.Int).Mul(q.Upper.Big(), big.NewInt(v.denominator))
	for _, t := range q.Terms {
		product := new(big.Int).Mul(big.NewInt(v.values[t.Var]), big.NewInt(m.steps[t.Var]))
		slack.Sub(slack, product.Mul(product, t.Coef.Big()))
	}
	return slack.Sign() >= 0
}

func (m *mixedModel) isViolated(q cuts.Inequality) bool {
	activity := 0.0
	for _, t := range q.Terms {
		activity += t.Coef.Float64() * m.at[t.Var] * float64(m.steps[t.Var])
	}
	return activity > q.Upper.Float64()
}

func TestMixedCutsHoldAtEveryVertex(t *testing.T) {
	found, violated := map[string]int{}, map[string]int{}
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 5))
		m, isSane := randomMixedModel(random), seed%5 > 0
		if !isSane {
			m.at[random.IntN(len(m.at))] = rubbish[random.IntN(len(rubbish))]
		}
		vertices := m.vertices(nil)
		check := func(name string, got rows) {
			for _, cut := range got {
				q := cut.Inequality()
				if cut.IsConditional() || slices.ContainsFunc(vertices, func(v vertex) bool { return !m.holdsAt(q, v) }) {
					require.Fail(t, "a solution is lost", "seed %d, %s: %v", seed, name, q)
				}
				for _, term := range q.Terms {
					if name != "Fast" && !cut.IsIntegral() && math.Abs(term.Coef.Float64())*float64(m.steps[term.Var]) > (1<<28+1)*float64(slices.Max(m.steps)) {
						require.Fail(t, "a coefficient is too long", "seed %d, %s: %v", seed, name, q)
					}
				}
				if isSane {
					found[name]++
					if m.isViolated(q) {
						violated[name]++
					}
				}
			}
		}
		check("Fast", cuts.Fast(t.Context(), m.rows()))
		check("CutSets", m.relaxation(t).CutSets(t.Context()))
		check("Paths", m.relaxation(t).Paths(t.Context()))
		for name, separate := range separators {
			check(name, separate(m.relaxation(t), t.Context()))
		}
	}
	t.Log(found, violated)
	assert.Greater(t, found["Fast"], 100)
	for _, name := range []string{"Paths", "Gomory", "Covers", "TightenCoefficients"} {
		assert.Greater(t, found[name], 20, name)
		assert.Greater(t, violated[name], found[name]*9/10, name)
	}
}

// mixedRow returns Σ coefs[x]·x ≤ limit.
func mixedRow(reals cuts.Reals, limit int64, coefs ...int64) *cuts.Derivation {
	q := cuts.Inequality{Upper: of(limit)}
	for x, a := range coefs {
		q.Terms = append(q.Terms, term(a, x))
	}
	return reals.Given(q, cuts.Slot{})
}

func TestRealSumsAreNotRoundedInwards(t *testing.T) {
	reals := cuts.Reals{true}
	row := mixedRow(reals, 6, 4, 8)
	require.False(t, row.IsIntegral())
	rounded, err := cuts.Round(of(4), row.Times(of(1)))
	require.NoError(t, err)
	exact, err := cuts.Combine(row.Times(of(1)))
	require.NoError(t, err)
	cancelled, err := cuts.Combine(row.Times(of(1)), mixedRow(nil, 0, -4).Times(of(1)))
	require.NoError(t, err)
	assert.Equal(t, []string{"x0 + 2x1 <= 2", "2x0 + 4x1 <= 3", "x1 <= 0"}, texts(rows{rounded, exact, cancelled}))
	assert.True(t, cancelled.IsIntegral())
	assert.Equal(t, reals, cancelled.Reals())
}

func TestRealSumsAreNotSplit(t *testing.T) {
	reals := cuts.Reals{true}
	_, _, err := reals.Assume(mixedRow(reals, 0, 1).Inequality())
	require.Error(t, err)

	// x0 = 1/2 contradicts both x0 ≤ 0 and x0 ≥ 1.
	holds, fails := cuts.Assume(mixedRow(reals, 0, 1).Inequality())
	a, _ := cuts.Combine(holds.Times(of(2)), mixedRow(reals, -1, -2).Times(of(1)))
	b, _ := cuts.Combine(fails.Times(of(2)), mixedRow(reals, 1, 2).Times(of(1)))
	_, err = cuts.Split(cuts.Case{Assumption: holds, Conclusion: a}, cuts.Case{Assumption: fails, Conclusion: b})
	require.Error(t, err)
}

func TestTextbookMixedCuts(t *testing.T) {
	open, binary := intervals.AtLeast(of(0)), intervals.New(0, 1)
	two, three := cuts.Reals{true, true}, cuts.Reals{true, true, true}
	for name, c := range map[string]struct {
		separate separator
		rows     rows
		box      []intervals.Interval
		at       []float64
		want     string
	}{
		"stock or a setup meets a demand of 7": {
			(*cuts.Relaxation).Paths,
			rows{mixedRow(two, -7, -1, -1), mixedRow(two, 0, 0, 1, -100)},
			[]intervals.Interval{open, open, binary}, []float64{0, 7, 0.07}, "-x0 - 7x2 <= -7",
		},
		"a path through the stock adds two demands": {
			(*cuts.Relaxation).Paths,
			rows{mixedRow(three, -3, -1, -1, 1), mixedRow(three, -4, 0, 0, -1), mixedRow(three, 0, 0, 1, 0, -100)},
			[]intervals.Interval{open, open, open, binary}, []float64{0, 7, 4, 0.07}, "-x0 - 7x3 <= -7",
		},
		"a real term that only takes up room is dropped, however large": {
			(*cuts.Relaxation).Paths,
			rows{mixedRow(two, 3, 3, 5, 2)},
			[]intervals.Interval{open, open, open}, []float64{0, 0, 1.5}, "x2 <= 1",
		},
		"a flow cover": {
			(*cuts.Relaxation).Paths,
			rows{mixedRow(two, 8, 1, 1), mixedRow(two, 0, 1, 0, -5), mixedRow(two, 0, 0, 1, 0, -5)},
			[]intervals.Interval{open, open, binary, binary}, []float64{5, 3, 1, 0.6}, "x0 + x1 - 3x2 - 3x3 <= 2",
		},
		"a big-M shrinks to the bound": {
			(*cuts.Relaxation).TightenCoefficients,
			rows{mixedRow(two, 0, 1, 1, -1000)},
			[]intervals.Interval{intervals.New(0, 3), intervals.New(0, 4), binary}, []float64{3, 2, 0.005}, "x0 + x1 - 7x2 <= 0",
		},
		"a cover with the reals at their bounds": {
			(*cuts.Relaxation).Covers,
			rows{mixedRow(two, 8, 1, 1, 5, 6)},
			[]intervals.Interval{open, open, binary, binary}, []float64{0, 0, 1, 0.5}, "x2 + x3 <= 1",
		},
		"Gomory's cut with a basic real that has no upper bound": {
			func(r *cuts.Relaxation, ctx context.Context) rows {
				return r.Gomory(ctx, slices.Values([][]cuts.Weight{{{Row: 0, Value: 1.0 / 6}, {Row: 1, Value: -1.0 / 6}}}))
			},
			rows{mixedRow(two, 3, 1, 0, 3), mixedRow(two, 0, 1, 0, -3)},
			[]intervals.Interval{open, open, binary}, []float64{1.5, 0, 0.5}, "x0 <= 0",
		},
	} {
		assert.Contains(t, texts(c.separate(relax(t, c.rows, c.box, c.at...), t.Context())), c.want, name)
	}
}
