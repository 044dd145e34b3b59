package engine

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The default order. Take the graph in which a side leads to the functions that read
// it, and a function to the sides that it may move. Its strongly connected components
// are served from upstream to downstream, so where there is no cycle each function
// runs once. Inside a component, cheap functions go before costly ones.

// rank gives every function a bucket. The order is only a hint, so the graph is sorted
// again only once it has doubled, and until then new functions go last.
func (e *Engine) rank() {
	a := e.ranked
	if a == nil {
		return
	}
	if a.buckets != nil && e.size <= 2*a.rankedSize {
		for f := len(a.entries); f < len(e.funcs); f++ {
			a.entries = append(a.entries, entry{bucket: bucket(len(a.buckets)) - costClasses + e.costClass(fixpoint.Func(f))})
		}
		return
	}
	e.recallAgenda()
	a.entries, a.rankedSize = make([]entry, len(e.funcs)), e.size
	order, ends := e.components()
	next := bucket(0)
	for i := len(ends) - 1; i > 0; i-- {
		component, classes := order[ends[i-1]:ends[i]], bucket(1)
		for _, f := range component {
			a.entries[f].bucket = next
			if len(component) > 1 {
				a.entries[f].bucket, classes = next+e.costClass(f), max(classes, e.costClass(f)+1)
			}
		}
		next += classes
	}
	a.reset(next + costClasses)

	// Start in the order of the search, which goes once round a cycle instead of against it.
	isPending := make([]bool, len(e.funcs))
	for _, f := range e.pending {
		isPending[f] = true
	}
	slices.Reverse(order)
	e.pending = slices.DeleteFunc(order, func(f fixpoint.Func) bool { return !isPending[f] })
}

const costClasses bucket = 6

// costClass grows with the logarithm of what an application of f costs.
func (e *Engine) costClass(f fixpoint.Func) bucket {
	switch g := e.funcs[f]; g.kind {
	case fanFunction:
		return 0
	case rowFunction:
		return min(bucket(bits.Len(uint(len(e.rows[g.index].terms))))/2, costClasses-2)
	default:
		return costClasses - 1
	}
}

// A node is a side, which stands for its fan too, or len(e.sides) plus another function.
type node int32

// successor returns the i-th node that n leads to, or false if there are no more.
func (e *Engine) successor(n node, i int) (node, bool) {
	if int(n) < len(e.sides) {
		side := &e.sides[n]
		if i < len(side.watches) {
			f := fixpoint.Func(side.watches[i].target)
			if side.watches[i].coef != 0 {
				f = e.slacks[f].row
			}
			return node(len(e.sides)) + node(f), true
		}
		if i -= len(side.watches); side.fan != noFunc {
			if arcs := e.fans[e.funcs[side.fan].index].arcs; i < len(arcs) {
				return node(arcs[i].to), true
			}
		}
		return 0, false
	}
	f := e.funcs[int(n)-len(e.sides)]
	if f.kind == cutFunction {
		target := e.cutFuncs[f.index].target
		return node(target), i == 0 && target != NoSide
	}
	r := &e.rows[f.index]
	for flip, limit := range r.limit {
		if limit == model.Open {
			continue
		}
		if i < int(r.moved) {
			return node((r.terms[i].Side ^ model.Side(flip)).Neg()), true
		}
		i -= int(r.moved)
	}
	return 0, false
}

// components is Tarjan's algorithm without recursion. It lists the functions by
// component, downstream first: component i is order[ends[i-1]:ends[i]], and ends[0] is 0.
func (e *Engine) components() (order []fixpoint.Func, ends []int32) {
	const done = math.MaxInt32
	type frame struct {
		node         node
		next, number int32
	}
	var (
		link    = make([]int32, len(e.sides)+len(e.funcs)) // 0 until visited
		path    []frame
		stack   []node
		visited int32
	)
	enter := func(n node) {
		visited++
		link[n] = visited
		path, stack = append(model.Roomy(path, 1), frame{node: n, number: visited}), append(model.Roomy(stack, 1), n)
	}
	order, ends = make([]fixpoint.Func, 0, len(e.funcs)), []int32{0}
	closeComponent := func(root node) {
		for n := node(-1); n != root; {
			n, stack = stack[len(stack)-1], stack[:len(stack)-1]
			link[n] = done
			if int(n) >= len(e.sides) {
				order = append(order, fixpoint.Func(int(n)-len(e.sides)))
			} else if f := e.sides[n].fan; f != noFunc {
				order = append(order, f)
			}
		}
		if int32(len(order)) > ends[len(ends)-1] {
			ends = append(model.Roomy(ends, 1), int32(len(order)))
		}
	}
	for root := range node(len(link)) {
		if link[root] != 0 || int(root) >= len(e.sides) && e.funcs[int(root)-len(e.sides)].kind == fanFunction {
			continue
		}
		for enter(root); len(path) > 0; {
			top := &path[len(path)-1]
			n := top.node
			switch next, ok := e.successor(n, int(top.next)); {
			case ok && link[next] == 0:
				enter(next)
			case ok:
				link[n] = min(link[n], link[next])
				top.next++
			default:
				if link[n] == top.number {
					closeComponent(n)
				}
				path = path[:len(path)-1]
			}
		}
	}
	return order, ends
}
