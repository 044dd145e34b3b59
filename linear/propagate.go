package linear

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/separate"
)

// Propagate tightens the intervals of sys, and adds cuts, until nothing more follows.
// It leaves sys unchanged, and never uses the objective to drop a solution.
// The bounds that it finds for a real variable are rounded outwards to nine decimal places.
//
// If ctx ends or the work budget is spent, the result has the status [Stopped] and the
// sound bounds reached so far. An error means that sys or an option is invalid, that a
// propagator misbehaved, or that a certificate could not be written. It wraps [ErrInternal] if
// the values that would be [Solved] fail the check that [Solve] describes.
func Propagate(ctx context.Context, sys *System, opts ...Option) (*Result, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	r, err := newRun(sys, set)
	if err != nil {
		return nil, err
	}
	defer r.log.Close()
	outcome := r.propagate(ctx)
	if err := r.engine.Fault(); err != nil {
		return nil, err
	}
	result := r.result(outcome)
	if result.status == Solved {
		if err := r.sys.newChecker().confirm(r.values()); err != nil {
			return nil, err
		}
	}
	if err := r.certify(result.status); err != nil {
		return nil, err
	}
	return result, nil
}

func (r *run) propagate(ctx context.Context) fixpoint.Outcome {
	if _, empty := r.engine.Conflict(); empty {
		return fixpoint.Empty
	}
	p := separate.Pipeline{Engine: r.engine, Model: r.model, Settle: func() fixpoint.Outcome { return r.engine.Run(ctx, r.budget()) }}
	switch {
	case r.cuts == FastCuts:
		return p.RunFast(ctx)
	case r.cuts == FullCuts:
		out := p.RunFull(ctx, r.fullCuts())
		r.before, r.after, r.retired = out.Before, out.After, out.Retired
		return out.Outcome
	case ctx.Err() != nil:
		return fixpoint.Stopped
	}
	return p.Settle()
}

// fullCuts returns the aim and the effort of [FullCuts].
func (r *run) fullCuts() separate.Full {
	full := separate.Full{Cost: r.cost.terms, Work: cmp.Or(r.work, separate.DefaultWork), Without: r.without, Suggest: r.suggest}
	if r.work == fixpoint.Unlimited { // the caller keeps the time
		full.Work = 16 * separate.DefaultWork
	}
	if r.progress != nil {
		full.Progress = func(round, inUse int, bound *cuts.Derivation) {
			r.progress(Progress{Round: round, Cuts: inUse, Bound: r.cost.limit(bound)})
		}
	}
	return full
}

// A run is an engine at work on a system, and the way back from its numbers to the system's.
type run struct {
	settings
	sys         *System
	model       *model.Model // the rows that the engine started from, but for exactBounds
	numbers     model.Renumbering
	engine      *engine.Engine
	cost        cost
	log         *proof.Log // nil if no certificate is wanted
	cutPrefix   string
	laterRows   []laterRow // from exactBounds, or added by a store
	propagators []string   // their names

	before, after *cuts.Derivation    // bounds on the cost, or nil
	retired       map[model.Side]bool // the slots of cuts that the relaxation has outgrown
}

func newRun(sys *System, set settings) (*run, error) {
	r := &run{settings: set, sys: sys.snapshot()}
	plain, owners, err := r.sys.plain()
	if err != nil {
		return nil, err
	}
	r.model = plain
	if set.cuts != NoCuts {
		r.model, r.numbers = r.model.Canonical()
		r.cutPrefix = sys.unusedPrefix("cut")
	}
	r.numbers = r.numbers.WithOwners(model.RowID(sys.NumRows()), owners)
	if set.cuts == FullCuts || set.certificate != nil {
		r.cost = costOf(sys.objective, r.model, r.numbers)
	}
	start := r.withExactBounds()
	if set.certificate != nil {
		r.log = proof.NewLog(start, r.cost.logged())
	}
	config := engine.Config{Algorithm: set.algorithm, History: set.history, Proof: r.log.Frame()}
	if set.seeded {
		config.Agenda = fixpoint.Random(set.algorithm, set.seed)
	}
	if set.trace != nil {
		config.Trace = r.traceMove
	}
	r.engine = r.newEngine(start, config)
	for _, p := range r.sys.propagators {
		r.propagators = append(r.propagators, p.Name)
	}
	return r, nil
}

// withExactBounds returns the run's model with the rows of [exactBounds] after its own. They are kept from
// the separators, or a cut could rest on one that a smaller box lacks, which would break monotonicity.
func (r *run) withExactBounds() *model.Model {
	if r.sys.NumReals() == 0 {
		return r.model
	}
	m := r.model.Fork()
	for x := range cuts.Var(len(m.Names)) {
		for _, row := range exactBounds(m, x, r.sys.Range(Var(r.numbers.OldVar(x)))) {
			m.AddRow(row.terms, row.limits)
			r.laterRows = append(r.laterRows, laterRow{name: m.Names[x], isBound: true})
		}
	}
	return m
}

// newEngine returns an engine over m, which has the variables of the run's model, and the system's propagators.
func (r *run) newEngine(m *model.Model, config engine.Config) *engine.Engine {
	e := engine.New(m, config)
	for _, p := range r.sys.propagators {
		host(e, p, r.numbers)
	}
	return e
}

// point returns the values of the system's variables, which must all be fixed.
func (r *run) point() Solution {
	values := make(Solution, r.sys.NumVars())
	for x := range values {
		values[x], _ = r.engine.Interval(r.numbers.NewVar(cuts.Var(x))).Value()
	}
	return values
}

// values is [run.point] for a system that may have real variables. It is nil if one is not fixed.
func (r *run) values() Values {
	values := make(Values, r.sys.NumVars())
	for x := range values {
		own := r.numbers.NewVar(cuts.Var(x))
		value, fixed := r.rangeAt(own, r.engine.Interval(own)).Value()
		if !fixed {
			return nil
		}
		values[x] = value
	}
	return values
}

// rangeAt returns the values that the interval v of the engine's variable x stands for.
func (r *run) rangeAt(x cuts.Var, v intervals.Interval) Range {
	if m := r.engine.Model(); m.IsReal(x) {
		return rangeOffGrid(v, m.StepsOf(x), r.sys.Range(Var(r.numbers.OldVar(x))))
	}
	return RangeOf(v)
}

// intervalAt is [run.rangeAt], rounded outwards to integers.
func (r *run) intervalAt(x cuts.Var, v intervals.Interval) intervals.Interval {
	if r.engine.Model().IsReal(x) {
		return r.rangeAt(x, v).outwards(one)
	}
	return v
}

// budget returns the work that the run may still do.
func (r *run) budget() fixpoint.Work {
	if r.work == 0 {
		return r.engine.DefaultBudget() - r.engine.Spent()
	}
	return r.work - r.engine.Spent()
}

// Narrow applies the bounds rule to c once (Apt's Example 10) and returns the new box.
// box holds the interval of each variable, an integer, at its number. Every new bound comes from
// the old box, so a second application may find more. If the rule finds a
// contradiction, every interval returned is empty.
func (c Constraint) Narrow(box []intervals.Interval) ([]intervals.Interval, error) {
	var sys System
	for _, domain := range box {
		sys.model.AddVar("", domain)
	}
	if c.when.set {
		return nil, errors.New("the constraint has a condition: linearize it first")
	}
	sum, err := sys.merge(c.Sum)
	if err != nil {
		return nil, fmt.Errorf("the box is too short: %w", err)
	}
	c.Sum = sum
	terms, limits, _ := c.scaled(nil)
	e := engine.New(&sys.model, engine.Config{})
	e.ApplyOnce(terms, limits)
	return boxIn(e, len(box)), nil
}

// intervalIn returns the values left to x. All empty boxes are the same.
func intervalIn(e *engine.Engine, x cuts.Var) intervals.Interval {
	if _, empty := e.Conflict(); empty {
		return intervals.New(1, 0)
	}
	return e.Interval(x)
}
