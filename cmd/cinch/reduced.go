package main

import (
	"context"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// A reading is a choice between the two ways to read an LP or MPS model whose continuous variables
// are all fixed, only slacks, or bound to be whole. Any other model has only one.
type reading int

const (
	asWritten    reading = iota // with every variable of the file
	withoutReals                // as an equivalent model of integers
)

// reduce returns the equivalent of model that has no real variables, with the assumptions, or false if model
// has no reals or needs them. A stored solution or certificate may be about that one. Call it once for a model.
// A .lin file has no reals but those that it asks for, so it keeps them.
func (f *inputFlags) reduce(model *format.Model) (*format.Model, bool) {
	if model.Format == format.Lin {
		return nil, false
	}
	return f.equivalent(model)
}

// equivalent is [inputFlags.reduce] for any format, where nothing else would serve.
func (f *inputFlags) equivalent(model *format.Model) (*format.Model, bool) {
	if f.relax {
		return nil, false
	}
	reduced, ok := model.WithoutReals()
	if !ok || reduced == model || assume(reduced.System, f.assume) != nil {
		return nil, false
	}
	return reduced, true
}

// completed returns a solution of whole that agrees with values, a solution of its equivalent without reals.
func completed(ctx context.Context, whole, reduced *linear.System, values linear.Values) (linear.Values, error) {
	fixed := whole.Clone()
	for x, value := range values {
		if same, ok := fixed.Lookup(reduced.Name(linear.Var(x))); ok {
			fixed.SetRange(same, linear.Range{Lower: linear.Inclusive(value), Upper: linear.Inclusive(value)})
		}
	}
	answer, err := linear.Solve(context.WithoutCancel(ctx), fixed) // only slacks are left, and a stop must not lose the solution
	if err != nil {
		return nil, err
	}
	return answer.Values, nil
}

// asPropagated returns the reading of model that propagate takes, unless that lacks the named variable.
func (p *process) asPropagated(model *format.Model, flags inputFlags, variable string) *format.Model {
	if reduced, ok := flags.reduce(model); ok {
		if _, has := reduced.System.Lookup(variable); has {
			p.warn(reduced)
			return reduced
		}
	}
	return model
}
