package sequence

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A rule is a way to build a list from nothing.
type rule struct {
	greed greed
	// lookahead is the slack, in typical durations, that makes an order e times less urgent. With 0 the orders go by date alone.
	lookahead float64
	// focus is how much more the work on a busy machine counts, in the size of an order. With 0 all work counts the same.
	focus float64
	// rivals is the number of ready tasks that compete for each place in the list. With 0 each order stays in one piece.
	rivals int
	// patience is how long, in typical durations, a machine may wait for a task that ranks one place higher.
	patience float64
}

// dispatch builds and decodes a list, and returns its cost.
func (d *decoder) dispatch(r rule) float64 {
	d.greed, d.list[d.sink] = r.greed, entry{task: d.sink}
	d.listOrders(r)
	if r.rivals > 0 {
		d.interleave(r)
	}
	cost := d.place(d.list[d.sink]).cost
	for _, at := range d.slots[:d.sink] {
		cost += at.cost
	}
	return cost
}

// listOrders places whole orders by apparent tardiness cost (Vepsalainen and Morton): the next one has
// the greatest weight/size · exp(−slack/lookahead). Among the orders that have slack, and among those
// that have none, that ranking does not change with time, so two heaps hold it.
func (d *decoder) listOrders(r rule) {
	worth, scale := d.worths(r.focus), r.lookahead*d.duration
	var early, late queue
	for _, o := range d.byDate {
		early.push(o, float64(d.orders[o].date)-scale*worth[o])
	}
	d.rewind(0)
	listed, overdue := make([]bool, len(d.orders)), 0
	var clock float64 // when the next order will end, roughly
	for filled := 0; filled < int(d.sink); {
		for ; scale > 0 && overdue < len(d.byDate) && float64(d.orders[d.byDate[overdue]].date) <= clock; overdue++ {
			if o := d.byDate[overdue]; !listed[o] {
				late.push(o, -scale*worth[o])
			}
		}
		for len(early) > 0 && (listed[early[0].id] || scale > 0 && float64(d.orders[early[0].id].date) <= clock) {
			early.pop()
		}
		next := &early
		if len(early) == 0 || len(late) > 0 && clock+late[0].key < early[0].key {
			next = &late
		}
		o, end := next.pop(), shop.Time(0)
		for _, t := range d.orders[o].tasks {
			d.list[filled] = entry{t, anyMode}
			end = max(end, d.place(d.list[filled]).end)
			filled++
		}
		listed[o], clock = true, max(clock, float64(end))
	}
	d.spent += 4 * sortCost * int64(len(d.orders))
}

// worths returns, by order, the logarithm of weight/size. The size is its work, where that on a machine counts by load^focus.
func (d *decoder) worths(focus float64) []float64 {
	prices := make([]float64, len(d.machines))
	for _, tk := range d.tasks {
		for _, m := range tk.modes {
			prices[m.machine] += float64(tk.shortest) / float64(len(tk.modes))
		}
	}
	prices[d.none] = 0
	greatest := max(1, slices.Max(prices))
	for m, load := range prices[:d.none] {
		prices[m] = math.Pow(load/greatest, focus)
	}
	worths := make([]float64, len(d.orders))
	for o, order := range d.orders {
		size, weight := d.duration/100, 0.01 // so that the logarithm is finite
		for _, t := range order.tasks {
			tk := &d.tasks[t]
			size += float64(tk.shortest) * prices[tk.modes[0].machine]
			weight += d.urgency(tk)
		}
		worths[o] = math.Log(weight / size)
	}
	d.spent += 3 * taskCost * int64(d.sink)
	return worths
}

// interleave lists the tasks anew, one at a time: of the ready tasks that rank highest, the one that can start first.
// Tasks rank as they are listed, or by their latest starts if the rule goes by date alone.
func (d *decoder) interleave(r rule) {
	ranks, waiting := make([]float64, d.sink), make([]int, len(d.tasks))
	var ready queue
	for i, e := range d.list[:d.sink] {
		tk := &d.tasks[e.task]
		ranks[e.task], waiting[e.task] = float64(i), len(tk.before)
		if r.lookahead == 0 {
			ranks[e.task] = float64(tk.target - tk.shortest)
		}
		if len(tk.before) == 0 {
			ready.push(int32(e.task), ranks[e.task])
		}
	}
	d.rewind(0)
	var rivals queue
	for i := range d.list[:d.sink] {
		for len(ready) > 0 && (len(rivals) < r.rivals || ready[0].key < rivals[len(rivals)-1].key) {
			at, _ := slices.BinarySearchFunc(rivals, ready[0], func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), -1) })
			rivals = slices.Insert(rivals, at, ready[0])
			ready.pop()
		}
		for ; len(rivals) > r.rivals; rivals = rivals[:len(rivals)-1] {
			ready.push(rivals[len(rivals)-1].id, rivals[len(rivals)-1].key)
		}
		winner, least := 0, math.Inf(1)
		for j, rival := range rivals {
			if score := float64(d.fit(entry{shop.Task(rival.id), anyMode}).start) + r.patience*d.duration*float64(j); score < least {
				winner, least = j, score
			}
		}
		d.list[i] = entry{shop.Task(rivals[winner].id), anyMode}
		d.place(d.list[i])
		rivals = slices.Delete(rivals, winner, winner+1)
		for _, next := range d.tasks[d.list[i].task].after {
			waiting[next]--
			if waiting[next] == 0 {
				ready.push(int32(next), ranks[next])
			}
		}
	}
	d.spent += 4 * sortCost * int64(d.sink)
}

// A queue is a binary heap of orders or tasks, with the least key first.
type queue []keyed

type keyed struct {
	id  int32
	key float64
}

func (q *queue) Len() int           { return len(*q) }
func (q *queue) Less(i, j int) bool { return (*q)[i].key < (*q)[j].key }
func (q *queue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

// Push and Pop complete [heap.Interface]. The queue passes no value through them, since that would allocate.
func (q *queue) Push(x any) { *q = append(*q, x.(keyed)) }
func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

func (q *queue) push(id int32, key float64) {
	*q = append(*q, keyed{id, key})
	heap.Fix(q, len(*q)-1)
}

func (q *queue) pop() int32 {
	id := (*q)[0].id
	heap.Pop(q)
	return id
}
