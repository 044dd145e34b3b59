package simplex

import "math"

// exchange makes q basic in place of head[p], which leaves for the given side.
// It needs rho and pivotRow for p, and B⁻¹ times q's column in lp.column.
func (lp *LP) exchange(p int32, q variable, side State, dualStep float64) {
	leaving, pivot := lp.head[p], lp.column.values[p]
	if dualStep != 0 {
		addMultiple(lp.d, lp.pivotRow, -dualStep)
		addMultiple(lp.y, lp.rhoTerms, dualStep)
		lp.work += int64(len(lp.pivotRow))
	}
	lp.d[q], lp.d[leaving] = 0, -dualStep

	// Forrest and Goldfarb's update of the weights: with τ = B⁻¹ρ, a row that
	// loses κ times the pivot row has the squared norm w − 2κτ + κ²‖ρ‖².
	norm := 0.0
	for _, t := range lp.rhoTerms {
		norm += t.value * t.value
	}
	lp.tau.add(lp.rhoTerms, 1)
	lp.lu.solveAt(&lp.tau, lp.column.index)
	target := lp.boundAt(leaving, side)
	step, inverse, size := (lp.x[leaving]-target)/pivot, 1/pivot, 1.0
	x, weight, lower, upper := lp.x, lp.weight, lp.lower, lp.upper
	for _, i := range lp.column.index {
		a := lp.column.values[i]
		j, kappa := lp.head[i], a*inverse
		x[j] -= step * a
		size += math.Abs(a)
		w := weight[j] + kappa*(kappa*norm-2*lp.tau.values[i])
		if !(w >= minWeight) {
			w = minWeight
		}
		weight[j] = w
		lp.scores.set(i, score(x[j], lower[j], upper[j], w))
	}
	x[leaving] = target
	x[q] += step
	weight[q] = max(norm*inverse*inverse, minWeight)
	lp.drift += math.Abs(step) * size
	lp.head[p], lp.state[q], lp.state[leaving] = q, Basic, side
	lp.place[q] = p
	lp.rescore(p)
	lp.setPriced(q, false)
	lp.setPriced(leaving, lower[leaving] < upper[leaving])
	lp.lu.update(p, &lp.column)
	lp.pivots++
	lp.work += int64(100 + 8*len(lp.column.index) + 8*len(lp.rhoTerms))
	lp.column.clear()
	lp.tau.clear()
}

// minWeight keeps a weight positive when its update cancels.
const minWeight = 1e-4

// enteringColumn sets lp.column to B⁻¹ times the column of q.
func (lp *LP) enteringColumn(q variable) {
	lp.addColumn(&lp.column, q, 1)
	lp.lu.solveEntering(&lp.column)
}

// agree compares the pivot as its row and its column give it. Fresh factors
// are allowed more, as nothing would improve them.
func (lp *LP) agree(byRow, byColumn float64) bool {
	tolerance := 1e-8
	if lp.lu.age == 0 {
		tolerance = 1e-2
	}
	return math.Abs(byRow-byColumn) < tolerance*math.Abs(byColumn)
}

// retry abandons a step that has shown the factors to be inaccurate.
func (lp *LP) retry() Status {
	lp.column.clear()
	if lp.lu.age == 0 {
		return Trouble
	}
	lp.refresh()
	return proceed
}
