package search

import (
	"cmp"
	"container/heap"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A node is a box that is yet to be closed: its parent's, with one decision.
type node struct {
	parent   *node
	decision step
	inferred []step // after the decision, for the children
	depth    int32
	open     int32         // children; guarded by the tree's lock
	first    prooflog.Case // of the child that closed first

	bound    bound
	value    float64         // of the simplex at its parent
	distance float64         // by which the decision moves that solution
	basis    []simplex.State // of its parent, or nil
	serial   int64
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

// These keep the memory of a long search bounded.
const (
	mostOpen   = 1 << 18  // nodes, past which subtrees are finished depth first
	mostStored = 64 << 20 // bytes of bases and inferred bounds, past which new nodes go without
	stepBytes  = 32
)

// A tree is the nodes of a stage, shared by its workers.
type tree struct {
	first   *worker
	isFair  bool // among equals the older goes first, since a dive on an open end may never return
	stored  atomic.Int64
	solved  atomic.Int64
	isOver  atomic.Bool
	helpers sync.WaitGroup

	mu      sync.Mutex
	changed sync.Cond
	queue   queue
	active  []*node // those whose subtrees are being worked on
	serial  int64
	verdict verdict
}

func newTree(first *worker) *tree {
	t := &tree{first: first, isFair: first.hasOpenEnd(), queue: queue{{bound: first.bound, value: first.value}}}
	t.changed.L = &t.mu
	return t
}

// grow searches until the tree is closed or there is a reason to end.
func (t *tree) grow() verdict {
	(&climber{worker: t.first, tree: t}).climb()
	t.helpers.Wait()
	t.first.engine.Rollback(0)
	return t.verdict
}

// end stops all workers. A closed tree stays closed.
func (t *tree) end(v verdict) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.verdict == undecided || v == closed {
		t.verdict = v
	}
	t.isOver.Store(true)
	t.changed.Broadcast()
}

// take gives up the subtree of done, unless that is nil, and returns the best open node, or nil at the end.
func (t *tree) take(done *node) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	if i := slices.Index(t.active, done); i >= 0 && t.verdict == undecided {
		t.active = slices.Delete(t.active, i, i+1)
	}
	for len(t.queue) == 0 && t.verdict == undecided {
		t.changed.Wait()
	}
	if t.verdict != undecided {
		return nil
	}
	n := heap.Pop(&t.queue).(*node)
	t.active = append(t.active, n)
	if least := slices.MinFunc(t.active, func(a, b *node) int { return a.bound.compare(b.bound) }).bound; least.known {
		if len(t.queue) == 0 || t.queue[0].bound.compare(least) >= 0 {
			t.first.publish(least.least)
		}
	}
	return n
}

// put adds an open node, and reports whether there was room.
func (t *tree) put(n *node) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.queue) >= mostOpen {
		return false
	}
	if t.serial++; t.isFair {
		n.serial = t.serial
	} else {
		n.serial = -t.serial
	}
	heap.Push(&t.queue, n)
	t.changed.Signal()
	return true
}

// lowest returns the value of the best open node, or false if there is none.
func (t *tree) lowest() (float64, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.queue) == 0 {
		return 0, false
	}
	return t.queue[0].value, true
}

// close records that n holds no better solution, by the contradiction at line, and
// closes each ancestor whose other child is closed already.
func (t *tree) close(n *node, line prooflog.Line) {
	t.mu.Lock()
	for log := t.first.log; n.parent != nil; n = n.parent {
		t.stored.Add(-int64(stepBytes*len(n.inferred) + len(n.basis)))
		n.basis = nil
		c := prooflog.Case{Assumption: n.decision.line, Conclusion: line}
		if n.parent.open--; n.parent.open > 0 {
			n.parent.first = c
			t.mu.Unlock()
			return
		}
		if log != nil {
			line = log.Split(cuts.Inequality{Upper: one.Neg()}, n.parent.first, c)
		}
	}
	t.mu.Unlock()
	if t.first.log != nil {
		t.first.closing = line
	}
	t.end(closed)
}

// reserve reports whether a node may keep this many more bytes.
func (t *tree) reserve(bytes int) bool {
	if t.stored.Load() > mostStored {
		return false
	}
	t.stored.Add(int64(bytes))
	return true
}
