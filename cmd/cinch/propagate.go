package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

type propagateFlags struct {
	input       inputFlags
	cuts        linear.CutLevel
	algorithm   fixpoint.Algorithm
	seed        seed
	limit       timeLimit
	output      fileName
	certificate fileName
	to          format.Format
	trace       bool
	json        bool
}

func (p *process) propagateCommand() *cobra.Command {
	var f propagateFlags
	cmd := &cobra.Command{
		Use:   "propagate FILE",
		Short: "Tighten the bounds of a model and derive cuts",
		Long: `Propagate shrinks the variables' intervals and derives cutting planes until
nothing tightens further. It loses no solution: the bounds of a continuous
variable are rounded outwards, to nine decimal places.

FILE is a .lin, .lp, .mps, .opb, .nl or .fzn model, which may be gzipped; - is standard input.
Ctrl-C stops the run and prints the bounds reached so far.

The exit code is 0 for a fixpoint or a solution, 1 if there is no solution,
2 for an error, and 3 if the run stopped early.`,
		Example: `  cinch propagate plan.lin
  cinch propagate plan.lin --assume 'x >= 5' --trace
  cinch propagate model.lp --cuts full --certificate proof.vipr
  cinch propagate model.mps.gz --time-limit 10s -o tight.lp`,
		Args: oneFile,
		RunE: func(_ *cobra.Command, args []string) error { return p.propagate(args[0], f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.input.register(cmd)
	addChoice(cmd, &f.cuts, "cuts", "which cuts to add", cutWord, linear.NoCuts, linear.FastCuts, linear.FullCuts)
	flags.VarP(&f.output, "output", "o", "write the tightened model; - is standard output")
	addOutputFormat(cmd, &f.to)
	flags.Var(&f.certificate, "certificate", "write a proof of the result, for cinch verify")
	flags.BoolVar(&f.json, "json", false, "print the whole result as JSON")
	flags.BoolVar(&f.trace, "trace", false, "show each step and the rows behind it")
	flags.Var(&f.limit, "time-limit", "stop after this long, as in 10s; replaces the work budget")
	addChoice(cmd, &f.algorithm, "algorithm", "the form of the loop; all give one result", fixpoint.Algorithm.String,
		fixpoint.CI, fixpoint.CII, fixpoint.CIQ, fixpoint.CIIQ)
	flags.Var(&f.seed, "seed", "make the loop's choices random and repeatable")
	return cmd
}

func (f propagateFlags) options() []linear.Option {
	opts := []linear.Option{linear.WithCuts(f.cuts), linear.WithAlgorithm(f.algorithm)}
	if f.seed.given {
		opts = append(opts, linear.WithSeed(f.seed.value))
	}
	if f.limit > 0 {
		opts = append(opts, linear.WithBudget(fixpoint.Unlimited))
	}
	return opts
}

// A propagation is a finished run.
type propagation struct {
	sys     *linear.System
	result  *linear.Result // nil, like sys, if the run stopped before the model was read
	cuts    []linear.Cut
	stopped error // the reason, if the status is Stopped

	narrowed int // how many continuous variables were taken for integers

	reading, propagating time.Duration
}

func (run *propagation) status() linear.Status {
	if run.result == nil {
		return linear.Stopped
	}
	return run.result.Status()
}

// A report prints a run: its steps as they are taken, if it is traced, and then its verdict.
type report interface {
	step(*linear.System, linear.Step)
	verdict(*propagation)
}

func (p *process) propagate(path string, f propagateFlags) error {
	if f.to != 0 && f.output == "" {
		return errors.New("--to needs -o, which names the file to write")
	}
	ctx, stop := p.context(f.limit)
	defer stop()
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()

	file, certificate, err := p.outputs(path, f)
	if err != nil {
		return err
	}
	var place *destination
	if file != nil {
		place = file.destination
	}
	out, err := p.reportPrinter(place, certificate, f.json)
	if err != nil {
		return err
	}
	var rep report = &textReport{printer: out}
	if f.json {
		rep = &jsonReport{printer: out, traced: f.trace}
	}

	run, err := p.runPropagation(ctx, path, f, certificate, func(sys *linear.System, s linear.Step) {
		switch {
		case out.err == nil:
			rep.step(sys, s)
		case file == nil && certificate == nil:
			abandon() // nobody is left to see the result
		}
	})
	var unproved error
	if certificate != nil {
		if err == nil && run.result == nil {
			p.say("cinch: nothing was written to %s", certificate.name)
		}
		unproved = certificate.close(err)
	}
	if err != nil {
		return err
	}
	p.code = exitCodeOf(run.status())

	// The file comes first, so that it does not wait on a pager. If it fails, the result is still printed.
	switch {
	case file != nil && run.result != nil:
		out.flush()
		err = p.save(file, run.result.System())
	case file != nil:
		p.say("cinch: nothing was written to %s", file.name)
	}
	rep.verdict(run)
	return errors.Join(unproved, err, out.finish())
}

// outputs checks the places that f names for the model and the certificate. Either may be nil.
func (p *process) outputs(input string, f propagateFlags) (file *modelFile, certificate *certificateFile, err error) {
	if f.output != "" {
		if file, err = p.modelFile(string(f.output), f.to); err != nil {
			return nil, nil, err
		}
	}
	if f.certificate != "" {
		if certificate, err = p.certificateFile(string(f.certificate), input); err != nil {
			return nil, nil, err
		}
	}
	return file, certificate, nil
}

// runPropagation reads the model at path and propagates it.
func (p *process) runPropagation(
	ctx context.Context, path string, f propagateFlags, certificate *certificateFile, trace func(*linear.System, linear.Step),
) (*propagation, error) {
	start := time.Now()
	model, err := p.loadAs(ctx, path, f.input, withoutReals)
	run := &propagation{reading: time.Since(start)}
	if errors.Is(err, errUnread) {
		run.stopped = whyStopped(ctx)
		return run, nil
	}
	if err != nil {
		return nil, err
	}
	sys := model.System
	run.sys, run.narrowed = sys, model.Narrowed

	opts := f.options()
	var line *progressLine
	if f.trace {
		opts = append(opts, linear.WithTrace(func(s linear.Step) { trace(sys, s) }))
	} else if line = p.progress("propagating"); line != nil {
		defer line.erase()
		opts = append(opts, linear.WithProgress(func(now linear.Progress) { line.set(progressText(now)) }))
	}
	if certificate != nil {
		certificate.starting = line.erase
		opts = append(opts, linear.WithCertificate(certificate))
	}
	start = time.Now()
	if run.result, err = linear.Propagate(ctx, sys, opts...); err != nil {
		return nil, err
	}
	run.cuts = run.result.Cuts()
	run.propagating = time.Since(start)
	run.stopped = whyStopped(ctx)
	return run, nil
}

// progressText words a round of cuts. Its bound is rounded for the eye; the verdict has the exact one.
func progressText(now linear.Progress) string {
	text := "round " + grouped(now.Round) + ", " + count(now.Cuts, "cut")
	if bound, ok := now.Bound.Value(); ok {
		text += ", bound about " + rounded(bound)
	}
	return text
}

// boundedBy returns the variable whose interval s tightens, or false if s is about a cut or a contradiction.
func boundedBy(s linear.Step) (linear.Var, bool) {
	if s.Cut != "" || len(s.Terms) != 1 {
		return 0, false
	}
	return s.Terms[0].Var, true
}

func cutWord(level linear.CutLevel) string {
	return [...]string{linear.NoCuts: "none", linear.FastCuts: "fast", linear.FullCuts: "full"}[level]
}

func ruleWord(rule linear.Rule) string {
	switch rule {
	case linear.ByBounds:
		return "bounds"
	case linear.ByCut:
		return "cut"
	case linear.ByPropagator:
		return "propagator"
	case linear.ByShortcut:
		return "shortcut"
	}
	return "unknown"
}
