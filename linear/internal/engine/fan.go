package engine

import (
	"math"
	"math/bits"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A two-variable inequality a·s + b·t ≤ limit is split by direction: one arc takes
// the lower bound of s to the upper bound of t, and another does the reverse. Taken
// whole, such rows would tie a precedence network into a single cycle; as arcs they
// can be served from upstream to downstream, each once.

// An arc is one direction of a half: to ≥ ⌈(a·from − limit)/b⌉.
type arc struct {
	limit model.Word
	a, b  int32
	to    model.Side
	half  model.Half
}

// A fan is the function that applies all arcs from one side.
type fan struct {
	arcs  span
	coefs uint32 // the union of the bits of the arcs' a, or 0 if the side has no fan
}

// splitsIntoArcs reports whether r is a two-variable row of modest numbers.
func (e *Engine) splitsIntoArcs(r model.RowID) bool {
	terms, limit := e.model.RowTerms(r), e.model.Rows[r].Limit
	return len(terms) == 2 && max(terms[0].Coef, terms[1].Coef) <= math.MaxInt32 &&
		isSmallLimit(limit[0]) && isSmallLimit(limit[1])
}

func (e *Engine) addFan(from model.Side) {
	e.sides[from].fan, e.fans[from].coefs = e.addFunction(fanFunction, int(from)), 1
	e.pending = append(e.pending, e.sides[from].fan)
}

func (e *Engine) addArcs(r model.RowID) {
	terms := e.model.RowTerms(r)
	for h := range e.model.Halves(r) {
		for i, t := range terms {
			from, other := t.Side^h.Flip(), terms[1-i]
			f, a := &e.fans[from], arc{e.model.Limit(h), int32(t.Coef), int32(other.Coef), (other.Side ^ h.Flip()).Neg(), h}
			if f.coefs == 0 {
				e.addFan(from)
			} else if e.loop.Spent > 0 { // otherwise it is waiting already
				if low, ok := e.Low(from); ok && e.improves(a.to, a.bound(low)) {
					e.pending = append(e.pending, e.sides[from].fan)
				}
			}
			f.coefs |= uint32(t.Coef)
			e.arcs.add(int32(from), &f.arcs, a)
		}
	}
}

// bound returns what the arc gives when its source is at low.
func (a *arc) bound(low intervals.Int) intervals.Int {
	return intervals.Of(int64(a.a)).Mul(low).Sub(intervals.Of(int64(a.limit))).CeilDiv(intervals.Of(int64(a.b)))
}

func (e *Engine) applyFan(from model.Side) {
	low, arcs := e.low[from], e.arcs.of(e.fans[from].arcs)
	if low == model.Open {
		return
	}
	if reach := model.Word(maxSmallSum) >> bits.Len32(e.fans[from].coefs); low <= -reach || low >= reach {
		e.applyArcsExactly(e.model.Pool.Unpack(low), arcs)
		return
	}
	e.work += fixpoint.Work(len(arcs))
	for i := range arcs {
		a := &arcs[i]
		bound := model.Word(a.a)*low - a.limit
		if a.b != 1 {
			bound = ceilDiv(bound, model.Word(a.b))
		}
		if bound > e.low[a.to] {
			e.raise(Bound{bound, a.to, byRow(a.half)})
		}
	}
}

func (e *Engine) applyArcsExactly(low intervals.Int, arcs []arc) {
	for _, a := range arcs {
		e.work += exactWork(low, low)
		e.tighten(a.to, a.bound(low), byRow(a.half))
	}
}

// ceilDiv returns ⌈a/d⌉ for d > 0.
func ceilDiv(a, d model.Word) model.Word {
	if a%d > 0 {
		return a/d + 1
	}
	return a / d
}
