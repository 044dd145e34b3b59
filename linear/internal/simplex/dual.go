package simplex

import "math"

// Degenerate pivots before the costs are perturbed, and before they are again.
const firstStall, laterStall = 8, 200

// dual pivots until the basic variables are within their bounds.
func (lp *LP) dual(r *run) Status {
	for {
		if lp.dualInfeasible {
			lp.makeDualFeasible()
		}
		if lp.objective > r.nextAttempt && lp.provesCutoff(r) {
			return CutOff
		}
		p := lp.chooseLeaving()
		if p < 0 {
			if lp.drift > maxDrift {
				lp.prepare()
				continue
			}
			return proceed
		}
		if status := lp.admit(r); status != proceed {
			return status
		}
		if lp.worn(1) {
			lp.refresh()
			continue
		}
		if status := lp.dualStep(r, p); status != proceed {
			return status
		}
	}
}

// provesCutoff reports whether the duals prove the cutoff for the true costs.
func (lp *LP) provesCutoff(r *run) bool {
	if lp.drift > maxDrift {
		lp.prepare()
	}
	lp.checkObjective(r)
	bound := lp.dualBound(false)
	if bound > r.cutoff && finite(bound) {
		lp.reported = bound * lp.costUnit
		return true
	}
	r.nextAttempt = lp.objective + (r.cutoff-bound)/2
	return false
}

// dualStep tries to take head[p] out of the basis.
func (lp *LP) dualStep(r *run, p int32) Status {
	leaving := lp.head[p]
	estimate, norm := lp.weight[leaving], lp.inverseRow(p)
	if !finite(norm) {
		return lp.retry()
	}
	lp.weight[leaving] = norm
	if estimate < norm/4 {
		lp.rescore(p)
		if lp.chooseLeaving() != p {
			return proceed
		}
	}
	if r.stalls >= laterStall || r.stalls >= firstStall && !lp.perturbed && lp.affordsPass(r) {
		lp.perturb()
		r.stalls = 0
	}
	side, sign := AtLower, -1.0
	if lp.x[leaving] > lp.upper[leaving] {
		side, sign = AtUpper, 1
	}
	miss := math.Abs(lp.x[leaving] - lp.boundAt(leaving, side))
	lp.price()
	q, alpha := lp.chooseEntering(sign, miss, false)
	if q < 0 {
		proved, noise := lp.provesInfeasible(sign)
		if proved {
			return Infeasible
		}
		if lp.lu.age > 0 || lp.drift > 0 {
			lp.refresh()
			return proceed
		}
		if miss <= noise {
			lp.scores.set(p, 0)
			lp.scoresStale = true // the next solve looks again
			return proceed
		}
		lp.price()
		if q, alpha = lp.chooseEntering(sign, miss, true); q < 0 {
			return Trouble
		}
	}
	lp.enteringColumn(q)
	if !lp.agree(alpha, lp.column.values[p]) {
		return lp.retry()
	}
	if math.Abs(lp.d[q]) <= dualTolerance {
		r.stalls++
	}
	if sign*alpha*lp.d[q] < 0 { // a step backwards, which Harris's tolerance let in
		if math.Abs(lp.d[q]) > dualTolerance/1000 {
			lp.shift(q, 0)
		}
		lp.d[q] = 0
	}
	for _, j := range lp.flips {
		lp.move(j, AtLower+AtUpper-lp.state[j])
	}
	lp.followMoves()
	step := lp.d[q] / alpha
	lp.objective += step * (lp.x[leaving] - lp.boundAt(leaving, side))
	lp.exchange(p, q, side, step)
	return proceed
}

// provesInfeasible tests sign·rho as a Farkas ray against the rows and bounds
// themselves, and keeps it if it holds. It also returns the error that
// rounding may leave in a sum with these multipliers. It overwrites pivotRow.
func (lp *LP) provesInfeasible(sign float64) (proved bool, noise float64) {
	top := 0.0
	for _, t := range lp.rhoTerms {
		top = max(top, math.Abs(t.value))
	}
	lp.work += int64(lp.sumRows(lp.rowStart[1:]))
	lp.collectRows(lp.rowStart[1:])
	most, size, open := 0.0, 0.0, false
	for _, t := range lp.pivotRow {
		a, end := sign*t.value, lp.lower[t.index]
		if a > 0 {
			end = lp.upper[t.index]
		}
		size += math.Abs(a * lp.x[t.index])
		switch {
		case finite(end):
			most += a * end
		case lp.state[t.index] == Basic && math.Abs(a) < pivotTolerance*top:
		case math.Abs(a) > roundoff*top:
			open = true
		}
	}
	noise = 10*primalTolerance + roundoff*size
	if open || !(most < -primalTolerance/2-roundoff*size/10) {
		return false, noise
	}
	clear(lp.ray)
	for _, t := range lp.rhoTerms {
		lp.ray[t.index] = lp.usable(t.index, sign*t.value) / lp.unit[lp.cols+t.index]
	}
	return true, noise
}
