package schedule

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

func (c *compiler) addGoal() {
	goal, at := c.project.Goal, part.Goal.At(0)
	if goal.isZero() {
		goal.Makespan = 1
	}
	weight := func(field string, n int64) int64 {
		within(c, at.In(field), n, 0, maxWeight)
		return n
	}
	c.shop.Goal = shop.Goal{
		Makespan: weight("makespan", goal.Makespan), LateTasks: weight("lateTasks", goal.LateTasks), Earliness: weight("earliness", goal.Earliness),
		Setups: weight("setups", goal.Setups), Changes: weight("changes", goal.Changes), Starts: c.terms(at.In("starts"), goal.Starts),
	}
	for i, t := range c.project.Tasks {
		within(c, part.Task.At(i).In("weight"), t.Weight, 0, maxWeight)
		due := shop.Due{Task: shop.Task(i), Time: c.time(part.Task.At(i).In("due"), t.Due.time)}
		if !t.Due.set || !goal.Lateness && goal.LateTasks == 0 && goal.Earliness == 0 {
			continue
		}
		if goal.Lateness {
			due.Weight = max(t.Weight, 1)
		}
		if first, ok := c.firstDays[t.Name]; ok {
			due.Least = max(shop.Time(first.day)+1-due.Time, 0) // even in the morning, the day counts
		}
		c.shop.Goal.Dues = append(c.shop.Goal.Dues, due)
	}
}

// matched returns, by task, its placement in an earlier schedule or nil, with the resource spelled as in s if s has it.
func matched(s *shop.Shop, placements []Placement) []*Placement {
	placed := spelling.IndexOf(mapped(placements, func(at Placement) string { return at.Name }))
	resources := spelling.IndexOf(mapped(s.Resources, func(r shop.Resource) string { return r.Name }))
	earlier := make([]*Placement, s.Tasks())
	for t, a := range s.Activities {
		i, ok := placed.Find(a.Name)
		if !ok {
			continue
		}
		at := placements[i]
		if r, ok := resources.Find(at.Resource); ok {
			at.Resource = s.Resources[r].Name
		}
		if at.Skipped {
			at = Placement{Name: at.Name, Skipped: true}
		}
		earlier[t] = &at
	}
	return earlier
}

// modeOf returns the mode in which t is placed so, or false if it has none such.
func modeOf(s *shop.Shop, t shop.Task, at *Placement) (shop.ModeID, bool) {
	switch a := &s.Activities[t]; {
	case at.Skipped:
		return shop.Skipped, true
	case a.HasModes:
		return shop.ModeID(at.Mode - 1), at.Resource == "" && at.Mode >= 1 && at.Mode <= len(a.Modes)
	case a.Choices != nil:
		k := slices.IndexFunc(a.Choices, func(r shop.ResourceID) bool { return s.Resources[r].Name == at.Resource })
		return shop.ModeID(k), at.Mode == 0 && k >= 0
	}
	return 0, at.Mode == 0 && at.Resource == ""
}

// countChanges has the goal of s count the tasks that leave their earlier places, if it has a weight for that.
func countChanges(s *shop.Shop, earlier []*Placement) {
	for t, at := range earlier {
		if at == nil || s.Goal.Changes == 0 {
			continue
		}
		mode, ok := modeOf(s, shop.Task(t), at)
		start := min(max(at.Start, 0), MaxTime)
		if !ok || start != at.Start {
			mode = shop.ModeID(len(s.Activities[t].Modes)) // which no plan has
		}
		s.Goal.Earlier = append(s.Goal.Earlier, shop.Placed{Task: shop.Task(t), Start: shop.Time(start), Mode: mode})
	}
}

// earlierPlan returns the placements as a plan, which need not be valid. A task that they lack starts at 0 in its first mode.
func earlierPlan(s *shop.Shop, placements []Placement) *shop.Plan {
	plan := s.NewPlan()
	for i, at := range matched(s, placements) {
		t := shop.Task(i)
		if at != nil {
			plan.Starts[t] = shop.Time(min(max(at.Start, 0), MaxTime))
			if mode, ok := modeOf(s, t, at); ok && (mode != shop.Skipped || s.Activities[t].Optional) {
				plan.Modes[t] = mode
			}
		}
		if plan.Does(t) {
			_, end := s.Place(t, plan.Modes[t], plan.Starts[t])
			plan.Ends[t] = min(end, shop.NoLatest)
		}
	}
	return &plan
}
