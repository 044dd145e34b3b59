package tree

import (
	"math"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

// A cutter looks after the cuts of one thread, which are lemmas that hold in the whole tree. A change
// of rows costs new factors, so they change only where a plunge starts, which needs those anyway.
type cutter struct {
	pool                  *separate.Pool // nil if the cuts never change
	start                 fixpoint.Work  // of the thread when it joined the tree
	isCrowded             bool           // enough cuts are idle to be worth removing
	isFull                bool           // more cuts would slow each node too much
	recalling, separating cutSource      // the pool, and the separators
}

// A cutSource is the record of one way to get cuts at a node. Its share of the work follows what its cuts have gained.
type cutSource struct {
	spent       fixpoint.Work
	tries, gain float64 // gain adds up the shares of their nodes' gaps that the tries have closed
}

// idleNodes is at how many nodes in a row a cut may be slack before it is idle.
const idleNodes = 25

// isDue reports whether s may go again, now that the thread has done so much work.
func (s *cutSource) isDue(work fixpoint.Work) bool {
	const leastShare, mostShare, firstGain = 0.005, 0.15, 0.05
	share := min(max((s.gain+firstGain)/(s.tries+1), leastShare), mostShare)
	return float64(s.spent) < share*float64(work)
}

// ageCuts counts the solution of a node against the cuts that are slack there.
func (th *thread) ageCuts() {
	const (
		idleParts = 5  // one cut in this many must be idle
		spareCuts = 10 // the simplex is full once this many more than half of its rows are cuts
	)
	if th.cutter.pool != nil && th.IsOptimal() {
		old, all := th.LP.Age(idleNodes)
		th.cutter.isCrowded, th.cutter.isFull = idleParts*old > all, all > spareCuts+int(th.LP.LP().NumRows())/2
	}
}

// retireCuts moves the idle cuts to the pool, if there are enough of them.
func (th *thread) retireCuts() {
	if c := &th.cutter; c.isCrowded {
		c.pool.Add(th.LP, th.LP.Retire(idleNodes))
		c.isCrowded = false
	}
}

// addCuts may add cuts that the solution of n violates, and evaluate n again. It reports whether n is still open.
// To find new cuts it leaves n and comes back, and then sets start to where the moves of n now begin.
func (th *thread) addCuts(n *node, start *engine.Pos) (isOpen bool) {
	const mostRecalled = 20
	c, before, value := &th.cutter, th.Work(), th.Relaxed.Value
	s := &c.recalling
	work := before - c.start
	separates := th.isFirst && th.tree.Separate != nil && th.tree.solved.Load() >= th.tree.UncutNodes && c.separating.isDue(work)
	if c.pool == nil || c.isFull || n.depth == 0 || !th.IsOptimal() || !separates && !s.isDue(work) || th.IsIntegral() {
		return true
	}
	gap := th.gapAbove(value)
	found := c.pool.Take(th.LP, mostRecalled)
	if separates {
		s = &c.separating
		th.Engine.Rollback(0) // the simplex keeps its solution, and the cuts are derived over the root's box
		found = append(found, th.tree.Separate()...)
		th.moveTo(n)
		*start = th.Engine.Now()
	}
	for _, cut := range found {
		th.LP.AddCut(cut, engine.NoSide)
	}
	isOpen = len(found) == 0 && !separates || th.Evaluate(fullEvaluation)
	if !isOpen {
		s.gain++
	} else if gain := (th.Relaxed.Value - value) / gap; gain > 0 {
		s.gain += min(gain, 1)
	}
	s.tries, s.spent = s.tries+1, s.spent+th.Work()-before
	return isOpen
}

// gapAbove returns how far a value of the relaxation must rise to close its node. With no incumbent that is a guess.
func (th *thread) gapAbove(value float64) float64 {
	const guessedShare = 0.1
	if gap := th.LP.Gap(value); !math.IsInf(gap, 1) {
		return gap
	}
	return 1 + guessedShare*math.Abs(th.LP.Objective())
}
