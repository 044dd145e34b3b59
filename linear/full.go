package linear

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/probe"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// The effort that FullCuts allows itself. It is counted in work that does not depend on
// the order of the loop, so that the cuts do not either.
const (
	relaxationWork = 4 << 30 // some seconds
	probingWork    = 1 << 19 // bounds moved
	cutTerms       = 1 << 19 // in all cuts together; each takes some hundred bytes with its proof
)

// A strengthening is the work of [FullCuts] on a run.
type strengthening struct {
	*run
	lp    *relax.Relaxation
	plan  relax.Plan
	round int
}

// newStrengthening solves the relaxation of the system as it was declared.
func (r *run) newStrengthening(ctx context.Context) *strengthening {
	s := &strengthening{run: r, lp: relax.New(r.engine, r.model, r.cost.terms)}
	s.lp.Suggest = r.suggest
	s.plan = relax.Plan{
		Rounds: 200, Gain: 0.002, Stalls: 12, Work: relaxationWork,
		Quota: cuts.Quota{Cuts: 100, Terms: 20_000}, Terms: cutTerms, Without: r.without,
		Settle: func() fixpoint.Outcome { return r.engine.Run(ctx, r.budget()) },
		Admit:  s.admit, Solved: func(int) bool { return s.solved(ctx) },
	}
	if r.work == fixpoint.Unlimited { // the caller keeps the time
		s.plan.Work *= 16
	} else if r.work > 0 {
		s.plan.Work = int64(r.work)
	}
	if len(r.cost.terms) > 0 && s.lp.Solve(ctx, s.plan.Work) == simplex.Optimal {
		r.before = s.lp.Bound(ctx)
		r.after = r.before
	}
	return s
}

// strengthen takes a run from the fixpoint of the fast cuts to its end.
func (s *strengthening) strengthen(ctx context.Context) fixpoint.Outcome {
	if outcome := s.probe(ctx); outcome != fixpoint.Stable {
		return outcome
	}
	first := s.engine.NumSlots()
	var outcome fixpoint.Outcome
	isOptimal := false
	if len(s.cost.terms) > 0 {
		outcome, isOptimal = s.lp.Strengthen(ctx, &s.plan)
	} else {
		outcome = s.aimAtBounds(ctx)
	}
	if isOptimal {
		s.lp.Retire(1)
	}
	s.retired = map[model.Side]bool{}
	for id := first; id < s.engine.NumSlots(); id++ {
		s.retired[s.engine.SideOf(cuts.Slot{Kind: cuts.Cut, Index: int32(id)})] = true
	}
	for _, slot := range s.lp.Cuts() {
		delete(s.retired, slot)
	}
	if outcome == fixpoint.Stable && ctx.Err() != nil {
		return fixpoint.Stopped
	}
	return outcome
}

func (s *strengthening) probe(ctx context.Context) fixpoint.Outcome {
	if s.without&relax.Probing != 0 {
		return fixpoint.Stable
	}
	p := probe.Prober{Engine: s.engine, Vars: cuts.Var(len(s.model.Names)), Settle: s.plan.Settle, Log: s.log, ProofWork: probe.ProofWork(s.model)}
	return p.Tighten(ctx, probingWork, func(bound *cuts.Derivation) { s.engine.AddCut(bound) })
}

// aimAtBounds is for a system with no objective. It takes each side in turn as one.
func (s *strengthening) aimAtBounds(ctx context.Context) fixpoint.Outcome {
	const passes = 3
	s.plan.Rounds, s.plan.Work = 5, s.plan.Work/4
	for pass, gained := 0, true; gained && pass < passes; pass++ {
		gained = false
		for side := model.Side(0); int(side) < len(s.model.Low) && s.lp.Work() < s.plan.Work && ctx.Err() == nil; side++ {
			before := s.engine.Interval(side.Var())
			if _, fixed := before.Value(); fixed {
				continue
			}
			s.lp.SetCost([]cuts.Term{model.Signed(one, side)})
			if outcome, _ := s.lp.Strengthen(ctx, &s.plan); outcome != fixpoint.Stable {
				return outcome
			}
			gained = gained || !before.Equal(s.engine.Interval(side.Var()))
		}
	}
	return fixpoint.Stable
}

// admit adds a cut to the loop. Later cuts cite its slot, so they tighten when it does.
func (s *strengthening) admit(d *cuts.Derivation) (*cuts.Derivation, model.Side) {
	side := s.engine.AddCut(d)
	if len(d.Inequality().Terms) <= 1 {
		return nil, engine.NoSide
	}
	return cuts.Given(d.Inequality(), s.engine.SlotOf(side)), side
}

func (s *strengthening) solved(ctx context.Context) bool {
	bound := s.lp.Bound(ctx)
	switch {
	case bound == nil:
	case len(s.cost.terms) == 0:
		if !s.engine.Implies(bound.Inequality()) {
			s.engine.AddCut(bound)
		}
	case s.after == nil || bound.Inequality().Upper.Cmp(s.after.Inequality().Upper) < 0:
		s.after = bound
	}
	if s.round++; s.progress != nil {
		s.progress(Progress{Round: s.round, Cuts: len(s.lp.Cuts()), Bound: s.cost.limit(s.after)})
	}
	return true
}
