package engine

import (
	"slices"
	"sort"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Reasons are worked out on demand, from a move's cause and the box as it was then.

// Moves returns the trail, which must not be changed.
func (e *Engine) Moves() []Move { return e.moves }

// Now returns the place of the next move.
func (e *Engine) Now() Pos { return Pos(len(e.moves)) }

// LastMove returns the place of the move that gave s its bound.
func (e *Engine) LastMove(s model.Side) Pos { return e.last[s] }

// NewCursor returns a place on the trail, now 0, that a rollback never leaves beyond the trail's end.
func (e *Engine) NewCursor() *Pos {
	e.cursors = append(e.cursors, new(Pos))
	return e.cursors[len(e.cursors)-1]
}

// shortChain is how many moves of a side are walked through before they are listed and searched.
const shortChain = 32

// firstMove returns the first move of s that is late enough, or NoPos. All after it must be too.
func (e *Engine) firstMove(s model.Side, isLateEnough func(Pos) bool) Pos {
	first := NoPos
	for p, n := e.last[s], 0; p != NoPos && isLateEnough(p); p, n = e.moves[p].Prev, n+1 {
		if first = p; n == shortChain {
			chain := e.chain(s)
			return chain[sort.Search(len(chain), func(i int) bool { return isLateEnough(chain[i]) })]
		}
	}
	return first
}

// chain lists the moves of s, and keeps the list for the next time.
func (e *Engine) chain(s model.Side) []Pos {
	chain := e.chains[s]
	if len(chain) > 0 && chain[len(chain)-1] == e.last[s] {
		return chain
	}
	chain = chain[:0]
	for p := e.last[s]; p != NoPos; p = e.moves[p].Prev {
		chain = append(chain, p)
	}
	slices.Reverse(chain)
	if e.chains == nil {
		e.chains = map[model.Side][]Pos{}
	}
	e.chains[s] = chain
	return chain
}

// LowBefore returns the bound that s had just before the move at place at.
func (e *Engine) LowBefore(s model.Side, at Pos) model.Word {
	p := e.last[s]
	if p < at {
		return e.low[s]
	}
	for range shortChain {
		m := &e.moves[p]
		if p = m.Prev; p < at {
			return m.From
		}
	}
	return e.moves[e.firstMove(s, func(p Pos) bool { return p >= at })].From
}

// moveBefore returns the last move of s before place at, or NoPos.
func (e *Engine) moveBefore(s model.Side, at Pos) Pos {
	if e.last[s] < at {
		return e.last[s]
	}
	return e.moves[e.firstMove(s, func(p Pos) bool { return p >= at })].Prev
}

// reachingExact returns the move that took s to low or higher, or NoPos if the trail began there.
func (e *Engine) reachingExact(s model.Side, low intervals.Int) Pos {
	reaches := func(w model.Word) bool { return w != model.Open && e.model.Pool.Unpack(w).Cmp(low) >= 0 }
	p := e.firstMove(s, func(p Pos) bool { return reaches(e.moves[p].Low) })
	if p == NoPos || reaches(e.moves[p].From) {
		return NoPos
	}
	return p
}

// Source returns the move that made a given inequality true, or NoPos if none on the trail did.
func (e *Engine) Source(given *cuts.Derivation) Pos {
	if s := e.SideOf(given.Slot()); s != NoSide {
		return e.reachingExact(s, given.Inequality().Upper.Neg())
	}
	return NoPos
}

// givenBefore is [Engine.Given] for the box before the move at place at.
func (e *Engine) givenBefore(s model.Side, at Pos) *cuts.Derivation {
	low := e.LowBefore(s, at)
	if low == model.Open {
		return nil
	}
	return e.model.Reals.Given(cuts.Inequality{Terms: e.Left(s), Upper: e.model.Pool.Unpack(low).Neg()}, e.SlotOf(s))
}

// Statement returns what the move at p established.
func (e *Engine) Statement(p Pos) cuts.Inequality {
	return cuts.Inequality{Terms: e.Left(e.moves[p].Side), Upper: e.model.Pool.Unpack(e.moves[p].Low).Neg()}
}

// Step derives the move at p from rows and from bounds that held before it.
// It is nil if no rule made the move. That of a shortcut over real variables may prove more than the move.
func (e *Engine) Step(p Pos) *cuts.Derivation { return e.derive(e.moves[p].Why, e.moves[p].Side, p) }

// Refutation derives a contradiction, in the manner of Step, once the box is empty.
func (e *Engine) Refutation() *cuts.Derivation {
	if s := e.conflict.Side; s != NoSide {
		d, _ := cuts.Combine(e.Given(s).Times(one), e.Given(s.Neg()).Times(one))
		return d
	}
	return e.derive(e.conflict.Why, NoSide, e.Now())
}

func (e *Engine) derive(why Cause, moved model.Side, at Pos) *cuts.Derivation {
	switch why.Kind() {
	case ByRow:
		return e.deriveByRow(why.Half(), moved, at)
	case ByCut:
		return e.deriveByCut(e.Derivation(why), at)
	case ByShortcut:
		r := model.Restater{Term: func(t cuts.Term) cuts.Term { return model.Signed(t.Coef, model.Side(t.Var)) }}
		r.Given = func(d *cuts.Derivation) *cuts.Derivation {
			return e.model.Reals.Given(r.Inequality(d.Inequality()), d.Slot())
		}
		return r.Restate(e.Derivation(why))
	default:
		return nil
	}
}

// deriveByRow is the bounds rule as a cutting plane (Apt's Example 10): the half,
// plus the bounds that cancel all its terms but one.
func (e *Engine) deriveByRow(h model.Half, moved model.Side, at Pos) *cuts.Derivation {
	terms := e.model.RowTerms(h.Row())
	premises := make([]cuts.Premise, 0, len(terms)+1)
	divisor := one
	if e.SlotOfHalf(h).Kind != cuts.Cut { // else the row is the bound of its last term
		premises = append(premises, e.model.Given(h).Times(one))
	}
	for _, t := range terms {
		if s := t.Side ^ h.Flip(); s != moved.Neg() {
			premises = append(premises, e.givenBefore(s, at).Times(e.model.Pool.Unpack(t.Coef)))
		} else {
			divisor = e.Value(t.Coef)
		}
	}
	d, _ := cuts.Round(divisor, premises...)
	return d
}

// deriveByCut takes the last step of a cut again, from the right sides that its premises had.
func (e *Engine) deriveByCut(d *cuts.Derivation, at Pos) *cuts.Derivation {
	if !isLive(d) {
		return d
	}
	premises := slices.Clone(d.Premises())
	for i, p := range premises {
		if side := e.premiseSide(p.From); side != NoSide {
			if given := e.givenBefore(side, at); given != nil && given.Inequality().Upper.Cmp(p.From.Inequality().Upper) <= 0 {
				premises[i].From = given
			}
		}
	}
	d, _ = cuts.Round(d.Divisor(), premises...)
	return d
}

// SlotDerivation derives the current right side of a slot that a cut has set.
// The premises that are slots themselves are given, as they now stand.
func (e *Engine) SlotDerivation(s model.Side) *cuts.Derivation {
	return e.deriveByCut(e.Derivation(e.sides[s].cause), e.Now())
}
