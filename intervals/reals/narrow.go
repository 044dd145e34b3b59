package reals

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
)

// Narrow returns the largest box within box that no constraint narrows. It has the same
// real solutions, whatever the order of the constraints and the loop's algorithm and agenda.
// If the outcome is [fixpoint.Empty], there are none, and every interval returned is empty.
//
// The floats are finitely many, so a run ends, but it may creep: x = y + 1 with y = x + 1
// takes some 10¹⁵ steps on [0, 10¹⁵]. Give the loop a budget or the context a deadline.
// A run that is [fixpoint.Stopped] returns a wider box, again with the same solutions.
//
// The zero Loop will do. If it has an agenda, that must be empty.
func Narrow(ctx context.Context, loop fixpoint.Loop, box []Interval, constraints ...Constraint) ([]Interval, fixpoint.Outcome, error) {
	if loop.Agenda != nil && loop.Agenda.Len() > 0 {
		return nil, fixpoint.Stopped, errors.New("the agenda holds functions of another run")
	}
	state := fixpoint.NewProduct(box...)
	for i, c := range constraints {
		if err := c.check(len(box)); err != nil {
			return nil, fixpoint.Stopped, fmt.Errorf("constraint %d: %w", i, err)
		}
		state.Add(c.reduce, c.scheme...)
	}
	if !slices.ContainsFunc(box, Interval.IsEmpty) {
		if outcome := loop.Run(ctx, state, state.Funcs()...); outcome != fixpoint.Empty {
			return state.Values(), outcome, nil
		}
	}
	return slices.Repeat([]Interval{empty()}, len(box)), fixpoint.Empty, nil
}

// check reports why c cannot be applied to a box of this size.
func (c Constraint) check(size int) error {
	if c.err != nil {
		return c.err
	}
	if len(c.scheme) == 0 {
		return errors.New("it has no variables")
	}
	for _, x := range c.scheme {
		if x < 0 || int(x) >= size {
			return fmt.Errorf("variable %d is not in a box of %d", x, size)
		}
	}
	return nil
}
