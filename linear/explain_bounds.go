package linear

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
)

// Chains are the reasoning behind the interval of one variable. In each list, a step
// follows from the declared intervals, the rows that it names and the steps before it.
type Chains struct {
	// Status is that of the propagation: [Fixpoint], [Solved], [Infeasible] or [Stopped].
	Status Status
	// Interval is how far the variable was tightened. If Status is Infeasible,
	// it is where the variable stood when the contradiction showed.
	Interval intervals.Interval
	// Range is Interval with the exact ends of a real variable, which Interval rounds outwards to integers.
	Range Range
	// Lower and Upper lead to its ends. There are no steps for an end that is as it was declared.
	Lower, Upper []Step
	// Conflict leads to the contradiction, if Status is Infeasible. It has no steps if a declared interval is empty.
	Conflict []Step
}

// Why propagates sys as [Propagate] does, and returns the steps behind each bound of x.
// With [FullCuts], a step may rest on probing, whose own steps are not given.
func Why(ctx context.Context, sys *System, x Var, opts ...Option) (*Chains, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	if err := sys.checkVar(x); err != nil {
		return nil, err
	}
	set.certificate, set.history = nil, true
	r, err := newRun(sys, set)
	if err != nil {
		return nil, err
	}
	outcome := r.propagate(ctx)
	if err := r.engine.Fault(); err != nil {
		return nil, err
	}
	own := r.numbers.NewVar(cuts.Var(x))
	reached := r.engine.Interval(own)
	chains := &Chains{
		Status: r.result(outcome).status, Interval: r.intervalAt(own, reached), Range: r.rangeAt(own, reached),
		Lower: r.why(sideOf(own, Lower)), Upper: r.why(sideOf(own, Upper)),
	}
	if outcome == fixpoint.Empty {
		chains.Conflict = r.conflictSteps()
	}
	if err := r.engine.Fault(); err != nil {
		return nil, err
	}
	return chains, nil
}

// conflictSteps returns the steps behind the conflict. The last is a contradiction, or leaves a variable or a cut no value.
func (r *run) conflictSteps() (steps []Step) {
	e := r.engine
	for _, l := range e.TraceBack(e.ConflictAntecedents(nil, 0), false) {
		steps = append(steps, r.moveStep(e.Moves()[l.At], l.At))
	}
	if c, _ := e.Conflict(); c.Side == engine.NoSide {
		last := r.step(c.Why)
		last.Upper = one.Neg()
		steps = append(steps, last)
	}
	return steps
}
