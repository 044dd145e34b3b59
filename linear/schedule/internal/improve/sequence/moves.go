package sequence

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// Most moves go no further than so many tasks, or orders.
const taskReach, orderReach = 48, 16

// move changes the list within the window, keeps it in topological order, and returns the positions
// from..to that it has changed. They are equal if it found nothing to do. So does each kind of move below.
func (a *annealer) move() (from, to int) {
	i := a.anywhere()
	switch {
	case a.tasks[a.list[i].task].skippable && a.oneIn(4):
		return a.toggle(i)
	case a.wholeOrders:
		return a.moveOrder(i)
	}
	return a.moveTask(i)
}

// moveTask changes any list.
func (a *annealer) moveTask(i int) (from, to int) {
	switch percent := a.roll(100); {
	case percent < 25:
		return a.shiftTask(i)
	case percent < 45:
		return a.swapTasks(i)
	case percent < 55:
		return a.swapMachines(i, a.near(i, taskReach))
	case percent < 80:
		return a.swapOrders(i, a.near(i, taskReach))
	}
	return a.shiftOrder(i, a.near(i, taskReach))
}

// room returns the first and the last position to which the task at i can move.
func (a *annealer) room(i int) (first, last int) {
	tk := &a.tasks[a.list[i].task]
	first, last = a.start, a.end-1
	for _, before := range tk.before {
		first = max(first, a.position[before.from]+1)
	}
	for _, next := range tk.after {
		last = min(last, a.position[next]-1)
	}
	return first, last
}

// shiftTask moves one task, in the list or to another machine.
func (a *annealer) shiftTask(i int) (from, to int) {
	first, last := a.room(i)
	j := min(max(a.near(i, taskReach), first), last)
	if t := a.list[i].task; a.pinned && len(a.tasks[t].modes) > 1 && a.oneIn(2) {
		a.list[i].mode = a.otherMode(t)
	} else if a.pinned && !a.passesRival(i, j) {
		return 0, 0
	}
	a.shift(i, j)
	return min(i, j), max(i, j) + 1
}

// passesRival reports whether moving the task at i to j changes the queue of its machine.
func (a *annealer) passesRival(i, j int) bool {
	t := a.list[i].task
	return slices.ContainsFunc(a.list[min(i, j):max(i, j)+1], func(e entry) bool {
		return e.task != t && a.slots[e.task].machine == a.slots[t].machine
	})
}

func (a *annealer) shift(i, j int) {
	moved := a.list[i]
	if i < j {
		copy(a.list[i:j], a.list[i+1:])
	} else {
		copy(a.list[j+1:i+1], a.list[j:])
	}
	a.list[j] = moved
}

// swapTasks gives the task at i the place of one whose machine it can use, and the other way round.
func (a *annealer) swapTasks(i int) (from, to int) {
	first, last := a.room(i)
	for range 6 {
		a.spent += taskCost
		j := a.near(i, taskReach/2)
		if j == i || j < first || j > last || a.modeOn(a.list[i].task, a.slots[a.list[j].task].machine) == anyMode {
			continue
		}
		if first, last := a.room(j); first <= i && i <= last {
			a.list[i], a.list[j] = a.list[j], a.list[i]
			a.tradeMachines(i, j)
			return min(i, j), max(i, j) + 1
		}
	}
	return 0, 0
}

// swapMachines lets the machine of the task at i and another trade all that they can of their queues between i and j.
func (a *annealer) swapMachines(i, j int) (from, to int) {
	t := a.list[i].task
	one, other := a.slots[t].machine, a.tasks[t].modes[a.otherMode(t)].machine
	if one == other || !a.pinned {
		return 0, 0
	}
	from, to = min(i, j), max(i, j)+1
	for k := from; k < to; k++ {
		switch a.slots[a.list[k].task].machine {
		case one:
			a.assign(k, other)
		case other:
			a.assign(k, one)
		}
	}
	return from, to
}

// toggle leaves out the task at i, and so all that follow it. If it is left out, it comes back: alone, or with its order.
func (a *annealer) toggle(i int) (from, to int) {
	from, to = i, i+1
	if a.list[i].mode != shop.Skipped {
		a.list[i].mode = shop.Skipped
		return from, to
	}
	a.list[i].mode = anyMode
	if a.oneIn(2) {
		for _, t := range a.orders[a.tasks[a.list[i].task].order].tasks {
			if k := a.position[t]; a.start <= k && k < a.end && a.list[k].mode == shop.Skipped {
				a.list[k].mode, from, to = anyMode, min(from, k), max(to, k+1)
			}
		}
	}
	return from, to
}

// free leaves the mode of the task at i to the decoder, unless the task is left out.
func (a *annealer) free(i int) {
	if a.list[i].mode != shop.Skipped {
		a.list[i].mode = anyMode
	}
}

// tradeMachines gives each of the tasks at i and j the machine that the other has had.
func (a *annealer) tradeMachines(i, j int) {
	if one, other := a.slots[a.list[i].task].machine, a.slots[a.list[j].task].machine; a.pinned && one != other {
		a.assign(i, other)
		a.assign(j, one)
	}
}

// assign puts the task at i on a machine, if it can run there.
func (a *annealer) assign(i int, machine shop.ResourceID) {
	if id := a.modeOn(a.list[i].task, machine); id != anyMode {
		a.list[i].mode = id
	}
}

// modeOn returns the first mode of t that uses a machine, or anyMode.
func (a *annealer) modeOn(t shop.Task, machine shop.ResourceID) shop.ModeID {
	for id, m := range a.tasks[t].modes {
		if m.machine == machine {
			return shop.ModeID(id)
		}
	}
	return anyMode
}

// otherMode returns a mode that t does not have, if there is one.
func (a *annealer) otherMode(t shop.Task) shop.ModeID {
	modes := len(a.tasks[t].modes)
	return shop.ModeID((int(a.slots[t].mode) + 1 + a.roll(max(1, modes-1))) % modes)
}

func (a *annealer) anywhere() int { return a.start + a.roll(a.end-a.start) }

// near returns a position of the window, mostly within reach of i, and more often close than far.
func (a *annealer) near(i, reach int) int {
	if a.oneIn(16) {
		return a.anywhere()
	}
	distance := 1 + a.roll(1+a.roll(min(reach, a.end-a.start)))
	if a.oneIn(2) {
		return max(i-distance, a.start)
	}
	return min(i+distance, a.end-1)
}

// roll returns a number from 0 to n − 1.
func (a *annealer) roll(n int) int { return int(a.random.Uint64() >> 32 * uint64(n) >> 32) }

func (a *annealer) oneIn(n int) bool { return a.roll(n) == 0 }
