package search

import (
	"context"

	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/presolve/lattice"
	"github.com/cinch-solver/cinch/linear/internal/presolve/symmetry"
)

// A simplifier returns an easier problem with the same optimum, or the one that it was given.
type simplifier func(context.Context, *presolve.Problem) *presolve.Problem

// simplifierFor returns the simplifier of a task. The dual reductions in it need a cost that cannot fall for ever.
func simplifierFor(task Task, effort presolve.Effort) simplifier {
	return func(ctx context.Context, p *presolve.Problem) *presolve.Problem {
		if task.SkipPresolve || task.Log != nil || !p.CanDerive() {
			return p
		}
		p = presolve.Reduce(ctx, p, effort)
		if effort == presolve.Quick {
			return p
		}
		p = lattice.Reformulate(ctx, p)

		// Symmetry is broken last, since its rows would block the dual reductions.
		return symmetry.Break(ctx, p)
	}
}
