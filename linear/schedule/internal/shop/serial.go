package shop

import (
	"cmp"
	"slices"
)

// A profile is how much of a resource is free: free[i] from times[i] until the next.
type profile struct {
	times []Time
	free  []int64
}

// at returns the index of the step that holds a time.
func (p *profile) at(t Time) int {
	i, found := slices.BinarySearch(p.times, t)
	if !found {
		i--
	}
	return i
}

// longestScan is how many steps are searched for a gap before the search skips to the last
// so many. Without it a long backlog would take quadratic time.
const longestScan = 256

// fit returns an early time from start on at which an amount is free for so long, and how many steps it has looked at.
func (p *profile) fit(start, length Time, amount int64) (_ Time, steps int64) {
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

func (p *profile) take(start, end Time, amount int64) {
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
	resource ResourceID
	amount   int64
}

// A generator is serial schedule generation: it takes tasks in an order that respects the
// network, and starts each as early as it can. It ignores deadlines, maximum lags and rows,
// so its plans need checking.
type generator struct {
	*Shop
	net      *network
	rank     []int32  // by task: its place in net.order
	needs    [][]need // by task
	profiles []profile
	mirror   Plan
	work     int64 // in about a nanosecond's units
}

func (s *Shop) newGenerator(net *network) *generator {
	g := &generator{Shop: s, net: net, mirror: s.newPlan(), profiles: make([]profile, len(s.Resources))}
	g.rank, g.needs = make([]int32, s.Tasks()), make([][]need, s.Tasks())
	for i, t := range net.order {
		g.rank[t] = int32(i)
	}
	for id, r := range s.Resources {
		for _, u := range s.timedUses(r.Uses) {
			g.needs[u.Task] = append(g.needs[u.Task], need{ResourceID(id), u.Amount})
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
func (g *generator) forward(list []Task, p Plan) {
	g.reset(true)
	for _, t := range list {
		start := g.net.releases[t]
		for _, l := range g.net.before[t] {
			start = max(start, p.Starts[l.task]+l.lag)
		}
		g.place(t, start, p)
	}
}

// backward is forward with time running from the end, so g.mirror.Starts holds how long before the end each task ends.
func (g *generator) backward(list []Task) {
	g.reset(false)
	for _, t := range list {
		start := Time(0)
		for _, l := range g.net.after[t] {
			start = max(start, g.mirror.Starts[l.task]+g.Durations[l.task]+l.lag-g.Durations[t])
		}
		g.place(t, start, g.mirror)
	}
}

// place starts t as early from start on as its resources allow, on the choice that allows the earliest.
func (g *generator) place(t Task, start Time, p Plan) {
	needs, length := g.needs[t], g.Durations[t]
	start = g.fit(min(start, 2*MaxTime), length, needs)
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

func (g *generator) fit(start, length Time, needs []need) Time {
	for i, agreed := 0, 0; agreed < len(needs) && length > 0; i = (i + 1) % len(needs) {
		at, steps := g.profiles[needs[i].resource].fit(start, length, needs[i].amount)
		if at > start {
			start, agreed = at, 0
		}
		agreed, g.work = agreed+1, g.work+20+3*steps
	}
	return start
}

// sortBy puts a list in the order of a key that no arc makes fall.
func (g *generator) sortBy(list []Task, key []Time) {
	slices.SortFunc(list, func(a, b Task) int {
		if key[a] != key[b] {
			return cmp.Compare(key[a], key[b])
		}
		return int(g.rank[a] - g.rank[b])
	})
}

// justify pushes the tasks of p, which is list's plan, to the end and then back to the start, which closes gaps.
func (g *generator) justify(list []Task, p Plan) {
	// Order by end, but never before a task that it must follow, which a short lag could allow.
	key := g.mirror.Starts
	for _, t := range g.net.order {
		key[t] = p.Starts[t] + g.Durations[t]
		for _, l := range g.net.before[t] {
			key[t] = max(key[t], key[l.task])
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
