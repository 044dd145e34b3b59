package search

import (
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A climber is a worker in a tree. It takes the node with the least bound, and plunges from there.
type climber struct {
	*worker
	tree *tree
	path []*node // path[i] is the node of the engine's level i + 1
	own  []*node // open nodes that the tree had no room for

	knownBest   *incumbent
	nextConsult fixpoint.Work
	hasHelp     bool
	route       []*node // scratch
	steps       []step  // scratch
}

const (
	// soloWork is the effort before other threads join, which a quick search is not worth.
	soloWork = 10e6
	// plungeShare is the part of the gap by which a child may be worse than the best open node, and still come next.
	plungeShare = 0.3
	// longestPlunge ends a dive down an open end.
	longestPlunge = 2000
	// fairPlunge is how far a plunge in a fair tree may go past two decisions for each variable.
	fairPlunge = 20
	// firstNodes is how many nodes are solved before a weak child can end a plunge.
	firstNodes = 10
	// longestClause is the most literals in a clause that is kept beside the simplex.
	longestClause = 20
)

func (c *climber) climb() {
	c.knownBest = c.best.Load()
	for top := c.tree.take(nil); top != nil; top = c.tree.take(top) {
		for c.own = append(c.own[:0], top); len(c.own) > 0 && c.tend(); {
			n := c.own[len(c.own)-1]
			c.own = c.own[:len(c.own)-1]
			c.plunge(n)
		}
	}
}

// goesOn ends the tree if a limit says so, and reports whether it is still growing.
func (c *climber) goesOn() bool {
	switch {
	case c.isBeaten():
		c.tree.end(closed)
	case c.isStopped(), c.isNeighbourhood && c.tree.solved.Load() > c.mostNodes:
		c.tree.end(stopped)
	}
	return !c.tree.isOver.Load()
}

// tend does, between plunges, what needs the engine at level 0. It reports whether the tree is still growing.
func (c *climber) tend() bool {
	isFirst := c.worker == c.tree.first
	if isFirst && !c.isNeighbourhood && c.work() >= c.nextConsult {
		c.consult(c.ctx)
		c.nextConsult = c.work() + soloWork
	}
	needsHelp := isFirst && !c.hasHelp && c.Threads > 1 && c.log == nil && !c.isNeighbourhood && (c.Bare || c.work() > soloWork)
	if best := c.best.Load(); best != c.knownBest || needsHelp || c.clauses != nil && c.clauses.IsCrowded() {
		c.knownBest = best
		c.engine.Rollback(0)
		if c.clauses != nil && c.clauses.IsCrowded() {
			c.clauses.CleanUp()
		}
		if c.settle() == fixpoint.Stable && c.log == nil {
			c.fixByRootPrices()
		}
		switch {
		case c.settle() == fixpoint.Empty && c.log == nil:
			c.tree.end(closed)
		case isFirst && c.isWorthRestarting():
			c.tree.end(restarting)
		case needsHelp:
			c.callHelp()
		}
	}
	return c.goesOn()
}

func (c *climber) fixByRootPrices() {
	if most, ok := c.most(); ok {
		for _, f := range c.rootPrices.Fixings(c.fixings[:0], most, c.engine.Words()) {
			c.engine.Assume(f.Side, f.Low)
		}
	}
}

// isWorthRestarting reports whether a smaller model makes up for the loss of the tree.
func (c *climber) isWorthRestarting() bool {
	const smallTree = 3000
	return c.tree.solved.Load() < smallTree && c.wantsRestart()
}

// callHelp starts the other threads, each with a copy of the root.
func (c *climber) callHelp() {
	c.hasHelp = true
	root := c.model.Restrict(c.engine.Interval, true).Model
	for i := 1; i < c.Threads; i++ {
		w := &worker{stage: c.stage, pseudocosts: c.pseudocosts.clone(), heuristics: c.heuristics.clone(i)}
		w.engine, w.costSide = c.newEngine(root)
		w.lp, w.clauses = c.lp.Clone(w.engine), learn.NewClauses(w.engine)
		w.charged = w.work()
		c.tree.helpers.Go((&climber{worker: w, tree: c.tree}).climb)
	}
}

// plunge solves n, and then one child after another while they stay promising.
func (c *climber) plunge(n *node) {
	if best := c.best.Load(); best != nil && c.log == nil && n.bound.compare(bound{c.cutoff(best), true}) > 0 {
		c.tree.close(n, 0)
		return
	}
	for length := 0; c.goesOn(); length++ {
		c.moveTo(n)
		children, isOpen := c.solve(n)
		if c.tree.solved.Add(1); !c.isNeighbourhood {
			c.nodes.Add(1)
		}
		if !isOpen {
			c.tree.close(n, c.closing)
			c.learn()
			return
		}
		lowest, ok := c.tree.lowest()
		onward := length < longestPlunge && (!ok || c.value-lowest <= plungeShare*c.gap(lowest) || c.tree.solved.Load() < firstNodes)
		if c.tree.isFair && length > 2*int(c.vars())+fairPlunge {
			onward = false
		}
		if c.keep(children[1]); !onward {
			c.keep(children[0])
		}
		if c.status == simplex.Optimal || c.tree.isFair {
			if c.betweenNodes() {
				c.tree.end(closed)
			}
		}
		if n = children[0]; !onward {
			return
		}
	}
}

// keep leaves n for later, with the present basis.
func (c *climber) keep(n *node) {
	if lp := c.lp.LP(); c.tree.reserve(int(lp.NumCols()) + int(lp.NumRows())) {
		n.basis = lp.AppendBasis(make([]simplex.State, 0, int(lp.NumCols())+int(lp.NumRows())))
	}
	if !c.tree.put(n) {
		c.own = append(c.own, n)
	}
}

// moveTo gives the engine the box of n, keeping the levels that it shares with the last node.
func (c *climber) moveTo(n *node) {
	c.path, c.route = c.path[:c.engine.Level()], c.route[:0]
	at := n
	for ; at.depth > 0 && (int(at.depth) > len(c.path) || c.path[at.depth-1] != at); at = at.parent {
		c.route = append(c.route, at)
	}
	c.engine.Rollback(engine.Level(at.depth))
	c.path = c.path[:at.depth]
	if at.depth == 0 && at != n { // what the root inferred holds everywhere
		c.replay(at.inferred)
	}
	for _, next := range slices.Backward(c.route) {
		c.settle()
		c.engine.Checkpoint()
		c.path = append(c.path, next)
		c.replay([]step{next.decision})
		c.replay(next.inferred)
	}
	if n.basis != nil {
		c.lp.LP().SetBasis(n.basis)
		c.tree.stored.Add(-int64(len(n.basis)))
		n.basis = nil
	}
}

func (c *climber) replay(steps []step) {
	for _, s := range steps {
		c.assume(s.Side, s.Low, s.line)
	}
}

// learn keeps a short clause from the engine's conflict, if it has one.
func (c *climber) learn() {
	if c.clauses == nil || !c.engine.IsEmpty() || c.engine.Fault() != nil {
		return
	}
	lesson := c.clauses.Learn(c.ctx, longestClause)
	if err := c.engine.Fault(); err != nil {
		c.fail(err)
	} else if lesson == learn.Refuted {
		c.tree.end(closed)
	}
}

// solve works on n until it is closed or must be split, and returns its children, the better first.
func (c *climber) solve(n *node) (children [2]*node, isOpen bool) {
	const mostPasses = 12 // wide intervals can gain a little each time for ever
	c.steps = c.steps[:0]
	for pass := 0; ; pass++ {
		if c.isBeaten() || c.evaluate(0, true) {
			if pass == 0 && n.distance > 0 && !c.engine.IsEmpty() {
				c.observe(n.decision.Side, n.distance, c.gap(n.value))
			}
			return children, false
		}
		if pass == 0 && n.distance > 0 && c.status == simplex.Optimal {
			c.observe(n.decision.Side, n.distance, c.value-n.value)
		}
		c.bound.raise(n.bound)
		before := len(c.steps)
		if pass < mostPasses {
			c.steps = c.fixByReducedCosts(c.steps)
		}
		if len(c.steps) > before && (c.settle() == fixpoint.Empty || c.lp.Sync()) {
			continue
		}
		if c.status == simplex.Optimal && len(c.findFractions(nearlyWhole)) == 0 && pass < mostPasses {
			if c.trySolution() {
				continue
			}
			if c.isRefutedUpClose() {
				return children, false
			}
		}
		if b, ok := c.branch(pass < mostPasses); ok {
			return c.divide(n, b), true
		}
	}
}

// divide makes the children of n.
func (c *climber) divide(n *node, b branching) (children [2]*node) {
	if len(c.steps) > 0 && c.tree.reserve(stepBytes*len(c.steps)) {
		n.inferred = slices.Clone(c.steps)
	}
	n.open = 2
	for i, d := range [2]direction{b.first, b.first.opposite()} {
		child := &node{parent: n, depth: n.depth + 1, bound: c.bound, value: n.value, distance: b.distance[d]}
		if c.status == simplex.Optimal && isFinite(c.value) {
			child.value = c.value
		}
		if child.decision.Fixing = b.side(d); c.log != nil {
			child.decision.line = c.log.Assume(inequality(child.decision.Fixing))
		}
		children[i] = child
	}
	return children
}
