package relax

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A reason is one application of a dual row. Under the cutoff, that row says
//
//	Σ |dⱼ|·(sideⱼ − its lower bound) ≤ D·most − least,
//
// so each side can rise only so far, and if the right side is negative the box is empty. Both
// sides are divided by 2ᵘⁿⁱᵗ so that they fit a word, and each is rounded the way that says less.
type reason struct {
	*dual
	at          engine.Pos // the box is the one before this place
	cutoff      model.Word // the bound of −cost then
	isBelowRoot bool
	unit        uint
	room        int64 // the right side, rounded up; if it is negative, to no more than −1

	terms []reasonTerm // made when it is first asked for
}

// A reasonTerm is a side of the dual row whose variable has moved since level 0.
type reasonTerm struct {
	side      model.Side
	low, root model.Word // its bound in the reason's box, and at level 0
	slope     uint64     // rounded down
}

// roomBits is the precision that a reason keeps of its right side.
const roomBits = 60

// apply empties the box, or fixes variables, by d unless that is nil.
func (r *Relaxation) apply(d *dual) {
	most, hasCutoff := r.cutoff()
	if d == nil || !d.isRay() && !hasCutoff {
		return
	}
	e, s, room := r.engine, &r.reducer, d.room(most)
	why := &reason{dual: d, at: e.Now(), isBelowRoot: e.Level() > 0, unit: uint(max(room.BitLen()-roomBits, 0))}
	why.room, _ = room.CeilDiv(powerOfTwo(why.unit)).Int64()
	if !d.isRay() {
		why.cutoff = e.Words()[s.costSide]
	}
	for n := len(s.reasons); n > 0 && s.reasons[n-1].at >= *s.known; n-- {
		s.reasons[n-1], s.reasons = nil, s.reasons[:n-1]
	}
	r.prepareProof(d)
	note := engine.Note(len(s.reasons))
	s.reasons = append(s.reasons, why)
	if why.room < 0 {
		e.Refute(note)
	} else {
		r.fix(why, note)
	}
	*s.known = e.Now()
}

// fix is the bounds rule on the dual row.
func (r *Relaxation) fix(why *reason, note engine.Note) {
	e, room := r.engine, uint64(why.room)
	low := e.Words()
	r.addUp(why.dual)
	r.work += 4 * fixpoint.Work(len(r.vars))
	for c := range r.vars {
		s, ok := r.side(c)
		if !ok || low[s].IsSmall() && low[s] == -low[s.Neg()] {
			continue
		}
		var outwards uint64
		if r.isReal(s.Var()) {
			if e.Level() > 0 { // see [Relaxation.low]
				continue
			}
			outwards = 1
		}
		slope := r.slope(c, why.unit)
		overflow, span := bits.Mul64(slope, uint64(-low[s.Neg()]-low[s]))
		if slope > 0 && (overflow != 0 || span > room || !low[s].IsSmall() || !low[s.Neg()].IsSmall()) {
			e.Deduce(s.Neg(), e.Value(low[s]).Add(intervals.Of(int64(room/slope+outwards))).Neg(), note)
		}
	}
}

// movedTerms returns the terms of a reason that may need explaining, those first that count for least.
func (r *Relaxation) movedTerms(why *reason) []reasonTerm {
	if why.terms != nil {
		return why.terms
	}
	e, rootEnd := r.engine, r.engine.RootEnd()
	why.terms = []reasonTerm{}
	add := func(s model.Side, slope uint64) {
		why.terms = append(why.terms, reasonTerm{s, e.LowBefore(s, why.at), e.LowBefore(s, rootEnd), slope})
	}
	if !why.isBelowRoot {
		rootEnd = 0
		for _, t := range r.terms(why.dual) {
			add(t.Side, mostSlope) // a move of level 0 is explained in full
		}
		return why.terms
	}
	r.addUp(why.dual)
	for c := range r.vars {
		if s, ok := r.side(c); ok && !r.isReal(s.Var()) && max(e.LastMove(s), e.LastMove(s.Neg())) >= rootEnd {
			add(s, r.slope(c, why.unit))
		}
	}
	weight := func(t reasonTerm) float64 { return float64(t.slope) * (float64(t.low) - float64(t.root)) }
	slices.SortFunc(why.terms, func(a, b reasonTerm) int {
		return cmp.Or(cmp.Compare(weight(a), weight(b)), cmp.Compare(a.side, b.side))
	})
	r.work += fixpoint.Work(4*len(r.vars) + 50*len(why.terms))
	return why.terms
}

// Explain implements [engine.Reducer]. It spends what the row has to spare on lowering the bounds that count for least.
func (r *Relaxation) Explain(reasons []engine.Literal, claim engine.Literal, note engine.Note, _ engine.Pos) []engine.Literal {
	why := r.reducer.reasons[note]
	terms := r.movedTerms(why)
	spare := why.surplus(terms, claim)
	for _, t := range terms {
		if t.low == t.root || t.side == claim.Side.Neg() {
			continue
		}
		if t.low.IsSmall() && t.slope < mostSlope {
			by := min(spare/(t.slope+1), uint64(t.low-max(t.root, 1-model.Large)))
			t.low, spare = t.low-model.Word(by), spare-by*(t.slope+1)
		}
		if t.low != t.root {
			reasons = append(reasons, engine.Literal{Low: t.low, Side: t.side})
		}
	}
	r.work += 4 * fixpoint.Work(len(terms))
	if !why.isRay() {
		reasons = append(reasons, engine.Literal{Low: why.cutoff, Side: r.reducer.costSide})
	}
	return reasons
}

// surplus returns by how much the left side may fall, and still pass the room if the claim is false.
func (why *reason) surplus(terms []reasonTerm, claim engine.Literal) uint64 {
	if claim.Side == engine.NoSide {
		return uint64(-why.room - 1)
	}
	i := slices.IndexFunc(terms, func(t reasonTerm) bool { return t.side == claim.Side.Neg() })
	if i < 0 || !claim.Low.IsSmall() || !terms[i].low.IsSmall() {
		return 0
	}
	overflow, rise := bits.Mul64(terms[i].slope, uint64(1-claim.Low-terms[i].low))
	if overflow != 0 || rise > mostSlope {
		rise = mostSlope
	}
	return rise - uint64(why.room) - 1
}
