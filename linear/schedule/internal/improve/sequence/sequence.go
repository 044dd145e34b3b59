// Package sequence plans factories: shops in which a task needs at most one machine, and all of it,
// but may have a choice of machines, setups, leave, dates and the option of being left out.
//
// A solution is a list of the tasks, which a decoder turns into a schedule. Dispatch rules build the first
// lists. Then simulated annealing runs in cycles of growing length, since the time limit is not known.
// A cycle first moves whole orders, the sets of tasks that precedences connect, because one step of an
// order seldom gains by moving alone. Then it moves single tasks. A long list is annealed window by window.
//
// Times are exact. Costs are floats, and only guide the search.
package sequence

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A stage is a part of a cycle.
type stage int

const (
	dispatching stage = iota
	movingOrders
	movingTasks
)

// The first cycle tries so many dispatch rules, and anneals with so much work for each task.
const firstRules, firstEffort = 40, 10_000

// A Search can be resumed. What it finds depends only on the arguments of its calls.
type Search struct {
	annealer annealer
	random   *rand.Rand

	stage      stage
	effort     int64 // of this cycle, for each task
	rulesTried int
	rulesLeft  int     // in this cycle
	rule       rule    // the best so far
	ruleCost   float64 // of its list

	best, bestOfOrders solution // the second has each order in one piece
	plan               shop.Plan
	planCost           float64 // of the best valid plan
	isPlanNew          bool
}

// A solution is a list in which every task has its mode.
type solution struct {
	list []entry
	cost float64
}

// New returns a search for s, or nil if s is not a factory or has rules or goals that the search does not know.
func New(s *shop.Shop, seed uint64) *Search {
	p := newProblem(s)
	if p == nil {
		return nil
	}
	none := solution{cost: math.Inf(1)}
	return &Search{
		annealer: newAnnealer(p, seed), random: rand.New(rand.NewPCG(seed, 2)),
		effort: firstEffort, rulesLeft: firstRules, ruleCost: none.cost, best: none, bestOfOrders: none, planCost: none.cost,
	}
}

// Run goes on for about the given work, of which a unit is about a nanosecond, but for at least one dispatch
// rule or a few moves. If it has found a plan that is better than all before, it returns it.
func (s *Search) Run(work int64) (plan shop.Plan, found bool) {
	for from := s.annealer.spent; s.annealer.spent-from < work && s.planCost > 0; {
		s.advance()
	}
	found, s.isPlanNew = s.isPlanNew, false
	return s.plan, found
}

// Offer tells the search of a valid plan that was found elsewhere. A later pass starts from it, if it is the best.
func (s *Search) Offer(plan shop.Plan) {
	d := newDecoder(s.annealer.problem)
	d.list = d.list[:0]
	for _, o := range d.orders {
		for _, t := range o.tasks {
			e, start := entry{t, plan.Modes[t]}, plan.Starts[t]
			if e.mode == shop.Skipped && !d.tasks[t].skippable {
				e.mode = anyMode
			}
			for _, a := range d.tasks[t].before {
				start = max(start, d.slots[a.from].start)
			}
			d.list, d.slots[t].start = append(d.list, e), start
		}
	}
	d.list = append(d.list, entry{task: d.sink})
	d.sortByStart(0, int(d.sink))
	s.record(&d, d.decode(0, len(d.list)), false)
	s.annealer.spent += d.spent
}

func (s *Search) advance() {
	a := &s.annealer
	if s.stage == dispatching {
		s.tryRule()
		if s.rulesLeft--; s.rulesLeft == 0 {
			s.moveOrders()
		}
		return
	}
	if !a.advance() {
		return
	}
	cost := a.decode(0, len(a.list))
	s.record(&a.decoder, cost, s.stage == movingOrders)
	if s.stage == movingOrders {
		s.moveTasks(cost)
		return
	}
	s.stage, s.rulesLeft = dispatching, int(min(1+s.effort/20_000, 100))
	s.effort = min(s.effort*17/10, 200_000*int64(a.sink))
}

// record keeps what is best of a list that has been decoded.
func (s *Search) record(d *decoder, cost float64, wholeOrders bool) {
	found := d.solution(cost)
	if cost <= s.best.cost {
		s.best = found
	}
	if wholeOrders && cost <= s.bestOfOrders.cost {
		s.bestOfOrders = found
	}
	if cost < s.planCost && d.meetsDeadlines() {
		s.plan, s.planCost, s.isPlanNew = d.plan(), cost, true
	}
	d.spent += taskCost * int64(len(d.list))
}

// tryRule dispatches by three plain rules first, then by random ones, and by variations of the best.
func (s *Search) tryRule() {
	a := &s.annealer
	between := func(low, high float64) float64 { return low * math.Pow(high/low, s.random.Float64()) }
	dear := 1 / max(a.weight, 1e-6)
	r := s.rule
	switch {
	case s.rulesTried == 0:
		r = rule{}
	case s.rulesTried == 1:
		r = rule{greed: greed{1, dear}, rivals: 8, patience: 0.1}
	case s.rulesTried == 2:
		r = rule{greed: greed{2, dear}, lookahead: 4, focus: 4}
	case s.rulesTried < 16 || s.rulesTried%4 == 0:
		r = rule{greed: greed{between(0.5, 8), dear * between(0.1, 2)}, lookahead: between(0.5, 32), focus: between(1, 32)}
		if s.random.IntN(3) == 0 {
			r.rivals, r.patience, r.lookahead = int(between(4, 32)), between(0.005, 0.5), r.lookahead*float64(s.random.IntN(2))
		}
	default:
		for _, x := range []*float64{&r.greed.busy, &r.greed.dear, &r.lookahead, &r.focus, &r.patience} {
			*x *= between(2.0/3, 1.5)
		}
	}
	s.rulesTried++
	cost := a.dispatch(r)
	if cost < s.ruleCost {
		s.rule, s.ruleCost = r, cost
	}
	s.record(&a.decoder, cost, r.rivals == 0)
}

// ordersPay reports whether a list of whole orders of this cost is near enough to the best to be worth more work.
// It is not where orders visit the machines in different sequences, since the decoder fills no gaps.
func (s *Search) ordersPay(cost float64) bool { return cost <= 1.25*s.best.cost }

func (s *Search) moveOrders() {
	a := &s.annealer
	if len(a.orders) == 1 {
		s.moveTasks(math.Inf(1))
		return
	}
	effort := s.effort
	if !s.ordersPay(s.bestOfOrders.cost) {
		effort /= 4
	}
	a.greed = greed{3, 1 / max(a.weight, 1e-6)}
	pinned := !a.machinesAreAlike() // pinning the modes on equal machines cost from 2% more to 2.8 times as much
	s.begin(movingOrders, s.bestOfOrders, pass{wholeOrders: true, pinned: pinned, hot: s.hot(effort), cold: 0.003, effort: effort})
}

// hot returns the share of uphill moves with which a pass starts. A longer one can afford more. For the first, 3% beat 1%
// on four generated shops with setups, and 0.5% beat it on two of three with equal machines.
func (s *Search) hot(effort int64) float64 {
	first := 0.02
	if s.annealer.machinesAreAlike() {
		first = 0.005
	}
	return min(first*math.Pow(float64(effort)/firstEffort, 0.25), 0.1)
}

// moveTasks goes on from the list of whole orders, which has this cost, or else from the best.
func (s *Search) moveTasks(cost float64) {
	from, p := s.best, pass{pinned: true, hot: s.hot(s.effort), cold: 0.002, effort: s.effort}
	if s.ordersPay(cost) {
		p.hot, p.effort = p.hot/2, p.effort/2
		if cost <= 1.05*s.bestOfOrders.cost {
			from = s.annealer.solution(cost)
		}
	}
	s.begin(movingTasks, from, p)
}

func (s *Search) begin(next stage, from solution, p pass) {
	a := &s.annealer
	s.stage = next
	copy(a.list, from.list)
	a.decode(0, len(a.list))
	a.begin(p)
}

// solution returns a copy of the list, which has been decoded and has this cost.
func (d *decoder) solution(cost float64) solution {
	found := solution{slices.Clone(d.list), cost}
	for i, e := range found.list {
		found.list[i].mode = d.slots[e.task].mode
	}
	return found
}
