package resource

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// drawHolders returns some, and the domains of their variables, which are numbered as a scope places them.
func drawHolders(t *rapid.T, mostScale int64, mayStretch bool) (holders []Holder, domains []intervals.Interval) {
	newVar := func(lower, upper int64) linear.Var {
		domains = append(domains, intervals.New(lower, upper))
		return linear.Var(len(domains) - 1)
	}
	from := rapid.SampledFrom([]int64{0, int64(MaxTime) - 6}).Draw(t, "from")
	for range rapid.IntRange(3, 4).Draw(t, "holders") {
		x, duration := newVar(from, from+6), Time(rapid.IntRange(1, 3).Draw(t, "duration"))
		h := Holder{Start: Instant{x, 0}, End: Instant{x, duration}, Duration: duration}
		if mayStretch && rapid.IntRange(0, 3).Draw(t, "stretches") == 3 {
			h.End = Instant{newVar(from+6+int64(duration), from+12), 0} // late enough for any start
		}
		h.Amount = Quantity{Certain, rapid.Int64Range(1, mostScale).Draw(t, "scale")}
		if rapid.IntRange(0, 2).Draw(t, "varies") == 2 {
			h.Amount.Var = newVar(0, mostScale)
		}
		holders = append(holders, h)
	}
	return holders, domains
}

// fits reports whether a point keeps a capacity at each start.
func fits(holders []Holder, capacity int64, p proptest.Point) bool {
	value := func(x linear.Var) int64 {
		if x == Certain {
			return 1
		}
		n, _ := p[x].Int64()
		return n
	}
	for _, starter := range holders {
		now, load := value(starter.Start.Var), int64(0)
		for _, h := range holders {
			if value(h.Start.Var) <= now && now < value(h.End.Var)+int64(h.End.Offset) {
				load += h.Amount.Scale * value(h.Amount.Var)
			}
		}
		if load > capacity {
			return false
		}
	}
	return true
}

func TestTheTimetableKeepsTheLaws(t *testing.T) {
	proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
		holders, domains := drawHolders(t, 2, true)
		capacity := rapid.Int64Range(2, 4).Draw(t, "capacity")
		return proptest.Spec{
			Propagator: Timetable("crew", holders, capacity), Domains: domains,
			Holds: func(p proptest.Point) bool { return fits(holders, capacity, p) },
		}
	})
}

func TestEdgeFindingKeepsTheLaws(t *testing.T) {
	proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
		holders, domains := drawHolders(t, 1, false)
		return proptest.Spec{
			Propagator: EdgeFinders("press", holders)[rapid.IntRange(0, 1).Draw(t, "direction")], Domains: domains,
			Holds: func(p proptest.Point) bool { return fits(holders, 1, p) },
		}
	})
}
