package improve

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A profile is how much of a resource is free: free[i] from times[i] until the next.
type profile struct {
	times []shop.Time
	free  []int64
}

// at returns the index of the step that holds a time.
func (p *profile) at(t shop.Time) int {
	i, found := slices.BinarySearch(p.times, t)
	if !found {
		i--
	}
	return i
}

// longestScan limits the search for a gap: after this many steps of a profile, only its last
// longestScan steps are tried. Without it a long backlog would take quadratic time.
const longestScan = 256

// fit returns an early time from start on at which an amount is free for so long, and how many steps it has looked at.
func (p *profile) fit(start, length shop.Time, amount int64) (_ shop.Time, steps int64) {
	for i := p.at(start); i < len(p.times) && p.times[i] < start+length; i, steps = i+1, steps+1 {
		if p.free[i] >= amount {
			continue
		}
		if steps > longestScan {
			i = max(i, len(p.times)-longestScan)
		}
		start = p.times[i+1] // the last step is all free
	}
	return start, steps
}

func (p *profile) take(start, end shop.Time, amount int64) {
	i := p.at(start)
	if p.times[i] < start {
		i++
		p.times, p.free = slices.Insert(p.times, i, start), slices.Insert(p.free, i, p.free[i-1])
	}
	for ; p.times[i] < end; i++ {
		if i+1 == len(p.times) || p.times[i+1] > end {
			p.times, p.free = slices.Insert(p.times, i+1, end), slices.Insert(p.free, i+1, p.free[i])
		}
		p.free[i] -= amount
	}
}

type need struct {
	resource shop.ResourceID
	amount   int64
}

// A generator is serial schedule generation: it takes tasks in an order that respects the
// network, and starts each as early as it can. It ignores deadlines, maximum lags and rows,
// so its plans need checking.
type generator struct {
	*shop.Shop
	net      *shop.Network
	rank     []int32  // by task: its place in net.Order
	needs    [][]need // by task
	profiles []profile
	mirror   shop.Plan
	work     int64 // done so far; a unit is about a nanosecond
}

func newGenerator(s *shop.Shop, net *shop.Network) *generator {
	g := &generator{Shop: s, net: net, mirror: s.NewPlan(), profiles: make([]profile, len(s.Resources))}
	g.rank, g.needs = make([]int32, s.Tasks()), make([][]need, s.Tasks())
	for i, t := range net.Order {
		g.rank[t] = int32(i)
	}
	for id, r := range s.Resources {
		for _, u := range s.TimedUses(r.Uses) {
			g.needs[u.Task] = append(g.needs[u.Task], need{shop.ResourceID(id), u.Amount})
		}
	}
	return g
}

func (g *generator) reset(withLeave bool) {
	for id, r := range g.Resources {
		p := &g.profiles[id]
		p.times, p.free = append(p.times[:0], 0), append(p.free[:0], r.Capacity)
		for i := 0; withLeave && i < len(r.Leave); i++ {
			p.take(r.Leave[i].Start, r.Leave[i].End, r.Capacity)
		}
	}
}

// forward fills in p from a list of all tasks.
func (g *generator) forward(list []shop.Task, p shop.Plan) {
	g.reset(true)
	for _, t := range list {
		start := g.net.Releases[t]
		for _, l := range g.net.Before[t] {
			start = max(start, p.Starts[l.Task]+l.Lag)
		}
		g.place(t, start, p)
	}
}

// backward is forward with time running from the end, so g.mirror.Starts holds how long before the end each task ends.
func (g *generator) backward(list []shop.Task) {
	g.reset(false)
	for _, t := range list {
		start := shop.Time(0)
		for _, l := range g.net.After[t] {
			start = max(start, g.mirror.Starts[l.Task]+g.Durations[l.Task]+l.Lag-g.Durations[t])
		}
		g.place(t, start, g.mirror)
	}
}

// place starts t as early from start on as its resources allow, on the choice that allows the earliest.
func (g *generator) place(t shop.Task, start shop.Time, p shop.Plan) {
	needs, length := g.needs[t], g.Durations[t]
	start = g.fit(min(start, 2*shop.MaxTime), length, needs)
	if choices := g.Choices[t]; len(choices) > 0 {
		earliest := start
		for k, r := range choices {
			if at := g.fit(earliest, length, append(needs, need{r, 1})); k == 0 || at < start {
				start, p.Chosen[t] = at, r
			}
		}
		needs = append(needs, need{p.Chosen[t], 1})
	}
	for i := 0; i < len(needs) && length > 0; i++ {
		g.profiles[needs[i].resource].take(start, start+length, needs[i].amount)
	}
	p.Starts[t] = start
	g.work += int64(100 + 60*len(needs))
}

func (g *generator) fit(start, length shop.Time, needs []need) shop.Time {
	for i, agreed := 0, 0; agreed < len(needs) && length > 0; i = (i + 1) % len(needs) {
		at, steps := g.profiles[needs[i].resource].fit(start, length, needs[i].amount)
		if at > start {
			start, agreed = at, 0
		}
		agreed, g.work = agreed+1, g.work+20+3*steps
	}
	return start
}

// sortBy puts a list in the order of a key that never decreases along an arc, so the list stays topological.
func (g *generator) sortBy(list []shop.Task, key []shop.Time) {
	slices.SortFunc(list, func(a, b shop.Task) int {
		if key[a] != key[b] {
			return cmp.Compare(key[a], key[b])
		}
		return int(g.rank[a] - g.rank[b])
	})
}

// justify pushes the tasks of p, which is list's plan, to the end and then back to the start, which closes gaps.
func (g *generator) justify(list []shop.Task, p shop.Plan) {
	// Order by end, but never before a task that it must follow, which a short lag could allow.
	key := g.mirror.Starts
	for _, t := range g.net.Order {
		key[t] = p.Starts[t] + g.Durations[t]
		for _, l := range g.net.Before[t] {
			key[t] = max(key[t], key[l.Task])
		}
	}
	g.sortBy(list, key)
	slices.Reverse(list)
	g.backward(list)
	for t, d := range g.Durations {
		key[t] = -key[t] - d
	}
	g.sortBy(list, key)
	g.forward(list, p)
}

// Repair returns the plan that serial generation makes from the order of the starts in earlier,
// which need not be valid. The network must be acyclic.
func Repair(s *shop.Shop, net *shop.Network, earlier shop.Plan) shop.Plan {
	g, p, list, key := newGenerator(s, net), s.NewPlan(), slices.Clone(net.Order), slices.Clone(earlier.Starts)
	for _, t := range net.Order {
		for _, l := range net.Before[t] {
			key[t] = max(key[t], key[l.Task])
		}
	}
	g.sortBy(list, key)
	g.forward(list, p)
	return p
}
