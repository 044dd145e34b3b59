package simplex_test

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

var inf = math.Inf(1)

type row struct {
	cols         []simplex.Col
	coefs        []float64
	lower, upper float64
}

// A model is a plain copy of a program, against which answers are checked.
type model struct {
	name               string
	cost, lower, upper []float64
	rows               []row
}

func (m *model) build() *simplex.LP {
	lp := simplex.New(m.cost, m.lower, m.upper)
	for _, r := range m.rows {
		lp.AddRow(r.cols, r.coefs, r.lower, r.upper)
	}
	return lp
}

// at returns the row's sum at x, and the sum of its terms' sizes.
func (r row) at(x []float64) (sum, size float64) {
	for k, c := range r.cols {
		sum += r.coefs[k] * x[c]
		size += math.Abs(r.coefs[k] * x[c])
	}
	return sum, size
}

// bound returns the lower bound on cost·x that the multipliers y prove, and
// the size of its terms. Residuals on open ends are ignored if tiny.
func (m *model) bound(cost, y []float64) (bound, size float64) {
	d, sizes := make([]float64, len(m.cost)), make([]float64, len(m.cost))
	copy(d, cost)
	add := func(rate, lower, upper float64) {
		if rate < 0 {
			lower = upper
		}
		if rate != 0 {
			bound += rate * lower
			size += math.Abs(rate * lower)
		}
	}
	for i, r := range m.rows {
		add(y[i], r.lower, r.upper)
		for k, c := range r.cols {
			d[c] -= y[i] * r.coefs[k]
			sizes[c] += math.Abs(y[i] * r.coefs[k])
		}
	}
	for j, rate := range d {
		open := rate > 0 && m.lower[j] == -inf || rate < 0 && m.upper[j] == inf
		if !open || math.Abs(rate) > 1e-7*(1+sizes[j]) {
			add(rate, m.lower[j], m.upper[j])
		}
	}
	return bound, size
}

// outside returns an error if x misses a bound or a row. For a ray, every
// finite end counts as zero.
func (m *model) outside(x []float64, ray bool) error {
	misses := func(v, size, lower, upper float64) bool {
		if ray && lower > -inf {
			lower = 0
		}
		if ray && upper < inf {
			upper = 0
		}
		return !(v >= lower-1e-6*(1+size) && v <= upper+1e-6*(1+size))
	}
	for j, v := range x {
		if misses(v, math.Abs(v), m.lower[j], m.upper[j]) {
			return fmt.Errorf("column %d is %g", j, v)
		}
	}
	for i, r := range m.rows {
		sum, size := r.at(x)
		for _, a := range r.coefs {
			size += math.Abs(a) / 100
		}
		if misses(sum, size, r.lower, r.upper) {
			return fmt.Errorf("row %d is %g, outside [%g, %g]", i, sum, r.lower, r.upper)
		}
	}
	return nil
}

// certify checks the certificate that goes with the status.
func (m *model) certify(lp *simplex.LP, status simplex.Status) error {
	costOf := func(x []float64) (sum float64) {
		for j, c := range m.cost {
			sum += c * x[j]
		}
		return sum
	}
	switch status {
	case simplex.Optimal, simplex.CutOff:
		bound, size := m.bound(m.cost, lp.Duals())
		if !(math.Abs(bound-lp.Objective()) <= 1e-6*(1+size)) || math.IsInf(bound, 0) {
			return fmt.Errorf("%v: the duals prove %g, not %g", status, bound, lp.Objective())
		}
		if status == simplex.CutOff {
			return nil
		}
		if cost := costOf(lp.Values()); math.Abs(cost-lp.Objective()) > 1e-6*(1+size) {
			return fmt.Errorf("the values cost %g, not %g", cost, lp.Objective())
		}
		return m.outside(lp.Values(), false)
	case simplex.Infeasible:
		if bound, _ := m.bound(nil, lp.Ray()); !(bound > 0) {
			return fmt.Errorf("the ray proves only 0 ≥ %g", bound)
		}
		return nil
	case simplex.Unbounded:
		if cost := costOf(lp.PrimalRay()); !(cost < 0) {
			return fmt.Errorf("the ray costs %g", cost)
		}
		return m.outside(lp.PrimalRay(), true)
	default:
		return fmt.Errorf("status %v", status)
	}
}

// A generator draws programs with small whole data, which are often degenerate.
type generator struct {
	*rand.Rand
	open   float64 // the chance that an end is open
	digits int     // rows are scaled, and some coefficients raised, by up to this many digits
	point  []float64
}

func newGenerator(seed uint64, digits int) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(seed, 1)), open: float64(seed%3) * 0.2, digits: digits}
}

func (g *generator) between(lower, upper int) float64 { return float64(lower + g.IntN(upper-lower+1)) }

func (g *generator) around(v, scale float64) (lower, upper float64) {
	lower, upper = v-scale*g.between(0, 2), v+scale*g.between(0, 2)
	if g.Float64() < g.open {
		lower = -inf
	}
	if g.Float64() < g.open {
		upper = inf
	}
	return lower, upper
}

func (g *generator) row() row {
	var r row
	scale := math.Pow10(g.IntN(g.digits + 1))
	for range min(len(g.point), 1+g.IntN(8)) {
		r.cols = append(r.cols, simplex.Col(g.IntN(len(g.point))))
		a := g.between(-4, 4) * scale
		if g.open == 0 && g.IntN(6) == 0 {
			a *= math.Pow10(g.IntN(g.digits + 1))
		}
		r.coefs = append(r.coefs, a)
	}
	sum, _ := r.at(g.point)
	if g.IntN(30) == 0 {
		sum += scale * g.between(-9, 9)
	}
	r.lower, r.upper = g.around(sum, scale)
	return r
}

func (g *generator) model(size int) *model {
	m := &model{}
	for range g.IntN(size) {
		v := g.between(-3, 3)
		lower, upper := g.around(v, 1)
		g.point = append(g.point, v)
		m.cost, m.lower, m.upper = append(m.cost, g.between(-3, 3)), append(m.lower, lower), append(m.upper, upper)
	}
	for range g.IntN(size) {
		m.rows = append(m.rows, g.row())
	}
	return m
}

// binaryModel draws a model over [0, 1] whose columns each meet a few rows:
// set partitioning with nearly equal costs if top is 1, else knapsacks.
func binaryModel(name string, rows, cols, top int) *model {
	g, m := newGenerator(1, 0), &model{name: name, rows: make([]row, rows)}
	for j := range cols {
		picks := g.Perm(rows)[:min(rows, 2+g.IntN(6))]
		if j < rows {
			picks = []int{j}
		}
		for _, i := range picks {
			r := &m.rows[i]
			r.cols, r.coefs = append(r.cols, simplex.Col(j)), append(r.coefs, g.between(1, top))
			r.lower += r.coefs[len(r.coefs)-1] / 3
		}
		m.cost, m.lower, m.upper = append(m.cost, g.between(top, 3*top)), append(m.lower, 0), append(m.upper, 1)
	}
	for i := range m.rows {
		if m.rows[i].upper = inf; top == 1 {
			m.rows[i].lower, m.rows[i].upper = 1, 1
		}
	}
	return m
}
