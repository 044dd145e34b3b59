package tree

import (
	"cmp"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A node is a box: its parent's, with one decision.
type node struct {
	parent   *node
	decision step
	depth    int32
	bound    bound       // its parent's
	value    float64     // of the relaxation at its parent
	distance float64     // by which the decision moves that solution
	basis    relax.Basis // of its parent, or none
	serial   int64

	// Once it has been split:
	inferred []step   // after the decision, for the children
	own      bound    // which its children start with
	closed   *closure // of the child that was closed first; guarded by the tree's lock
}

// A step is a bound that was decided or inferred at a node, and its line in the certificate.
type step struct {
	worker.Decision
	line proof.Line
}

const stepBytes = 32

// A bound is a cost of the problem that no solution in some box is below. The zero value says nothing.
type bound struct {
	cost  intervals.Int
	line  proof.Line
	known bool
}

// compare orders bounds by strength.
func (b bound) compare(other bound) int {
	switch {
	case b.known && other.known:
		return b.cost.Cmp(other.cost)
	case b.known:
		return 1
	case other.known:
		return -1
	}
	return 0
}

// raise takes the bound of the worker's last evaluation, if that is stronger.
func (b *bound) raise(w *worker.Worker) {
	if cost, ok := w.Relaxed.Bound(); ok && (bound{cost: cost, known: true}).compare(*b) > 0 {
		*b = bound{cost, w.LP.ProveBound(w.Relaxed, presolve.Rat(cost)), true}
	}
}

// A queue is the open nodes, as a heap with the least bound first.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q queue) Less(i, j int) bool {
	if order := q[i].bound.compare(q[j].bound); order != 0 {
		return order < 0
	}
	return cmp.Or(cmp.Compare(q[i].value, q[j].value), cmp.Compare(q[i].serial, q[j].serial)) < 0
}
func (q *queue) Push(n any) { *q = append(*q, n.(*node)) }
func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}
