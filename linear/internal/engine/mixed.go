package engine

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// On a fine grid, a row with a real term has large coefficients beside large bounds, and
// often open ends. The bounds rule has a path of its own for it, in 128 bits.

// A mixedRow is what that path needs besides the row.
type mixedRow struct {
	limit [2]int128
	fits  bool // the limits do, and the coefficients are small words
}

func (e *Engine) newMixedRow(r *row) mixedRow {
	m := mixedRow{fits: true}
	for flip, limit := range r.limit {
		if limit != model.Open {
			wide, fits := int128Of(e.Value(limit))
			m.limit[flip], m.fits = wide, m.fits && fits
		}
	}
	for _, t := range r.terms {
		m.fits = m.fits && t.Coef.IsSmall()
	}
	return m
}

// narrowMixed is narrowExact without allocation. It declines, having found nothing,
// if a sum passes 128 bits, or a bound that it reads or would set is no small word.
func (e *Engine) narrowMixed(r *row, h model.Half, s *slack) bool {
	m, flip := &e.mixedRows[r.mixed-1], h.Flip()
	if !m.fits {
		return false
	}
	gap, open, lastOpen := m.limit[flip], int32(0), 0
	for i, t := range r.terms {
		low := e.low[t.Side^flip]
		if low == model.Open {
			open, lastOpen = open+1, i
			continue
		}
		gap = gap.minus(times(t.Coef, low))
		if !low.IsSmall() || !gap.hasHeadroom() {
			return false
		}
	}
	e.work += 2 * fixpoint.Work(len(r.terms))
	switch {
	case open > 1 || open == 1 && lastOpen >= int(r.moved): // an open slot limits nothing
		s.room, s.open = 0, max(open-1, 1)
		return true
	case open == 1:
		s.room, s.open = 0, 0
		return e.limitOpenTerm(r.terms[lastOpen], h, gap)
	case gap.high < 0:
		e.fail(Conflict{NoSide, byRow(h)})
		return true
	}
	start := len(e.bounds)
	widest, ok := e.limitClosedTerms(r.terms[:r.moved], h, gap)
	if !ok {
		e.bounds = e.bounds[:start]
		return false
	}
	s.room, s.open = maxRoom-1, 0
	if room := gap.minus(widest); room.less(int128{low: maxRoom}) {
		s.room = int32(room.low)
	}
	return true
}

// limitOpenTerm finds the upper bound of the one term of h that has no lower, from t ≤ gap.
func (e *Engine) limitOpenTerm(t model.Term, h model.Half, gap int128) bool {
	side := t.Side ^ h.Flip()
	upper, ok := gap.quotient(t.Coef, e.IsReal(side))
	if ok && e.gainsEnough(side.Neg(), e.Value(-upper)) {
		e.bounds = append(e.bounds, Bound{-upper, side.Neg(), byRow(h)})
	}
	return ok
}

// limitClosedTerms finds the upper bounds of terms that all have a lower, and returns their greatest span.
func (e *Engine) limitClosedTerms(terms []model.Term, h model.Half, gap int128) (widest int128, ok bool) {
	for _, t := range terms {
		side := t.Side ^ h.Flip()
		low, negUpper, isReal := e.low[side], e.low[side.Neg()], e.IsReal(side)
		if negUpper != model.Open && !negUpper.IsSmall() {
			return widest, false
		}
		span := e.smallSpan(isReal, t.Coef, -negUpper-low) // of no use if the upper end is open
		if negUpper == model.Open || gap.less(span) {
			width, fits := gap.quotient(t.Coef, isReal)
			if !fits || !(low + width).IsSmall() {
				return widest, false
			}
			span = e.smallSpan(isReal, t.Coef, width)
			e.bounds = append(e.bounds, Bound{-low - width, side.Neg(), byRow(h)})
		}
		if widest.less(span) {
			widest = span
		}
	}
	return widest, true
}

// smallSpan is [Engine.span] for words.
func (e *Engine) smallSpan(isReal bool, coef, width model.Word) int128 {
	if !isReal || width == 0 {
		return times(coef, width)
	}
	gain := model.Word(1)
	if e.leastGain {
		gain = max(gain, width/gainDivisor)
	}
	return times(coef, width-gain).minus(times(1, -1))
}
