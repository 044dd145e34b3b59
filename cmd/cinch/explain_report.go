package main

import (
	"strconv"

	"github.com/cinch-solver/cinch/linear"
)

// chainsText prints the steps behind the bounds of the variable that was asked about.
func (p *printer) chainsText(q *inquiry) {
	sys, c := q.model.System, q.chains
	variable := name(sys.Name(q.variable))
	p.printf("%s  %s → %s", variable, span(sys.Range(q.variable)), span(c.Range))
	switch c.Status {
	case linear.Infeasible:
		p.text(", when a contradiction showed")
	case linear.Stopped:
		p.text(", when propagation stopped early")
	default:
	}
	p.text("\n")
	for _, chain := range []struct {
		title string
		steps []linear.Step
	}{{"lower bound", c.Lower}, {"upper bound", c.Upper}} {
		if len(chain.steps) == 0 {
			p.printf("\n%s: as declared\n", chain.title)
		}
		p.stepsText(q, chain.title, chain.steps)
	}
	p.stepsText(q, "contradiction", c.Conflict)
	p.text("\n")
}

// stepsText prints a chain. Of a long one it prints the end, which is what was asked about.
func (p *printer) stepsText(q *inquiry, title string, steps []linear.Step) {
	if len(steps) == 0 {
		return
	}
	p.printf("\n%s\n", title)
	skipped := len(steps) - q.shown(len(steps))
	if skipped > 0 {
		p.printf("  … after %s; --json gives them all\n", count(skipped, "step"))
	}
	report := textReport{printer: p, steps: int64(skipped)}
	for _, s := range steps[skipped:] {
		report.step(q.model.System, s)
	}
}

// clashText prints the verdict, and the clash if there is one.
func (p *printer) clashText(q *inquiry) {
	p.printf("%s: ", q.Status)
	size, part := len(q.Rows), "row"
	if len(q.constraints) > 0 {
		size, part = len(q.constraints), "constraint"
	}
	switch {
	case q.Status == linear.Stopped:
		p.printf("%v before a solution or a clash was found\n", q.stopped)
	case q.Status == linear.Feasible:
		p.text("there is a solution, so no rows clash\n")
	case size == 0:
		p.text("a declared interval is empty\n")
	case size == 1:
		p.printf("1 %s cannot hold\n", part)
	case q.Minimal:
		p.printf("%s clash, and none of them is spare\n", count(size, part))
	default:
		p.printf("%s clash\n", count(size, part))
	}
	p.scope(q.model.Narrowed)
	if q.Status != linear.Infeasible {
		return
	}
	if !q.Minimal {
		p.printf("Stopped early: %v. The set may not be minimal.\n", q.stopped)
	}
	p.rowsText(q)
	p.constraintsText(q)
	p.boundsText(q)
	sys := q.model.System
	if len(q.Rows) > 0 && sys.NumReals() < sys.NumVars() {
		p.printf("\n%s\n", [...]string{
			linear.IntegralityUnknown:   "Whether the clash needs integrality is unknown.",
			linear.IntegralityNeeded:    "The clash needs integrality: fractions would satisfy these rows.",
			linear.IntegralityNotNeeded: "The clash does not need integrality: not even fractions satisfy these rows.",
		}[q.Integrality])
	}
}

// inquiryJSON prints all that was found as one object.
func (p *printer) inquiryJSON(q *inquiry) {
	p.text(`{"status":`)
	p.quoted(q.Status.String())
	minimal := "null"
	if q.Status == linear.Infeasible {
		minimal = strconv.FormatBool(q.Minimal)
	}
	needed := [...]string{linear.IntegralityUnknown: "null", linear.IntegralityNeeded: "true", linear.IntegralityNotNeeded: "false"}
	p.printf(",\n \"minimal\":%s,\n \"integrality\":%s,\n \"narrowed\":%d,\n \"rows\":[", minimal, needed[q.Integrality], q.narrowed())
	for i, r := range q.Rows {
		p.comma(i)
		p.quoted(q.model.System.RowName(r))
	}
	p.text("],\n \"source\":[")
	for i, r := range q.Rows {
		line := "null"
		if n := q.lineOf(r); n > 0 {
			line = strconv.Itoa(n)
		}
		p.item(i)
		p.printf(`{"line":%s,"text":`, line)
		p.quoted(q.texts[r])
		p.text("}")
	}
	if len(q.constraints) > 0 {
		p.text("],\n \"constraints\":[")
		for i, constraint := range q.constraints {
			p.comma(i)
			p.quoted(constraint)
		}
	}
	p.text("],\n \"bounds\":[")
	for i, b := range q.Bounds {
		p.item(i)
		p.text(`{"name":`)
		p.quoted(q.model.System.Name(b.Var))
		p.printf(`,"end":"%s","value":`, [...]string{linear.Lower: "lower", linear.Upper: "upper"}[b.End])
		p.number(b.Exact(q.model.System))
		p.text("}")
	}
	p.text("]")
	if c := q.chains; c != nil {
		p.text(",\n \"interval\":{")
		p.ends(c.Range)
		p.text("}")
		p.stepsJSON(q.model.System, "lower", c.Lower)
		p.stepsJSON(q.model.System, "upper", c.Upper)
		p.stepsJSON(q.model.System, "conflict", c.Conflict)
	}
	p.endJSON()
}

func (p *printer) stepsJSON(sys *linear.System, key string, steps []linear.Step) {
	p.printf(",\n \"%s\":[", key)
	for i, s := range steps {
		// A trace that is under way starts each step with a comma, which the first must do without.
		one := jsonReport{printer: &printer{}, inside: true}
		one.step(sys, s)
		p.comma(i)
		p.buf = append(p.buf, one.buf[len(","):]...)
		p.spill()
	}
	p.text("]")
}
