package engine

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// On a large system of short equalities, each step waits for memory: a function leads to its row, the row
// to its bounds, and a bound to the rows that it wakes. Go has no prefetch, but loads on which no branch
// depends overlap. So each link of that chain is loaded for a batch of functions, in a short loop of its own.

const (
	// batchSize is the most functions in a batch. 128 was no quicker on 50,000 random equalities.
	batchSize = 32
	// cachedRows is the number of packed rows that fill half of a 512 KiB cache.
	cachedRows = 4096
)

func (e *Engine) outgrowsCache() bool { return len(e.packed) > cachedRows }

// prefetchRows loads the packed rows of a batch and their bounds. It returns the rows, in buffer.
func (e *Engine) prefetchRows(batch []fixpoint.Func, buffer *[batchSize]*packedRow) []*packedRow {
	rows, low, sum := buffer[:0], e.low, model.Word(0)
	for _, f := range batch {
		if g := &e.funcs[f]; g.kind == packedFunction {
			rows = append(rows, &e.packed[g.index])
		}
	}
	for _, p := range rows {
		sum += p.value
	}
	for _, p := range rows {
		t := &p.terms
		sum += low[t[0].side] + low[t[1].side] + low[t[2].side] + low[t[3].side] + low[t[4].side] + low[t[5].side]
	}
	e.prefetched = sum
	return rows
}

// prefetchMoves loads the packed rows of a batch, and what it takes to move the widest term of each.
func (e *Engine) prefetchMoves(batch []fixpoint.Func) {
	sides, sum := make([]model.Side, 0, batchSize), model.Word(0)
	for _, p := range e.prefetchRows(batch, new([batchSize]*packedRow)) {
		var widest uint64 // a span, with the index of its term in the last three bits
		for i, t := range &p.terms {
			span := model.Word(t.coef) * (-e.low[t.side] - e.low[t.side.Neg()])
			widest = max(widest, uint64(span)<<3|uint64(i))
		}
		sides = append(sides, p.terms[widest&7].side)
	}
	for _, s := range sides {
		sum += model.Word(e.sides[s].fan) + model.Word(e.tiesOf[s.Var()].start) + model.Word(e.cycles.counts[s])
	}
	for _, s := range sides {
		sum += model.Word(e.ties.items[e.tiesOf[s.Var()].start])
	}
	e.prefetched += sum
}
