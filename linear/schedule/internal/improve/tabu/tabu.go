// Package tabu shortens the makespan of a job shop, plain or flexible, by tabu search.
//
// A schedule is a mode for each task and a sequence for each machine, with every task as early as
// it can be. A walk shifts the tasks of a critical path along their machines, or transfers them to
// others, and the undoing of its recent moves is tabu. When it stalls, its best schedule joins
// a pool, and the next walk starts from a blend of two in the pool.
package tabu

import "slices"

// A Problem is a set of tasks, of which a machine runs one at a time. No time is negative,
// and the latest release, all the gaps and the longest duration of each task sum to less than 2⁶¹.
type Problem struct {
	Modes    [][]Mode // by task; at least one each
	Releases []int64  // by task
	Arcs     []Arc    // without a cycle
	Bound    int64    // a makespan that is known to be unbeatable, or 0
}

// A Mode is a way to do a task. One of duration 0 holds no machine.
type Mode struct {
	Machine  int32 // -1 for none
	Duration int64
}

// A ModeID is an index into the modes of a task.
type ModeID int32

// An Arc states start[To] ≥ end[From] + Gap.
type Arc struct {
	From, To int32
	Gap      int64
}

// A Schedule is a start and a mode for each task.
type Schedule struct {
	Starts   []int64
	Modes    []ModeID
	Makespan int64 // ignored where a schedule is an argument
}

func newSchedule(tasks int) Schedule {
	return Schedule{Starts: make([]int64, tasks), Modes: make([]ModeID, tasks)}
}

func (s *Schedule) set(to Schedule) {
	copy(s.Starts, to.Starts)
	copy(s.Modes, to.Modes)
	s.Makespan = to.Makespan
}

// The work that each part of the search counts for.
const (
	stepCost  = 150 // a step, apart from what follows
	moveCost  = 15  // a move tried
	shiftCost = 2   // a task that a shift passes
	modeCost  = 10  // another mode looked at
	seekCost  = 5   // a task passed on the way to a transfer's first place
	placeCost = 8   // a further place tried
	nodeCost  = 3   // a head or a tail
	sortCost  = 150 // a task arranged
	// A shop of more tasks than this leaves the processor's cache, and its heads and tails cost three times as much.
	cachedTasks = 4096
)

// A Search is a search that can be resumed. What it finds depends only on its arguments.
type Search struct {
	walk    walk
	pool    pool
	bound   int64    // no makespan is less
	best    Schedule // of all
	current Schedule // the best of this walk
	idle    int64    // steps since current changed
	origin  Schedule // of the next walk; its starts only order the tasks
}

// New returns a search that starts from first, which is a valid schedule for p.
func New(p Problem, first Schedule, seed uint64) *Search {
	n := len(p.Modes)
	s := &Search{walk: newWalk(p, seed), pool: newPool(n), best: newSchedule(n), current: newSchedule(n), origin: newSchedule(n)}
	s.bound = max(p.Bound, s.walk.lowerBound())
	s.origin.set(first)
	s.startWalk()
	s.best.set(s.current)
	s.walk.loadWeight = loadParts // A large shop gets one walk only. At 10,000 tasks this ended 5% shorter than a low weight.
	return s
}

// Run goes on for about the given work, of which a unit is about a nanosecond, and returns a copy
// of the best schedule so far. It returns early if a bound shows that none is better.
func (s *Search) Run(work int64) Schedule {
	for from := s.walk.spent; s.walk.spent-from < work && s.best.Makespan > s.bound; {
		s.advance()
	}
	return Schedule{slices.Clone(s.best.Starts), slices.Clone(s.best.Modes), s.best.Makespan}
}

// Offer makes the search go on from a valid schedule that was found elsewhere.
func (s *Search) Offer(found Schedule) {
	s.pool.admit(s.current, &s.walk.graph)
	s.origin.set(found)
	s.startWalk()
}

func (s *Search) advance() {
	s.idle++
	if s.idle > s.pool.patience || !s.walk.step(s.current.Makespan) {
		s.pool.admit(s.current, &s.walk.graph)
		s.pool.draw(s.origin, s.best, &s.walk)
		s.startWalk()
	} else if s.walk.makespan < s.current.Makespan {
		s.record()
	}
}

// startWalk begins a walk from the origin.
func (s *Search) startWalk() {
	s.walk.arrange(s.origin.Starts, s.origin.Modes)
	s.walk.restart()
	s.record()
}

func (s *Search) record() {
	for t := range s.walk.none {
		s.current.Starts[t] = s.walk.start(t)
	}
	copy(s.current.Modes, s.walk.modes)
	s.walk.spent += int64(s.walk.none)
	s.current.Makespan, s.idle = s.walk.makespan, 0
	if s.current.Makespan < s.best.Makespan {
		s.best.set(s.current)
	}
}
