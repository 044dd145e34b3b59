// Package tabu shortens the makespan of a job shop by tabu search.
//
// A schedule is a sequence for each machine, with every task as early as it can be. A walk reorders
// the tasks of a critical path, and the undoing of its recent moves is tabu. When it stalls,
// its best schedule joins a pool, and the next walk starts from a blend of two in the pool.
package tabu

import "slices"

// A Problem is a set of tasks, of which a machine runs one at a time. A task of duration 0 holds no machine.
// No number is negative, and the latest release, all the lags and all the durations sum to less than 2⁶¹.
type Problem struct {
	Durations, Releases []int64 // by task
	Machines            []int32 // by task; -1 for none
	Arcs                []Arc   // without a cycle
}

// An Arc states start[To] ≥ start[From] + Lag. Lag is at least the duration of From.
type Arc struct {
	From, To int32
	Lag      int64
}

// The work that each part of the search counts for.
const (
	stepCost  = 150 // a step, apart from what follows
	moveCost  = 15  // a move tried
	shiftCost = 2   // a task that it shifts
	nodeCost  = 3   // a head or a tail
	sortCost  = 150 // a task arranged
)

// A Search is a search that can be resumed. What it finds depends only on its arguments.
type Search struct {
	walk    walk
	pool    pool
	bound   int64    // no makespan is less
	best    schedule // of all
	current schedule // the best of this walk
	idle    int64    // steps since current changed
	keys    []int64  // by task, for arrange
}

// A schedule is a start for each task.
type schedule struct {
	starts   []int64
	makespan int64
}

func (s *schedule) set(to schedule) {
	copy(s.starts, to.starts)
	s.makespan = to.makespan
}

// New returns a search that starts from starts, which is a valid schedule for p.
func New(p Problem, starts []int64, seed uint64) *Search {
	n := len(p.Durations)
	s := &Search{walk: newWalk(p, seed), pool: newPool(n), keys: slices.Clone(starts)}
	s.bound = s.walk.lowerBound()
	s.current.starts, s.best.starts = make([]int64, n), make([]int64, n)
	s.startWalk()
	s.best.set(s.current)
	return s
}

// Run goes on for about the given work, of which a unit is about a nanosecond, and returns a copy
// of the best schedule so far. It returns early if a simple bound shows that none is better.
func (s *Search) Run(work int64) (best []int64, makespan int64) {
	for from := s.walk.spent; s.walk.spent-from < work && s.best.makespan > s.bound; {
		s.advance()
	}
	return slices.Clone(s.best.starts), s.best.makespan
}

// Offer makes the search go on from starts, a valid schedule that was found elsewhere.
func (s *Search) Offer(starts []int64) {
	s.pool.admit(s.current, &s.walk.graph)
	copy(s.keys, starts)
	s.startWalk()
}

func (s *Search) advance() {
	s.idle++
	if s.idle > s.pool.patience || !s.walk.step(s.current.makespan) {
		s.pool.admit(s.current, &s.walk.graph)
		s.pool.draw(s.keys, s.best, s.walk.random)
		s.startWalk()
	} else if s.walk.makespan < s.current.makespan {
		s.record()
	}
}

// startWalk begins a walk from the keys.
func (s *Search) startWalk() {
	s.walk.arrange(s.keys)
	s.walk.clearTabuList()
	s.record()
}

func (s *Search) record() {
	for t := range s.walk.none {
		s.current.starts[t] = s.walk.start(t)
	}
	s.walk.spent += int64(s.walk.none)
	s.current.makespan, s.idle = s.walk.makespan, 0
	if s.current.makespan < s.best.makespan {
		s.best.set(s.current)
	}
}
