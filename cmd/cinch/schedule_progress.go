package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// noteOverrides says which rules give way to what has happened.
func (p *process) noteOverrides(overrides []schedule.Override) {
	for _, o := range overrides[:min(len(overrides), listSample)] {
		p.say("cinch: %s has begun, which overrides the rule: %s", oneLine(o.Task), oneLine(o.Rule))
	}
	if more := len(overrides) - listSample; more > 0 {
		p.say("cinch: what has begun overrides %s more; --json gives them all", grouped(more))
	}
}

// present says where the project stands, if it has a now.
func (p *printer) present(run *planning) {
	now, ok := run.Now.Time()
	if !ok {
		return
	}
	counts := map[schedule.Stage]int{}
	for i, standing := range run.standings {
		if at := run.Tasks[i]; !run.phases[at.Name] && !at.Skipped {
			counts[standing.Stage]++
		}
	}
	lead := "Now is"
	if _, isStated := run.project.Now.Time(); !isStated {
		lead = "Going by the progress, now is"
	}
	p.printf("%s %s, with %s done, %s under way and %s ahead.\n", lead, oneLine(run.start(schedule.Task{Duration: 1}, now)),
		count(counts[schedule.Done], "task"), grouped(counts[schedule.UnderWay]), grouped(counts[schedule.Ahead]))
}

// changed returns the tasks that differ from the earlier plan.
func (run *planning) changed() (tasks []int) {
	for i, standing := range run.standings {
		if standing.HasChanged {
			tasks = append(tasks, i)
		}
	}
	return tasks
}

// changes counts the tasks that differ from the earlier plan, and names some if the table is too long to show them.
func (p *printer) changes(run *planning) {
	if run.earlier == nil {
		return
	}
	changed := run.changed()
	summary := fmt.Sprintf("Changed from the earlier plan: %s of %s", grouped(len(changed)), count(len(run.Tasks)-len(run.phases), "task"))
	if len(changed) == 0 || shown(len(run.Tasks)) == len(run.Tasks) {
		p.printf("\n%s.\n", summary)
		return
	}
	var lines []string
	for _, i := range changed {
		now, _ := run.times(run.Tasks[i])
		if run.Tasks[i].Skipped {
			now = "left out"
		}
		lines = append(lines, fmt.Sprintf("%s, %s; it was %s", run.Tasks[i].Name, now, run.former(i)))
	}
	p.remark(summary+":", lines)
}

// former words how the earlier plan had a task, as far as that has changed.
func (run *planning) former(task int) string {
	if !run.standings[task].HasChanged {
		return ""
	}
	was, at := run.earlier[task], run.Tasks[task]
	if was.Skipped {
		return "left out"
	}
	var words []string
	if was.Start != at.Start || at.Skipped {
		words = append(words, run.start(run.project.Tasks[task], was.Start))
	}
	if was.Mode != at.Mode && was.Mode > 0 {
		words = append(words, fmt.Sprint("mode ", was.Mode))
	}
	if was.Resource != at.Resource && was.Resource != "" {
		words = append(words, "with "+cell(was.Resource))
	}
	return strings.Join(words, ", ")
}

// outlined puts each phase of a list of tasks before its own, and otherwise keeps their order. It also says how deep each lies.
func (run *planning) outlined(tasks []int) (order []int, depths map[int]int) {
	within := map[string][]int{}
	for _, i := range tasks {
		parent := run.project.Tasks[i].Parent
		within[parent] = append(within[parent], i)
	}
	order, depths = slices.Grow(order, len(tasks)), map[int]int{}
	var visit func(phase string, depth int)
	visit = func(phase string, depth int) {
		for _, i := range within[phase] {
			order, depths[i] = append(order, i), depth
			visit(run.Tasks[i].Name, depth+1)
		}
	}
	visit("", 0)
	return order, depths
}

// progressJSON prints the members of a report that only a project under way, or one with an earlier plan, has.
func (p *printer) progressJSON(run *planning) {
	if !run.hasSchedule() {
		return
	}
	if run.earlier != nil {
		p.printf(",\n \"changed\":%d", len(run.changed()))
	}
	now, ok := run.Now.Time()
	if !ok {
		return
	}
	p.printf(",\n \"now\":%d", now)
	if run.dates != nil {
		p.printf(",\n \"nowDate\":%q", run.project.Calendar.StartsAt(now).Format(run.layoutInJSON()))
	}
	p.text(",\n \"overrides\":[")
	for i, o := range run.Overrides {
		p.item(i)
		p.text(`{"task":`)
		p.quoted(o.Task)
		p.text(`,"rule":`)
		p.quoted(o.Rule)
		p.text("}")
	}
	p.text("]")
}
