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
// Every second one has only tasks of fixed length, capacities, leave and lags; the others mix in every rule.
func EachShop(t *testing.T, n uint64, test func(s *shop.Shop, all []shop.Plan, random *rand.Rand)) {
	t.Helper()
	var s *shop.Shop
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("shop %d: %+v", seed, *s)
		}
	}()
	for ; seed < n; seed++ {
		d := drawing{Rand: rand.New(rand.NewPCG(seed, 1)), shop: &shop.Shop{Goal: shop.Goal{Makespan: 1}}, isRich: seed%2 == 1}
		s = d.draw()
		test(s, plansOf(s), d.Rand)
	}
}

// A drawing is a shop in the making.
type drawing struct {
	*rand.Rand
	shop          *shop.Shop
	isRich        bool
	countsChanges bool // with a weight, or to break ties
}

func (d drawing) between(least, most shop.Time) shop.Time {
	return least + shop.Time(d.Int64N(int64(most-least+1)))
}

// rarely reports true once in so many times, and only for a shop with every rule.
func (d drawing) rarely(times int) bool { return d.isRich && d.IntN(times) == 0 }

// draw draws short tasks around a leave, or a long task, that is often long enough for the timetable to jump.
func (d drawing) draw() *shop.Shop {
	s := d.shop
	s.Resources = []shop.Resource{d.resource("press"), d.resource("oven")}
	if d.rarely(2) {
		s.Stocks = []shop.Stock{{Name: "steel", Amount: d.Int64N(4), Deliveries: []shop.Delivery{{At: d.between(0, 12), Amount: d.Int64N(5) - 1}}}}
	}
	weight := func() int64 {
		if d.rarely(3) {
			return 1 + d.Int64N(3)
		}
		return 0
	}
	s.Goal.LateTasks, s.Goal.Earliness, s.Goal.Setups, s.Goal.Changes = weight(), weight(), weight(), weight()
	d.countsChanges = s.Goal.Changes > 0 || d.rarely(4)
	tasks := shop.Task(d.between(2, 4))
	for t := range tasks {
		d.addTask(t, tasks)
	}
	s.MergeLeave()
	return s
}

func (d drawing) resource(name string) shop.Resource {
	r, start := shop.Resource{Name: name, Capacity: int64(d.between(1, 3))}, d.between(0, 5)
	var once []shop.Span
	var cycle shop.Cycle
	if end := start + d.between(1, 15); d.IntN(4) > 0 && !d.rarely(2) {
		once = []shop.Span{{Start: start, End: end}, {Start: end + 2, End: end + 3}}[:d.between(1, 2)]
	}
	if first := d.between(0, 3); d.rarely(3) {
		cycle = shop.Cycle{From: 2, Period: 5, Spans: []shop.Span{{Start: first, End: first + d.between(1, 2)}}}
	}
	r.Time = shop.NewTimeline(once, cycle)
	if d.rarely(2) {
		var changeovers []shop.Changeover
		for pair := range shop.Family(9) {
			changeovers = append(changeovers, shop.Changeover{From: 1 + pair/3, To: 1 + pair%3, Time: []shop.Time{0, 0, 1, 2, 6}[d.IntN(5)]})
		}
		r.Capacity, r.Setups = 1, shop.NewSetups(changeovers)
	}
	return r
}

func (d drawing) mode(duration shop.Time) shop.Mode {
	mode, first := shop.Mode{Duration: duration}, shop.ResourceID(d.IntN(3)/2)
	for r := first; r < 2 && duration > 0 && (r == first || d.rarely(4)); r++ {
		mode.Needs = append(mode.Needs, shop.Need{Resource: r, Amount: 1 + d.Int64N(d.shop.Resources[r].Capacity)})
	}
	if d.rarely(4) {
		mode.Cost = d.Int64N(4)
	}
	if len(d.shop.Stocks) > 0 && d.IntN(3) > 0 {
		mode.Flows = []shop.Flow{{Takes: d.Int64N(3), Gives: d.Int64N(2) * d.Int64N(4)}}
	}
	return mode
}

func (d drawing) addTask(t, tasks shop.Task) {
	s, duration, earliest := d.shop, d.between(1, 3), d.between(0, 8)
	if t == 0 && d.IntN(4) == 0 {
		duration = d.between(6, 12)
	}
	a := shop.Activity{Name: fmt.Sprint("t", t), Modes: []shop.Mode{d.mode(duration)}, Family: shop.Family(d.IntN(4)), Pauses: d.rarely(2)}
	switch {
	case d.rarely(2):
		for range 1 + d.IntN(5)/4 {
			a.Modes = append(a.Modes, d.mode(d.between(0, 4)))
		}
	case d.IntN(3) == 0:
		a.Modes = []shop.Mode{{Duration: duration, Needs: []shop.Need{{Resource: 0, Amount: 1}}}, {Duration: duration, Needs: []shop.Need{{Resource: 1, Amount: 1}}}}
	}
	if d.rarely(4) {
		a.Optional, a.SkipCost = true, d.Int64N(12)
	}
	s.Activities = append(s.Activities, a)
	width := d.between(2, 60/shop.Time(tasks)/shop.Time(len(a.Modes))) // so that the plans are not too many
	s.Windows = append(s.Windows, shop.Window{Event: shop.StartOf(t), Earliest: earliest, Latest: earliest + width}, shop.Window{Event: shop.EndOf(t), Latest: LastEnd})
	if t > 0 && d.IntN(3) == 0 {
		s.Arcs = append(s.Arcs, shop.Arc{
			From: shop.Event{Task: t - 1, IsEnd: d.rarely(2)}, To: shop.Event{Task: t, IsEnd: d.rarely(4)}, Lag: d.between(-3, 3), Requires: d.rarely(2),
		})
		if d.rarely(3) {
			elapse(&s.Arcs[len(s.Arcs)-1], d.between(1, 5))
		}
	}
	switch kind := d.IntN(6); {
	case kind == 0 && !a.Optional:
		s.Goal.Starts = append(s.Goal.Starts, shop.Term{Task: t, Coef: int64(d.between(-2, 2))})
	case kind == 1 || d.rarely(3):
		s.Goal.Dues = append(s.Goal.Dues, shop.Due{Task: t, Time: d.between(0, 12), Weight: d.Int64N(3)})
	}
	if was := (shop.Placed{Task: t, Mode: shop.ModeID(d.IntN(4) - 1)}); d.countsChanges {
		if was.Mode != shop.Skipped {
			was.Start = earliest + d.between(0, 2)
		}
		s.Goal.Earlier = append(s.Goal.Earlier, was)
	}
}

// elapse gives an arc a lag on a wall clock that has two days off after every five.
func elapse(a *shop.Arc, lag shop.Time) {
	ready := func(from shop.Time) shop.Time {
		const ahead = 100 // whole weeks, so that no number is negative
		day := (from+ahead)/5*7 + (from+ahead)%5 + lag
		return day/7*5 + min(day%7, 5) - ahead
	}
	a.Rule, a.Lag, a.Elapsed = "drying", 0, &shop.Elapsed{Ready: ready, Longest: lag, Period: 5}
}

// plansOf returns every plan of a drawn shop.
func plansOf(s *shop.Shop) (all []shop.Plan) {
	p := s.NewPlan()
	var place func(shop.Task)
	place = func(t shop.Task) {
		if t == s.Tasks() {
			if Fits(s, p, t) {
				all = append(all, p.Clone())
			}
			return
		}
		if s.Activities[t].Optional {
			p.Starts[t], p.Ends[t], p.Modes[t] = 0, 0, shop.Skipped
			place(t + 1)
		}
		for start := s.Windows[2*t].Earliest; start <= s.Windows[2*t].Latest; start++ {
			for k := range shop.ModeID(len(s.Activities[t].Modes)) {
				p.Starts[t], p.Ends[t], p.Modes[t] = start, EndOf(s, t, k, start), k
				if p.Ends[t] <= LastEnd && Fits(s, p, t+1) {
					place(t + 1)
				}
			}
		}
	}
	place(0)
	return slices.Clip(all)
}
