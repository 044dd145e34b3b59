package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// standardStream is the file name that stands for standard input or output.
const standardStream = "-"

// readGrace is how long reading may go on once a run is told to stop, so that a
// small model always has its declared bounds to report.
const readGrace = 250 * time.Millisecond

var errUnread = errors.New("stopped before the model was read")

// inputFlags are the flags of every command that reads a model.
type inputFlags struct {
	assume               []string
	format               format.Format
	maximize, allInteger bool
	relax                bool
	snap                 snapping
	objective            positive
}

func (f *inputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.assume, "assume", nil, "add a `ROW` in .lin syntax; may be repeated")
	addChoice(cmd, &f.format, "format", "read this format, whatever the name", format.Format.String,
		format.Lin, format.LP, format.MPS, format.OPB, format.NL, format.FlatZinc)
	flags.BoolVar(&f.maximize, "maximize", false, "maximize the objective, whatever the file says")
	flags.Var(&f.objective, "objective", "use this one of an .nl model's objectives, from 1")
	flags.BoolVar(&f.allInteger, "all-integer", false, "take continuous variables for integers")
	flags.BoolVar(&f.relax, "relax", false, "take every variable as continuous")
	flags.VarPF(&f.snap, "snap", "", "read 0.333333333333 as 1/3; --snap=6 takes 0.333333 too").NoOptDefVal = strconv.Itoa(usualSnapping)
}

func (f *inputFlags) options() []format.Option {
	opts := []format.Option{format.Reals(), format.ChooseObjective(int(min(f.objective, math.MaxInt32)))}
	if f.format != 0 {
		opts = append(opts, format.As(f.format))
	}
	if f.maximize {
		opts = append(opts, format.Maximize())
	}
	if f.allInteger {
		opts = append(opts, format.AllInteger())
	}
	if f.snap > 0 {
		opts = append(opts, format.SnapFrom(int(f.snap)))
	}
	return opts
}

// narrowing describes the model that --all-integer makes by taking n variables for integers.
func narrowing(n int) string {
	return "a narrower model than the input, with " + count(n, "continuous variable") + " taken as integer"
}

// relaxation describes the model that --relax makes by taking n variables as continuous.
func relaxation(n int) string {
	return "the relaxation, with " + count(n, "integer variable") + " taken as continuous"
}

// inputName returns what messages call the file at path.
func inputName(path string) string {
	if path == standardStream {
		return "<stdin>"
	}
	return path
}

// open opens the file at path, or standard input.
func (p *process) open(path string) (io.ReadCloser, error) {
	if path == standardStream {
		return io.NopCloser(p.stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	return file, nil
}

// awaitRead returns what read does, or errUnread if that is not done soon after ctx ends.
func awaitRead[T any](ctx context.Context, read func() (*T, error)) (*T, error) {
	var (
		result *T
		err    error
		done   = make(chan struct{})
	)
	// A read from a pipe or terminal cannot be called off, so it is left to end with the process.
	go func() {
		defer close(done)
		result, err = read()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(readGrace):
			return nil, errUnread
		}
	}
	return result, err
}

// load reads the model at path as it is written, prints its warnings and adds the assumptions.
// If ctx ends first, the error is errUnread.
func (p *process) load(ctx context.Context, path string, flags inputFlags) (*format.Model, error) {
	return p.loadAs(ctx, path, flags, asWritten)
}

// loadAs is load with a choice of reading. It takes the other if only that can be had.
func (p *process) loadAs(ctx context.Context, path string, flags inputFlags, wanted reading) (*format.Model, error) {
	if flags.relax && flags.allInteger {
		return nil, errors.New("give --relax or --all-integer, not both")
	}
	model, err := awaitRead(ctx, func() (*format.Model, error) {
		if path == standardStream {
			return format.Read(p.stdin, inputName(path), flags.options()...)
		}
		return format.ReadFile(path, flags.options()...)
	})
	if err != nil {
		return nil, err
	}
	err = assume(model.System, flags.assume)
	if err != nil || wanted == withoutReals { // only integers can have a strict limit assumed
		if reduced, ok := flags.reduce(model); ok {
			model, err = reduced, nil
		}
	}
	p.warn(model)
	if err != nil || !flags.relax {
		return model, err
	}
	p.said.relaxed = model.System.NumVars() - model.System.NumReals()
	model.System = model.System.Relaxed()
	return model, model.System.Err()
}

// warn prints those warnings of model that have not been printed yet.
func (p *process) warn(model *format.Model) {
	for _, warning := range model.Warnings[min(p.said.warnings, len(model.Warnings)):] {
		p.say("%v", warning)
	}
	p.said.warnings, p.said.caveats, p.said.snapped = len(model.Warnings), nil, model.Snapped
	for _, caveat := range model.Caveats {
		p.said.caveats = append(p.said.caveats, caveat.String())
	}
}

// assume adds rows to sys. Those without a label are called assume1, assume2 and so
// on, passing over the names that sys has already.
func assume(sys *linear.System, rows []string) error {
	unlabelled := 0
	for _, text := range rows {
		label, c, err := format.ParseConstraint(sys, text)
		if err != nil {
			if fault, ok := errors.AsType[*format.Error](err); ok {
				fault.File = "--assume"
			}
			return err
		}
		if label != "" && hasRow(sys, label) {
			return fmt.Errorf("--assume: there is a row called %q already", label)
		}
		for label == "" || hasRow(sys, label) {
			unlabelled++
			label = "assume" + strconv.Itoa(unlabelled)
		}
		sys.Add(label, c)
	}
	return sys.Err()
}

func hasRow(sys *linear.System, name string) bool {
	for r := range linear.Row(sys.NumRows()) {
		if sys.RowName(r) == name {
			return true
		}
	}
	return false
}
