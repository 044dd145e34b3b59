// Package probe finds bounds by trying a value of an integer, propagating, and rolling back.
//
// A probe's fixpoint does not depend on the order of the loop, and neither does what
// is concluded from it or what it is charged. Only the derivations do. That holds
// unless the engine skips small gains of real bounds.
package probe

import (
	"cmp"
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

var one = intervals.Of(1)

// A Prober probes an engine that is at a fixpoint with no checkpoint open. The bounds
// that it finds are lemmas, which the engine's prover proves if there is one.
type Prober struct {
	Engine *engine.Engine
	Vars   cuts.Var // the model's own come before this one
	// Settle runs the engine. The prober gives up once it has returned Stopped.
	Settle func() fixpoint.Outcome
	// ProofWork is the charge for a bound found, with or without a prover.
	ProofWork fixpoint.Work
	// Reward is how much longer probing goes on for each bound found.
	Reward fixpoint.Work
	// Work counts the bounds that probes have moved.
	Work fixpoint.Work
}

// probeWork is the charge for a probe besides its moves.
const probeWork = 20

// A trial is an open checkpoint, and the consequences of one assumption.
type trial struct {
	outcome fixpoint.Outcome
	moved   []rise // by side
}

// A rise is the bound side ≥ to, on one of the model's variables.
type rise struct {
	side model.Side
	to   intervals.Int
}

func (r rise) opposite() rise { return rise{r.side.Neg(), one.Sub(r.to)} }

func (r rise) inequality() cuts.Inequality {
	return cuts.Inequality{Terms: []cuts.Term{model.Signed(one, r.side.Neg())}, Upper: r.to.Neg()}
}

// try assumes a bound and propagates. The caller rolls back.
func (p *Prober) try(assumption rise) (t trial) {
	e := p.Engine
	e.Checkpoint()
	start := e.Now()
	e.Assume(assumption.side, assumption.to)
	p.Work += probeWork
	if t.outcome = p.Settle(); t.outcome != fixpoint.Stable {
		return t
	}
	for _, m := range e.Moves()[start:] {
		if m.Prev >= start || m.Side.Var() >= p.Vars {
			continue
		}
		to, _ := e.Low(m.Side)
		t.moved = append(t.moved, rise{m.Side, to})
	}
	slices.SortFunc(t.moved, bySide)
	p.Work += fixpoint.Work(len(t.moved))
	return t
}

// split returns the two sides of "s is at its bound", or false if s is open, fixed or real.
func (p *Prober) split(s model.Side) (sides [2]rise, ok bool) {
	low, closed := p.Engine.Low(s)
	if _, fixed := p.Engine.Interval(s.Var()).Value(); fixed || !closed || p.Engine.IsReal(s) {
		return sides, false
	}
	at := rise{s.Neg(), low.Neg()}
	return [2]rise{at, at.opposite()}, true
}

// width returns the upper bound of x less its lower, or false if one is open.
func (p *Prober) width(x cuts.Var) (intervals.Int, bool) {
	low, hasLow := p.Engine.Low(model.Plus(x))
	negUpper, hasUpper := p.Engine.Low(model.Minus(x))
	return low.Add(negUpper).Neg(), hasLow && hasUpper
}

// refuted returns the other side of the split, once the trial of one side has failed.
func (p *Prober) refuted(failed rise) *cuts.Derivation {
	prover := p.Engine.Prover()
	return proof.Lemma(p.Engine.Model().Reals, failed.opposite().inequality(), prover.Otherwise(failed.side, failed.to, prover.Refutation()))
}

// bounds tries s at its bound and above it. It returns the bounds that follow: the one case
// if the other fails, and otherwise up to most of those that both give. ok is false if a run was stopped.
func (p *Prober) bounds(s model.Side, most int) (bounds []*cuts.Derivation, ok bool) {
	sides, isSplit := p.split(s)
	if width, ok := p.width(s.Var()); !isSplit || s.IsMinus() && ok && width.Equal(one) { // the other side has the same split
		return nil, true
	}
	e := p.Engine
	defer e.Rollback(0)
	var moved [2][]rise
	for i, assumption := range sides {
		e.Rollback(0)
		t := p.try(assumption)
		if t.outcome == fixpoint.Empty {
			return []*cuts.Derivation{p.refuted(assumption)}, true
		}
		if moved[i] = t.moved; t.outcome == fixpoint.Stopped {
			return nil, false
		}
	}
	var common []rise
	for _, r := range moved[0] {
		if k, found := slices.BinarySearchFunc(moved[1], r, bySide); found && len(common) < most {
			common = append(common, slices.MinFunc([]rise{r, moved[1][k]}, func(a, b rise) int { return a.to.Cmp(b.to) }))
		}
	}
	branches, ok := p.proveBranches(sides, common)
	for k, cases := range branches {
		if q := common[k].inequality(); cases != nil {
			bounds = append(bounds, proof.Lemma(e.Model().Reals, q, e.Prover().Frame().Split(q, cases[0], cases[1])))
		}
	}
	return bounds, ok
}

func bySide(a, b rise) int { return cmp.Compare(a.side, b.side) }

// proveBranches proves each common rise under each assumption. Few probes have any,
// so the trials are run again instead of being proved in advance. A rise that a second run does not reach gets nil:
// where small gains are skipped, the bound of a real variable depends on the order of the rows.
func (p *Prober) proveBranches(assumptions [2]rise, common []rise) (branches []*[2]proof.Branch, ok bool) {
	for range common {
		branches = append(branches, new([2]proof.Branch))
	}
	prover := p.Engine.Prover()
	if prover == nil || len(common) == 0 {
		return branches, true
	}
	defer func(work fixpoint.Work) { p.Work = work }(p.Work) // a proof must not change the result
	for i, assumption := range assumptions {
		p.Engine.Rollback(0)
		if p.try(assumption).outcome != fixpoint.Stable {
			return nil, false
		}
		for k, r := range common {
			if low, isClosed := p.Engine.Low(r.side); !isClosed || low.Cmp(r.to) < 0 {
				branches[k] = nil
			} else if branches[k] != nil {
				branches[k][i] = proof.Branch{Assumption: prover.Literal(assumption.side, assumption.to), Conclusion: prover.Bound(r.side)}
			}
		}
	}
	return branches, true
}

// mayCrawl reports whether some row ties two wide intervals together with rounding. A probe
// could then take billions of steps, and cutting it short would depend on the order.
func (p *Prober) mayCrawl() bool {
	const wideBits = 16
	m := p.Engine.Model()
	for r := range model.RowID(len(m.Rows)) {
		wide, rounds := 0, false
		for _, t := range m.RowTerms(r) {
			if p.Engine.IsReal(t.Side) && p.Engine.SkipsSmallGains() { // it moves in strides or not at all
				continue
			}
			if width, ok := p.width(t.Side.Var()); t.Side.Var() < p.Vars && (!ok || width.BitLen() > wideBits) {
				wide, rounds = wide+1, rounds || t.Coef != 1
			}
		}
		if wide > 1 && rounds {
			return true
		}
	}
	return false
}

// Tighten probes every side in turn, and passes the bounds that it finds to admit, until a
// pass finds none or Work has grown by budget. It returns the engine's outcome.
func (p *Prober) Tighten(ctx context.Context, budget fixpoint.Work, admit func(*cuts.Derivation)) fixpoint.Outcome {
	// A wide interval can lose one value a pass for ever, so the passes are few.
	const passes = 4
	until := p.Work + budget
	for pass, gained := 0, !p.mayCrawl(); gained && pass < passes; pass++ {
		gained = false
		for s := model.Side(0); s.Var() < p.Vars && p.Work < until; s++ {
			bounds, ok := p.bounds(s, 1+int((until-p.Work)/(p.ProofWork+1)))
			if !ok || ctx.Err() != nil {
				return fixpoint.Stopped
			}
			if len(bounds) == 0 {
				continue
			}
			for _, bound := range bounds {
				admit(bound)
			}
			if outcome := p.Settle(); outcome != fixpoint.Stable {
				return outcome
			}
			until += p.Reward * fixpoint.Work(len(bounds))
			gained, p.Work = true, p.Work+p.ProofWork*fixpoint.Work(len(bounds))
		}
	}
	return fixpoint.Stable
}

// ProofWork is the charge for what a probe finds. Each step of its proof cites a bound for
// every term of a row, and a row may need a step for every term.
func ProofWork(m *model.Model) fixpoint.Work {
	var longest fixpoint.Work
	for _, row := range m.Rows {
		longest = max(longest, fixpoint.Work(row.End-row.Start))
	}
	return 100 + longest*longest/200
}
