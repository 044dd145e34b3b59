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
		a.reset(e.sort() + classes + 1) // the last is for the final reducer
		e.ranking.size = e.size
	}
	a.entries = extend(a.entries, max(len(e.funcs)-len(a.entries), 0), entry{bucket: unfiled})
	a.isBatched = e.outgrowsCache()
}

// place sets each bucket to that of its function.
func (e *Engine) place(fs []fixpoint.Func, buckets []bucket) {
	for i, f := range fs {
		if i%batchSize == 0 && e.outgrowsCache() {
			e.prefetchRows(fs[i:min(i+batchSize, len(fs))], new([batchSize]*packedRow))
		}
		buckets[i] = e.bucketOf(f)
	}
}

// bucketOf returns where f should wait, as the box now stands.
func (e *Engine) bucketOf(f fixpoint.Func) bucket {
	g := &e.funcs[f]
	first := g.first
	if first == overdue { // added since the graph was sorted
		first = bucket(len(e.ranking.agenda.buckets)) - classes - 1
	}
	switch {
	case f == e.eager:
		return urgent
	case f == e.final:
		return bucket(len(e.ranking.agenda.buckets)) - 1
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

// nodes numbers the nodes of the graph. A fan shares the node of its side, and a row
// with two limits shares one with all sides of its variables, which spares most edges.
func (e *Engine) nodes() (ofSide, ofFunc []node, count node) {
	tied, isTied := newPartition(len(e.sides)/2), make([]bool, len(e.sides)/2)
	for f := range fixpoint.Func(len(e.funcs)) {
		terms := e.tiedTerms(f)
		for _, t := range terms {
			tied.join(node(terms[0].Side.Var()), node(t.Side.Var()))
			isTied[t.Side.Var()] = true
		}
	}
	ofSide, ofFunc = make([]node, len(e.sides)), make([]node, len(e.funcs))
	for s := range ofSide {
		if first := 2 * int(tied.find(node(s/2))); isTied[s/2] && first < s {
			ofSide[s] = ofSide[first]
		} else {
			ofSide[s], count = count, count+1
		}
	}
	for f, g := range e.funcs {
		if terms := e.tiedTerms(fixpoint.Func(f)); len(terms) > 0 {
			ofFunc[f] = ofSide[terms[0].Side]
		} else if g.kind == fanFunction {
			ofFunc[f] = ofSide[g.index]
		} else {
			ofFunc[f], count = count, count+1
		}
	}
	return ofSide, ofFunc, count
}

// sort assigns the functions' first buckets, puts e.pending in a good order, and returns the number of buckets.
func (e *Engine) sort() bucket {
	ofSide, ofFunc, nodes := e.nodes()
	component, count, order := newGraph(int(nodes), func(report func(from, to node)) {
		for f, n := range ofFunc {
			e.scheme(fixpoint.Func(f),
				func(read model.Side) { report(ofSide[read], n) },
				func(moved model.Side) { report(n, ofSide[moved]) })
		}
	}).components()

	sizes, firsts, next := make([]int32, count), make([]bucket, count), urgent+1
	for _, n := range ofFunc {
		sizes[component[n]]++
	}
	for c := count - 1; c >= 0; c-- {
		if firsts[c] = next; sizes[c] > smallComponent {
			next += classes
		} else if sizes[c] > 0 {
			next++
		}
	}
	for f, n := range ofFunc {
		e.funcs[f].first, e.funcs[f].alone = firsts[component[n]], sizes[component[n]] <= smallComponent
	}

	// Start in the order of the search, which goes round a cycle instead of against it.
	pending := newGraph(int(nodes), func(report func(from, to node)) {
		for _, f := range e.pending {
			report(ofFunc[f], node(f))
		}
	})
	e.pending = e.pending[:0]
	for _, n := range order {
		for _, f := range pending.targets[pending.starts[n]:pending.starts[n+1]] {
			e.pending = append(e.pending, fixpoint.Func(f))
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
	case reducerFunction:
		for _, s := range e.reducers[g.index].scheme {
			reads(s)
			moves(s)
		}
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
