package simplex

import "math"

// A breakpoint is a length of the dual step at which a reduced cost changes sign.
type breakpoint struct {
	step  float64
	size  float64 // the magnitude of the variable's entry in the pivot row
	width float64 // the distance between its bounds
	at    int32   // its place in the pivot row
}

// chooseEntering is the bound-flipping ratio test. The dual objective rises at
// first with a slope equal to the leaving variable's violation. Each breakpoint
// passed flips a variable to its other bound, and lowers the slope by size
// times width; the step ends where the slope would turn. Among the breakpoints
// that the dual tolerance cannot tell from that one, the largest pivot enters,
// as Harris proposed.
//
// It returns the variable and its entry, and sets lp.flips. If the slope never
// turns it returns −1, unless desperate, when any pivot will do.
func (lp *LP) chooseEntering(sign, slope float64, desperate bool) (variable, float64) {
	least := pivotTolerance
	if desperate {
		least = negligible
	}
	points := lp.findBreakpoints(sign, slope, least)
	if len(points) == 0 {
		return -1, 0
	}
	// A heap yields the breakpoints in order; those passed collect behind it.
	for i := len(points)/2 - 1; i >= 0; i-- {
		siftDown(points, i)
	}
	ahead := len(points)
	for {
		slope -= points[0].size * points[0].width
		if slope <= primalTolerance || desperate && ahead == 1 {
			break
		}
		if ahead--; ahead == 0 {
			return -1, 0
		}
		points[0], points[ahead] = points[ahead], points[0]
		siftDown(points[:ahead], 0)
	}
	lp.work += int64(3*len(points) + 8*(len(points)-ahead))

	best := choosePivot(points, ahead)
	lp.flips = lp.flips[:0]
	for _, b := range points[ahead:] {
		if (best.step-b.step)*b.size > dualTolerance/2 {
			lp.flips = append(lp.flips, lp.pivotRow[b.at].index)
		}
	}
	return lp.pivotRow[best.at].index, lp.pivotRow[best.at].value
}

// choosePivot picks the breakpoint to enter. The slope turns at points[0], and
// points[ahead:] have been passed, the latest first.
func choosePivot(points []breakpoint, ahead int) breakpoint {
	reach := math.Inf(1)
	for _, b := range points[:ahead] {
		if step := b.step + dualTolerance/2/b.size; step < reach {
			reach = step
		}
	}
	best, top := points[0], 0.0
	for _, b := range points {
		if b.step > reach {
			continue
		}
		if b.size > top {
			top = b.size
		}
		if b.size > best.size && (points[0].step-b.step)*b.size <= dualTolerance {
			best = b
		}
	}
	// A shorter step is better than a pivot that is small beside the others.
	if fair := min(top/100, 0.1); best.size < fair {
		for _, b := range points[ahead:] {
			if b.size >= fair {
				return b
			}
		}
	}
	return best
}

// findBreakpoints lists the breakpoints, short of those beyond one that turns
// the slope by itself.
func (lp *LP) findBreakpoints(sign, slope, least float64) []breakpoint {
	points, reach := lp.breakpoints[:0], 1e200
	state, d := lp.state, lp.d[:len(lp.state)]
	for k, t := range lp.pivotRow {
		way := direction[state[t.index]&3]
		size, room := way*sign*t.value, way*d[t.index]
		if room > reach*size && room > 0 { // nearly always, whatever the sign of size
			continue
		}
		if way == 0 {
			size, room = math.Abs(t.value), 0
		}
		if !(size > least) {
			continue
		}
		width := lp.upper[t.index] - lp.lower[t.index]
		if size*width >= slope {
			reach = min(reach, (max(room, 0)+dualTolerance)/size)
		}
		points = append(points, breakpoint{room / size, size, width, int32(k)})
	}
	lp.breakpoints = points
	lp.work += int64(len(lp.pivotRow))
	near := points[:0]
	for _, b := range points {
		if b.step <= reach {
			near = append(near, b)
		}
	}
	return near
}

// siftDown restores a heap with the least step on top. It is written out
// because container/heap would allocate and call through an interface.
func siftDown(heap []breakpoint, i int) {
	for {
		child := 2*i + 1
		if child+1 < len(heap) && heap[child+1].step < heap[child].step {
			child++
		}
		if child >= len(heap) || heap[i].step <= heap[child].step {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
		i = child
	}
}
