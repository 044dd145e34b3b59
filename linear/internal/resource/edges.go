package resource

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// Edge finding (Carlier and Pinson, 1989), for a resource that does one task at a time. Take the tasks that must have
// ended by some limit. If those that start from some time on have more work than fits, the resource is overloaded.
// If they leave another task no room before the limit, it comes after them all, and cannot start until they can have ended.
//
// On seven job shops that take up to 11 s to prove, it cut the time by a factor of 2.9 (geometric mean). Applying it to
// the larger tasks of a cumulative resource, or ruling out tasks that are not yet sure to hold the resource, gained nothing.

// An edgeFinder is the reducer of that rule in one direction of time.
type edgeFinder struct {
	Direction
	owners []int32

	// Scratch.
	jobs    []job  // in order of release
	rest    []Time // by job: the work of those from it on that end by the limit
	reasons Reasons
}

// A job is a holder that is sure to be on the resource.
type job struct {
	holder                  int32
	release, deadline, work Time
}

// EdgeFinders returns the propagators of that rule, for holders of which no two can overlap, unless they are too few or too many to gain.
// They only help: the orders or a timetable must keep the holders apart.
func EdgeFinders(name string, holders []Holder) (both []linear.Propagator) {
	const mostHolders = 200 // the work is quadratic
	if len(holders) < 3 || len(holders) > mostHolders {
		return nil
	}
	sc := new(Scope)
	all := sc.AddHolders(holders)
	owners := sc.Owners
	for _, backwards := range [...]bool{false, true} {
		both = append(both, linear.Propagator{Name: name, Vars: sc.Vars, New: func() linear.Reducer {
			return &edgeFinder{Direction: Direction{all, backwards}, owners: owners}
		}})
	}
	return both
}

func (e *edgeFinder) readJobs(b *linear.Box) {
	e.jobs = e.jobs[:0]
	for i := range int32(len(e.Holders)) {
		if e.Holders[i].IsSure(b) {
			e.jobs = append(e.jobs, job{i, e.Start(i).Lower(b), e.End(i).Upper(b), e.Holders[i].Duration})
		}
	}
	slices.SortFunc(e.jobs, func(p, q job) int { return cmp.Or(cmp.Compare(p.release, q.release), cmp.Compare(p.holder, q.holder)) })
}

// Reduce implements [linear.Reducer]. Each note is the limit.
func (e *edgeFinder) Reduce(b *linear.Box) {
	e.readJobs(b)
	e.rest = slices.Grow(e.rest[:0], len(e.jobs))[:len(e.jobs)]
	for _, last := range e.jobs {
		if !e.reduceWithin(b, last.deadline) {
			return
		}
	}
}

// reduceWithin applies the rule to the jobs that end by a limit. It returns false if the box has failed.
func (e *edgeFinder) reduceWithin(b *linear.Box, limit Time) bool {
	work, completion := Time(0), -Never // the soonest that they can all have ended
	for k := len(e.jobs) - 1; k >= 0; k-- {
		if j := &e.jobs[k]; j.deadline <= limit {
			work += j.work
			completion = max(completion, j.release+work)
		}
		e.rest[k] = work
	}
	if completion > limit {
		b.Fail(linear.Note(limit))
		return false
	}
	reach := -Never // the same, from the releases so far alone
	for k := 0; k < len(e.jobs) && e.jobs[k].release < completion; k++ {
		j := &e.jobs[k]
		busyUntil := max(reach, j.release+e.rest[k])
		if j.deadline <= limit {
			reach = busyUntil
		} else if busyUntil+j.work > limit && !b.Tighten(e.Start(j.holder).AtLeast(completion), linear.Note(limit)) {
			return false
		}
	}
	return true
}

// Explain implements [linear.Reducer].
func (e *edgeFinder) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	const nobody = -1
	e.readJobs(b)
	e.reasons = e.reasons[:0]
	limit := Time(c.Note)
	if c.Failed {
		e.addWork(b, limit, nobody, limit+1)
		return e.reasons
	}
	last := e.owners[c.Bound.Place]
	e.addWork(b, limit, last, limit+1)
	e.addWork(b, limit, nobody, e.Start(last).In(c.Bound))
	e.reasons.AddLower(b, e.Holders[last].Amount.Place)
	return e.reasons
}

// addWork adds that the jobs that end by a limit, and one more holder, keep the resource busy until a time.
// It takes as few as will do, the last released first, and gives them all the earliest release that will do.
func (e *edgeFinder) addWork(b *linear.Box, limit Time, more int32, until Time) {
	counts := func(j job) bool { return j.deadline <= limit || j.holder == more }
	first, work := len(e.jobs), Time(0)
	for isEnough := false; !isEnough; {
		first--
		if j := e.jobs[first]; counts(j) {
			work += j.work
			isEnough = j.release+work >= until
		}
	}
	for _, j := range e.jobs[first:] {
		if counts(j) {
			e.reasons.Add(e.Start(j.holder).AtLeast(until - work))
		}
		if j.deadline <= limit && j.holder != more {
			e.reasons.Add(e.End(j.holder).AtMost(limit))
			e.reasons.AddLower(b, e.Holders[j.holder].Amount.Place)
		}
	}
}
