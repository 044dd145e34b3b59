package proptest_test

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// lastStart is the latest start in a project with deadlines, and in a list of all schedules.
const lastStart schedule.Time = 12

// farStart is, by the number of tasks, the latest start that a search for one schedule tries.
// A schedule of the solver that starts later is judged on its own, and must beat those enumerated.
var farStart = []schedule.Time{1: 120, 2: 80, 3: 44, 4: lastStart}

// never is a time beyond any at which a drawn task is placed.
const never schedule.Time = 600

func isWithin(value schedule.Time, lower, upper schedule.Moment) bool {
	least, hasLeast := lower.Time()
	most, hasMost := upper.Time()
	return (!hasLeast || value >= least) && (!hasMost || value <= most)
}

// An oracle judges schedules by the problem as it is written, one unit of time after another.
type oracle struct {
	problem
	away  [2][never]bool // by resource and time
	clock []time.Time    // by time: when its unit starts
}

// A slot is a placement with what follows from it.
type slot struct {
	schedule.Placement
	holds        [2]schedule.Amount   // by resource
	takes, gives [2]schedule.Quantity // by stock
	cost         int64                // at least what the task adds by itself
}

// placed is the first few tasks of a drawn project, whose names are the first few letters.
type placed []slot

func indexOf(name string) int         { return int(name[0] - 'a') }
func (s placed) of(name string) *slot { return &s[indexOf(name)] }
func (s placed) does(name string) bool {
	return indexOf(name) < len(s) && !s.of(name).Skipped
}

func (s placed) sum(terms []schedule.Term) (sum schedule.Time) {
	for _, term := range terms {
		sum += schedule.Time(term.Coef) * s.of(term.Task).Start
	}
	return sum
}

func (s placed) makespan() (last schedule.Time) {
	for i := range s {
		last = max(last, s[i].End)
	}
	return last
}

func oracleOf(p problem) *oracle {
	moments := p.week.moments()
	o := &oracle{problem: p, clock: moments}
	for i, r := range p.Resources {
		for now := range never {
			away := slices.ContainsFunc(r.Leave, func(leave schedule.Span) bool { return leave.Start <= now && now < leave.End })
			if len(r.Work) > 0 {
				away = away || !slices.Contains(r.Work, moments[now].Weekday())
			}
			if len(r.Hours) > 0 {
				away = away || !slices.Contains(r.Hours, shiftsOf([]int{moments[now].Hour()})[0])
			}
			o.away[i][now] = away
		}
	}
	return o
}

// moments returns the date and hour at which each unit of time starts.
func (w *week) moments() (moments []time.Time) {
	if w == nil {
		return nil
	}
	hours := w.hours
	if hours == nil {
		hours = []int{0}
	}
	for date := w.start; len(moments) < int(never); date = date.Add(24 * time.Hour) {
		for _, hour := range hours {
			if slices.Contains(w.work, date.Weekday()) && !slices.ContainsFunc(w.off, date.Equal) {
				moments = append(moments, date.Add(time.Duration(hour)*time.Hour))
			}
		}
	}
	return moments
}

// ways returns each choice of mode and resource that task i has.
func (o *oracle) ways(i int) (ways []schedule.Placement) {
	task := o.Tasks[i]
	for m := range task.Modes {
		ways = append(ways, schedule.Placement{Name: task.Name, Mode: m + 1})
	}
	for _, r := range task.OneOf {
		ways = append(ways, schedule.Placement{Name: task.Name, Resource: r})
	}
	if ways == nil {
		ways = []schedule.Placement{{Name: task.Name}}
	}
	return ways
}

// slotOf returns what task i holds, takes, gives and costs if it is done in some way, and its duration.
func (o *oracle) slotOf(i int, way schedule.Placement) (slot, schedule.Time) {
	task := &o.Tasks[i]
	mode := schedule.Mode{Duration: task.Duration, Needs: task.Needs}
	if way.Mode > 0 {
		mode = task.Modes[way.Mode-1]
	}
	at := slot{Placement: way, cost: mode.Cost}
	for r, resource := range o.Resources {
		if mode.Duration > 0 {
			at.holds[r] = mode.Needs[resource.Name] + schedule.Amount(oneIf(way.Resource == resource.Name))
		}
	}
	for k, stock := range o.Stocks {
		at.takes[k], at.gives[k] = task.Takes[stock.Name]+mode.Takes[stock.Name], task.Gives[stock.Name]+mode.Gives[stock.Name]
	}
	return at, mode.Duration
}

func (o *oracle) isAway(at *slot, now schedule.Time) bool {
	return at.holds[0] > 0 && o.away[0][now] || at.holds[1] > 0 && o.away[1][now]
}

func (o *oracle) hasBegun(name string) bool {
	_, ok := o.past[name]
	return ok
}

// slotsAt returns the ways for task i to start at a time, by the rules that concern it alone.
func (o *oracle) slotsAt(i int, start schedule.Time) (slots []slot) {
	task := &o.Tasks[i]
	if at, ok := o.past[task.Name]; ok && at.Start == start {
		at.cost += o.dueCost(task, at.End, at.End) + o.changeCost(at.Placement)
		return []slot{at}
	}
	if o.hasBegun(task.Name) || !isWithin(start, o.Now, schedule.Moment{}) {
		return nil
	}
	for _, way := range o.ways(i) {
		at, left := o.slotOf(i, way)
		at.Start, at.End = start, start
		for ; left > 0 && at.End < never; at.End++ {
			if !o.isAway(&at, at.End) {
				left--
			} else if !task.Pause || at.End == start {
				break
			}
		}
		if left == 0 && isWithin(start, task.Release, schedule.Moment{}) && isWithin(at.End, schedule.Moment{}, task.Deadline) &&
			(isWithin(start, task.Pin, task.Pin) || o.goesByDay(i) && isWithin(start-1, task.Pin, task.Pin)) {
			at.cost += o.dueCost(task, at.End, at.End) + o.changeCost(at.Placement)
			slots = append(slots, at)
		}
	}
	return slots
}

// skipped returns the slot that leaves task i out, if it may be.
func (o *oracle) skipped(i int) []slot {
	task := o.Tasks[i]
	if !task.Optional || o.hasBegun(task.Name) || slices.Contains(o.required, task.Name) {
		return nil
	}
	at := schedule.Placement{Name: task.Name, Skipped: true}
	return []slot{{Placement: at, cost: task.SkipCost + o.changeCost(at)}}
}

func oneIf(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// dueCost is for a task that ends at a time, and counts as late by another, which differs for a milestone.
func (o *oracle) dueCost(task *schedule.Task, end, dated schedule.Time) int64 {
	due, ok := task.Due.Time()
	late, early := int64(max(dated-due, 0)), int64(max(due-end, 0))
	return oneIf(ok) * (oneIf(o.Goal.Lateness)*max(task.Weight, 1)*late + o.Goal.LateTasks*oneIf(late > 0) + o.Goal.Earliness*early)
}

func (o *oracle) changeCost(at schedule.Placement) int64 {
	return o.Goal.Changes * oneIf(slices.ContainsFunc(o.Earlier, func(was schedule.Placement) bool {
		was.End = at.End
		return was.Name == at.Name && was != at
	}))
}

func (o *oracle) goesByDay(i int) bool {
	return o.MilestonesByDay && o.Tasks[i].Duration == 0 && len(o.Tasks[i].Modes) == 0
}

// isMorning reports whether task i is a milestone that lies on the day that starts at its time.
// It looks back along at most so many milestones.
func (o *oracle) isMorning(s placed, i, depth int) bool {
	task, at := &o.Tasks[i], &s[i]
	if !o.goesByDay(i) || at.Skipped || depth == 0 {
		return false
	}
	inherits := func(name string) bool { return s.of(name).Start == at.Start && o.isMorning(s, indexOf(name), depth-1) }
	return at.Start == 0 || task.Release == schedule.At(at.Start) || task.Pin == schedule.At(at.Start) ||
		task.Lag == 0 && slices.ContainsFunc(task.After, inherits) ||
		slices.ContainsFunc(o.Links, func(link schedule.Link) bool {
			return link.To == task.Name && leastOf(link) == schedule.At(0) && !o.Tasks[indexOf(link.From)].Optional && inherits(link.From) ||
				link.From == task.Name && link.Max == schedule.At(0) && !o.Tasks[indexOf(link.To)].Optional && inherits(link.To)
		})
}

func leastOf(link schedule.Link) schedule.Moment {
	if link.Min == (schedule.Moment{}) && link.Max == link.Min {
		return schedule.At(0)
	}
	return link.Min
}

func (o *oracle) keeps(link schedule.Link, first, second *slot) bool {
	from, to, least, most := first.End, second.Start, leastOf(link), link.Max
	if link.FromStart {
		from = first.Start
	}
	if link.ToEnd {
		to = second.End
	}
	if o.hasBegun(link.To) {
		least = schedule.Moment{}
	}
	if now, _ := o.Now.Time(); o.hasBegun(link.From) && (o.hasBegun(link.To) || !isWithin(now-from, schedule.Moment{}, most)) {
		most = schedule.Moment{}
	}
	if !link.Elapsed {
		return isWithin(to-from, least, most)
	}
	isEnd := !link.FromStart
	if task := o.Tasks[indexOf(link.From)]; task.IsMilestone() {
		isEnd = task.Release != schedule.At(from) && task.Pin != schedule.At(from) && !slices.ContainsFunc(o.Links, func(in schedule.Link) bool {
			return in.To == link.From && in.Elapsed && !in.ToEnd && leastOf(in) != schedule.At(0)
		})
	}
	return isWithin(o.wallTime(to, link.ToEnd)-o.wallTime(from, isEnd && from > 0), least, most)
}

// wallTime returns the days or hours from the first date until the unit at a time starts, or the one before it ends.
func (o *oracle) wallTime(at schedule.Time, isEnd bool) schedule.Time {
	unit := map[bool]time.Duration{true: 24 * time.Hour, false: time.Hour}[o.week.hours == nil]
	switch {
	case !isEnd:
		return schedule.Time(o.clock[at].Sub(o.week.start) / unit)
	case at > 0:
		return o.wallTime(at-1, false) + 1
	}
	earlier := *o.week
	earlier.start = earlier.start.AddDate(0, 0, -28)
	moments := earlier.moments()
	return schedule.Time(moments[slices.IndexFunc(moments, o.clock[0].Equal)-1].Sub(o.week.start)/unit) + 1
}

// lastFits judges the last task of s against those before it, by the rules that no later task can mend.
func (o *oracle) lastFits(s placed) bool {
	at, task := &s[len(s)-1], &o.Tasks[len(s)-1]
	if at.Skipped {
		return true
	}
	for _, name := range task.After {
		if !o.hasBegun(task.Name) && (!s.does(name) || at.Start < s.of(name).End+task.Lag) {
			return false
		}
	}
	for _, link := range o.Links {
		if s.does(link.From) && s.does(link.To) && !o.keeps(link, s.of(link.From), s.of(link.To)) {
			return false
		}
	}
	for r := range o.Resources {
		for now := at.Start; now < at.End && at.holds[r] > 0; now++ {
			room, isPlanned := o.Resources[r].Capacity, false
			for i := range s {
				if s[i].holds[r] > 0 && s[i].Start <= now && now < s[i].End {
					room, isPlanned = room-s[i].holds[r], isPlanned || !o.hasBegun(s[i].Name)
				}
			}
			if room < 0 && isPlanned {
				return false
			}
		}
	}
	return true
}

// setups returns the time of all setups in a whole schedule, and whether each has its gap.
func (o *oracle) setups(s placed) (total schedule.Time, ok bool) {
	for r := range o.Resources {
		times := o.Resources[r].Setups
		for i := 0; i < len(s) && times != nil; i++ {
			next := -1
			endsLater := func(k, i int) bool {
				return cmp.Or(cmp.Compare(s[k].End, s[i].End), cmp.Compare(s[k].Start, s[i].Start), k-i) > 0
			}
			for k := range s {
				if s[i].holds[r] > 0 && s[k].holds[r] > 0 && endsLater(k, i) && (next < 0 || endsLater(next, k)) {
					next = k
				}
			}
			if next >= 0 && !o.hasBegun(s[next].Name) {
				setup := times[o.Tasks[i].Family][o.Tasks[next].Family]
				if s[i].End+setup > s[next].Start {
					return 0, false
				}
				total += setup
			}
		}
	}
	return total, true
}

// runsOut looks at each time at which a stock may fall.
func (o *oracle) runsOut(s placed, k int) bool {
	stock := &o.Stocks[k]
	isShort := func(now schedule.Time) bool {
		level := stock.Amount
		for _, d := range stock.Deliveries {
			level += d.Amount * schedule.Quantity(oneIf(d.At <= now))
		}
		for i := range s {
			level += s[i].gives[k]*schedule.Quantity(oneIf(s[i].End <= now)) - s[i].takes[k]*schedule.Quantity(oneIf(s[i].Start <= now))
		}
		return level < 0
	}
	return slices.ContainsFunc(s, func(at slot) bool { return isShort(at.Start) }) ||
		slices.ContainsFunc(stock.Deliveries, func(d schedule.Delivery) bool { return isShort(max(d.At, 0)) })
}

func (s placed) breaks(row extraRow) bool {
	var sum int64
	for _, term := range row.terms {
		at := &s[term.task]
		switch term.variable {
		case "start":
			sum += term.coef * int64(at.Start)
		case "end":
			sum += term.coef * int64(at.End)
		case "mode":
			sum += term.coef * oneIf(at.Mode == 1)
		case "holds":
			sum += term.coef * oneIf(at.holds[0] > 0)
		case "done":
			sum += term.coef * oneIf(!at.Skipped)
		}
	}
	return sum > row.most
}

// leastCost returns a cost that no schedule that starts as s does is below, leaving aside the sum of starts.
func (o *oracle) leastCost(s placed) (cost int64) {
	for i := range s {
		cost += s[i].cost
	}
	g := &o.Goal
	isZero := g.Makespan == 0 && !g.Lateness && len(g.Starts) == 0 && g.LateTasks == 0 && g.Earliness == 0 && g.Setups == 0 && g.Changes == 0
	return cost + (g.Makespan+oneIf(isZero))*int64(s.makespan())
}

// cost returns the cost of a whole schedule, each task of which fits, or false if it breaks another rule.
func (o *oracle) cost(s placed) (int64, bool) {
	for k := range o.Stocks {
		if o.runsOut(s, k) {
			return 0, false
		}
	}
	setups, ok := o.setups(s)
	ok = ok && !slices.ContainsFunc(o.extra, s.breaks)
	for _, row := range o.Rows {
		ok = ok && isWithin(s.sum(row.Terms), row.Lower, row.Upper)
	}
	cost := o.leastCost(s) + o.Goal.Setups*int64(setups) + int64(s.sum(o.Goal.Starts))
	for i := range s {
		if task, end := &o.Tasks[i], s[i].End; o.goesByDay(i) && !s[i].Skipped {
			day := end - 1 + schedule.Time(oneIf(o.isMorning(s, i, len(s))))
			ok = ok && isWithin(day, task.Pin, task.Pin) && isWithin(day+1, schedule.Moment{}, task.Deadline)
			cost += o.dueCost(task, end, day+1) - o.dueCost(task, end, end)
		}
	}
	for _, phase := range o.groups {
		var last schedule.Time
		for _, i := range phase.members {
			last = max(last, s[i].End)
		}
		cost += o.dueCost(&phase.Task, last, last)
	}
	return cost, ok
}

// schedules yields each schedule that costs less than a limit and has no start after last. It reuses the slice.
func (o *oracle) schedules(last schedule.Time, limit int64) iter.Seq[placed] {
	slots := make([][]slot, len(o.Tasks))
	for i := range slots {
		slots[i] = o.skipped(i)
		for start := range last + 1 {
			slots[i] = append(slots[i], o.slotsAt(i, start)...)
		}
	}
	var leastOfStarts int64
	for _, term := range o.Goal.Starts {
		leastOfStarts += min(term.Coef, 0) * int64(last)
	}
	var extend func(s placed, yield func(placed) bool) bool
	extend = func(s placed, yield func(placed) bool) bool {
		if len(s) == len(slots) {
			cost, ok := o.cost(s)
			return !ok || cost >= limit || yield(s)
		}
		for _, at := range slots[len(s)] {
			if s := append(s, at); o.leastCost(s)+leastOfStarts < limit && o.lastFits(s) && !extend(s, yield) {
				return false
			}
		}
		return true
	}
	return func(yield func(placed) bool) { extend(make(placed, 0, len(slots)), yield) }
}

// requireNone fails if some schedule, with no start after last, passes a test.
func requireNone(t *rapid.T, p problem, last schedule.Time, test func(placed) bool, claim string) {
	for s := range oracleOf(p).schedules(last, math.MaxInt64) {
		if test(s) {
			t.Fatalf("%s, but there is %+v", claim, s)
		}
	}
}

func requireNoneBelow(t *rapid.T, p problem, cost int64) {
	for s := range oracleOf(p).schedules(farStart[len(p.Tasks)], cost) {
		t.Fatalf("no schedule should cost less than %d, but there is %+v", cost, s)
	}
}

func requireImpossible(t *rapid.T, p problem) { requireNoneBelow(t, p, math.MaxInt64) }

// requireSchedule fails unless s is a schedule of p that states its makespan and cost, and returns the cost.
func requireSchedule(t *rapid.T, p problem, s *schedule.Schedule) int64 {
	require.Len(t, s.Tasks, len(p.Tasks))
	o, slots := oracleOf(p), placed{}
	for i, at := range s.Tasks {
		allowed := append(o.skipped(i), o.slotsAt(i, at.Start)...)
		k := slices.IndexFunc(allowed, func(allowed slot) bool { return allowed.Placement == at })
		require.True(t, k >= 0 && at.Start >= 0, "task %d of %+v", i, s.Tasks)
		slots = append(slots, allowed[k])
		require.True(t, o.lastFits(slots), "task %d of %+v", i, s.Tasks)
	}
	cost, ok := o.cost(slots)
	require.True(t, ok, "%+v", s.Tasks)
	require.Equal(t, slots.makespan(), s.Makespan)
	require.Equal(t, fmt.Sprint(cost), s.Cost.String(), "%+v", s.Tasks)
	return cost
}
