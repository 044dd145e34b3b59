package engine

import (
	"math/bits"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The bounds rule (Apt's Example 10), for one half Σ aᵢsᵢ ≤ b with every aᵢ > 0:
// with lᵢ the lower bound of sᵢ,
//
//	slack = b − Σ aᵢlᵢ,    sᵢ ≤ lᵢ + ⌊slack/aᵢ⌋.
//
// A row is one function, and both of its halves read the box as it was before.

// A row is the bounds rule on a row of the model.
type row struct {
	terms []model.Term
	limit [2]model.Word
	reach uint64 // bounds below this size keep the row's sums within int64
	id    model.RowID
	// moved is the number of terms whose bounds the rule may move.
	// The row of a cut has one more, which reads the right side from its slot.
	moved  int32
	slacks int32 // the first of its two, or noSlacks
	mixed  int32 // 1 + its index among the mixed rows, or 0 if it has no real term
}

const noSlacks = -1

// With the terms' sum and the limit within these sizes, the slack fits an int64
// and every new bound is a small word.
const (
	maxSmallSum   = 1 << 59
	maxSmallLimit = 1 << 61
)

func isSmallLimit(w model.Word) bool {
	return w == model.Open || -maxSmallLimit <= w && w <= maxSmallLimit
}

// addRowFunction adds the bounds rule on row id. If the row is a cut's, its last term is the slot.
func (e *Engine) addRowFunction(id model.RowID, slot SlotID) {
	r := row{terms: e.model.RowTerms(id), limit: e.model.Rows[id].Limit, id: id}
	r.moved = int32(len(r.terms))
	if slot != noSlot {
		r.moved--
	}
	weight := model.Word(1)
	for _, t := range r.terms {
		weight = min(weight+min(t.Coef, maxSmallSum), maxSmallSum+1)
	}
	if e.model.IsMixed(id) {
		e.mixedRows = append(e.mixedRows, e.newMixedRow(&r))
		r.mixed = int32(len(e.mixedRows))
	} else if isSmallLimit(r.limit[0]) && isSmallLimit(r.limit[1]) {
		r.reach = uint64(maxSmallSum / weight)
	}
	f := e.addFunction(rowFunction, len(e.rows))
	r.slacks = int32(len(e.slacks))
	e.rows, e.slacks = append(e.rows, r), append(e.slacks, slack{room: -1, row: f}, slack{room: -1, row: f})
	for h := range e.model.Halves(id) {
		for _, t := range r.terms {
			e.watch(t.Side^h.Flip(), watch{int32(min(t.Coef, maxRoom)), r.slacks + int32(h.Flip())})
		}
	}
	e.pending = append(e.pending, f)
}

// narrow applies the rule to r.
func (e *Engine) narrow(r *row) {
	e.bounds, e.exactBounds = e.bounds[:0], e.exactBounds[:0]
	for flip, limit := range r.limit {
		if limit == model.Open {
			continue
		}
		s := new(slack)
		if r.slacks != noSlacks {
			if s = &e.slacks[r.slacks+int32(flip)]; s.room >= 0 {
				continue
			}
			e.saveSlack(r.slacks + int32(flip))
		}
		h := r.id.Upper() + model.Half(flip)
		switch {
		case r.mixed == 0 && e.narrowSmall(r, h, s):
		case r.mixed > 0 && e.narrowMixed(r, h, s):
		default:
			e.narrowExact(r, h, s)
		}
	}
	for _, b := range e.bounds {
		e.raise(b)
	}
	for _, b := range e.exactBounds {
		e.tighten(b.side, b.low, b.why)
	}
}

// An exactBound is a [Bound] whose value is not packed yet.
type exactBound struct {
	low  intervals.Int
	side model.Side
	why  Cause
}

// narrowSmall appends the bounds that half h of r improves to e.bounds, and resets
// its slack. It declines, having done nothing, unless every sum provably fits an int64.
func (e *Engine) narrowSmall(r *row, h model.Half, s *slack) bool {
	low, flip := e.low, h.Flip()
	var sum, size model.Word
	for _, t := range r.terms {
		l := low[t.Side^flip]
		sum += t.Coef * l // may wrap, but then size gives it away
		size |= l ^ l>>63
	}
	if uint64(size) >= r.reach {
		return false
	}
	e.work += fixpoint.Work(len(r.terms))
	if sum > r.limit[flip] {
		e.fail(Conflict{NoSide, byRow(h)})
		return true
	}
	gap, widest := uint64(r.limit[flip]-sum), uint64(0)
	for _, t := range r.terms[:r.moved] {
		side := t.Side ^ flip
		// An open or large upper end makes the width, taken unsigned, greater than any gap.
		overflow, span := bits.Mul64(uint64(-low[side.Neg()]-low[side]), uint64(t.Coef))
		if overflow != 0 || span > gap {
			width := gap / uint64(t.Coef)
			span = width * uint64(t.Coef)
			e.bounds = append(e.bounds, Bound{-low[side] - model.Word(width), side.Neg(), byRow(h)})
		}
		widest = max(widest, span)
	}
	s.room, s.open = int32(min(gap-widest, maxRoom-1)), 0
	return true
}

// narrowExact is narrowSmall for numbers of any size, and for open ends. With one
// open end only that term's variable is limited, and with more none is.
func (e *Engine) narrowExact(r *row, h model.Half, s *slack) {
	pool, flip := &e.model.Pool, h.Flip()
	gap, open, limited := pool.Unpack(r.limit[flip]), int32(0), r.terms[:r.moved]
	for i, t := range r.terms {
		low, ok := e.Low(t.Side ^ flip)
		if !ok {
			open, limited = open+1, r.terms[i:min(i+1, int(r.moved))]
		}
		product := pool.Unpack(t.Coef).Mul(low)
		gap = gap.Sub(product)
		e.work += exactWork(product, gap)
	}
	if s.room, s.open = 0, max(open-1, 0); open == 1 && len(limited) == 0 {
		s.open = 1 // the slot, without which the row says nothing
	}
	if s.open > 0 {
		return
	}
	if open == 0 && gap.Sign() < 0 {
		e.fail(Conflict{NoSide, byRow(h)})
		return
	}
	var widest intervals.Int
	for _, t := range limited {
		side, coef := t.Side^flip, pool.Unpack(t.Coef)
		low, _ := e.Low(side) // an open end was left out of the sum, as 0 would be
		negUpper := low.Add(e.upperFrom(side, gap, coef)).Neg()
		if e.gainsEnough(side.Neg(), negUpper) {
			e.exactBounds = append(e.exactBounds, exactBound{negUpper, side.Neg(), byRow(h)})
		} else {
			negUpper, _ = e.Low(side.Neg())
		}
		if span := e.span(side, coef, negUpper.Add(low).Neg()); span.Cmp(widest) > 0 {
			widest = span
		}
	}
	if open == 0 {
		s.room = maxRoom - 1
		if room, ok := gap.Sub(widest).Int64(); ok && room < maxRoom {
			s.room = int32(room)
		}
	}
}

// exactWork is the charge for one term on the exact path, by the machine word.
func exactWork(product, sum intervals.Int) fixpoint.Work {
	words := fixpoint.Work(max(product.BitLen(), sum.BitLen()) / 64)
	return 16 + 128*words + words*words
}

// ApplyOnce adds a row and applies the bounds rule to it a single time, outside any run.
func (e *Engine) ApplyOnce(terms []cuts.Term, limits intervals.Interval) {
	e.addRowFunction(e.model.AddRow(terms, limits), noSlot)
	e.ApplyLast()
}
