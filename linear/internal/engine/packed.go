package engine

import (
	"math"
	"math/bits"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A packedRow is a short equality in one cache line. On a system of these the time goes
// into fetching rows, not into arithmetic. Almost any move gives one something to do,
// so it keeps no slack. The terms past its length have the coefficient 0: loops over all of
// them are quicker than loops whose end the processor cannot predict.
type packedRow struct {
	terms [packedTerms]struct {
		coef int32
		side model.Side
	}
	value    model.Word
	id       model.RowID
	length   uint8
	coefBits uint8 // of the largest coefficient
}

const (
	packedTerms = 6
	packedReach = maxSmallSum / 8 // 8 is the power of two next above packedTerms
)

func (e *Engine) packs(r model.RowID) bool {
	terms, limit := e.model.RowTerms(r), e.model.Rows[r].Limit
	if len(terms) == 0 || len(terms) > packedTerms || limit[0] == model.Open || limit[0] != -limit[1] || !isSmallLimit(limit[0]) {
		return false
	}
	for _, t := range terms {
		if t.Coef > math.MaxInt32 {
			return false
		}
	}
	return true
}

func (e *Engine) addPacked(r model.RowID) {
	f, terms := e.addFunction(packedFunction, len(e.packed)), e.model.RowTerms(r)
	p := packedRow{value: e.model.Limit(r.Upper()), id: r, length: uint8(len(terms))}
	for i := range p.terms {
		p.terms[i].side = terms[0].Side
	}
	for i, t := range terms {
		p.terms[i].coef, p.terms[i].side = int32(t.Coef), t.Side
		p.coefBits = max(p.coefBits, uint8(bits.Len32(uint32(t.Coef))))
		e.ties.add(int32(t.Side.Var()), &e.tiesOf[t.Side.Var()], f)
	}
	e.packed, e.pending = append(e.packed, p), append(e.pending, f)
}

// reach returns the size below which bounds keep the sums of p within int64. It is a power of two.
func (p *packedRow) reach() uint64 { return packedReach >> p.coefBits }

// measure returns the slacks of the halves of p, and its widest span: a coefficient times the width of its variable.
// The rule has something to do just if that exceeds a slack. measure reports false if a bound is out of reach.
func (e *Engine) measure(p *packedRow) (upper, lower, widest model.Word, ok bool) {
	low, reach, size := e.low, p.reach(), uint64(0)
	upper, lower = p.value, -p.value
	for i := range p.terms {
		coef, side := model.Word(p.terms[i].coef), p.terms[i].side
		plus, minus := low[side], low[side.Neg()]
		size |= (uint64(plus) + reach) | (uint64(minus) + reach)
		plus, minus = coef*plus, coef*minus
		upper, lower, widest = upper-plus, lower-minus, max(widest, -plus-minus)
	}
	return upper, lower, widest, size < 2*reach
}

// applyPacked is [Engine.narrow] for p, which is function f, on both halves at once.
// It leaves open ends, large numbers and conflicts to that.
func (e *Engine) applyPacked(f fixpoint.Func, p *packedRow) {
	upper, lower, widest, ok := e.measure(p)
	if !ok || min(upper, lower) < 0 {
		e.narrow(&row{
			terms: e.model.RowTerms(p.id), limit: [2]model.Word{p.value, -p.value}, id: p.id,
			reach: p.reach(), moved: int32(p.length), slacks: noSlacks,
		})
		return
	}
	e.work += 2 * fixpoint.Work(p.length)
	if widest <= min(upper, lower) {
		return
	}
	var (
		before  [2][packedTerms]model.Word // by half: the lower bound of each term's side
		tooWide [2]uint64                  // by half: a bit for each term whose span exceeds the slack
	)
	for i := range p.terms {
		plus, minus := e.low[p.terms[i].side], e.low[p.terms[i].side.Neg()]
		span := model.Word(p.terms[i].coef) * (-plus - minus)
		before[0][i], before[1][i] = plus, minus
		tooWide[0] |= uint64(upper-span) >> 63 << i
		tooWide[1] |= uint64(lower-span) >> 63 << i
	}
	for flip, gap := range [2]model.Word{upper, lower} {
		why := byRow(p.id.Upper() + model.Half(flip))
		for set := tooWide[flip]; set != 0; set &= set - 1 {
			i := bits.TrailingZeros64(set)
			side, width := p.terms[i].side^model.Side(flip), gap/model.Word(p.terms[i].coef)
			e.move(Bound{-before[flip][i] - width, side.Neg(), why}, false)
		}
	}
	if !e.empty {
		e.wakeTies(f, p, tooWide[0]|tooWide[1])
	}
}

// wakeTies wakes the packed rows of the variables that p, which is function f, has moved: a bit for each term.
// Only rounding can have left more for p itself to do, so that is checked while it is at hand.
func (e *Engine) wakeTies(f fixpoint.Func, p *packedRow, moved uint64) {
	for ; moved != 0; moved &= moved - 1 {
		ties := e.ties.of(e.tiesOf[p.terms[bits.TrailingZeros64(moved)].side.Var()])
		n := len(e.pending)
		pending := model.Roomy(e.pending, len(ties))[:n+len(ties)]
		for _, g := range ties {
			pending[n] = g
			n += oneIf(g != f)
		}
		e.pending, e.work = pending[:n], e.work+fixpoint.Work(len(ties))
	}
	if upper, lower, widest, _ := e.measure(p); widest > min(upper, lower) { // a smaller box is still within reach
		e.pending = append(e.pending, f)
	}
}

// promise returns the logarithm of the width to which p will narrow its widest term,
// which is the sum of the others. Large numbers may wrap, which only spoils the order.
func (e *Engine) promise(p *packedRow) int {
	var total, widest uint64
	low := e.low
	for i := range p.terms {
		t := &p.terms[i]
		width := uint64(-max(low[t.side], -model.Large)) + uint64(-max(low[t.side.Neg()], -model.Large))
		span := min(width, 1<<50) * uint64(t.coef)
		total, widest = total+span, max(widest, span)
	}
	return bits.Len64((total - widest) >> 1)
}
