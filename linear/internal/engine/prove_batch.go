package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// One application of the bounds rule to n terms may make k moves. Proved one by one they
// would cite k·n bounds. Instead the row is derived once over the k moved terms alone, and
// then over each half of those with the other half at its bounds, and so on: n + k log k in all.

// A batch is the moves of one application.
type batch struct {
	start Pos
	terms []batchTerm // by move
	whole group
}

// A batchTerm is a term whose upper bound has moved, and its lower bound before the batch.
type batchTerm struct {
	WeightedSide
	low  intervals.Int
	line proof.Line
}

// A group is the row over some neighbouring terms of a batch. It is logged when first needed.
type group struct {
	line   proof.Line
	limit  intervals.Int
	halves *[2]group
}

// smallGroup is the most terms that are cited one by one. Halving g terms saves each
// move g/2 citations, and costs it a citation, a term and its share of two lines.
const smallGroup = 6

// formBatch returns the batch of the move at place at, which c made, or nil if the move is better proved alone.
func (p *Prover) formBatch(c *Combination, at Pos) *batch {
	if len(c.Terms)+len(c.Uses) <= smallGroup+1 {
		return nil
	}
	e, start, end := p.e, at, at+1
	for start > 0 && e.isSameApplication(start-1, at) {
		start--
	}
	for end < e.Now() && e.isSameApplication(end, at) {
		end++
	}
	if end-start == 1 {
		return nil
	}
	b := &batch{start: start, terms: make([]batchTerm, end-start)}
	for i, m := range e.moves[start:end] {
		// The terms of a group must be different variables of the model, with bounds.
		s := m.Side.Neg()
		low := e.LowBefore(s, start)
		if m.Prev >= start || low == model.Open || low != e.LowBefore(s, end) || e.SlotOf(s).Kind == cuts.Cut {
			return nil
		}
		b.terms[i].Side, b.terms[i].low = s, e.Value(low)
	}
	for i := start; i < end; i++ {
		p.moves[i].batch = b
	}
	return b
}

func (e *Engine) isSameApplication(a, b Pos) bool {
	x, y := e.moves[a].Why, e.moves[b].Why
	return x == y || x.Kind() == ByReducer && y.Kind() == ByReducer && e.notes[x.index()] == e.notes[y.index()]
}

// inferInBatch logs the move at place at, and the groups on the way down to it.
func (p *Prover) inferInBatch(at Pos) proof.Line {
	b, m := p.moves[at].batch, &p.e.moves[at]
	if b.whole.line == 0 {
		p.logWhole(b, p.combination(m.Why))
	}
	g, terms, i := &b.whole, b.terms, int(at-b.start)
	for len(terms) > smallGroup {
		if g.halves == nil {
			g.halves = new([2]group)
		}
		middle := len(terms) / 2
		half, kept, dropped := &g.halves[0], terms[:middle], terms[middle:]
		if i >= middle {
			half, kept, dropped, i = &g.halves[1], dropped, kept, i-middle
		}
		if half.line == 0 {
			p.uses = append(p.uses[:0], proof.Use{Line: g.line, Multiplier: one})
			half.limit = g.limit.Sub(p.cancel(dropped))
			half.line = p.frame.Round(p.groupRow(kept, half.limit), one, p.uses...)
		}
		g, terms = half, kept
	}
	p.uses = append(p.uses[:0], proof.Use{Line: g.line, Multiplier: one})
	p.cancel(terms[:i])
	p.cancel(terms[i+1:])
	return p.frame.Round(p.statement(m.Side, p.e.Value(m.Low)), terms[i].Coef, p.uses...)
}

// cancel uses the bounds of terms, and returns their least sum.
func (p *Prover) cancel(terms []batchTerm) intervals.Int {
	var least intervals.Sum
	for _, t := range terms {
		p.use(t.line, t.Coef)
		least.AddProduct(t.Coef, t.low)
	}
	return least.Int()
}

// groupRow returns Σ terms ≤ limit, which lasts until the next statement.
func (p *Prover) groupRow(terms []batchTerm, limit intervals.Int) cuts.Inequality {
	p.terms = p.terms[:0]
	for _, t := range terms {
		p.terms = append(p.terms, model.Signed(t.Coef, t.Side))
	}
	return cuts.Inequality{Terms: p.terms, Upper: limit}
}

// logWhole logs c over the terms of b alone.
func (p *Prover) logWhole(b *batch, c *Combination) {
	for i := range b.terms {
		t := &b.terms[i]
		t.line, p.bySide[t.Side] = p.lineBefore(t.Side, b.start), int32(i+1)
	}
	var others, own intervals.Sum
	p.uses = append(p.uses[:0], c.Uses...)
	for _, t := range c.Terms {
		if i := p.bySide[t.Side]; i > 0 {
			b.terms[i-1].Coef = b.terms[i-1].Coef.Add(t.Coef)
		} else {
			p.use(p.lineBefore(t.Side, b.start), t.Coef)
			others.AddProduct(t.Coef, p.e.Value(p.e.LowBefore(t.Side, b.start)))
		}
	}
	for _, t := range b.terms {
		p.bySide[t.Side] = 0
		own.AddProduct(t.Coef, t.low)
	}
	b.whole.limit = c.Limit.Sub(others.Int())
	least := slices.MinFunc(b.terms, func(s, t batchTerm) int { return s.Coef.Cmp(t.Coef) }).Coef
	hasReal := slices.ContainsFunc(b.terms, func(t batchTerm) bool { return p.e.IsReal(t.Side) })
	if gap := b.whole.limit.Sub(own.Int()); gap.IsZero() || !hasReal && gap.Sign() > 0 && gap.Cmp(least) < 0 {
		p.logUnitRow(b, least, gap)
	} else {
		b.whole.line = p.frame.Round(p.groupRow(b.terms, b.whole.limit), one, p.uses...)
	}
}

// logUnitRow finishes logWhole for a row that fixes every term at its bound, because the gap
// is 0, or is less than the least coefficient of terms that are all integers.
// Its coefficients are lowered to that, and then divided
// by it. That leaves Σ side ≤ Σ low, whose groups are far shorter to write.
func (p *Prover) logUnitRow(b *batch, least, gap intervals.Int) {
	var lows intervals.Int
	for i := range b.terms {
		t := &b.terms[i]
		if !t.Coef.Equal(least) {
			p.use(t.line, t.Coef.Sub(least))
		}
		t.Coef, lows = least, lows.Add(t.low)
	}
	b.whole = group{limit: lows, line: p.frame.Round(p.groupRow(b.terms, least.Mul(lows).Add(gap)), one, p.uses...)}
	if least.Equal(one) {
		return
	}
	for i := range b.terms {
		b.terms[i].Coef = one
	}
	b.whole.line = p.frame.Round(p.groupRow(b.terms, lows), least, proof.Use{Line: b.whole.line, Multiplier: one})
}
