package tree

import (
	"math"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

var fullEvaluation relax.Request

// solve works on n, which is the engine's box. The outcome is Empty if that closes it, Stopped if
// the search has ended, and Stable if it has been split into children, the better first.
func (th *thread) solve(n *node, startsPlunge bool) (children [2]*node, _ fixpoint.Outcome) {
	const mostPasses = 12 // wide intervals can gain a little each time for ever
	start := th.Engine.Now()
	if startsPlunge {
		th.retireCuts()
	}
	for pass := 0; th.poll(); pass++ {
		isOpen := th.Evaluate(fullEvaluation)
		if pass == 0 {
			th.observe(n, isOpen)
			th.ageCuts()
			isOpen = isOpen && (!startsPlunge || th.addCuts(n, &start))
		}
		if isOpen && (pass < mostPasses && th.IsIntegral() || th.HasOnlyRealsLeft()) {
			if th.IsOptimal() && th.TrySolution() {
				continue
			}
			isOpen = th.Evaluate(relax.Request{Exact: true})
		}
		if !isOpen {
			return children, fixpoint.Empty
		}
		if b, ok := th.branch(pass < mostPasses); ok {
			return th.split(n, b, start), fixpoint.Stable
		}
	}
	return children, fixpoint.Stopped
}

// observe records in the pseudocosts what the decision of n has done to the relaxation.
func (th *thread) observe(n *node, isOpen bool) {
	switch {
	case n.distance == 0:
	case isOpen && th.IsOptimal():
		th.Pseudocosts.Observe(n.decision.Side, n.distance, th.Relaxed.Value-n.value)
	case !isOpen && th.Relaxed.Ran():
		th.Pseudocosts.Observe(n.decision.Side, n.distance, th.LP.Gap(n.value))
	}
}

// split makes the children of n, whose own moves begin at start.
func (th *thread) split(n *node, b branching, start engine.Pos) (children [2]*node) {
	if inferred := th.inferences(start); th.tree.reserve(stepBytes * len(inferred)) {
		n.inferred = inferred
	}
	n.own = n.bound
	n.own.raise(th.Worker)
	for i, d := range [2]worker.Direction{b.first, b.first.Opposite()} {
		child := &node{parent: n, depth: n.depth + 1, bound: n.own, value: n.value, distance: b.distance[d]}
		if th.IsOptimal() && math.Abs(th.Relaxed.Value) <= math.MaxFloat64 {
			child.value = th.Relaxed.Value
		}
		decision := b.Side(d)
		child.decision = step{decision, th.Engine.Prover().Literal(decision.Side, decision.Low)}
		children[i] = child
	}
	return children
}

// inferences returns the bounds since start that propagation would not find again: those of the relaxation and of strong branching.
func (th *thread) inferences(start engine.Pos) (steps []step) {
	e := th.Engine
	for _, m := range e.Moves()[start:] {
		if m.Side.Var() < th.Problem.Vars() && !th.Problem.Model.IsReal(m.Side.Var()) && (m.Why.Kind() == engine.Assumed || th.LP.Made(m)) {
			low, _ := e.Low(m.Side)
			steps = append(steps, step{worker.Decision{Side: m.Side, Low: low}, e.Prover().Bound(m.Side)})
		}
	}
	return steps
}

// longestClause is the most literals in a clause that is worth keeping beside the relaxation.
const longestClause = 20

// learn keeps a short clause from the conflict that has closed a node, whether a row, a clause or the relaxation found it.
func (th *thread) learn() {
	if !th.Engine.IsEmpty() || th.Engine.Fault() != nil || !th.conflicts.next() {
		return
	}
	lesson := th.Clauses.Learn(th.Ctx, longestClause)
	th.conflicts.record(lesson != learn.Skipped)
	th.Board.Fail(th.Engine.Fault())
	if lesson == learn.Refuted {
		th.tree.end(proof.Contradiction(th.Clauses.Refutation()))
	}
}

// A conflictGauge passes over more and more conflicts while their clauses come out too long.
type conflictGauge struct{ failures, skip int }

// next counts a conflict, and reports whether to analyse it.
func (g *conflictGauge) next() bool {
	g.skip--
	return g.skip < 0
}

func (g *conflictGauge) record(succeeded bool) {
	const patience, mostSkipped = 8, 32
	g.failures++
	if succeeded {
		g.failures = 0
	}
	g.skip = min(g.failures/patience, mostSkipped)
}
