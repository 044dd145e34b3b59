package schedule

import (
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// waits says which tasks of a plan hold which back.
type waits struct {
	shop *shop.Shop
	plan shop.Plan
	of   [][]wait // by task
}

// A wait is a group of tasks that another waits for, and why. Waits share groups, to keep the size linear.
type wait struct {
	tasks []shop.Task // none for a delivery
	cause cause
	link  *shop.Arc // if that is the cause
	name  string    // or else that of the resource or the stock
}

type cause uint8

const (
	awaitsLink cause = iota
	awaitsResource
	awaitsSetup
	awaitsStock
	awaitsDelivery
)

// A level is a resource or a stock, as a plan uses it.
type level struct {
	cause      cause
	name, rule string
	amount     int64 // at first
	deliveries []shop.Delivery
	loans      []loan
}

// A loan is what a task takes from a level at its start, and gives to it at its end.
type loan struct {
	task         shop.Task
	takes, gives int64
}

func levelsIn(s *shop.Shop, plan shop.Plan) (levels []level) {
	for id, uses := range s.UsesIn(plan) {
		r, loans := &s.Resources[id], mapped(uses, func(u shop.Use) loan { return loan{u.Task, u.Amount, u.Amount} })
		levels = append(levels, level{awaitsResource, r.Name, r.Rule(), r.Capacity, nil, loans})
	}
	for _, stock := range s.Stocks {
		levels = append(levels, level{awaitsStock, stock.Name, stock.Rule(), stock.Amount, stock.Deliveries, nil})
	}
	for t := range s.Tasks() {
		if plan.Does(t) {
			for _, f := range s.Activities[t].Modes[plan.Modes[t]].Flows {
				stock := &levels[len(s.Resources)+int(f.Stock)]
				stock.loans = append(stock.loans, loan{t, f.Takes, f.Gives})
			}
		}
	}
	return levels
}

func waitsIn(s *shop.Shop, plan shop.Plan) *waits {
	w := &waits{s, plan, make([][]wait, s.Tasks())}
	for i := range s.Arcs {
		a := &s.Arcs[i]
		if !plan.Does(a.From.Task) || !plan.Does(a.To.Task) {
			continue
		}
		if ready := a.Ready(plan.At(a.From)); ready == plan.At(a.To) || !a.To.IsEnd && w.startsWhen(a.To.Task, ready) {
			w.add(a.To.Task, wait{tasks: []shop.Task{a.From.Task}, cause: awaitsLink, link: a})
		}
	}
	levels := levelsIn(s, plan)
	for _, resource := range levels[:len(s.Resources)] {
		w.addShortages(resource)
	}
	for _, h := range s.HandoversIn(plan) {
		if w.startsWhen(h.Second, plan.Ends[h.First]+h.Setup) {
			w.add(h.Second, wait{tasks: []shop.Task{h.First}, cause: awaitsSetup, name: s.Resources[h.Resource].Name})
		}
	}
	for _, stock := range levels[len(s.Resources):] {
		w.addShortages(stock)
	}
	return w
}

func (w *waits) add(waiter shop.Task, why wait) { w.of[waiter] = append(w.of[waiter], why) }

// startsWhen reports whether t starts as soon as it is ready. One that pauses or works in shifts may let leave pass first.
func (w *waits) startsWhen(t shop.Task, ready shop.Time) bool {
	a, mode := &w.shop.Activities[t], w.plan.Modes[t]
	if ready >= 0 && (a.Pauses || a.Modes[mode].Time.Repeats()) {
		ready, _ = w.shop.Place(t, mode, ready)
	}
	return ready == w.plan.Starts[t]
}

// addShortages has each task wait for what is given to a level as it starts, if there was too little for it just before.
func (w *waits) addShortages(l level) {
	givers, change := map[shop.Time][]shop.Task{}, map[shop.Time]int64{}
	var arrivals []shop.Time
	for _, d := range l.deliveries {
		change[d.At] += d.Amount
		if d.Amount > 0 {
			arrivals = append(arrivals, d.At)
		}
	}
	for _, loan := range l.loans {
		change[w.plan.Starts[loan.task]] -= loan.takes
		if end := w.plan.Ends[loan.task]; loan.gives > 0 {
			givers[end] = append(givers[end], loan.task)
			change[end] += loan.gives
		}
	}
	amount, amountBefore := l.amount, map[shop.Time]int64{}
	for _, at := range slices.Sorted(maps.Keys(change)) {
		amountBefore[at] = amount
		amount += change[at]
	}
	// awaited returns the last of some times up to the start of a loan, and whether the loan waits for it.
	awaited := func(times []shop.Time, loan loan) (shop.Time, bool) {
		passed, _ := slices.BinarySearch(times, w.plan.Starts[loan.task]+1)
		if passed == 0 {
			return 0, false
		}
		at := times[passed-1]
		return at, amountBefore[at] < loan.takes && w.startsWhen(loan.task, at)
	}
	ends := slices.Sorted(maps.Keys(givers))
	for _, loan := range l.loans {
		if end, ok := awaited(ends, loan); ok {
			w.add(loan.task, wait{tasks: givers[end], cause: l.cause, name: l.name})
		}
		if _, ok := awaited(arrivals, loan); ok {
			w.add(loan.task, wait{cause: awaitsDelivery, name: l.name})
		}
	}
}
