package shop

import "slices"

// A Neighbour is the task at the other end of an arc, with the [Shop.LeastLag] of the arc.
type Neighbour struct {
	Task Task
	Lag  Time
	Arc  *Arc
}

// A Network is the precedence graph of the arcs that never let their second task start before their first.
// Serial generation and the bounds go through it in topological order.
type Network struct {
	Before, After [][]Neighbour // by task
	Order         []Task        // topological; it lacks some tasks if there is a cycle
	// By task: what its windows allow, if it is done. LatestStarts heeds LatestEnds, at the task's shortest duration.
	// They are 0, MaxTime and NoLatest where there is no limit.
	Releases, LatestStarts, LatestEnds []Time
}

// Network returns the precedence graph of s.
func (s *Shop) Network() *Network {
	n := int(s.Tasks())
	net := &Network{
		Before: make([][]Neighbour, n), After: make([][]Neighbour, n),
		Releases: make([]Time, n), LatestStarts: slices.Repeat([]Time{MaxTime}, n), LatestEnds: slices.Repeat([]Time{NoLatest}, n),
	}
	waiting := make([]int32, n)
	for i := range s.Arcs {
		a := &s.Arcs[i]
		if from, to, lag := a.From.Task, a.To.Task, s.LeastLag(a); lag >= 0 {
			net.After[from], net.Before[to] = append(net.After[from], Neighbour{to, lag, a}), append(net.Before[to], Neighbour{from, lag, a})
			waiting[to]++
		}
	}
	for _, w := range s.Windows {
		t := w.Event.Task
		if w.Event.IsEnd {
			net.LatestEnds[t] = min(net.LatestEnds[t], w.Latest)
			w.Earliest, w.Latest = w.Earliest-s.Longest(t), w.Latest-s.Shortest(t)
		}
		net.Releases[t], net.LatestStarts[t] = max(net.Releases[t], w.Earliest), min(net.LatestStarts[t], w.Latest)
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

// lagBetweenEnds returns a time that an arc keeps between the ends of its tasks, whatever their modes are.
func (s *Shop) lagBetweenEnds(a *Arc) Time {
	lag := a.Lag
	if !a.From.IsEnd {
		lag -= s.Longest(a.From.Task)
	}
	if !a.To.IsEnd {
		lag += s.Shortest(a.To.Task)
	}
	return lag
}

// separates reports whether an arc has its first task end before its second starts, whatever their modes are.
func (s *Shop) separates(a *Arc) bool {
	lag := a.Lag
	if !a.From.IsEnd {
		lag -= s.Longest(a.From.Task)
	}
	return !a.To.IsEnd && lag >= 0
}

// A relation is a set of pairs of tasks.
type relation [][]uint64

func (r relation) has(a, b Task) bool { return r[a][b/64]>>(b%64)&1 == 1 }
func (r relation) set(a, b Task)      { r[a][b/64] |= 1 << (b % 64) }

// precedences returns pairs in which, if both are done, the first task ends before the second starts, by the arcs alone.
func (s *Shop) precedences() relation {
	net, r := s.Network(), make(relation, s.Tasks())
	for t := range r {
		r[t] = make([]uint64, s.Tasks()/64+1)
	}
	for _, t := range slices.Backward(net.Order) {
		for _, l := range net.After[t] {
			if !s.separates(l.Arc) {
				continue
			}
			r.set(t, l.Task)
			for k := 0; k < len(r[t]) && !s.Activities[l.Task].Optional; k++ {
				r[t][k] |= r[l.Task][k]
			}
		}
	}
	return r
}
