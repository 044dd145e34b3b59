package tree

import (
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/primal"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A thread is a worker in a tree. It takes the open node with the least bound, and plunges from there.
type thread struct {
	*worker.Worker
	tree       *tree
	heuristics *primal.Scheduler
	isFirst    bool // it starts the others, and decides on a restart

	path       []*node // path[i] is the node of the engine's level i + 1
	stack      []*node // open nodes that it has yet to solve, or that the tree had no room for
	knownBest  *worker.Incumbent
	hasHelpers bool
	brancher   brancher
	cutter     cutter
	conflicts  conflictGauge
	route      []*node // scratch
}

const (
	// plungeShare is the part of the gap by which a child may be worse than the best open node, and still come next.
	plungeShare = 0.3
	// longestPlunge ends a dive down an open end.
	longestPlunge = 2000
	// fairPlunge is how far a plunge in a fair tree may go past two decisions for each variable.
	fairPlunge = 20
	// firstNodes is how many nodes are solved before a weak child can end a plunge.
	firstNodes = 10
)

func (th *thread) run() {
	th.knownBest, th.cutter.start = th.Board.Best(), th.Work()
	for top := th.tree.take(nil); top != nil; top = th.tree.take(top) {
		th.stack = append(th.stack[:0], top)
		for len(th.stack) > 0 && th.updateRoot() {
			n := th.stack[len(th.stack)-1]
			th.stack = th.stack[:len(th.stack)-1]
			th.plunge(n)
		}
		th.tree.put(true, th.stack...)
	}
}

// poll ends the tree if a limit says so, and reports whether the search goes on.
func (th *thread) poll() bool {
	t := th.tree
	if th.Proved.Empty || th.isFirst && th.Board.Best() != th.knownBest && th.IsClosedBy(th.Proved) {
		t.end(th.Proved)
	} else if th.Poll() || t.MostNodes > 0 && t.solved.Load() > t.MostNodes {
		t.end(proof.Bound{})
	}
	return !t.isOver.Load()
}

// updateRoot does, between plunges, what needs the engine at level 0. It reports whether the search goes on.
func (th *thread) updateRoot() bool {
	t := th.tree
	if th.isFirst && t.Poll != nil {
		t.Poll(th.Worker)
	}
	needsHelpers := th.isFirst && !th.hasHelpers && t.Threads > 1 && th.Work() > t.SoloWork && (t.FreeThreads == nil || t.FreeThreads())
	best := th.Board.Best()
	if best == th.knownBest && !needsHelpers && !th.Clauses.IsCrowded() {
		return th.poll()
	}
	th.knownBest = best
	th.Engine.Rollback(0)
	if th.Clauses.IsCrowded() {
		th.Clauses.CleanUp()
	}
	switch {
	case th.FixAtRoot() == fixpoint.Empty:
		t.end(th.Closure())
	case th.isFirst && t.Abandon != nil && t.Abandon(th.Worker, t.solved.Load()):
		t.abandoned = true
		t.end(proof.Bound{})
	case needsHelpers:
		th.startHelpers()
	}
	return th.poll()
}

// startHelpers starts the other threads, each with a copy of the root.
func (th *thread) startHelpers() {
	th.hasHelpers = true
	for i := range uint64(th.tree.Threads - 1) {
		w := th.Clone(th.Seed + 1 + i)
		helper := &thread{Worker: w, tree: th.tree, heuristics: th.tree.Heuristics(w), cutter: cutter{pool: th.cutter.pool.Clone()}}
		th.tree.helpers.Go(func() {
			if !w.Evaluate(fullEvaluation) { // which gives it the root's reduced costs
				helper.tree.end(w.Closure())
			}
			helper.run()
		})
	}
}

// enough returns the least bound that leaves no room for a better solution.
func (th *thread) enough() bound {
	target, ok := th.Target()
	return bound{cost: target.Enough, known: ok}
}

// plunge solves n, and then one child after another while they stay promising.
func (th *thread) plunge(n *node) {
	t := th.tree
	for length := 0; ; length++ {
		if enough := th.enough(); enough.known && n.bound.compare(enough) >= 0 {
			t.close(n, t.claim(n.bound), enough)
			return
		}
		th.moveTo(n)
		children, outcome := th.solve(n, length == 0)
		if outcome == fixpoint.Stopped {
			th.stack = append(th.stack, n)
			return
		}
		t.solved.Add(1)
		th.Board.CountNodes(1)
		if outcome == fixpoint.Empty {
			t.close(n, th.Closure(), th.enough())
			th.learn()
			return
		}
		onward := th.isPromising(length)
		th.keep(children[1])
		if !onward {
			th.keep(children[0])
		}
		if th.IsOptimal() || t.isFair {
			th.heuristics.BetweenNodes(th.Worker)
		}
		if !onward {
			return
		}
		n = children[0]
	}
}

// isPromising reports whether a plunge of this length should go on below the node that was just split.
func (th *thread) isPromising(length int) bool {
	t := th.tree
	if length >= longestPlunge || t.isFair && length > 2*int(th.Problem.Vars())+fairPlunge {
		return false
	}
	lowest, ok := t.lowest()
	return !ok || th.Relaxed.Value-lowest <= plungeShare*th.LP.Gap(lowest) || t.solved.Load() < firstNodes
}

// keep leaves n for later, with the present basis.
func (th *thread) keep(n *node) {
	if basis := th.LP.Basis(); th.tree.reserve(basis.Bytes()) {
		n.basis = basis
	}
	if !th.tree.put(false, n) {
		th.stack = append(th.stack, n)
	}
}

// moveTo gives the engine the box of n, keeping the levels that it shares with the last node.
func (th *thread) moveTo(n *node) {
	e := th.Engine
	th.path, th.route = th.path[:e.Level()], th.route[:0]
	at := n
	for ; at.depth > 0 && (int(at.depth) > len(th.path) || th.path[at.depth-1] != at); at = at.parent {
		th.route = append(th.route, at)
	}
	e.Rollback(engine.Level(at.depth))
	th.path = th.path[:at.depth]
	if at.depth == 0 && at != n { // what the root inferred holds everywhere
		th.replay(at.inferred...)
	}
	// Propagating once for several levels is cheaper, but leaves more to do again for the next node that shares only some of them.
	const stride = 6
	for left, next := range slices.Backward(th.route) {
		if left%stride == 0 {
			th.Settle()
		}
		e.Checkpoint()
		th.path = append(th.path, next)
		th.replay(next.decision)
		th.replay(next.inferred...)
	}
	if bytes := n.basis.Bytes(); bytes > 0 {
		th.LP.SetBasis(n.basis)
		th.tree.stored.Add(-int64(bytes))
		n.basis = relax.Basis{}
	}
}

func (th *thread) replay(steps ...step) {
	for _, s := range steps {
		th.Engine.AssumeBy(s.Side, s.Low, s.line)
	}
}
