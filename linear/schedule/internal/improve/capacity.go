package improve

import (
	"math/bits"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// capacities is the [rule] that no resource is overloaded, with a profile for each.
type capacities struct {
	resources []shop.Resource
	profiles  []profile
	work      *int64
}

func newCapacities(s *shop.Shop, work *int64) *capacities {
	return &capacities{s.Resources, make([]profile, len(s.Resources)), work}
}

func (c *capacities) reset() {
	for r := range c.profiles {
		c.profiles[r] = append(c.profiles[r][:0], step{0, c.resources[r].Capacity})
	}
	*c.work += int64(5 * len(c.profiles))
}

func (c *capacities) earliest(o *option, start, end shop.Time) shop.Time {
	needs, length := o.Needs, end-start
	for i, agreed := 0, 0; agreed < len(needs) && start != shop.Never; i++ {
		if i == len(needs) {
			i = 0
		}
		at, steps := c.profiles[needs[i].Resource].fit(start, length, needs[i].Amount)
		if at > start {
			start, agreed = at, 0
		}
		agreed++
		*c.work += 25 + 3*steps
	}
	return start
}

func (c *capacities) add(o *option, start, end shop.Time) {
	for _, need := range o.Needs {
		c.profiles[need.Resource].take(start, end, need.Amount)
	}
	*c.work += int64(70 * len(o.Needs))
}

// A grid is the same rule as [capacities] for a shop with short tasks and few resources, where it is several times
// as fast. Each unit of time has one word, with a field for what is free of each resource. Above each field
// is a guard bit, which a subtraction clears if it takes too much, so one subtraction tests all the resources.
type grid struct {
	words        []uint64 // by time
	used         shop.Time
	idle, guards uint64
	isOverrun    bool // a task has ended beyond the words, so the plan may overload a resource
	work         *int64
}

// newGrid fills in the demands of the options. It returns nil if a grid does not suit s.
func newGrid(s *shop.Shop, options [][]option, work *int64) *grid {
	const longestMean = 24 // beyond this duration a profile has fewer steps to look at
	g, shifts, width := &grid{work: work}, make([]int, len(s.Resources)), 0
	for id, r := range s.Resources {
		shifts[id] = width
		width += bits.Len64(uint64(r.Capacity)) + 1
		g.guards |= 1 << (width - 1)
		g.idle |= uint64(r.Capacity)<<shifts[id] | g.guards
	}
	total := shop.Time(0)
	for _, modes := range options {
		longest := shop.Time(0)
		for m := range modes {
			o := &modes[m]
			longest, o.demand = max(longest, o.Duration), 0
			for _, need := range o.Needs {
				o.demand |= uint64(need.Amount) << shifts[need.Resource]
			}
		}
		total += longest
	}
	if width > 64 || total > longestMean*shop.Time(len(options)) {
		return nil
	}
	g.used = 2*total + 256 // room for lags and leave
	g.words = make([]uint64, g.used)
	return g
}

func (g *grid) reset() {
	for t := range g.words[:g.used] {
		g.words[t] = g.idle
	}
	g.used = 0
}

// earliest tests each stretch from its end, so that a clash moves the start as far as it can.
func (g *grid) earliest(o *option, start, end shop.Time) shop.Time {
	words, demand, guards := g.words[:g.used], o.demand, g.guards
	length, clashes := end-start, int64(0)
	for tested := start; ; clashes++ { // it fits from start to tested
		t := min(start+length, shop.Time(len(words))) - 1
		for t >= tested && (words[t]-demand)&guards == guards {
			t--
		}
		if t < tested {
			*g.work += 15 + 5*clashes
			return start
		}
		start, tested = t+1, start+length
		if clashes == longestScan {
			start = max(start, g.used-2*longestScan)
			tested = start
		}
	}
}

func (g *grid) add(o *option, start, end shop.Time) {
	if o.demand == 0 {
		return
	}
	if end > shop.Time(len(g.words)) {
		g.isOverrun = true
		return
	}
	words := g.words[start:end]
	for t := range words {
		words[t] -= o.demand
	}
	g.used = max(g.used, end)
}
