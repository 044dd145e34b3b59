package sequence

import (
	"cmp"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// anyMode leaves the choice of a task's mode to the decoder.
const anyMode shop.ModeID = shop.Skipped - 1

// An entry of a list is a task and the mode that is asked for it, which may be anyMode or [shop.Skipped].
type entry struct {
	task shop.Task
	mode shop.ModeID
}

// A slot is where the decoder has put a task.
type slot struct {
	start, end shop.Time // a skipped task ends at 0, and its start only keeps its place in a sorted list
	cost       float64   // its share of the goal, with the setup before it and any penalty
	mode       shop.ModeID
	machine    shop.ResourceID
	family     shop.Family
	stretch    int32 // of its machine: the one in which it ends
}

// A decoder turns a list of tasks, in topological order, into a schedule: each task in turn goes
// to the end of its machine's queue, as early as it can. Every schedule without needless waiting has such a list.
type decoder struct {
	*problem
	list  []entry     // the sink is last
	slots []slot      // by task, and then the one that precedes all others on every machine
	last  []shop.Task // by machine: the end of its queue
	greed greed
	spent int64 // work
}

// A greed is how the decoder chooses a mode: by the least end + busy·(duration + setup) + dear·cost.
// The end alone would waste the time of a slow machine, or of a long setup, to gain a minute.
type greed struct{ busy, dear float64 }

// The work that each part of the search counts for.
const (
	taskCost   = 8  // a task placed
	modeCost   = 6  // a mode tried for it
	leaveCost  = 12 // one that meets leave
	lookupCost = 80 // one that is past the unrolled stretches
	moveCost   = 50 // a move, apart from its decoding
	sortCost   = 60 // a task sorted
)

func newDecoder(p *problem) decoder {
	return decoder{problem: p, list: make([]entry, len(p.tasks)), slots: make([]slot, len(p.tasks)+1), last: make([]shop.Task, len(p.machines))}
}

// rewind sets the machines' queues to what they are before a position of the list.
func (d *decoder) rewind(position int) {
	nothing := d.sink + 1
	for m := range d.last {
		d.last[m] = nothing
	}
	i := position - 1
	for missing := d.none; i >= 0 && missing > 0; i-- {
		t := d.list[i].task
		if m := d.slots[t].machine; d.last[m] == nothing && m != d.none {
			d.last[m] = t
			missing--
		}
	}
	d.spent += int64(2*(position-i) + len(d.last))
}

// decode places the tasks of list[from:to], and returns their cost.
func (d *decoder) decode(from, to int) (cost float64) {
	d.rewind(from)
	for _, e := range d.list[from:to] {
		cost += d.place(e).cost
	}
	return cost
}

// place puts a task at the end of a queue.
func (d *decoder) place(e entry) *slot {
	at := d.fit(e)
	if at.machine != d.none {
		d.last[at.machine] = e.task
	}
	return at
}

// fit sets the slot that a task would get if it were placed next.
func (d *decoder) fit(e entry) *slot {
	tk, at := &d.tasks[e.task], &d.slots[e.task]
	ready := tk.release
	for _, a := range tk.before {
		ready = max(ready, a.release(&d.slots[a.from]))
	}
	if tk.skippable && d.skip(e, ready) {
		return at
	}
	first, past := e.mode, e.mode+1
	if e.mode == anyMode {
		first, past = 0, shop.ModeID(len(tk.modes))
	}
	least, setupWeight := math.Inf(1), float64(d.shop.Goal.Setups)
	for id := first; id < past; id++ {
		m := &tk.modes[id]
		machine, previous := &d.machines[m.machine], &d.slots[d.last[m.machine]]
		var setup shop.Time
		if machine.setups != nil {
			setup = machine.setups.Between(previous.family, tk.family)
		}
		start, stretch := max(ready, previous.end+setup), previous.stretch
		end := start + m.duration
		if end > machine.stretches[stretch].end {
			start, end, stretch = d.placeAroundLeave(e.task, id, start, stretch)
		}
		cost := m.cost + setupWeight*float64(setup)
		if score := float64(end) + d.greed.busy*float64(m.duration+setup) + d.greed.dear*cost; score < least {
			least = score
			at.start, at.end, at.cost, at.mode, at.machine, at.family, at.stretch = start, end, cost, id, m.machine, tk.family, stretch
		}
	}
	if at.end > tk.freeUntil {
		at.cost += d.dateCost(e.task, at.start, at.end)
	}
	d.spent += taskCost + int64(len(tk.before)) + modeCost*int64(past-first)
	return at
}

// skip leaves a task out if the list says so or a predecessor is left out, and reports whether it did.
func (d *decoder) skip(e entry, ready shop.Time) bool {
	skipped := e.mode == shop.Skipped
	for _, a := range d.tasks[e.task].before {
		from := &d.slots[a.from]
		skipped, ready = skipped || from.mode == shop.Skipped, max(ready, from.start)
	}
	if skipped {
		d.slots[e.task] = slot{start: ready, cost: float64(d.shop.Activities[e.task].SkipCost), mode: shop.Skipped, machine: d.none}
		d.spent += taskCost
	}
	return skipped
}

// meetsDeadlines reports whether the schedule is valid.
func (d *decoder) meetsDeadlines() bool {
	for t, at := range d.slots[:d.sink] {
		if at.mode != shop.Skipped && d.tasks[t].overrun(at.start, at.end) > 0 {
			return false
		}
	}
	return true
}

func (d *decoder) plan() shop.Plan {
	p := shop.Plan{Starts: make([]shop.Time, d.sink), Ends: make([]shop.Time, d.sink), Modes: make([]shop.ModeID, d.sink)}
	for t, at := range d.slots[:d.sink] {
		p.Modes[t] = at.mode
		if at.mode != shop.Skipped {
			p.Starts[t], p.Ends[t] = at.start, at.end
		}
	}
	return p
}

// sortByStart sorts list[from:to]. With the same modes the schedule stays the same, but tasks that are near in time become near in the list.
func (d *decoder) sortByStart(from, to int) {
	slices.SortStableFunc(d.list[from:to], func(a, b entry) int { return cmp.Compare(d.slots[a.task].start, d.slots[b.task].start) })
	d.spent += sortCost * int64(to-from)
}
