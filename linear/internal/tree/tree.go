// Package tree is branch and bound: the open nodes that threads share (tree.go, node.go), one thread's way
// through them (thread.go), the work on one node (solve.go), the choice of how to split it (branch.go),
// the cuts that come and go (cuts.go), and what closed nodes prove of the whole (close.go).
//
// Floats choose where to look. A node is closed only by a conflict of the engine or by an exact bound.
package tree

import (
	"container/heap"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/primal"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/separate"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// Options are the parts and the limits of a tree search.
type Options struct {
	Threads  int           // at least 1 is used
	SoloWork fixpoint.Work // of the first thread before the others join
	// FreeThreads, if set, asks the other threads to leave what they are doing, and reports whether they have.
	FreeThreads func() bool
	// Heuristics returns those of a thread that joins.
	Heuristics func(*worker.Worker) *primal.Scheduler
	// Strong branching may do TrialWork, and TrialShare times the work of the nodes themselves.
	TrialWork  fixpoint.Work
	TrialShare float64
	MostNodes  int64 // 0 is unlimited

	// Pool, if set, takes the cuts that have become idle, and gives them back.
	Pool *separate.Pool
	// Separate, if set beside Pool, returns lemmas that cut off the solution of the first thread's simplex. Its engine is then at level 0.
	Separate   func() []*cuts.Derivation
	UncutNodes int64 // those solved before Separate is first called

	// Poll, if set, is called by the first thread between plunges.
	Poll func(*worker.Worker)
	// Abandon, if set, is asked by the first thread at level 0 after each better solution, with the
	// number of nodes so far. It reports whether the search should end, to start again on a smaller problem.
	Abandon func(w *worker.Worker, nodes int64) bool
}

// These keep the memory of a long search bounded.
const (
	mostOpen   = 1 << 18  // nodes, past which subtrees are finished depth first
	mostStored = 64 << 20 // bytes of bases and inferred bounds, past which new nodes go without
)

// A tree is the nodes of one problem, shared by its threads.
type tree struct {
	Options
	job     worker.Job
	isFair  bool // among equal nodes the older goes first, since a dive on an open end may never return
	stored  atomic.Int64
	solved  atomic.Int64
	isOver  atomic.Bool
	helpers sync.WaitGroup

	mu        sync.Mutex
	changed   sync.Cond
	queue     queue
	active    []*node // those whose subtrees are being worked on
	serial    int64
	proved    proof.Bound // of the whole tree
	abandoned bool
}

// Search branches on the box of w, which has been evaluated at level 0, until it is closed or there is a
// reason to end. It leaves w at level 0, with the bound that it has proved, and reports whether it was abandoned.
func Search(w *worker.Worker, heuristics *primal.Scheduler, options Options) (abandoned bool) {
	t := &tree{Options: options, job: w.Job, isFair: w.HasOpenEnd()}
	t.changed.L = &t.mu
	t.queue = queue{{value: w.Relaxed.Value}}
	t.queue[0].bound.raise(w)
	(&thread{Worker: w, tree: t, heuristics: heuristics, isFirst: true, cutter: cutter{pool: options.Pool}}).run()
	t.helpers.Wait()
	if t.proved.Compare(proof.Bound{}) == 0 {
		t.closeOpenNodes()
	}
	w.Engine.Rollback(0)
	w.Prove(t.proved)
	return t.abandoned
}

// end stops all threads. proved, unless it says nothing, holds for the whole tree.
func (t *tree) end(proved proof.Bound) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if proved.Compare(t.proved) > 0 {
		t.proved = proved
	}
	t.isOver.Store(true)
	t.changed.Broadcast()
}

// take gives up the subtree of done, unless that is nil, and returns the best open node, or nil at the end.
func (t *tree) take(done *node) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	if i := slices.Index(t.active, done); i >= 0 {
		t.active = slices.Delete(t.active, i, i+1)
	}
	for len(t.queue) == 0 && !t.isOver.Load() {
		t.changed.Wait()
	}
	if t.isOver.Load() {
		return nil
	}
	n := heap.Pop(&t.queue).(*node)
	t.active = append(t.active, n)
	if least := slices.MinFunc(t.active, func(a, b *node) int { return a.bound.compare(b.bound) }).bound; least.known {
		t.job.Board.Raise(t.job.Problem.OriginalCost(presolve.Rat(least.cost)))
	}
	return n
}

// put adds open nodes. Unless force is set it may refuse them, for want of room, and reports whether it took them.
func (t *tree) put(force bool, nodes ...*node) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.queue) >= mostOpen && !force {
		return false
	}
	for _, n := range nodes {
		t.serial++
		n.serial = -t.serial
		if t.isFair {
			n.serial = t.serial
		}
		heap.Push(&t.queue, n)
		t.changed.Signal()
	}
	return true
}

// lowest returns the relaxation's value for the best open node, or false if there is none.
func (t *tree) lowest() (float64, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.queue) == 0 {
		return 0, false
	}
	return t.queue[0].value, true
}

// reserve reports whether a node may keep this many more bytes.
func (t *tree) reserve(bytes int) bool {
	if t.stored.Load() > mostStored {
		return false
	}
	t.stored.Add(int64(bytes))
	return true
}
