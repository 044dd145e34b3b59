package tabu

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

const (
	// A move may not be undone for a number of steps from minTenure up to minTenure+tenureRange.
	minTenure, tenureRange = 4, 8
	// fullBlock is the length beyond which only a sample of a block's moves is tried, to keep a step linear.
	fullBlock = 64
	// maxTabuBits caps the tabu list, a table of pairs. Pairs that share an entry only make the walk more cautious.
	maxTabuBits = 18
)

// A walk goes from schedule to schedule by the best move that is not tabu.
type walk struct {
	graph
	random   *rand.Rand
	steps    int64
	tabuList []int64 // the tabu list; by pair: the step until which the first may not be put before the second
	rows     []uint32
	ranks    []uint32 // the pair a, b is at rows[a] + ranks[b]
	path     []task
	choice   choice
}

// A choice is the outcome of comparing the moves of one step.
type choice struct {
	record          int64 // aspiration: a tabu move is allowed if its estimate is below this
	best, tabu      move
	estimate        int64 // of best
	ties, tabuMoves int   // how many moves best and tabu were each drawn from
}

func newWalk(p Problem, seed uint64) walk {
	n := len(p.Durations)
	w := walk{
		graph:  newGraph(p),
		random: rand.New(rand.NewPCG(seed, 0)), //nolint:gosec // The search must repeat for a seed.
		rows:   make([]uint32, n), ranks: make([]uint32, n), path: make([]task, n),
	}
	sizes, pairs := make([]uint32, len(w.lasts)), uint64(0)
	for t, m := range w.machines {
		if m >= 0 {
			w.ranks[t] = sizes[m]
			sizes[m]++
		}
	}
	for t, m := range w.machines {
		if m >= 0 {
			w.rows[t] = uint32(pairs)
			pairs += uint64(sizes[m])
		}
	}
	w.tabuList = make([]int64, 1<<min(bits.Len64(pairs), maxTabuBits))
	return w
}

// tabuUntil returns the entry for putting a before b in direction d.
func (w *walk) tabuUntil(d direction, a, b task) *int64 {
	if d == backward {
		a, b = b, a
	}
	return &w.tabuList[(w.rows[a]+w.ranks[b])&uint32(len(w.tabuList)-1)]
}

// clearTabuList empties the tabu list, by letting every entry expire.
func (w *walk) clearTabuList() { w.steps += minTenure + tenureRange }

// step makes a move, and reports whether there was one. If all are tabu it draws one of them.
func (w *walk) step(record int64) bool {
	w.steps++
	w.spent += stepCost
	w.choice = choice{record: record, estimate: math.MaxInt64}
	w.tryCriticalPath()
	m := w.choice.best
	if w.choice.ties == 0 {
		if w.choice.tabuMoves == 0 {
			return false
		}
		m = w.choice.tabu
	}
	until := w.steps + minTenure + w.random.Int64N(tenureRange)
	for t, behind := m.task, w.sides[m.direction.reverse()].nodes; t != m.after; {
		t = behind[t].previous
		*w.tabuUntil(m.direction, m.task, t) = until
	}
	w.apply(m)
	return true
}

// tryCriticalPath follows a longest path from its end, and tries each block: a run of it on one machine.
func (w *walk) tryCriticalPath() {
	nodes := w.sides[forward].nodes
	for t := w.final; t != w.none; {
		first := len(w.path) - 1
		w.path[first] = t
		for w.pickMachineArc(t) {
			t = nodes[t].previous
			first--
			w.path[first] = t
		}
		if block := w.path[first:]; len(block) > 1 {
			w.tryBlock(block)
		}
		t = w.tightPredecessor(t)
	}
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
	w.try(move{forward, head, tail})
	if last == 1 {
		return
	}
	w.try(move{backward, tail, head})
	i, stride := 1, 1+len(block)/fullBlock
	if stride > 1 {
		i += w.random.IntN(stride)
	}
	for ; i < last; i += stride {
		if newHead {
			w.try(move{backward, block[i], head})
		}
		if newHead && i > 1 {
			w.try(move{forward, head, block[i]})
		}
		if newTail {
			w.try(move{forward, block[i], tail})
		}
		if newTail && i < last-1 {
			w.try(move{backward, tail, block[i]})
		}
	}
}

// try enters m for the choice. Its estimate, after Balas and Vazacopoulos, is the longest path
// through the tasks that it shifts, supposing that all other heads and tails stay as they are.
func (w *walk) try(m move) {
	w.spent += moveCost
	if !w.isSafe(m) {
		return
	}
	c := &w.choice
	ahead, behind := w.sides[m.direction].nodes, w.sides[m.direction.reverse()].nodes
	end, estimate, tabu := ahead[ahead[m.task].previous].end, int64(0), false
	for t := m.task; t != m.after; {
		t = behind[t].previous
		w.spent += shiftCost
		end = max(end, ahead[t].ready) + ahead[t].duration
		estimate = max(estimate, end+behind[t].ready)
		if estimate > c.estimate {
			return
		}
		tabu = tabu || *w.tabuUntil(m.direction, t, m.task) >= w.steps
	}
	end = max(end, ahead[m.task].ready) + ahead[m.task].duration
	estimate = max(estimate, end+max(behind[m.task].ready, behind[behind[m.after].previous].end))
	switch {
	case tabu && estimate >= c.record:
		c.tabuMoves++
		if c.ties == 0 && w.random.IntN(c.tabuMoves) == 0 {
			c.tabu = m
		}
	case estimate < c.estimate:
		c.best, c.estimate, c.ties = m, estimate, 1
	case estimate == c.estimate:
		c.ties++
		if w.random.IntN(c.ties) == 0 {
			c.best = m
		}
	}
}
