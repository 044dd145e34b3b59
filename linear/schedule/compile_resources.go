package schedule

import (
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

func (c *compiler) addResources() {
	var all [][]shop.Span
	var cycles []shop.Cycle
	for i, r := range c.project.Resources {
		at := part.Resource.At(i)
		declare(c, at, c.resources, r.Name)
		within(c, at.In("capacity"), r.Capacity, 0, shop.MaxAmount)
		c.shop.Resources = append(c.shop.Resources, shop.Resource{Name: r.Name, Capacity: int64(max(r.Capacity, 1)), Shares: int64(r.Shares)})
		once, cycle := c.ownWeek(at, r)
		all, cycles = append(all, append(once, c.spans(at.In("leave"), r.Leave)...)), append(cycles, cycle)
	}
	c.limitUnrolling(all, cycles)
	for i := 0; i < len(all) && c.err == nil; i++ {
		c.shop.Resources[i].Time = shop.NewTimeline(all[i], cycles[i])
	}
}

// attendance returns when each resource works. Unlike those of a compiled project, these timelines have the leave before now.
// The project must have passed [Project.Check].
func (p *Project) attendance() []*shop.Timeline {
	c := &compiler{project: p, shop: new(shop.Shop), resources: map[string]shop.ResourceID{}}
	c.addResources()
	return mapped(c.shop.Resources, func(r shop.Resource) *shop.Timeline { return r.Time })
}

func (c *compiler) spans(at part.Site, spans []Span) []shop.Span {
	return mapped(spans, func(s Span) shop.Span {
		if s.End < s.Start {
			c.fail(at, "the leave from %d to %d ends before it starts", s.Start, s.End)
		}
		return shop.Span{Start: c.time(at, s.Start), End: c.time(at, s.End)}
	})
}

// ownWeek returns the leave that the Work and Hours of a resource come to.
func (c *compiler) ownWeek(at part.Site, r Resource) ([]shop.Span, shop.Cycle) {
	if len(r.Work) == 0 && len(r.Hours) == 0 {
		return nil, shop.Cycle{}
	}
	at = at.In("work")
	if c.project.Calendar == nil {
		c.fail(at, "its own week or hours need a project with a start date")
		return nil, shop.Cycle{}
	}
	if _, _, _, _, err := c.project.Calendar.ownLeave(r.Work, nil); err == nil {
		at = at.In("hours")
	}
	once, from, period, repeating, err := c.project.Calendar.ownLeave(r.Work, r.Hours)
	if err != nil {
		c.fail(at, "%v", err)
	}
	return c.spans(at, once), shop.Cycle{From: shop.Time(from), Period: shop.Time(period), Spans: c.spans(at, repeating)}
}

// limitUnrolling refuses a leave that starts so late that the weeks up to it are too many to list, as a timeline does.
func (c *compiler) limitUnrolling(leave [][]shop.Span, cycles []shop.Cycle) {
	const mostSpans = 1 << 19
	var week shop.Cycle
	perWeek := 0
	for _, cycle := range cycles {
		if len(cycle.Spans) > 0 {
			week, perWeek = cycle, perWeek+len(cycle.Spans)
		}
	}
	for i := 0; i < len(leave) && perWeek > 0; i++ {
		for _, s := range leave[i] {
			if (s.Start-week.From)/week.Period > shop.Time(mostSpans/perWeek) {
				c.fail(part.Resource.At(i).In("leave"), "a leave that starts on %s is too far off for a project whose resources have their own weeks or hours",
					c.project.Calendar.Date(Time(s.Start)).Format(time.DateOnly))
			}
		}
	}
}
