package search

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// Scouts are what the other threads do while the root keeps the first one busy. Each searches the same problem
// with its own seed and few cuts, so it comes early to the heuristics, and the first thread leaves those to it.
// They end once the first thread has a tree to share. A nil *scouts has none to send.
type scouts struct {
	count     uint64
	plans     planner
	delay     fixpoint.Work // the effort of the search before they are sent
	canClose  bool          // their proofs count, which needs that no certificate is being written
	out       atomic.Int32
	recalled  atomic.Bool
	abandon   context.CancelFunc // nil until they are first sent
	returning sync.WaitGroup

	mu     sync.Mutex
	proved proof.Bound
}

func newScouts(task Task) *scouts {
	const most = 3 // each has a model and a simplex of its own
	if task.Threads <= 1 || task.Method == BranchOnly || task.Method == CutsInTreeOnly {
		return nil
	}
	if task.Log != nil && task.IsEnough != nil { // a scout's bound could end the search, and yet have no proof
		return nil
	}
	s := &scouts{count: uint64(min(task.Threads-1, most)), plans: scoutPlanFor(task), canClose: task.Log == nil}
	if task.Method != ScoutsAtOnce {
		s.delay = soloWork
	}
	return s
}

// areOut reports whether some scout is searching.
func (s *scouts) areOut() bool { return s != nil && s.out.Load() > 0 }

// send starts the scouts on the box of w, which must be at level 0, unless they are out or the search is still young.
func (s *scouts) send(w *worker.Worker) {
	const workPerTerm = 300 // a guess at what the root of a model has yet to do
	if s == nil || s.areOut() || w.Engine.IsEmpty() || w.Board.Spent()+workPerTerm*termsOf(w) < s.delay {
		return
	}
	s.end()
	s.recalled.Store(false)
	job := w.Job
	job.Ctx, s.abandon = context.WithCancel(w.Ctx)
	for range s.count {
		job.Problem, job.Seed = w.Problem.Within(w.Engine.Interval, nil), job.Seed+scoutSeeds
		s.out.Add(1)
		own := job
		s.returning.Go(func() { s.search(own) })
	}
}

// scoutSeeds is the step between the seeds of scouts, which keeps them apart from those of a tree's threads.
const scoutSeeds = 1 << 32

func (s *scouts) search(job worker.Job) {
	defer s.out.Add(-1)
	ctx, stop := context.WithCancel(job.Ctx)
	defer stop()
	job.Ctx = ctx
	proved := branchAndCut(job, func(restarts int) plan {
		p := s.plans(restarts)
		poll := p.tree.Poll
		p.tree.Poll = func(w *worker.Worker) {
			if s.recalled.Load() {
				stop()
				return
			}
			poll(w)
		}
		return p
	})
	if !s.canClose {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.proved = stronger(s.proved, proved)
	if job.IsClosedBy(proved) {
		job.Board.Stop()
	}
}

// recall asks each scout to end once it is past its own root, and reports whether all have.
func (s *scouts) recall() (areBack bool) {
	if s != nil {
		s.recalled.Store(true)
	}
	return !s.areOut()
}

// end stops the scouts at once, and returns the best bound that one has proved.
func (s *scouts) end() proof.Bound {
	if s == nil || s.abandon == nil {
		return proof.Bound{}
	}
	s.abandon()
	s.returning.Wait()
	return s.proved
}
