package proptest

import (
	"fmt"
	"strings"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A MixedProblem is a [Problem] whose variables may be real, and whose rows may have conditions.
type MixedProblem struct {
	Vars []Variable
	Rows []linear.Constraint
}

// A Variable takes the integers in its range, or all of the range if it is real.
type Variable struct {
	Range  linear.Range
	IsReal bool
}

// System returns p as a system whose variables are named x0, x1 and so on.
func (p MixedProblem) System() *linear.System {
	sys := linear.NewSystem()
	for x, v := range p.Vars {
		v.Declare(sys, fmt.Sprintf("x%d", x))
	}
	for _, row := range p.Rows {
		sys.Add("", row)
	}
	return sys
}

// Declare adds v to sys.
func (v Variable) Declare(sys *linear.System, name string) linear.Var {
	if v.IsReal {
		return sys.Real(name, v.Range)
	}
	x := sys.Var(name, intervals.All())
	sys.SetRange(x, v.Range)
	return x
}

// String writes p with a line for each variable and each row.
func (p MixedProblem) String() string {
	var text strings.Builder
	for x, v := range p.Vars {
		if v.IsReal {
			text.WriteString("real ")
		}
		fmt.Fprintf(&text, "x%d in %v\n", x, v.Range)
	}
	for _, row := range p.Rows {
		if x, whenOne, ok := row.Condition(); ok && whenOne {
			fmt.Fprintf(&text, "if x%d: ", x)
		} else if ok {
			fmt.Fprintf(&text, "unless x%d: ", x)
		}
		text.WriteString(Problem{Rows: []linear.Constraint{row}}.String())
	}
	return text.String()
}

// GoString is [MixedProblem.String] on a new line. It is what rapid prints of a failing case.
func (p MixedProblem) GoString() string { return "\n" + p.String() }

// A PlantedMixed is a mixed problem and one of its solutions.
type PlantedMixed struct {
	Problem  MixedProblem
	Solution linear.Values
}

// GoString writes the problem and then the solution. It is what rapid prints of a failing case.
func (p PlantedMixed) GoString() string { return fmt.Sprintf("%#vsolution %v", p.Problem, p.Solution) }
