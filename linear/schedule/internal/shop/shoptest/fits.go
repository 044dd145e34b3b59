package shoptest

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// span is past every time at which a drawn task can start or end.
const span = 3 * LastEnd

// EndOf returns when a task ends, by going through its moments; or Never, if it cannot start then or takes too long.
func EndOf(s *shop.Shop, t shop.Task, k shop.ModeID, start shop.Time) shop.Time {
	mode, now := &s.Activities[t].Modes[k], start
	for left := mode.Duration; left > 0; now++ {
		isAway := slices.ContainsFunc(mode.Needs, func(n shop.Need) bool {
			tl := s.Resources[n.Resource].Time
			return tl.Worked(now+1) == tl.Worked(now)
		})
		switch {
		case now >= span-1, isAway && (now == start || !s.Activities[t].Pauses):
			return shop.Never
		case !isAway:
			left--
		}
	}
	return now
}

// Fits is the slow twin of [shop.Shop.Check] but for windows, for the first n tasks of p. It goes through each moment.
// Setups and stocks, which a later task can mend, count only if those are all the tasks.
func Fits(s *shop.Shop, p shop.Plan, n shop.Task) bool {
	for _, a := range s.Arcs {
		if from, to := a.From.Task, a.To.Task; max(from, to) < n && p.Does(to) && (p.Does(from) && p.At(a.To) < a.Ready(p.At(a.From)) || !p.Does(from) && a.Requires) {
			return false
		}
	}
	for t := range n {
		if p.Does(t) && p.Ends[t] != EndOf(s, t, p.Modes[t], p.Starts[t]) || p.Ends[t] >= span {
			return false
		}
	}
	for id := range shop.ResourceID(len(s.Resources)) {
		if !keepsResource(s, p, n, id) {
			return false
		}
	}
	for id := 0; id < len(s.Stocks) && n == s.Tasks(); id++ {
		if !keepsStock(s, p, shop.StockID(id)) {
			return false
		}
	}
	return true
}

func keepsResource(s *shop.Shop, p shop.Plan, n shop.Task, id shop.ResourceID) bool {
	var load [span]int64
	var starter [span]shop.Task // 1 more than the task that starts then
	r := &s.Resources[id]
	for t := range n {
		for now := p.Starts[t]; now < p.Ends[t]; now++ {
			if amount := s.Activities[t].Modes[p.Modes[t]].Holds(id); amount > 0 {
				load[now], starter[p.Starts[t]] = load[now]+amount, t+1
			}
		}
	}
	last := shop.Task(-1)
	for now := 0; now < len(starter) && n == s.Tasks() && r.Setups != nil; now++ {
		if t := starter[now] - 1; t >= 0 {
			if last >= 0 && p.Starts[t]-p.Ends[last] < r.Setups.Between(s.Activities[last].Family, s.Activities[t].Family) {
				return false
			}
			last = t
		}
	}
	return slices.Max(load[:]) <= r.Capacity
}

func keepsStock(s *shop.Shop, p shop.Plan, id shop.StockID) bool {
	var change [span]int64
	for _, d := range s.Stocks[id].Deliveries {
		change[d.At] += d.Amount
	}
	for t := range s.Tasks() {
		if p.Does(t) {
			f := s.Activities[t].Modes[p.Modes[t]].FlowOf(id)
			change[p.Starts[t]] -= f.Takes
			change[p.Ends[t]] += f.Gives
		}
	}
	level := s.Stocks[id].Amount
	for _, c := range change {
		level += c
		if level < 0 {
			return false
		}
	}
	return true
}
