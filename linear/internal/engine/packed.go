package engine

import (
	"math"
	"math/bits"

	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A packedRow is a short equality in one cache line. On a system of these the time goes
// into fetching rows, not into arithmetic. Almost any move gives one something to do,
// so it keeps no slack.
type packedRow struct {
	terms [packedTerms]struct {
		coef int32
		side model.Side
	}
	value  model.Word
	id     model.RowID
	length int32
}

const (
	packedTerms = 6
	packedReach = maxSmallSum / packedTerms
)

func (e *Engine) packs(r model.RowID) bool {
	terms, limit := e.model.RowTerms(r), e.model.Rows[r].Limit
	if len(terms) > packedTerms || limit[0] == model.Open || limit[0] != -limit[1] || !isSmallLimit(limit[0]) {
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
	f, p := e.addFunction(packedFunction, len(e.packed)), packedRow{value: e.model.Limit(r.Upper()), id: r}
	for i, t := range e.model.RowTerms(r) {
		p.terms[i].coef, p.terms[i].side = int32(t.Coef), t.Side
		p.length++
		e.ties.add(int32(t.Side.Var()), &e.tiesOf[t.Side.Var()], f)
	}
	e.packed, e.pending = append(e.packed, p), append(e.pending, f)
}

func (e *Engine) applyPacked(p *packedRow) {
	var terms [packedTerms]model.Term
	coefs := int32(1)
	for i, t := range &p.terms {
		terms[i], coefs = model.Term{Coef: model.Word(t.coef), Side: t.side}, coefs|t.coef
	}
	e.narrow(&row{
		terms: terms[:p.length], limit: [2]model.Word{p.value, -p.value}, id: p.id,
		reach: packedReach >> bits.Len32(uint32(coefs)), moved: p.length, slacks: noSlacks,
	})
}

// promise returns the logarithm of the width to which p will narrow its widest term,
// which is the sum of the others. Large numbers may wrap, which only spoils the order.
func (e *Engine) promise(p *packedRow) int {
	var total, widest uint64
	for _, t := range p.terms[:p.length] {
		width := uint64(-max(e.low[t.side], -model.Large)) + uint64(-max(e.low[t.side.Neg()], -model.Large))
		span := min(width, 1<<50) * uint64(t.coef)
		total, widest = total+span, max(widest, span)
	}
	return bits.Len64((total - widest) >> 1)
}
