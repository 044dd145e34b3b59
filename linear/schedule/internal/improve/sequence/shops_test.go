package sequence

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// drawFactory returns a shop with every rule and goal that the search knows.
func drawFactory(random *rand.Rand, tasks shop.Task) *shop.Shop {
	upTo := func(most shop.Time) shop.Time { return shop.Time(random.Int64N(int64(most) + 1)) }
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	sometimes := func(most shop.Time) int64 { return int64(upTo(1) * upTo(most)) }
	span := 3 * shop.Time(tasks)
	s := &shop.Shop{Goal: shop.Goal{Makespan: sometimes(2), LateTasks: sometimes(9), Setups: sometimes(3)}}
	for range 2 + upTo(1) {
		var changeovers []shop.Changeover
		var once []shop.Span
		var cycle shop.Cycle
		for range upTo(6) {
			changeovers = append(changeovers, shop.Changeover{From: 1 + shop.Family(upTo(2)), To: 1 + shop.Family(upTo(2)), Time: upTo(6)})
		}
		for range upTo(2) {
			start := upTo(span)
			once = append(once, shop.Span{Start: start, End: start + upTo(4)})
		}
		if oneIn(2) {
			cycle = shop.Cycle{Period: 9, Spans: []shop.Span{{Start: 6, End: 7 + upTo(2)}}}
		}
		s.Resources = append(s.Resources, shop.Resource{Capacity: 1, Time: shop.NewTimeline(once, cycle), Setups: shop.NewSetups(changeovers)})
	}
	optional := false
	for t := range tasks {
		if t > 0 && !oneIn(3) {
			s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(t - 1), To: shop.StartOf(t), Requires: true})
		} else {
			optional = oneIn(3)
		}
		a := shop.Activity{Family: shop.Family(upTo(3)), Pauses: oneIn(2), Optional: optional || oneIn(8)}
		if a.Optional {
			a.SkipCost = int64(upTo(30))
		}
		for range 1 + upTo(1) {
			mode := shop.Mode{Duration: upTo(5), Cost: sometimes(4)}
			if mode.Duration > 0 && !oneIn(8) {
				mode.Needs = []shop.Need{{Resource: shop.ResourceID(random.IntN(len(s.Resources))), Amount: 1}}
			}
			a.Modes = append(a.Modes, mode)
		}
		s.Activities = append(s.Activities, a)
		if from := t - 2; from >= 0 && !s.Activities[from].Optional && oneIn(8) {
			s.Arcs = append(s.Arcs, shop.Arc{From: shop.Event{Task: from, IsEnd: oneIn(2)}, To: shop.StartOf(t), Lag: upTo(3)})
		}
		if oneIn(4) {
			s.Windows = append(s.Windows, shop.Window{Event: shop.StartOf(t), Earliest: upTo(span / 2), Latest: shop.NoLatest})
		}
		if oneIn(6) {
			s.Windows = append(s.Windows, shop.Window{Event: shop.Event{Task: t, IsEnd: oneIn(2)}, Latest: span/2 + upTo(span)})
		}
		if oneIn(2) {
			s.Goal.Dues = append(s.Goal.Dues, shop.Due{Task: t, Time: upTo(span), Weight: int64(upTo(3))})
		}
	}
	s.MergeLeave()
	return s
}

// drawOrders returns orders of three steps, each on either of two machines that differ in speed, need setups
// and stand still at night. They are due a little faster than they can be made.
func drawOrders(random *rand.Rand, orders int) *shop.Shop {
	s := &shop.Shop{}
	nights := shop.NewTimeline(nil, shop.Cycle{Period: 144, Spans: []shop.Span{{Start: 96, End: 144}}})
	for range 6 {
		var changeovers []shop.Changeover
		for from := range shop.Family(3) {
			for by := range shop.Family(2) {
				changeovers = append(changeovers, shop.Changeover{From: 1 + from, To: 1 + (from+by+1)%3, Time: 1 + shop.Time(random.IntN(6))})
			}
		}
		s.Resources = append(s.Resources, shop.Resource{Capacity: 1, Time: nights, Setups: shop.NewSetups(changeovers)})
	}
	for range orders {
		family := 1 + shop.Family(random.IntN(3))
		for step := range shop.ResourceID(3) {
			a, t := shop.Activity{Family: family, Pauses: true}, s.Tasks()
			for machine := range shop.ResourceID(2) {
				a.Modes = append(a.Modes, shop.Mode{Duration: 8 + shop.Time(random.IntN(12)), Needs: []shop.Need{{Resource: 2*step + machine, Amount: 1}}})
			}
			s.Activities = append(s.Activities, a)
			if step > 0 {
				s.Arcs = append(s.Arcs, shop.Arc{From: shop.EndOf(t - 1), To: shop.StartOf(t), Requires: true})
			}
		}
		s.Goal.Dues = append(s.Goal.Dues, shop.Due{Task: s.Tasks() - 1, Time: 60 + shop.Time(random.IntN(10*orders)), Weight: 1 + random.Int64N(4)})
	}
	s.MergeLeave()
	return s
}

// placeNext is the slow twin of the decoder: it puts t in a mode after the tasks that p has placed.
func placeNext(s *shop.Shop, p shop.Plan, placed []shop.Task, t shop.Task, mode shop.ModeID) {
	p.Starts[t], p.Ends[t], p.Modes[t] = 0, 0, mode
	if mode == shop.Skipped {
		return
	}
	var from shop.Time
	for _, w := range s.Windows {
		if w.Event.Task == t {
			from = max(from, w.Earliest)
		}
	}
	for _, a := range s.Arcs {
		if a.To.Task == t && p.Does(a.From.Task) {
			from = max(from, p.At(a.From)+a.Lag)
		}
	}
	needs := s.Activities[t].Modes[mode].Needs
	for _, u := range slices.Backward(placed) {
		if len(needs) > 0 && p.Does(u) && slices.Equal(needs, s.Activities[u].Modes[p.Modes[u]].Needs) {
			from = max(from, p.Ends[u]+s.Resources[needs[0].Resource].Setups.Between(s.Activities[u].Family, s.Activities[t].Family))
			break
		}
	}
	p.Starts[t], p.Ends[t] = s.Place(t, mode, from)
}

// leastCost tries every list and every choice of modes. It returns +Inf if no plan is valid.
func leastCost(s *shop.Shop, p shop.Plan, placed []shop.Task) float64 {
	least := math.Inf(1)
	if len(placed) == int(s.Tasks()) && s.Check(p) == nil {
		return costOf(s, p)
	}
	for t := range s.Tasks() {
		waits := func(a shop.Arc) bool { return a.To.Task == t && !slices.Contains(placed, a.From.Task) }
		if slices.Contains(placed, t) || slices.ContainsFunc(s.Arcs, waits) {
			continue
		}
		for mode := shop.Skipped; int(mode) < len(s.Activities[t].Modes); mode++ {
			if mode != shop.Skipped || s.Activities[t].Optional {
				placeNext(s, p, placed, t, mode)
				least = min(least, leastCost(s, p, append(placed, t)))
			}
		}
	}
	return least
}

func costOf(s *shop.Shop, p shop.Plan) float64 {
	cost, _ := s.Cost(p).Int64()
	return float64(cost)
}
