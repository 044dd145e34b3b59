package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

//go:embed callers/cinch_pulp.py
var pulpModule string

// setupCommand has a subcommand for each modelling tool that needs files of its own to call cinch.
func (p *process) setupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "setup CALLER",
		Short: "Write the files with which a modelling tool calls cinch",
		Long: `Setup writes the files with which a modelling tool calls cinch. Run it again after an upgrade.

Pyomo needs none: with cinch on the PATH, use SolverFactory("cinch").`,
		Example: "  cinch setup pulp\n  cinch setup minizinc",
		Args: func(cmd *cobra.Command, _ []string) error { // reached only if no subcommand is named
			var callers []string
			for _, caller := range cmd.Commands() {
				callers = append(callers, caller.Name())
			}
			return fmt.Errorf("setup takes a CALLER: %s; Pyomo needs no setup", strings.Join(callers, ", "))
		},
		Run: func(*cobra.Command, []string) {}, // or cobra would print the help and succeed
	}
	cmd.AddCommand(p.setupPuLPCommand(), p.setupMiniZincCommand())
	return cmd
}

func (p *process) setupPuLPCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "pulp [DIR]",
		Short: "Write cinch_pulp.py, a solver class for PuLP",
		Long: `This writes cinch_pulp.py into DIR, by default the current directory. Put it beside
your script or on Python's path, and then:

  from cinch_pulp import CINCH_CMD
  problem.solve(CINCH_CMD(timeLimit=60))`,
		Example: `  cinch setup pulp
  cinch setup pulp src`,
		Args: optionalDirectory,
		RunE: func(_ *cobra.Command, args []string) error {
			path := filepath.Join(append(args, "cinch_pulp.py")...)
			if err := p.install(path, pulpModule); err != nil {
				return err
			}
			return p.tell("Wrote " + printable(path) + ". In Python:\n  from cinch_pulp import CINCH_CMD\n  problem.solve(CINCH_CMD())")
		},
	}
}

func optionalDirectory(cmd *cobra.Command, args []string) error {
	if len(args) > 1 || len(args) == 1 && args[0] == "" {
		return errors.New("setup " + cmd.Name() + " takes one DIR, or none")
	}
	return nil
}

// install writes a file, and makes the directories that it needs.
func (p *process) install(path, content string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return writeError(path, err)
	}
	file, err := p.destination(path)
	if err != nil {
		return err
	}
	return file.write(func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}
