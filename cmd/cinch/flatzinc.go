package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// In MiniZinc's solver protocol, the caller runs "cinch flatzinc FLAGS MODEL.fzn" and reads
// standard output: solutions, each closed by a line of dashes, and then perhaps a verdict.
const (
	fznSolutionEnd   = "----------\n"
	fznComplete      = "==========\n"
	fznUnsatisfiable = "=====UNSATISFIABLE=====\n"
	fznUnbounded     = "=====UNBOUNDED=====\n"
	fznUnknown       = "=====UNKNOWN=====\n"
)

type flatZincFlags struct {
	all, intermediate, free, statistics bool
	most, threads, milliseconds         uint32
	seed                                string
}

func (p *process) flatZincCommand() *cobra.Command {
	var f flatZincFlags
	cmd := &cobra.Command{
		Use:   "flatzinc FILE",
		Short: "Solve a FlatZinc model by MiniZinc's solver protocol",
		Long: `Flatzinc is the command that MiniZinc runs: see cinch help setup minizinc.
It prints solutions as MiniZinc reads them, and exits with 0 whatever the verdict.`,
		Example: "  cinch flatzinc -a -f -t 10000 model.fzn",
		Args:    oneFile,
		RunE:    func(_ *cobra.Command, args []string) error { return p.answerMiniZinc(args[0], f) },
	}
	flags := cmd.Flags()
	flags.BoolVarP(&f.all, "all-solutions", "a", false, "print every solution, or with an objective each better one")
	flags.BoolVarP(&f.intermediate, "intermediate", "i", false, "with an objective, print each better solution")
	flags.Uint32VarP(&f.most, "num-solutions", "n", 0, "as -a, but stop after `N` solutions")
	flags.BoolVarP(&f.free, "free-search", "f", false, "take the search annotations only as advice, which is usually faster")
	flags.Uint32VarP(&f.threads, "parallel", "p", 1, "search with `N` threads; 0 is one for each core")
	flags.StringVarP(&f.seed, "random-seed", "r", "", "vary the search repeatably by the seed `N`")
	flags.BoolVarP(&f.statistics, "statistics", "s", false, "print statistics")
	flags.Uint32VarP(&f.milliseconds, "time-limit", "t", 0, "stop after `MS` milliseconds")
	return cmd
}

// options returns those of the search for a task.
func (f flatZincFlags) options(task *format.MiniZincTask) ([]linear.Option, error) {
	opts := []linear.Option{linear.WithThreads(int(f.threads)), linear.WithMethod(linear.TakingTurns), linear.WithBranching(task.Branchings...)}
	if !f.free && len(task.Branchings) > 0 && task.System.NumReals() == 0 {
		opts = append(opts, linear.WithMethod(linear.ClauseLearning), linear.WithOnlyBranching(task.Branchings...))
	}
	if len(task.Hint) > 0 {
		opts = append(opts, linear.WithHint(task.Hint))
	}
	if f.seed == "" {
		return opts, nil
	}
	seed, err := intervals.Parse(f.seed)
	if err != nil {
		return nil, fmt.Errorf("the seed %q is not a whole number", f.seed)
	}
	return append(opts, linear.WithSeed(seed.Big().Uint64())), nil
}

// A flatZincRun is one answer to MiniZinc.
type flatZincRun struct {
	*process
	flatZincFlags
	task    *format.MiniZincTask
	stop    context.CancelFunc
	printed uint32
	last    string   // the solution that was printed last
	notes   []string // the lines of statistics
	failure error    // of standard output
}

func (p *process) answerMiniZinc(path string, flags flatZincFlags) error {
	ctx, release := p.context(timeLimit(time.Duration(flags.milliseconds) * time.Millisecond))
	defer release()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	run := &flatZincRun{process: p, flatZincFlags: flags, stop: stop}
	verdict, err := run.solve(ctx, path)
	if err != nil {
		return err
	}
	run.write(verdict)
	if flags.statistics {
		run.note("nSolutions", run.printed)
		run.write(strings.Join(run.notes, "") + "%%%mzn-stat-end\n")
	}
	return run.failure
}

// solve prints solutions, and returns the line that closes them.
func (r *flatZincRun) solve(ctx context.Context, path string) (verdict string, err error) {
	r.task, err = awaitRead(ctx, func() (*format.MiniZincTask, error) {
		file, err := r.open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close() //nolint:errcheck // it is only read
		return format.ReadMiniZincTask(file, inputName(path))
	})
	if errors.Is(err, errUnread) {
		return fznUnknown, nil
	} else if err != nil {
		return "", err
	}
	opts, err := r.options(r.task)
	if err != nil {
		return "", err
	}
	sys, started := r.task.System, time.Now()
	r.note("initTime", started.Sub(r.start).Seconds())
	r.note("variables", sys.NumVars())
	r.note("propagators", sys.NumRows()+sys.NumPropagators())
	defer func() { r.note("solveTime", time.Since(started).Seconds()) }()
	if !r.task.Optimizes && (r.most > 1 || r.all && r.most == 0) {
		if sys.NumReals() == 0 {
			return r.list(ctx, opts)
		}
		r.say("cinch: the model has floats, so only one solution is sought")
	}
	return r.search(ctx, opts)
}

// list prints each solution of a satisfaction problem.
func (r *flatZincRun) list(ctx context.Context, opts []linear.Option) (verdict string, err error) {
	for solution, err := range linear.Distinct(ctx, r.task.System, r.task.Shown, opts...) {
		if err != nil && (ctx.Err() == nil || errors.Is(err, linear.ErrInternal)) {
			return "", err
		}
		if err == nil {
			r.print(solution.Values())
		}
		if ctx.Err() != nil {
			return r.undecided(), nil
		}
	}
	if r.printed == 0 {
		return fznUnsatisfiable, nil
	}
	return fznComplete, nil
}

// search prints one solution of a satisfaction problem, or the best of another.
func (r *flatZincRun) search(ctx context.Context, opts []linear.Option) (verdict string, err error) {
	if r.task.Optimizes && (r.all || r.intermediate || r.most > 0) {
		opts = append(opts, linear.WithImprovedValues(func(values linear.Values, _ linear.Number) { r.print(values) }))
	}
	answer, err := linear.Solve(ctx, r.task.System, opts...)
	if err != nil {
		return "", err
	}
	r.note("nodes", answer.Nodes)
	switch answer.Status {
	case linear.Infeasible:
		return fznUnsatisfiable, nil
	case linear.Unbounded:
		return fznUnbounded, nil
	case linear.Stopped:
		return r.undecided(), nil
	default: // there is a solution
	}
	isShown := r.printed > 0 && r.last == r.task.Output(answer.Values) || r.print(answer.Values)
	if !r.task.Optimizes {
		return "", nil
	}
	r.noteNumber("objective", answer.Objective)
	if bound, ok := answer.Bound.Value(); ok {
		r.noteNumber("objectiveBound", bound)
	}
	if answer.Status == linear.Optimal && isShown {
		return fznComplete, nil
	}
	return "", nil
}

// undecided returns the verdict of a search that was stopped.
func (r *flatZincRun) undecided() string {
	if r.printed == 0 {
		return fznUnknown
	}
	return ""
}

// print prints a solution and reports true, unless enough have been printed. The last one stops the search.
func (r *flatZincRun) print(values linear.Values) bool {
	if r.most > 0 && r.printed == r.most {
		return false
	}
	r.printed, r.last = r.printed+1, r.task.Output(values)
	r.write(r.last + fznSolutionEnd)
	if r.printed == r.most {
		r.stop()
	}
	return true
}

// write sends text at once. If nobody reads any more, the search stops.
func (r *flatZincRun) write(text string) {
	if r.failure == nil {
		r.failure = (&printer{w: r.stdout, buf: []byte(text)}).finish()
	}
	if r.failure != nil {
		r.stop()
	}
}

// note keeps a statistic.
func (r *flatZincRun) note(name string, value any) {
	r.notes = append(r.notes, fmt.Sprintf("%%%%%%mzn-stat: %s=%v\n", name, value))
}

// noteNumber writes a fraction as a float, which is all that MiniZinc reads.
func (r *flatZincRun) noteNumber(name string, value linear.Number) {
	if value.IsWhole() {
		r.note(name, value)
	} else {
		r.note(name, value.Num().Float64()/value.Den().Float64())
	}
}
