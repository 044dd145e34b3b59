package simplex

import "math"

// primal pivots from a feasible basis until no reduced cost has the wrong sign.
// It has work only after costs have changed or their shifts have been removed.
func (lp *LP) primal(r *run) Status {
	for j := range lp.eachPriced {
		lp.devex[j] = 1
	}
	r.stalls, r.widening = 0, false
	for {
		q := lp.chooseImproving(r.stalls > laterStall)
		if q < 0 {
			lp.dualInfeasible = false
			return proceed
		}
		if status := lp.admit(r); status != proceed {
			return status
		}
		if lp.worn(1) {
			lp.refresh()
			continue
		}
		if status := lp.primalStep(r, q); status != proceed {
			return status
		}
	}
}

// chooseImproving returns the variable to enter by the Devex rule, or at
// random to escape a cycle, or −1 if the basis is optimal.
func (lp *LP) chooseImproving(random bool) variable {
	q, best := variable(-1), -1.0
	for j := range lp.eachPriced {
		gain := lp.gain(j)
		if gain <= dualTolerance {
			continue
		}
		if !(lp.devex[j] >= 1 && lp.devex[j] < 1e12) {
			lp.devex[j] = 1
		}
		score := gain * gain / lp.devex[j]
		if random {
			score = lp.uniform()
		}
		if score > best {
			q, best = j, score
		}
	}
	lp.work += int64(lp.numPriced)
	return q
}

// primalStep moves q as far as the bounds allow.
func (lp *LP) primalStep(r *run, q variable) Status {
	way := -math.Copysign(1, lp.d[q])
	lp.enteringColumn(q)
	if r.widening = r.widening || r.stalls >= firstStall; r.widening {
		lp.widenBounds()
	}
	p, side, step := lp.chooseBlocking(way)
	width := lp.upper[q] - lp.lower[q]
	switch {
	case finite(width) && width <= step:
		lp.column.clear()
		lp.move(q, lp.favoured(q))
		lp.followMoves()
		lp.pivots++
		return proceed
	case p < 0 && lp.lu.age > 0:
		return lp.retry()
	case p < 0:
		lp.keepPrimalRay(q, way)
		return Unbounded
	}
	lp.inverseRow(p)
	pivot := lp.column.values[p]
	if !lp.agree(dot(lp.rho.values, lp.col(q)), pivot) {
		return lp.retry()
	}
	if r.stalls++; step > primalTolerance {
		r.stalls = 0
	}
	if j := lp.head[p]; step == 0 && math.Abs(lp.x[j]-lp.boundAt(j, side)) > primalTolerance*math.Abs(pivot) {
		// It is a little beyond its bound, and the step back to that would be long.
		lp.alterBounds()
		lp.lower[j], lp.upper[j] = min(lp.lower[j], lp.x[j]), max(lp.upper[j], lp.x[j])
	}
	lp.price()
	reference := lp.devex[q] / (pivot * pivot)
	for _, t := range lp.pivotRow {
		if w := reference * t.value * t.value; w > lp.devex[t.index] {
			lp.devex[t.index] = w
		}
	}
	lp.devex[lp.head[p]] = max(reference, 1)
	lp.objective += way * step * lp.d[q]
	lp.exchange(p, q, side, lp.d[q]/pivot)
	return proceed
}

// widenBounds breaks ties in the ratio test: each true bound that a basic
// variable of the entering column rests on moves out by a small random amount.
func (lp *LP) widenBounds() {
	lp.alterBounds()
	for _, i := range lp.column.index {
		j := lp.head[i]
		if lp.x[j]-lp.lower[j] < primalTolerance && lp.lower[j] == lp.trueLower[j] && lp.lower[j] < lp.upper[j] {
			lp.lower[j] -= (1 + lp.uniform()) * perturbation
		}
		if lp.upper[j]-lp.x[j] < primalTolerance && lp.upper[j] == lp.trueUpper[j] && lp.lower[j] < lp.upper[j] {
			lp.upper[j] += (1 + lp.uniform()) * perturbation
		}
	}
	lp.work += 4 * int64(len(lp.column.index))
}

// chooseBlocking is Harris's ratio test for the entering column, whose variable
// moves the given way. It returns the row, the side its variable reaches and
// the length of the step, or −1 and +Inf if nothing blocks.
func (lp *LP) chooseBlocking(way float64) (p int32, side State, step float64) {
	room := func(i int32) (float64, State) {
		j := lp.head[i]
		if way*lp.column.values[i] > 0 {
			return max(lp.x[j]-lp.lower[j], 0), AtLower
		}
		return max(lp.upper[j]-lp.x[j], 0), AtUpper
	}
	reach, top := math.Inf(1), 0.0
	for _, i := range lp.column.index {
		top = max(top, math.Abs(lp.column.values[i]))
	}
	least := min(pivotTolerance, max(top*singular, negligible))
	for _, i := range lp.column.index {
		if size := math.Abs(lp.column.values[i]); size > least {
			distance, _ := room(i)
			reach = min(reach, (distance+primalTolerance/2)/size)
		}
	}
	p, step = -1, math.Inf(1)
	for _, i := range lp.column.index {
		if size := math.Abs(lp.column.values[i]); size > least {
			if distance, s := room(i); finite(distance) && distance/size <= reach {
				p, side, step, least = i, s, distance/size, size
			}
		}
	}
	lp.work += 12 * int64(len(lp.column.index))
	return p, side, step
}

// keepPrimalRay records the edge along which q moves without end.
func (lp *LP) keepPrimalRay(q variable, way float64) {
	clear(lp.primalRay)
	if q < lp.cols {
		lp.primalRay[q] = way * lp.unit[q]
	}
	for i, j := range lp.head {
		rate := -way * lp.column.values[i]
		if j < lp.cols && (rate > 0 && !finite(lp.upper[j]) || rate < 0 && !finite(lp.lower[j])) {
			lp.primalRay[j] = rate * lp.unit[j]
		}
	}
	lp.column.clear()
}
