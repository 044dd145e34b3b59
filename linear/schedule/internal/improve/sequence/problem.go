package sequence

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A problem is a shop laid out for the decoder. It has one task more, the sink, which follows
// all others and is due at 0, so that the makespan is a lateness like any other.
type problem struct {
	shop     *shop.Shop
	tasks    []task    // the sink is last
	machines []machine // by resource, and then one that stands for none
	orders   []order
	byDate   []int32 // the orders
	sink     shop.Task
	none     shop.ResourceID

	// The scales of the goal, from which penalties and temperatures are derived.
	duration float64 // of a typical task
	weight   float64 // the typical cost of one unit of delay
	step     float64 // the typical cost of a small change
	penalty  float64 // the cost of each unit by which a deadline is missed
}

type task struct {
	modes   []mode
	before  []arc
	release shop.Time
	// An end up to freeUntil costs nothing and breaks no deadline, which spares most tasks a look at the rest.
	freeUntil shop.Time
	family    shop.Family
	pauses    bool
	skippable bool // it is optional, and all that follows it can be left out with it

	order                  int32 // its index in orders
	after                  []shop.Task
	dues                   []shop.Due
	latestStart, latestEnd shop.Time
	shortest               shop.Time // of its modes' durations
	target                 shop.Time // the latest end that makes neither it nor a successor late
}

// An order is a set of tasks that arcs connect.
type order struct {
	tasks   []shop.Task // in topological order
	date    shop.Time   // the first of their due dates and deadlines
	isChain bool        // each task follows the one before
}

type mode struct {
	duration shop.Time
	cost     float64
	machine  shop.ResourceID
}

// An arc holds a task back until lag after the start or the end of another.
type arc struct {
	lag     shop.Time
	from    shop.Task
	fromEnd bool
}

// release returns the earliest start that a allows, given the slot of its first task.
func (a arc) release(from *slot) shop.Time {
	if a.fromEnd {
		return from.end + a.lag
	}
	return from.start + a.lag
}

// newProblem returns nil if s has a rule or a goal that the decoder does not know.
func newProblem(s *shop.Shop) *problem {
	goal := s.Goal
	if s.Tasks() == 0 || len(s.Rows)+len(s.Stocks)+len(goal.Starts) > 0 || goal.Earliness != 0 || goal.Changes != 0 || s.Extension != nil {
		return nil
	}
	p := &problem{shop: s, tasks: make([]task, s.Tasks()+1), sink: s.Tasks(), none: shop.ResourceID(len(s.Resources))}
	if !p.readModes() || !p.readArcs() {
		return nil
	}
	sorted := p.topologicalOrder()
	if len(sorted) < int(p.sink) {
		return nil
	}
	p.machines = newMachines(s)
	p.readDates()
	p.findOrders(sorted)
	p.passBackward(sorted)
	p.addSink()
	p.measure()
	return p
}

// readModes reports whether each mode needs at most one resource, and so much of it that no two fit.
func (p *problem) readModes() bool {
	for t, a := range p.shop.Activities {
		tk := &p.tasks[t]
		*tk = task{family: a.Family, pauses: a.Pauses, skippable: a.Optional, shortest: shop.MaxTime, latestStart: shop.MaxTime, latestEnd: shop.NoLatest}
		for _, m := range a.Modes {
			machine := p.none
			for _, need := range m.Needs {
				if machine != p.none || 2*need.Amount <= p.shop.Resources[need.Resource].Capacity {
					return false
				}
				machine = need.Resource
			}
			tk.modes = append(tk.modes, mode{m.Duration, float64(m.Cost), machine})
			tk.shortest = min(tk.shortest, m.Duration)
		}
	}
	return true
}

// readArcs reports whether each arc holds back a start by a fixed lag that is not negative.
// Then a list that is sorted by start respects the arcs.
func (p *problem) readArcs() bool {
	for _, a := range p.shop.Arcs {
		if a.To.IsEnd || a.Lag < 0 || a.Elapsed != nil {
			return false
		}
		from, to := &p.tasks[a.From.Task], &p.tasks[a.To.Task]
		from.after = append(from.after, a.To.Task)
		from.skippable = from.skippable && a.Requires
		to.before = append(to.before, arc{a.Lag, a.From.Task, a.From.IsEnd})
	}
	return true
}

// topologicalOrder lacks some tasks if there is a cycle. It never has the sink.
func (p *problem) topologicalOrder() (sorted []shop.Task) {
	waiting := make([]int, p.sink)
	for t := range p.sink {
		waiting[t] = len(p.tasks[t].before)
		if waiting[t] == 0 {
			sorted = append(sorted, t)
		}
	}
	for i := 0; i < len(sorted); i++ {
		for _, next := range p.tasks[sorted[i]].after {
			waiting[next]--
			if waiting[next] == 0 {
				sorted = append(sorted, next)
			}
		}
	}
	return sorted
}

func (p *problem) readDates() {
	for _, w := range p.shop.Windows {
		if tk := &p.tasks[w.Event.Task]; w.Event.IsEnd {
			tk.release, tk.latestEnd = max(tk.release, w.Earliest-tk.shortest), min(tk.latestEnd, w.Latest)
		} else {
			tk.release, tk.latestStart = max(tk.release, w.Earliest), min(tk.latestStart, w.Latest)
		}
	}
	for _, due := range p.shop.Goal.Dues {
		p.tasks[due.Task].dues = append(p.tasks[due.Task].dues, due)
	}
	for t := range p.sink {
		tk := &p.tasks[t]
		tk.target = min(tk.latestEnd, tk.latestStart+tk.shortest, shop.MaxTime)
		for _, due := range tk.dues {
			tk.target = min(tk.target, due.Time)
		}
		tk.freeUntil = tk.target
		if slices.ContainsFunc(tk.dues, func(due shop.Due) bool { return due.Least > 0 }) {
			tk.freeUntil = -1
		}
	}
}

// findOrders groups the tasks that arcs connect, each group in topological order.
func (p *problem) findOrders(sorted []shop.Task) {
	seen := make([]bool, p.sink)
	var stack []shop.Task
	visit := func(t shop.Task) {
		if !seen[t] {
			seen[t], p.tasks[t].order, stack = true, int32(len(p.orders)), append(stack, t)
		}
	}
	for first := range p.sink {
		if seen[first] {
			continue
		}
		for visit(first); len(stack) > 0; {
			tk := &p.tasks[stack[len(stack)-1]]
			stack = stack[:len(stack)-1]
			for _, a := range tk.before {
				visit(a.from)
			}
			for _, next := range tk.after {
				visit(next)
			}
		}
		p.byDate = append(p.byDate, int32(len(p.orders)))
		p.orders = append(p.orders, order{date: never, isChain: true})
	}
	for _, t := range sorted {
		tk := &p.tasks[t]
		o := &p.orders[tk.order]
		o.isChain = o.isChain && len(tk.before) <= 1 && len(tk.after) <= 1
		o.tasks, o.date = append(o.tasks, t), min(o.date, tk.target)
	}
	slices.SortStableFunc(p.byDate, func(a, b int32) int { return cmp.Compare(p.orders[a].date, p.orders[b].date) })
}

// passBackward hands the targets, and the need to be done, from each task to its predecessors.
func (p *problem) passBackward(sorted []shop.Task) {
	for _, t := range slices.Backward(sorted) {
		tk := &p.tasks[t]
		for _, a := range tk.before {
			from, latest := &p.tasks[a.from], tk.target-tk.shortest-a.lag
			if !a.fromEnd {
				latest += from.shortest
			}
			from.target = max(min(from.target, latest), -never)
			from.skippable = from.skippable && tk.skippable
		}
	}
}

func (p *problem) addSink() {
	sink := &p.tasks[p.sink]
	*sink = task{modes: []mode{{machine: p.none}}, freeUntil: never, latestStart: never, latestEnd: never}
	if p.shop.Goal.Makespan == 0 {
		return
	}
	sink.freeUntil, sink.dues = 0, []shop.Due{{Task: p.sink, Weight: p.shop.Goal.Makespan}}
	followed := make([]bool, p.sink)
	for _, tk := range p.tasks {
		for _, a := range tk.before {
			followed[a.from] = followed[a.from] || a.fromEnd && !tk.skippable
		}
	}
	for t := range p.sink {
		if !followed[t] {
			sink.before = append(sink.before, arc{from: t, fromEnd: true})
			p.tasks[t].after = append(p.tasks[t].after, p.sink)
		}
	}
}

// machinesAreAlike reports whether it makes no difference which of its machines a task gets, but for when they are free.
func (p *problem) machinesAreAlike() bool {
	for _, tk := range p.tasks {
		for _, m := range tk.modes {
			if m.duration != tk.shortest || m.cost != tk.modes[0].cost || p.machines[m.machine].setups != nil {
				return false
			}
		}
	}
	return true
}
