package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

const pauseAdvice = `To let work pause, set "pause" on the task, or give --pause.` + "\n"

// A costPart has one name for a program, and one for a person.
type costPart struct {
	field, words string
	cost         linear.Number
}

func costParts(parts schedule.CostParts) []costPart {
	return []costPart{
		{"makespan", "the makespan", parts.Makespan},
		{"lateness", "lateness", parts.Lateness},
		{"lateTasks", "late tasks", parts.LateTasks},
		{"earliness", "earliness", parts.Earliness},
		{"setups", "setups", parts.Setups},
		{"changes", "changes", parts.Changes},
		{"modes", "modes", parts.Modes},
		{"skipped", "tasks left out", parts.Skipped},
		{"starts", "starts", parts.Starts},
	}
}

// remarks says what the table of a schedule does not show.
func (p *printer) remarks(run *planning) {
	p.changes(run)
	p.remark("Late:", run.lateTasks())
	p.remark("Left out:", run.skippedTasks())
	p.tooLongTasks(run.tooLong)
	if delays := run.delayedTasks(); len(delays) > 0 {
		p.remark("Waiting for a stretch with no leave in it:", delays)
		p.text(pauseAdvice)
	}
	var parts []string
	for _, part := range costParts(run.Parts) {
		if part.cost.Sign() != 0 {
			parts = append(parts, exact(part.cost)+" for "+part.words)
		}
	}
	if len(parts) > 1 {
		p.printf("\nThe cost is %s and %s.\n", strings.Join(parts[:len(parts)-1], ", "), parts[len(parts)-1])
	}
}

func (p *printer) remark(heading string, lines []string) {
	if len(lines) == 0 {
		return
	}
	p.printf("\n%s\n", heading)
	for _, line := range lines[:min(len(lines), listSample)] {
		p.printf("  %s\n", oneLine(line))
	}
	if more := len(lines) - listSample; more > 0 {
		p.printf("  … and %s more\n", grouped(more))
	}
}

// lateTasks words them, from the latest down.
func (run *planning) lateTasks() (lines []string) {
	var late []int
	for i, by := range run.late {
		if by > 0 {
			late = append(late, i)
		}
	}
	slices.SortStableFunc(late, func(i, j int) int { return cmp.Compare(run.late[j], run.late[i]) })
	for _, i := range late {
		lines = append(lines, run.Tasks[i].Name+", by "+run.length(run.late[i]))
	}
	return lines
}

func (run *planning) skippedTasks() (lines []string) {
	for i, at := range run.Tasks {
		if at.Skipped && !run.phases[at.Name] {
			lines = append(lines, fmt.Sprintf("%s, at a cost of %d", at.Name, run.project.Tasks[i].SkipCost))
		}
	}
	return lines
}

// findDelays keeps the waits for leave that a planner would notice:
// more than one unit, and at least half of the task's duration or a twentieth of the makespan.
func (run *planning) findDelays() error {
	isAway := func(r schedule.Resource) bool { return len(r.Leave)+len(r.Work)+len(r.Hours) > 0 }
	if !slices.ContainsFunc(run.project.Resources, isAway) {
		return nil
	}
	delays, err := run.project.LeaveDelays(run.Tasks)
	durations := map[string]schedule.Time{}
	for _, at := range run.Tasks {
		durations[at.Name] = at.End - at.Start
	}
	run.delays = slices.DeleteFunc(delays, func(d schedule.LeaveDelay) bool {
		return d.By <= 1 || 2*d.By < durations[d.Task] && 20*d.By < run.Makespan
	})
	slices.SortStableFunc(run.delays, func(a, b schedule.LeaveDelay) int { return cmp.Compare(b.By, a.By) })
	return err
}

func (run *planning) delayedTasks() (lines []string) {
	for _, d := range run.delays {
		lines = append(lines, fmt.Sprintf("%s, which could end up to %s sooner if it paused", d.Task, run.length(d.By)))
	}
	return lines
}

func (p *printer) tooLongTasks(names []string) {
	if len(names) > 0 {
		p.remark("Longer than any stretch with no leave in it:", names)
		p.text(pauseAdvice)
	}
}
