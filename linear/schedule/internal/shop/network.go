package shop

import (
	"cmp"
	"slices"
)

// A link is one end of an arc, as the other end sees it.
type link struct {
	task Task
	lag  Time
}

// A network is the arcs whose lags are not negative, which tasks can be placed along one after another.
type network struct {
	before, after [][]link // by task
	order         []Task   // in which every arc leads forward; shorter than the tasks if they form a cycle
	releases      []Time
	deadlines     []Time // the latest starts
}

func (s *Shop) network() *network {
	n := int(s.Tasks())
	net := &network{
		before: make([][]link, n), after: make([][]link, n),
		releases: make([]Time, n), deadlines: slices.Repeat([]Time{MaxTime}, n),
	}
	waiting := make([]int32, n)
	for _, a := range s.Arcs {
		if a.Lag >= 0 {
			net.after[a.From], net.before[a.To] = append(net.after[a.From], link{a.To, a.Lag}), append(net.before[a.To], link{a.From, a.Lag})
			waiting[a.To]++
		}
	}
	for _, w := range s.Windows {
		net.releases[w.Task], net.deadlines[w.Task] = max(net.releases[w.Task], w.Earliest), min(net.deadlines[w.Task], w.Latest)
	}
	for t := range s.Tasks() {
		if waiting[t] == 0 {
			net.order = append(net.order, t)
		}
	}
	for i := 0; i < len(net.order); i++ {
		for _, next := range net.after[net.order[i]] {
			if waiting[next.task]--; waiting[next.task] == 0 {
				net.order = append(net.order, next.task)
			}
		}
	}
	return net
}

func (net *network) isAcyclic() bool { return len(net.order) == len(net.after) }

// reaches returns, for each task, a time before which it cannot start, and a time that must pass after it ends.
func (s *Shop) reaches(net *network) (heads, tails []Time) {
	heads, tails = slices.Clone(net.releases), make([]Time, s.Tasks())
	for _, t := range net.order {
		for _, l := range net.before[t] {
			heads[t] = min(max(heads[t], heads[l.task]+l.lag), MaxTime)
		}
	}
	for _, t := range slices.Backward(net.order) {
		for _, l := range net.after[t] {
			tails[t] = min(max(tails[t], l.lag+s.Durations[l.task]+tails[l.task]-s.Durations[t]), MaxTime)
		}
	}
	return heads, tails
}

// A relation is a set of pairs of tasks.
type relation [][]uint64

func (r relation) has(a, b Task) bool { return r[a][b/64]>>(b%64)&1 == 1 }
func (r relation) set(a, b Task)      { r[a][b/64] |= 1 << (b % 64) }

// precedences returns pairs in which the first task ends before the second starts, by the arcs alone.
func (s *Shop) precedences() relation {
	net, r := s.network(), make(relation, s.Tasks())
	for t := range r {
		r[t] = make([]uint64, s.Tasks()/64+1)
	}
	for _, t := range slices.Backward(net.order) {
		for _, l := range net.after[t] {
			if l.lag >= s.Durations[t] {
				r.set(t, l.task)
				for k, word := range r[l.task] {
					r[t][k] |= word
				}
			}
		}
	}
	return r
}

// leastMakespan returns a bound from the longest path and from each resource: tasks that all start
// after one time and all leave another to pass need their energy's worth of time in between.
// For tasks that exclude each other, that is the preemptive one-machine bound.
func (s *Shop) leastMakespan(net *network) (least Time) {
	heads, tails := s.reaches(net)
	for t, d := range s.Durations {
		least = max(least, heads[t]+d+tails[t])
	}
	byEnergy := func(uses []Use, capacity int64) {
		const mostHeads = 64
		slices.SortFunc(uses, func(a, b Use) int { return cmp.Compare(heads[a.Task], heads[b.Task]) })
		var thresholds []Time
		for i := 0; i < len(uses); i += 1 + len(uses)/mostHeads {
			thresholds = append(thresholds, heads[uses[i].Task])
		}
		slices.SortFunc(uses, func(a, b Use) int { return cmp.Compare(tails[b.Task], tails[a.Task]) })
		for _, head := range slices.Compact(thresholds) {
			energy := int64(0)
			for _, u := range uses {
				if heads[u.Task] >= head {
					energy += u.Amount * int64(s.Durations[u.Task])
					least = max(least, head+Time((energy+capacity-1)/capacity)+tails[u.Task])
				}
			}
		}
	}
	for _, r := range s.Resources {
		uses := s.timedUses(r.Uses)
		exclusive := s.exclusive(uses, r.Capacity)
		for i := range exclusive {
			exclusive[i].Amount = 1
		}
		byEnergy(uses, r.Capacity)
		byEnergy(exclusive, 1)
	}
	return least
}
