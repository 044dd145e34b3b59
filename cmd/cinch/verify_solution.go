package main

import (
	"fmt"
	"io"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// A checkedSolution is a solution file that has been judged.
type checkedSolution struct {
	*format.SolutionFile
	model      *format.Model
	violations []linear.Violation // not looked for if a value is fractional
}

// checkSolution reads the file called path from r, and checks it against model.
func checkSolution(model *format.Model, r io.Reader, path string) (*checkedSolution, error) {
	file, err := format.ReadSolution(r, inputName(path), model)
	if err != nil {
		return nil, err
	}
	c := &checkedSolution{SolutionFile: file, model: model}
	if len(file.Fractional) == 0 {
		c.violations, err = model.System.Violations(file.Values)
	}
	return c, err
}

func (p *process) verifySolution(model *format.Model, r io.Reader, path string, json bool) error {
	c, err := checkSolution(model, r, path)
	if err != nil {
		return err
	}
	if c.faults() > 0 {
		p.code = exitInvalid
	}
	out := p.printer(p.stdout)
	if json {
		c.printJSON(out)
	} else {
		c.printText(out)
	}
	return out.finish()
}

func (c *checkedSolution) faults() int { return len(c.Fractional) + len(c.violations) }

// fault words the i-th thing that is wrong.
func (c *checkedSolution) fault(i int) string {
	if len(c.Fractional) > 0 {
		return fmt.Sprintf("%s is %v, which is not near an integer", name(c.model.System.Name(c.Fractional[i].Var)), c.Fractional[i].Value)
	}
	v := c.violations[i]
	subject := name(v.Name)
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
	return fmt.Sprintf("%s is %v but must be %s %v: off by %s", subject, v.Value, relation, v.Limit, exact(v.Excess()))
}

func (c *checkedSolution) printText(out *printer) {
	sys := c.model.System
	switch {
	case len(c.Fractional) > 0:
		out.printf("invalid: the file has %s that no integer is near\n", count(len(c.Fractional), "value"))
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
	value := objective.At(c.Values)
	out.printf("The objective is %s. Whether that is best has not been checked.\n", exact(value))
	if stated, ok := c.Objective.Value(); ok && relativeGap(stated, value) > 1e-7 {
		out.printf("The file gives %v instead, as it may if the solver had a scaled or negated objective.\n", stated)
	}
}

func (c *checkedSolution) printJSON(out *printer) {
	sys := c.model.System
	if c.faults() > 0 {
		out.text("{\"status\":\"invalid\",\n \"objective\":null")
	} else {
		out.text("{\"status\":\"valid\",\n \"objective\":")
		out.number(sys.Objective().At(c.Values))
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
		kind, end := "bound", "lower"
		if v.Kind == linear.OfRow {
			kind = "row"
		}
		if v.End == linear.Upper {
			end = "upper"
		}
		out.item(i)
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
	out.endJSON()
}
