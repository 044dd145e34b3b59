package linear

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Status is the verdict of a call.
type Status uint8

const (
	// Stopped means that the budget or the context ended the call. What it reports is still true.
	Stopped Status = iota
	// Fixpoint means that no rule tightens anything further. There may or may not be a solution.
	Fixpoint
	// Solved means that every variable has one value left, and these values are a solution.
	Solved
	// Infeasible means that there is no solution.
	Infeasible
	// Optimal means that the solution is proved to be a best one. With no objective, any is.
	Optimal
	// Feasible means that there is a solution, and that the call ended before it proved one best.
	Feasible
	// Unbounded means that there are solutions with ever better objectives.
	Unbounded
)

// String returns the word that the command line has for the status.
func (s Status) String() string {
	switch s {
	case Stopped:
		return "limit"
	case Fixpoint:
		return "fixpoint"
	case Solved:
		return "solved"
	case Infeasible:
		return "infeasible"
	case Optimal:
		return "optimal"
	case Feasible:
		return "feasible"
	case Unbounded:
		return "unbounded"
	}
	return "unknown"
}

// A Cut is an inequality Σ Terms ≤ Upper that every solution satisfies. Its numbers are whole.
type Cut struct {
	Name  string // unlike any row's
	Terms Expr
	Upper intervals.Int

	derive func() *cuts.Derivation
}

// Constraint returns the cut in the form that [System.Add] takes.
func (c Cut) Constraint() Constraint {
	return Constraint{Sum: c.Terms, Upper: Inclusive(Whole(c.Upper))}
}

// Derivation returns the steps that prove the cut, or nil for a Cut that no run made.
// What they take as given are the system's rows, each multiplied by the least number
// that makes it whole, and bounds and other cuts that hold in the result. The slot of
// kind [cuts.Cut] with index i is the cut whose name ends in i+1.
// In a derivation, a real variable stands for 10⁹ times the system's.
func (c Cut) Derivation() *cuts.Derivation {
	if c.derive == nil {
		return nil
	}
	return c.derive()
}

// A Result is a tightened system. It does not change when the system does.
type Result struct {
	run    *run
	status Status
	cuts   []Cut
}

func (r *run) result(outcome fixpoint.Outcome) *Result {
	res := &Result{run: r}
	switch outcome {
	case fixpoint.Empty:
		res.status = Infeasible
		r.traceConflict()
		return res
	case fixpoint.Stopped:
		res.status = Stopped
	case fixpoint.Stable:
		res.status = Fixpoint
		if r.isSolved() {
			res.status = Solved
		}
	}
	for _, side := range r.reportedSlots() {
		terms, upper := r.stated(r.engine.Given(side).Inequality())
		res.cuts = append(res.cuts, Cut{
			Name:   r.slotName(r.engine.SlotOf(side)),
			Terms:  terms,
			Upper:  upper,
			derive: func() *cuts.Derivation { return r.numbers.Restore(r.engine.SlotDerivation(side)) },
		})
	}
	return res
}

// isSolved reports whether the fixpoint leaves one point, and that point is a solution.
func (r *run) isSolved() bool {
	onGrid := true
	for x := range cuts.Var(r.sys.NumVars()) {
		if _, fixed := r.engine.Interval(x).Value(); !fixed && !r.model.IsReal(x) {
			return false
		} else if !fixed {
			onGrid = false
		}
	}
	if onGrid {
		return true
	}
	// A real variable may be declared with one value that is off the grid. The rows have then seen only an interval around it.
	values := r.values()
	if values == nil {
		return false
	}
	_, broken, err := r.sys.newChecker().firstViolation(values.point())
	return !broken && err == nil
}

// reportedSlots returns the sides of the cuts that are in use and that the box does not imply.
// Those that tightened something on the way would depend on the order.
func (r *run) reportedSlots() []model.Side {
	var active []model.Side
	for id := range r.engine.NumSlots() {
		side := r.engine.SideOf(cuts.Slot{Kind: cuts.Cut, Index: int32(id)})
		if cut := r.engine.Given(side); cut != nil && !r.retired[side] && !r.engine.Implies(cut.Inequality()) {
			active = append(active, side)
		}
	}
	return active
}

// Status returns the verdict: [Fixpoint], [Solved], [Infeasible] or [Stopped].
func (r *Result) Status() Status { return r.status }

// Interval returns the values left to x, which must be a variable of the system.
// If the system is infeasible, every interval is empty.
// For a real variable it is [Result.Range], rounded outwards to integers.
func (r *Result) Interval(x Var) intervals.Interval {
	own := r.run.numbers.NewVar(cuts.Var(x))
	return r.run.intervalAt(own, intervalIn(r.run.engine, own))
}

// Range is [Result.Interval] with the exact ends of a real variable. Each is as
// it was declared, or else has been rounded outwards to nine decimal places.
func (r *Result) Range(x Var) Range {
	if r.status == Infeasible {
		return RangeOf(intervals.New(1, 0))
	}
	own := r.run.numbers.NewVar(cuts.Var(x))
	return r.run.rangeAt(own, r.run.engine.Interval(own))
}

// Cuts returns the cuts that the intervals do not imply.
func (r *Result) Cuts() []Cut {
	all := slices.Clone(r.cuts)
	for i := range all {
		all[i].Terms = slices.Clone(all[i].Terms)
	}
	return all
}

// ObjectiveBounds returns exact bounds on the objective: from below if it is minimized, and from
// above if it is maximized. They come from the linear relaxation before and after the
// cuts, rounded to a value that the objective can take. Only [FullCuts] finds them.
func (r *Result) ObjectiveBounds() (before, after Limit) {
	if r.status == Infeasible {
		return Limit{}, Limit{}
	}
	return r.run.cost.limit(r.run.before), r.run.cost.limit(r.run.after)
}

// Conflict names the row, cut or variable at which infeasibility showed, and is
// otherwise empty. Which of them that is depends on the order of the run.
func (r *Result) Conflict() string {
	c, empty := r.run.engine.Conflict()
	if !empty {
		return ""
	}
	if names := r.run.sources(c.Why); len(names) > 0 {
		return names[0]
	}
	if c.Side == engine.NoSide {
		return ""
	}
	return r.run.slotName(r.run.engine.SlotOf(c.Side))
}

// System returns a new system with the same solutions: the tightened intervals, the
// rows, the cuts and the objective. An infeasible result gives the system as it was,
// and one more row 0 ≤ −1.
func (r *Result) System() *System {
	sys := r.run.sys.Clone()
	if r.status == Infeasible {
		sys.Add(sys.unusedPrefix("infeasible"), Sum().AtMost(-1))
		return sys
	}
	for x := range Var(sys.NumVars()) {
		sys.SetRange(x, r.Range(x))
	}
	for _, cut := range r.cuts {
		sys.Add(cut.Name, cut.Constraint())
	}
	return sys
}
