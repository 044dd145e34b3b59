// Package lattice restates equalities and thin strips over a reduced lattice basis (Aardal, Hurkens and Lenstra, 2000).
//
// The integer solutions of Ax = b are x = x₀ + Bλ for whole λ, where the columns of B are a basis of A's integer
// kernel. If that basis is reduced, some λ have few values even where every x has many, and the tree branches on those.
//
//	choose.go   which rows are worth it, in blocks (block.go) that share no variable
//	coset.go    x₀, B and the bounds of λ for one block
//	basis.go    LLL reduction in whole numbers
//	restate.go  the problem over λ, and the way back
package lattice

import (
	"context"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

// budget is the work for all blocks of a problem together.
const budget fixpoint.Work = 1e9

// Reformulate returns a problem whose solutions are those of p, one for one and at the same cost, or p itself if it has nothing to do.
func Reformulate(ctx context.Context, p *presolve.Problem) *presolve.Problem {
	if !p.CanDerive() {
		return p
	}
	return reformulate(p, chooseBlocks(ctx, p.Model, p.Cost), &meter{ctx, budget})
}

// reformulate restates those of the blocks that it can reduce before the meter runs out.
func reformulate(p *presolve.Problem, blocks []*block, work *meter) *presolve.Problem {
	if len(blocks) == 0 || !narrow(p, blocks, work) {
		return p
	}
	var cosets []*coset
	for _, b := range blocks {
		c, outcome := parametrize(b, work)
		if outcome == fixpoint.Empty {
			return contradiction(p)
		}
		if outcome == fixpoint.Stable && !c.isTrivial() {
			cosets = append(cosets, c)
		}
	}
	if len(cosets) == 0 {
		return p
	}
	return restate(p, cosets)
}

// narrow gives the blocks the box that a brief propagation leaves, which shows their shape better
// than the declared one. It reports false if that box is empty, as the search will see at once.
func narrow(p *presolve.Problem, blocks []*block, work *meter) bool {
	const baseWork, workPerTerm = 1 << 14, 8
	e, _ := p.NewEngine()
	if e.Run(work.ctx, baseWork+workPerTerm*fixpoint.Work(len(p.Model.Terms))) == fixpoint.Empty {
		return false
	}
	for _, b := range blocks {
		for i, x := range b.vars {
			b.box[i] = e.Interval(x)
		}
	}
	return true
}
