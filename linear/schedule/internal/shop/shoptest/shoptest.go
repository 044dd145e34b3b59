// Package shoptest draws small shops for tests, and enumerates their plans.
package shoptest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// LastEnd is the deadline of every drawn task, which keeps enumeration exact.
const LastEnd shop.Time = 22

// EachShop calls test with so many small shops, the same ones in each run, and all the plans of each.
func EachShop(t *testing.T, n uint64, test func(s *shop.Shop, all []shop.Plan, random *rand.Rand)) {
	t.Helper()
	var s *shop.Shop
	defer func() {
		if t.Failed() {
			t.Logf("the shop: %+v", *s)
		}
	}()
	for seed := range n {
		random := rand.New(rand.NewPCG(seed, 1))
		s = drawShop(random)
		test(s, plansOf(s), random)
	}
}

// drawShop draws short tasks around a leave, or a long task, that is often long enough for the timetable to jump.
func drawShop(random *rand.Rand) *shop.Shop {
	between := func(least, most shop.Time) shop.Time { return least + shop.Time(random.Int64N(int64(most-least+1))) }
	s := &shop.Shop{Goal: shop.Goal{Makespan: 1}}
	tasks := shop.Task(between(2, 4))
	for _, name := range []string{"press", "oven"} {
		r, start := shop.Resource{Name: name, Capacity: int64(between(1, 3))}, between(0, 5)
		if end := start + between(1, 15); random.IntN(4) > 0 {
			r.Leave = []shop.Span{{Start: start, End: end}, {Start: end + 2, End: end + 3}}[:between(1, 2)]
		}
		s.Resources = append(s.Resources, r)
	}
	for t := range tasks {
		duration, earliest := between(1, 3), between(0, 8)
		if t == 0 && random.IntN(4) == 0 {
			duration = between(6, 12)
		}
		width := between(2, 60/shop.Time(tasks)) // so that the plans are not too many
		s.Names, s.Durations, s.Choices = append(s.Names, fmt.Sprint("t", t)), append(s.Durations, duration), append(s.Choices, nil)
		s.Windows = append(s.Windows, shop.Window{Task: t, Earliest: earliest, Latest: min(earliest+width, LastEnd-duration)})
		if r := &s.Resources[random.IntN(3)/2]; random.IntN(3) > 0 {
			r.Uses = append(r.Uses, shop.Use{Task: t, Amount: 1 + random.Int64N(r.Capacity)})
		} else {
			s.Choices[t] = []shop.ResourceID{0, 1}
		}
		if t > 0 && random.IntN(4) == 0 {
			s.Arcs = append(s.Arcs, shop.Arc{From: t - 1, To: t, Lag: between(-3, 3)})
		}
		switch random.IntN(6) {
		case 0:
			s.Goal.Starts = append(s.Goal.Starts, shop.Term{Task: t, Coef: int64(between(-2, 2))})
		case 1:
			s.Goal.Dues = append(s.Goal.Dues, shop.Due{Task: t, Time: between(0, 12), Weight: 2})
		}
	}
	return s
}

// Fits is the slow twin of [shop.Shop.Check], for the first n tasks of p. It adds up the load of each moment.
func Fits(s *shop.Shop, p shop.Plan, n shop.Task) bool {
	if slices.ContainsFunc(s.Arcs, func(a shop.Arc) bool { return a.To < n && p.Starts[a.To]-p.Starts[a.From] < a.Lag }) {
		return false
	}
	for id, r := range s.Resources {
		var load [2 * LastEnd]int64
		for _, leave := range r.Leave {
			for now := leave.Start; now < leave.End; now++ {
				load[now] = r.Capacity
			}
		}
		for t := range n {
			amount := int64(0)
			if i := slices.IndexFunc(r.Uses, func(u shop.Use) bool { return u.Task == t }); i >= 0 {
				amount = r.Uses[i].Amount
			} else if p.Chosen[t] == shop.ResourceID(id) {
				amount = 1
			}
			for now := p.Starts[t]; now < p.Starts[t]+s.Durations[t]; now++ {
				load[now] += amount
			}
		}
		if slices.Max(load[:]) > r.Capacity {
			return false
		}
	}
	return true
}

// OptionsOf returns what a plan may choose for t.
func OptionsOf(s *shop.Shop, t shop.Task) []shop.ResourceID {
	if len(s.Choices[t]) == 0 {
		return []shop.ResourceID{shop.NoResource}
	}
	return s.Choices[t]
}

// plansOf returns every plan of a drawn shop.
func plansOf(s *shop.Shop) (all []shop.Plan) {
	p := s.NewPlan()
	var place func(shop.Task)
	place = func(t shop.Task) {
		if t == s.Tasks() {
			all = append(all, shop.Plan{Starts: slices.Clone(p.Starts), Chosen: slices.Clone(p.Chosen)})
			return
		}
		for start := s.Windows[t].Earliest; start <= s.Windows[t].Latest; start++ {
			for _, r := range OptionsOf(s, t) {
				p.Starts[t], p.Chosen[t] = start, r
				if Fits(s, p, t+1) {
					place(t + 1)
				}
			}
		}
	}
	place(0)
	return all
}
