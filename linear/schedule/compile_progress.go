package schedule

import (
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A history is where a task that has begun lies. This file works that out, and compile_past.go fixes it in the shop.
type history struct {
	Progress
	task       shop.Task
	was        *Placement // in the earlier plan; nil if that lacks it or leaves it out
	mode       shop.ModeID
	way        *shop.Mode
	start, end shop.Time
	// left is the work that its progress says is still to do, or unknown.
	left shop.Time

	lacksChoice bool // nothing says which of its OneOf it took
	isGuessed   bool // nothing says when it started
	hasPaused   bool // it did no work during the leave before now
}

const unknown shop.Time = -1

// hasBegun reports whether t has begun, given its place in the earlier plan, or nil.
func (p *Project) hasBegun(t *Task, was *Placement) bool {
	if t.Progress != (Progress{}) {
		return !t.Progress.NotBegun
	}
	return p.Now.set && was != nil && !was.Skipped && was.Start < p.Now.time
}

func (c *compiler) addProgress() {
	within(c, part.Project.At(0).In("now"), c.project.Now.time, -MaxTime, MaxTime)
	histories := make([]*history, c.shop.Tasks())
	var begun []*history
	for t := range c.shop.Tasks() {
		c.checkProgress(t)
		if c.err == nil && !c.shop.Activities[t].IsPhase && c.project.hasBegun(&c.project.Tasks[t], c.earlier[t]) {
			histories[t] = c.newHistory(t)
			begun = append(begun, histories[t])
		}
	}
	if c.err != nil || begun == nil && !c.project.Now.set {
		return
	}
	c.findStarts(histories)
	now := shop.Time(max(c.project.Now.time, 0))
	for i := 0; i < len(begun) && !c.project.Now.set; i++ {
		now = max(now, begun[i].lastKnown())
	}
	for _, h := range begun {
		c.findEnd(h, now)
	}
	if c.err == nil {
		c.fixPast(begun, now)
	}
}

func (c *compiler) checkProgress(t shop.Task) {
	at, done := part.Task.At(int(t)), c.project.Tasks[t].Progress
	for _, date := range [...]struct {
		field string
		Moment
	}{{"actualStart", done.ActualStart}, {"actualEnd", done.ActualEnd}} {
		if date.time < 0 {
			c.fail(at.In(date.field), "%s is before the project's start", date.field)
		}
		c.time(at.In(date.field), date.time)
	}
	within(c, at.In("remaining"), done.Remaining.time, 0, MaxTime)
	within(c, at.In("percentComplete"), int64(done.Percent), 0, 100)
	switch {
	case done.NotBegun && done != Progress{NotBegun: true}:
		c.fail(at.In("percentComplete"), "it has not begun, and yet has progress")
	case done.ActualEnd.set && done.ActualEnd.time < done.ActualStart.time:
		c.fail(at.In("actualEnd"), "its actual end is before its actual start")
	case done.Remaining.time > 0 && done.ActualEnd.set:
		c.fail(at.In("remaining"), "it has ended, and yet has work remaining")
	}
}

// newHistory settles the mode of t, and the work that is left.
func (c *compiler) newHistory(t shop.Task) *history {
	a, at := &c.shop.Activities[t], part.Task.At(int(t))
	h := &history{Progress: c.project.Tasks[t].Progress, task: t, left: unknown}
	if was := c.earlier[t]; was != nil && !was.Skipped {
		h.was = was
	}
	if len(a.Modes) > 1 {
		isKnown := false
		if h.was != nil {
			h.mode, isKnown = modeOf(c.shop, t, h.was)
		}
		if !isKnown && a.HasModes {
			c.fail(at.In("modes"), "it has begun, but the earlier plan does not say in which of its modes: keep only that one")
		}
		if !isKnown {
			h.mode, h.lacksChoice = 0, true
		}
	}
	h.way = &a.Modes[h.mode]
	switch {
	case h.way.Duration == 0 && h.Remaining.time > 0:
		c.fail(at.In("remaining"), "it takes no time, and yet has work remaining")
	case h.way.Duration == 0 || h.ActualEnd.set:
		h.left = 0
	case h.Remaining.set:
		h.left = shop.Time(h.Remaining.time)
	case h.Percent > 0:
		h.left = (h.way.Duration*shop.Time(100-h.Percent) + 99) / 100
	}
	return h
}

// done returns the work that is known to be done.
func (h *history) done() shop.Time {
	if h.left == unknown {
		return 0
	}
	return max(h.way.Duration-h.left, 0)
}

// lastKnown returns the latest time that the progress speaks of.
func (h *history) lastKnown() shop.Time {
	if h.left == 0 {
		return h.end
	}
	return h.start + h.done()
}

// findStarts gives each history its start, and the end that it has if it is over. It goes along
// the precedences, since a task with no date is taken to have started as soon as those before it ended.
func (c *compiler) findStarts(histories []*history) {
	net, plan := c.shop.Network(), c.shop.NewPlan()
	for _, t := range net.Order {
		ready := net.Releases[t]
		for _, before := range net.Before[t] {
			if !before.Arc.To.IsEnd {
				ready = max(ready, before.Arc.Ready(plan.At(before.Arc.From)))
			}
		}
		if h := histories[t]; h != nil {
			c.findStart(h, min(ready, shop.MaxTime))
			plan.Starts[t], plan.Ends[t], histories[t] = h.start, h.end, nil
		} else if c.shop.Activities[t].IsPhase {
			plan.Ends[t] = ready
		}
	}
	for _, h := range histories { // those in or after a cycle of links
		if h != nil {
			c.findStart(h, 0)
		}
	}
}

func (c *compiler) findStart(h *history, ready shop.Time) {
	now, duration, actualEnd := shop.MaxTime, h.way.Duration, shop.Time(h.ActualEnd.time)
	if c.project.Now.set {
		now = shop.Time(max(c.project.Now.time, 0))
	}
	switch {
	case duration == 0 && h.ActualEnd.set:
		h.start = actualEnd
	case h.ActualStart.set:
		h.start = shop.Time(h.ActualStart.time)
	case h.was != nil && shop.Time(h.was.Start) < max(now, 1) && (!h.ActualEnd.set || shop.Time(h.was.Start) < actualEnd):
		h.start = shop.Time(max(h.was.Start, 0))
	case h.ActualEnd.set:
		h.start, h.isGuessed = max(min(actualEnd-duration, now), 0), true
	case h.was != nil:
		h.start, h.isGuessed = max(now-h.done(), 0), true
	default:
		h.start, h.isGuessed = max(min(ready, now-h.done()), 0), true
	}
	if h.start > now && duration > 0 {
		c.fail(part.Task.At(int(h.task)).In("actualStart"), "its actual start is after now")
	}
	length := duration
	if h.was != nil && shop.Time(h.was.Start) == h.start && h.was.End > h.was.Start && duration > 0 {
		length = shop.Time(min(h.was.End, MaxTime)) - h.start
	}
	h.hasPaused = c.shop.Activities[h.task].Pauses || length > duration
	h.end = max(min(h.start+length, now), h.start)
	if h.ActualEnd.set {
		h.end = actualEnd
	}
}

// findEnd settles the end of a task that is not known to be over.
func (c *compiler) findEnd(h *history, now shop.Time) {
	// Work that is still going on has waited for all leave, past or to come. Otherwise each later now would move its end.
	isGoingOn := h.ActualStart.set || h.start+h.way.Duration > now
	h.hasPaused = h.hasPaused || h.left == unknown && isGoingOn
	var before *shop.Timeline // the leave before now
	if h.hasPaused {
		before = h.way.Time
	}
	left := h.left
	if left == unknown {
		left = h.way.Duration - (before.Worked(now) - before.Worked(h.start))
	}
	switch {
	case h.left == 0:
	case left > 0:
		h.end = h.way.Time.Finish(now, left)
	case h.ActualStart.set: // overdue, with no word of its end
		h.end = now
	default:
		h.end = before.Finish(h.start, h.way.Duration)
	}
	at := part.Task.At(int(h.task))
	switch {
	case h.end > shop.MaxTime || now > shop.MaxTime:
		c.fail(at, "it has begun, and would not end by the limit of %d", MaxTime)
	case h.lacksChoice && h.end > now:
		c.fail(at.In("oneOf"), "it is under way, but the earlier plan does not say which of its resources does it: keep only that one")
	}
}
