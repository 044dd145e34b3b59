package separate

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Plan says how hard [Pipeline.Rounds] tries.
type Plan struct {
	Rounds int // the most
	// A round has stalled if it adds less than Gain times what all rounds have gained. Stalls of them in a row end the work.
	Gain    float64
	Stalls  int
	Work    fixpoint.Work // of the relaxation, at which to end
	Quota   cuts.Quota    // of one round
	Terms   int           // the most in all cuts together; it falls as they are added
	Without Separator
	Rests   bool // a separator that finds nothing sits out some rounds

	// Solved, if set, is called at each optimum. It may tighten the box, and returns false to end the work.
	Solved func(round int) bool
}

const (
	// mostIdle is how many solutions in a row a cut may be slack for before it leaves the simplex.
	mostIdle = 3
	// ShortCut is the most terms in a cut that counts as short: cheap for the simplex, and worth propagating.
	ShortCut = 30
)

// Rounds works in rounds: solve, separate, select, add, propagate. It returns the engine's
// outcome, and whether the simplex is left at an optimum.
func (p *Pipeline) Rounds(ctx context.Context, lp *relax.Relaxation, plan *Plan) (outcome fixpoint.Outcome, isOptimal bool) {
	var progress progress
	var rests rests
	for round := 0; ; round++ {
		if outcome := p.Settle(); outcome != fixpoint.Stable {
			return outcome, false
		}
		if !p.solve(ctx, lp, plan.Work) {
			return p.Settle(), false
		}
		progress.observe(lp.Objective(), plan.Gain, round == 0)
		goOn := plan.Solved == nil || plan.Solved(round)
		if !goOn || round == plan.Rounds || progress.stalls >= plan.Stalls || plan.Terms <= 0 {
			return p.Settle(), true
		}
		if outcome := p.Settle(); outcome != fixpoint.Stable {
			return outcome, false
		}
		found := rests.separate(ctx, lp, plan)
		if ctx.Err() != nil {
			return fixpoint.Stopped, true
		}
		if len(found) == 0 {
			return fixpoint.Stable, true
		}
		// A round that fills its quota with short cuts has not caught up yet, whatever the bound says.
		if len(found) == plan.Quota.Cuts && len(found[len(found)/2].Inequality().Terms) <= ShortCut {
			progress.stalls = 0
		}
		lp.Retire(mostIdle)
		for _, d := range found {
			plan.Terms -= len(d.Inequality().Terms)
			p.admit(lp, d)
		}
	}
}

// solve reports whether the relaxation has an optimum. If it is infeasible, the contradiction is admitted.
func (p *Pipeline) solve(ctx context.Context, lp *relax.Relaxation, until fixpoint.Work) bool {
	lp.Refresh()
	status := lp.Solve(ctx, until)
	if status == simplex.Infeasible {
		if d := lp.DeriveRefutation(ctx); d != nil {
			p.admit(lp, d)
		}
	}
	return status == simplex.Optimal
}

// progress follows the value of the relaxation over the rounds.
type progress struct {
	first, best float64
	stalls      int // the rounds in a row that have gained too little
}

func (p *progress) observe(value, gain float64, isFirst bool) {
	const relativeNoise, noise = 1e-9, 1e-7
	switch {
	case isFirst:
		p.first, p.best = value, value
	case value-p.best > gain*(p.best-p.first)+relativeNoise*math.Abs(p.best)+noise:
		p.best, p.stalls = value, 0
	default:
		p.stalls++
	}
}
