package shop

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// A Goal is the weights of the [Parts] of a cost, which is to be made least. Only those in Starts may be negative.
type Goal struct {
	Makespan  int64
	LateTasks int64 // for each of Dues that is missed
	Earliness int64 // for each unit by which a task ends before its due date
	Setups    int64 // for each unit of setup time
	Changes   int64 // for each of Earlier that a plan departs from; if it is 0, those only break ties
	Starts    []Term
	Dues      []Due    // each task at most once
	Earlier   []Placed // each task at most once
}

// A Due is when a task should end, and the cost of each unit that it ends later, which may be 0.
type Due struct {
	Task   Task
	Time   Time
	Weight int64
	Least  Time // the lateness that counts however soon the task ends; not negative
}

// A Placed is where an earlier plan had a task. Its Start is 0 if its Mode is Skipped.
type Placed struct {
	Task  Task
	Start Time
	Mode  ModeID // it may be one that the task has no longer
}

// Parts are the parts of a cost, each with its weight.
type Parts struct {
	Makespan, Lateness, LateTasks, Earliness, Setups, Changes, Modes, Skipped, Starts intervals.Int
}

// SeeksMakespan reports whether the cost of each plan is a positive multiple of its makespan.
func (s *Shop) SeeksMakespan() bool {
	g := &s.Goal
	hasPrice := func(a Activity) bool {
		return a.SkipCost > 0 || slices.ContainsFunc(a.Modes, func(mode Mode) bool { return mode.Cost > 0 })
	}
	return g.Makespan > 0 && len(g.Starts)+len(g.Dues)+len(g.Earlier) == 0 && g.Setups == 0 && !slices.ContainsFunc(s.Activities, hasPrice)
}

// RewardsWaiting reports whether a later start can make a part of the cost negative.
func (g *Goal) RewardsWaiting() bool {
	return slices.ContainsFunc(g.Starts, func(t Term) bool { return t.Coef < 0 })
}

// Scale returns what a unit of the goal counts for in a cost. Where changes break ties, it outweighs them all.
func (g *Goal) Scale() int64 {
	if g.Changes > 0 {
		return 1
	}
	return int64(len(g.Earlier)) + 1
}

// MakespanPrice returns what a unit of the makespan adds to a cost.
func (s *Shop) MakespanPrice() intervals.Int {
	return intervals.Of(s.Goal.Makespan).Mul(intervals.Of(s.Goal.Scale()))
}

// Cost returns what a search makes least: the value of the goal for p times its scale, and 1 for each change that breaks a tie.
func (s *Shop) Cost(p Plan) intervals.Int {
	value := s.Parts(p).Sum()
	if scale := s.Goal.Scale(); scale > 1 {
		return value.Mul(intervals.Of(scale)).Add(intervals.Of(s.Goal.changesIn(p)))
	}
	return value
}

// Sum returns the value of the goal.
func (c Parts) Sum() (sum intervals.Int) {
	for _, part := range [...]intervals.Int{c.Makespan, c.Lateness, c.LateTasks, c.Earliness, c.Setups, c.Changes, c.Modes, c.Skipped, c.Starts} {
		sum = sum.Add(part)
	}
	return sum
}

func (g *Goal) changesIn(p Plan) (changes int64) {
	for _, was := range g.Earlier {
		changes += oneIf(was.IsChangedIn(p))
	}
	return changes
}

// Parts returns the cost of p in its parts.
func (s *Shop) Parts(p Plan) Parts {
	// Of 2²⁰ tasks, each adds at most 2⁴² to a sum, so only the products can overflow.
	var lateness intervals.Sum
	var lateTasks, earliness, changes, modes, skipped int64
	g := &s.Goal
	for _, due := range g.Dues {
		late := due.Lateness(p)
		lateness.AddProduct(intervals.Of(due.Weight), intervals.Of(int64(late)))
		lateTasks, earliness = lateTasks+int64(min(late, 1)), earliness+int64(due.earliness(p))
	}
	if g.Changes > 0 {
		changes = g.changesIn(p)
	}
	for t, mode := range p.Modes {
		if mode == Skipped {
			skipped += s.Activities[t].SkipCost
		} else {
			modes += s.Activities[t].Modes[mode].Cost
		}
	}
	times := func(weight, n int64) intervals.Int { return intervals.Of(weight).Mul(intervals.Of(n)) }
	parts := Parts{
		Makespan: times(g.Makespan, int64(s.Makespan(p))), Lateness: lateness.Int(), LateTasks: times(g.LateTasks, lateTasks),
		Earliness: times(g.Earliness, earliness), Changes: times(g.Changes, changes),
		Modes: intervals.Of(modes), Skipped: intervals.Of(skipped), Starts: sumOf(g.Starts, p),
	}
	if g.Setups > 0 {
		parts.Setups = intervals.Of(g.Setups).Mul(s.setupTime(p))
	}
	return parts
}

// Lateness returns by how much p misses d.
func (d Due) Lateness(p Plan) Time {
	if !p.Does(d.Task) {
		return 0
	}
	return max(p.Ends[d.Task]-d.Time, d.Least)
}

func (d Due) earliness(p Plan) Time {
	if !p.Does(d.Task) {
		return 0
	}
	return max(d.Time-p.Ends[d.Task], 0)
}

// IsChangedIn reports whether p has the task elsewhere.
func (was Placed) IsChangedIn(p Plan) bool {
	return p.Starts[was.Task] != was.Start || p.Modes[was.Task] != was.Mode
}

// goal posts the cost. Each part has variables that rows keep at or above their true values, which a least cost meets.
type goal struct{}

func (goal) post(m *Model) {
	g := &m.shop.Goal
	m.postMakespan()
	for _, term := range g.Starts {
		m.charge(startVar(term.Task), term.Coef)
	}
	for _, due := range g.Dues {
		m.postDue(due)
	}
	for _, was := range g.Earlier {
		m.postChange(was)
	}
	for t, a := range m.shop.Activities {
		for k, mode := range a.Modes {
			m.charge(m.tasks[t].modes[k], mode.Cost)
		}
		m.charge(certain, a.SkipCost)
		m.charge(m.tasks[t].done, -a.SkipCost)
	}
}

// charge adds weight·x to the goal, where x may be certain.
func (m *Model) charge(x linear.Var, weight int64) {
	m.addCost(x, intervals.Of(weight).Mul(intervals.Of(m.shop.Goal.Scale())))
}

func (m *Model) addCost(x linear.Var, coef intervals.Int) {
	switch {
	case x == certain:
		m.constant = m.constant.Add(coef)
	case !coef.IsZero():
		m.cost = append(m.cost, linear.Term{Var: x, Coef: linear.Whole(coef)})
	}
}

func (m *Model) postMakespan() {
	s := m.shop
	m.Makespan = m.newVar(0, int64(m.horizon), func(p *reading) int64 { return int64(s.Makespan(p.Plan)) })
	isCovered := make([]bool, s.Tasks()) // a task that must be done ends later, or as late and has a greater index
	for i := range s.Arcs {
		a := &s.Arcs[i]
		later := s.lagBetweenEnds(a)
		if !s.Activities[a.To.Task].Optional && (later > 0 || later == 0 && a.To.Task > a.From.Task) {
			isCovered[a.From.Task] = true
		}
	}
	for t, v := range m.tasks {
		if !isCovered[t] {
			m.addIf(v.done, "", resource.Lag(v.end, resource.Instant{Var: m.Makespan}, 0))
		}
	}
	m.charge(m.Makespan, s.Goal.Makespan)
	if s.Goal.Makespan > 0 {
		m.postLoads()
	}
}

func (m *Model) postDue(due Due) {
	g, v := &m.shop.Goal, m.tasks[due.Task]
	if due.Weight > 0 || g.LateTasks > 0 {
		late := m.newVar(0, int64(max(m.horizon-due.Time, due.Least)), func(p *reading) int64 { return int64(due.Lateness(p.Plan)) })
		if due.Least > 0 {
			m.addIf(v.done, "", linear.Sum(late.Times(1)).AtLeast(int64(due.Least)))
		}
		m.addIf(v.done, "", resource.Lag(v.end, resource.Instant{Var: late}, -due.Time))
		m.charge(late, due.Weight)
		if g.LateTasks > 0 {
			isLate := m.newFlag(func(p *reading) bool { return due.Lateness(p.Plan) > 0 })
			m.System.Add("", linear.Sum(late.Times(1)).AtMost(0).Unless(isLate))
			m.charge(isLate, g.LateTasks)
		}
	}
	if g.Earliness > 0 && due.Time > 0 {
		early := m.newVar(0, int64(due.Time), func(p *reading) int64 { return int64(due.earliness(p.Plan)) })
		m.addIf(v.done, "", linear.Sum(early.Times(1), v.end.Var.Times(1)).AtLeast(int64(due.Time-v.end.Offset)))
		m.charge(early, g.Earliness)
	}
}

func (m *Model) postChange(was Placed) {
	v, price := m.tasks[was.Task], intervals.Of(max(m.shop.Goal.Changes, 1))
	switch {
	case was.Mode == Skipped:
		m.addCost(v.done, price)
	case int(was.Mode) >= len(v.modes):
		m.addCost(certain, price)
	default:
		changed := m.newFlag(func(p *reading) bool { return was.IsChangedIn(p.Plan) })
		m.System.Add("", linear.Sum(startVar(was.Task).Times(1)).Equal(int64(was.Start)).Unless(changed))
		if same := v.modes[was.Mode]; same != certain {
			m.System.Add("", linear.Sum(changed.Times(1), same.Times(1)).AtLeast(1))
		}
		m.addCost(changed, price)
	}
}

func (goal) check(*Shop, Plan) error { return nil }

func (goal) stretch(s *Shop, h *horizon) {
	h.needsGaps = h.needsGaps || s.Goal.RewardsWaiting()
	for _, due := range s.Goal.Dues {
		if s.Goal.Earliness > 0 {
			h.fix(due.Time)
		}
	}
	for _, was := range s.Goal.Earlier {
		h.fix(was.Start)
	}
}

func (goal) keep(*Shop, func(string) bool) {}
