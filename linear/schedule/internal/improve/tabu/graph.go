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

// An option is a mode as the graph holds it.
type option struct {
	duration  int64
	machine   int32  // numbered without gaps; -1 for none
	row, rank uint32 // the pair of options a, b on one machine has the number a.row + b.rank
}

// A graph is a problem with a mode for each task and a sequence for each machine. It never has a cycle.
type graph struct {
	sides    [2]side // by direction
	none     task    // stands for no task; it ends at 0
	arcs     int64
	options  [][]option // by task and mode
	pairs    uint64     // of options that share a machine
	modes    []ModeID   // by task
	chosen   []option   // by task: the option of its mode
	cursors  []task     // by machine: any task of its sequence, or none if that is empty
	byArcs   []task     // an order that the arcs respect, whatever the sequences
	order    []task     // an order that the arcs and the sequences respect
	places   []int32    // by task: its index in order
	makespan int64
	final    task  // ends at the makespan
	spent    int64 // units of work so far

	carried []task // for reorder
	marked  []bool // by task, for reorder
}

// newGraph returns the graph of p with the shortest modes and no sequences yet, so that its times are lower bounds.
func newGraph(p Problem) graph {
	n := len(p.Modes)
	g := graph{
		none: task(n), arcs: int64(len(p.Arcs)), modes: make([]ModeID, n), chosen: make([]option, n),
		places: make([]int32, n), carried: make([]task, 0, n), marked: make([]bool, n+1),
	}
	for d := range g.sides {
		g.sides[d] = side{make([]node, n+1), make([][]link, n)}
		for t := range n {
			g.sides[d].nodes[t] = node{first: link{from: g.none}, previous: g.none}
		}
	}
	for t, release := range p.Releases {
		g.sides[forward].nodes[t].release = release
	}
	for _, a := range p.Arcs {
		g.sides[forward].add(task(a.To), link{task(a.From), a.Gap})
		g.sides[backward].add(task(a.From), link{task(a.To), a.Gap})
	}
	g.numberOptions(p)
	for t, options := range g.options {
		shortest := slices.MinFunc(options, func(a, b option) int { return cmp.Compare(a.duration, b.duration) })
		g.setMode(task(t), ModeID(slices.Index(options, shortest)))
	}
	g.sortByArcs()
	g.order = slices.Clone(g.byArcs)
	g.retime(0, n-1)
	return g
}

func (s *side) add(t task, l link) {
	s.links[t] = append(s.links[t], l)
	s.nodes[t].first, s.nodes[t].hasMore = s.links[t][0], len(s.links[t]) > 1
}

// numberOptions gives no machine to the modes that take no time, since they hold nothing.
func (g *graph) numberOptions(p Problem) {
	numbers, sizes := map[int32]int32{}, []uint32{}
	g.options = make([][]option, g.none)
	for t, modes := range p.Modes {
		g.options[t] = make([]option, len(modes))
		for i, m := range modes {
			o := option{duration: m.Duration, machine: -1}
			if m.Machine >= 0 && m.Duration > 0 {
				if _, ok := numbers[m.Machine]; !ok {
					numbers[m.Machine], sizes = int32(len(sizes)), append(sizes, 0)
				}
				o.machine = numbers[m.Machine]
				o.rank = sizes[o.machine]
				sizes[o.machine]++
			}
			g.options[t][i] = o
		}
	}
	for _, options := range g.options {
		for i, o := range options {
			if o.machine >= 0 {
				options[i].row = uint32(g.pairs)
				g.pairs += uint64(sizes[o.machine])
			}
		}
	}
	g.cursors = make([]task, len(sizes))
}

// setMode leaves the sequences and the times to its caller.
func (g *graph) setMode(t task, m ModeID) {
	o := g.options[t][m]
	g.modes[t], g.chosen[t] = m, o
	g.sides[forward].nodes[t].duration, g.sides[backward].nodes[t].duration = o.duration, o.duration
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

// lowerBound returns a makespan that no schedule beats: the longest path, or the load of the tasks
// that have only one machine, between their least head and their least tail. The graph must have no sequences yet.
func (g *graph) lowerBound() int64 {
	type use struct{ head, load, tail int64 }
	uses := slices.Repeat([]use{{head: g.makespan, tail: g.makespan}}, len(g.cursors))
	for t, options := range g.options {
		if m := options[0].machine; m >= 0 && len(options) == 1 {
			u, n := uses[m], &g.sides[forward].nodes[t]
			uses[m] = use{min(u.head, n.ready), u.load + n.duration, min(u.tail, g.sides[backward].nodes[t].ready)}
		}
	}
	bound := g.makespan
	for _, u := range uses {
		if u.load > 0 {
			bound = max(bound, u.head+u.load+u.tail)
		}
	}
	return bound
}

// arrange sets the modes and sequences each machine by the keys, both by task. It first raises
// the keys that go against an arc, so any keys give a valid schedule.
func (g *graph) arrange(keys []int64, modes []ModeID) {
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
	for m := range g.cursors {
		g.cursors[m] = g.none
	}
	for i, t := range g.order {
		g.places[t] = int32(i)
		g.setMode(t, modes[t])
		ahead[t].previous, behind[t].previous = g.none, g.none
		if m := g.chosen[t].machine; m >= 0 {
			ahead[t].previous = g.cursors[m]
			behind[g.cursors[m]].previous, g.cursors[m] = t, t
		}
	}
	g.spent += sortCost * int64(g.none)
	g.retime(0, len(g.order)-1)
}

// retime brings the times up to date after a change among order[low..high].
func (g *graph) retime(low, high int) {
	g.sides[forward].sweep(g.order, low, len(g.order), 1)
	g.sides[backward].sweep(g.order, high, -1, -1)
	work := nodeCost*int64(len(g.order)+high-low) + g.arcs
	if len(g.order) > cachedTasks {
		work *= 3
	}
	g.spent += work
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
