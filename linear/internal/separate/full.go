package separate

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/probe"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// The effort that full cuts allow themselves. It is counted in work that does not depend on
// the order of the loop, so that the cuts do not either.
const (
	DefaultWork fixpoint.Work = 4 << 30 // of the relaxation: some seconds
	probingWork               = 1 << 19 // bounds moved
	cutTerms                  = 1 << 19 // in all cuts together; each takes some hundred bytes with its proof
)

// Full is the whole pipeline for propagation, which keeps every solution.
type Full struct {
	Cost    []cuts.Term   // what the cuts aim to raise; if there is none, each bound in turn
	Work    fixpoint.Work // of the relaxation
	Without Separator
	Suggest func([]float64) // see [relax.Relaxation]
	// Progress, if set, is called at each optimum, with the cuts that are in the simplex.
	Progress func(round, cuts int, bound *cuts.Derivation)
}

// An Outcome is what [Pipeline.RunFull] has found, besides the engine's box and cuts.
type Outcome struct {
	fixpoint.Outcome
	Before, After *cuts.Derivation    // bounds on the cost from the relaxation with no cuts and with all; or nil
	Retired       map[model.Side]bool // the slots of the cuts that the relaxation has outgrown
}

// RunFull takes an engine that has not run yet through every step.
func (p *Pipeline) RunFull(ctx context.Context, full Full) Outcome {
	e, lp := p.Engine, relax.New(p.Engine, p.Model, full.Cost, 0)
	lp.Suggest = full.Suggest
	var out Outcome
	if len(full.Cost) > 0 && lp.Solve(ctx, full.Work) == simplex.Optimal {
		out.Before = lp.DeriveBound(ctx)
		out.After = out.Before
	}
	out.Outcome = p.RunFast(ctx)
	if out.Outcome == fixpoint.Stable && full.Without&Probes == 0 {
		out.Outcome = p.Probe(ctx, Probing{Budget: probingWork, Charge: probe.ProofWork(p.Model)})
	}
	if out.Outcome != fixpoint.Stable {
		return out
	}

	first := e.NumSlots()
	out.Outcome = p.fullRounds(ctx, lp, full, &out.After)
	out.Retired = map[model.Side]bool{}
	for id := first; id < e.NumSlots(); id++ {
		out.Retired[e.SideOf(cuts.Slot{Kind: cuts.Cut, Index: int32(id)})] = true
	}
	for _, slot := range lp.Cuts() {
		delete(out.Retired, slot)
	}
	if out.Outcome == fixpoint.Stable && ctx.Err() != nil {
		out.Outcome = fixpoint.Stopped
	}
	return out
}

// RunFast takes the engine to the fixpoint of its rows and the fast cuts.
func (p *Pipeline) RunFast(ctx context.Context) fixpoint.Outcome {
	p.AddFast(ctx)
	if ctx.Err() != nil { // the separators may have stopped short
		return fixpoint.Stopped
	}
	return p.Settle()
}

// fullRounds runs the rounds, and raises best to each better bound on the cost.
func (p *Pipeline) fullRounds(ctx context.Context, lp *relax.Relaxation, full Full, best **cuts.Derivation) fixpoint.Outcome {
	rounds := 0
	plan := &Plan{Rounds: 200, Gain: 0.002, Stalls: 12, Work: full.Work, Quota: cuts.Quota{Cuts: 100, Terms: 20_000}, Terms: cutTerms, Without: full.Without}
	plan.Solved = func(int) bool {
		switch bound := lp.DeriveBound(ctx); {
		case bound == nil:
		case len(full.Cost) == 0:
			if !p.Engine.Implies(bound.Inequality()) {
				p.Engine.AddCut(bound)
			}
		case *best == nil || bound.Inequality().Upper.Cmp((*best).Inequality().Upper) < 0:
			*best = bound
		}
		rounds++
		if full.Progress != nil {
			inUse := 0
			for range lp.Cuts() {
				inUse++
			}
			full.Progress(rounds, inUse, *best)
		}
		return true
	}
	if len(full.Cost) == 0 {
		return p.aimAtBounds(ctx, lp, plan)
	}
	outcome, isOptimal := p.Rounds(ctx, lp, plan)
	if isOptimal {
		lp.Retire(1)
	}
	return outcome
}

// aimAtBounds is for a model with no cost. It takes each side in turn as one.
func (p *Pipeline) aimAtBounds(ctx context.Context, lp *relax.Relaxation, plan *Plan) fixpoint.Outcome {
	const passes = 3
	plan.Rounds, plan.Work = 5, plan.Work/4
	for pass, gained := 0, true; gained && pass < passes; pass++ {
		gained = false
		for side := model.Side(0); int(side) < len(p.Model.Low) && lp.Work() < plan.Work && ctx.Err() == nil; side++ {
			if p.Engine.IsFixed(side.Var()) {
				continue
			}
			before := p.Engine.Interval(side.Var())
			lp.SetCost([]cuts.Term{model.Signed(intervals.Of(1), side)})
			if outcome, _ := p.Rounds(ctx, lp, plan); outcome != fixpoint.Stable {
				return outcome
			}
			gained = gained || !before.Equal(p.Engine.Interval(side.Var()))
		}
	}
	return fixpoint.Stable
}
