package linear

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A cost is an objective as the engine has it: whole terms with no common factor, to be
// made least. The objective's value is unit times their sum, plus the constant.
type cost struct {
	terms          []cuts.Term
	unit, constant Number
}

// costOf returns the cost over the variables of m, which are the system's as numbers renumbers them.
func costOf(o Objective, m *model.Model, numbers model.Renumbering) cost {
	terms, _, scale := Constraint{Sum: o.Sum}.scaled(nil)
	for i, t := range terms {
		terms[i].Var = numbers.NewVar(t.Var)
	}
	terms, _, grid := m.OnGrid(terms, intervals.All())
	var factor intervals.Int
	for _, t := range terms {
		factor = factor.GCD(t.Coef)
	}
	if factor.IsZero() {
		factor = one
	}
	if o.Maximize {
		factor = factor.Neg()
	}
	for i, t := range terms {
		terms[i].Coef = t.Coef.FloorDiv(factor)
	}
	slices.SortFunc(terms, func(a, b cuts.Term) int { return cmp.Compare(a.Var, b.Var) })
	return cost{terms: terms, unit: fraction(factor, scale.Mul(grid)), constant: o.Constant}
}

// value returns the objective's value where the terms add up to sum.
func (c cost) value(sum intervals.Int) Number { return c.unit.Mul(Whole(sum)).Add(c.constant) }

// at is [cost.value] for a sum that may be a fraction.
func (c cost) at(sum *big.Rat) Number { return c.unit.Mul(numberOf(sum)).Add(c.constant) }

// limitAt returns the objective's value at sum as a limit, which is none if sum is nil.
func (c cost) limitAt(sum *big.Rat) Limit {
	if sum == nil {
		return Limit{}
	}
	return Inclusive(c.at(sum))
}

// limit returns the bound on the objective that d, a derivation of −terms ≤ b or nil, gives.
func (c cost) limit(d *cuts.Derivation) Limit {
	if d == nil {
		return Limit{}
	}
	return Inclusive(c.value(d.Inequality().Upper.Neg()))
}

func (c cost) logged() proof.Objective {
	return proof.Objective{Cost: c.terms, Num: c.unit.Num(), Den: c.unit.Den()}
}
