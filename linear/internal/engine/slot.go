package engine

import (
	"encoding/binary"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Cuts as constraint reduction functions (Apt's Example 6). A slot is an inequality
// ℓ·x ≤ z whose left side is fixed and whose right side is a component of the state:
// the upper bound of a hidden variable z. The bounds rule runs on it as on any row.
// A cut is the function
//
//	z := min(z, ⌊Σ mₖbₖ / divisor⌋)
//
// over the right sides bₖ of its premises, so it wakes when one of them falls.
// The bound of a variable serves as the slot of a cut with one term.

// A SlotID is the index of a slot.
type SlotID int32

const noSlot SlotID = -1

type slots struct {
	slotRows []model.RowID // by slot
	slotVars []cuts.Var    // by slot, rising
	byLeft   map[string]SlotID
	cutFuncs []cutFunc
	targets  map[*cuts.Derivation]model.Side // of the cuts added
}

type cutFunc struct {
	from    *cuts.Derivation
	target  model.Side    // −ℓ·x, or NoSide if ℓ is 0
	fixed   intervals.Int // Σ mₖbₖ over the premises that cannot fall
	live    []livePremise
	divisor intervals.Int
}

type livePremise struct {
	side       model.Side // its right side is minus this side's bound
	multiplier intervals.Int
}

// AddCut adds the last step of d as a function. Every inequality that d takes as
// given must hold in the current state, and no checkpoint may be open.
// It returns the side that d bounds, which is NoSide if d has no terms.
func (e *Engine) AddCut(d *cuts.Derivation) model.Side {
	c := cutFunc{from: d, target: e.Slot(d.Inequality().Terms), fixed: d.Inequality().Upper, divisor: one}
	f := e.addFunction(cutFunction, len(e.cutFuncs))
	if isLive(d) {
		c.fixed, c.divisor = intervals.Int{}, d.Divisor()
		for _, p := range d.Premises() {
			if side := e.premiseSide(p.From); side != NoSide {
				c.live = append(c.live, livePremise{side, p.Multiplier})
				e.watch(side, watch{target: int32(f)})
			} else {
				c.fixed = c.fixed.Add(p.Multiplier.Mul(p.From.Inequality().Upper))
			}
		}
	}
	e.cutFuncs, e.targets[d] = append(e.cutFuncs, c), c.target
	e.size += len(c.live)
	e.pending = append(e.pending, f)
	return c.target
}

// isLive reports whether the cut follows its premises as they tighten. Any other cut is the
// constant function "once the premises are this tight", which they are when it is added.
func isLive(d *cuts.Derivation) bool {
	const mostPremises = 64 // with more, waking the cut costs more than it gains
	return d.Rule() == cuts.ByRounding && len(d.Premises()) <= mostPremises
}

var one = intervals.Of(1)

// premiseSide returns the side that holds the right side of d, or NoSide if that is constant.
func (e *Engine) premiseSide(d *cuts.Derivation) model.Side {
	if d.Rule() == cuts.IsGiven {
		return e.SideOf(d.Slot())
	}
	if side, added := e.targets[d]; added {
		return side
	}
	return NoSide
}

// SideOf returns the side whose bound is minus the right side of slot, or NoSide for a row.
func (e *Engine) SideOf(slot cuts.Slot) model.Side {
	switch slot.Kind {
	case cuts.VarLower:
		return model.Plus(cuts.Var(slot.Index))
	case cuts.VarUpper:
		return model.Minus(cuts.Var(slot.Index))
	case cuts.Cut:
		return model.Minus(e.slotVars[slot.Index])
	default:
		return NoSide
	}
}

// SlotOf is the inverse of [Engine.SideOf].
func (e *Engine) SlotOf(s model.Side) cuts.Slot {
	if id, hidden := slices.BinarySearch(e.slotVars, s.Var()); hidden {
		return cuts.Slot{Kind: cuts.Cut, Index: int32(id)}
	}
	if s.IsMinus() {
		return cuts.Slot{Kind: cuts.VarUpper, Index: int32(s.Var())}
	}
	return cuts.Slot{Kind: cuts.VarLower, Index: int32(s.Var())}
}

// SlotOfHalf returns the row or the cut that the bounds rule reads as h.
func (e *Engine) SlotOfHalf(h model.Half) cuts.Slot {
	if id, hidden := slices.BinarySearch(e.slotRows, h.Row()); hidden {
		return cuts.Slot{Kind: cuts.Cut, Index: int32(id)}
	}
	return h.Slot()
}

// Slot returns the side −left, or NoSide if left is empty, and adds a slot if there is none.
func (e *Engine) Slot(left []cuts.Term) model.Side {
	if e.byLeft == nil {
		e.byLeft, e.targets = map[string]SlotID{}, map[*cuts.Derivation]model.Side{}
	}
	switch {
	case len(left) == 0:
		return NoSide
	case len(left) == 1 && left[0].Coef.Equal(one):
		return model.Minus(left[0].Var)
	case len(left) == 1 && left[0].Coef.Neg().Equal(one):
		return model.Plus(left[0].Var)
	}
	var key []byte
	for _, t := range left {
		key, _ = t.Coef.AppendText(binary.LittleEndian.AppendUint32(key, uint32(t.Var)))
		key = append(key, ' ')
	}
	id, exists := e.byLeft[string(key)]
	if !exists {
		id = SlotID(len(e.slotVars))
		z := e.AddVar("", intervals.All())
		r := e.model.AddRow(append(slices.Clip(left), cuts.Term{Coef: one.Neg(), Var: z}), intervals.AtMost(intervals.Int{}))
		e.addRowFunction(r, id)
		e.size += len(left)
		e.slotRows, e.slotVars, e.byLeft[string(key)] = append(e.slotRows, r), append(e.slotVars, z), id
	}
	return model.Minus(e.slotVars[id])
}

func (e *Engine) applyCut(index int32) {
	c := &e.cutFuncs[index]
	total := c.fixed
	for _, p := range c.live {
		low, ok := e.Low(p.side)
		if !ok {
			return
		}
		product := p.multiplier.Mul(low)
		total = total.Sub(product)
		e.work += exactWork(product, total)
	}
	e.work += fixpoint.Work(len(c.live))
	e.conclude(c.target, total.FloorDiv(c.divisor), cause(ByCut, index))
}

// conclude acts on −s ≤ upper, which for NoSide is 0 ≤ upper.
func (e *Engine) conclude(s model.Side, upper intervals.Int, why Cause) {
	if s != NoSide {
		e.tighten(s, upper.Neg(), why)
	} else if upper.Sign() < 0 {
		e.fail(Conflict{NoSide, why})
	}
}

// NumSlots returns the number of slots.
func (e *Engine) NumSlots() SlotID { return SlotID(len(e.slotVars)) }

// Left returns −s over the model's own variables: the left side that the bound of s limits.
func (e *Engine) Left(s model.Side) []cuts.Term {
	slot := e.SlotOf(s)
	if slot.Kind != cuts.Cut {
		return []cuts.Term{model.Signed(one, s.Neg())}
	}
	terms := e.model.AppendLeft(nil, e.slotRows[slot.Index].Upper())
	return terms[:len(terms)-1]
}

// Given returns the current bound of s as the start of a derivation, or nil if it is open.
func (e *Engine) Given(s model.Side) *cuts.Derivation { return e.givenBefore(s, e.Now()) }

// Implies reports whether every point of the box satisfies q.
func (e *Engine) Implies(q cuts.Inequality) bool {
	var most intervals.Int
	for _, t := range q.Terms {
		low, ok := e.Low(model.SideOf(t).Neg())
		if !ok {
			return false
		}
		most = most.Sub(t.Coef.Abs().Mul(low))
	}
	return most.Cmp(q.Upper) <= 0
}

// Derivation returns the derivation behind a cause of kind ByCut or ByShortcut.
// That of a shortcut is over sides, each taken as a variable of its own.
func (e *Engine) Derivation(c Cause) *cuts.Derivation {
	if c.Kind() == ByShortcut {
		return e.cycles.lemmas[c.index()]
	}
	return e.cutFuncs[c.index()].from
}
