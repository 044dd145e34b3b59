package tabu

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

const (
	// A shift may not be undone for a number of steps from minTenure up to minTenure+tenureRange.
	minTenure, tenureRange = 4, 8
	// A transfer may not be undone for up to transferTenureRange more than minTenure.
	// Tenures that grow with the critical path measured no better on flexible shops, and worse on plain ones.
	transferTenureRange = 12
	// loadParts is the denominator of walk.loadWeight.
	loadParts = 4
	// maxTabuBits caps the tabu list, a table of pairs. Pairs that share an entry only make the walk more cautious.
	maxTabuBits = 18
)

// A walk goes from schedule to schedule by the best move that is not tabu.
type walk struct {
	graph
	random     *rand.Rand
	isFlexible bool  // some task has more than one mode
	loadWeight int64 // in loadParts: how much the time that a transfer adds to its task counts against it
	steps      int64
	tabuList   []int64   // by pair of options: the step until which the first may not be put before the second
	tabuModes  [][]int64 // by task and mode: the step until which the task may not return to it
	path       []task    // has room for any critical path
	choice     choice
}

// A move is a shift or a transfer.
type move struct {
	shift      shift
	transfer   transfer
	isTransfer bool
}

// A choice is the outcome of comparing the moves of one step.
type choice struct {
	record          int64 // aspiration: a tabu move is allowed if its estimate is below this
	best, tabu      move
	score, load     int64 // of best: see [walk.enter]
	ties, tabuMoves int   // how many moves best and tabu were each drawn from
}

func newWalk(p Problem, seed uint64) walk {
	n := len(p.Modes)
	w := walk{
		graph:     newGraph(p),
		random:    rand.New(rand.NewPCG(seed, 0)), //nolint:gosec // The search must repeat for a seed.
		tabuModes: make([][]int64, n), path: make([]task, n),
	}
	w.tabuList = make([]int64, 1<<min(bits.Len64(w.pairs), maxTabuBits))
	for t, modes := range p.Modes {
		w.tabuModes[t] = make([]int64, len(modes))
		w.isFlexible = w.isFlexible || len(modes) > 1
	}
	return w
}

// tabuUntil returns the entry for putting a before b in direction d.
func (w *walk) tabuUntil(d direction, a, b task) *int64 {
	if d == backward {
		a, b = b, a
	}
	return &w.tabuList[(w.chosen[a].row+w.chosen[b].rank)&uint32(len(w.tabuList)-1)]
}

// restart empties the tabu list, by letting every entry expire, and draws a new weight for the load.
// Where the machines are full, only less load can shorten the schedule; where they are not, heeding it misleads.
func (w *walk) restart() {
	w.steps += minTenure + max(tenureRange, transferTenureRange)
	if w.isFlexible {
		w.loadWeight = w.random.Int64N(loadParts + 1)
	}
}

// step makes a move, and reports whether there was one. If all are tabu it draws one of them.
func (w *walk) step(record int64) bool {
	w.steps++
	w.spent += stepCost
	w.choice = choice{record: record, score: math.MaxInt64}
	path := w.tryCriticalPath()
	if w.isFlexible {
		w.tryTransfers(path)
	}
	m := w.choice.best
	if w.choice.ties == 0 {
		if w.choice.tabuMoves == 0 {
			return false
		}
		m = w.choice.tabu
	}
	if m.isTransfer {
		t := m.transfer.task
		w.tabuModes[t][w.modes[t]] = w.steps + minTenure + w.random.Int64N(transferTenureRange)
		w.transfer(m.transfer)
		return true
	}
	until, s := w.steps+minTenure+w.random.Int64N(tenureRange), m.shift
	for t, behind := s.task, w.sides[s.direction.reverse()].nodes; t != s.after; {
		t = behind[t].previous
		*w.tabuUntil(s.direction, s.task, t) = until
	}
	w.shift(s)
	return true
}

func (w *walk) score(estimate, load int64) int64 { return estimate + load*w.loadWeight/loadParts }

// enter lets m compete for the choice, with an estimate of the makespan after it, and the load that
// it adds to the sum of the durations. The least score wins, then the least load, then any.
func (w *walk) enter(m move, estimate, load int64, tabu bool) {
	c, score := &w.choice, w.score(estimate, load)
	switch {
	case score > c.score:
	case tabu && estimate >= c.record:
		c.tabuMoves++
		if c.ties == 0 && w.random.IntN(c.tabuMoves) == 0 {
			c.tabu = m
		}
	case score < c.score || load < c.load:
		c.best, c.score, c.load, c.ties = m, score, load, 1
	case load == c.load:
		c.ties++
		if w.random.IntN(c.ties) == 0 {
			c.best = m
		}
	}
}
