package sequence

import (
	"math"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// measure sets the scales of the goal.
func (p *problem) measure() {
	goal, n := p.shop.Goal, float64(p.sink)
	var durations, weights, spreads, dearest float64
	for t, tk := range p.tasks[:p.sink] {
		least, most := tk.modes[0].cost, tk.modes[0].cost
		for _, m := range tk.modes {
			least, most = min(least, m.cost), max(most, m.cost)
		}
		durations += float64(tk.shortest)
		spreads += most - least
		dearest = max(dearest, most, float64(p.shop.Activities[t].SkipCost))
	}
	for _, due := range goal.Dues {
		weights += float64(due.Weight)
	}
	p.duration = max(1, math.Round(durations/n))
	p.weight = weights/float64(max(1, len(goal.Dues))) + float64(goal.Makespan)/4 + float64(goal.LateTasks)/p.duration/2
	p.step = max(1, p.duration*(p.weight+float64(goal.Setups)/4)+spreads/n)
	p.penalty = 16 * math.Ceil(p.step+dearest+weights+float64(goal.Makespan))
}

// urgency returns the cost of each unit by which a task misses its dates.
func (p *problem) urgency(tk *task) (weight float64) {
	for _, due := range tk.dues {
		weight += float64(due.Weight) + float64(p.shop.Goal.LateTasks)/p.duration
	}
	if min(tk.latestStart, tk.latestEnd) < shop.MaxTime {
		weight += p.penalty
	}
	return weight
}

// dateCost returns what a task costs by its due dates and its deadlines.
func (p *problem) dateCost(t shop.Task, start, end shop.Time) (cost float64) {
	tk := &p.tasks[t]
	for _, due := range tk.dues {
		cost += float64(due.Weight) * float64(max(end-due.Time, due.Least))
		if end > due.Time && t != p.sink {
			cost += float64(p.shop.Goal.LateTasks)
		}
	}
	if overrun := tk.overrun(start, end); overrun > 0 {
		cost += p.penalty * (p.duration + float64(overrun))
	}
	return cost
}

// overrun is positive if a task misses a deadline.
func (tk *task) overrun(start, end shop.Time) shop.Time {
	return max(start-tk.latestStart, end-tk.latestEnd)
}
