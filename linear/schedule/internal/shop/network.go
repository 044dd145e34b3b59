package shop

import (
	"cmp"
	"slices"
)

// A Neighbour is the task at the other end of an arc, with the lag of the arc.
type Neighbour struct {
	Task Task
	Lag  Time
}

// A Network is the precedence graph of the arcs whose lags are not negative. Serial generation
// and the bounds go through it in topological order.
type Network struct {
	Before, After [][]Neighbour // by task
	Order         []Task        // topological; it lacks some tasks if there is a cycle
	Releases      []Time        // by task: the earliest start that its windows allow
	LatestStarts  []Time        // by task: the latest
}

// Network returns the precedence graph of s.
func (s *Shop) Network() *Network {
	n := int(s.Tasks())
	net := &Network{
		Before: make([][]Neighbour, n), After: make([][]Neighbour, n),
		Releases: make([]Time, n), LatestStarts: slices.Repeat([]Time{MaxTime}, n),
	}
	waiting := make([]int32, n)
	for _, a := range s.Arcs {
		if a.Lag >= 0 {
			net.After[a.From], net.Before[a.To] = append(net.After[a.From], Neighbour{a.To, a.Lag}), append(net.Before[a.To], Neighbour{a.From, a.Lag})
			waiting[a.To]++
		}
	}
	for _, w := range s.Windows {
		net.Releases[w.Task], net.LatestStarts[w.Task] = max(net.Releases[w.Task], w.Earliest), min(net.LatestStarts[w.Task], w.Latest)
	}
	for t := range s.Tasks() {
		if waiting[t] == 0 {
			net.Order = append(net.Order, t)
		}
	}
	for i := 0; i < len(net.Order); i++ {
		for _, next := range net.After[net.Order[i]] {
			waiting[next.Task]--
			if waiting[next.Task] == 0 {
				net.Order = append(net.Order, next.Task)
			}
		}
	}
	return net
}

// IsAcyclic reports whether the order has every task.
func (net *Network) IsAcyclic() bool { return len(net.Order) == len(net.After) }

// headsAndTails returns the longest paths to each task and from it: its head is a time before
// which it cannot start, and its tail is a time that must pass after it ends.
func (s *Shop) headsAndTails(net *Network) (heads, tails []Time) {
	heads, tails = slices.Clone(net.Releases), make([]Time, s.Tasks())
	for _, t := range net.Order {
		for _, l := range net.Before[t] {
			heads[t] = min(max(heads[t], heads[l.Task]+l.Lag), MaxTime)
		}
	}
	for _, t := range slices.Backward(net.Order) {
		for _, l := range net.After[t] {
			tails[t] = min(max(tails[t], l.Lag+s.Durations[l.Task]+tails[l.Task]-s.Durations[t]), MaxTime)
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
	net, r := s.Network(), make(relation, s.Tasks())
	for t := range r {
		r[t] = make([]uint64, s.Tasks()/64+1)
	}
	for _, t := range slices.Backward(net.Order) {
		for _, l := range net.After[t] {
			if l.Lag >= s.Durations[t] {
				r.set(t, l.Task)
				for k, word := range r[l.Task] {
					r[t][k] |= word
				}
			}
		}
	}
	return r
}

// LeastMakespan returns a lower bound on the makespan: the longest path, or the energy bound of a resource.
// Tasks whose heads are at least h and whose tails are at least q need h + ⌈Σ amount·duration / capacity⌉ + q.
// For tasks that exclude each other, that is the preemptive one-machine bound.
func (s *Shop) LeastMakespan(net *Network) (least Time) {
	heads, tails := s.headsAndTails(net)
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
		uses := s.TimedUses(r.Uses)
		exclusive := s.exclusive(uses, r.Capacity)
		for i := range exclusive {
			exclusive[i].Amount = 1
		}
		byEnergy(uses, r.Capacity)
		byEnergy(exclusive, 1)
	}
	return least
}
