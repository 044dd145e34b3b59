package simplex

import "math"

// direction is the way in which a nonbasic variable can leave its bound.
var direction = [4]float64{AtLower: 1, AtUpper: -1}

func (lp *LP) boundAt(j variable, side State) float64 {
	switch side {
	case AtLower:
		return lp.lower[j]
	case AtUpper:
		return lp.upper[j]
	default:
		return 0
	}
}

// side returns where nonbasic j can rest: on its present side if that has a
// bound, else on the bound nearest to zero.
func (lp *LP) side(j variable) State {
	s, lo, up := lp.state[j], math.Abs(lp.lower[j]), math.Abs(lp.upper[j])
	switch {
	case s == AtLower && finite(lo), s == AtUpper && finite(up):
		return s
	case up < lo:
		return AtUpper
	case finite(lo):
		return AtLower
	}
	return Free
}

// gain returns the rate at which moving priced j would lower the objective.
func (lp *LP) gain(j variable) float64 {
	if lp.state[j] == Free {
		return math.Abs(lp.d[j])
	}
	return -direction[lp.state[j]&3] * lp.d[j]
}

// favoured returns the side that the reduced cost of j asks for.
func (lp *LP) favoured(j variable) State {
	if lp.d[j] > 0 {
		return AtLower
	}
	return AtUpper
}

// settle puts j, whose bounds have changed, on the bound that suits its
// reduced cost.
func (lp *LP) settle(j variable) {
	if lp.state[j] == Basic {
		lp.rescore(lp.place[j])
		return
	}
	if !lp.isPriced(j) {
		lp.d[j] = lp.reduce(j, lp.working[j])
	}
	movable := lp.lower[j] < lp.upper[j]
	lp.setPriced(j, movable)
	lp.state[j] = lp.side(j)
	if movable && lp.gain(j) > dualTolerance {
		if side := lp.favoured(j); finite(lp.boundAt(j, side)) {
			lp.state[j] = side
		} else {
			lp.dualInfeasible = true
		}
	}
	lp.move(j, lp.state[j])
}

// move puts nonbasic j on a side. The basic variables wait for followMoves.
func (lp *LP) move(j variable, side State) {
	target := lp.boundAt(j, side)
	lp.state[j] = side
	if step := target - lp.x[j]; step != 0 {
		lp.x[j] = target
		lp.objective += step * lp.d[j]
		lp.drift += math.Abs(step)
		lp.addColumn(&lp.rhs, j, step)
	}
}

func (lp *LP) followMoves() {
	if len(lp.rhs.index) == 0 {
		return
	}
	lp.lu.solve(&lp.rhs)
	for _, i := range lp.rhs.index {
		step := lp.rhs.values[i]
		lp.x[lp.head[i]] -= step
		lp.drift += math.Abs(step)
		lp.rescore(i)
	}
	lp.work += 6 * int64(len(lp.rhs.index))
	lp.rhs.clear()
}

// computeValues sets x from the states alone.
func (lp *LP) computeValues() {
	for j := range variable(len(lp.x)) {
		if lp.state[j] == Basic {
			continue
		}
		side, movable := lp.side(j), lp.lower[j] < lp.upper[j]
		lp.state[j], lp.x[j] = side, lp.boundAt(j, side)
		if lp.x[j] != 0 {
			lp.addColumn(&lp.rhs, j, -lp.x[j])
		}
		if movable != lp.isPriced(j) {
			lp.d[j] = lp.reduce(j, lp.working[j])
			lp.setPriced(j, movable)
		}
		if movable && lp.gain(j) > dualTolerance {
			lp.dualInfeasible = true
		}
	}
	density := lp.rhs.density // which is to predict moves, not this
	lp.lu.solve(&lp.rhs)
	lp.rhs.density = density
	for i, j := range lp.head {
		lp.x[j] = lp.rhs.values[i]
	}
	lp.rhs.clear()
	lp.computeObjective()
	lp.drift, lp.valuesStale, lp.scoresStale = 0, false, true
	lp.work += 5 * int64(len(lp.x))
}

func (lp *LP) computeObjective() {
	sum, x := 0.0, lp.x[:len(lp.working)]
	for j, c := range lp.working {
		sum += c * x[j]
	}
	lp.objective = sum
	lp.work += int64(len(x) / 2)
}

// computeDuals sets y and d from the working costs.
func (lp *LP) computeDuals() {
	for i, j := range lp.head {
		lp.y[i], lp.d[j] = lp.working[j], 0
		lp.setPriced(j, false)
	}
	lp.lu.solveTransposed(lp.y)
	for j := range lp.eachPriced {
		lp.d[j] = lp.reduce(j, lp.working[j])
	}
	lp.computeObjective()
	lp.dualsStale, lp.dualInfeasible = false, true
}

// shift changes the working cost of nonbasic j so that its reduced cost is d.
func (lp *LP) shift(j variable, d float64) {
	change := d - lp.d[j]
	lp.working[j] += change
	lp.objective += change * lp.x[j]
	lp.d[j], lp.shifted = d, true
}

func (lp *LP) removeShifts() {
	copy(lp.working, lp.cost)
	lp.shifted, lp.perturbed, lp.dualsStale = false, false, true
}

// perturbation is the size of the shifts that break ties, relative to a cost of
// at most maxPerturbed. A share of a huge penalty would drown the other costs,
// and leave the primal method thousands of pivots, as on Netlib's dfl001.
const perturbation, maxPerturbed = 5e-7, 100

// margin returns a small random reduced cost of the right sign for j.
func (lp *LP) margin(j variable) float64 {
	return direction[lp.state[j]&3] * (1 + lp.uniform()) * perturbation * (4 + min(math.Abs(lp.cost[j]), maxPerturbed))
}

// perturb breaks ties among the reduced costs. It leaves y alone, and so
// also its signs.
func (lp *LP) perturb() {
	for j := range lp.eachPriced {
		if j < lp.cols {
			lp.shift(j, lp.d[j]+lp.margin(j))
		}
	}
	lp.perturbed = true
	lp.work += 2 * int64(lp.numPriced)
}

// makeDualFeasible mends each reduced cost of the wrong sign by moving the
// variable to its other bound or, if that is open, by shifting its cost. The
// primal method later undoes the shifts.
func (lp *LP) makeDualFeasible() {
	for j := range lp.eachPriced {
		if lp.gain(j) <= dualTolerance {
			continue
		}
		if side := lp.favoured(j); finite(lp.boundAt(j, side)) {
			lp.move(j, side)
		} else {
			lp.shift(j, lp.margin(j))
		}
	}
	lp.followMoves()
	lp.dualInfeasible = false
	lp.work += int64(lp.numPriced)
}

// dualBound returns the least value of (c − Aᵀy)·x over the bounds, for the
// true costs. A reduced cost that points to an open end makes it −Inf, unless
// it is within the tolerance or, if lenient, the size of a perturbation.
func (lp *LP) dualBound(lenient bool) float64 {
	if !lp.shifted && !lp.dualInfeasible {
		return lp.objective
	}
	bound := 0.0
	for j, x := range lp.x {
		bound += lp.cost[j] * x
		if lp.state[j] != Basic && !lp.isPriced(variable(j)) {
			continue
		}
		d, end := lp.d[j]+(lp.cost[j]-lp.working[j]), lp.lower[j]
		if d < 0 {
			end = lp.upper[j]
		}
		switch size := math.Abs(d); {
		case finite(end):
			bound += d * (end - x)
		case size <= dualTolerance, lenient && size <= 100*perturbation*(4+math.Abs(lp.cost[j])):
		default:
			return math.Inf(-1)
		}
	}
	lp.work += int64(len(lp.x))
	return bound
}
