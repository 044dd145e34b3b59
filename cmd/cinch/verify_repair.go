package main

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// A floating-point solution of a model with continuous variables is seldom exact, so to call it invalid
// would say little. What its user needs to know is whether a true solution stands behind it.

// floatNoise is the inverse of the share of a sum's size that solvers' tolerances and printed digits
// can account for. It is the nearness at which a value is taken for an integer. It only tells the verdict
// "repaired" from "invalid": the solution that either reports is exact.
const floatNoise = 100_000

// repair fixes the integers and solves the rest, if the values are no solution and that could help.
func (c *checkedSolution) repair(ctx context.Context) (err error) {
	if sys := c.model.System; sys.NumReals() > 0 && len(c.violations) > 0 {
		c.repaired, err = linear.Repair(ctx, sys, c.point)
	}
	return err
}

// isRepaired reports whether the values miss by no more than noise, and a true solution with their integers is worth as much.
func (c *checkedSolution) isRepaired() bool {
	return c.repaired != nil && c.repaired.Values != nil && c.missesByNoise() && c.keepsWorth()
}

func (c *checkedSolution) missesByNoise() bool {
	return !slices.ContainsFunc(c.violations, func(v linear.Violation) bool {
		if v.Kind == linear.OfRow {
			return !c.isNoise(v.Excess(), c.model.System.Constraint(v.Row).Sum)
		}
		return !c.isNoise(v.Excess(), linear.Sum(v.Var.Times(1)))
	})
}

func (c *checkedSolution) keepsWorth() bool {
	return c.repaired.Status == linear.Unbounded || c.isNoise(c.loss(), c.model.System.Objective().Sum)
}

// loss returns by how much the repaired solution is worse than the file's values.
func (c *checkedSolution) loss() linear.Number {
	objective := c.model.System.Objective()
	loss := c.repaired.Objective.Sub(objective.ValueAt(c.point))
	if objective.Maximize {
		return loss.Neg()
	}
	return loss
}

// isNoise reports whether a miss is small beside 1, or beside the continuous terms of a sum. Those
// of the integers are exact, and a big-M among them must not excuse what leaks through it.
func (c *checkedSolution) isNoise(miss linear.Number, sum linear.Expr) bool {
	size := linear.Int(1)
	for _, t := range sum {
		if !c.model.System.IsReal(t.Var) {
			continue
		}
		if term := t.Coef.Mul(c.point[t.Var]); term.Sign() < 0 {
			size = size.Sub(term)
		} else {
			size = size.Add(term)
		}
	}
	return miss.Mul(linear.Int(floatNoise)).Cmp(size) <= 0
}

// printRepair says whether a true solution has the file's integers, and what it is worth.
func (c *checkedSolution) printRepair(out *printer) {
	sys := c.model.System
	subject, best := "With these integers", "the best objective"
	if sys.NumReals() == sys.NumVars() {
		subject, best = "Solved exactly", "the optimum"
	}
	switch {
	case c.repaired.Values == nil && sys.NumReals() == sys.NumVars():
		out.text("The model has no solution at all; cinch explain says why.\n")
	case c.repaired.Values == nil:
		out.text("No true solution has these integers, whatever the continuous variables are.\n")
	case len(sys.Objective().Sum) == 0:
		out.printf("%s, there is a true solution.\n", subject)
	case c.repaired.Status == linear.Unbounded:
		out.printf("%s, there are true solutions, and the objective is unbounded.\n", subject)
	default:
		out.printf("%s, there is a true solution, and %s is %s.\n", subject, best, exact(c.repaired.Objective))
		c.printLoss(out)
		if sys.NumReals() < sys.NumVars() {
			out.text("Whether other integers do better has not been checked.\n")
		}
	}
}

func (c *checkedSolution) printLoss(out *printer) {
	given := exact(c.model.System.Objective().ValueAt(c.point))
	switch loss := c.loss(); loss.Sign() {
	case +1:
		out.printf("The file's values give %s, which is too good by %s.\n", given, rounded(loss))
	case -1:
		out.printf("The file's values give %s, which is worse by %s.\n", given, rounded(loss.Neg()))
	}
}

// printRepairJSON prints the member "repair", which is null if none was tried.
func (c *checkedSolution) printRepairJSON(out *printer) {
	out.text(",\n \"repair\":")
	switch {
	case c.repaired == nil:
		out.text("null")
	case c.repaired.Values == nil:
		out.printf(`{"status":%q,"objective":null,"solution":null}`, c.repaired.Status)
	default:
		out.printf(`{"status":%q,"objective":`, c.repaired.Status)
		out.number(c.repaired.Objective)
		out.text(`,"solution":{`)
		for x, value := range c.repaired.Values {
			out.item(x)
			out.quoted(c.model.System.Name(linear.Var(x)))
			out.text(":")
			out.number(value)
		}
		out.text("}}")
	}
}

// exactSolution returns a true solution of sys with the file's integers, or nil if there is none.
// sys is the model that the file was judged by, or that model with the continuous variables that it lacks.
func (c *checkedSolution) exactSolution(ctx context.Context, sys *linear.System) (linear.Values, error) {
	switch judged := c.model.System; {
	case c.repaired != nil:
		return c.repaired.Values, nil
	case c.faults() > 0:
		return nil, nil
	case sys != judged:
		return completed(ctx, sys, judged, c.point)
	}
	return c.point, nil
}
