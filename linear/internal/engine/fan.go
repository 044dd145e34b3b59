package engine

import (
	"math"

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
	arcs  []arc
	reach model.Word // a bound below this size keeps every arc within int64
	from  model.Side
}

// splitsIntoArcs reports whether r is a two-variable row of modest numbers.
func (e *Engine) splitsIntoArcs(r model.RowID) bool {
	terms, limit := e.model.RowTerms(r), e.model.Rows[r].Limit
	return len(terms) == 2 && max(terms[0].Coef, terms[1].Coef) <= math.MaxInt32 &&
		isSmallLimit(limit[0]) && isSmallLimit(limit[1])
}

// fanOf returns the fan from s, and adds it if there is none.
func (e *Engine) fanOf(s model.Side) *fan {
	if e.sides[s].fan == noFunc {
		e.sides[s].fan = e.addFunction(fanFunction, len(e.fans))
		e.fans = append(e.fans, fan{from: s, reach: maxSmallSum})
	}
	return &e.fans[e.funcs[e.sides[s].fan].index]
}

func (e *Engine) addArcs(r model.RowID) {
	terms := e.model.RowTerms(r)
	for h := range e.model.Halves(r) {
		for i, t := range terms {
			from, other := t.Side^h.Flip(), terms[1-i]
			f := e.fanOf(from)
			if len(f.arcs) == 0 || e.loop.Spent > 0 { // otherwise it is pending already
				e.pending = append(e.pending, e.sides[from].fan)
			}
			f.arcs = append(f.arcs, arc{e.model.Limit(h), int32(t.Coef), int32(other.Coef), (other.Side ^ h.Flip()).Neg(), h})
			if t.Coef > 1 {
				f.reach = min(f.reach, maxSmallSum/t.Coef)
			}
		}
	}
}

func (e *Engine) applyFan(f *fan) {
	low := e.low[f.from]
	if low == model.Open {
		return
	}
	if low <= -f.reach || low >= f.reach {
		e.applyFanExact(f)
		return
	}
	e.work += fixpoint.Work(len(f.arcs))
	for i := range f.arcs {
		a := &f.arcs[i]
		bound := model.Word(a.a)*low - a.limit
		if a.b != 1 {
			bound = ceilDiv(bound, model.Word(a.b))
		}
		if bound > e.low[a.to] {
			e.raise(Bound{bound, a.to, byRow(a.half)})
		}
	}
}

func (e *Engine) applyFanExact(f *fan) {
	low, _ := e.Low(f.from)
	for _, a := range f.arcs {
		excess := intervals.Of(int64(a.a)).Mul(low).Sub(intervals.Of(int64(a.limit)))
		e.work += exactWork(excess, excess)
		e.tighten(a.to, excess.CeilDiv(intervals.Of(int64(a.b))), byRow(a.half))
	}
}

// ceilDiv returns ⌈a/d⌉ for d > 0.
func ceilDiv(a, d model.Word) model.Word {
	if a%d > 0 {
		return a/d + 1
	}
	return a / d
}
