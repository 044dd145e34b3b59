package engine

import (
	"encoding/binary"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A slot is an inequality ℓ·x ≤ z whose left side is fixed and whose right side is a
// component of the state: the upper bound of a hidden variable z. The bounds rule runs
// on it as on any row, and cuts lower z (cut.go). The bound of a variable serves as the
// slot of a left side with one term. The hidden variable is real if some term is.

// A SlotID is the index of a slot.
type SlotID int32

const noSlot SlotID = -1

// slots is the part of an engine that holds the slots, and the cuts that write to them.
type slots struct {
	slotRows []model.RowID     // by slot
	slotVars []cuts.Var        // by slot, rising
	byLeft   map[string]SlotID // by the text of ℓ
	cutFuncs []cutFunc
	targets  map[*cuts.Derivation]model.Side // of the cuts added
}

var one = intervals.Of(1)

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
		var z cuts.Var
		if e.model.HasReal(left) {
			z = e.AddReal("", intervals.All(), one)
		} else {
			z = e.AddVar("", intervals.All())
		}
		r := e.model.AddRow(append(slices.Clip(left), cuts.Term{Coef: one.Neg(), Var: z}), intervals.AtMost(intervals.Int{}))
		e.addRowFunction(r, id)
		e.size += len(left)
		e.slotRows, e.slotVars, e.byLeft[string(key)] = append(e.slotRows, r), append(e.slotVars, z), id
	}
	return model.Minus(e.slotVars[id])
}

// NumSlots returns the number of slots.
func (e *Engine) NumSlots() SlotID { return SlotID(len(e.slotVars)) }

// Left returns −s over the model's own variables: the left side that the bound of s limits.
func (e *Engine) Left(s model.Side) []cuts.Term { return e.appendLeft(nil, s) }

func (e *Engine) appendLeft(terms []cuts.Term, s model.Side) []cuts.Term {
	slot := e.SlotOf(s)
	if slot.Kind != cuts.Cut {
		return append(terms, model.Signed(one, s.Neg()))
	}
	h := e.slotRows[slot.Index].Upper()
	if !s.IsMinus() { // only a clause or a decision bounds a slot from below
		h = h.Row().Lower()
	}
	terms = e.model.AppendLeft(terms, h)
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
