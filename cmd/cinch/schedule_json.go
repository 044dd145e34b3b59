package main

import (
	"maps"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear"
)

// planningJSON prints a run of schedule as one JSON object.
func (p *printer) planningJSON(run *planning, f scheduleFlags) {
	p.text(`{"status":`)
	p.quoted(run.Status.String())
	if run.hasSchedule() {
		p.printf(",\n \"makespan\":%d,\n \"cost\":", run.Makespan)
		p.number(run.Cost)
	} else {
		p.text(",\n \"makespan\":null,\n \"cost\":null")
	}
	p.text(",\n \"bound\":")
	p.limit(run.Bound)
	p.text(",\n \"tasks\":[")
	for i := range run.Tasks {
		p.item(i)
		p.placementJSON(run, i, f.windows)
	}
	p.text("],\n \"critical\":")
	p.quotedList(run.critical)
	if f.why != "" {
		p.text(",\n \"why\":")
		p.reasonJSON(run)
	}
	switch {
	case run.clash != nil:
		p.printf(",\n \"clash\":{\"minimal\":%t,\"rules\":", run.clash.Minimal)
		p.quotedList(run.clash.Rules)
		p.text("}")
	case run.Status == linear.Infeasible:
		p.text(",\n \"clash\":null")
	}
	p.text(",\n \"seconds\":{\"read\":")
	p.seconds(run.reading)
	p.text(`,"solve":`)
	p.seconds(run.solving)
	p.text("}")
	p.endJSON()
}

func (p *printer) placementJSON(run *planning, i int, windows bool) {
	at := run.Tasks[i]
	p.text(`{"name":`)
	p.quoted(at.Name)
	p.printf(`,"start":%d,"end":%d`, at.Start, at.End)
	if run.dates != nil {
		first, last := run.dates.Of(run.project.Tasks[i], at.Start)
		p.printf(`,"first":%q,"last":%q`, first.Format(time.DateOnly), last.Format(time.DateOnly))
	}
	if at.Resource != "" {
		p.text(`,"resource":`)
		p.quoted(at.Resource)
	}
	if held := run.project.Tasks[i].Holds(at); len(held) > 0 {
		p.text(`,"resources":`)
		p.quotedList(slices.Sorted(maps.Keys(held)))
	}
	switch {
	case run.windows != nil:
		w := run.windows[i]
		p.printf(`,"earliest":%d,"latest":%d,"slack":%d`, w.Earliest, w.Latest, w.Slack())
	case windows:
		p.text(`,"earliest":null,"latest":null,"slack":null`)
	}
	p.text("}")
}

func (p *printer) reasonJSON(run *planning) {
	if run.why == nil {
		p.text("null")
		return
	}
	p.printf(`{"earliest":%d,"reached":%t,"steps":[`, run.why.Earliest, run.why.Status == linear.Optimal)
	for i, step := range run.why.Steps {
		p.item(i)
		p.text(`{"task":`)
		p.quoted(step.Task)
		p.printf(`,%q:%d,"rules":`, [...]string{linear.Lower: "earliest", linear.Upper: "latest"}[step.End], step.Time)
		p.quotedList(step.Rules)
		p.text("}")
	}
	p.text(`],"searched":`)
	p.quotedList(run.why.Searched)
	p.text("}")
}

func (p *printer) quotedList(items []string) {
	p.text("[")
	for i, s := range items {
		p.comma(i)
		p.quoted(s)
	}
	p.text("]")
}
