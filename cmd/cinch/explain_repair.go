package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear"
)

// repairFlags are those of explain --repair.
type repairFlags struct {
	wanted, moveBounds bool
	keep, keepBounds   []string
}

func (f *repairFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.wanted, "repair", false, "find the least change of limits that gives a solution")
	flags.StringArrayVar(&f.keep, "keep", nil, "with --repair, leave the rows that match `PATTERN` as they are; may be repeated")
	flags.StringArrayVar(&f.keepBounds, "keep-bounds", nil, "likewise for the bounds of the variables that match `PATTERN`")
	flags.BoolVar(&f.moveBounds, "move-bounds", false, "with --repair, let bounds move even if rows would be enough")
}

// check refuses what cannot go together.
func (f *repairFlags) check(variable []string) error {
	switch {
	case f.wanted && len(variable) > 0:
		return fmt.Errorf("--repair takes no VARIABLE, but %q follows the FILE", variable[0])
	case f.wanted:
		return nil
	case len(f.keep) > 0:
		return errors.New("--keep needs --repair")
	case len(f.keepBounds) > 0:
		return errors.New("--keep-bounds needs --repair")
	case f.moveBounds:
		return errors.New("--move-bounds needs --repair")
	}
	return nil
}

// matching returns those of n things whose names fit some pattern. A pattern that fits none is an error.
func matching[T ~int32](patterns []string, n int, nameOf func(T) string, noun string) (found []T, err error) {
	for _, pattern := range patterns {
		before := len(found)
		for i := range T(n) {
			if matches(pattern, nameOf(i)) {
				found = append(found, i)
			}
		}
		if len(found) == before {
			return nil, fmt.Errorf("no %s matches %q, in which * stands for any text", noun, pattern)
		}
	}
	return found, nil
}

// leeway returns what the flags let move in the model of q. Its assumptions never do.
func (f *repairFlags) leeway(q *inquiry) (leeway linear.Leeway, err error) {
	sys := q.model.System
	leeway.MoveBounds = f.moveBounds
	if leeway.KeepRows, err = matching(f.keep, sys.NumRows(), sys.RowName, "row"); err != nil {
		return leeway, fmt.Errorf("--keep: %w", err)
	}
	if leeway.KeepBounds, err = matching(f.keepBounds, sys.NumVars(), sys.Name, "variable"); err != nil {
		return leeway, fmt.Errorf("--keep-bounds: %w", err)
	}
	for r := range linear.Row(sys.NumRows()) {
		if q.isAssumed(r) {
			leeway.KeepRows = append(leeway.KeepRows, r)
		}
	}
	return leeway, nil
}

func (p *process) findRepair(ctx context.Context, q *inquiry, f repairFlags) error {
	leeway, err := f.leeway(q)
	if err != nil {
		return err
	}
	line := p.progress("repairing")
	defer line.erase()
	if q.repair, err = linear.RepairLimits(ctx, q.model.System, leeway); err != nil {
		return err
	}
	q.Status = q.repair.Original
	return nil
}
