package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/cmd/cinch/internal/workbook"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule"
)

const (
	// How long the search for clashing rules may take, unless --explain asks for it.
	// A script that did not ask should hardly wait.
	clashTime, clashTimeJSON = 2 * time.Second, 10 * time.Millisecond

	// questionGrace is how long --windows and --why may go on once the run is told to stop.
	questionGrace = time.Second
)

type scheduleFlags struct {
	project                projectFlags
	threads                int
	limit                  timeLimit
	why                    string
	output, gantt, from    fileName
	html                   fileName
	windows, explain, json bool
}

func (p *process) scheduleCommand() *cobra.Command {
	var f scheduleFlags
	cmd := &cobra.Command{
		Use:   "schedule FILE",
		Short: "Plan a project of tasks and resources",
		Long: `Schedule finds a best schedule for a project and proves it best, or names rules of
the project that no schedule can keep together.

FILE is a .json, .csv or .xlsx project, or a .sm, .mm, .rcp, .sch, .jsp or .fjs benchmark;
- is standard input. The flags from --start on say what a .csv file has no place for.
Ctrl-C stops the search and prints the best schedule so far, with a proven bound.

The exit code is 0 for a schedule, best or not, 1 if there is none, 2 for an error,
and 3 if the search stopped with no schedule.`,
		Example: `  cinch schedule kitchen.json --html kitchen.html
  cinch schedule kitchen.json --windows --why 'hang cabinets'
  cinch schedule tasks.csv --start 2027-03-01 --capacity crew=3 -o plan.csv
  cinch schedule export.xlsx --from plan.xlsx --now today -o plan.xlsx
  cinch schedule orders.csv --start 2027-03-01 --unit minute --hours 8-12,13-17 --pause
  cinch schedule project.sm --time-limit 10s --json`,
		Args: oneFile,
		RunE: func(_ *cobra.Command, args []string) error { return p.schedule(args[0], f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.windows, "windows", false, "show each task's earliest and latest start, and its slack")
	flags.StringVar(&f.why, "why", "", "say why this `TASK` cannot start earlier")
	flags.BoolVar(&f.explain, "explain", false, "if there is no schedule, take all the time needed to say why")
	flags.Var(&f.gantt, "gantt", "draw a Gantt chart in SVG; - is standard output")
	flags.Var(&f.html, "html", "write the plan, or the rules that clash, as a web page; - is standard output")
	flags.VarP(&f.output, "output", "o", "write the schedule as CSV, or as a workbook if FILE is .xlsx; - is standard output")
	flags.Var(&f.from, "from", "re-plan from a schedule that -o wrote, even if the project has changed")
	flags.BoolVar(&f.json, "json", false, "print the whole result as JSON")
	flags.Var(&f.limit, "time-limit", "stop after this long, as in 10s")
	flags.IntVar(&f.threads, "threads", 0, threadsUsage)
	f.project.register(cmd)
	return cmd
}

// A planning is a run of schedule.
type planning struct {
	schedule.Schedule
	project *schedule.Project   // nil if the run stopped before it was read
	dates   *schedule.TaskDates // nil without a calendar
	stopped error               // the reason, if it stopped early

	earlier   []schedule.Placement // by task; nil without an earlier plan
	phases    map[string]bool
	standings []schedule.Standing   // by task
	late      []schedule.Time       // by task
	delays    []schedule.LeaveDelay // those that a planner would notice, from the longest down
	tooLong   []string              // the tasks that fit between no two leaves

	critical []string
	clash    *schedule.Explanation // if one was found
	windows  []schedule.Window     // if they were asked for and found
	whyTask  int                   // the index of the task that why is about
	why      *schedule.Reason

	reading, solving time.Duration
}

func (run *planning) hasSchedule() bool {
	return run.Status == linear.Optimal || run.Status == linear.Feasible
}

// hasClock reports whether times are shown with the time of day.
func (run *planning) hasClock() bool {
	return run.project.Calendar != nil && run.project.Calendar.Unit() != schedule.Day
}

func (p *process) schedule(path string, f scheduleFlags) (err error) {
	ctx, stop := p.context(f.limit)
	defer stop()
	switch {
	case f.threads < 0:
		return errNegativeThreads
	case path == standardStream && f.from == standardStream:
		return errors.New("the project and --from cannot both come from standard input")
	case slices.Contains([]string{".xls", ".xlsm", ".xlsb", ".ods"}, extensionOf(f.output)):
		return fmt.Errorf("-o writes .csv or .xlsx, not %s", extensionOf(f.output))
	}
	var table, chart, page *destination
	for _, file := range []struct {
		to   **destination
		name fileName
		kind string
	}{{&table, f.output, "schedule"}, {&chart, f.gantt, "chart"}, {&page, f.html, "page"}} {
		if file.name != "" {
			*file.to, err = p.answerFile(string(file.name), path, file.kind)
		}
		if err != nil {
			return err
		}
	}
	out, err := p.printerBeside(f.json, flagOutput{"-o", table}, flagOutput{"--gantt", chart}, flagOutput{"--html", page})
	if err != nil {
		return err
	}
	run, err := p.plan(ctx, path, f)
	if err != nil {
		return err
	}
	p.code = exitCodeOf(run.Status)

	// If a file or a question fails, the schedule is still printed.
	save := func(d *destination, content func(io.Writer, *schedule.Project) error) error {
		switch {
		case d != nil && run.hasSchedule():
			return d.write(func(w io.Writer) error { return content(w, run.project) })
		case d != nil:
			p.say("cinch: nothing was written to %s", d.name)
		}
		return nil
	}
	err = errors.Join(save(table, run.tableWriter(f.output)), save(chart, run.WriteGantt), p.question(ctx, run, f), p.savePage(page, run))
	if f.json {
		out.planningJSON(run, f)
	} else {
		out.planningText(run)
	}
	return errors.Join(err, out.finish())
}

// tableWriter returns what writes the schedule in the format that a file's name asks for.
func (run *planning) tableWriter(name fileName) func(io.Writer, *schedule.Project) error {
	if extensionOf(name) != ".xlsx" {
		return run.WriteCSV
	}
	return func(w io.Writer, p *schedule.Project) error {
		table, err := run.Table(p)
		if err != nil {
			return err
		}
		return workbook.Write(w, table)
	}
}

func extensionOf(name fileName) string {
	unpacked, _ := cutGzip(string(name))
	return strings.ToLower(filepath.Ext(unpacked))
}

// plan reads the project at path and searches for its best schedule.
func (p *process) plan(ctx context.Context, path string, f scheduleFlags) (*planning, error) {
	start := time.Now()
	project, err := p.loadProject(ctx, path, string(f.from), f.project)
	run := &planning{project: project, reading: time.Since(start)}
	if errors.Is(err, errUnread) {
		run.stopped = whyStopped(ctx)
		return run, nil
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range project.Warnings {
		p.say("%v", warning)
	}
	run.dates = project.TaskDates()
	if run.hasClock() {
		for _, text := range f.project.timedDays {
			p.say("cinch: %q stands for the whole day: its time is not used", text)
		}
	}
	if f.why != "" {
		run.whyTask, err = project.FindTask(f.why)
		if err != nil {
			return nil, fmt.Errorf("--why: %w", err)
		}
	}
	opts := []schedule.Option{schedule.WithThreads(f.threads)}
	switch {
	case len(project.Earlier) > 0:
		run.earlier = project.EarlierPlacements()
	case f.from == "" && project.Goal.Changes > 0:
		p.say("cinch: the goal counts changes, but there is no earlier schedule: give one with --from")
	}
	line := p.progress("searching")
	if line != nil {
		defer line.erase()
		opts = append(opts, schedule.WithImprovements(func(s *schedule.Schedule) {
			line.set(fmt.Sprintf("best %s %s; Ctrl-C prints it", goalName(project), rounded(s.Cost)))
		}))
	}
	start = time.Now()
	best, err := schedule.Solve(ctx, project, opts...)
	if err != nil {
		return nil, err
	}
	run.Schedule, run.solving, run.stopped = *best, time.Since(start), whyStopped(ctx)
	run.late, run.phases, run.standings = project.Lateness(run.Tasks), project.Phases(), run.Standings(project)
	line.erase()
	p.noteOverrides(run.Overrides)
	return run, nil
}

// question finds what is to be said of run besides its schedule.
func (p *process) question(ctx context.Context, run *planning, f scheduleFlags) (err error) {
	line := p.progress("looking for reasons")
	defer line.erase()
	switch {
	case run.Status == linear.Infeasible:
		run.tooLong, err = run.project.TooLongToFit()
		return errors.Join(err, run.findClash(ctx, f))
	case !run.hasSchedule():
		return nil
	}
	run.critical, err = schedule.CriticalChain(run.project, run.Tasks)
	if err == nil {
		err = run.findDelays()
	}
	if err == nil && slices.ContainsFunc(run.Tasks, func(at schedule.Placement) bool { return at.Skipped }) {
		run.tooLong, err = run.project.TooLongToFit()
	}
	if err != nil || !f.windows && f.why == "" {
		return err
	}

	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(questionGrace, cancel) })()
	planner, err := schedule.NewPlanner(lasting, run.project, schedule.At(run.Makespan), schedule.WithThreads(f.threads))
	if err == nil && f.windows {
		run.windows = planner.Windows()
	}
	if err == nil && f.why != "" {
		run.why, err = planner.WhyNotEarlier(lasting, f.why)
	}
	if err != nil && lasting.Err() != nil {
		line.erase()
		p.say("cinch: %v before --windows or --why had an answer", whyStopped(ctx))
		return nil
	}
	return err
}

func (run *planning) findClash(ctx context.Context, f scheduleFlags) error {
	if !f.explain {
		allowed := clashTime
		if f.json && f.html == "" {
			allowed = clashTimeJSON
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, allowed)
		defer cancel()
	}
	clash, err := schedule.Explain(ctx, run.project, schedule.WithThreads(f.threads))
	if err == nil && clash.Status == linear.Infeasible {
		run.clash = clash
	}
	return err
}
