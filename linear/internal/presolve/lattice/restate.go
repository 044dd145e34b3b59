package lattice

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

// A substitution writes each old variable as a constant plus a sum of new ones.
// The new ones are the λ of each coset, the last first, and then the variables that are in no block.
type substitution struct {
	constants []intervals.Int // by old variable
	sums      [][]cuts.Term   // likewise
	cosets    []*coset
	kept      []cuts.Var
}

// restate returns p over the multipliers of the cosets.
func restate(p *presolve.Problem, cosets []*coset) *presolve.Problem {
	old, m := p.Model, new(model.Model)
	s := &substitution{constants: make([]intervals.Int, p.Vars()), sums: make([][]cuts.Term, p.Vars()), cosets: cosets}
	inBlock := make([]bool, p.Vars())
	for _, c := range cosets {
		// Where nothing else decides, the tree splits the first variable, so that is the thinnest direction.
		for _, bounds := range slices.Backward(c.bounds) {
			m.AddVar(fmt.Sprintf("λ%d", len(m.Names)), bounds)
		}
		for i, x := range c.vars {
			inBlock[x], s.constants[x] = true, c.origin[i]
			for _, t := range c.coordinate(i) {
				s.sums[x] = append(s.sums[x], cuts.Term{Coef: t.Coef, Var: cuts.Var(len(m.Names)-1) - t.Var})
			}
		}
	}
	for x := range p.Vars() {
		if !inBlock[x] {
			s.sums[x], s.kept = []cuts.Term{{Coef: one, Var: m.AddLike(old, x, old.Domain(x))}}, append(s.kept, x)
		}
	}

	addRow := func(terms []cuts.Term, limits intervals.Interval) {
		terms, constant := s.apply(terms)
		if len(terms) > 0 || !limits.Contains(constant) {
			m.AddRow(terms, shifted(limits, constant))
		}
	}
	for _, c := range cosets {
		for i, x := range c.vars {
			if !c.box[i].Equal(intervals.All()) {
				addRow([]cuts.Term{{Coef: one, Var: x}}, c.box[i])
			}
		}
	}
	for r := range model.RowID(len(old.Rows)) { // the equalities of the blocks cancel to 0 = 0
		addRow(old.AppendLeft(nil, r.Upper()), old.Limits(r))
	}
	cost, constant := s.apply(p.Cost)
	return p.Derive(m, cost, presolve.Rat(constant), presolve.Rat(one), s)
}

// contradiction returns a problem with no variables and the row 0 ≥ 1, in place of p.
func contradiction(p *presolve.Problem) *presolve.Problem {
	m := new(model.Model)
	m.AddRow(nil, intervals.AtLeast(one))
	return p.Derive(m, nil, new(big.Rat), presolve.Rat(one), new(substitution))
}

// apply returns a sum of old variables as one of new variables, in order, and a constant.
func (s *substitution) apply(old []cuts.Term) ([]cuts.Term, intervals.Int) {
	var constant intervals.Sum
	var terms []cuts.Term
	for _, t := range old {
		constant.AddProduct(t.Coef, s.constants[t.Var])
		for _, u := range s.sums[t.Var] {
			terms = append(terms, cuts.Term{Coef: t.Coef.Mul(u.Coef), Var: u.Var})
		}
	}
	slices.SortFunc(terms, func(a, b cuts.Term) int { return cmp.Compare(a.Var, b.Var) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == t.Var {
			merged[last].Coef = merged[last].Coef.Add(t.Coef)
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t cuts.Term) bool { return t.Coef.IsZero() }), constant.Int()
}

// Lift returns x₀ + Bλ.
func (s *substitution) Lift(point presolve.Point) presolve.Point {
	nums := make([]intervals.Int, len(s.sums))
	for x, terms := range s.sums {
		var sum intervals.Sum
		sum.AddProduct(s.constants[x], point.Den)
		for _, t := range terms {
			sum.AddProduct(t.Coef, point.Nums[t.Var])
		}
		nums[x] = sum.Int()
	}
	return presolve.Point{Nums: nums, Den: point.Den}
}

// Project undoes Lift at a solution, and finds a lattice point near any other.
func (s *substitution) Project(point presolve.Point) presolve.Point {
	var nums []intervals.Int
	for _, c := range s.cosets {
		values := make(vector, len(c.vars))
		for i, x := range c.vars {
			values[i] = point.Floor(x)
		}
		for _, lambda := range slices.Backward(c.multipliers(c.withSums(values))) {
			nums = append(nums, lambda.Mul(point.Den))
		}
	}
	for _, x := range s.kept {
		nums = append(nums, point.Nums[x])
	}
	return presolve.Point{Nums: nums, Den: point.Den}
}
