package proof

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Box returns the line of the lower bound of a side, or 0 if it has none.
type Box func(model.Side) Line

// Restrict returns the frame of r, which is m, the model of f, restricted to box.
// The cost of f must be a constant plus step·cost there.
func (f *Frame) Restrict(m *model.Model, r *model.Restriction, box Box, cost []cuts.Term, step intervals.Int) *Frame {
	if f == nil {
		return nil
	}
	g := &Frame{log: f.log, cost: slices.Clone(cost), step: f.step, link: f.link, outer: slices.Clone(r.Kept), halves: make([]Line, 2*len(r.Rows))}
	for x, old := range r.Kept {
		g.declared = append(g.declared, box(model.Plus(old)), box(model.Minus(old)))
		if f.outer != nil {
			g.outer[x] = f.outer[old]
		}
	}
	var terms []cuts.Term
	for id, origin := range r.Origins {
		for h := range r.Halves(model.RowID(id)) {
			old := origin.Upper() + model.Half(h.Flip())
			terms = m.AppendLeft(terms[:0], old)
			g.halves[h] = f.Carry(cuts.Inequality{Terms: terms, Upper: m.Pool.Unpack(m.Limit(old))}, f.halves[old], r, box)
		}
	}

	_, constant := r.Substitute(nil, f.cost)
	g.offset = f.offset.Add(f.step.Mul(constant))
	if len(cost) > 0 {
		g.step = f.step.Mul(step)
	}
	if uses := fixings(f.cost, f.step, r, box); len(uses) > 0 {
		g.link = f.log.root.Round(cuts.Inequality{Terms: g.lostCost(), Upper: g.offset.Neg()}, one, f.linked(uses, one)...)
	}
	return g
}

// lostCost returns step·cost less the task's cost, over the caller's variables: minus the terms that f lacks.
func (f *Frame) lostCost() (lost []cuts.Term) {
	for _, t := range f.log.objective.Cost {
		if _, kept := slices.BinarySearch(f.outer, t.Var); !kept {
			lost = append(lost, cuts.Term{Coef: t.Coef.Neg(), Var: t.Var})
		}
	}
	return lost
}

// Carry returns a line for q, which line states, with the variables that r takes out put at their values in box.
func (f *Frame) Carry(q cuts.Inequality, line Line, r *model.Restriction, box Box) Line {
	if f == nil {
		return 0
	}
	uses := fixings(q.Terms, one, r, box)
	if len(uses) == 0 {
		return line
	}
	terms, constant := r.Substitute(nil, q.Terms)
	for i, t := range terms {
		terms[i].Var = r.Kept[t.Var]
	}
	return f.Round(cuts.Inequality{Terms: terms, Upper: q.Upper.Sub(constant)}, one, append(uses, Use{line, one})...)
}

// fixings returns the bounds that cancel, in scale·terms, the variables that r takes out.
func fixings(terms []cuts.Term, scale intervals.Int, r *model.Restriction, box Box) (uses []Use) {
	for _, t := range terms {
		if !r.Keeps(t.Var) {
			uses = append(uses, Use{box(model.SideOf(t)), t.Coef.Abs().Mul(scale)})
		}
	}
	return uses
}
