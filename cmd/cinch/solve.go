package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

type solveFlags struct {
	input                      inputFlags
	threads                    int
	method                     linear.Method
	seed                       seed
	limit                      timeLimit
	output, certificate, start fileName
	to                         format.Format
	count, all, json           bool
	duals                      bool
}

func (p *process) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a best solution, or count or list them all",
		Long: `Solve finds a solution with the best objective and proves it best, or proves that
there is none. With no objective, any solution will do. Variables may be integer
or continuous, and all values are exact.

FILE is a .lin, .lp, .mps or .opb model, which may be gzipped; - is standard input.
Ctrl-C stops the search and prints the best solution so far, with a proven bound.

The exit code is 0 for a solution, best or not, 1 if there is none, 2 for an error,
and 3 if the search stopped with no solution, or before it had counted them all.`,
		Example: `  cinch solve plan.lin
  cinch solve model.mps.gz --time-limit 1m -o best.sol
  cinch solve model.lp --certificate proof.vipr
  cinch solve diet.lp --duals
  cinch solve puzzle.lin --count`,
		Args: oneFile,
		RunE: func(_ *cobra.Command, args []string) error { return p.solve(args[0], f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.input.register(cmd)
	flags.BoolVar(&f.count, "count", false, "count the solutions, whatever their objective")
	flags.BoolVar(&f.all, "all", false, "print each solution as it is found, whatever its objective")
	flags.BoolVar(&f.duals, "duals", false, "print the rows' duals and the variables' reduced costs")
	flags.VarP(&f.output, "output", "o", "write the solution, as CSV if the name ends in .csv; - is standard output")
	addChoice(cmd, &f.to, "to", "make -o fit the model as converted to this format", format.Format.String, format.LP, format.MPS)
	flags.Var(&f.certificate, "certificate", "write a proof of the result, for cinch verify")
	flags.BoolVar(&f.json, "json", false, "print the whole result as JSON")
	flags.Var(&f.limit, "time-limit", "stop after this long, as in 10s")
	flags.Var(&f.start, "start", "start from the solution in this file")
	flags.IntVar(&f.threads, "threads", 0, threadsUsage)
	addChoice(cmd, &f.method, "method", "branch and cut, or learn clauses", methodWord, linear.BranchAndCut, linear.ClauseLearning)
	flags.Var(&f.seed, "seed", "vary the choices of the search, repeatably with --threads 1")
	return cmd
}

func methodWord(m linear.Method) string {
	return [...]string{linear.BranchAndCut: "cuts", linear.ClauseLearning: "learning"}[m]
}

// check refuses flags that do not go together.
func (f solveFlags) check(path string) error {
	switch {
	case f.threads < 0:
		return errNegativeThreads
	case f.count && f.all:
		return errors.New("give --count or --all, not both; --all ends with the count")
	case (f.count || f.all) && f.output+f.certificate+f.start != "":
		return errors.New("-o, --certificate and --start are about one solution, so they do not go with --count or --all")
	case (f.count || f.all) && (f.duals || f.input.relax):
		return errors.New("--duals and --relax do not go with --count or --all")
	case f.to != 0 && f.output == "":
		return errors.New("--to needs -o, which names the file to write")
	case path == standardStream && f.start == standardStream:
		return errors.New("the model and --start cannot both come from standard input")
	}
	return nil
}

// reading returns the one that suits the search. Counting and clause learning are for integers.
func (f solveFlags) reading() reading {
	if f.count || f.all || f.method == linear.ClauseLearning && !f.duals {
		return withoutReals
	}
	return asWritten
}

// A search is a run of solve.
type search struct {
	linear.Answer
	sys      *linear.System // nil if the run stopped before the model was read
	narrowed int            // how many continuous variables were taken for integers
	stopped  error          // the reason, if it stopped early

	wantDuals bool

	counting bool
	count    intervals.Int

	reading, solving time.Duration
}

func (s *search) hasSolution() bool {
	return !s.counting && (s.Values != nil || s.Status == linear.Optimal)
}

// A searchReport prints a search: its solutions as they come, if all are asked for, and then its verdict.
type searchReport interface {
	listed(*search, linear.Solution)
	verdict(*search)
}

// A searcher carries out one solve command.
type searcher struct {
	*process
	flags       solveFlags
	file        *destination     // or nil
	certificate *certificateFile // or nil
	out         *printer
	report      searchReport
}

func (p *process) solve(path string, f solveFlags) error {
	ctx, stop := p.context(f.limit)
	defer stop()
	s, err := p.searcher(path, f)
	if err != nil {
		return err
	}
	run, err := s.search(ctx, path)
	var unproved error
	if s.certificate != nil {
		if err == nil && s.certificate.pipe == nil {
			p.say("cinch: nothing was written to %s", s.certificate.name)
		}
		unproved = s.certificate.close(err)
	}
	if err != nil {
		return err
	}
	p.code = exitCodeOf(run.Status)

	// The file comes first, so that it does not wait on a pager. If it fails, the result is still printed.
	switch {
	case s.file != nil && run.hasSolution():
		err = p.saveSolution(s.file, run.sys, run.Values, f.to)
	case s.file != nil:
		p.say("cinch: nothing was written to %s", s.file.name)
	}
	s.report.verdict(run)
	return errors.Join(unproved, err, s.out.finish())
}

// searcher checks the flags, and the places that they name for output.
func (p *process) searcher(path string, f solveFlags) (_ *searcher, err error) {
	if err = f.check(path); err != nil {
		return nil, err
	}
	s := &searcher{process: p, flags: f}
	if f.output != "" {
		if s.file, err = p.answerFile(string(f.output), path, "solution"); err != nil {
			return nil, err
		}
	}
	if f.certificate != "" {
		if s.certificate, err = p.certificateFile(string(f.certificate), path); err != nil {
			return nil, err
		}
	}
	if s.out, err = p.reportPrinter(s.file, s.certificate, f.json); err != nil {
		return nil, err
	}
	s.report = searchText{s.out}
	if f.json {
		s.report = searchJSON{s.out, f.all}
	}
	return s, nil
}

// search reads the model at path and searches it.
func (s *searcher) search(ctx context.Context, path string) (*search, error) {
	start := time.Now()
	model, err := s.loadAs(ctx, path, s.flags.input, s.flags.reading())
	run := &search{reading: time.Since(start), counting: s.flags.count || s.flags.all, wantDuals: s.flags.duals}
	if errors.Is(err, errUnread) {
		run.stopped = whyStopped(ctx)
		return run, nil
	}
	if err != nil {
		return nil, err
	}
	opts, err := s.prepare(run, model)
	if err != nil {
		return nil, err
	}
	var line *progressLine
	if !s.flags.all { // whose solutions are its progress
		line = s.progress("searching")
	}
	if line != nil {
		defer line.erase()
		opts = append(opts, linear.WithProgress(func(now linear.Progress) { line.set(searchProgress(now)) }))
	}
	if s.certificate != nil {
		s.certificate.starting = line.erase
		opts = append(opts, linear.WithCertificate(s.certificate))
	}

	start = time.Now()
	switch {
	case s.flags.all:
		err = s.list(ctx, run, opts)
	case s.flags.count:
		run.count, run.Status, err = linear.Count(ctx, run.sys, opts...)
	default:
		var answer *linear.Answer
		if answer, err = linear.Solve(ctx, run.sys, opts...); err == nil {
			run.Answer = *answer
		}
	}
	run.solving, run.stopped = time.Since(start), whyStopped(ctx)
	return run, err
}

// prepare gives run the system to search, and returns the options that the flags ask for.
func (s *searcher) prepare(run *search, model *format.Model) ([]linear.Option, error) {
	if run.counting && model.System.NumReals() > 0 {
		return nil, uncountable(model.System)
	}
	opts := []linear.Option{linear.WithThreads(s.flags.threads), linear.WithMethod(s.flags.method)}
	if s.flags.seed.given {
		opts = append(opts, linear.WithSeed(s.flags.seed.value))
	}
	if s.flags.duals {
		opts = append(opts, linear.WithDuals())
	}
	if s.flags.start != "" {
		fitting, values, err := s.startingSolution(model)
		if err != nil {
			return nil, err
		}
		model, opts = fitting, append(opts, linear.WithStartValues(values))
	}
	run.sys, run.narrowed = model.System, model.Narrowed
	return opts, nil
}

// uncountable returns the error for counting the solutions of sys, which has a real variable.
func uncountable(sys *linear.System) error {
	first := linear.Var(0)
	for !sys.IsReal(first) {
		first++
	}
	which := name(sys.Name(first)) + " is"
	if others := sys.NumReals() - 1; others > 0 {
		which = fmt.Sprintf("%s and %s more are", name(sys.Name(first)), grouped(others))
	}
	return fmt.Errorf("--count and --all need integer variables, and %s continuous: --all-integer takes every variable for an integer", which)
}

// list prints each solution at once, since the next may be long in coming.
func (s *searcher) list(ctx context.Context, run *search, opts []linear.Option) error {
	for values, err := range linear.Solutions(ctx, run.sys, opts...) {
		if err != nil {
			if errors.Is(err, context.Cause(ctx)) {
				return nil
			}
			return err
		}
		s.report.listed(run, values)
		run.count = run.count.Add(intervals.Of(1))
		if s.out.flush(); s.out.err != nil { // nobody is left to see more
			return nil
		}
	}
	if run.Status = linear.Optimal; run.count.IsZero() {
		run.Status = linear.Infeasible
	}
	return nil
}
