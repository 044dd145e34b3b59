package separate

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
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
	Terms   int           // the most in all cuts together; it falls as they are added, and a pool gives back what it takes
	Without Separator
	Rests   bool // a separator that finds nothing sits out some rounds

	// Cut sets close most of a network's gap, but in many small steps. While they are being found, a round
	// that adds Rise times the relaxation's value has not stalled either, and the rounds may do Bonus more work.
	Rise  float64
	Bonus fixpoint.Work

	// Solved, if set, is called at each optimum. It may tighten the box, and returns false to end the work.
	Solved func(round int) bool

	rests      rests
	hasCutSets bool // the last round has chosen one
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
	for round := 0; ; round++ {
		if plan.hasCutSets && progress.stalls < 2 {
			plan.extend(lp.Work())
		}
		if outcome := p.Settle(); outcome != fixpoint.Stable {
			return outcome, false
		}
		if !p.solve(ctx, lp, plan.Work) {
			return p.Settle(), false
		}
		progress.observe(lp.Objective(), plan, round == 0)
		goOn := plan.Solved == nil || plan.Solved(round)
		if !goOn || round == plan.Rounds || progress.stalls >= plan.Stalls || plan.Terms <= 0 {
			return p.Settle(), true
		}
		if outcome := p.Settle(); outcome != fixpoint.Stable {
			return outcome, false
		}
		found := plan.rests.separate(ctx, lp, plan)
		// A round that fills its quota with short cuts has not caught up yet, whatever the bound says.
		if len(found) > 0 && len(found) == plan.Quota.Cuts && len(found[len(found)/2].Inequality().Terms) <= ShortCut {
			progress.stalls = 0
		}
		found = append(found, p.impliedBounds(ctx, lp, plan.Quota.Cuts)...)
		recalled := p.Pool.Take(lp, plan.Quota.Cuts)
		if ctx.Err() != nil {
			return fixpoint.Stopped, true
		}
		if len(found)+len(recalled) == 0 {
			return fixpoint.Stable, true
		}
		retired := lp.Retire(mostIdle)
		if p.Pool != nil {
			p.Pool.Add(lp, retired)
			plan.Terms += termsOf(retired) - termsOf(recalled)
		}
		for _, d := range recalled {
			lp.AddCut(d, engine.NoSide)
		}
		plan.Terms -= termsOf(found)
		for _, d := range found {
			p.admit(lp, d)
		}
	}
}

// extend draws on the bonus, so that the rounds may go on for half as long again as they have taken.
func (plan *Plan) extend(done fixpoint.Work) {
	more := min(max(done+done/2-plan.Work, 0), plan.Bonus)
	plan.Work, plan.Bonus = plan.Work+more, plan.Bonus-more
}

func termsOf(rows []*cuts.Derivation) (terms int) {
	for _, d := range rows {
		terms += len(d.Inequality().Terms)
	}
	return terms
}

// Lemmas returns one round of cuts as lemmas, and adds them to nothing. They hold in the engine's box,
// whichever box the simplex has solved.
func (p *Pipeline) Lemmas(ctx context.Context, lp *relax.Relaxation, plan *Plan) (lemmas []*cuts.Derivation) {
	for _, d := range plan.rests.separate(ctx, lp, plan) {
		if len(d.Inequality().Terms) > 0 {
			lemmas = append(lemmas, p.Engine.Prover().Lemma(d))
		}
	}
	return lemmas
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

func (p *progress) observe(value float64, plan *Plan, isFirst bool) {
	const relativeNoise, noise = 1e-9, 1e-7
	enough := plan.Gain * (p.best - p.first)
	if plan.hasCutSets && plan.Rise > 0 {
		enough = min(enough, plan.Rise*math.Abs(p.best))
	}
	switch {
	case isFirst:
		p.first, p.best = value, value
	case value-p.best > enough+relativeNoise*math.Abs(p.best)+noise:
		p.best, p.stalls = value, 0
	default:
		p.stalls++
	}
}
