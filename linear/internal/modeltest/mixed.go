package modeltest

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// IsReal reports whether x is a real variable.
func (p Problem) IsReal(x cuts.Var) bool { return p.Steps != nil && p.Steps[x] > 0 }

// stepsOf returns what x is multiplied by in the rows.
func (p Problem) stepsOf(x cuts.Var) int64 {
	if p.IsReal(x) {
		return p.Steps[x]
	}
	return 1
}

// Relax makes so many variables of p real, each on a grid of its own. Every solution stays one.
func (p Problem) Relax(random *rand.Rand, reals int) Problem {
	p.Steps = make([]int64, len(p.Box))
	for _, x := range random.Perm(len(p.Box))[:reals] {
		p.Steps[x] = []int64{1, 3, 10, 1e9}[random.IntN(4)]
	}
	return p
}

// A Vertex is a solution of a mixed problem. A real variable counts in steps, as in the rows.
type Vertex []*big.Rat

// A Mixed is a problem and, for each setting of its integers, the vertices of what that leaves
// to the reals. An inequality holds at every solution if it holds at these, and one of them is a best.
type Mixed struct {
	Problem
	Vertices []Vertex
}

// SmallMixed draws a problem with a cost, four integers and two reals, and solves it. Some have no solution.
func SmallMixed(random *rand.Rand) Mixed {
	p, _ := Shape{Vars: 6, Rows: 2 + random.IntN(3), Terms: 4, Width: 3, Coef: 12, Slack: 6}.Plant(random)
	if random.IntN(3) == 0 {
		row := &p.Rows[0]
		limit := max(row.Lower, min(row.Upper, 0)) + random.Int64N(41) - 20
		row.Range = Range{limit, limit}
	}
	p.Cost = drawCost(random, len(p.Box))
	return p.Relax(random, 2).SolveMixed()
}

// SolveMixed tries every setting of the integers, and every way to make as many bounds and
// limits tight as there are reals. The box must be finite.
func (p Problem) SolveMixed() Mixed {
	m, box := Mixed{Problem: p}, slices.Clone(p.Box)
	var extend func(x cuts.Var)
	extend = func(x cuts.Var) {
		switch {
		case slices.ContainsFunc(p.Rows, func(r Row) bool { return r.misses(r.reach(box)) }):
		case int(x) == len(box):
			m.addVertices(box)
		case p.IsReal(x):
			extend(x + 1)
		default:
			for v := p.Box[x].Lower; v <= p.Box[x].Upper; v++ {
				box[x] = Range{v, v}
				extend(x + 1)
			}
			box[x] = p.Box[x]
		}
	}
	extend(0)
	return m
}

// A plane is the coefficients of the reals in an equation, and then its right side.
type plane []*big.Rat

// addVertices adds those within a box that fixes the integers.
func (m *Mixed) addVertices(box Box) {
	var reals []cuts.Var
	rows := slices.Clone(m.Rows)
	for x := range cuts.Var(len(box)) {
		if m.IsReal(x) {
			reals, rows = append(reals, x), append(rows, Row{[]Term{{1, x}}, box[x]})
		}
	}
	var choose func(chosen, rest []plane)
	choose = func(chosen, rest []plane) {
		if len(chosen) < len(reals) {
			for i, next := range rest {
				choose(append(chosen, next), rest[i+1:])
			}
			return
		}
		values, ok := intersect(chosen)
		if !ok {
			return
		}
		v := make(Vertex, len(box))
		for x, r := range box {
			v[x] = big.NewRat(r.Lower, 1)
		}
		for i, x := range reals {
			v[x] = values[i]
		}
		if !slices.ContainsFunc(rows, v.breaks) {
			m.Vertices = append(m.Vertices, v)
		}
	}
	choose(nil, planesOf(rows, reals, box))
}

// planesOf returns the limits that the reals can reach within box, which fixes the other variables.
func planesOf(rows []Row, reals []cuts.Var, box Box) (planes []plane) {
	for _, row := range rows {
		for _, limit := range slices.Compact([]int64{row.Lower, row.Upper}) {
			if !row.reach(box).Contains(limit) {
				continue
			}
			p := slices.Repeat(plane{new(big.Rat)}, len(reals))
			for _, t := range row.Terms {
				if i := slices.Index(reals, t.Var); i >= 0 {
					p[i] = big.NewRat(t.Coef, 1)
				} else {
					limit -= t.Coef * box[t.Var].Lower
				}
			}
			planes = append(planes, append(p, big.NewRat(limit, 1)))
		}
	}
	return planes
}

// intersect returns the one point that n planes in n variables share, by Gauss–Jordan elimination.
func intersect(planes []plane) (values []*big.Rat, ok bool) {
	planes = slices.Clone(planes)
	for i := range planes {
		k := slices.IndexFunc(planes[i:], func(p plane) bool { return p[i].Sign() != 0 })
		if k < 0 {
			return nil, false
		}
		planes[i], planes[i+k] = planes[i+k], planes[i]
		for j, p := range planes {
			if j == i || p[i].Sign() == 0 {
				continue
			}
			ratio := new(big.Rat).Quo(p[i], planes[i][i])
			planes[j] = make(plane, len(p))
			for c := range p {
				part := new(big.Rat).Mul(ratio, planes[i][c])
				planes[j][c] = part.Sub(p[c], part)
			}
		}
	}
	for i, p := range planes {
		values = append(values, new(big.Rat).Quo(p[len(planes)], p[i]))
	}
	return values, true
}

func (v Vertex) breaks(row Row) bool {
	var sum, product big.Rat
	for _, t := range row.Terms {
		sum.Add(&sum, product.Mul(big.NewRat(t.Coef, 1), v[t.Var]))
	}
	return sum.Cmp(big.NewRat(row.Lower, 1)) < 0 || sum.Cmp(big.NewRat(row.Upper, 1)) > 0
}

// Sum returns the value of terms at v.
func (v Vertex) Sum(terms []cuts.Term) *big.Rat {
	var sum, product big.Rat
	for _, t := range terms {
		sum.Add(&sum, product.Mul(new(big.Rat).SetInt(t.Coef.Big()), v[t.Var]))
	}
	return &sum
}

// Satisfies reports whether q holds at v.
func (v Vertex) Satisfies(q cuts.Inequality) bool {
	return v.Sum(q.Terms).Cmp(new(big.Rat).SetInt(q.Upper.Big())) <= 0
}

// Values returns v over one denominator, as a claim wants it.
func (v Vertex) Values() (values []intervals.Int, den intervals.Int) {
	common := big.NewRat(1, 1)
	for _, value := range v {
		common.Mul(common, new(big.Rat).SetInt(new(big.Rat).Mul(value, common).Denom()))
	}
	for _, value := range v {
		values = append(values, intervals.FromBig(new(big.Rat).Mul(value, common).Num()))
	}
	return values, intervals.FromBig(common.Num())
}

// Best returns a solution of least cost and that cost, or nil twice if there is none.
func (m Mixed) Best() (best Vertex, least *big.Rat) {
	terms := m.CostTerms()
	for _, v := range m.Vertices {
		if cost := v.Sum(terms); best == nil || cost.Cmp(least) < 0 {
			best, least = v, cost
		}
	}
	return best, least
}
