package main

import (
	"cmp"
	"fmt"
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
	goal := project.Goal
	costs := func(t schedule.Task) bool {
		return t.SkipCost > 0 || slices.ContainsFunc(t.Modes, func(m schedule.Mode) bool { return m.Cost > 0 })
	}
	if goal.Makespan > 1 || goal.Lateness || len(goal.Starts) > 0 ||
		max(goal.LateTasks, goal.Earliness, goal.Setups, goal.Changes) > 0 || slices.ContainsFunc(project.Tasks, costs) {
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
		p.tooLongTasks(run.tooLong)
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
			if run.hasSchedule() && bound.Cmp(run.Cost) == 0 && run.project.Earlier != nil {
				p.text("One that is as good may have fewer changes.\n")
			}
		}
	}
	if run.hasSchedule() {
		p.present(run)
		p.placements(run)
		p.remarks(run)
		p.reasonText(run)
	}
}

func (run *planning) summary() string {
	text := "has a makespan of " + grouped(int64(run.Makespan))
	if run.project.Unit != schedule.Day {
		text = "takes " + run.length(run.Makespan)
	}
	if run.dates != nil {
		last := run.dates.End(run.Tasks)
		text = fmt.Sprintf("takes %s and ends on %s", run.length(run.Makespan), oneLine(last.Format(dayLayout)))
		if run.hasClock() {
			text += last.Format(" at 15:04")
		}
	}
	if goalName(run.project) == "cost" {
		text += ", at a cost of " + exact(run.Cost)
	}
	return text
}

// length words an amount of time.
func (run *planning) length(t schedule.Time) string {
	switch unit := run.project.Unit; {
	case run.project.Calendar == nil && unit == schedule.Day:
		return grouped(int64(t))
	case unit != schedule.Minute || t < 60:
		return count(int64(t), "working "+unit.String())
	case t%60 == 0:
		return count(int64(t/60), "working hour")
	}
	return fmt.Sprintf("%s %d min", count(int64(t/60), "working hour"), t%60)
}

// times words when a task starts and ends. With a calendar of days, they are its first and last day.
func (run *planning) times(at schedule.Placement) (from, to string) {
	if run.project.Calendar == nil {
		return fmt.Sprint(at.Start), fmt.Sprint(at.End)
	}
	calendar, layout := run.project.Calendar, dayLayout
	if calendar.Date(0).Year() == calendar.Date(run.Makespan).Year() { // which the verdict gives
		layout = "Mon _2 Jan"
	}
	if run.hasClock() {
		layout += " 15:04"
	}
	first, last := run.dates.Of(at)
	return first.Format(layout), last.Format(layout)
}

// start words the time t as the start of a task.
func (run *planning) start(task schedule.Task, t schedule.Time) string {
	at := schedule.Placement{Name: task.Name, Start: t, End: t + 1}
	if task.IsMilestone() {
		at.End = t
	}
	from, _ := run.times(at)
	return from
}

// A column of the table of tasks is left out if all its cells are empty.
type column struct {
	heading string
	cell    func(task int) string
}

func (run *planning) columns(depths map[int]int) []column {
	tasks := run.project.Tasks
	columns := []column{
		{"task", func(i int) string { return strings.Repeat("  ", depths[i]) + cell(tasks[i].Name) }},
		{"start", func(i int) string { from, _ := run.times(run.Tasks[i]); return from }},
		{"end", func(i int) string { _, to := run.times(run.Tasks[i]); return to }},
		{"status", func(i int) string {
			if stage := run.standings[i].Stage; stage != schedule.Ahead {
				return stage.String()
			}
			return ""
		}},
		{"was", run.former},
		{"mode", func(i int) string {
			if len(tasks[i].Modes) < 2 {
				return ""
			}
			return fmt.Sprint(run.Tasks[i].Mode)
		}},
		{"with", func(i int) string { return cell(run.standings[i].Holdings) }},
	}
	if run.windows == nil {
		return columns
	}
	return append(columns,
		column{"earliest", func(i int) string { return run.start(tasks[i], run.windows[i].Earliest) }},
		column{"latest", func(i int) string { return run.start(tasks[i], run.windows[i].Latest) }},
		column{"slack", func(i int) string { return fmt.Sprint(run.windows[i].Slack()) }},
	)
}

// placements prints the tasks that are done in order of start within their phases, each with its bar.
func (p *printer) placements(run *planning) {
	var order []int
	for i, at := range run.Tasks {
		if !at.Skipped {
			order = append(order, i)
		}
	}
	if len(order) == 0 {
		return
	}
	critical := map[string]bool{}
	for _, task := range run.critical {
		critical[task] = true
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(run.Tasks[i].Start, run.Tasks[j].Start), cmp.Compare(run.Tasks[i].End, run.Tasks[j].End))
	})

	order, depths := run.outlined(order)
	listed := order[:shown(len(order))]
	bars := column{"█ critical path", func(i int) string {
		at := run.Tasks[i]
		marks := map[bool]string{false: "▒", true: "█"}
		if at.Start == at.End {
			marks = map[bool]string{false: "◇", true: "◆"}
		}
		if run.phases[at.Name] {
			return bar(at, run.Makespan, "═")
		}
		return bar(at, run.Makespan, marks[critical[at.Name]])
	}}
	rows := make([][]string, 1+len(listed))
	for n, c := range append(run.columns(depths), bars) {
		if n > 0 && !slices.ContainsFunc(listed, func(i int) bool { return c.cell(i) != "" }) {
			continue
		}
		rows[0] = append(rows[0], c.heading)
		for row, i := range listed {
			rows[row+1] = append(rows[row+1], c.cell(i))
		}
	}
	p.text("\n")
	p.table(rows)
	p.rest(len(order), "--json, -o and --gantt give")
}

// bar draws a task on a line that stands for the makespan. Every task gets at least one column.
func bar(at schedule.Placement, makespan schedule.Time, mark string) string {
	makespan = max(makespan, 1)
	columns := schedule.Time(chartColumns)
	if makespan < columns { // each unit of time then gets the same number of columns
		columns -= columns % makespan
	}
	place := func(t schedule.Time) int { return int((t*columns + makespan/2) / makespan) }
	from, to := place(at.Start), place(at.End)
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
	task := tasks[run.whyTask]
	if why.Status == linear.Infeasible && why.Optional {
		p.printf("\nNo schedule that ends no later does %s.\n", oneLine(task.Name))
		p.ruleList(why.Searched)
		return
	}
	if why.Earliest == 0 {
		p.printf("\nNothing was found to keep %s from the project's start.\n", oneLine(task.Name))
	} else {
		p.printf("\n%s cannot start before %s\n", oneLine(task.Name), oneLine(run.start(task, why.Earliest)))
	}
	when := func(name string, t schedule.Time, isEnd bool) string {
		if isEnd {
			_, end := run.times(schedule.Placement{Name: name, Start: t - 1, End: t})
			return end
		}
		return run.start(tasks[slices.IndexFunc(tasks, func(t schedule.Task) bool { return t.Name == name })], t)
	}
	for _, step := range why.Steps[:shown(len(why.Steps))] {
		for _, line := range step.Sentences(when) {
			p.printf("  %s\n", oneLine(line))
		}
	}
	p.rest(len(why.Steps), "--json gives")
	if len(why.Searched) > 0 {
		p.text("A search shows that these rules leave no earlier start:\n")
		p.ruleList(why.Searched)
	}
	switch {
	case why.Status == linear.Stopped:
		p.text("The search stopped before it found a schedule that starts it then.\n")
	case why.Earliest < run.Tasks[run.whyTask].Start, run.Tasks[run.whyTask].Skipped:
		p.text("Another schedule that ends no later does start it then.\n")
	}
}
