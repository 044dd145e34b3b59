package linear

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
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

// A Step is one tightening: it proves Σ Terms ≤ Upper. One term with coefficient
// 1 or −1 is a bound on its variable, and no term with Upper < 0 is a contradiction.
type Step struct {
	Terms Expr
	Upper intervals.Int
	// Before and After are the variable's interval, if the step is a bound.
	Before, After intervals.Interval
	// Cut is the name of the cut that the step tightens, if it is neither a bound nor a contradiction.
	Cut string

	Rule Rule
	// From names the rows and cuts that the rule used.
	From []string
}

// A Rule is the kind of reasoning behind a step.
type Rule uint8

const (
	// ByBounds is the bounds rule on one row or cut.
	ByBounds Rule = iota
	// ByCut is the derivation of a cut from rows, bounds and other cuts.
	ByCut
	// ByShortcut goes at once to where the bounds rule would arrive after many laps of a cycle of rows.
	ByShortcut
)
