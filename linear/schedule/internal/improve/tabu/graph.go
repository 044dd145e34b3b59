package tabu

import (
	"cmp"
	"slices"
)

// A task is the index of one. The index after the last is graph.none.
type task int32

// A direction is the way that time runs. Reversing it turns a problem into one of the same kind,
// and heads into tails, so each rule is written for one direction and used for both.
type direction uint8

const (
	forward direction = iota
	backward
)

func (d direction) reverse() direction { return d ^ 1 }

// A link makes a task wait until gap after the end of another.
type link struct {
	from task
	gap  int64
}

// A node is a task as it is seen in one direction.
type node struct {
	end      int64 // the earliest that it can end
	ready    int64 // the earliest that it could start if its machine were free
	duration int64
	release  int64
	first    link // from none if it has no links; held apart because most tasks have just one
	previous task // on its machine
	hasMore  bool // than one link
}

// A side is the graph as it is seen in one direction.
type side struct {
	nodes []node   // by task
	links [][]link // by task
}

// A graph is a problem with a sequence for each machine. It never has a cycle.
type graph struct {
	sides    [2]side // by direction
	none     task    // stands for no task; it ends at 0
	arcs     int64
	machines []int32 // by task, numbered without gaps; -1 for none
	byArcs   []task  // an order that the arcs respect, whatever the sequences
	order    []task  // an order that the arcs and the sequences respect
	places   []int32 // by task: its index in order
	makespan int64
	final    task  // ends at the makespan
	spent    int64 // units of work so far

	lasts   []task // by machine, for arrange
	carried []task // for reorder
	marked  []bool // by task, for reorder
}

// newGraph returns the graph of p with no sequences yet, so that its times are lower bounds.
func newGraph(p Problem) graph {
	n := len(p.Durations)
	g := graph{
		none: task(n), arcs: int64(len(p.Arcs)), machines: make([]int32, n), places: make([]int32, n),
		carried: make([]task, 0, n), marked: make([]bool, n+1),
	}
	for d := range g.sides {
		g.sides[d] = side{make([]node, n+1), make([][]link, n)}
		for t, duration := range p.Durations {
			g.sides[d].nodes[t] = node{duration: duration, first: link{from: g.none}, previous: g.none}
		}
	}
	for t, release := range p.Releases {
		g.sides[forward].nodes[t].release = release
	}
	for _, a := range p.Arcs {
		gap := a.Lag - p.Durations[a.From]
		g.sides[forward].add(task(a.To), link{task(a.From), gap})
		g.sides[backward].add(task(a.From), link{task(a.To), gap})
	}
	g.numberMachines(p)
	g.sortByArcs()
	g.order = slices.Clone(g.byArcs)
	g.retime(0, n-1)
	return g
}

func (s *side) add(t task, l link) {
	s.links[t] = append(s.links[t], l)
	s.nodes[t].first, s.nodes[t].hasMore = s.links[t][0], len(s.links[t]) > 1
}

// numberMachines leaves out the tasks that take no time, since they hold nothing.
func (g *graph) numberMachines(p Problem) {
	numbers := map[int32]int32{}
	for t, m := range p.Machines {
		if m < 0 || p.Durations[t] == 0 {
			g.machines[t] = -1
			continue
		}
		if _, ok := numbers[m]; !ok {
			numbers[m] = int32(len(g.lasts))
			g.lasts = append(g.lasts, g.none)
		}
		g.machines[t] = numbers[m]
	}
}

func (g *graph) sortByArcs() {
	waiting := make([]int, g.none)
	for t, links := range g.sides[forward].links {
		waiting[t] = len(links)
		if len(links) == 0 {
			g.byArcs = append(g.byArcs, task(t))
		}
	}
	for i := 0; i < len(g.byArcs); i++ {
		for _, l := range g.sides[backward].links[g.byArcs[i]] {
			waiting[l.from]--
			if waiting[l.from] == 0 {
				g.byArcs = append(g.byArcs, l.from)
			}
		}
	}
}

// lowerBound returns a makespan that no schedule beats: the longest path, or the load of a machine
// between the least head and the least tail of its tasks. The graph must have no sequences yet.
func (g *graph) lowerBound() int64 {
	type use struct{ head, load, tail int64 }
	uses := slices.Repeat([]use{{head: g.makespan, tail: g.makespan}}, len(g.lasts))
	for t, m := range g.machines {
		if m >= 0 {
			u, n := uses[m], &g.sides[forward].nodes[t]
			uses[m] = use{min(u.head, n.ready), u.load + n.duration, min(u.tail, g.sides[backward].nodes[t].ready)}
		}
	}
	bound := g.makespan
	for _, u := range uses {
		bound = max(bound, u.head+u.load+u.tail)
	}
	return bound
}

// arrange sequences each machine by the keys, which are by task. It first raises the keys that
// go against an arc, so any keys give a valid schedule.
func (g *graph) arrange(keys []int64) {
	ahead, behind := g.sides[forward].nodes, g.sides[backward].nodes
	for i, t := range g.byArcs {
		g.places[t] = int32(i)
		for _, l := range g.sides[forward].links[t] {
			keys[t] = max(keys[t], keys[l.from])
		}
	}
	slices.SortFunc(g.order, func(a, b task) int {
		return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(g.places[a], g.places[b]))
	})
	for m := range g.lasts {
		g.lasts[m] = g.none
	}
	for i, t := range g.order {
		g.places[t] = int32(i)
		if m := g.machines[t]; m >= 0 {
			ahead[t].previous, behind[t].previous = g.lasts[m], g.none
			behind[g.lasts[m]].previous, g.lasts[m] = t, t
		}
	}
	g.spent += sortCost * int64(g.none)
	g.retime(0, len(g.order)-1)
}

// retime brings the times up to date after a change among order[low..high].
func (g *graph) retime(low, high int) {
	g.sides[forward].sweep(g.order, low, len(g.order), 1)
	g.sides[backward].sweep(g.order, high, -1, -1)
	g.spent += nodeCost*int64(len(g.order)+high-low) + g.arcs
	g.makespan, g.final = 0, g.none
	nodes := g.sides[forward].nodes[:g.none]
	for t := range nodes {
		if nodes[t].end > g.makespan {
			g.makespan, g.final = nodes[t].end, task(t)
		}
	}
}

func (s *side) sweep(order []task, from, to, step int) {
	nodes := s.nodes
	for i := from; i != to; i += step {
		n := &nodes[order[i]]
		ready := max(n.release, nodes[n.first.from].end+n.first.gap)
		if n.hasMore {
			for _, l := range s.links[order[i]][1:] {
				ready = max(ready, nodes[l.from].end+l.gap)
			}
		}
		n.ready, n.end = ready, max(ready, nodes[n.previous].end)+n.duration
	}
}

// start returns the earliest start of t.
func (g *graph) start(t task) int64 {
	n := &g.sides[forward].nodes[t]
	return n.end - n.duration
}

// A move takes a task off its machine and puts it back just after one that, in its direction, came later.
type move struct {
	direction   direction
	task, after task
}

// isSafe reports whether m is sure to make no cycle. A cycle needs a path to m.after from a task
// that is linked after m.task, and along a path the order, the heads and the tails are all monotone.
func (g *graph) isSafe(m move) bool {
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

// apply makes a safe move.
func (g *graph) apply(m move) {
	ahead, behind := g.sides[m.direction].nodes, g.sides[m.direction.reverse()].nodes
	join := func(a, b task) { behind[a].previous, ahead[b].previous = b, a }
	join(ahead[m.task].previous, behind[m.task].previous)
	join(m.task, behind[m.after].previous)
	join(m.after, m.task)
	from, to := int(g.places[m.task]), int(g.places[m.after])
	g.reorder(&g.sides[m.direction], from, to)
	g.retime(min(from, to), max(from, to))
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
