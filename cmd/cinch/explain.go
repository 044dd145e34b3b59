package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
	"github.com/cinch-solver/cinch/linear/format"
)

type explainFlags struct {
	input  inputFlags
	limit  timeLimit
	output fileName
	to     format.Format
	json   bool
	all    bool
	repair repairFlags
}

func (p *process) explainCommand() *cobra.Command {
	var f explainFlags
	cmd := &cobra.Command{
		Use:   "explain FILE [VARIABLE]",
		Short: "Show why a model has no solution, or why a variable has its bounds",
		Long: `Explain names rows that clash within the declared intervals, none of which is
spare. With a VARIABLE, it first shows the steps that lead to each of its bounds.

With --repair it finds, instead, the change of limits with the least sum that gives
the model a solution. Declared bounds move only if rows are not enough. In a
PATTERN, * stands for any text.

FILE is a .lin, .lp, .mps, .opb, .nl or .fzn model, which may be gzipped; - is standard input.
In a .fzn model it names whole constraints, and takes neither --repair nor -o.
Ctrl-C stops the run and prints the rows that are known to clash so far, or the
best repair.

The exit code is 0 if there is a solution, 1 if there is none, 2 for an error,
and 3 if the run stopped before it knew which.`,
		Example: `  cinch explain plan.lin
  cinch explain plan.lin finish --assume 'start >= 5'
  cinch explain model.mps.gz --time-limit 1m -o core.lp
  cinch explain roster.lp --repair --keep 'leave_*' -o repaired.lp`,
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
	f.repair.register(cmd)
	flags.VarP(&f.output, "output", "o", "write the clashing rows, or the repaired model; - is standard output")
	addOutputFormat(cmd, &f.to)
	flags.BoolVar(&f.all, "all", false, "list every row and bound, however many there are")
	flags.BoolVar(&f.json, "json", false, "print the whole result as JSON")
	flags.Var(&f.limit, "time-limit", "stop after this long, as in 10s")
	return cmd
}

// An inquiry is what a run of explain has found.
type inquiry struct {
	*linear.Explanation
	listing
	repair *linear.LimitRepair // nil unless one was asked for, in the place of a clash
	origins
	model    *format.Model // nil if the run stopped before it was read
	variable linear.Var
	chains   *linear.Chains // nil if no variable was asked about
	// constraints names those of a FlatZinc model that clash, in the place of the rows that they have become.
	constraints []string
	texts       map[linear.Row]string // of the rows that clash
	stopped     error                 // the reason, if the run ended early
}

func (q *inquiry) narrowed() int {
	if q.model == nil {
		return 0
	}
	return q.model.Narrowed
}

func (p *process) explain(path string, variable []string, f explainFlags) error {
	if err := f.repair.check(variable); err != nil {
		return err
	}
	file, out, err := p.coreOutput(f)
	if err != nil {
		return err
	}
	ctx, stop := p.context(f.limit)
	defer stop()

	// Standard input cannot be read twice, so a copy is kept to quote from.
	piped := new(bytes.Buffer)
	p.stdin = io.TeeReader(p.stdin, piped)
	q := &inquiry{Explanation: &linear.Explanation{Status: linear.Stopped}, listing: listing{inFull: f.all}}
	if f.repair.wanted {
		q.repair = &linear.LimitRepair{Status: linear.Stopped}
	}
	if q.model, err = p.load(ctx, path, f.input); err != nil && !errors.Is(err, errUnread) {
		return err
	}
	if q.model != nil && q.model.Format == format.FlatZinc && (f.repair.wanted || file != nil) {
		return errors.New("--repair and -o work on rows, so they cannot take a FlatZinc model")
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
		q.origins = originsOf(q.model, f.input.assume)
		if f.repair.wanted {
			err = p.findRepair(ctx, q, f.repair)
		} else {
			err = p.findClash(ctx, q)
		}
		if err != nil {
			return err
		}
		q.quote(path, piped)
	}
	q.stopped, p.code = whyStopped(ctx), exitCodeOf(q.Status)
	return p.deliver(q, file, out, f.json)
}

// deliver writes the core or the repaired model to file, unless that is nil, and prints the report.
func (p *process) deliver(q *inquiry, file *modelFile, out *printer, asJSON bool) error {
	sought, found, printText, printJSON := "clash", q.Core, out.clashText, out.inquiryJSON
	if q.repair != nil {
		sought, found, printText, printJSON = "repair", q.repair.System, out.repairText, out.repairJSON
	}
	var unsaved error
	if file != nil && found != nil {
		unsaved = p.save(file, found)
	} else if file != nil {
		p.say("cinch: no %s was found, so nothing was written to %s", sought, file.name)
	}
	switch {
	case asJSON:
		printJSON(q)
	case q.model == nil:
		out.printf("%s: %v before the model was read\n", q.Status, q.stopped)
	default:
		printText(q)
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
	if q.model.Format != format.FlatZinc {
		q.Explanation, err = linear.Explain(ctx, q.model.System)
		return err
	}
	clash, err := constraints.On(q.model.System).Explain(ctx)
	if err != nil {
		return err
	}
	q.Explanation, q.constraints = &linear.Explanation{Status: clash.Status, Minimal: clash.Minimal}, clash.Names
	return nil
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
