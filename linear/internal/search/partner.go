package search

import (
	"math"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A partner is clause learning that takes turns with a tree, on the tree's first thread. They share
// incumbents, and either may close the problem. Its share of the work follows the progress of both.
type partner struct {
	learner  *worker.Learner // made for its first turn
	work     fixpoint.Work
	credit   fixpoint.Work // the work that it is owed
	seen     fixpoint.Work // the tree's work, as far as it has earned credit
	improved fixpoint.Work // its own work when it last found the incumbent, or 0
	gap      gapGauge
}

// The partner's work for each unit of the tree's.
const (
	idleShare      = 0.02 // enough to notice a change
	hopefulShare   = 0.2  // it is finding solutions, or nobody has one
	promisingShare = 1    // the tree has stalled, and its own clauses are good
)

const (
	// goodGlue is the most levels in a learnt clause, on average, at which clause learning tends to finish.
	goodGlue = 25
	// leastLead is how many conflicts it must get through for the work of one node. Where nodes are cheap, the tree is the better enumerator.
	leastLead = 5
	// shortestTurn is the least work of a turn, besides workPerTerm for each term, which pays for a new engine.
	shortestTurn, workPerTerm = 1e6, 20
)

// poll gives the partner a turn if it is owed one. It may leave w at level 0.
func (p *partner) poll(w *worker.Worker) {
	if w.Problem.HasReals() || p.learner != nil && p.learner.IsOver() {
		return
	}
	treeWork := w.Work() - p.work
	if treeWork-p.seen < shortestTurn {
		return
	}
	p.gap.observe(treeWork, gapOf(w.Board.Report()))
	p.credit += fixpoint.Work(p.share(w) * float64(treeWork-p.seen))
	if p.seen = treeWork; p.credit >= shortestTurn+fixpoint.Work(workPerTerm*len(w.Problem.Model.Terms)) {
		p.takeTurn(w)
	}
}

func (p *partner) share(w *worker.Worker) float64 {
	switch {
	case p.gap.hasStalled && (p.learner == nil || p.isPromising(w)):
		return promisingShare
	case w.Board.Best() == nil || p.improved > p.work/2:
		return hopefulShare
	}
	return idleShare
}

// isPromising reports whether the learner's clauses are good, and come faster than the tree's nodes.
func (p *partner) isPromising(w *worker.Worker) bool {
	conflictRate := float64(p.learner.Conflicts()) / float64(p.work)
	nodeRate := float64(w.Board.Report().Nodes) / float64(p.seen)
	return p.learner.Glue() <= goodGlue && conflictRate >= leastLead*nodeRate
}

func (p *partner) takeTurn(w *worker.Worker) {
	if p.learner == nil {
		w.Engine.Rollback(0)
		job := w.Job
		job.Problem = w.Problem.Copy(w.Engine)
		p.learner = worker.NewLearner(job, learn.Advice{})
	}
	before := w.Board.Best()
	work := p.learner.Advance(p.credit)
	p.work, p.credit = p.work+work, p.credit-work
	w.Borrow(work)
	if w.Board.Best() != before {
		p.improved = p.work
	}
	if p.learner.IsOver() && !p.learner.HasGivenUp() {
		w.Prove(p.learner.Proved())
	}
}

// gapOf returns the distance from the bound to the incumbent, which is infinite if either is unknown.
func gapOf(r Report) float64 {
	if r.Best == nil || r.Bound == nil {
		return math.Inf(1)
	}
	cost, _ := r.Best.Cost.Float64()
	bound, _ := r.Bound.Float64()
	return cost - bound
}

// A gapGauge compares the gap each time that the work has grown by half.
type gapGauge struct {
	hasStalled bool // the gap hardly shrank in the last period
	last       float64
	next       fixpoint.Work
}

func (g *gapGauge) observe(work fixpoint.Work, gap float64) {
	const stalledRatio = 0.95
	if work >= g.next {
		g.hasStalled = g.next > 0 && gap >= stalledRatio*g.last
		g.last, g.next = gap, work+work/2
	}
}
