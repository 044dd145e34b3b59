// Package explain finds why a system has no solution: an irreducible infeasible subset of its
// rows and propagators, the declared bounds that take part, and whether integrality does.
//
// It runs no search of its own. It asks an [Oracle] about parts of the system, and solves their linear
// relaxations exactly (relaxation.go). Each refutation, be it a conflict, a Farkas ray or
// the proof of a search, names the members that it used, and all others are dropped (shrink.go).
// Each solution of a part shows some members to be essential (witness.go). So a stronger oracle makes
// it faster, and nothing else.
package explain

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Clash is a set of members that has no solution within the declared intervals.
type Clash struct {
	// Named are the members, in order and without the background.
	Named []Member
	// Minimal says that none of them is spare. It is false only if the context ended first.
	Minimal bool
	// Core has the members and the background, and Vars has the variables that these read.
	Core []Member
	Vars []cuts.Var
	// Bounds are the declared bounds that take part, each as the side that it bounds from below.
	Bounds []model.Side
	// Relaxation says whether the core has a solution in fractions.
	Relaxation Verdict
}

// Find decides whether sys has a solution, and returns a clash if it has none. The members of the
// background always hold and are never named. No declared interval may be empty.
func Find(ctx context.Context, sys *System, background []Member) (Verdict, *Clash, error) {
	s := newShrinker(sys, background)
	verdict, err := s.start(ctx)
	if err != nil || verdict != Infeasible {
		return verdict, nil, err
	}
	minimal, err := s.shrink(ctx)
	if err != nil {
		return Unknown, nil, err
	}
	core, vars := sys.restrict(s.active)
	clash := &Clash{Named: s.named(), Minimal: minimal, Core: s.active, Vars: vars}

	relaxed := core.relaxationOfClash(ctx)
	clash.Relaxation = relaxed.verdict
	used := relaxed.bounds
	if used == nil {
		used = core.shrinkBounds(ctx)
	}
	for side, tied := range core.declaredBounds() {
		if tied || used[side] {
			original := model.Plus(vars[side.Var()])
			if side.IsMinus() {
				original = original.Neg()
			}
			clash.Bounds = append(clash.Bounds, original)
		}
	}
	return Infeasible, clash, nil
}
