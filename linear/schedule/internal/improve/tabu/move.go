package tabu

import (
	"cmp"
	"slices"
)

// A shift takes a task off its machine and puts it back just after one that, in its direction, came later.
type shift struct {
	direction   direction
	task, after task
}

// A transfer gives a task another mode, and puts it between two neighbours on the machine of that mode.
// Either may be none.
type transfer struct {
	task, previous, next task
	mode                 ModeID
}

// isSafe reports whether m is sure to make no cycle. A cycle needs a path to m.after from a task
// that is linked after m.task, and along a path the order, the heads and the tails are all monotone.
func (g *graph) isSafe(m shift) bool {
	ahead, behind := g.sides[m.direction].nodes, &g.sides[m.direction.reverse()]
	for _, l := range behind.links[m.task] {
		t, duration := l.from, ahead[l.from].duration
		if t == m.after || behind.nodes[t].end-duration >= behind.nodes[m.after].end &&
			ahead[t].end <= ahead[m.after].end-ahead[m.after].duration &&
			(g.places[t] < g.places[m.after]) == (m.direction == forward) {
			return false
		}
	}
	return true
}

// shift makes a safe shift.
func (g *graph) shift(m shift) {
	ahead, behind := g.sides[m.direction].nodes, g.sides[m.direction.reverse()].nodes
	join := func(a, b task) { behind[a].previous, ahead[b].previous = b, a }
	join(ahead[m.task].previous, behind[m.task].previous)
	join(m.task, behind[m.after].previous)
	join(m.after, m.task)
	from, to := int(g.places[m.task]), int(g.places[m.after])
	g.reorder(&g.sides[m.direction], from, to)
	g.retime(min(from, to), max(from, to))
}

// transfer makes a transfer after which no path leads from m.task to m.previous, nor from m.next to m.task.
func (g *graph) transfer(m transfer) {
	ahead, behind := g.sides[forward].nodes, g.sides[backward].nodes
	join := func(a, b task) { behind[a].previous, ahead[b].previous = b, a }
	previous, next := ahead[m.task].previous, behind[m.task].previous
	if machine := g.chosen[m.task].machine; machine >= 0 {
		g.cursors[machine] = min(previous, next) // none is the greatest
	}
	join(previous, next)
	g.setMode(m.task, m.mode)
	if machine := g.chosen[m.task].machine; machine >= 0 {
		g.cursors[machine] = m.task
	}
	join(m.previous, m.task)
	join(m.task, m.next)
	from := int(g.places[m.task])
	to := from
	if m.previous != g.none && int(g.places[m.previous]) > from {
		to = int(g.places[m.previous])
		g.reorder(&g.sides[forward], from, to)
	} else if m.next != g.none && int(g.places[m.next]) < from {
		to = int(g.places[m.next])
		g.reorder(&g.sides[backward], from, to)
	}
	g.retime(min(from, to), max(from, to))
}

// seek returns the neighbours on a machine of which the first ends by the given time and the second does not.
func (g *graph) seek(machine int32, time int64) (previous, next task) {
	if machine < 0 || g.cursors[machine] == g.none {
		return g.none, g.none
	}
	ahead, behind := g.sides[forward].nodes, g.sides[backward].nodes
	previous, next = ahead[g.cursors[machine]].previous, g.cursors[machine]
	for ahead[previous].end > time {
		previous, next = ahead[previous].previous, previous
		g.spent += seekCost
	}
	for next != g.none && ahead[next].end <= time {
		previous, next = next, behind[next].previous
		g.spent += seekCost
	}
	g.cursors[machine] = min(previous, next)
	return previous, next
}

// reorder carries order[from], and all that now waits for it on the way, to just beyond order[to].
func (g *graph) reorder(s *side, from, to int) {
	step, free := cmp.Compare(to, from), from
	put := func(t task) {
		g.order[free], g.places[t] = t, int32(free)
		free += step
	}
	carried := g.carried
	for i := from; i != to+step; i += step {
		t := g.order[i]
		n := &s.nodes[t]
		if i == from || g.marked[n.previous] || g.marked[n.first.from] ||
			n.hasMore && slices.ContainsFunc(s.links[t], func(l link) bool { return g.marked[l.from] }) {
			g.marked[t], carried = true, append(carried, t)
		} else {
			put(t)
		}
	}
	for _, t := range carried {
		g.marked[t] = false
		put(t)
	}
}
