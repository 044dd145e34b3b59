package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

type explainFlags struct {
	input  inputFlags
	limit  timeLimit
	output fileName
	to     format.Format
	json   bool
}

func (p *process) explainCommand() *cobra.Command {
	var f explainFlags
	cmd := &cobra.Command{
		Use:   "explain FILE [VARIABLE]",
		Short: "Show why a model has no solution, or why a variable has its bounds",
		Long: `Explain names rows that clash within the declared intervals, none of which is
spare. With a VARIABLE, it first shows the steps that lead to each of its bounds.

FILE is a .lin, .lp, .mps or .opb model, which may be gzipped; - is standard input.
Ctrl-C stops the run and prints the rows that are known to clash so far.

The exit code is 0 if there is a solution, 1 if there is none, 2 for an error,
and 3 if the run stopped before it knew which.`,
		Example: `  cinch explain plan.lin
  cinch explain plan.lin finish --assume 'start >= 5'
  cinch explain model.mps.gz --time-limit 1m -o core.lp`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 2 {
				return fmt.Errorf("explain takes a FILE and at most one VARIABLE, but %q follows %q", args[2], args[1])
			}
			return oneFile(cmd, args[:min(len(args), 1)])
		},
		RunE: func(_ *cobra.Command, args []string) error { return p.explain(args[0], args[1:], f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.input.register(cmd)
	flags.VarP(&f.output, "output", "o", "write the clashing rows as a model; - is standard output")
	addOutputFormat(cmd, &f.to)
	flags.BoolVar(&f.json, "json", false, "print the whole result as JSON")
	flags.Var(&f.limit, "time-limit", "stop after this long, as in 10s")
	return cmd
}

// An inquiry is what a run of explain has found.
type inquiry struct {
	*linear.Explanation
	model    *format.Model // nil if the run stopped before it was read
	variable linear.Var
	chains   *linear.Chains // nil if no variable was asked about
	texts    []string       // of the rows that clash
	stopped  error          // the reason, if the run ended early
}

func (p *process) explain(path string, variable []string, f explainFlags) error {
	file, out, err := p.coreOutput(f)
	if err != nil {
		return err
	}
	ctx, stop := p.context(f.limit)
	defer stop()

	// Standard input cannot be read twice, so a copy is kept to quote from.
	piped := new(bytes.Buffer)
	p.stdin = io.TeeReader(p.stdin, piped)
	q := &inquiry{Explanation: &linear.Explanation{Status: linear.Stopped}}
	if q.model, err = p.load(ctx, path, f.input); err != nil && !errors.Is(err, errUnread) {
		return err
	}
	if q.model != nil && len(variable) > 0 {
		q.model = p.asPropagated(q.model, f.input, variable[0])
		if err := q.trace(ctx, variable[0], f.limit); err != nil {
			return err
		}
		if !f.json { // the search for a solution may take much longer
			out.chainsText(q)
			out.flush()
		}
	}
	if q.model != nil {
		if err := p.findClash(ctx, q); err != nil {
			return err
		}
		q.quote(path, piped, f.input.assume)
	}
	q.stopped, p.code = whyStopped(ctx), exitCodeOf(q.Status)

	var unsaved error
	if file != nil && q.Core != nil {
		unsaved = p.save(file, q.Core)
	} else if file != nil {
		p.say("cinch: no clash was found, so nothing was written to %s", file.name)
	}
	if f.json {
		out.inquiryJSON(q)
	} else {
		out.clashText(q)
	}
	return errors.Join(unsaved, out.finish())
}

// coreOutput checks the place that f names for the core, which may be nil, and returns where the report goes.
func (p *process) coreOutput(f explainFlags) (*modelFile, *printer, error) {
	if f.output == "" {
		if f.to != 0 {
			return nil, nil, errors.New("--to needs -o, which names the file to write")
		}
		return nil, p.printer(p.stdout), nil
	}
	file, err := p.modelFile(string(f.output), f.to)
	switch {
	case err != nil:
		return nil, nil, err
	case file.stream != p.stdout:
		return file, p.printer(p.stdout), nil
	case f.json:
		return nil, nil, errors.New("--json needs standard output to itself, so give a file to -o")
	}
	return file, p.printer(p.stderr), nil
}

func (p *process) findClash(ctx context.Context, q *inquiry) (err error) {
	if line := p.progress("explaining"); line != nil {
		defer line.erase()
	}
	q.Explanation, err = linear.Explain(ctx, q.model.System)
	return err
}

// trace finds the steps behind the bounds of a variable.
func (q *inquiry) trace(ctx context.Context, variable string, limit timeLimit) (err error) {
	if q.variable, err = format.FindVar(q.model.System, variable); err != nil {
		return err
	}
	var opts []linear.Option
	if limit > 0 {
		opts = append(opts, linear.WithBudget(fixpoint.Unlimited))
	}
	q.chains, err = linear.Why(ctx, q.model.System, q.variable, opts...)
	return err
}

// quote finds the text of each row that clashes: as it was written if that is still to be had, or else as a formula.
func (q *inquiry) quote(path string, piped io.Reader, assumed []string) {
	if len(q.Rows) == 0 {
		return
	}
	var written map[linear.Row]string
	if path == standardStream {
		written, _ = q.model.Quote(piped, q.Rows)
	} else if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if file, err := os.Open(path); err == nil {
			written, _ = q.model.Quote(file, q.Rows)
			_ = file.Close() // nothing was written, so nothing can be lost
		}
	}
	sys := q.model.System
	for _, r := range q.Rows {
		text, ok := written[r]
		if i := int(r) - (sys.NumRows() - len(assumed)); i >= 0 {
			text = assumed[i]
		} else if !ok {
			if label := sys.Label(r); label != "" {
				text = name(label) + ": "
			}
			text += string(format.AppendConstraint(nil, sys, sys.Constraint(r)))
		}
		q.texts = append(q.texts, text)
	}
}
