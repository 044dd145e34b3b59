package tabu

const (
	// fullBlock is the length beyond which only a sample of a block's moves is tried, to keep a step linear.
	fullBlock = 64
	// maxPlaces is how many places on its new machine a task is tried in.
	maxPlaces = 64
	// A step may spend transferWork on trying transfers, and transferWorkPerTask more for each task of the shop.
	transferWork, transferWorkPerTask = 20_000, 12
)

// tryCriticalPath follows a longest path from its end, and tries each block: a run of it on one machine.
// It returns the path.
func (w *walk) tryCriticalPath() []task {
	nodes, first := w.sides[forward].nodes, len(w.path)
	for t := w.final; t != w.none; t = w.tightPredecessor(t) {
		end := first
		first--
		w.path[first] = t
		for w.pickMachineArc(t) {
			t = nodes[t].previous
			first--
			w.path[first] = t
		}
		if block := w.path[first:end]; len(block) > 1 {
			w.tryBlock(block)
		}
	}
	return w.path[first:]
}

// pickMachineArc picks the arc by which the critical path reaches t, at random in a tie,
// and returns whether that is the one from its predecessor on the machine.
func (w *walk) pickMachineArc(t task) bool {
	nodes := w.sides[forward].nodes
	n := &nodes[t]
	free := nodes[n.previous].end
	return n.previous != w.none && (free > n.ready || free == n.ready && w.random.IntN(2) == 0)
}

// tightPredecessor returns a predecessor whose arc is tight, so that it decides when t is ready, or none.
func (w *walk) tightPredecessor(t task) task {
	s := &w.sides[forward]
	for _, l := range s.links[t] {
		if s.nodes[l.from].end+l.gap == s.nodes[t].ready {
			return l.from
		}
	}
	return w.none
}

// tryBlock tries the neighbourhood N7: a task goes to an end of the block, or from an end into it.
// A new first task is no gain to a block that starts at 0, nor a new last to one that ends the schedule.
func (w *walk) tryBlock(block []task) {
	last := len(block) - 1
	head, tail := block[0], block[last]
	newHead, newTail := w.start(head) > 0, tail != w.final
	if !newHead && !newTail {
		return
	}
	w.tryShift(shift{forward, head, tail})
	if last == 1 {
		return
	}
	w.tryShift(shift{backward, tail, head})
	i, stride := 1, 1+len(block)/fullBlock
	if stride > 1 {
		i += w.random.IntN(stride)
	}
	for ; i < last; i += stride {
		if newHead {
			w.tryShift(shift{backward, block[i], head})
		}
		if newHead && i > 1 {
			w.tryShift(shift{forward, head, block[i]})
		}
		if newTail {
			w.tryShift(shift{forward, block[i], tail})
		}
		if newTail && i < last-1 {
			w.tryShift(shift{backward, tail, block[i]})
		}
	}
}

// tryShift enters m for the choice. Its estimate, after Balas and Vazacopoulos, is the longest path
// through the tasks that it shifts, supposing that all other heads and tails stay as they are.
func (w *walk) tryShift(m shift) {
	w.spent += moveCost
	if !w.isSafe(m) {
		return
	}
	ahead, behind := w.sides[m.direction].nodes, w.sides[m.direction.reverse()].nodes
	end, estimate, tabu := ahead[ahead[m.task].previous].end, int64(0), false
	for t := m.task; t != m.after; {
		t = behind[t].previous
		w.spent += shiftCost
		end = max(end, ahead[t].ready) + ahead[t].duration
		estimate = max(estimate, end+behind[t].ready)
		if estimate > w.choice.score {
			return
		}
		tabu = tabu || *w.tabuUntil(m.direction, t, m.task) >= w.steps
	}
	end = max(end, ahead[m.task].ready) + ahead[m.task].duration
	estimate = max(estimate, end+max(behind[m.task].ready, behind[behind[m.after].previous].end))
	w.enter(move{shift: m}, estimate, 0, tabu)
}

// tryTransfers tries the other modes of the tasks of a critical path. It starts anywhere on
// the path, and stops early if the work is out of proportion to the rest of a step.
func (w *walk) tryTransfers(path []task) {
	if len(path) == 0 {
		return
	}
	limit, i := w.spent+transferWork+transferWorkPerTask*int64(w.none), w.random.IntN(len(path))
	for range path {
		t := path[i]
		for m := range ModeID(len(w.options[t])) {
			if m != w.modes[t] {
				w.tryTransfer(t, m)
			}
		}
		if w.spent > limit {
			return
		}
		i++
		if i == len(path) {
			i = 0
		}
	}
}

// tryTransfer enters the best place for t in mode m, after Mastrolilli and Gambardella. Its estimate
// is the longest path through t, or through the gap that t leaves.
//
// A task that ends after t is ready has no path to t, and one that does not has none from t, so
// the place between the two kinds makes no cycle. By the same argument backward in time,
// t may then pass each task whose duration and tail are longer than its own tail. No other place is better.
func (w *walk) tryTransfer(t task, m ModeID) {
	w.spent += modeCost
	ahead, behind := w.sides[forward].nodes, w.sides[backward].nodes
	o, now, head, tail := &w.options[t][m], &w.chosen[t], ahead[t].ready, behind[t].ready
	load := o.duration - now.duration
	if o.machine == now.machine {
		if load < 0 {
			inPlace := transfer{t, ahead[t].previous, behind[t].previous, m}
			w.enter(move{transfer: inPlace, isTransfer: true}, w.makespan+load, load, false)
		}
		return
	}
	if w.score(head+o.duration+tail, load) > w.choice.score {
		return
	}
	w.spent += moveCost
	previous, next := w.seek(o.machine, head)
	best, estimate := transfer{t, previous, next, m}, head+o.duration+max(tail, behind[next].end)
	for i := 0; i < maxPlaces && behind[next].end > tail; i++ {
		previous, next = next, behind[next].previous
		w.spent += placeCost
		if length := ahead[previous].end + o.duration + max(tail, behind[next].end); length < estimate {
			best.previous, best.next, estimate = previous, next, length
		}
	}
	estimate = max(estimate, ahead[ahead[t].previous].end+behind[behind[t].previous].end)
	w.enter(move{transfer: best, isTransfer: true}, estimate, load, w.tabuModes[t][m] >= w.steps)
}
