package improve

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// An eventID numbers the starts of all tasks, and then their ends.
type eventID int32

// absent is the time of an event of a task that is left out. No lag makes it hold back another.
const absent = -8 * shop.MaxTime

// A link says that an event comes at least so long after another.
type link struct {
	after eventID
	lag   shop.Time
}

// A timing is the times of all events in one pass of serial generation, with the arcs and releases that bound them from below.
type timing struct {
	times    []shop.Time // by event, as are the next two
	releases []shop.Time
	links    [][]link
	tasks    eventID
	elapsed  map[eventID][]*shop.Arc // those of the arcs to an event that may ask for more than their links; mostly nil
}

func newTiming(tasks shop.Task) timing {
	n := 2 * tasks
	return timing{make([]shop.Time, n), make([]shop.Time, n), make([][]link, n), eventID(tasks), nil}
}

func (m *timing) id(e shop.Event) eventID {
	if e.IsEnd {
		return m.tasks + eventID(e.Task)
	}
	return eventID(e.Task)
}

func (m *timing) addElapsed(a *shop.Arc) {
	if m.elapsed == nil {
		m.elapsed = map[eventID][]*shop.Arc{}
	}
	m.elapsed[m.id(a.To)] = append(m.elapsed[m.id(a.To)], a)
}

func (m *timing) link(from, to shop.Event, lag shop.Time) {
	m.links[m.id(to)] = append(m.links[m.id(to)], link{m.id(from), lag})
}

// bounds returns the least start and the least end of t, once the tasks before it have their times.
func (m *timing) bounds(t shop.Task) (start, end shop.Time) {
	return m.bound(eventID(t)), m.bound(m.tasks + eventID(t))
}

func (m *timing) bound(e eventID) shop.Time {
	least := m.releases[e]
	for _, l := range m.links[e] {
		least = max(least, m.times[l.after]+l.lag)
	}
	if m.elapsed != nil {
		least = max(least, m.afterElapsed(e))
	}
	return min(least, 2*shop.MaxTime)
}

func (m *timing) afterElapsed(e eventID) (least shop.Time) {
	for _, a := range m.elapsed[e] {
		if from := m.times[m.id(a.From)]; from != absent {
			least = max(least, a.Ready(from))
		}
	}
	return least
}

func (m *timing) set(t shop.Task, start, end shop.Time) {
	m.times[t], m.times[m.tasks+eventID(t)] = start, end
}

func (m *timing) starts() []shop.Time { return m.times[:m.tasks] }
func (m *timing) ends() []shop.Time   { return m.times[m.tasks:] }

// A graph is the arcs of a shop as serial generation sees them: it can keep those that agree with one topological order.
type graph struct {
	order         []shop.Task
	before, after [][]shop.Task // by task: the other ends of the arcs that are kept
	requires      [][]shop.Task // by task: those without which it is not done
	maySkip       []bool        // by task
	forth         timing
	back          timing     // with time running from the end, so that a task's end is its start
	loose         []shop.Arc // the arcs that are not kept, such as maximum lags
	deadlines     []shop.Window
	// The tasks that have only one start are placed before all others. The arcs that lead to them are not kept.
	fixed   []shop.Task
	isFixed []bool // by task

	keys   []shop.Time // scratch, as are the rest
	counts []int32
	sorted []shop.Task
}

func newGraph(s *shop.Shop, net *shop.Network) graph {
	n := s.Tasks()
	g := graph{
		order: net.Order, before: make([][]shop.Task, n), after: make([][]shop.Task, n), requires: make([][]shop.Task, n),
		maySkip: make([]bool, n), isFixed: make([]bool, n), forth: newTiming(n), back: newTiming(n), keys: make([]shop.Time, n), sorted: make([]shop.Task, n),
	}
	rank := make([]int32, n)
	for i, t := range net.Order {
		rank[t], g.maySkip[t] = int32(i), s.Activities[t].Optional
		if net.Releases[t] == net.LatestStarts[t] && !g.maySkip[t] && !slices.ContainsFunc(net.Before[t], func(l shop.Neighbour) bool { return l.Arc.Requires }) {
			g.isFixed[t], g.fixed = true, append(g.fixed, t)
		}
	}
	mirrored := func(e shop.Event) shop.Event { return shop.Event{Task: e.Task, IsEnd: !e.IsEnd} }
	for i, a := range s.Arcs {
		from, to := a.From.Task, a.To.Task
		if rank[from] >= rank[to] || g.isFixed[to] {
			g.loose = append(g.loose, a)
			continue
		}
		g.before[to], g.after[from] = append(g.before[to], from), append(g.after[from], to)
		g.forth.link(a.From, a.To, a.Lag)
		if a.Elapsed != nil {
			g.forth.addElapsed(&s.Arcs[i])
		}
		g.back.link(mirrored(a.To), mirrored(a.From), a.Lag)
		if a.Requires && g.maySkip[from] {
			g.requires[to] = append(g.requires[to], from)
		}
	}
	for _, t := range slices.Backward(net.Order) {
		for _, needed := range g.requires[t] {
			g.maySkip[needed] = g.maySkip[needed] && g.maySkip[t]
		}
	}
	for _, w := range s.Windows {
		release := &g.forth.releases[g.forth.id(w.Event)]
		*release = max(*release, w.Earliest)
		if w.Latest < shop.NoLatest {
			g.deadlines = append(g.deadlines, w)
		}
	}
	return g
}

// overrun returns by how much the times of the forward pass miss deadlines and the arcs that are not kept.
func (g *graph) overrun() (total float64) {
	times := g.forth.times
	for _, w := range g.deadlines {
		total += float64(max(times[g.forth.id(w.Event)]-w.Latest, 0))
	}
	for _, a := range g.loose {
		from, to := times[g.forth.id(a.From)], times[g.forth.id(a.To)]
		switch {
		case to == absent:
		case from != absent:
			total += float64(max(a.Ready(from)-to, 0))
		case a.Requires:
			total++
		}
	}
	return total
}

// sortBy puts a topological list in the order of some keys, by task, as far as it can stay topological.
// The sort is stable, and a negative key counts as 0. It returns the work done.
func (g *graph) sortBy(list []shop.Task, keys []shop.Time) (work int64) {
	if len(list) == 0 {
		return 0
	}
	raised, least, most := g.keys, shop.Never, shop.Time(0)
	for _, t := range list {
		key := max(keys[t], 0)
		for _, earlier := range g.before[t] {
			key = max(key, raised[earlier])
		}
		raised[t], least, most = key, min(least, key), max(most, key)
	}
	n := int64(len(list))
	if most-least > shop.Time(32*n) {
		slices.SortStableFunc(list, func(a, b shop.Task) int { return int(min(max(raised[a]-raised[b], -1), 1)) })
		return 150 * n
	}
	g.counts = append(g.counts[:0], make([]int32, most-least+2)...)
	counts := g.counts
	for _, key := range raised {
		counts[key-least+1]++
	}
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
	for _, t := range list {
		place := &counts[raised[t]-least]
		g.sorted[*place] = t
		*place++
	}
	copy(list, g.sorted)
	return 12*n + int64(len(counts))
}
