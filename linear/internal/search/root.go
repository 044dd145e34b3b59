package search

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/probe"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

const (
	// smallModel is the most terms for which the fast cuts are cheap enough to be tried on spec.
	smallModel = 2000
	// shortCut is the most terms in a cut that is worth propagating below the root.
	shortCut = 30
	// mostRestarts keeps a model that loses a few variables at a time from being rebuilt for ever.
	mostRestarts = 8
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
		p := probe.Prober{Engine: w.engine, Vars: w.vars(), Settle: w.settle, Log: w.log, ProofWork: 1, Reward: 400}
		if w.log != nil {
			p.ProofWork = probe.ProofWork(w.model)
		}
		budget := fixpoint.Work(20_000 + len(w.model.Terms))
		if w.isNeighbourhood {
			budget /= 4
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
		if plus, minus := s.model.Low[model.Plus(x)], s.model.Low[model.Minus(x)]; !plus.IsSmall() || !minus.IsSmall() || -minus-plus > 1<<20 {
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
	return fixed >= 10 && fixed > w.vars()/5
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
		if w.visits++; w.visits%16 == 0 && !w.engine.IsEmpty() { // wide intervals can gain a little each time for ever
			break
		}
	}
	return undecided
}

// separate runs the rounds of cuts. They are for the simplex alone, and are logged at once.
func (w *worker) separate() {
	size := len(w.model.Terms)
	plan := relax.Plan{
		Rounds: 40, Gain: 0.03, Stalls: 3, Work: w.lp.Work() + 2*w.lp.LP().Work() + 60e6 + 6000*int64(size),
		Quota: cuts.Quota{Cuts: min(30+len(w.model.Rows)/10, 200), Terms: 300 + int(w.vars())/10}, Terms: 20_000 + size,
		Settle: w.settle,
		Admit: func(d *cuts.Derivation) (*cuts.Derivation, model.Side) {
			if d = w.log.Freeze(d); len(d.Inequality().Terms) > 1 {
				return d, engine.NoSide
			}
			w.engine.AddCut(d)
			return nil, engine.NoSide
		},
		Solved: func(round int) bool {
			w.status, w.value = simplex.Optimal, w.lp.LP().Objective()
			if round%3 == 2 {
				w.roundAndPropagate()
			}
			if w.settle() != fixpoint.Stable || w.isRefuted(false, true) {
				return false
			}
			w.fixByReducedCosts(nil)
			return !w.isStopped() && len(w.findFractions(nearlyWhole)) > 0
		},
	}
	if w.isNeighbourhood {
		plan.Rounds, plan.Stalls = 4, 1
	} else if w.restarts > 1 {
		plan.Rounds, plan.Stalls = 10, 2
	}
	if _, isOptimal := w.lp.Strengthen(w.ctx, &plan); isOptimal {
		w.lp.Retire(1)
	}
}

// hasOpenEnd reports whether some variable is not bounded on both sides.
func (w *worker) hasOpenEnd() bool { return slices.Contains(w.engine.Words()[:2*w.vars()], model.Open) }

// isFinite reports whether v is a number.
func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
