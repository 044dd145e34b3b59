// Package separate tightens a model at its root: by the fast cuts, by probing, and by rounds of
// cuts that separate the optimum of the relaxation. Propagation with full cuts and the root of a
// search are this one pipeline, with different plans.
package separate

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/probe"
	"github.com/cinch-solver/cinch/linear/internal/relax"
)

// A Pipeline is an engine with no checkpoint open, and what becomes of the cuts that are found for it.
type Pipeline struct {
	Engine *engine.Engine
	Model  *model.Model // that the engine was made from
	// Settle runs the engine.
	Settle func() fixpoint.Outcome
	Keep   Keeping
	Pool   *Pool // for lemmas that leave the simplex; or nil

	probed   cuts.Var // the last that was probed for implied bounds
	failures int      // the rounds in a row that have found none
}

// A Keeping is a way to keep cuts.
type Keeping uint8

const (
	// AsFunctions adds each cut to the loop, with its derivation. It tightens when its premises do, and so do later cuts that cite it.
	AsFunctions Keeping = iota
	// AsLemmas proves each cut at once and drops its derivation. Those of the rounds go to the simplex alone.
	AsLemmas
)

// AddFast adds the cuts that need no fractional point to the loop, and returns them.
func (p *Pipeline) AddFast(ctx context.Context) []*cuts.Derivation {
	found := cuts.Fast(ctx, p.Model.Givens())
	for i := range found {
		if p.Keep == AsLemmas {
			found[i] = p.Engine.Prover().Lemma(found[i])
		}
		p.Engine.AddCut(found[i])
	}
	return found
}

// Probing is the effort of [Pipeline.Probe], in bounds that its trials move.
type Probing struct {
	Budget fixpoint.Work
	Charge fixpoint.Work // for each bound found
	Reward fixpoint.Work // by which each bound found lengthens the budget
}

// Probe adds the bounds that probing finds. The engine must be at a fixpoint.
func (p *Pipeline) Probe(ctx context.Context, effort Probing) fixpoint.Outcome {
	prober := probe.Prober{Engine: p.Engine, Vars: cuts.Var(len(p.Model.Names)), Settle: p.Settle, ProofWork: effort.Charge, Reward: effort.Reward}
	return prober.Tighten(ctx, effort.Budget, func(bound *cuts.Derivation) { p.Engine.AddCut(bound) })
}

// admit keeps a cut, a bound or a contradiction.
func (p *Pipeline) admit(lp *relax.Relaxation, d *cuts.Derivation) {
	e, isRow := p.Engine, len(d.Inequality().Terms) > 1
	switch {
	case p.Keep == AsLemmas && isRow:
		lp.AddCut(e.Prover().Lemma(d), engine.NoSide)
	case p.Keep == AsLemmas:
		e.AddCut(e.Prover().Lemma(d))
	case isRow:
		slot := e.AddCut(d)
		lp.AddCut(d.Reals().Given(d.Inequality(), e.SlotOf(slot)), slot)
	default:
		e.AddCut(d)
	}
}
