package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

const (
	chartColumns = 30 // the most that the bars take, so that most tables fit in 80
	widestCell   = 32
	dayLayout    = "Mon _2 Jan 2006"
)

// goalName is what the project makes least.
func goalName(project *schedule.Project) string {
	if goal := project.Goal; goal.Makespan > 1 || goal.Lateness || len(goal.Starts) > 0 {
		return "cost"
	}
	return "makespan"
}

// planningText prints a run of schedule for a person.
func (p *printer) planningText(run *planning) {
	p.printf("%s: ", run.Status)
	switch {
	case run.project == nil:
		p.printf("%v before the project was read\n", run.stopped)
		return
	case run.Status == linear.Infeasible:
		p.text("no schedule keeps every rule\n")
		p.clashingRules(run.clash)
		return
	case run.Status == linear.Stopped:
		p.text("no schedule was found, but there may be one\n")
	case run.Status == linear.Feasible:
		p.printf("the best schedule found %s\n", run.summary())
	default:
		p.printf("the best schedule %s\n", run.summary())
	}
	if run.Status != linear.Optimal {
		p.printf("Stopped early: %v.\n", run.stopped)
		if bound, ok := run.Bound.Value(); ok {
			p.printf("No schedule has a %s below %s.\n", goalName(run.project), exact(bound))
		}
	}
	if run.hasSchedule() {
		p.placements(run)
		p.reasonText(run)
	}
}

func (run *planning) summary() string {
	text := "has a makespan of " + grouped(int64(run.Makespan))
	if run.dates != nil {
		last := run.dates.End(run.Tasks)
		text = fmt.Sprintf("takes %s and ends on %s", count(int64(run.Makespan), "working day"), oneLine(last.Format(dayLayout)))
	}
	if goalName(run.project) == "cost" {
		text += ", at a cost of " + exact(run.Cost)
	}
	return text
}

// times words when a task starts and ends, if it starts at start. With a calendar, they are its first and last day.
func (run *planning) times(task schedule.Task, start schedule.Time) (from, to string) {
	if run.project.Calendar == nil {
		return fmt.Sprint(start), fmt.Sprint(start + task.Duration)
	}
	calendar, layout := run.project.Calendar, dayLayout
	if calendar.Date(0).Year() == calendar.Date(run.Makespan).Year() { // which the verdict gives
		layout = "Mon _2 Jan"
	}
	first, last := run.dates.Of(task, start)
	return first.Format(layout), last.Format(layout)
}

// placements prints the tasks in order of start, each with its bar.
func (p *printer) placements(run *planning) {
	order, critical := make([]int, len(run.Tasks)), map[string]bool{}
	for i := range order {
		order[i] = i
	}
	for _, task := range run.critical {
		critical[task] = true
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(run.Tasks[i].Start, run.Tasks[j].Start), cmp.Compare(run.Tasks[i].End, run.Tasks[j].End))
	})

	heads := []string{"task", "start", "end"}
	listed := order[:shown(len(order))]
	holds := slices.ContainsFunc(listed, func(i int) bool { return run.holdings(i) != "" })
	if holds {
		heads = append(heads, "with")
	}
	if run.windows != nil {
		heads = append(heads, "earliest", "latest", "slack")
	}
	rows := [][]string{append(heads, "█ critical path")}
	for _, i := range listed {
		task, at := run.project.Tasks[i], run.Tasks[i]
		start, end := run.times(task, at.Start)
		row := []string{cell(at.Name), start, end}
		if holds {
			row = append(row, cell(run.holdings(i)))
		}
		if run.windows != nil {
			earliest, _ := run.times(task, run.windows[i].Earliest)
			latest, _ := run.times(task, run.windows[i].Latest)
			row = append(row, earliest, latest, fmt.Sprint(run.windows[i].Slack()))
		}
		rows = append(rows, append(row, bar(at, run.Makespan, critical[at.Name])))
	}
	p.text("\n")
	p.table(rows)
	p.rest(len(order), "--json, -o and --gantt give")
}

// holdings words the resources that a task holds, as a CSV file would.
func (run *planning) holdings(task int) string {
	held := run.project.Tasks[task].Holds(run.Tasks[task])
	names := slices.Sorted(maps.Keys(held))
	for i, name := range names {
		if held[name] > 1 {
			names[i] = fmt.Sprintf("%s:%d", name, held[name])
		}
	}
	return strings.Join(names, ", ")
}

// bar draws a task on a line that stands for the makespan. Every task gets at least one column.
func bar(at schedule.Placement, makespan schedule.Time, critical bool) string {
	makespan = max(makespan, 1)
	columns := schedule.Time(chartColumns)
	if makespan < columns { // each unit of time then gets the same number of columns
		columns -= columns % makespan
	}
	column := func(t schedule.Time) int { return int((t*columns + makespan/2) / makespan) }
	from, to := column(at.Start), column(at.End)
	mark := map[bool]string{false: "▒", true: "█"}[critical]
	if at.Start == at.End {
		mark = map[bool]string{false: "◇", true: "◆"}[critical]
	}
	from = min(from, int(columns)-1)
	to = max(to, from+1)
	return strings.Repeat("·", from) + strings.Repeat(mark, to-from) + strings.Repeat("·", int(columns)-to)
}

// table prints rows with their columns lined up.
func (p *printer) table(rows [][]string) {
	widths := make([]int, len(rows[0])-1)
	for _, row := range rows {
		for i := range widths {
			widths[i] = max(widths[i], columnsOf(row[i]))
		}
	}
	for _, row := range rows {
		for i, w := range widths {
			p.text("  " + row[i] + strings.Repeat(" ", w-columnsOf(row[i])))
		}
		p.text("  " + row[len(widths)] + "\n")
	}
}

// columnsOf returns how many columns of a terminal s takes.
func columnsOf(s string) (columns int) {
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		case !unicode.Is(unicode.Mn, r):
			columns++
		}
	}
	return columns
}

// oneLine makes a user's text safe to print within a line.
func oneLine(s string) string { return printable(strings.Join(strings.Fields(s), " ")) }

// cell is oneLine for a table. A long name loses its middle.
func cell(s string) string {
	runes := []rune(oneLine(s))
	if len(runes) > widestCell {
		return string(runes[:widestCell-11]) + "…" + string(runes[len(runes)-10:])
	}
	return string(runes)
}

func (p *printer) ruleList(rules []string) {
	for _, rule := range rules[:shown(len(rules))] {
		p.printf("  %s\n", oneLine(rule))
	}
	p.rest(len(rules), "--json gives")
}

func (p *printer) clashingRules(clash *schedule.Explanation) {
	switch {
	case clash == nil:
		p.text("There was no time to find which rules clash; --explain takes as long as it needs.\n")
		return
	case !clash.Minimal:
		p.text("\nThese rules clash. Some may be spare; --explain takes the time to drop those.\n")
	case len(clash.Rules) == 1:
		p.text("\nThis rule cannot be kept.\n")
	default:
		p.text("\nThese rules clash, and none of them is spare.\n")
	}
	p.ruleList(clash.Rules)
}

// reasonText says why a task cannot start earlier, if that was asked.
func (p *printer) reasonText(run *planning) {
	why, tasks := run.why, run.project.Tasks
	if why == nil {
		return
	}
	start := func(task schedule.Task, t schedule.Time) string { from, _ := run.times(task, t); return from }
	task := tasks[run.whyTask]
	if why.Earliest == 0 {
		p.printf("\nNothing was found to keep %s from the project's start.\n", oneLine(task.Name))
	} else {
		p.printf("\n%s cannot start before %s\n", oneLine(task.Name), oneLine(start(task, why.Earliest)))
	}
	for _, step := range why.Steps[:shown(len(why.Steps))] {
		moved := tasks[slices.IndexFunc(tasks, func(t schedule.Task) bool { return t.Name == step.Task })]
		side := [...]string{linear.Lower: "later", linear.Upper: "sooner"}[step.End]
		p.printf("  %s\n", oneLine(fmt.Sprintf("%s starts %s or %s: %s", step.Task, start(moved, step.Time), side, strings.Join(step.Rules, "; "))))
	}
	p.rest(len(why.Steps), "--json gives")
	if len(why.Searched) > 0 {
		p.text("A search shows that these rules leave no earlier start:\n")
		p.ruleList(why.Searched)
	}
	switch {
	case why.Status == linear.Stopped:
		p.text("The search stopped before it found a schedule that starts it then.\n")
	case why.Earliest < run.Tasks[run.whyTask].Start:
		p.text("Another schedule that ends no later does start it then.\n")
	}
}
