package shop

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// lastEnd is the deadline of every drawn task, which keeps enumeration exact.
const lastEnd Time = 22

// eachShop calls test with so many small shops, the same ones in each run, and all the plans of each.
func eachShop(t *testing.T, n uint64, test func(s *Shop, all []Plan, random *rand.Rand)) {
	t.Helper()
	var s *Shop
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
func drawShop(random *rand.Rand) *Shop {
	between := func(least, most Time) Time { return least + Time(random.Int64N(int64(most-least+1))) }
	s := &Shop{Goal: Goal{Makespan: 1}}
	tasks := Task(between(2, 4))
	for _, name := range []string{"press", "oven"} {
		r, start := Resource{Name: name, Capacity: int64(between(1, 3))}, between(0, 5)
		if end := start + between(1, 15); random.IntN(4) > 0 {
			r.Leave = []Span{{start, end}, {end + 2, end + 3}}[:between(1, 2)]
		}
		s.Resources = append(s.Resources, r)
	}
	for t := range tasks {
		duration, earliest := between(1, 3), between(0, 8)
		if t == 0 && random.IntN(4) == 0 {
			duration = between(6, 12)
		}
		width := between(2, 60/Time(tasks)) // so that the plans are not too many
		s.Names, s.Durations, s.Choices = append(s.Names, fmt.Sprint("t", t)), append(s.Durations, duration), append(s.Choices, nil)
		s.Windows = append(s.Windows, Window{Task: t, Earliest: earliest, Latest: min(earliest+width, lastEnd-duration)})
		if r := &s.Resources[random.IntN(3)/2]; random.IntN(3) > 0 {
			r.Uses = append(r.Uses, Use{t, 1 + random.Int64N(r.Capacity)})
		} else {
			s.Choices[t] = []ResourceID{0, 1}
		}
		if t > 0 && random.IntN(4) == 0 {
			s.Arcs = append(s.Arcs, Arc{From: t - 1, To: t, Lag: between(-3, 3)})
		}
		switch random.IntN(6) {
		case 0:
			s.Goal.Starts = append(s.Goal.Starts, Term{t, int64(between(-2, 2))})
		case 1:
			s.Goal.Dues = append(s.Goal.Dues, Due{Task: t, Time: between(0, 12), Weight: 2})
		}
	}
	return s
}

// fits is the slow twin of [Shop.Check], for the first n tasks of p. It adds up the load of each moment.
func fits(s *Shop, p Plan, n Task) bool {
	if slices.ContainsFunc(s.Arcs, func(a Arc) bool { return a.To < n && p.Starts[a.To]-p.Starts[a.From] < a.Lag }) {
		return false
	}
	for id, r := range s.Resources {
		var load [2 * lastEnd]int64
		for _, leave := range r.Leave {
			for now := leave.Start; now < leave.End; now++ {
				load[now] = r.Capacity
			}
		}
		for t := range n {
			amount := int64(0)
			if i := slices.IndexFunc(r.Uses, func(u Use) bool { return u.Task == t }); i >= 0 {
				amount = r.Uses[i].Amount
			} else if p.Chosen[t] == ResourceID(id) {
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

func optionsOf(s *Shop, t Task) []ResourceID {
	if len(s.Choices[t]) == 0 {
		return []ResourceID{NoResource}
	}
	return s.Choices[t]
}

// plansOf returns every plan of a drawn shop.
func plansOf(s *Shop) (all []Plan) {
	p := s.newPlan()
	var place func(Task)
	place = func(t Task) {
		if t == s.Tasks() {
			all = append(all, Plan{slices.Clone(p.Starts), slices.Clone(p.Chosen)})
			return
		}
		for start := s.Windows[t].Earliest; start <= s.Windows[t].Latest; start++ {
			for _, r := range optionsOf(s, t) {
				p.Starts[t], p.Chosen[t] = start, r
				if fits(s, p, t+1) {
					place(t + 1)
				}
			}
		}
	}
	place(0)
	return all
}
