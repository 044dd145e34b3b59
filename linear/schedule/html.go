package schedule

import (
	"io"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/chart"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// mostNamed is how many tasks the page names for one reason.
const mostNamed = 8

// WriteHTML writes s, a schedule of p, as a web page that needs no other file and no network. It shows all that
// [Schedule.WriteGantt] does, with zoom, search and filters, and says of each task what holds it and how far it can slip.
// A schedule with Values gets no slack, since the rules of its [Extension] are not known here.
// If s is not a schedule of p, that is an error and nothing is written.
func (s *Schedule) WriteHTML(w io.Writer, p *Project) error {
	c, err := s.chart(p)
	if err != nil {
		return err
	}
	switch s.Status {
	case linear.Optimal:
		c.Verdict = "Proved best"
	case linear.Feasible:
		c.Verdict = "Not proved best"
	default:
	}
	c.addHolds()
	if len(s.Values) == 0 {
		c.addSlack()
	}
	return c.WriteHTML(w)
}

// addSlack gives none to a phase, or to a task that has begun.
func (c *charter) addSlack() {
	free := slipOf(c.shop, c.placed)
	if free == nil {
		return
	}
	timely := free.keepingDues(c.project)
	for id, t := range c.sources {
		if a := &c.shop.Activities[t]; a.IsPhase || a.HasBegun {
			continue
		}
		of := func(sl *slip) *chart.Slack {
			return &chart.Slack{Time: chart.Time(sl.slack(t)), Limit: chart.Text(sl.rules[t])}
		}
		c.Tasks[id].Slack = of(free)
		if timely != nil && timely.slack(t) < free.slack(t) {
			c.Tasks[id].DueSlack = of(timely)
		}
	}
}

// addHolds says of each task what keeps it from starting sooner, and which rules it overrides.
func (c *charter) addHolds() {
	w := waitsIn(c.shop, c.placed)
	for id, t := range c.sources {
		switch a := &c.shop.Activities[t]; {
		case a.HasBegun:
			c.Tasks[id].Holds = []chart.Hold{{Text: "It has begun"}}
		case c.placed.Starts[t] == 0 && !a.IsPhase:
			c.Tasks[id].Holds = []chart.Hold{{Text: "The project starts then"}}
		default:
			for _, why := range w.of[t] {
				c.hold(t, why.phrase(), why.tasks...)
			}
			c.holdByLeave(t)
		}
	}
	for _, window := range c.shop.Windows {
		if t := window.Event.Task; c.placed.Does(t) && !window.Event.IsEnd && window.Earliest > 0 && w.startsWhen(t, window.Earliest) {
			c.hold(t, c.windowPhrase(window))
		}
	}
	for _, row := range c.shop.Rows {
		c.holdByRow(row)
	}
	for _, o := range c.schedule.Overrides {
		if id, ok := c.ids[o.Task]; ok {
			c.Tasks[id].Overrides = append(c.Tasks[id].Overrides, chart.Text(o.Rule))
		}
	}
}

// hold adds a reason to t, or adds tasks to one that it has.
func (c *charter) hold(t shop.Task, phrase string, others ...shop.Task) {
	a := &c.shop.Activities[t]
	if a.IsPhase || a.HasBegun {
		return
	}
	holds := &c.Tasks[c.ids[a.Name]].Holds
	i := slices.IndexFunc(*holds, func(h chart.Hold) bool { return h.Text == chart.Text(phrase) })
	if i < 0 {
		i, *holds = len(*holds), append(*holds, chart.Hold{Text: chart.Text(phrase)})
	}
	h := &(*holds)[i]
	room := min(mostNamed-len(h.Tasks), len(others))
	h.More += len(others) - room
	for _, other := range others[:room] {
		if id, ok := c.ids[c.shop.Activities[other].Name]; ok && !slices.Contains(h.Tasks, id) {
			h.Tasks = append(h.Tasks, id)
		}
	}
}

// phrase words a wait, up to the names of its tasks.
func (w wait) phrase() string {
	switch {
	case w.cause == awaitsResource:
		return "It waits for " + w.name + ", in use by"
	case w.cause == awaitsSetup:
		return "It waits for the setup of " + w.name + " after"
	case w.cause == awaitsStock:
		return "It waits for " + w.name + " from"
	case w.cause == awaitsDelivery:
		return "It waits for a delivery of " + w.name
	case w.link.To.IsEnd || w.link.Lag < 0:
		return "A link ties it to"
	}
	phrase := "It follows"
	if w.link.Lag > 0 || w.link.Elapsed != nil {
		phrase = "After a lag, it follows"
	}
	if !w.link.From.IsEnd {
		phrase += " the start of"
	}
	return phrase
}

func (c *charter) windowPhrase(w shop.Window) string {
	switch {
	case w.Latest < shop.NoLatest:
		return "It is pinned there"
	case c.shop.Past != nil && w.Earliest == c.shop.Past.Now:
		return "Nothing more starts before now"
	}
	return "It is not released sooner"
}

// holdByLeave names the resources of t whose leave is just before its start. A task that starts sooner would run into it.
func (c *charter) holdByLeave(t shop.Task) {
	start := c.placed.Starts[t]
	for _, need := range c.shop.Activities[t].Modes[c.placed.Modes[t]].Needs {
		if r := &c.shop.Resources[need.Resource]; r.Time.Next(start-1) >= start {
			c.hold(t, r.Name+" is away just before")
		}
	}
}

// holdByRow names a row to each task that would break it by starting one unit sooner.
func (c *charter) holdByRow(row shop.Row) {
	var sum intervals.Sum
	for _, term := range row.Terms {
		sum.AddProduct(intervals.Of(term.Coef), intervals.Of(int64(c.placed.Starts[term.Task])))
	}
	total := sum.Int()
	for _, term := range row.Terms {
		if !row.Limits.Contains(total.Sub(intervals.Of(term.Coef))) {
			c.hold(term.Task, "A sooner start would break the rule “"+row.Rule+"”")
		}
	}
}
