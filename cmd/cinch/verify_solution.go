package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// A checkedSolution is a solution file that has been judged.
type checkedSolution struct {
	*format.SolutionFile
	model      *format.Model
	point      linear.Values      // the file's values, with those of the integers rounded
	violations []linear.Violation // not looked for if a value is fractional
	repaired   *linear.Answer     // of the model with these integers fixed, if that was solved
}

// checkSolution reads the file called path from r, and checks it against model.
func checkSolution(model *format.Model, r io.Reader, path string) (*checkedSolution, error) {
	file, err := format.ReadSolution(r, inputName(path), model)
	if err != nil {
		return nil, err
	}
	c := &checkedSolution{SolutionFile: file, model: model, point: file.Point(model.System)}
	if len(file.Fractional) == 0 {
		c.violations, err = model.System.ViolationsAt(c.point)
	}
	if own := ownVars(model); own != nil && len(file.Fractional) == 0 && err == nil {
		err = c.completeOwn(own)
	}
	if model.System.NumReals() > 0 { // most are noise, which must not hide the rest
		slices.SortStableFunc(c.violations, func(a, b linear.Violation) int { return b.Excess().Cmp(a.Excess()) })
	}
	return c, err
}

// verifySolution judges the file called path by model. If output is not nil, it gets a true solution of
// whole, which has any continuous variables that model lacks.
func (p *process) verifySolution(ctx context.Context, whole *linear.System, model *format.Model, r io.Reader, path string, output *destination, json bool) error {
	out, err := p.reportPrinter(output, nil, json)
	if err != nil {
		return err
	}
	c, err := checkSolution(model, r, path)
	if err != nil {
		return err
	}
	line := p.progress("solving exactly")
	err = c.repair(ctx)
	line.erase()
	if err != nil {
		return err
	}
	if c.verdict() == invalidValues {
		p.code = exitInvalid
	}
	if output != nil { // if that fails, the result is still printed
		err = p.saveExact(ctx, c, whole, output)
	}
	if json {
		c.printJSON(out)
	} else {
		c.printText(out)
	}
	return errors.Join(err, out.finish())
}

func (p *process) saveExact(ctx context.Context, c *checkedSolution, sys *linear.System, output *destination) error {
	values, err := c.exactSolution(ctx, sys)
	if values == nil {
		p.say("cinch: nothing was written to %s", output.name)
		return err
	}
	return p.saveSolution(output, sys, values, 0)
}

// A valuesVerdict is the word for a solution file in the report.
type valuesVerdict string

const (
	validValues    valuesVerdict = "valid"
	repairedValues valuesVerdict = "repaired"
	invalidValues  valuesVerdict = "invalid"
)

func (c *checkedSolution) verdict() valuesVerdict {
	switch {
	case c.faults() == 0:
		return validValues
	case c.isRepaired():
		return repairedValues
	}
	return invalidValues
}

func (c *checkedSolution) faults() int { return len(c.Fractional) + len(c.violations) }

// fault words the i-th thing that is wrong.
func (c *checkedSolution) fault(i int) string {
	if len(c.Fractional) > 0 {
		return fmt.Sprintf("%s is %v, which is not near an integer", name(c.model.System.Name(c.Fractional[i].Var)), c.Fractional[i].Value)
	}
	v := c.violations[i]
	subject := name(v.Name)
	if v.Kind == linear.OfPropagator {
		return "constraint " + subject + " does not hold"
	}
	if v.Kind == linear.OfRow {
		subject = "row " + subject
		if line := c.model.Line(v.Row); line > 0 {
			subject += fmt.Sprintf(" (line %d)", line)
		}
	}
	relation := "at least"
	if v.End == linear.Upper {
		relation = "at most"
	}
	excess := exact(v.Excess())
	if c.model.System.NumReals() > 0 {
		excess = rounded(v.Excess())
	}
	return fmt.Sprintf("%s is %s but must be %s %s: off by %s", subject, plain(v.Value), relation, plain(v.Limit), excess)
}

func (c *checkedSolution) printText(out *printer) {
	sys := c.model.System
	switch {
	case len(c.Fractional) > 0:
		out.printf("invalid: the file has %s that no integer is near\n", count(len(c.Fractional), "value"))
	case c.repaired != nil:
		out.printf("%s: the values break %s, by at most %s\n",
			c.verdict(), count(len(c.violations), "constraint"), rounded(c.violations[0].Excess()))
		c.printRepair(out)
	case len(c.violations) > 0:
		out.printf("invalid: the values break %s\n", count(len(c.violations), "constraint"))
	default:
		out.printf("valid: the values keep to %s and to all bounds\n", count(sys.NumRows(), "row"))
		c.printObjective(out)
	}
	out.scope(c.model.Narrowed)
	if c.Rounded > 0 {
		out.printf("Rounded %s to the nearest integer first, by at most %s.\n", count(c.Rounded, "value"), rounded(c.Farthest))
	}
	if c.Omitted > 0 {
		out.printf("Took 0 for %s that the file leaves out.\n", count(c.Omitted, "variable"))
	}
	if c.Ignored > 0 {
		out.printf("Ignored %s of continuous variables that reading removed.\n", count(c.Ignored, "value"))
	}
	if c.faults() > 0 {
		out.text("\n")
	}
	for i := range shown(c.faults()) {
		out.printf("  %s\n", c.fault(i))
	}
	out.rest(c.faults(), "--json gives")
}

// printObjective gives the true value, and the file's if they differ in the digits that solvers print.
func (c *checkedSolution) printObjective(out *printer) {
	objective := c.model.System.Objective()
	if len(objective.Sum) == 0 {
		return
	}
	value := objective.ValueAt(c.point)
	out.printf("The objective is %s. Whether that is best has not been checked.\n", exact(value))
	if stated, ok := c.Objective.Value(); ok && !nearlyAgree(stated, value) {
		out.printf("The file gives %s instead, as it may if the solver had a scaled or negated objective.\n", plain(stated))
	}
}

// nearlyAgree reports whether two objectives differ by no more than a floating-point solver's rounding.
func nearlyAgree(a, b linear.Number) bool {
	gap, _ := linear.Progress{Best: linear.Inclusive(a), Bound: linear.Inclusive(b)}.Gap()
	return gap.Mul(linear.Int(1e7)).Cmp(linear.Int(1)) <= 0
}

func (c *checkedSolution) printJSON(out *printer) {
	sys := c.model.System
	verdict := c.verdict()
	out.printf("{\"status\":%q,\n \"objective\":", verdict)
	switch verdict {
	case validValues:
		out.number(sys.Objective().ValueAt(c.point))
	case repairedValues:
		out.number(c.repaired.Objective)
	case invalidValues:
		out.text("null")
	}
	out.text(",\n \"stated\":")
	out.limit(c.Objective)
	out.printf(",\n \"narrowed\":%d,\n \"rounded\":%d,\n \"omitted\":%d,\n \"ignored\":%d,\n \"fractional\":[",
		c.model.Narrowed, c.Rounded, c.Omitted, c.Ignored)
	for i, f := range c.Fractional {
		out.item(i)
		out.text(`{"name":`)
		out.quoted(sys.Name(f.Var))
		out.text(`,"value":`)
		out.number(f.Value)
		out.text("}")
	}
	out.text("],\n \"violations\":[")
	for i, v := range c.violations {
		out.item(i)
		if v.Kind == linear.OfPropagator {
			out.text(`{"kind":"propagator","name":`)
			out.quoted(v.Name)
			out.text("}")
			continue
		}
		kind, end := "bound", "lower"
		if v.Kind == linear.OfRow {
			kind = "row"
		}
		if v.End == linear.Upper {
			end = "upper"
		}
		out.printf(`{"kind":%q,"name":`, kind)
		out.quoted(v.Name)
		out.text(`,"value":`)
		out.number(v.Value)
		out.printf(`,"end":%q,"limit":`, end)
		out.number(v.Limit)
		out.text(`,"by":`)
		out.number(v.Excess())
		out.text("}")
	}
	out.text("]")
	if sys.NumReals() > 0 {
		c.printRepairJSON(out)
	}
	out.endJSON()
}
