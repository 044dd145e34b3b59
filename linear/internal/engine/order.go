package engine

import (
	"math/bits"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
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
	agenda   rankedAgenda
	outlines []outline // by row
	size     int       // of the engine, when the graph was sorted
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
	e.ranking.outlines = slices.Grow(e.ranking.outlines, len(e.rows)-len(e.ranking.outlines))
	for r := len(e.ranking.outlines); r < len(e.rows); r++ {
		e.ranking.outlines = append(e.ranking.outlines, outlineOf(&e.rows[r]))
	}
	a.entries = append(a.entries, make([]entry, max(len(e.funcs)-len(a.entries), 0))...)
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
	case g.kind != rowFunction:
		return first + lastClass
	}
	o := &e.ranking.outlines[g.index]
	if o.terms == 0 {
		return first + bucket(o.class)
	}
	// The widest term will be narrowed to the sum of the others. Large numbers wrap, which only spoils the order.
	var total, widest uint64
	for _, t := range o.term[:o.terms] {
		s := model.Plus(cuts.Var(t >> scaleBits))
		width := uint64(-max(e.low[s], -model.Large)) + uint64(-max(e.low[s+1], -model.Large))
		span := min(width, 1<<44) << (t & (1<<scaleBits - 1))
		total, widest = total+span, max(widest, span)
	}
	return first + firstWidthClass + bucket(bits.Len64(total-widest))
}

// An outline is what bucketOf needs of a row, in half a cache line. Fetching rows to
// place them would otherwise take longer than applying them.
type outline struct {
	term  [shortRow]uint32 // of a short equality: the variable, then the logarithm of its coefficient
	terms uint8
	class uint8 // of any other row
}

const scaleBits = 4

func outlineOf(r *row) (o outline) {
	if !r.isShortEquality() {
		o.class = uint8(min(firstLengthClass+bucket(bits.Len(uint(len(r.terms))))/2, lastClass-1))
		return o
	}
	for i, t := range r.terms {
		o.term[i] = uint32(t.Side.Var())<<scaleBits | uint32(min(bits.Len64(uint64(t.Coef))-1, 1<<scaleBits-1))
	}
	o.terms = uint8(len(r.terms))
	return o
}

// sort assigns the functions' first buckets, puts e.pending in a good order, and returns the number of buckets.
func (e *Engine) sort() bucket {
	// A node is a side, which stands for its fan too, or len(e.sides) plus another function.
	// A row with two limits feeds every bound of its variables, so they are merged beforehand.
	nodeOf := func(f fixpoint.Func) node {
		if g := e.funcs[f]; g.kind == fanFunction {
			return node(e.fans[g.index].from)
		}
		return node(len(e.sides)) + node(f)
	}
	merged := newPartition(len(e.sides) + len(e.funcs))
	for f, g := range e.funcs {
		if g.kind == rowFunction && e.rows[g.index].isTwoSided() {
			for _, t := range e.rows[g.index].terms {
				merged.join(nodeOf(fixpoint.Func(f)), node(t.Side))
				merged.join(node(t.Side), node(t.Side.Neg()))
			}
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
		for _, a := range e.fans[g.index].arcs {
			moves(a.to)
		}
	case rowFunction:
		r := &e.rows[g.index]
		if r.isTwoSided() {
			return
		}
		for h := range e.model.Halves(r.id) {
			for i, t := range r.terms {
				if reads(t.Side ^ h.Flip()); i < int(r.moved) {
					moves((t.Side ^ h.Flip()).Neg())
				}
			}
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
