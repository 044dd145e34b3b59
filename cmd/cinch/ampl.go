package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// In AMPL's solver protocol, which Pyomo speaks too, the caller writes STUB.nl,
// runs "cinch STUB -AMPL key=value ..." and reads STUB.sol.

// An amplResult is a solve_result_num. Callers go by its hundreds.
type amplResult int

const (
	amplOptimal         amplResult = 0
	amplWithinGap       amplResult = 1
	amplInfeasible      amplResult = 200
	amplUnbounded       amplResult = 300
	amplLimitSolution   amplResult = 400
	amplLimitNoSolution amplResult = 470
	amplFailure         amplResult = 500
)

// amplCall returns what to do for a command line of the protocol, or false for any other.
func amplCall(args []string) (func(*process) error, bool) {
	switch {
	case len(args) == 1 && args[0] == "-v":
		return func(p *process) error { return p.tell(amplBanner()) }, true
	case len(args) > 1 && args[1] == "-AMPL":
		return func(p *process) error { return p.answerAMPL(strings.TrimSuffix(args[0], ".nl"), args[2:]) }, true
	}
	return nil, false
}

// amplBanner always has a number, without which Pyomo takes a solver for unavailable.
func amplBanner() string {
	return "cinch " + strings.Replace(version(), "(devel)", "v0.0.0-devel", 1)
}

// tell prints some lines on standard output.
func (p *process) tell(lines string) error {
	out := p.printer(p.stdout)
	out.text(lines + "\n")
	return out.finish()
}

// answerAMPL solves STUB.nl and writes STUB.sol. A failure is written there and returned as well:
// Pyomo drops the message of a failed .sol file, but shows what a solver that exits with an error has printed.
func (p *process) answerAMPL(stub string, words []string) error {
	path := stub + ".nl"
	model, err := p.open(path)
	if err != nil {
		return err
	}
	defer model.Close() //nolint:errcheck // it is only read
	file, err := p.answerFile(stub+".sol", path, "solution")
	if err != nil {
		return err
	}
	answer, failure := p.solveForAMPL(path, words)
	if failure != nil {
		answer = format.AMPLAnswer{Message: amplBanner() + " failed\n" + printable(failure.Error()), Result: int(amplFailure)}
	}
	err = file.write(func(w io.Writer) error { return format.WriteAMPLAnswer(w, model, answer) })
	if err := errors.Join(failure, err); err != nil {
		return err
	}
	return p.tell(answer.Message)
}

func (p *process) solveForAMPL(path string, words []string) (format.AMPLAnswer, error) {
	flags, err := amplFlags(os.Getenv(amplOptionsVariable), words)
	if err != nil {
		return format.AMPLAnswer{}, err
	}
	ctx, stop := p.context(flags.limit)
	defer stop()
	run, err := p.certifiedSearch(ctx, path, flags)
	if err != nil {
		return format.AMPLAnswer{}, err
	}
	return format.AMPLAnswer{
		Message: p.amplMessage(run), Result: int(amplResultOf(run)), Objective: int(flags.input.objective),
		Values: run.Values, Duals: run.Duals, Reduced: run.Reduced,
	}, nil
}

// certifiedSearch searches the model at path, and puts in place the certificate that flags may ask for.
func (p *process) certifiedSearch(ctx context.Context, path string, flags solveFlags) (*search, error) {
	s, err := p.searcher(path, flags)
	if err != nil {
		return nil, err
	}
	run, err := s.search(ctx, path)
	if s.certificate != nil {
		if unproved := s.certificate.close(err); err == nil {
			err = unproved
		}
	}
	return run, err
}

func amplResultOf(run *search) amplResult {
	switch run.Status {
	case linear.Optimal:
		return amplOptimal
	case linear.Infeasible:
		return amplInfeasible
	case linear.Unbounded:
		return amplUnbounded
	case linear.Feasible:
		if errors.Is(run.stopped, errGapReached) {
			return amplWithinGap
		}
		return amplLimitSolution
	default:
		return amplLimitNoSolution
	}
}

// amplMessage words the verdict. It avoids colons, which Pyomo shows as \x3a.
func (p *process) amplMessage(run *search) string {
	lines := []string{amplBanner()}
	add := func(layout string, args ...any) { lines = append(lines, printable(fmt.Sprintf(layout, args...))) }
	if run.sys == nil {
		add("%v before the model was read", run.stopped)
		return strings.Join(lines, "\n")
	}
	add("%v, %s", run.Status, run.claim())
	if run.hasStopped() {
		add("stopped early, %v", run.stopped)
		if bound, ok := run.Bound.Value(); ok {
			add("the proven bound is %s", exact(bound))
		}
		if gap, ok := run.Gap(); ok {
			add("the gap is %s", percent(gap))
		}
	}
	if p.said.relaxed > 0 {
		add("this is about %s", relaxation(p.said.relaxed))
	}
	if p.said.snapped > 0 {
		add("snapped %s to the simple fraction nearby, which snap=0 turns off", count(p.said.snapped, "rounded number"))
	}
	return strings.Join(append(lines, p.said.caveats...), "\n")
}
