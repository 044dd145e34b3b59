package simplex

import "math"

// alterBounds sets the true bounds aside, if that has not been done yet.
func (lp *LP) alterBounds() {
	if !lp.boundsAltered {
		assign(&lp.trueLower, lp.lower)
		assign(&lp.trueUpper, lp.upper)
		lp.boundsAltered = true
		lp.work += int64(len(lp.lower))
	}
}

// restoreBounds undoes alterBounds and all that followed it.
func (lp *LP) restoreBounds() {
	if lp.boundsAltered {
		copy(lp.lower, lp.trueLower)
		copy(lp.upper, lp.trueUpper)
		lp.boundsAltered, lp.valuesStale = false, true
		lp.prepare()
	}
}

// needsPhase1 reports whether some reduced cost asks for an open end, by more
// than a perturbation would hide.
func (lp *LP) needsPhase1() bool {
	lp.work += 2 * int64(lp.numPriced)
	for j := range lp.eachPriced {
		if lp.gain(j) > 100*perturbation && !finite(lp.boundAt(j, lp.favoured(j))) {
			return true
		}
	}
	return false
}

// freeReach is the bound of a free variable in phase 1. It is large so that
// free variables enter the basis early, where they then stay.
const freeReach = 1000

// phase1 looks for a dual feasible basis by Fourer's auxiliary program, in
// which every finite bound is 0 and every open end is ±1. All its variables are
// boxed, so the dual method can start at once, and its objective is minus the
// sum of the true program's dual infeasibilities. Any that remain are left to
// makeDualFeasible.
func (lp *LP) phase1(r *run) Status {
	lp.alterBounds()
	for j := range lp.lower {
		lower, upper := finite(lp.lower[j]), finite(lp.upper[j])
		switch {
		case lower && upper:
			lp.lower[j], lp.upper[j] = 0, 0
		case lower:
			lp.lower[j], lp.upper[j] = 0, 1
		case upper:
			lp.lower[j], lp.upper[j] = -1, 0
		default:
			lp.lower[j], lp.upper[j] = -freeReach, freeReach
		}
	}
	lp.valuesStale = true
	lp.prepare()
	attempt := r.nextAttempt
	r.nextAttempt = math.Inf(1)
	status := lp.dual(r)
	r.nextAttempt, lp.perturbed = attempt, false // the boxed variables have had no share
	lp.restoreBounds()
	if status == Stopped {
		return Stopped
	}
	return proceed
}
