package shop

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cinch-solver/cinch/linear"
)

// Setups hold only between tasks that follow each other directly. So a task that must come after another starts
// when the setup between them is over, or else when some third task has run between them, whichever can be sooner.
// Only a task that is shorter than the setup can make that sooner, and most shops have few of those.
//
// The reducers here take it as given that no two tasks overlap, which the resource's own rule sees to.

// A changeovers is the reducer of that rule in one direction of time.
type changeovers struct {
	direction
	table  *Setups
	owners []int32
	short  []int32 // the holders that are shorter than the longest setup

	// Scratch.
	sure    []predecessor
	reasons reasons
}

// A predecessor is a holder that is sure to be on the resource.
type predecessor struct {
	holder           int32
	latestStart, end Time // the end is the earliest
	reach            Time // the greatest end of those up to here, in order of latest start
}

func (m *Model) postChangeovers(holders []holder, r *Resource) {
	sc := new(scope)
	all := sc.addHolders(holders)
	var short []int32
	for i, h := range all {
		if h.duration < r.Setups.longest {
			short = append(short, int32(i))
		}
	}
	label, owners := m.label(r.setupRule(), r.Rule()), sc.owners
	for _, backwards := range [...]bool{false, true} {
		m.addPropagator(sc, label, func() linear.Reducer {
			return &changeovers{direction: direction{all, backwards}, table: r.Setups, owners: owners, short: short}
		})
	}
}

func (c *changeovers) setup(first, second int32) Time {
	if c.backwards {
		first, second = second, first
	}
	return c.table.Between(c.holders[first].family, c.holders[second].family)
}

// Reduce implements [linear.Reducer]. Each note is the holder that comes first.
func (c *changeovers) Reduce(b *linear.Box) {
	c.sure = c.sure[:0]
	for i := range int32(len(c.holders)) {
		if c.holders[i].isSure(b) {
			c.sure = append(c.sure, predecessor{holder: i, latestStart: c.start(i).upper(b), end: c.end(i).lower(b)})
		}
	}
	slices.SortFunc(c.sure, func(p, q predecessor) int { return cmp.Compare(p.latestStart, q.latestStart) })
	reach := -Never
	for k := range c.sure {
		reach = max(reach, c.sure[k].end)
		c.sure[k].reach = reach
	}
	for _, second := range c.sure {
		j := second.holder
		start := c.start(j).lower(b)
		// Those that must start before it can end come before it.
		k := sort.Search(len(c.sure), func(k int) bool { return c.sure[k].latestStart >= second.end }) - 1
		for ; k >= 0 && c.sure[k].reach+c.table.longest > start; k-- {
			first := &c.sure[k]
			if first.holder == j || first.end+c.setup(first.holder, j) <= start {
				continue
			}
			if ready := c.ready(b, first, j); ready > start {
				start = ready
				if !b.Tighten(c.start(j).atLeast(start), linear.Note(first.holder)) {
					return
				}
			}
		}
	}
}

// ready returns the first time at which the resource can be ready for j after first.
func (c *changeovers) ready(b *linear.Box, first *predecessor, j int32) Time {
	ready := first.end + c.setup(first.holder, j)
	for _, k := range c.short {
		h := &c.holders[k]
		if k != j && k != first.holder && first.end+h.duration < ready && h.isPossible(b) && c.start(k).upper(b) >= first.end {
			ready = min(ready, max(first.end+h.duration, c.end(k).lower(b)))
		}
	}
	return ready
}

// Explain implements [linear.Reducer].
func (c *changeovers) Explain(b *linear.Box, claim linear.Claim) []linear.Bound {
	c.reasons = c.reasons[:0]
	i, j := int32(claim.Note), c.owners[claim.Bound.Place]
	ready := c.start(j).in(claim.Bound)
	canCutIn := func(k int32, end Time) bool { return k != i && k != j && end+c.holders[k].duration < ready }
	end := ready - c.setup(i, j)
	if slices.ContainsFunc(c.short, func(k int32) bool { return canCutIn(k, end) }) {
		end = c.end(i).lower(b)
	}
	latestStart := c.start(i).upper(b)
	c.reasons.add(c.start(i).atMost(latestStart), c.end(j).atLeast(latestStart+1), c.end(i).atLeast(end))
	c.reasons.addLower(b, c.holders[i].amount.place)
	c.reasons.addLower(b, c.holders[j].amount.place)
	for _, k := range c.short {
		switch {
		case !canCutIn(k, end):
		case c.start(k).upper(b) < end:
			c.reasons.add(c.start(k).atMost(end - 1))
		case c.end(k).lower(b) >= ready:
			c.reasons.add(c.end(k).atLeast(ready))
		default:
			c.reasons.add(c.holders[k].amount.place.AtMost(0))
		}
	}
	return c.reasons
}

// A predecessors is the reducer that bounds the setup before each task, by the least of those from the tasks that can
// come directly before it: the last one that is sure to come before it, and any that can lie between the two.
type predecessors struct {
	table   *Setups
	holders []holding
	setups  []linear.Place // by holder
	owners  []int32

	// Scratch.
	windows []window
	reasons reasons
}

func (m *Model) postPredecessors(holders []holder, before []linear.Var, r *Resource) {
	sc := new(scope)
	all, setups := sc.addHolders(holders), make([]linear.Place, len(holders))
	for i, x := range before {
		setups[i] = sc.add(x, i)
	}
	owners := sc.owners
	m.addPropagator(sc, m.label(r.setupRule(), r.Rule()), func() linear.Reducer {
		return &predecessors{table: r.Setups, holders: all, setups: setups, owners: owners}
	})
}

// Reduce implements [linear.Reducer]. Each note is the holder that is sure to come before.
func (p *predecessors) Reduce(b *linear.Box) {
	p.windows = p.windows[:0]
	for i := range p.holders {
		p.windows = append(p.windows, p.holders[i].window(b))
	}
	for j, w := range p.windows {
		last := -1
		for i := 0; i < len(p.windows) && w.least > 0; i++ {
			if v := &p.windows[i]; i != j && v.least > 0 && v.latest < w.earliestEnd && (last < 0 || v.earliest > p.windows[last].earliest) {
				last = i
			}
		}
		if last < 0 {
			continue
		}
		known, least := Time(lowerOf(b, p.setups[j])), p.table.Between(p.holders[last].family, p.holders[j].family)
		for k := 0; k < len(p.windows) && least > known; k++ {
			if v := &p.windows[k]; k != j && v.most > 0 && v.latest >= p.windows[last].earliest && v.earliestEnd <= w.latest {
				least = min(least, p.table.Between(p.holders[k].family, p.holders[j].family))
			}
		}
		if least > known && !b.Tighten(p.setups[j].AtLeast(int64(least)), linear.Note(last)) {
			return
		}
	}
}

// Explain implements [linear.Reducer].
func (p *predecessors) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	p.reasons = p.reasons[:0]
	last, h := &p.holders[c.Note], &p.holders[p.owners[c.Bound.Place]]
	from, to := last.start.lower(b), h.start.upper(b)
	p.reasons.add(last.start.atMost(last.start.upper(b)), h.endsAfter(b, last.start.upper(b)), last.start.atLeast(from), h.start.atMost(to))
	p.reasons.addLower(b, last.amount.place)
	p.reasons.addLower(b, h.amount.place)
	for k := range p.holders {
		switch other := &p.holders[k]; {
		case other == h || int64(p.table.Between(other.family, h.family)) >= valueOf(c.Bound):
		case !other.isPossible(b):
			p.reasons.add(other.amount.place.AtMost(0))
		case other.start.upper(b) < from:
			p.reasons.add(other.start.atMost(from - 1))
		default:
			p.reasons.add(other.endsAfter(b, to))
		}
	}
	return p.reasons
}
