package simplex

import (
	"context"
	"math"
	"slices"
)

// Status says how a solve ended.
type Status uint8

// The ways in which a solve can end.
const (
	Optimal    Status = iota
	Infeasible        // see Ray
	Unbounded         // the dual is infeasible; see PrimalRay
	CutOff            // the duals prove an objective above the cutoff
	Stopped           // a limit was reached or the context ended
	Trouble           // the data are not numbers, or rounding errors prevailed

	proceed // not an ending: the phase is complete or the step has been made
)

// String returns the name of the status in lower case.
func (s Status) String() string {
	return [...]string{"optimal", "infeasible", "unbounded", "cut off", "stopped", "trouble", "unknown"}[min(s, proceed)]
}

// Limits bounds one call of Solve. The zero value sets no limit.
type Limits struct {
	Pivots    int
	Work      int64
	Cutoff    float64 // stop once the objective is known to exceed this
	HasCutoff bool
}

// Tolerances, in scaled units.
const (
	primalTolerance = 1e-8  // by how much a value may miss its bounds
	roundoff        = 1e-13 // and by what share of its size beyond that
	dualTolerance   = 1e-7  // by how much a reduced cost may have the wrong sign
	pivotTolerance  = 1e-9  // the least pivot, unless there is no other
	negligible      = 1e-14 // smaller results of a solve count as zero
	maxDrift        = 1e5   // updates of this total size can add up to a visible error
)

const (
	minAge    = 150 // updates allowed between factorisations, and more with many rows
	maxRounds = 20  // alternations of the dual and the primal method
)

// A run is the state of one call of Solve.
type run struct {
	ctx                 context.Context
	maxPivots, maxWork  int64
	startWork           int64
	steps               int64   // how many more steps may be tried before giving up
	cutoff, nextAttempt float64 // the objective at which to try proving the cutoff
	stalls              int     // grows with degenerate pivots
	widening            bool    // the primal method has stalled, and perturbs bounds
}

// Solve optimises from the current basis. The dual method runs, after a phase 1
// if open bounds call for one, on costs that are shifted where it stalls. If any
// were, the primal method then finishes with the true costs.
//
// Bounds or limits that cross give Infeasible with a zero Ray. An Optimal
// objective can lie above the cutoff.
func (lp *LP) Solve(ctx context.Context, limits Limits) Status {
	r := run{ctx: ctx, startWork: lp.Work(), maxPivots: math.MaxInt64, maxWork: math.MaxInt64, cutoff: math.Inf(1)}
	if limits.Pivots > 0 {
		r.maxPivots = lp.pivots + min(int64(limits.Pivots), math.MaxInt64-lp.pivots)
	}
	if limits.Work > 0 {
		r.maxWork = lp.Work() + min(limits.Work, math.MaxInt64-lp.Work())
	}
	lp.index()
	lp.current = 0
	if limits.HasCutoff {
		r.cutoff = limits.Cutoff / lp.costUnit
	}
	status := Trouble
	switch {
	case lp.badCost || lp.badRows > 0 || lp.nans > 0:
	case lp.crossed > 0:
		clear(lp.ray)
		status = Infeasible
	default:
		if status = lp.optimise(&r); status == Trouble {
			lp.startAfresh()
			status = lp.optimise(&r)
		}
	}
	switch status {
	case Optimal:
		lp.reported = lp.objective * lp.costUnit
	case Stopped:
		lp.checkObjective(&r)
		lp.reported = lp.dualBound(true) * lp.costUnit
	case Infeasible:
		lp.reported = math.Inf(1)
	case Unbounded, Trouble:
		lp.reported = math.Inf(-1)
	default: // the proof of the cutoff has set it
	}
	return status
}

func (lp *LP) optimise(r *run) Status {
	// After so many steps the run counts as cycling. A tiny program has few bases, and gives up soon.
	n := int64(len(lp.x))
	r.steps, r.nextAttempt = min(10000, 5*n*n)+50*n, r.cutoff
	cold := lp.factorsStale && !slices.Contains(lp.state[:lp.cols], Basic)
	for round := range maxRounds {
		lp.prepare()
		// The primal method is for a feasible basis that was optimal for other costs.
		if !lp.dualInfeasible || lp.chooseLeaving() >= 0 || cold && round == 0 {
			if round == 0 && lp.dualInfeasible && lp.needsPhase1() && lp.phase1(r) == Stopped {
				return Stopped
			}
			if status := lp.dual(r); status != proceed {
				return status
			}
		}
		if lp.shifted {
			lp.removeShifts()
			lp.computeDuals()
		}
		before := lp.pivots
		if lp.dualInfeasible {
			status := lp.primal(r)
			lp.restoreBounds()
			if status != proceed {
				return status
			}
		}
		if lp.pivots == before {
			if lp.checkObjective(r); !finite(lp.objective) {
				return Trouble
			}
			return Optimal
		}
	}
	return Trouble
}

// affordsPass reports whether the run has done so much that a pass over all
// variables adds little. A short re-solve of a large program makes none.
func (lp *LP) affordsPass(r *run) bool { return lp.Work()-r.startWork >= int64(len(lp.x))-500 }

// checkObjective sheds the rounding errors of the objective's updates, if that is cheap.
func (lp *LP) checkObjective(r *run) {
	if lp.affordsPass(r) {
		lp.computeObjective()
	}
}

// admit says whether another step may be taken.
func (lp *LP) admit(r *run) Status {
	r.steps--
	switch {
	case r.steps < 0 || !finite(lp.objective):
		return Trouble
	case lp.pivots >= r.maxPivots || lp.Work() >= r.maxWork || r.ctx.Err() != nil:
		return Stopped
	}
	return proceed
}

// startAfresh returns to the basis of slacks.
func (lp *LP) startAfresh() {
	for j := range lp.state {
		lp.state[j], lp.weight[j], lp.x[j] = Basic, 1, 0
		if j < int(lp.cols) {
			lp.state[j] = Free
		}
	}
	lp.removeShifts()
	lp.allocate()
	lp.basisChanged()
}

// prepare brings factors, duals and values up to date with what has changed.
func (lp *LP) prepare() {
	before, rebuilt := lp.Work(), lp.factorsStale
	if lp.factorsStale && !lp.factorise() {
		lp.valuesStale, lp.dualsStale = true, true
	}
	if lp.dualsStale {
		lp.computeDuals()
	}
	if !lp.valuesStale {
		if lp.scoresStale {
			lp.rescoreAll()
		}
		for _, j := range lp.moved {
			lp.settle(j)
		}
		lp.followMoves()
	}
	if lp.valuesStale || lp.drift > maxDrift {
		lp.computeValues()
		lp.rescoreAll()
	}
	lp.moved = lp.moved[:0]
	if rebuilt {
		lp.rebuildWork = lp.Work() - before
	}
}

// refresh recomputes everything from the basis, which sheds rounding errors.
func (lp *LP) refresh() {
	lp.basisChanged()
	lp.prepare()
}

// worn reports whether the updates have used up the given share of what they
// may cost before a refactorisation pays.
func (lp *LP) worn(share float64) bool {
	maxAge := minAge + len(lp.head)/20
	return float64(lp.lu.age) >= share*float64(maxAge) || float64(lp.lu.wear) > share*float64(lp.rebuildWork+500)
}
