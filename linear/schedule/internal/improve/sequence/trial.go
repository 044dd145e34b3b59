package sequence

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A window is the part of the list that the moves may change. The tasks from end to horizon
// are decoded but stay in place. Those after them count only by an estimate: see [evaluator.drift].
type window struct{ start, end, horizon int }

// An evaluator prices changes to the list by decoding as little of it as it can. Between trials,
// the list and the slots equal their kept copies up to the window's horizon.
type evaluator struct {
	decoder
	window
	keptList  []entry
	keptSlots []slot
	keptLast  []shop.Task // the queues of the kept schedule, at the position that a trial has reached
	position  []int       // by task, in keptList
	pressure  []float64   // by position: the cost of delaying all tasks from there on by one unit
}

func newEvaluator(p *problem) evaluator {
	d := newDecoder(p)
	return evaluator{
		decoder: d, keptList: slices.Clone(d.list), keptSlots: slices.Clone(d.slots), keptLast: slices.Clone(d.last),
		position: make([]int, len(d.list)), pressure: make([]float64, len(d.list)+1),
	}
}

// keep makes list[from:to] and its slots the state to which trials return.
func (e *evaluator) keep(from, to int) {
	for i := from; i < to; i++ {
		t := e.list[i].task
		e.keptList[i], e.keptSlots[t], e.position[t] = e.list[i], e.slots[t], i
	}
	e.spent += 3 * int64(to-from)
}

// restore undoes a trial.
func (e *evaluator) restore(from, to int) {
	copy(e.list[from:to], e.keptList[from:to])
	for _, at := range e.list[from:to] {
		e.slots[at.task] = e.keptSlots[at.task]
	}
	e.spent += 2 * int64(to-from)
}

// weigh sets the pressure at from..to, given that at to. A task adds its weight
// if it is late, and some of it if it is within two typical durations of that.
func (e *evaluator) weigh(from, to int) {
	for i := to - 1; i >= from; i-- {
		t := e.list[i].task
		e.pressure[i] = e.pressure[i+1]
		if at := &e.slots[t]; at.mode != shop.Skipped && len(e.tasks[t].dues) > 0 {
			for _, due := range e.tasks[t].dues {
				slack := float64(max(0, due.Time-at.end))
				e.pressure[i] += float64(due.Weight) * max(0, 1-slack/(2*e.duration))
			}
		}
	}
	e.spent += 4 * int64(to-from)
}

// try decodes the list after a change to list[from:to]. It keeps the change if the cost rises by
// at most limit, and returns the rise. Otherwise it undoes it.
func (e *evaluator) try(from, to int, limit float64) (rise float64, kept bool) {
	rise, reached := e.evaluate(from, to, limit)
	if rise > limit {
		e.restore(from, reached)
		return 0, false
	}
	e.keep(from, reached)
	return rise, true
}

// evaluate decodes from a change until the schedule meets the kept one again, the window's horizon
// is reached, or the rise in cost is set to pass limit; in the last case it returns +Inf.
func (e *evaluator) evaluate(from, to int, limit float64) (rise float64, reached int) {
	const leastPast = 8 // tasks that are decoded after the change
	e.rewind(from)
	copy(e.keptLast, e.last)
	e.spent += moveCost
	stride := max(8, len(e.machines)/2) // tasks between two looks at all machines
	for i, next := from, min(to+leastPast, e.horizon); ; next = min(i+stride, e.horizon) {
		for ; i < next; i++ {
			t, keptTask := e.list[i].task, e.keptList[i].task
			at, was := e.place(e.list[i]), &e.keptSlots[t]
			rise += at.cost - was.cost
			e.keptLast[e.keptSlots[keptTask].machine] = keptTask
		}
		mean, spread, same := e.drift()
		switch {
		case i == e.horizon:
			return rise + e.pressure[i]*mean, i
		case same && !e.reaches(from, i):
			return rise, i
		case rise+e.pressure[i]*mean-e.doubt(i)*spread > limit:
			return math.Inf(1), i
		}
	}
}

// doubt returns how far the cost from a position on may fall short of its estimate, for each unit by which the
// queues differ. Never giving up on an estimate made seven generated factories cost 11% more for the same work.
func (e *evaluator) doubt(position int) float64 { return 0.4*e.pressure[position] + 2*e.weight }

// drift compares the ends of the machines' queues with the kept ones, in working time. It returns
// the mean of the differences and of their sizes, and whether all that follows would find the machines as it did.
func (e *evaluator) drift() (mean, spread float64, same bool) {
	var sum, sizes shop.Time
	same = true
	for m := range e.none {
		at, was, stretches := &e.slots[e.last[m]], &e.keptSlots[e.keptLast[m]], e.machines[m].stretches
		shift := at.end - stretches[at.stretch].away - (was.end - stretches[was.stretch].away)
		sum, sizes = sum+shift, sizes+max(shift, -shift)
		same = same && at.end == was.end && at.family == was.family
	}
	e.spent += 3 * int64(e.none)
	n := float64(max(1, e.none))
	return float64(sum) / n, float64(sizes) / n, same
}

// reaches reports whether a task of list[from:to] has changed and has a successor after them.
func (e *evaluator) reaches(from, to int) bool {
	for i := to - 1; i >= from; i-- {
		t := e.list[i].task
		e.spent += 3
		if at, was := &e.slots[t], &e.keptSlots[t]; at.start != was.start || at.end != was.end || at.mode != was.mode {
			for _, next := range e.tasks[t].after {
				if e.position[next] >= to {
					return true
				}
			}
		}
	}
	return false
}
