package search

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/probe"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

const (
	// smallModel is the most terms for which the fast cuts are cheap enough to be tried on spec.
	smallModel = 2000
	// mediumModel is the same for clause learning on wide intervals, which has no other cuts.
	mediumModel = 10 * smallModel
	// wideInterval is the width past which a search needs the fast cuts, whatever they cost.
	wideInterval = 1 << 20
	// shortCut is the most terms in a cut that is worth propagating below the root.
	shortCut = 30
	// mostRestarts keeps a model that loses a few variables at a time from being rebuilt for ever.
	mostRestarts = 8
	// A restart needs leastFixed variables to be fixed, and more than one in fixedParts.
	leastFixed, fixedParts = 10, 5
	// mostVisits ends a series of passes over the root: wide intervals can gain a little each time for ever.
	mostVisits = 16
)

const (
	// probingWork is the budget of probing, besides a unit for each term.
	probingWork = 20_000
	// probingReward is how much longer it goes on for each bound found.
	probingReward = 400
	// nearDiscount divides what a neighbourhood may spend on probing and on trying out branches.
	nearDiscount = 4
)

// root does all that comes before branching.
func (w *worker) root() verdict {
	fast, v := w.presolve()
	if v != undecided {
		return v
	}
	w.lp = relax.New(w.engine, w.model, w.cost)
	w.lp.Suggest = w.Suggest
	for _, cut := range fast {
		w.lp.AddCut(cut)
	}
	for _, cut := range w.cuts {
		w.lp.AddCut(w.log.Lemma(cut, 0))
	}
	w.pseudocosts, w.heuristics = newPseudocosts(w.vars()), newHeuristics(w.model)
	if v = w.revisit(); v != undecided {
		return v
	}
	for _, next := range []func(){w.firstSolutions, w.separate, w.rootSolutions} {
		if !w.Bare {
			next()
		}
		if v = w.revisit(); v != undecided {
			return v
		}
	}
	if w.lp.Refresh(); w.log == nil {
		for _, cut := range w.lp.CutRows() {
			if len(cut.Inequality().Terms) <= shortCut {
				w.engine.AddCut(w.log.Lemma(cut.Inequality(), 0))
			}
		}
		w.clauses = learn.NewClauses(w.engine)
	}
	return w.revisit()
}

// presolve takes the engine to the fixpoint of the fast cuts and of probing, and returns those cuts.
func (w *worker) presolve() (fast []*cuts.Derivation, _ verdict) {
	if !w.engine.IsEmpty() && !w.Bare && (w.isWide() || len(w.model.Terms) <= smallModel && w.template == nil) {
		for _, cut := range cuts.Fast(w.ctx, w.model.Givens()) {
			fast = append(fast, w.log.Freeze(cut))
			w.engine.AddCut(fast[len(fast)-1])
		}
	}
	if w.settle() == fixpoint.Stable && !w.isBeaten() && !w.Bare {
		p := probe.Prober{Engine: w.engine, Vars: w.vars(), Settle: w.settle, Log: w.log, ProofWork: 1, Reward: probingReward}
		if w.log != nil {
			p.ProofWork = probe.ProofWork(w.model)
		}
		budget := fixpoint.Work(probingWork + len(w.model.Terms))
		if w.isNeighbourhood {
			budget /= nearDiscount
		}
		p.Tighten(w.ctx, budget, func(bound *cuts.Derivation) { w.engine.AddCut(bound) })
	}
	switch {
	case w.isBeaten(), w.settle() == fixpoint.Empty && w.closeBy(true, w.engine.Refutation):
		return nil, closed
	case w.isStopped():
		return nil, stopped
	case w.restarts == 0 && w.wantsRestart():
		return nil, restarting
	}
	return fast, undecided
}

// isWide reports whether some interval is so wide that a search could not get through it without the fast cuts.
func (s *stage) isWide() bool {
	for x := range cuts.Var(len(s.model.Names)) {
		if plus, minus := s.model.Low[model.Plus(x)], s.model.Low[model.Minus(x)]; !plus.IsSmall() || !minus.IsSmall() || -minus-plus > wideInterval {
			return true
		}
	}
	return false
}

// wantsRestart reports whether enough is fixed at level 0, where the engine must be.
func (w *worker) wantsRestart() bool {
	if w.log != nil || w.Opaque != nil || w.restarts >= mostRestarts {
		return false
	}
	fixed := cuts.Var(0)
	for x := range w.vars() {
		if w.isFixed(x) {
			fixed++
		}
	}
	return fixed >= leastFixed && fixed > w.vars()/fixedParts
}

// revisit evaluates the root, and takes what follows from the best solution.
func (w *worker) revisit() verdict {
	for again := true; again; {
		if w.isBeaten() || w.evaluate(0, true) {
			return closed
		}
		if w.bound.known {
			w.publish(w.bound.least)
		}
		if w.isStopped() {
			return stopped
		}
		if w.dual != nil {
			w.dual.Prices(&w.rootPrices)
		}
		w.fixByReducedCosts(nil)
		again = w.settle() == fixpoint.Empty || w.lp.Sync() ||
			w.status == simplex.Optimal && len(w.findFractions(nearlyWhole)) == 0 && w.trySolution()
		if !w.engine.IsEmpty() && w.wantsRestart() {
			return restarting
		}
		if w.visits++; w.visits%mostVisits == 0 && !w.engine.IsEmpty() {
			break
		}
	}
	return undecided
}

// hasOpenEnd reports whether some variable is not bounded on both sides.
func (w *worker) hasOpenEnd() bool { return slices.Contains(w.engine.Words()[:2*w.vars()], model.Open) }
