package sequence

import "github.com/cinch-solver/cinch/linear/schedule/internal/shop"

// never is where the decoder stops counting time. It is past every deadline, and far from overflow.
const never = 16 * shop.MaxTime

// mostStretches limits how much of a timeline is unrolled. Later times are looked up in the timeline itself.
const mostStretches = 2048

type machine struct {
	setups    *shop.Setups
	stretches []stretch // in order; the first starts at 0, and the last stands for all later times
}

// A stretch is a time in which a machine works without a break. The decoder remembers
// the one that each queue has reached, so that it seldom has to search for leave.
type stretch struct {
	start, end shop.Time
	away       shop.Time // the leave before it
}

func newMachines(s *shop.Shop) (all []machine) {
	unrolled := map[*shop.Timeline][]stretch{nil: unroll(nil)}
	for _, r := range s.Resources {
		if unrolled[r.Time] == nil {
			unrolled[r.Time] = unroll(r.Time)
		}
		all = append(all, machine{r.Setups, unrolled[r.Time]})
	}
	return append(all, machine{stretches: unrolled[nil]})
}

// unroll returns the stretches of a timeline. Nothing fits into the last one.
func unroll(tl *shop.Timeline) (all []stretch) {
	var next stretch
	for leave := range tl.Leave(0, never) {
		all = append(all, stretch{next.start, leave.Start, next.away})
		next = stretch{start: leave.End, away: next.away + leave.End - leave.Start}
		if len(all) == mostStretches {
			return append(all, next)
		}
	}
	return append(all, stretch{next.start, never, next.away}, stretch{start: never, away: next.away})
}

// placeAroundLeave is [shop.Shop.Place] for a task that cannot start before stretch i. It also returns the stretch in which the task ends.
func (d *decoder) placeAroundLeave(t shop.Task, id shop.ModeID, from shop.Time, i int32) (start, end shop.Time, last int32) {
	tk := &d.tasks[t]
	duration, stretches := tk.modes[id].duration, d.machines[tk.modes[id].machine].stretches
	needed := duration // of the stretch in which it starts
	if tk.pauses {
		needed = 1
	}
	d.spent += leaveCost
	for last = int32(len(stretches) - 1); i < last; i++ {
		start = max(from, stretches[i].start)
		d.spent++
		if start+needed <= stretches[i].end {
			break
		}
	}
	for worked := start + duration - stretches[i].away; i < last; i++ {
		d.spent++
		if end = worked + stretches[i].away; end <= stretches[i].end {
			return start, end, i
		}
	}
	d.spent += lookupCost
	start, end = d.shop.Place(t, id, from)
	if start >= never || end >= never {
		return never, never, last
	}
	return start, end, last
}
