package sequence

import "slices"

// moveOrder changes a list in which each order is in one piece, and leaves it so.
func (a *annealer) moveOrder(i int) (from, to int) {
	if a.pinned && a.roll(10) < 3 {
		if a.oneIn(2) {
			return a.swapMachines(i, a.near(i, 2*taskReach/3))
		}
		a.list[i].mode = a.otherMode(a.list[i].task)
		return i, i + 1
	}
	j := a.near(i, orderReach*int(a.sink)/len(a.orders))
	from, firstEnd := a.piece(min(i, j))
	lastStart, to := a.piece(max(i, j))
	if from == lastStart {
		return 0, 0
	}
	part := a.list[from:to]
	if a.roll(10) < 4 {
		first, last := a.keptList[from:firstEnd], a.keptList[lastStart:to]
		copy(part, last)
		copy(part[len(last):], a.keptList[firstEnd:lastStart])
		copy(a.list[to-len(first):], first)
		if a.pinned && len(first) == len(last) {
			for k := range first {
				a.tradeMachines(from+k, lastStart+k)
			}
		}
		return from, to
	}
	cut := lastStart
	if i < j {
		cut = firstEnd
	}
	if a.oneIn(3) {
		cut, _ = a.piece(firstEnd + a.roll(to-firstEnd))
	}
	if a.pinned && a.oneIn(2) {
		for _, t := range a.orders[a.tasks[a.list[i].task].order].tasks {
			a.free(a.position[t])
		}
	}
	a.scratch = append(a.scratch[:0], a.list[from:cut]...)
	copy(part[copy(part, a.list[cut:to]):], a.scratch)
	return from, to
}

// piece returns the positions of the order that has position i.
func (a *annealer) piece(i int) (from, to int) {
	tasks := a.orders[a.tasks[a.list[i].task].order].tasks
	from = a.position[tasks[0]]
	return from, from + len(tasks)
}

// swapOrders lets two chains of one length trade places and machines: in all steps, or in those up to or from one.
func (a *annealer) swapOrders(i, j int) (from, to int) {
	one, other := &a.orders[a.tasks[a.list[i].task].order], &a.orders[a.tasks[a.list[j].task].order]
	if one == other || !one.isChain || !other.isChain || len(one.tasks) != len(other.tasks) {
		return 0, 0
	}
	first, past := 0, len(one.tasks)
	if cut := a.roll(past); a.oneIn(3) {
		first = cut
	} else if a.oneIn(2) {
		past = cut + 1
	}
	// The steps on either side of the traded ones must stay on their side.
	earliest := func(k int) int { return min(a.position[one.tasks[k]], a.position[other.tasks[k]]) }
	latest := func(k int) int { return max(a.position[one.tasks[k]], a.position[other.tasks[k]]) }
	for first > 0 && latest(first-1) > earliest(first) {
		first--
	}
	for past < len(one.tasks) && latest(past-1) > earliest(past) {
		past++
	}
	from, to = earliest(first), latest(past-1)+1
	if from < a.start || to > a.end {
		return 0, 0
	}
	for k := first; k < past; k++ {
		i, j := a.position[one.tasks[k]], a.position[other.tasks[k]]
		a.list[i], a.list[j] = a.list[j], a.list[i]
		a.tradeMachines(i, j)
	}
	return from, to
}

// shiftOrder moves the task at i to j, and with it by as much the tasks of its order: all, or those that are in its way.
func (a *annealer) shiftOrder(i, j int) (from, to int) {
	o, by := a.tasks[a.list[i].task].order, j-i
	if by == 0 || len(a.orders[o].tasks) > mostShifted {
		return a.shiftTask(i)
	}
	var buffer [mostShifted]int
	moved, whole := buffer[:0], a.oneIn(2)
	for _, t := range a.orders[o].tasks {
		if k := a.position[t]; a.start <= k && k < a.end && (whole || (k-i)*by >= 0) {
			moved = append(moved, k)
		}
	}
	slices.Sort(moved)
	from, to = max(moved[0]+min(by, 0), a.start), min(moved[len(moved)-1]+max(by, 0)+1, a.end)
	if by > 0 {
		slices.Reverse(moved)
	}
	rechoose := a.oneIn(2)
	for n, k := range moved {
		if rechoose {
			a.free(k)
		}
		if by < 0 {
			a.shift(k, max(k+by, from+n))
		} else {
			a.shift(k, min(k+by, to-1-n))
		}
	}
	return from, to
}

// mostShifted is the size of the largest order that moves as one in a list of single tasks.
const mostShifted = 32
