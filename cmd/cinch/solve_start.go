package main

import (
	"bytes"
	"fmt"
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// startingSolution reads the file of --start, and returns the model that it is a solution of: the given
// one, or else its equivalent without reals, whose solutions leave out fixed and slack variables.
func (s *searcher) startingSolution(model *format.Model) (*format.Model, linear.Values, error) {
	path := string(s.flags.start)
	in, err := s.open(path)
	if err != nil {
		return nil, nil, err
	}
	defer in.Close()      //nolint:errcheck // it is only read
	var seen bytes.Buffer // standard input can be read only once
	values, err := solutionOf(model, io.TeeReader(in, &seen), path)
	if err == nil || s.flags.relax {
		return model, values, err
	}
	if reduced, ok := s.flags.input.reduce(model); ok {
		if values, err := solutionOf(reduced, io.MultiReader(&seen, in), path); err == nil {
			s.warn(reduced)
			return reduced, values, nil
		}
	}
	return nil, nil, err
}

// solutionOf reads the file called path from r. It fails unless that holds a solution of model.
func solutionOf(model *format.Model, r io.Reader, path string) (linear.Values, error) {
	file, err := format.ReadSolution(r, inputName(path), model)
	if err != nil {
		return nil, err
	}
	c, values := &checkedSolution{SolutionFile: file, model: model}, file.Point(model.System)
	if len(file.Fractional) == 0 {
		if c.violations, err = model.System.ViolationsAt(values); err != nil {
			return nil, err
		}
	}
	if c.faults() > 0 {
		return nil, fmt.Errorf("--start: %s is not a solution: %s", inputName(path), c.fault(0))
	}
	return values, nil
}
