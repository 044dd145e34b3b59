package linear

import (
	"context"
	"fmt"
	"time"

	"github.com/cinch-solver/cinch/intervals"
)

// A PropagatorID is the place of a propagator in [System.Propagators].
type PropagatorID int32

// A Selection is some of the rows and propagators of a system.
type Selection struct {
	Rows        []Row
	Propagators []PropagatorID
}

// A DeclaredBound is one end of the interval that a variable was declared with.
type DeclaredBound struct {
	Var   Var
	End   End
	Value intervals.Int
}

// An Explanation is the result of [Explain].
type Explanation struct {
	// Status is [Infeasible], [Feasible], or [Stopped] if the call ended before it knew which.
	// The other fields are set only if it is Infeasible.
	Status Status
	// Selection is the rows and propagators that clash within the declared intervals, in the system's order.
	Selection
	// Minimal says that none of them is spare: without any one, the rest have a solution.
	// It is false only if the context ended first.
	Minimal bool
	// Bounds are the declared bounds that take part: the clash stands with all others lifted.
	// Those of the variables of a propagator or a conditional row are always among them, and
	// so is one that a brief search could not settle.
	Bounds []DeclaredBound
	// Integrality says whether the clash would go if variables could take fractions.
	Integrality Integrality
	// Core holds the selection and any background, with their names, over their
	// variables and these variables' declared intervals. It has no solution.
	Core *System
}

// Explain says why sys has no solution, with a set of its rows and propagators that clash and of
// which none is spare. A system may have many such sets, and this need not be the smallest.
// The objective plays no part. The options that apply are [WithMethod], [WithAlgorithm] and [WithSeed].
func Explain(ctx context.Context, sys *System, opts ...Option) (*Explanation, error) {
	return ExplainGiven(ctx, sys, Selection{}, opts...)
}

// ExplainGiven is [Explain] with a background that, like the declared intervals, always
// holds and is never named. If the background has no solution by itself, nothing is named.
func ExplainGiven(ctx context.Context, sys *System, background Selection, opts ...Option) (*Explanation, error) {
	set, err := configure(sys, opts)
	if err != nil {
		return nil, err
	}
	if err := sys.checkSelection(background); err != nil {
		return nil, err
	}
	if ex := explainEmptyInterval(sys); ex != nil {
		return ex, nil
	}
	start := time.Now()
	s := newShrinker(sys, set, sys.members(background))
	status, err := s.start(ctx)
	if err != nil {
		return nil, err
	}
	ex := &Explanation{Status: status}
	if status != Infeasible {
		return ex, nil
	}
	if ex.Minimal, err = s.shrink(ctx); err != nil {
		return nil, err
	}
	ex.Selection = sys.selection(s.named())
	core, vars := sys.restrict(s.active)
	ex.Core = core

	// Lifting a bound can turn an easy search into an endless one, so that part is timed.
	patience := max(time.Second, time.Since(start))
	var bounds []DeclaredBound
	var found bool
	if ex.Integrality, bounds, found = core.integrality(ctx); !found {
		bounds = core.boundsInClash(ctx, set, patience)
	}
	for _, b := range bounds {
		b.Var = vars[b.Var]
		ex.Bounds = append(ex.Bounds, b)
	}
	return ex, nil
}

func (s *System) checkSelection(sel Selection) error {
	for _, r := range sel.Rows {
		if r < 0 || int(r) >= s.NumRows() {
			return fmt.Errorf("row %d is not in the system", r)
		}
	}
	for _, p := range sel.Propagators {
		if p < 0 || int(p) >= len(s.propagators) {
			return fmt.Errorf("propagator %d is not in the system", p)
		}
	}
	return nil
}

// explainEmptyInterval returns the clash between the ends of one declared interval, or nil if there is none.
func explainEmptyInterval(sys *System) *Explanation {
	for x := range Var(sys.NumVars()) {
		if domain := sys.Domain(x); domain.IsEmpty() {
			core := NewSystem()
			core.Var(sys.Name(x), domain)
			return &Explanation{Status: Infeasible, Minimal: true, Bounds: sys.declared(x), Integrality: IntegralityNotNeeded, Core: core}
		}
	}
	return nil
}

// declared returns the ends of x that are not open.
func (s *System) declared(x Var) (bounds []DeclaredBound) {
	if value, ok := s.Domain(x).Lower(); ok {
		bounds = append(bounds, DeclaredBound{x, Lower, value})
	}
	if value, ok := s.Domain(x).Upper(); ok {
		bounds = append(bounds, DeclaredBound{x, Upper, value})
	}
	return bounds
}

// boundsWhere returns the declared bounds that pass a test or that cannot be lifted.
func (s *System) boundsWhere(keep func(DeclaredBound) bool) (bounds []DeclaredBound) {
	for x, isTied := range s.tied() {
		for _, b := range s.declared(Var(x)) {
			if isTied || keep(b) {
				bounds = append(bounds, b)
			}
		}
	}
	return bounds
}

// tied marks the variables of propagators and conditional rows, whose meaning may rest on declared bounds.
func (s *System) tied() []bool {
	tied := make([]bool, s.NumVars())
	for m := range s.numMembers() {
		if _, isConditional := s.conditions[Row(m)]; isConditional || !s.isRow(m) {
			for _, x := range s.varsOf(m) {
				tied[x] = true
			}
		}
	}
	return tied
}

// boundsInClash returns declared bounds that are enough to leave s, which has no solution, without
// one. It restates the bounds as rows, and shrinks these against the background of all else.
func (s *System) boundsInClash(ctx context.Context, set settings, patience time.Duration) []DeclaredBound {
	type end struct {
		x   Var
		end End
	}
	lifted, rows := s.Clone(), map[end]Row{}
	for x, isTied := range s.tied() {
		if isTied {
			continue
		}
		lifted.SetDomain(Var(x), intervals.All())
		for _, b := range s.declared(Var(x)) {
			c := Constraint{Sum: Sum(b.Var.Times(1)), Upper: Inclusive(Whole(b.Value))}
			if b.End == Lower {
				c.Lower, c.Upper = c.Upper, Limit{}
			}
			rows[end{b.Var, b.End}] = lifted.Add("", c)
		}
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	sh := newShrinker(lifted, set, lifted.members(s.selection(s.allMembers())))
	sh.patience = patience / 8
	// Only a proof drops a bound, so whatever is left after a failure is still enough.
	if used, refuted, _ := refute(ctx, lifted, set); refuted {
		sh.keepOnly(used)
	}
	_, _ = sh.shrink(ctx)
	return s.boundsWhere(func(b DeclaredBound) bool { return sh.roles[rows[end{b.Var, b.End}]] != dropped })
}
