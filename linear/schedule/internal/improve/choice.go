package improve

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// aims is the goal as one task sees it while it is placed. Its prices only guide a choice, so they can be rough.
type aims struct {
	goal    *shop.Goal
	tasks   []aim
	haste   float64 // the price of a unit of delay to any task, for what it may do to others
	mayWait bool    // some task may gain by starting later than it can
}

type aim struct {
	due                    *shop.Due // nil if it has none, as is the next
	earlier                *shop.Placed
	latestStart, latestEnd shop.Time
	skipCost               float64 // with a share of that of the tasks that require it
}

func newAims(s *shop.Shop, g *graph) aims {
	goal := &s.Goal
	a := aims{goal: goal, tasks: make([]aim, s.Tasks()), mayWait: goal.Earliness > 0 || len(goal.Earlier) > 0}
	for _, t := range slices.Backward(g.order) {
		own := &a.tasks[t]
		own.latestStart, own.latestEnd = shop.MaxTime, shop.NoLatest
		own.skipCost += float64(s.Activities[t].SkipCost)
		for _, needed := range g.requires[t] {
			a.tasks[needed].skipCost += own.skipCost / float64(len(g.requires[t]))
		}
	}
	for _, w := range g.deadlines {
		if own := &a.tasks[w.Event.Task]; w.Event.IsEnd {
			own.latestEnd = min(own.latestEnd, w.Latest)
		} else {
			own.latestStart = min(own.latestStart, w.Latest)
		}
	}
	a.haste = float64(goal.Makespan) + 1e-6
	for i, due := range goal.Dues {
		a.tasks[due.Task].due = &goal.Dues[i]
		a.haste += float64(due.Weight) / float64(4*s.Tasks())
	}
	for i, earlier := range goal.Earlier {
		a.tasks[earlier.Task].earlier = &goal.Earlier[i]
	}
	return a
}

// isChange reports whether p differs from the task's place in the earlier plan.
func (a *aims) isChange(t shop.Task, p placement) bool {
	switch earlier := a.tasks[t].earlier; {
	case earlier == nil:
		return false
	case p.option == nil:
		return earlier.Mode != shop.Skipped
	default:
		return earlier.Mode != p.id || earlier.Start != p.start
	}
}

// price returns what p adds to the goal by itself.
func (a *aims) price(t shop.Task, p placement) (price float64) {
	own := &a.tasks[t]
	if a.isChange(t, p) {
		price = float64(max(a.goal.Changes, 1)) / float64(a.goal.Scale())
	}
	if p.option == nil {
		return price + own.skipCost
	}
	price += float64(p.Cost)
	switch due := own.due; {
	case due == nil:
	case p.end > due.Time:
		price += float64(due.Weight)*float64(p.end-due.Time) + float64(a.goal.LateTasks)
	default:
		price += float64(a.goal.Earliness) * float64(due.Time-p.end)
	}
	return price
}

// A bid is a placement and what speaks against it, in order of importance.
type bid struct {
	placement
	overdraft, overrun, price float64
}

func (b *bid) beats(other *bid) bool {
	if b.overdraft != other.overdraft {
		return b.overdraft < other.overdraft
	}
	if b.overrun != other.overrun {
		return b.overrun < other.overrun
	}
	return b.price < other.price
}

// choose is the greedy choice among the modes that a gene allows, each as early as it can be or when the
// goal would like it, given a least start and a least end. The start is [shop.Never] if no mode has a place.
func (g *generator) choose(t shop.Task, gene gene, start, end shop.Time) placement {
	options, own := g.options[t], &g.aims.tasks[t]
	if gene.mode != anyMode {
		options = options[gene.mode:][:1]
	}
	best := bid{placement: placement{nil, shop.Never, shop.Never}, overdraft: math.Inf(1)}
	consider := func(p placement) {
		if p.start == shop.Never {
			return
		}
		if b := g.bid(t, gene, p); b.beats(&best) {
			best = b
		}
	}
	for m := range options {
		o := &options[m]
		first := g.fit(o, start, end)
		consider(first)
		if gene.isEager {
			continue
		}
		if e := own.earlier; e != nil && e.Mode == o.id && e.Start > first.start {
			consider(g.fit(o, e.Start, end))
		}
		if own.due != nil && g.Goal.Earliness > 0 && own.due.Time > first.end {
			g.approach(first, own.due.Time, consider)
		}
	}
	if gene.mode == anyMode && g.maySkip[t] && best.option != nil {
		best.price -= g.aims.haste * float64(best.start) // it is not to blame for the time before it
		consider(skipped)
	}
	return best.placement
}

// approach considers places that end near a due time: the first that is not early, and, by bisection, a late one that is.
func (g *generator) approach(first placement, due shop.Time, consider func(placement)) {
	const mostTries = 6
	early, from := first.start, due-first.Duration
	for try, late := 0, from; try < mostTries && from > early; try++ {
		p := g.fit(first.option, from, 0)
		consider(p)
		if p.end <= due {
			early = p.start
		} else {
			late = from
		}
		from = (early + late) / 2
	}
}

func (g *generator) bid(t shop.Task, gene gene, p placement) bid {
	b, mode := bid{placement: p, price: g.aims.price(t, p)}, shop.Skipped
	if own := &g.aims.tasks[t]; p.option != nil {
		mode = p.id
		b.overrun = float64(max(p.start-own.latestStart, p.end-own.latestEnd, 0))
		if gene.isEager || own.earlier == nil || g.aims.isChange(t, p) { // a task that stays is in nobody's way who stays too
			b.price += g.aims.haste * float64(p.end)
		}
		if g.setups != nil && g.Goal.Setups > 0 {
			b.price += float64(g.Goal.Setups) * float64(g.setups.added(p.option, p.start))
		}
	}
	if g.stocks != nil {
		b.overdraft = g.budget.overdraft(t, g.flows(t, gene.mode), g.flows(t, mode))
	}
	g.work += 25
	return b
}
