package sequence

import (
	"math"
	"math/rand/v2"
)

// A pass is one sweep of simulated annealing over the list, window by window.
type pass struct {
	wholeOrders bool    // each order is in one piece, and moves as one
	pinned      bool    // tasks keep their modes until a move changes them; otherwise the decoder chooses each time
	hot, cold   float64 // the share of moves that should go uphill, at the start and at the end of each window
	effort      int64   // the work for each task
}

const (
	// width is that of a window, in tasks. Moves are priced within it, so their work does not grow with the shop.
	width = 200
	// margin is how many tasks after a window are decoded with it.
	margin = 60
)

// An annealer runs a pass, and can be interrupted at any move.
type annealer struct {
	evaluator
	pass
	random *rand.PCG

	opened, budget int64   // the work at which the window was opened, and that which it gets
	excess         float64 // the cost of the list over that of bestList
	bestList       []entry // within the window

	heatOfOrders, heatOfTasks float64 // the scales of the temperature, which [annealer.cool] adapts
	scratch                   []entry
}

func newAnnealer(p *problem, seed uint64) annealer {
	return annealer{
		evaluator: newEvaluator(p), random: rand.NewPCG(seed, 1),
		heatOfOrders: p.step, heatOfTasks: p.step, bestList: make([]entry, len(p.tasks)),
	}
}

// begin starts a pass over the list, which has been decoded.
func (a *annealer) begin(p pass) {
	a.pass = p
	if !p.wholeOrders {
		a.sortByStart(0, int(a.sink))
	}
	for i := range a.list[:a.sink] {
		if p.pinned {
			a.list[i].mode = a.slots[a.list[i].task].mode
		} else {
			a.free(i)
		}
	}
	a.keep(0, len(a.list))
	a.weigh(0, len(a.list))
	a.open(0)
}

// open makes the window start at a position, before which the list has been decoded.
func (a *annealer) open(start int) {
	n := int(a.sink)
	end := a.boundary(start + width)
	if n-end < width/4 {
		end = n
	}
	a.window = window{start, end, min(end+margin+1, n+1)}
	a.decode(start, a.horizon)
	a.keep(start, a.horizon)
	copy(a.bestList[start:end], a.list[start:])
	a.opened, a.budget, a.excess = a.spent, a.effort*int64(end-start), 0
	if width+width/4 <= n {
		a.budget /= 2 // since the windows overlap
	}
}

// boundary returns the first position from i on at which a window may start or end.
func (a *annealer) boundary(i int) int {
	i = min(i, int(a.sink))
	for a.wholeOrders && i < int(a.sink) && a.tasks[a.list[i].task].order == a.tasks[a.list[i-1].task].order {
		i++
	}
	return i
}

// advance makes some moves, and reports whether the pass is over. Then the whole list has been decoded.
func (a *annealer) advance() (over bool) {
	if progress := float64(a.spent-a.opened) / float64(a.budget+1); progress < 1 {
		a.cool(progress)
		return false
	}
	copy(a.list[a.start:a.end], a.bestList[a.start:])
	a.decode(a.start, a.horizon)
	if a.end == int(a.sink) {
		return true
	}
	a.keep(a.start, a.horizon)
	a.open(a.boundary((a.start + a.end + 1) / 2))
	return false
}

// cool makes a walk, at a temperature that it steers towards the share of uphill moves that is due at this
// point of the window's budget. With one fixed temperature, seven generated factories cost 1.6 times as much.
func (a *annealer) cool(progress float64) {
	const gain, mostChange = 0.02, 0.3 // of the logarithm of the heat: for each uphill move too few, and in one walk
	heat := &a.heatOfTasks
	if a.wholeOrders {
		heat = &a.heatOfOrders
	}
	share := a.hot * math.Pow(a.cold/a.hot, progress)
	tried, uphill := a.walk(*heat * math.Pow(share, 0.7))
	*heat *= math.Exp(max(-mostChange, min(mostChange, gain*(share*float64(tried)-float64(uphill)))))
	*heat = min(max(*heat, a.step/100), a.step*1000)
}

// walk makes about two moves for each task of the window, by the rule of Metropolis. The rise in cost
// that it will accept is drawn before each move is priced, so that the evaluator can give up early.
func (a *annealer) walk(temperature float64) (tried, uphill int) {
	const mostWork = 2e6 // which only a window of very large orders, or of tasks with very many modes, reaches
	for left, until := 2*(a.end-a.start), a.spent+mostWork; left > 0 && a.spent < until; left-- {
		from, to := a.move()
		a.spent += moveCost
		if from == to {
			continue
		}
		limit := -temperature * math.Log(float64(1+a.roll(1<<30))/(1<<30))
		tried++
		rise, kept := a.try(from, to, limit)
		if !kept {
			continue
		}
		if rise > 0 {
			uphill++
		}
		for i := from; i < to && a.pinned; i++ {
			a.list[i].mode = a.slots[a.list[i].task].mode
			a.keptList[i] = a.list[i]
		}
		a.excess += rise
		if a.excess < 0 {
			a.excess = 0
			copy(a.bestList[a.start:a.end], a.list[a.start:])
		}
	}
	if a.pinned && !a.wholeOrders {
		a.sortByStart(a.start, a.end)
		a.keep(a.start, a.end)
	}
	a.weigh(a.start, a.horizon)
	return tried, uphill
}
