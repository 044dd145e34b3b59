package shop

import (
	"cmp"
	"slices"
)

// A demand is what a task that must be done asks of a resource or a team, in its least mode.
type demand struct {
	energy     int64 // amount times duration
	head, tail Time  // it starts no sooner than its head, and the project lasts its tail longer
}

// A bounder finds lower bounds on the makespan.
type bounder struct {
	*Shop
	heads, tails []Time // by task
	least        Time   // the best bound so far
}

// LeastMakespan returns a lower bound on the makespan: the longest path, or the energy bound of a resource or a team.
// The tasks whose heads are at least h and whose tails are at least q need time for all their work after h, and then q.
// For tasks that exclude each other, that is the preemptive one-machine bound. Optional tasks do not count.
func (s *Shop) LeastMakespan(net *Network) Time {
	return min(s.leastEnd(net, make([]Time, s.Tasks())), NoLatest)
}

// MissesDeadlines reports whether those same bounds show that no plan meets the deadlines.
// A task that must end so long before NoLatest is one with that tail, in a project that ends by NoLatest.
func (s *Shop) MissesDeadlines(net *Network) bool {
	tails := make([]Time, s.Tasks())
	for t, latest := range net.LatestEnds {
		tails[t] = NoLatest - max(latest, 0)
	}
	return slices.ContainsFunc(tails, func(tail Time) bool { return tail > 0 }) && s.leastEnd(net, tails) > NoLatest
}

// leastEnd bounds the greatest sum of a task's end and its tail, and overwrites the tails.
func (s *Shop) leastEnd(net *Network, tails []Time) Time {
	b := &bounder{Shop: s, tails: tails}
	b.followPaths(net)
	for id, users := range s.users() {
		r, one := ResourceID(id), []ResourceID{ResourceID(id)}
		capacity := s.Resources[r].Capacity
		b.byEnergy(b.demands(users, func(mode *Mode) int64 { return mode.Holds(r) }), one, false)
		if capacity > 1 { // no two that need more than half can overlap
			b.byEnergy(b.demands(users, func(mode *Mode) int64 { return oneIf(2*mode.Holds(r) > capacity) }), one, true)
		}
	}
	var tasks []Task
	for _, tm := range s.teams() {
		for t := Task(len(tasks)); t < s.Tasks(); t++ {
			tasks = append(tasks, t)
		}
		b.byEnergy(b.demands(tasks, tm.holds), tm.members, false)
		b.byShares(tasks, tm)
	}
	return b.least
}

// followPaths finds the longest paths to each task and from it.
func (b *bounder) followPaths(net *Network) {
	b.heads = slices.Clone(net.Releases)
	ends := make([]Time, b.Tasks()) // the earliest
	counts := func(t Task) bool { return !b.Activities[t].Optional }
	for _, t := range net.Order {
		for _, l := range net.Before[t] {
			if counts(l.Task) {
				b.heads[t] = max(b.heads[t], b.heads[l.Task]+l.Lag)
			}
			if counts(l.Task) && l.Arc.From.IsEnd && !l.Arc.To.IsEnd {
				b.heads[t] = max(b.heads[t], ends[l.Task]+l.Arc.Lag)
			}
		}
		b.heads[t], ends[t] = min(b.heads[t], MaxTime), NoLatest
		for k := range ModeID(len(b.Activities[t].Modes)) {
			_, end := b.Place(t, k, b.heads[t])
			ends[t] = min(ends[t], end)
		}
	}
	for _, t := range slices.Backward(net.Order) {
		for _, l := range net.After[t] {
			if counts(l.Task) {
				b.tails[t] = min(max(b.tails[t], b.lagBetweenEnds(l.Arc)+b.tails[l.Task]), NoLatest)
			}
		}
	}
	for t := range b.Tasks() {
		if counts(t) {
			b.least = max(b.least, max(ends[t], b.heads[t]+b.Shortest(t))+b.tails[t])
		}
	}
}

// demands returns those of some tasks that are not 0.
func (b *bounder) demands(tasks []Task, amount func(*Mode) int64) (all []demand) {
	for _, t := range tasks {
		a, energy := &b.Activities[t], int64(Never)
		for k := range a.Modes {
			energy = min(energy, amount(&a.Modes[k])*int64(a.Modes[k].Duration))
		}
		if energy > 0 && !a.Optional {
			all = append(all, demand{energy, b.heads[t], b.tails[t]})
		}
	}
	return all
}

// byEnergy applies the energy bound to some resources together, each at its capacity or, if isUnary, at 1.
func (b *bounder) byEnergy(demands []demand, members []ResourceID, isUnary bool) {
	const mostHeads = 64
	supply := func(by Time) (energy int64) {
		for _, id := range members {
			r := &b.Resources[id]
			if isUnary {
				energy += int64(r.Time.Worked(by))
			} else {
				energy += r.Capacity * int64(r.Time.Worked(by))
			}
		}
		return energy
	}
	slices.SortFunc(demands, func(p, q demand) int { return cmp.Compare(p.head, q.head) })
	var thresholds []Time
	for i := 0; i < len(demands); i += 1 + len(demands)/mostHeads {
		thresholds = append(thresholds, demands[i].head)
	}
	slices.SortFunc(demands, func(p, q demand) int { return cmp.Compare(q.tail, p.tail) })
	for _, head := range slices.Compact(thresholds) {
		needed := supply(head)
		for i, d := range demands {
			if d.head >= head {
				needed += d.energy
			}
			isLastOfTail := i+1 == len(demands) || demands[i+1].tail < d.tail
			if from := b.least - d.tail; isLastOfTail && needed > supply(head) && from < NoLatest && supply(max(from, 0)) < needed {
				b.least = d.tail + firstTime(from, func(by Time) bool { return supply(by) >= needed })
			}
		}
	}
}

// firstTime returns the first time after from that passes a test, which all later ones pass too, or NoLatest.
func firstTime(from Time, passes func(Time) bool) Time {
	to := NoLatest
	for from+1 < to {
		if middle := from + (to-from)/2; passes(middle) {
			to = middle
		} else {
			from = middle
		}
	}
	return to
}

// byShares bounds the work of the busiest member of a team whose members do one task at a time. It has at least
// its share of the work, in whole multiples of what divides all durations, and its share of the k longest tasks, for each k.
func (b *bounder) byShares(tasks []Task, tm *team) {
	size := len(tm.members)
	if tm.capacity != int64(size) {
		return
	}
	var lengths []Time
	head, tail, total, unit := Never, Never, Time(0), Time(0)
	for _, t := range tasks {
		a := &b.Activities[t]
		if a.Optional || slices.ContainsFunc(a.Modes, func(mode Mode) bool { return tm.holds(&mode) == 0 }) {
			continue
		}
		lengths, total = append(lengths, b.Shortest(t)), total+b.Shortest(t)
		head, tail = min(head, b.heads[t]), min(tail, b.tails[t])
		for _, mode := range a.Modes {
			for rest := mode.Duration; rest > 0; {
				unit, rest = rest, unit%rest
			}
		}
	}
	if len(lengths) == 0 {
		return
	}
	busiest := (total + unit*Time(size) - 1) / (unit * Time(size)) * unit
	slices.Sort(lengths)
	slices.Reverse(lengths)
	sums := []Time{0}
	for i, length := range lengths {
		sums = append(sums, sums[i]+length)
	}
	for share := 1; (share-1)*size < len(lengths); share++ {
		k := (share-1)*size + 1 // some member has share of the k longest, and at best the shortest of those
		busiest = max(busiest, sums[k]-sums[k-share])
	}
	b.least = max(b.least, head+busiest+tail)
}
