package presolve

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Parts of a problem that share no row are independent components. One tree over them all
// has the product of their sizes, where a tree for each has the sum.

// A ComponentSolver searches a component. If isDone, best is one of its optima, or nil if it has no solution.
type ComponentSolver func(component *Problem) (best *Point, isDone bool)

// A component is some variables, in order, and all the rows that have them.
type component struct {
	vars []cuts.Var
	rows []model.RowID
	cost []cuts.Term
}

// SolveComponents returns p without the components that solve settles. It tries the smallest first, and
// never the largest. The cost must not be able to fall for ever, and p must be [Problem.CanDerive].
func SolveComponents(p *Problem, solve ComponentSolver) *Problem {
	all := componentsOf(p)
	if len(all) < 2 {
		return p
	}
	slices.SortStableFunc(all, func(a, b component) int { return cmp.Compare(len(a.vars), len(b.vars)) })
	numbers := make([]cuts.Var, p.Vars())
	rest, solved, constant := all[len(all)-1], &solvedComponents{vars: p.Vars()}, new(big.Rat)
	for _, c := range all[:len(all)-1] {
		m, cost := c.extract(p.Model, numbers)
		best, isDone := solve(New(m, nil, nil, nil).Derive(m, cost, new(big.Rat), Rat(one), identity{}))
		switch {
		case !isDone:
			rest = component{append(rest.vars, c.vars...), append(rest.rows, c.rows...), append(rest.cost, c.cost...)}
		case best == nil: // so p has no solution either, and nothing will be lifted
			return p.Derive(m, nil, new(big.Rat), Rat(one), &solvedComponents{vars: p.Vars(), kept: c.vars})
		default:
			solved.optima = append(solved.optima, optimum{c.vars, *best})
			constant.Add(constant, best.Cost(cost))
		}
	}
	if len(solved.optima) == 0 {
		return p
	}
	slices.Sort(rest.vars)
	slices.Sort(rest.rows)
	solved.kept = rest.vars
	m, cost := rest.extract(p.Model, numbers)
	return p.Derive(m, cost, constant, Rat(one), solved)
}

// componentsOf finds them by union and find. A row with no term goes with the first.
func componentsOf(p *Problem) (all []component) {
	m, leader := p.Model, make([]cuts.Var, p.Vars())
	for x := range p.Vars() {
		leader[x] = x
	}
	find := func(x cuts.Var) cuts.Var {
		for leader[x] != x {
			leader[x] = leader[leader[x]]
			x = leader[x]
		}
		return x
	}
	for r := range model.RowID(len(m.Rows)) {
		terms := m.RowTerms(r)
		for _, t := range terms {
			leader[find(t.Side.Var())] = find(terms[0].Side.Var())
		}
	}
	index := slices.Repeat([]int{-1}, len(leader)) // by leader
	of := func(x cuts.Var) *component {
		x = find(x)
		if index[x] < 0 {
			index[x], all = len(all), append(all, component{})
		}
		return &all[index[x]]
	}
	for x := range p.Vars() {
		c := of(x)
		c.vars = append(c.vars, x)
	}
	for _, t := range p.Cost {
		c := of(t.Var)
		c.cost = append(c.cost, t)
	}
	for r := model.RowID(0); int(r) < len(m.Rows) && len(all) > 1; r++ {
		c := &all[0]
		if terms := m.RowTerms(r); len(terms) > 0 {
			c = of(terms[0].Side.Var())
		}
		c.rows = append(c.rows, r)
	}
	return all
}

// extract returns the model and the cost of c alone. numbers is scratch, with room for each variable of from.
func (c component) extract(from *model.Model, numbers []cuts.Var) (*model.Model, []cuts.Term) {
	m := new(model.Model)
	for _, x := range c.vars {
		numbers[x] = m.AddLike(from, x, from.Domain(x))
	}
	renumbered := func(terms []cuts.Term) []cuts.Term {
		for i := range terms {
			terms[i].Var = numbers[terms[i].Var]
		}
		return terms
	}
	var terms []cuts.Term
	for _, r := range c.rows {
		terms = from.AppendLeft(terms[:0], r.Upper())
		m.AddRow(renumbered(terms), from.Limits(r))
	}
	return m, renumbered(slices.Clone(c.cost))
}

// solvedComponents is the mapping that takes out components, each at an optimum.
type solvedComponents struct {
	vars   cuts.Var   // their number before
	kept   []cuts.Var // by new variable: the old one
	optima []optimum
}

type optimum struct {
	vars  []cuts.Var
	point Point
}

func (s *solvedComponents) Lift(point Point) Point {
	parts, den := append(slices.Clip(s.optima), optimum{s.kept, point}), one
	for _, part := range parts {
		den = den.FloorDiv(den.GCD(part.point.Den)).Mul(part.point.Den)
	}
	nums := make([]intervals.Int, s.vars)
	for _, part := range parts {
		factor := den.FloorDiv(part.point.Den)
		for i, x := range part.vars {
			nums[x] = part.point.Nums[i].Mul(factor)
		}
	}
	return Point{nums, den}
}

func (s *solvedComponents) Project(point Point) Point { return fixing{kept: s.kept}.Project(point) }

// identity is the mapping between two problems over the same variables.
type identity struct{}

func (identity) Lift(point Point) Point    { return point }
func (identity) Project(point Point) Point { return point }
