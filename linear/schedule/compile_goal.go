package schedule

import (
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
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
	for t := range c.shop.Tasks() {
		c.addDue(t, goal)
	}
	if goal.Changes > 0 || c.project.Now.set {
		c.shop.Goal.Earlier = earlierPlaces(c.shop, c.earlier)
	}
}

// addDue adds the due date of a task, if the goal counts it.
func (c *compiler) addDue(id shop.Task, goal Goal) {
	t, at := &c.project.Tasks[id], part.Task.At(int(id))
	within(c, at.In("weight"), t.Weight, 0, maxWeight)
	due := shop.Due{Task: id, Time: c.time(at.In("due"), t.Due.time)}
	if !t.Due.set || !goal.Lateness && goal.LateTasks == 0 && goal.Earliness == 0 {
		return
	}
	if c.shop.Activities[id].IsPhase && (goal.Earliness > 0 || due.Time < 0 && !c.hasRequired(c.work[id])) {
		c.fail(at.In("due"), "this goal cannot count the due date of a phase: give it to the phase's last task")
	}
	if goal.Lateness {
		due.Weight = max(t.Weight, 1)
	}
	if first, ok := c.firstDays[t.Name]; ok {
		if start, hasBegun := c.starts[id]; hasBegun {
			first.day = first.dayAt(start)
		}
		due.Least = max(shop.Time(first.day)+1-due.Time, 0) // even in the morning, the day counts
	}
	c.shop.Goal.Dues = append(c.shop.Goal.Dues, due)
}
