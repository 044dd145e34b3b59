package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// startingSolution reads the file of --start. It must hold a solution of model, or else of its
// equivalent without reals, whose solutions leave out fixed and slack variables.
func (s *searcher) startingSolution(ctx context.Context, model *format.Model) (linear.Values, error) {
	path := string(s.flags.start)
	in, err := s.open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()      //nolint:errcheck // it is only read
	var seen bytes.Buffer // standard input can be read only once
	values, err := solutionOf(model, io.TeeReader(in, &seen), path)
	if err == nil {
		return values, nil
	}
	if reduced, ok := s.flags.input.reduce(model); ok {
		if values, err := solutionOf(reduced, io.MultiReader(&seen, in), path); err == nil {
			return completed(ctx, model.System, reduced.System, values)
		}
	}
	return nil, err
}

// solutionOf reads the file called path from r. It fails unless that holds a solution of model.
func solutionOf(model *format.Model, r io.Reader, path string) (linear.Values, error) {
	c, err := checkSolution(model, r, path)
	if err != nil {
		return nil, err
	}
	if c.faults() > 0 {
		return nil, fmt.Errorf("--start: %s is not a solution: %s; --hint would repair it", inputName(path), c.fault(0))
	}
	return c.point, nil
}

// readHint reads the file of --hint, and warns of the names in it that model lacks.
func (s *searcher) readHint(model *format.Model) (linear.Hint, error) {
	const mostNamed = 5
	path := string(s.flags.hint)
	in, err := s.open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close() //nolint:errcheck // it is only read
	hint, unknown, err := format.ReadHint(in, inputName(path), model)
	if len(unknown) == 0 {
		return hint, err
	}
	var names []string
	for _, stale := range unknown[:min(len(unknown), mostNamed)] {
		names = append(names, name(stale))
	}
	if len(unknown) > mostNamed {
		names = append(names, grouped(len(unknown)-mostNamed)+" more")
	}
	s.say("%s: warning: the hint has %s that the model lacks: %s", inputName(path), count(len(unknown), "variable"), strings.Join(names, ", "))
	return hint, err
}
