package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear/format"
)

type convertFlags struct {
	input inputFlags
	to    format.Format
}

func (p *process) convertCommand() *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model in another format",
		Long: `Convert writes a model in another format, with the same solutions and no rounding.
A note tells of anything that the format made it restate.

IN is a .lin, .lp, .mps, .opb, .nl or .fzn model, and OUT ends in .lin, .lp or .mps.
Add .gz to either for gzip; - is standard input or output.

The exit code is 0, or 2 for an error, which leaves OUT as it was.`,
		Example: `  cinch convert plan.lin plan.lp
  cinch convert model.mps.gz - --to lin`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 || slices.Contains(args, "") {
				return errors.New("convert takes two files, IN and OUT; - is standard input or output")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error { return p.convert(args[0], args[1], f) },
	}
	cmd.Flags().SortFlags = false
	f.input.register(cmd)
	addOutputFormat(cmd, &f.to)
	return cmd
}

func (p *process) convert(in, out string, f convertFlags) error {
	file, err := p.modelFile(out, f.to)
	if err != nil {
		return err
	}
	// Half a conversion is of no use, so an interrupt is left to end the process.
	model, err := p.load(context.Background(), in, f.input)
	if err != nil {
		return err
	}
	if err := p.save(file, model.System); err != nil {
		return err
	}
	if model.Narrowed > 0 {
		p.note(file, "this is "+narrowing(model.Narrowed))
	}
	if p.said.relaxed > 0 {
		p.note(file, "this is "+relaxation(p.said.relaxed))
	}
	return nil
}
