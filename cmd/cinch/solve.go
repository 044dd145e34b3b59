package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// A search is a run of solve.
type search struct {
	linear.Ranking                // of which only the answer is set, unless several solutions are wanted
	sys            *linear.System // nil if the run stopped before the model was read
	whole          *linear.System // the model as written, if sys is its equivalent without reals
	own            []linear.Var   // see ownVars
	narrowed       int            // how many continuous variables were taken for integers
	stopped        error          // the reason, if it stopped early

	wantDuals bool
	wantBest  int // how many solutions, or 0 if --best is not given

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
	run := &search{reading: time.Since(start), counting: s.flags.count || s.flags.all, wantDuals: s.flags.duals, wantBest: int(min(s.flags.best, math.MaxInt32))}
	if errors.Is(err, errUnread) {
		run.stopped = whyStopped(ctx)
		return run, nil
	}
	if err != nil {
		return nil, err
	}
	opts, err := s.prepare(ctx, run, model)
	if err != nil {
		return nil, err
	}
	var line *progressLine
	if s.flags.log {
		log := startLog(s.stderr, s.start, run)
		defer log.end()
		opts = append(opts, linear.WithProgress(log.progress), linear.WithImprovedValues(log.improved))
	} else if !s.flags.all { // whose solutions are its progress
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
		err = run.optimize(ctx, opts)
	}
	run.solving, run.stopped = time.Since(start), s.whyStopped(ctx, run)
	run.keepOwn()
	return run, err
}

// whyStopped returns the reason for which run ended early, if it did.
func (s *searcher) whyStopped(ctx context.Context, run *search) error {
	gap, hasGap := run.Gap()
	isNear := s.flags.gap.Sign() > 0 && hasGap && gap.Cmp(s.flags.gap.Number) <= 0
	switch {
	case isNear && run.wantBest == 0: // with --best, the later searches may have stopped for another reason
		return errGapReached
	case ctx.Err() == nil && s.flags.nodes > 0 && run.Nodes >= int64(s.flags.nodes):
		return errNodeLimit
	case ctx.Err() == nil && s.flags.gap.Sign() > 0:
		return errGapReached
	}
	return whyStopped(ctx)
}

// hasStopped reports whether the search ended before it had proved all that was asked.
func (s *search) hasStopped() bool {
	return s.Status == linear.Stopped || s.Status == linear.Feasible || len(s.Best) > 0 && !s.Complete
}

// prepare gives run the system to search, and returns the options that the flags ask for.
func (s *searcher) prepare(ctx context.Context, run *search, model *format.Model) ([]linear.Option, error) {
	if run.counting && model.System.NumReals() > 0 {
		reduced, ok := s.flags.input.equivalent(model)
		if !ok {
			return nil, uncountable(model.System)
		}
		model = reduced
	}
	if s.flags.method == linear.ClauseLearning && !s.flags.duals && s.flags.best == 0 { // which is for integers
		if reduced, ok := s.flags.input.reduce(model); ok {
			model, run.whole = reduced, model.System
		}
	}
	opts := []linear.Option{linear.WithThreads(s.flags.threads), linear.WithMethod(s.flags.method), linear.WithPresolve(s.flags.presolve)}
	opts = append(opts, linear.WithGap(s.flags.gap.Number), linear.WithNodeLimit(int64(s.flags.nodes)))
	if s.flags.seed.given {
		opts = append(opts, linear.WithSeed(s.flags.seed.value))
	}
	if s.flags.duals {
		opts = append(opts, linear.WithDuals())
	}
	if s.flags.start != "" {
		values, err := s.startingSolution(ctx, model)
		if err != nil {
			return nil, err
		}
		opts = append(opts, linear.WithStartValues(values))
	}
	if s.flags.hint != "" {
		hint, err := s.readHint(model)
		if err != nil {
			return nil, err
		}
		opts = append(opts, linear.WithHint(hint))
	} else if len(model.Initial) > 0 {
		opts = append(opts, linear.WithHint(model.Initial))
	}
	run.sys, run.narrowed, run.own = model.System, model.Narrowed, ownVars(model)
	return opts, nil
}

// optimize looks for a best solution, and gives it every variable of the file.
func (s *search) optimize(ctx context.Context, opts []linear.Option) error {
	if s.wantBest > 0 {
		ranking, err := linear.SolveBest(ctx, s.sys, s.wantBest, opts...)
		if err == nil {
			s.Ranking = *ranking
		}
		return err
	}
	answer, err := linear.Solve(ctx, s.sys, opts...)
	if err != nil {
		return err
	}
	s.Answer = *answer
	if s.whole != nil && s.hasSolution() {
		s.Values, err = completed(ctx, s.whole, s.sys, s.Values)
		s.sys = s.whole
	}
	return err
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
	shown := *run
	shown.keepOwn()
	for values, err := range linear.Solutions(ctx, run.sys, opts...) {
		if err != nil {
			if errors.Is(err, context.Cause(ctx)) {
				return nil
			}
			return err
		}
		shown.count = run.count
		if run.own != nil {
			values = pick(values, run.own)
		}
		s.report.listed(&shown, values)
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
