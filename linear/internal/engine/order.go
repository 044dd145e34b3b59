package engine

import (
	"math/bits"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The default order. Take the graph in which a side leads to the functions that read
// it, and a function to the sides that it may move. Its strongly connected components
// are served from upstream to downstream, so where there is no cycle each function
// runs once. Inside a component, cheap functions go before costly ones, and among
// short equalities, those that will leave the narrowest intervals go first.

// The buckets of a component, in order: fans, short equalities by width, other rows by
// length, and the rest. A small component is not worth them, and has a single bucket.
const (
	firstWidthClass  bucket = 1
	firstLengthClass        = firstWidthClass + 64
	lastClass               = firstLengthClass + 8
	classes                 = lastClass + 1
	smallComponent          = 16
)

// A ranking is the state behind the default order.
type ranking struct {
	agenda rankedAgenda
	size   int // of the engine, when the graph was sorted
}

// rank gives every function a first bucket. The order is only a hint, so the graph is
// sorted again only once it has doubled, and until then new functions go last.
func (e *Engine) rank() {
	if e.ranking == nil {
		return
	}
	a := &e.ranking.agenda
	if a.buckets == nil || e.size > 2*e.ranking.size {
		e.recallAgenda()
		a.reset(e.sort() + classes)
		e.ranking.size = e.size
	}
	a.entries = append(a.entries, make([]entry, max(len(e.funcs)-len(a.entries), 0))...)
}

// place sets each bucket to that of its function.
func (e *Engine) place(fs []fixpoint.Func, buckets []bucket) {
	for i, f := range fs { // Go has no prefetch, but loads on which no branch depends overlap.
		if g := &e.funcs[f]; g.kind == packedFunction {
			buckets[i] = bucket(e.packed[g.index].length)
		}
	}
	for i, f := range fs {
		buckets[i] = e.bucketOf(f)
	}
}

// bucketOf returns where f should wait, as the box now stands.
func (e *Engine) bucketOf(f fixpoint.Func) bucket {
	g := &e.funcs[f]
	first := g.first
	if first == overdue { // added since the graph was sorted
		first = bucket(len(e.ranking.agenda.buckets)) - classes
	}
	switch {
	case g.kind == fanFunction || g.alone:
		return first
	case g.kind == packedFunction:
		return first + firstWidthClass + bucket(e.promise(&e.packed[g.index]))
	case g.kind == rowFunction:
		return first + min(firstLengthClass+bucket(bits.Len(uint(len(e.rows[g.index].terms))))/2, lastClass-1)
	}
	return first + lastClass
}

// tiedTerms returns the terms of f if it is a row with two limits, which feeds every bound of its variables.
func (e *Engine) tiedTerms(f fixpoint.Func) []model.Term {
	switch g := e.funcs[f]; {
	case g.kind == packedFunction:
		return e.model.RowTerms(e.packed[g.index].id)
	case g.kind == rowFunction && !slices.Contains(e.rows[g.index].limit[:], model.Open):
		return e.rows[g.index].terms
	}
	return nil
}

// sort assigns the functions' first buckets, puts e.pending in a good order, and returns the number of buckets.
func (e *Engine) sort() bucket {
	// A node is a side, which stands for its fan too, or len(e.sides) plus another function.
	// Those that a row with two limits ties together are merged beforehand, which spares most edges.
	nodeOf := func(f fixpoint.Func) node {
		if g := e.funcs[f]; g.kind == fanFunction {
			return node(g.index)
		}
		return node(len(e.sides)) + node(f)
	}
	merged := newPartition(len(e.sides) + len(e.funcs))
	for f := range fixpoint.Func(len(e.funcs)) {
		for _, t := range e.tiedTerms(f) {
			plus := node(model.Plus(t.Side.Var()))
			merged.join(nodeOf(f), plus)
			merged.join(plus, plus+1)
		}
	}
	component, count, order := newGraph(len(merged), func(report func(from, to node)) {
		for f := range fixpoint.Func(len(e.funcs)) {
			n := merged.find(nodeOf(f))
			e.scheme(f,
				func(read model.Side) { report(merged.find(node(read)), n) },
				func(moved model.Side) { report(n, merged.find(node(moved))) })
		}
	}).components()

	sizes, firsts, next := make([]int32, count), make([]bucket, count), overdue+1
	for f := range fixpoint.Func(len(e.funcs)) {
		sizes[component[merged.find(nodeOf(f))]]++
	}
	for c := count - 1; c >= 0; c-- {
		if firsts[c] = next; sizes[c] > smallComponent {
			next += classes
		} else if sizes[c] > 0 {
			next++
		}
	}
	for f := range fixpoint.Func(len(e.funcs)) {
		c := component[merged.find(nodeOf(f))]
		e.funcs[f].first, e.funcs[f].alone = firsts[c], sizes[c] <= smallComponent
	}

	// Start in the order of the search, which goes round a cycle instead of against it.
	pendingAt := make([]fixpoint.Func, len(merged)) // 1 + the function
	for _, f := range e.pending {
		pendingAt[nodeOf(f)] = f + 1
	}
	e.pending = e.pending[:0]
	for _, n := range order {
		if pendingAt[n] != 0 {
			e.pending = append(e.pending, pendingAt[n]-1)
		}
	}
	return next
}

// scheme reports the sides that f reads and those that it may move,
// apart from a fan's own side and the sides of a row with two limits.
func (e *Engine) scheme(f fixpoint.Func, reads, moves func(model.Side)) {
	switch g := e.funcs[f]; g.kind {
	case fanFunction:
		for _, a := range e.arcs.of(e.fans[g.index].arcs) {
			moves(a.to)
		}
	case rowFunction:
		r := &e.rows[g.index]
		if e.tiedTerms(f) != nil {
			return
		}
		for h := range e.model.Halves(r.id) {
			for i, t := range r.terms {
				if reads(t.Side ^ h.Flip()); i < int(r.moved) {
					moves((t.Side ^ h.Flip()).Neg())
				}
			}
		}
	case packedFunction:
	case cutFunction:
		c := &e.cutFuncs[g.index]
		for _, p := range c.live {
			reads(p.side)
		}
		if c.target != NoSide {
			moves(c.target)
		}
	}
}
