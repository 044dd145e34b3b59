package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Literal states Side ≥ Low. At is the move that made it true, where that is known.
type Literal struct {
	Low  model.Word
	Side model.Side
	At   Pos
}

// Literal returns s ≥ low. If low is large, the result lasts only until the next rollback.
func (e *Engine) Literal(s model.Side, low intervals.Int) Literal {
	return Literal{Low: e.model.Pool.Pack(low), Side: s, At: NoPos}
}

// Value returns the number that w stands for.
func (e *Engine) Value(w model.Word) intervals.Int { return e.model.Pool.Unpack(w) }

// Words returns the lower bound of each side. The slice must not be changed, and lasts until a variable is added.
func (e *Engine) Words() []model.Word { return e.low }

// Antecedents appends bounds that held before the move at p and that, with its cause, take its side
// to need. Each is as weak as the cause allows, and those that held before place floor are left out.
func (e *Engine) Antecedents(buf []Literal, p Pos, need model.Word, floor Pos) []Literal {
	return e.explain(buf, e.moves[p].Why, Literal{Low: need, Side: e.moves[p].Side}, p, floor)
}

// RowLength returns the number of terms in the row that made a move, all of which [Engine.Antecedents] reads, or 0 if no row made it.
func (e *Engine) RowLength(p Pos) int {
	if why := e.moves[p].Why; why.Kind() == ByRow {
		return len(e.model.RowTerms(why.Half().Row()))
	}
	return 0
}

// ConflictAntecedents is [Engine.Antecedents] for the conflict.
func (e *Engine) ConflictAntecedents(buf []Literal, floor Pos) []Literal {
	s, start := e.conflict.Side, len(buf)
	if s == NoSide {
		return e.explain(buf, e.conflict.Why, Literal{Side: NoSide}, e.Now(), floor)
	}
	beyond := e.Literal(s, one.Sub(e.Value(e.low[s.Neg()])))
	if e.IsReal(s) {
		beyond.Low = e.low[s]
	}
	return e.locate(append(buf, beyond, Literal{Low: e.low[s.Neg()], Side: s.Neg()}), start, floor)
}

func (e *Engine) explain(buf []Literal, why Cause, claim Literal, at, floor Pos) []Literal {
	start := len(buf)
	switch why.Kind() {
	case ByRow:
		buf = e.explainByRow(buf, why.Half(), claim, at, floor)
	case ByReducer:
		id, note := e.ReducerOf(why)
		buf = e.reducers[id].Explain(buf, claim, note, at)
	case ByCut, ByShortcut:
		for step := range e.derive(why, claim.Side, at).Steps() {
			if s := e.SideOf(step.Slot()); step.Rule() == cuts.IsGiven && s != NoSide {
				buf = append(buf, e.Literal(s, step.Inequality().Upper.Neg()))
			}
		}
	default:
	}
	return e.locate(buf, start, floor)
}

// locate finds the moves of the literals from start on, and drops those that held before floor or were asserted.
func (e *Engine) locate(buf []Literal, start int, floor Pos) []Literal {
	kept := buf[:start]
	for _, l := range buf[start:] {
		if l.At = e.reaching(l.Side, l.Low); l.At != NoPos && l.At >= floor && e.moves[l.At].Why.Kind() != Asserted {
			kept = append(kept, l)
		}
	}
	return kept
}

// reaching is reachingExact, quickly for the usual small bound that was reached lately.
func (e *Engine) reaching(s model.Side, low model.Word) Pos {
	p := e.last[s]
	for steps := 0; p != NoPos && e.moves[p].From >= low && low.IsSmall() && steps < shortChain; steps++ {
		p = e.moves[p].Prev
	}
	if p == NoPos || low.IsSmall() && e.moves[p].From < low {
		return p
	}
	return e.reachingExact(s, e.Value(low))
}

// explainByRow appends the bounds of the other terms, lowered while the row still rules out the claim's opposite.
func (e *Engine) explainByRow(buf []Literal, h model.Half, claim Literal, at, floor Pos) []Literal {
	var least intervals.Sum
	start, terms := len(buf), e.model.RowTerms(h.Row())
	for i, t := range terms {
		s := t.Side ^ h.Flip()
		if s == claim.Side.Neg() {
			// The opposite of the claim is s > −Low. An integer is then a whole step further,
			// but a real may be so near that it only breaks a tie.
			least.AddProduct(e.Value(t.Coef), e.Value(claim.Low).Neg())
			if e.IsReal(s) {
				least.AddProduct(one, one)
			} else {
				least.AddProduct(e.Value(t.Coef), one)
			}
			continue
		}
		low := e.LowBefore(s, at)
		if least.AddProduct(e.Value(t.Coef), e.Value(low)); e.last[s] >= floor {
			buf = append(buf, Literal{Low: low, Side: s, At: Pos(i)}) // At holds the term for now
		}
	}
	surplus, fits := least.Int().Sub(e.Value(e.model.Limit(h))).Sub(one).Int64()
	for i := start; i < len(buf) && fits && surplus > 0; i++ {
		l := &buf[i]
		if coef := terms[l.At].Coef; l.Low.IsSmall() && coef.IsSmall() && int64(coef) <= surplus {
			by := min(model.Word(surplus)/coef, l.Low-max(e.model.Low[l.Side], 1-model.Large))
			l.Low, surplus = l.Low-by, surplus-int64(by*coef)
		}
	}
	return buf
}

// TraceBack lists, in order, the moves that the literals rest on. If sparing, it explains only as
// much of each as is needed, which may take fewer; otherwise each follows in full from those before.
func (e *Engine) TraceBack(literals []Literal, sparing bool) []Literal {
	needs := map[Pos]model.Word{}
	for len(literals) > 0 && e.fault == nil {
		l := literals[len(literals)-1]
		literals = literals[:len(literals)-1]
		if need, seen := needs[l.At]; !seen || e.model.Pool.Compare(l.Low, need) > 0 {
			// A move that is needed twice is explained in full, so none is explained a third time.
			if needs[l.At] = l.Low; seen || !sparing {
				needs[l.At] = e.moves[l.At].Low
			}
			literals = e.Antecedents(literals, l.At, needs[l.At], 0)
		}
	}
	traced := make([]Literal, 0, len(needs))
	for p, need := range needs {
		traced = append(traced, Literal{Low: need, Side: e.moves[p].Side, At: p})
	}
	slices.SortFunc(traced, func(a, b Literal) int { return int(a.At - b.At) })
	return traced
}
