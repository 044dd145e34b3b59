package schedule

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// fixPast turns the tasks that have begun into ordinary activities with one place each, and takes out whatever they might break.
// All others start from now on, so only what the past holds at that time matters to them.
func (c *compiler) fixPast(begun []*history, now shop.Time) {
	s, plan := c.shop, c.shop.NewPlan()
	s.Past = &shop.Past{Now: now}
	isGuessed := map[shop.Task]bool{}
	c.starts = map[shop.Task]Time{}
	for _, h := range begun {
		a := &s.Activities[h.task]
		a.KeepOnly(h.mode)
		if h.lacksChoice {
			chosen := a.Choices[0]
			h.way.Needs, a.Choices = slices.DeleteFunc(slices.Clone(h.way.Needs), func(n shop.Need) bool { return n.Resource == chosen }), nil
		}
		a.HasBegun, isGuessed[h.task], c.starts[h.task] = true, h.isGuessed, Time(h.start)
		plan.Starts[h.task], plan.Ends[h.task] = h.start, h.end
	}
	c.waiveArcs(plan, now)
	c.waiveWindows(plan)
	c.noteLeave(begun, now)
	c.noteOverloads(begun)
	s.Past.Breaches = slices.DeleteFunc(s.Past.Breaches, func(b shop.Breach) bool { return isGuessed[b.Task] })

	c.shareOut(begun, now)
	for r := range s.Resources {
		s.Resources[r].Time = s.Resources[r].Time.From(now)
	}
	s.MergeLeave()
	for _, h := range begun {
		c.fixPlace(h)
	}
	rule := c.rule("nothing more starts before now")
	for t := range s.Tasks() {
		if a := &s.Activities[t]; !a.HasBegun && !a.IsPhase && now > 0 {
			s.Windows = append(s.Windows, shop.Window{Event: shop.StartOf(t), Earliest: now, Latest: shop.NoLatest, Rule: rule})
		}
	}
}

// waiveArcs takes out the arcs that lead to a task that has begun, but for a greatest lag that the other task may still keep.
func (c *compiler) waiveArcs(past shop.Plan, now shop.Time) {
	s := c.shop
	s.Arcs = slices.DeleteFunc(s.Arcs, func(a shop.Arc) bool {
		isOpen := c.isMaximum[a.Rule] && !s.Activities[a.From.Task].HasBegun && past.At(a.To)-a.Lag >= now
		if !s.Activities[a.To.Task].HasBegun || isOpen {
			return false
		}
		s.Past.Waived = append(s.Past.Waived, a)
		return true
	})
}

func (c *compiler) waiveWindows(past shop.Plan) {
	s := c.shop
	s.Windows = slices.DeleteFunc(s.Windows, func(w shop.Window) bool {
		t, at := w.Event.Task, past.At(w.Event)
		if s.Activities[t].HasBegun && (at < w.Earliest || at > w.Latest) {
			c.noteBreach(t, w.Rule)
		}
		return s.Activities[t].HasBegun
	})
}

func (c *compiler) noteBreach(t shop.Task, rule string) {
	c.shop.Past.Breaches = append(c.shop.Past.Breaches, shop.Breach{Task: t, Rule: rule})
}

// noteLeave notes the work that was done during leave. Of a task that pauses, only the start is known to be work.
func (c *compiler) noteLeave(begun []*history, now shop.Time) {
	for _, h := range begun {
		until := min(h.end, now)
		if h.hasPaused {
			until = min(until, h.start+1)
		}
		for _, need := range h.way.Needs {
			if r := &c.shop.Resources[need.Resource]; r.Time.Worked(until)-r.Time.Worked(h.start) < until-h.start {
				c.noteBreach(h.task, r.Name+" is on leave")
			}
		}
	}
}

// noteOverloads notes each task that started when there was too little left for it.
func (c *compiler) noteOverloads(begun []*history) {
	type event struct {
		at   shop.Time
		task shop.Task
		shop.Need
	}
	var sweep []event
	for _, h := range begun {
		for i := 0; i < len(h.way.Needs) && h.start < h.end && !h.isGuessed; i++ {
			need := h.way.Needs[i]
			sweep = append(sweep, event{h.start, h.task, need}, event{h.end, h.task, shop.Need{Resource: need.Resource, Amount: -need.Amount}})
		}
	}
	slices.SortStableFunc(sweep, func(a, b event) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(min(a.Amount, 0), min(b.Amount, 0)))
	})
	loads := make([]int64, len(c.shop.Resources))
	for _, e := range sweep {
		loads[e.Resource] += e.Amount
		if r := &c.shop.Resources[e.Resource]; e.Amount > 0 && loads[e.Resource] > r.Capacity {
			c.noteBreach(e.task, r.CapacityRule())
		}
	}
}

// shareOut cuts the needs of the past down to the capacities. The tasks that end last are served first, so at each time
// from now on as much is left as there would be without the cut. A task that is over keeps only a machine whose next setup it decides.
func (c *compiler) shareOut(begun []*history, now shop.Time) {
	left := mapped(c.shop.Resources, func(r shop.Resource) int64 { return r.Capacity })
	byEnd := slices.SortedStableFunc(slices.Values(begun), func(a, b *history) int { return cmp.Or(cmp.Compare(a.end, b.end), cmp.Compare(a.start, b.start)) })
	for _, h := range slices.Backward(byEnd) {
		var needs []shop.Need
		for _, need := range h.way.Needs {
			need.Amount = min(need.Amount, left[need.Resource])
			if need.Amount > 0 && h.start < h.end && (h.end > now || len(c.project.Resources[need.Resource].Setups) > 0) {
				needs, left[need.Resource] = append(needs, need), left[need.Resource]-need.Amount
			}
		}
		h.way.Needs = needs
	}
}

// fixPlace gives the activity of h the duration that takes it from its start to its end, and that start.
func (c *compiler) fixPlace(h *history) {
	a := &c.shop.Activities[h.task]
	way := &a.Modes[0]
	way.Duration = way.Time.Worked(h.end) - way.Time.Worked(h.start)
	a.Pauses = way.Duration < h.end-h.start
	if start, end := c.shop.Place(h.task, 0, h.start); start != h.start || end != h.end {
		c.fail(part.Task.At(int(h.task)), "it starts or ends during leave that is not over yet: change the leave, or now")
	}
	rule := c.rule(a.Name + " has begun")
	c.shop.Windows = append(c.shop.Windows, shop.Window{Event: shop.StartOf(h.task), Earliest: h.start, Latest: h.start, Rule: rule})
}
