package main

import (
	"strconv"
	"strings"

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
		p.stepsText(sys, chain.title, chain.steps)
	}
	p.stepsText(sys, "contradiction", c.Conflict)
	p.text("\n")
}

// stepsText prints a chain. Of a long one it prints the end, which is what was asked about.
func (p *printer) stepsText(sys *linear.System, title string, steps []linear.Step) {
	if len(steps) == 0 {
		return
	}
	p.printf("\n%s\n", title)
	skipped := len(steps) - shown(len(steps))
	if skipped > 0 {
		p.printf("  … after %s; --json gives them all\n", count(skipped, "step"))
	}
	report := textReport{printer: p, steps: int64(skipped)}
	for _, s := range steps[skipped:] {
		report.step(sys, s)
	}
}

// clashText prints the verdict, and the clash if there is one.
func (p *printer) clashText(q *inquiry) {
	p.printf("%s: ", q.Status)
	switch {
	case q.model == nil:
		p.printf("%v before the model was read\n", q.stopped)
		return
	case q.Status == linear.Stopped:
		p.printf("%v before a solution or a clash was found\n", q.stopped)
	case q.Status == linear.Feasible:
		p.text("there is a solution, so no rows clash\n")
	case len(q.Rows) == 0:
		p.text("a declared interval is empty\n")
	case len(q.Rows) == 1:
		p.text("1 row cannot hold\n")
	case q.Minimal:
		p.printf("%s clash, and none of them is spare\n", count(len(q.Rows), "row"))
	default:
		p.printf("%s clash\n", count(len(q.Rows), "row"))
	}
	p.scope(q.model.Narrowed)
	if q.Status != linear.Infeasible {
		return
	}
	if !q.Minimal {
		p.printf("Stopped early: %v. The set may not be minimal.\n", q.stopped)
	}
	p.rowsText(q)
	if len(q.Bounds) > 0 {
		p.text("\ndeclared bounds\n")
	}
	sys := q.model.System
	for _, b := range q.Bounds[:shown(len(q.Bounds))] {
		p.printf("  %s %s %s\n", name(sys.Name(b.Var)), [...]string{linear.Lower: ">=", linear.Upper: "<="}[b.End], plain(b.Exact(sys)))
	}
	p.rest(len(q.Bounds), propagateInFull)
	if len(q.Rows) > 0 && sys.NumReals() < sys.NumVars() {
		p.printf("\n%s\n", [...]string{
			linear.IntegralityUnknown:   "Whether the clash needs integrality is unknown.",
			linear.IntegralityNeeded:    "The clash needs integrality: fractions would satisfy these rows.",
			linear.IntegralityNotNeeded: "The clash does not need integrality: not even fractions satisfy these rows.",
		}[q.Integrality])
	}
}

func (p *printer) rowsText(q *inquiry) {
	if len(q.Rows) == 0 {
		return
	}
	var places []string
	for _, r := range q.Rows[:shown(len(q.Rows))] {
		if line := q.model.Line(r); line > 0 {
			places = append(places, "line "+strconv.Itoa(line))
		} else {
			places = append(places, "--assume")
		}
	}
	width := columnWidth(places)
	p.text("\nrows\n")
	for i, place := range places {
		p.printf("  %-*s  %s\n", width, place, strings.ReplaceAll(printable(q.texts[i]), "\n", "\n"+strings.Repeat(" ", width+6)))
	}
	p.rest(len(q.Rows), propagateInFull)
}

// inquiryJSON prints all that was found as one object.
func (p *printer) inquiryJSON(q *inquiry) {
	p.text(`{"status":`)
	p.quoted(q.Status.String())
	minimal, narrowed := "null", 0
	if q.Status == linear.Infeasible {
		minimal = strconv.FormatBool(q.Minimal)
	}
	if q.model != nil {
		narrowed = q.model.Narrowed
	}
	needed := [...]string{linear.IntegralityUnknown: "null", linear.IntegralityNeeded: "true", linear.IntegralityNotNeeded: "false"}
	p.printf(",\n \"minimal\":%s,\n \"integrality\":%s,\n \"narrowed\":%d,\n \"rows\":[", minimal, needed[q.Integrality], narrowed)
	for i, r := range q.Rows {
		p.comma(i)
		p.quoted(q.model.System.RowName(r))
	}
	p.text("],\n \"source\":[")
	for i, r := range q.Rows {
		line := "null"
		if n := q.model.Line(r); n > 0 {
			line = strconv.Itoa(n)
		}
		p.item(i)
		p.printf(`{"line":%s,"text":`, line)
		p.quoted(q.texts[i])
		p.text("}")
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
