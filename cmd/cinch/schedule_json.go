package main

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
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
	p.text(",\n \"parts\":")
	p.partsJSON(run)
	p.text(",\n \"tasks\":[")
	for i := range run.Tasks {
		p.item(i)
		p.placementJSON(run, i, f.windows)
	}
	p.text("],\n \"critical\":")
	p.quotedList(run.critical)
	if run.project != nil && run.project.Unit != schedule.Day {
		p.printf(",\n \"unit\":%q", run.project.Unit)
	}
	p.progressJSON(run)
	p.couldPauseJSON(run)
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

func (p *printer) partsJSON(run *planning) {
	if !run.hasSchedule() {
		p.text("null")
		return
	}
	p.text("{")
	for i, part := range costParts(run.Parts) {
		p.comma(i)
		p.printf("%q:", part.field)
		p.number(part.cost)
	}
	p.text("}")
}

// couldPauseJSON lists the tasks that leave holds back because they may not pause, if there are any.
func (p *printer) couldPauseJSON(run *planning) {
	if len(run.delays)+len(run.tooLong) == 0 {
		return
	}
	item := func(i int, task, sooner string) {
		p.item(i)
		p.text(`{"name":`)
		p.quoted(task)
		p.text(`,"sooner":` + sooner + "}")
	}
	p.text(",\n \"couldPause\":[")
	for i, d := range run.delays {
		item(i, d.Task, fmt.Sprint(d.By))
	}
	for i, task := range run.tooLong {
		item(len(run.delays)+i, task, "null")
	}
	p.text("]")
}

func (run *planning) layoutInJSON() string {
	if run.hasClock() {
		return time.DateOnly + " 15:04"
	}
	return time.DateOnly
}

func (p *printer) placementJSON(run *planning, i int, windows bool) {
	at := run.Tasks[i]
	p.text(`{"name":`)
	p.quoted(at.Name)
	if at.Skipped {
		p.text(`,"start":null,"end":null,"skipped":true`)
	} else {
		p.printf(`,"start":%d,"end":%d`, at.Start, at.End)
	}
	if run.dates != nil && !at.Skipped {
		layout := run.layoutInJSON()
		first, last := run.dates.Of(at)
		p.printf(`,"first":%q,"last":%q`, first.Format(layout), last.Format(layout))
	}
	if parent := run.project.Tasks[i].Parent; parent != "" {
		p.text(`,"parent":`)
		p.quoted(parent)
	}
	if run.phases[at.Name] {
		p.text(`,"phase":true`)
	}
	if stage := run.standings[i].Stage; stage != schedule.Ahead {
		p.printf(`,"status":%q`, stage)
	}
	if at.Mode > 0 {
		p.printf(`,"mode":%d`, at.Mode)
	}
	if at.Resource != "" {
		p.text(`,"resource":`)
		p.quoted(at.Resource)
	}
	if held := run.project.Tasks[i].Holds(at); len(held) > 0 {
		p.text(`,"resources":`)
		p.quotedList(slices.Sorted(maps.Keys(held)))
	}
	if _, isDue := run.project.Tasks[i].Due.Time(); isDue && !at.Skipped {
		p.printf(`,"late":%d`, run.late[i])
	}
	switch {
	case run.earlier == nil || run.earlier[i].Name == "":
	case run.earlier[i].Skipped:
		p.text(`,"was":null`)
	default:
		p.printf(`,"was":%d`, run.earlier[i].Start)
	}
	if run.standings[i].HasChanged {
		p.text(`,"changed":true`)
	}
	switch {
	case run.windows != nil && !run.windows[i].Skipped():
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
	earliest := fmt.Sprint(run.why.Earliest)
	if run.why.Status == linear.Infeasible && run.why.Optional {
		earliest = "null"
	}
	p.printf(`{"earliest":%s,"reached":%t,"steps":[`, earliest, run.why.Status == linear.Optimal)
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
