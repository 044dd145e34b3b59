package linear

import (
	"context"
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/explain"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A PropagatorID is the place of a propagator in [System.Propagators].
type PropagatorID int32

// A Selection is some of the rows and propagators of a system.
type Selection struct {
	Rows        []Row
	Propagators []PropagatorID
}

// A DeclaredBound is one end of the interval that a variable was declared with.
// For a real variable Value is rounded outwards, and [DeclaredBound.Exact] gives the end itself.
type DeclaredBound struct {
	Var   Var
	End   End
	Value intervals.Int
}

// Exact returns the end as it was declared in sys, which must be the system that b is about.
func (b DeclaredBound) Exact(sys *System) Number {
	if b.End == Lower {
		return sys.Range(b.Var).Lower.value
	}
	return sys.Range(b.Var).Upper.value
}

// Integrality says whether a clash rests on some variables being integers. It is decided exactly, for
// the rows as a system holds them: with strict limits made inclusive, and conditions linearized.
type Integrality uint8

const (
	// IntegralityUnknown means that a propagator takes part, or that the test was too long or was stopped.
	IntegralityUnknown Integrality = iota
	// IntegralityNeeded means that fractions within the declared intervals satisfy the rows.
	IntegralityNeeded
	// IntegralityNotNeeded means that not even fractions do.
	IntegralityNotNeeded
)

// integralityOf translates the verdict on a clash's linear relaxation.
var integralityOf = [...]Integrality{
	explain.Unknown: IntegralityUnknown, explain.Feasible: IntegralityNeeded, explain.Infeasible: IntegralityNotNeeded,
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
// The objective plays no part. The options that apply are [WithMethod], [WithAlgorithm], [WithSeed] and [WithPresolve].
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
	sys = sys.Clone()
	sys.SetObjective(Objective{})
	verdict, clash, err := explain.Find(ctx, sys.explainable(set), sys.members(background))
	switch {
	case err != nil:
		return nil, err
	case verdict == explain.Feasible:
		return &Explanation{Status: Feasible}, nil
	case verdict == explain.Unknown:
		return &Explanation{Status: Stopped}, nil
	}
	ex := &Explanation{
		Status: Infeasible, Selection: sys.selection(clash.Named), Minimal: clash.Minimal,
		Integrality: integralityOf[clash.Relaxation], Core: sys.restrict(sys.selection(clash.Core), clash.Vars),
	}
	for _, side := range clash.Bounds {
		ex.Bounds = append(ex.Bounds, sys.declaredBound(side))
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
		if sys.Range(x).IsEmpty() {
			core := sys.restrict(Selection{}, []cuts.Var{cuts.Var(x)})
			bounds := []DeclaredBound{sys.declaredBound(model.Plus(cuts.Var(x))), sys.declaredBound(model.Minus(cuts.Var(x)))}
			return &Explanation{Status: Infeasible, Minimal: true, Bounds: bounds, Integrality: IntegralityNotNeeded, Core: core}
		}
	}
	return nil
}

// declaredBound returns the end that bounds a side from below, which must not be open.
func (s *System) declaredBound(side model.Side) DeclaredBound {
	x := Var(side.Var())
	if side.IsMinus() {
		return DeclaredBound{x, Upper, s.Range(x).Upper.value.Ceil()}
	}
	return DeclaredBound{x, Lower, s.Range(x).Lower.value.Floor()}
}
