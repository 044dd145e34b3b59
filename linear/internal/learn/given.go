package learn

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// forEver stands for the levels of a clause that is part of the problem, and is never dropped.
const forEver = -1

// Forbid adds the clause that some bounds cannot all hold, for good. They must pass [CanHold]. The engine
// must be at level 0, and have no prover. Their places on the trail are not used.
func (c *Clauses) Forbid(bounds []engine.Literal) {
	low, kept := c.engine.Words(), c.learnt[:0]
	for _, b := range bounds {
		l := literal{b.Low, b.Side}
		if l.isFalse(low) {
			return
		}
		kept = append(kept, l)
	}
	slices.SortFunc(kept, func(a, b literal) int { return cmp.Or(cmp.Compare(a.side, b.side), cmp.Compare(b.low, a.low)) })
	c.learnt = slices.CompactFunc(kept, func(a, b literal) bool { return a.side == b.side })
	kept, _ = c.dropTrue(c.learnt, 0)
	if c.given == len(c.clauses) {
		c.given++
	}
	c.add(kept, forEver, 0)
}

// CanHold reports whether bounds can be the literals of a clause: there are some, and they and their opposites are small.
func CanHold(bounds []engine.Literal) bool {
	return len(bounds) > 0 && !slices.ContainsFunc(bounds, func(b engine.Literal) bool { return !b.Low.IsSmall() || !(1 - b.Low).IsSmall() })
}

// AsClause returns bounds that cannot all hold exactly if a half of a row holds within the model's box, or false if there are none such.
// That is so if the half fails only with all its terms but one at their greatest, and each of those is more than the room that there is.
func AsClause(m *model.Model, h model.Half, bounds []engine.Literal) ([]engine.Literal, bool) {
	const most = 1 << 24 // with fewer than 2¹⁴ terms, no sum overflows
	terms, excess := m.RowTerms(h.Row()), -m.Limit(h)
	isSmall := func(w model.Word) bool { return -most < w && w < most }
	if !isSmall(excess) || len(terms) >= 1<<14 {
		return nil, false
	}
	for _, t := range terms {
		negTop := m.Low[(t.Side ^ h.Flip()).Neg()]
		if !isSmall(t.Coef) || !isSmall(negTop) || m.IsReal(t.Side.Var()) {
			return nil, false
		}
		excess -= t.Coef * negTop
	}
	// The half says that the terms together give up at least excess, from their greatest values.
	slow := 0
	for _, t := range terms {
		side, steps := t.Side^h.Flip(), (excess+t.Coef-1)/t.Coef
		if top := -m.Low[side.Neg()]; top != m.Low[side] {
			bounds = append(bounds, engine.Literal{Low: top - steps + 1, Side: side})
			if steps > 1 {
				slow++
			}
		}
	}
	return bounds, excess > 0 && slow <= 1 && len(bounds) > 0
}
