package search

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// How long the rounds of cuts go on; see [relax.Plan].
const (
	rootRounds, rootStalls   = 40, 3
	laterRounds, laterStalls = 10, 2 // from the second restart on
	nearRounds, nearStalls   = 4, 1  // in a neighbourhood
	leastGain                = 0.03
	cutWork, cutWorkPerTerm  = 60e6, 6000 // besides twice what the simplex has done
	roundsPerRounding        = 3          // how often the optimum is rounded in the hope of a solution
)

// How much they may add.
const (
	baseCuts, rowsPerCut, mostCuts = 30, 10, 200 // in one round
	baseTerms, varsPerTerm         = 300, 10     // in one cut
	allCutTerms                    = 20_000      // in all cuts, besides as many as the model has
)

// separate runs the rounds of cuts. They are for the simplex alone, and are logged at once.
func (w *worker) separate() {
	size := len(w.model.Terms)
	plan := relax.Plan{
		Rounds: rootRounds, Gain: leastGain, Stalls: rootStalls,
		Work: w.lp.Work() + 2*w.lp.LP().Work() + cutWork + cutWorkPerTerm*int64(size),
		Quota: cuts.Quota{
			Cuts:  min(baseCuts+len(w.model.Rows)/rowsPerCut, mostCuts),
			Terms: baseTerms + int(w.vars())/varsPerTerm,
		},
		Terms:  allCutTerms + size,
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
			if (round+1)%roundsPerRounding == 0 {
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
		plan.Rounds, plan.Stalls = nearRounds, nearStalls
	} else if w.restarts > 1 {
		plan.Rounds, plan.Stalls = laterRounds, laterStalls
	}
	if _, isOptimal := w.lp.Strengthen(w.ctx, &plan); isOptimal {
		w.lp.Retire(1)
	}
}
