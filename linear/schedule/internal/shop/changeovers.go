package shop

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// Setups hold only between tasks that follow each other directly. So a task that must come after another starts
// when the setup between them is over, or else when some third task has run between them, whichever can be sooner.
// Only a task that is shorter than the setup can make that sooner, and most shops have few of those.
//
// The reducers here take it as given that no two tasks overlap, which the resource's own rule sees to.

// A changeovers is the reducer of that rule in one direction of time.
type changeovers struct {
	resource.Direction
	table    *Setups
	families []Family // by holder
	owners   []int32
	short    []int32 // the holders that are shorter than the longest setup

	// Scratch.
	sure    []predecessor
	reasons resource.Reasons
}

// A predecessor is a holder that is sure to be on the resource.
type predecessor struct {
	holder           int32
	latestStart, end Time // the end is the earliest
	reach            Time // the greatest end of those up to here, in order of latest start
}

func (m *Model) postChangeovers(holders []holder, r *Resource) {
	sc := new(resource.Scope)
	all := sc.AddHolders(plain(holders))
	var short []int32
	for i, h := range all {
		if h.Duration < r.Setups.longest {
			short = append(short, int32(i))
		}
	}
	label, owners, families := m.label(r.setupRule(), r.Rule()), sc.Owners, familiesOf(holders)
	for _, backwards := range [...]bool{false, true} {
		m.addPropagator(sc, label, func() linear.Reducer {
			return &changeovers{Direction: resource.Direction{Holders: all, Backwards: backwards}, table: r.Setups, families: families, owners: owners, short: short}
		})
	}
}

func (c *changeovers) setup(first, second int32) Time {
	if c.Backwards {
		first, second = second, first
	}
	return c.table.Between(c.families[first], c.families[second])
}

// Reduce implements [linear.Reducer]. Each note is the holder that comes first.
func (c *changeovers) Reduce(b *linear.Box) {
	c.sure = c.sure[:0]
	for i := range int32(len(c.Holders)) {
		if c.Holders[i].IsSure(b) {
			c.sure = append(c.sure, predecessor{holder: i, latestStart: c.Start(i).Upper(b), end: c.End(i).Lower(b)})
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
		start := c.Start(j).Lower(b)
		// Those that must start before it can end come before it.
		k := sort.Search(len(c.sure), func(k int) bool { return c.sure[k].latestStart >= second.end }) - 1
		for ; k >= 0 && c.sure[k].reach+c.table.longest > start; k-- {
			first := &c.sure[k]
			if first.holder == j || first.end+c.setup(first.holder, j) <= start {
				continue
			}
			if ready := c.ready(b, first, j); ready > start {
				start = ready
				if !b.Tighten(c.Start(j).AtLeast(start), linear.Note(first.holder)) {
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
		h := &c.Holders[k]
		if k != j && k != first.holder && first.end+h.Duration < ready && h.IsPossible(b) && c.Start(k).Upper(b) >= first.end {
			ready = min(ready, max(first.end+h.Duration, c.End(k).Lower(b)))
		}
	}
	return ready
}

// Explain implements [linear.Reducer].
func (c *changeovers) Explain(b *linear.Box, claim linear.Claim) []linear.Bound {
	c.reasons = c.reasons[:0]
	i, j := int32(claim.Note), c.owners[claim.Bound.Place]
	ready := c.Start(j).In(claim.Bound)
	canCutIn := func(k int32, end Time) bool { return k != i && k != j && end+c.Holders[k].Duration < ready }
	end := ready - c.setup(i, j)
	if slices.ContainsFunc(c.short, func(k int32) bool { return canCutIn(k, end) }) {
		end = c.End(i).Lower(b)
	}
	latestStart := c.Start(i).Upper(b)
	c.reasons.Add(c.Start(i).AtMost(latestStart), c.End(j).AtLeast(latestStart+1), c.End(i).AtLeast(end))
	c.reasons.AddLower(b, c.Holders[i].Amount.Place)
	c.reasons.AddLower(b, c.Holders[j].Amount.Place)
	for _, k := range c.short {
		switch {
		case !canCutIn(k, end):
		case c.Start(k).Upper(b) < end:
			c.reasons.Add(c.Start(k).AtMost(end - 1))
		case c.End(k).Lower(b) >= ready:
			c.reasons.Add(c.End(k).AtLeast(ready))
		default:
			c.reasons.Add(c.Holders[k].Amount.Place.AtMost(0))
		}
	}
	return c.reasons
}

// A predecessors is the reducer that bounds the setup before each task, by the least of those from the tasks that can
// come directly before it: the last one that is sure to come before it, and any that can lie between the two.
type predecessors struct {
	table    *Setups
	families []Family // by holder
	holders  []resource.Holding
	setups   []linear.Place // by holder
	owners   []int32

	// Scratch.
	windows []resource.Window
	reasons resource.Reasons
}

func (m *Model) postPredecessors(holders []holder, before []linear.Var, r *Resource) {
	sc := new(resource.Scope)
	all, setups := sc.AddHolders(plain(holders)), make([]linear.Place, len(holders))
	for i, x := range before {
		setups[i] = sc.Add(x, i)
	}
	owners, families := sc.Owners, familiesOf(holders)
	m.addPropagator(sc, m.label(r.setupRule(), r.Rule()), func() linear.Reducer {
		return &predecessors{table: r.Setups, families: families, holders: all, setups: setups, owners: owners}
	})
}

// Reduce implements [linear.Reducer]. Each note is the holder that is sure to come before.
func (p *predecessors) Reduce(b *linear.Box) {
	p.windows = p.windows[:0]
	for i := range p.holders {
		p.windows = append(p.windows, p.holders[i].Window(b))
	}
	for j, w := range p.windows {
		last := -1
		for i := 0; i < len(p.windows) && w.Least > 0; i++ {
			if v := &p.windows[i]; i != j && v.Least > 0 && v.Latest < w.EarliestEnd && (last < 0 || v.Earliest > p.windows[last].Earliest) {
				last = i
			}
		}
		if last < 0 {
			continue
		}
		known, least := Time(resource.LowerOf(b, p.setups[j])), p.table.Between(p.families[last], p.families[j])
		for k := 0; k < len(p.windows) && least > known; k++ {
			if v := &p.windows[k]; k != j && v.Most > 0 && v.Latest >= p.windows[last].Earliest && v.EarliestEnd <= w.Latest {
				least = min(least, p.table.Between(p.families[k], p.families[j]))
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
	from, to, family := last.Start.Lower(b), h.Start.Upper(b), p.families[p.owners[c.Bound.Place]]
	p.reasons.Add(last.Start.AtMost(last.Start.Upper(b)), h.EndsAfter(b, last.Start.Upper(b)), last.Start.AtLeast(from), h.Start.AtMost(to))
	p.reasons.AddLower(b, last.Amount.Place)
	p.reasons.AddLower(b, h.Amount.Place)
	for k := range p.holders {
		switch other := &p.holders[k]; {
		case other == h || int64(p.table.Between(p.families[k], family)) >= resource.ValueOf(c.Bound):
		case !other.IsPossible(b):
			p.reasons.Add(other.Amount.Place.AtMost(0))
		case other.Start.Upper(b) < from:
			p.reasons.Add(other.Start.AtMost(from - 1))
		default:
			p.reasons.Add(other.EndsAfter(b, to))
		}
	}
	return p.reasons
}
