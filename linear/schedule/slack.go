package schedule

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A task's slack is how much later it can start, pushing others ahead of it, while the order of work stays as it is.
//
// That order is a set of arcs. Besides the links, each task takes its resources and stock from those that gave them
// back before it, so any times that keep the arcs overload nothing: they form a resource flow.
// A backward pass then moves every task as late as it can go. Where a resource is shared, the flow is one of
// many, and another may allow more. So the figure can always be had, but is not always the most.

// A limit is the latest time of an event, and the rule that it comes from. The end of the plan has no rule.
type limit struct {
	time shop.Time
	rule string
}

// A slip is a plan whose tasks are being moved as late as they can go.
type slip struct {
	shop         *shop.Shop
	plan, latest shop.Plan
	into         [][]shop.Arc // by the task of To
	starts, ends []limit      // by task
	rules        []string     // by task: the one that limits it
}

// slipOf returns the latest plan that has the order of work and the makespan of a valid plan. It returns
// nil if it finds none in reasonable time, as where a cycle of links crawls across leave.
func slipOf(s *shop.Shop, plan shop.Plan) *slip {
	sl := &slip{shop: s, plan: plan, latest: plan.Clone(), into: make([][]shop.Arc, s.Tasks()), rules: make([]string, s.Tasks())}
	end := s.Makespan(plan)
	sl.starts, sl.ends = slices.Repeat([]limit{{time: min(end, shop.MaxTime)}}, len(sl.into)), slices.Repeat([]limit{{time: end}}, len(sl.into))
	for _, a := range s.Arcs {
		sl.addArc(a)
	}
	for _, h := range s.HandoversIn(plan) {
		sl.addArc(shop.Arc{From: shop.EndOf(h.First), To: shop.StartOf(h.Second), Lag: h.Setup})
	}
	for _, w := range s.Windows {
		sl.lower(w.Event, limit{w.Latest, w.Rule})
	}
	sl.holdRows()
	if !sl.settle() { // a first pass tells the flows which tasks have the least room anyway
		return nil
	}
	for _, l := range levelsIn(s, plan) {
		sl.addFlow(l)
	}
	return sl.checked()
}

// keepingDues goes on to make no task late, or later than it is. It returns nil as slipOf does.
func (sl *slip) keepingDues(p *Project) *slip {
	c := *sl
	c.latest, c.starts, c.ends, c.rules = sl.latest.Clone(), slices.Clone(sl.starts), slices.Clone(sl.ends), slices.Clone(sl.rules)
	for t := range c.shop.Tasks() {
		if due, ok := p.Tasks[t].Due.Time(); ok {
			c.lower(shop.EndOf(t), limit{max(shop.Time(due), c.plan.Ends[t]), p.Tasks[t].Name + " due"})
		}
	}
	return c.checked()
}

// checked settles sl, and returns it if the latest plan is valid, which proves each slack. Otherwise it returns nil.
func (sl *slip) checked() *slip {
	if !sl.settle() || sl.shop.Check(sl.latest) != nil {
		return nil
	}
	return sl
}

func (sl *slip) slack(t shop.Task) shop.Time { return sl.latest.Starts[t] - sl.plan.Starts[t] }

func (sl *slip) addArc(a shop.Arc) {
	if sl.plan.Does(a.From.Task) && sl.plan.Does(a.To.Task) {
		sl.into[a.To.Task] = append(sl.into[a.To.Task], a)
	}
}

// lower tightens the limit of an event, and reports whether that changed it.
func (sl *slip) lower(e shop.Event, to limit) bool {
	old := &sl.starts[e.Task]
	if e.IsEnd {
		old = &sl.ends[e.Task]
	}
	if to.time >= old.time {
		return false
	}
	*old = to
	return true
}

// holdRows keeps each task in place that would move a row towards one of its limits.
func (sl *slip) holdRows() {
	for _, row := range sl.shop.Rows {
		_, hasLower := row.Limits.Lower()
		_, hasUpper := row.Limits.Upper()
		for _, term := range row.Terms {
			if term.Coef > 0 && hasUpper || term.Coef < 0 && hasLower {
				sl.lower(shop.StartOf(term.Task), limit{sl.plan.Starts[term.Task], row.Rule})
			}
		}
	}
}

// addFlow has each taker of a level wait for some givers. It picks those that must end soonest anyway, to lose the least slack.
func (sl *slip) addFlow(l level) {
	const outside shop.Task = -1
	type move struct {
		at     shop.Time
		task   shop.Task
		amount int64 // negative if it takes
	}
	moves := []move{{0, outside, l.amount}}
	for _, d := range l.deliveries {
		moves = append(moves, move{d.At, outside, d.Amount})
	}
	for _, loan := range l.loans {
		moves = append(moves, move{sl.plan.Starts[loan.task], loan.task, -loan.takes}, move{sl.plan.Ends[loan.task], loan.task, loan.gives})
	}
	moves = slices.DeleteFunc(moves, func(m move) bool { return m.amount == 0 })
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(b.amount, a.amount)) })
	var pool []move // what has been given and not taken, by the latest time at which it comes
	for _, m := range moves {
		if m.amount > 0 {
			if m.task != outside {
				m.at = sl.latest.Ends[m.task]
			}
			pool = slices.Insert(pool, sort.Search(len(pool), func(i int) bool { return pool[i].at > m.at }), m)
		}
		for m.amount < 0 && len(pool) > 0 {
			giver := &pool[0]
			switch {
			case giver.task == outside:
			case m.task == outside:
				sl.lower(shop.EndOf(giver.task), limit{m.at, l.rule})
			default:
				sl.addArc(shop.Arc{From: shop.EndOf(giver.task), To: shop.StartOf(m.task)})
			}
			taken := min(giver.amount, -m.amount)
			giver.amount, m.amount = giver.amount-taken, m.amount+taken
			if giver.amount == 0 {
				pool = pool[1:]
			}
		}
	}
}

// settle passes the limits back along the arcs until none changes, and reports whether it got there.
func (sl *slip) settle() bool {
	var queue []shop.Task
	isQueued, budget := make([]bool, len(sl.into)), 1<<20
	for t := sl.shop.Tasks() - 1; t >= 0; t-- {
		if sl.plan.Does(t) {
			queue, isQueued[t], budget = append(queue, t), true, budget+64*(1+len(sl.into[t]))
		}
	}
	slices.SortStableFunc(queue, func(a, b shop.Task) int {
		return cmp.Or(cmp.Compare(sl.plan.Starts[b], sl.plan.Starts[a]), cmp.Compare(sl.plan.Ends[b], sl.plan.Ends[a]))
	})
	for ; len(queue) > 0 && budget > 0; queue = queue[1:] {
		t := queue[0]
		isQueued[t], budget = false, budget-1-len(sl.into[t])
		sl.place(t)
		for _, a := range sl.into[t] {
			by := sl.latest.At(a.To)
			from := lastWhere(sl.plan.At(a.From), by-a.Lag, func(from shop.Time) bool { return a.Ready(from) <= by })
			if sl.lower(a.From, limit{from, sl.rules[t]}) && !isQueued[a.From.Task] {
				queue, isQueued[a.From.Task] = append(queue, a.From.Task), true
			}
		}
	}
	return len(queue) == 0
}

// place puts t as late as its limits and its leave allow.
func (sl *slip) place(t shop.Task) {
	mode, byStart, byEnd := sl.plan.Modes[t], sl.starts[t], sl.ends[t]
	from := lastWhere(sl.plan.Starts[t], byEnd.time-sl.shop.Activities[t].Modes[mode].Duration, func(from shop.Time) bool {
		_, end := sl.shop.Place(t, mode, from)
		return end <= byEnd.time
	})
	sl.rules[t] = byEnd.rule
	if from > byStart.time {
		sl.rules[t] = byStart.rule
		from = lastWhere(sl.plan.Starts[t], byStart.time, func(from shop.Time) bool {
			start, _ := sl.shop.Place(t, mode, from)
			return start <= byStart.time
		})
	}
	sl.latest.Starts[t], sl.latest.Ends[t] = sl.shop.Place(t, mode, from)
}

// lastWhere returns the last time in low..high that passes a test. Low passes, as does any time between it and one that passes.
func lastWhere(low, high shop.Time, passes func(shop.Time) bool) shop.Time {
	if passes(high) {
		return high
	}
	for low+1 < high {
		if middle := low + (high-low)/2; passes(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
