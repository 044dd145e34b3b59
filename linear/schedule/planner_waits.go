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
	// groups has, by task, groups of tasks that it waits for. Tasks share groups, to keep the size linear.
	groups [][][]shop.Task
}

// A loan is what a task takes from a resource or a stock at its start, and gives to it at its end.
type loan struct {
	task         shop.Task
	takes, gives int64
}

func waitsIn(s *shop.Shop, plan shop.Plan) *waits {
	w := &waits{s, plan, make([][][]shop.Task, s.Tasks())}
	for _, a := range s.Arcs {
		if !plan.Does(a.From.Task) || !plan.Does(a.To.Task) {
			continue
		}
		if ready := a.Ready(plan.At(a.From)); ready == plan.At(a.To) || !a.To.IsEnd && w.startsWhen(a.To.Task, ready) {
			w.add(a.To.Task, a.From.Task)
		}
	}
	for r, uses := range s.UsesIn(plan) {
		w.addShortages(s.Resources[r].Capacity, nil, mapped(uses, func(u shop.Use) loan { return loan{u.Task, u.Amount, u.Amount} }))
	}
	for _, h := range s.HandoversIn(plan) {
		if w.startsWhen(h.Second, plan.Ends[h.First]+h.Setup) {
			w.add(h.Second, h.First)
		}
	}
	loans := make([][]loan, len(s.Stocks))
	for t := range s.Tasks() {
		if plan.Does(t) {
			for _, f := range s.Activities[t].Modes[plan.Modes[t]].Flows {
				loans[f.Stock] = append(loans[f.Stock], loan{t, f.Takes, f.Gives})
			}
		}
	}
	for id, stock := range s.Stocks {
		w.addShortages(stock.Amount, stock.Deliveries, loans[id])
	}
	return w
}

func (w *waits) add(waiter shop.Task, group ...shop.Task) {
	w.groups[waiter] = append(w.groups[waiter], group)
}

// startsWhen reports whether t starts as soon as it is ready. One that pauses or works in shifts may let leave pass first.
func (w *waits) startsWhen(t shop.Task, ready shop.Time) bool {
	a, mode := &w.shop.Activities[t], w.plan.Modes[t]
	if ready >= 0 && (a.Pauses || a.Modes[mode].Time.Repeats()) {
		ready, _ = w.shop.Place(t, mode, ready)
	}
	return ready == w.plan.Starts[t]
}

// addShortages has each task wait for those that give to a level as it starts, if there was too little for it just before.
func (w *waits) addShortages(level int64, deliveries []shop.Delivery, loans []loan) {
	givers, change := map[shop.Time][]shop.Task{}, map[shop.Time]int64{}
	for _, d := range deliveries {
		change[d.At] += d.Amount
	}
	for _, l := range loans {
		change[w.plan.Starts[l.task]] -= l.takes
		if end := w.plan.Ends[l.task]; l.gives > 0 {
			givers[end] = append(givers[end], l.task)
			change[end] += l.gives
		}
	}
	levelBefore := map[shop.Time]int64{}
	for _, at := range slices.Sorted(maps.Keys(change)) {
		levelBefore[at] = level
		level += change[at]
	}
	ends := slices.Sorted(maps.Keys(givers))
	for _, l := range loans {
		passed, _ := slices.BinarySearch(ends, w.plan.Starts[l.task]+1)
		if passed > 0 && levelBefore[ends[passed-1]] < l.takes && w.startsWhen(l.task, ends[passed-1]) {
			w.add(l.task, givers[ends[passed-1]]...)
		}
	}
}
