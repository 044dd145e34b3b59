package tree

import (
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/relax"
)

// Each leaf proves that the cost in its box is at least some β, where a contradiction counts as
// infinite. Two children prove the lesser of their β for their parent. If the search has ended
// early its open nodes are leaves too, so the same steps prove the optimum and the bound of a stopped run.

// A closure is what has been proved of a child's box.
type closure struct {
	proof.Case
	own bound // by its relaxation alone, if it was split
}

// claim returns b as a certificate states it.
func (t *tree) claim(b bound) proof.Bound {
	if !b.known {
		return proof.Bound{}
	}
	return proof.Bound{Line: b.line, Least: t.job.Problem.OriginalCost(presolve.Rat(b.cost))}
}

// close records what has been proved of n, and closes each ancestor whose other child is closed already.
// A node whose own bound reaches enough needs no proof from its subtree, which keeps the certificate short.
func (t *tree) close(n *node, proved proof.Bound, enough bound) {
	shortest := func(c closure) proof.Case {
		if enough.known && c.own.compare(enough) >= 0 {
			c.Bound = t.claim(c.own)
		}
		return c.Case
	}
	t.mu.Lock()
	for ; n.parent != nil; n = n.parent {
		t.stored.Add(-int64(stepBytes*len(n.inferred) + n.basis.Bytes()))
		c := closure{proof.Case{Assumption: n.decision.line, Bound: proved}, n.own}
		n.basis = relax.Basis{}
		if n.parent.closed == nil {
			n.parent.closed = &c
			t.mu.Unlock()
			return
		}
		proved = t.job.Problem.Frame.Join(shortest(*n.parent.closed), shortest(c))
	}
	t.mu.Unlock()
	t.end(shortest(closure{proof.Case{Bound: proved}, n.own}).Bound)
}

// closeOpenNodes closes each node that is left by its parent's bound, once all threads have ended.
func (t *tree) closeOpenNodes() {
	if len(t.queue) == 0 || !t.queue[0].bound.known {
		return
	}
	least := t.queue[0].bound
	for _, n := range t.queue {
		t.close(n, t.claim(n.bound), least)
	}
}
