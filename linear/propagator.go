package linear

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Propagator is a constraint of the caller's own, as a reduction function that runs in
// the same loop as the rows. Package proptest checks one against its meaning.
type Propagator struct {
	Name string
	// Vars are the integer variables that it reads and narrows. A [Box] knows them by their places here.
	Vars []Var
	// New returns the function. It is called once for each loop or check that runs it, so the
	// function may keep scratch space without locking.
	New func() Reducer
}

// A Reducer is the reasoning of a [Propagator]. What it does must depend only on its
// arguments, since the box is rolled back without notice.
type Reducer interface {
	// Reduce tightens the box, or fails it. It must lose no solution, must do at least as much
	// to a smaller box, and must fail a box of single values that is not a solution.
	// It is called again after any change, its own included, so it need not do all it can at once.
	Reduce(*Box)
	// Explain returns bounds that hold in the box and that imply the claim. The box is as it
	// was just before the claim was made. The slice may be reused by the next call.
	// [Box.Bounds] is always a correct answer, and fewer or weaker bounds are a better one.
	Explain(*Box, Claim) []Bound
}

// A Watcher is a [Reducer] that need not be called after every change. One that does not implement this is woken by both ends of each variable.
type Watcher interface {
	Reducer
	// Watches reports whether the move of an end can let Reduce do more.
	Watches(Place, End) bool
}

// A Place is the index of a variable among those of a [Propagator].
type Place int32

// An End is one of the two ends of an interval.
type End uint8

// The ends.
const (
	Lower End = iota
	Upper
)

// A Bound states that the variable at a place is at least Value, or at most.
type Bound struct {
	Place Place
	End   End
	Value intervals.Int
}

// AtLeast returns the bound that the variable at p is n or more.
func (p Place) AtLeast(n int64) Bound { return Bound{p, Lower, intervals.Of(n)} }

// AtMost returns the bound that the variable at p is n or less.
func (p Place) AtMost(n int64) Bound { return Bound{p, Upper, intervals.Of(n)} }

// A Note is any number that helps a [Reducer] to explain a claim later.
type Note int64

// A Claim is something that a [Reducer] has done, and is asked to explain.
type Claim struct {
	// Bound is what is needed of a tightening, which may be less than was given. It is unset if Failed.
	Bound  Bound
	Failed bool
	Note   Note
}

// AddPropagator adds a constraint of the caller's own. It cannot be written to a file or a certificate.
func (s *System) AddPropagator(p Propagator) {
	if err := s.checkPropagator(p); err != nil {
		s.fail(err)
		return
	}
	p.Vars = slices.Clone(p.Vars)
	s.propagators = append(s.propagators, p)
}

// Propagators returns those that have been added.
func (s *System) Propagators() []Propagator {
	all := slices.Clone(s.propagators)
	for i := range all {
		all[i].Vars = slices.Clone(all[i].Vars)
	}
	return all
}

// NumPropagators returns the number of propagators.
func (s *System) NumPropagators() int { return len(s.propagators) }

// scopes returns the variables of each propagator, under their new numbers.
func (s *System) scopes(numbers model.Renumbering) [][]cuts.Var {
	scopes := make([][]cuts.Var, len(s.propagators))
	for i, p := range s.propagators {
		for _, x := range p.Vars {
			scopes[i] = append(scopes[i], numbers.NewVar(cuts.Var(x)))
		}
	}
	return scopes
}

func (s *System) checkPropagator(p Propagator) error {
	if p.Name == "" || p.New == nil {
		return errors.New("a propagator needs a name and a function New")
	}
	for _, x := range p.Vars {
		if err := s.checkVar(x); err != nil {
			return fmt.Errorf("propagator %s: %w", p.Name, err)
		}
		if s.IsReal(x) {
			return fmt.Errorf("propagator %s needs integer variables, and %q is real", p.Name, s.Name(x))
		}
	}
	return nil
}

// A Reason is a claim and the bounds that a [Reducer] gave for it.
type Reason struct {
	Claim   Claim
	Because []Bound
}

// Narrow applies p once, and returns the new box and the reason for each step. box holds the
// interval of each variable at its number. If p fails it, every interval returned is empty.
func (p Propagator) Narrow(box []intervals.Interval) ([]intervals.Interval, []Reason, error) {
	var sys System
	for _, domain := range box {
		sys.model.AddVar("", domain)
	}
	if err := sys.checkPropagator(p); err != nil {
		return nil, nil, err
	}
	e := engine.New(&sys.model, engine.Config{History: true})
	h := host(e, p, model.Renumbering{})
	e.ApplyLast()
	var reasons []Reason
	explain := func(l engine.Literal, why engine.Cause, at engine.Pos) {
		_, note := e.ReducerOf(why)
		claim := h.claim(l, note)
		reasons = append(reasons, Reason{claim, slices.Clone(h.ask(claim, at))})
	}
	for at, m := range e.Moves() {
		explain(engine.Literal{Low: m.Low, Side: m.Side}, m.Why, engine.Pos(at))
	}
	if c, empty := e.Conflict(); empty && c.Side == engine.NoSide && e.Fault() == nil {
		explain(engine.Literal{Side: engine.NoSide}, c.Why, e.Now())
	}
	if err := e.Fault(); err != nil {
		return nil, nil, err
	}
	return boxIn(e, len(box)), reasons, nil
}

// boxIn returns the intervals of the first n variables.
func boxIn(e *engine.Engine, n int) []intervals.Interval {
	box := make([]intervals.Interval, n)
	for x := range box {
		box[x] = intervalIn(e, cuts.Var(x))
	}
	return box
}
