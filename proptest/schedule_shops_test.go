package proptest_test

import (
	"slices"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// A problem is a project with what else bears on its schedules and their cost.
type problem struct {
	*schedule.Project
	week  *week      // what its calendar was made from, if it has one
	extra []extraRow // for WithExtension
	// required has the optional tasks that a planner has been told are done.
	required []string
	groups   []group         // the phases, whose other rules have been written out for each task
	past     map[string]slot // where the tasks that have begun must be
}

// A group is a phase and its tasks.
type group struct {
	schedule.Task
	members []int
}

// A week is a calendar in plain terms. With no hours, time counts days.
type week struct {
	start time.Time
	work  []time.Weekday
	off   []time.Time
	hours []int // those at which a worked hour starts
}

// An extraRow keeps a sum of a project's variables at or below a limit.
type extraRow struct {
	terms []extraTerm
	most  int64
}

type extraTerm struct {
	coef     int64
	variable string // start, end, mode, holds or done
	task     int
}

func (p problem) options(threads int) []schedule.Option {
	options := []schedule.Option{schedule.WithThreads(threads)}
	if p.extra != nil {
		options = append(options, schedule.WithExtension(p.extend))
	}
	return options
}

// extend adds the extra rows. A term on a mode is on the first, and one on a resource is on the first.
func (p problem) extend(v *schedule.Extension) {
	for _, row := range p.extra {
		var sum linear.Expr
		for _, term := range row.terms {
			var x linear.Var
			name := p.Tasks[term.task].Name
			switch term.variable {
			case "start":
				x = v.Start(name)
			case "end":
				x = v.End(name)
			case "mode":
				x = v.Mode(name, 1)
			case "holds":
				x = v.Holds(name, p.Resources[0].Name)
			case "done":
				x = v.Done(name)
			}
			sum = append(sum, x.Times(term.coef))
		}
		v.System.Add("", sum.AtMost(row.most))
	}
}

func (w *week) calendar() (*schedule.Calendar, error) {
	days, err := schedule.NewCalendar(w.start, w.work, w.off...)
	if err != nil || w.hours == nil {
		return days, err
	}
	return days.WithClock(schedule.Hour, shiftsOf(w.hours)...)
}

var families = []string{"x", "y", "z"}

// drawProblem draws a plain project, and adds each kind of rule of a shop to it now and then.
func drawProblem(t *rapid.T) problem {
	p := problem{Project: drawPlainProject(t)}
	if !oneTimeIn(t, 6, "no shop") {
		p.addShop(t, 4)
	}
	return p
}

// drawPatientProblem draws up to three tasks without deadlines, and few reasons but long ones to wait,
// so that the best schedule often ends near the horizon that the solver must work out.
func drawPatientProblem(t *rapid.T) problem {
	p := problem{Project: &schedule.Project{Resources: []schedule.Resource{{Name: "r1", Capacity: 1}, {Name: "r2", Capacity: 2}}}}
	names := []string{"a", "b", "c"}[:rapid.SampledFrom([]int{2, 3, 1}).Draw(t, "tasks")]
	for i, name := range names {
		task := drawTask(t, name, names[:i], p.Resources, false)
		task.Due, task.Pin = drawMoment(t, 2, 0, 20, "due"), drawMoment(t, 12, 0, 15, "pin")
		p.Tasks = append(p.Tasks, task)
	}
	for i := range p.Resources {
		if oneTimeIn(t, 4, "leave") {
			start := drawTime(t, 0, 9, "leave")
			p.Resources[i].Leave = []schedule.Span{{Start: start, End: start + drawTime(t, 1, 9, "length")}}
		}
	}
	if len(names) > 1 && oneTimeIn(t, 3, "link") {
		ends, least := rapid.Permutation(names).Draw(t, "ends"), drawTime(t, -9, 9, "lag")
		p.Links = []schedule.Link{{
			From: ends[0], To: ends[1], FromStart: rapid.Bool().Draw(t, "from start"),
			Min: drawMoment(t, 2, least, least, "min"), Max: drawMoment(t, 2, least, least+2, "max"),
		}}
	}
	p.Goal = schedule.Goal{Makespan: rapid.Int64Range(0, 1).Draw(t, "makespan"), Lateness: rapid.Bool().Draw(t, "lateness")}
	p.addShop(t, 18)
	return p
}

// addShop adds rules that make a task wait for up to so long.
func (p *problem) addShop(t *rapid.T, wait schedule.Time) {
	if oneTimeIn(t, 3, "calendar") {
		p.addCalendar(t)
	}
	if oneTimeIn(t, 2, "stock") {
		p.addStocks(t, wait)
	}
	for i := range p.Tasks {
		task := &p.Tasks[i]
		task.Pause = oneTimeIn(t, 3, "pause")
		if oneTimeIn(t, 3, "modes") {
			p.addModes(t, task)
		}
		if oneTimeIn(t, 4, "optional") {
			task.Optional, task.SkipCost = true, rapid.Int64Range(0, 3*int64(wait)).Draw(t, "skip cost")
			p.dropTerms(task.Name)
		}
	}
	if oneTimeIn(t, 2, "setups") {
		p.addSetups(t, wait)
	}
	for _, weight := range []*int64{&p.Goal.LateTasks, &p.Goal.Earliness, &p.Goal.Setups, &p.Goal.Changes} {
		if oneTimeIn(t, 3, "weight") {
			*weight = rapid.SampledFrom([]int64{1, 3, 40}).Draw(t, "weight")
		}
	}
	if p.Goal.Changes > 0 || oneTimeIn(t, 8, "earlier") {
		p.addEarlier(t, wait+4)
	}
	p.limitDeadlocks()
}

// dropTerms takes a task out of the sums of starts, which may not name an optional one.
func (p *problem) dropTerms(name string) {
	names := func(term schedule.Term) bool { return term.Task == name }
	p.Goal.Starts = slices.DeleteFunc(p.Goal.Starts, names)
	for i := range p.Rows {
		p.Rows[i].Terms = slices.DeleteFunc(p.Rows[i].Terms, names)
	}
}

func (p *problem) addModes(t *rapid.T, task *schedule.Task) {
	task.Duration, task.Needs, task.OneOf = 0, nil, nil
	for range rapid.SampledFrom([]int{2, 2, 1, 3}).Draw(t, "modes") {
		mode := schedule.Mode{
			Duration: rapid.SampledFrom([]schedule.Time{2, 1, 3, 0, 4}).Draw(t, "duration"), Needs: map[string]schedule.Amount{},
			Cost: rapid.SampledFrom([]int64{0, 0, 1, 3, 25}).Draw(t, "cost"), Takes: p.drawFlows(t, 4), Gives: p.drawFlows(t, 5),
		}
		for _, r := range p.Resources {
			mode.Needs[r.Name] = r.Capacity - schedule.Amount(rapid.Int64Range(0, int64(r.Capacity)).Draw(t, "spare"))
		}
		task.Modes = append(task.Modes, mode)
	}
}

func (p *problem) addStocks(t *rapid.T, wait schedule.Time) {
	for _, name := range []string{"s1", "s2"}[:rapid.SampledFrom([]int{1, 1, 2}).Draw(t, "stocks")] {
		stock := schedule.Stock{Name: name, Amount: schedule.Quantity(rapid.IntRange(0, 2).Draw(t, "amount"))}
		for range rapid.SampledFrom([]int{1, 2, 0}).Draw(t, "deliveries") {
			amount := rapid.SampledFrom([]schedule.Quantity{2, 1, 3, -1}).Draw(t, "delivered")
			stock.Deliveries = append(stock.Deliveries, schedule.Delivery{At: wait + 2 - drawTime(t, 0, wait+3, "delivery"), Amount: amount})
		}
		p.Stocks = append(p.Stocks, stock)
	}
	for i := range p.Tasks {
		p.Tasks[i].Takes, p.Tasks[i].Gives = p.drawFlows(t, 2), p.drawFlows(t, 3)
	}
}

func (p *problem) drawFlows(t *rapid.T, odds int) map[string]schedule.Quantity {
	flows := map[string]schedule.Quantity{}
	for _, stock := range p.Stocks {
		if oneTimeIn(t, odds, "flow") {
			flows[stock.Name] = schedule.Quantity(rapid.IntRange(1, 2).Draw(t, "flow"))
		}
	}
	return flows
}

// addSetups makes machines of some resources. Their times need not keep the triangle inequality.
func (p *problem) addSetups(t *rapid.T, wait schedule.Time) {
	var used []string
	for i := range p.Tasks {
		if !oneTimeIn(t, 6, "no family") {
			p.Tasks[i].Family = rapid.SampledFrom(families).Draw(t, "family")
			used = append(used, p.Tasks[i].Family)
		}
	}
	used = slices.Compact(slices.Sorted(slices.Values(used)))
	for i := range rapid.SampledFrom([]int{1, 1, 2}).Draw(t, "machines") {
		r := &p.Resources[i]
		r.Capacity, r.Setups = 1, map[string]map[string]schedule.Time{}
		for _, from := range used {
			r.Setups[from] = map[string]schedule.Time{}
			for _, to := range used {
				r.Setups[from][to] = rapid.SampledFrom([]schedule.Time{1, 0, 0, 2, wait}).Draw(t, "setup")
			}
		}
		for _, task := range p.Tasks {
			for _, mode := range append([]schedule.Mode{{Needs: task.Needs}}, task.Modes...) {
				if mode.Needs[r.Name] > 1 {
					mode.Needs[r.Name] = 1
				}
			}
		}
	}
}

// addCalendar draws a short week, of days or of a few hours a day, and gives resources parts of it.
func (p *problem) addCalendar(t *rapid.T) {
	monday := time.Date(2027, time.May, 3, 0, 0, 0, 0, time.UTC)
	w := &week{start: monday.AddDate(0, 0, rapid.IntRange(0, 6).Draw(t, "first day"))}
	w.work = []time.Weekday{time.Monday, time.Tuesday, time.Thursday, time.Friday, time.Sunday}[:rapid.IntRange(2, 5).Draw(t, "weekdays")]
	for range rapid.IntRange(0, 2).Draw(t, "days off") {
		w.off = append(w.off, monday.AddDate(0, 0, rapid.IntRange(0, 15).Draw(t, "day off")))
	}
	w.hours = rapid.SampledFrom([][]int{nil, {8, 9, 13}, {8, 9}}).Draw(t, "hours")
	var err error
	p.week = w
	p.Calendar, err = w.calendar()
	require.NoError(t, err)
	p.MilestonesByDay = w.hours == nil && rapid.Bool().Draw(t, "milestones by day")
	for i := range p.Resources {
		r := &p.Resources[i]
		if oneTimeIn(t, 2, "own week") {
			r.Work = drawMost(t, w.work)
		}
		if w.hours != nil && oneTimeIn(t, 2, "own hours") {
			r.Hours = shiftsOf(drawMost(t, w.hours))
		}
	}
}

// drawMost draws all but one or two of some things, in order, and at least one.
func drawMost[T comparable](t *rapid.T, all []T) []T {
	some := slices.Clone(all)
	for range rapid.IntRange(1, min(2, len(all)-1)).Draw(t, "left out") {
		i := rapid.IntRange(0, len(some)-1).Draw(t, "which")
		some = slices.Delete(some, i, i+1)
	}
	return some
}

func shiftsOf(hours []int) (shifts []schedule.Shift) {
	for _, hour := range hours {
		shifts = append(shifts, schedule.Shift{From: time.Duration(hour) * time.Hour, To: time.Duration(hour+1) * time.Hour})
	}
	return shifts
}

// addEarlier draws an earlier schedule, which may lack tasks and break rules.
func (p *problem) addEarlier(t *rapid.T, latest schedule.Time) {
	p.Earlier = []schedule.Placement{}
	for _, task := range p.Tasks {
		was := schedule.Placement{Name: task.Name, Start: drawTime(t, 0, latest, "was")}
		switch {
		case oneTimeIn(t, 6, "new task"):
			continue
		case oneTimeIn(t, 6, "was skipped"):
			was = schedule.Placement{Name: task.Name, Skipped: true}
		case oneTimeIn(t, 10, "was another way"):
			was.Mode, was.Resource = rapid.IntRange(0, 4).Draw(t, "was mode"), rapid.SampledFrom([]string{"", "r1", "gone"}).Draw(t, "was on")
		case len(task.Modes) > 0:
			was.Mode = rapid.IntRange(1, len(task.Modes)).Draw(t, "was mode")
		case len(task.OneOf) > 0:
			was.Resource = rapid.SampledFrom(task.OneOf).Draw(t, "was on")
		}
		p.Earlier = append(p.Earlier, was)
	}
}

// addExtraRows draws rows on the variables that an extension sees.
func (p *problem) addExtraRows(t *rapid.T) {
	for range rapid.IntRange(1, 2).Draw(t, "extra rows") {
		row := extraRow{most: rapid.Int64Range(-12, 6).Draw(t, "most")}
		for range rapid.IntRange(1, 3).Draw(t, "terms") {
			term := extraTerm{coef: rapid.SampledFrom([]int64{-1, 1, -2, 5, -7}).Draw(t, "coef"), task: rapid.IntRange(0, len(p.Tasks)-1).Draw(t, "task")}
			variables := []string{"start", "end", "start", "end", "holds", "done"}
			if len(p.Tasks[term.task].Modes) > 0 {
				variables = append(variables, "mode")
			}
			term.variable = rapid.SampledFrom(variables).Draw(t, "variable")
			row.terms = append(row.terms, term)
		}
		p.extra = append(p.extra, row)
	}
	p.limitDeadlocks()
}

// mayDeadlock reports whether tasks can wait for each other in a circle that rows alone do not show.
// With no short horizon, a search would push them on until it is stopped.
func (p *problem) mayDeadlock() bool {
	varies := func(task schedule.Task) bool { return task.Pause || len(task.Modes) > 0 }
	return len(p.Stocks) > 0 || p.Calendar != nil || slices.ContainsFunc(p.Tasks, varies)
}

// limitDeadlocks gives the tasks of such a project a far deadline.
func (p *problem) limitDeadlocks() {
	for i := range p.Tasks {
		if task := &p.Tasks[i]; p.mayDeadlock() && len(p.Rows)+len(p.extra)+len(p.Goal.Starts) > 0 && task.Deadline == (schedule.Moment{}) {
			task.Deadline = schedule.At(500)
		}
	}
}
