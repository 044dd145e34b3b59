package main

import (
	"strings"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

const (
	// A list of up to longList lines is shown whole. Of a longer one a person reads
	// only a sample, and the verdict above it should stay on the screen.
	longList, listSample = 200, 15
	// A formula of more than longFormula words loses its middle.
	longFormula, formulaStart, formulaEnd = 80, 18, 8

	propagateInFull = "--json and -o give"
)

// A textReport prints a propagation for a person.
type textReport struct {
	*printer
	steps int64
}

func (r *textReport) step(sys *linear.System, s linear.Step) {
	r.steps++
	r.printf("%4d  ", r.steps)
	x, isBound := boundedBy(s)
	switch {
	case isBound:
		before, after := s.Ranges()
		r.printf("%s  %s → %s", name(sys.Name(x)), span(before), span(after))
	case s.Cut != "":
		r.printf("%s: %s", name(s.Cut), formula(sys, s.Terms, s.Upper))
	default:
		r.text(formula(sys, s.Terms, s.Upper))
	}
	r.printf("  (%s", ruleWord(s.Rule))
	separator := " from "
	for _, source := range s.From[:shown(len(s.From))] {
		r.text(separator + name(source))
		separator = ", "
	}
	if more := len(s.From) - shown(len(s.From)); more > 0 {
		r.printf(" and %s more", grouped(more))
	}
	r.text(")\n")
	r.spill()
}

func (r *textReport) verdict(run *propagation) {
	if r.steps > 0 {
		r.text("\n")
	}
	r.printf("%s: ", run.status())
	switch {
	case run.result == nil:
		r.printf("%v before the model was read\n", run.stopped)
	case run.status() == linear.Infeasible:
		r.text(noSolution(run.sys))
		if at := run.result.Conflict(); at != "" {
			r.printf("; the contradiction shows at %s", name(at))
		}
		r.text("\n")
		r.scope(run.narrowed)
	default:
		r.tightenings(run)
	}
}

func (r *textReport) tightenings(run *propagation) {
	var listed []linear.Var
	tightened, fixed := 0, 0
	for x := range linear.Var(run.sys.NumVars()) {
		after := run.result.Range(x)
		changed := !after.Equal(run.sys.Range(x))
		if changed {
			tightened++
			if _, ok := after.Value(); ok {
				fixed++
			}
		}
		if changed || run.status() == linear.Solved {
			listed = append(listed, x)
		}
	}

	r.printf("%s of %s tightened", grouped(tightened), count(run.sys.NumVars(), "variable"))
	if fixed > 0 {
		r.printf(", %s fixed", grouped(fixed))
	}
	r.printf(", %s\n", count(len(run.cuts), "cut"))
	r.scope(run.narrowed)
	switch run.status() {
	case linear.Stopped:
		r.printf("Stopped early: %v.\nEvery solution keeps to what is shown, but more may follow from the rows.\n", run.stopped)
	case linear.Solved:
		r.text("One value is left for each variable, and these values are the only solution.\n")
	default:
	}
	r.objective(run)
	r.bounds(run.sys, listed, run.result.Range, propagateInFull)
	r.cuts(run)
}

// objective shows what the cuts have done to the bound on the objective, if the run found one.
func (r *textReport) objective(run *propagation) {
	before, after := run.result.ObjectiveBounds()
	if _, ok := after.Value(); !ok {
		return
	}
	side := "at least"
	if run.sys.Objective().Maximize {
		side = "at most"
	}
	r.text("\nobjective\n")
	for _, line := range []struct {
		when  string
		bound linear.Limit
	}{{"before", before}, {"after", after}} {
		if value, ok := line.bound.Value(); ok {
			r.printf("  %-6s  %s %s\n", line.when, side, exact(value))
		} else {
			r.printf("  %-6s  no bound\n", line.when)
		}
	}
}

// bounds lists vars with their declared ranges and those that after gives.
func (p *printer) bounds(sys *linear.System, vars []linear.Var, after func(linear.Var) linear.Range, inFull string) {
	if len(vars) == 0 {
		return
	}
	var names, before []string
	for _, x := range vars[:shown(len(vars))] {
		names = append(names, name(sys.Name(x)))
		before = append(before, span(sys.Range(x)))
	}
	nameWidth, spanWidth := columnWidth(names), columnWidth(before)
	p.text("\nbounds\n")
	for i := range names {
		p.printf("  %-*s  %*s → %s\n", nameWidth, names[i], spanWidth, before[i], span(after(vars[i])))
	}
	p.rest(len(vars), inFull)
}

func (r *textReport) cuts(run *propagation) {
	if len(run.cuts) == 0 {
		return
	}
	r.text("\ncuts\n")
	for _, cut := range run.cuts[:shown(len(run.cuts))] {
		r.printf("  %s: %s\n", name(cut.Name), formula(run.sys, cut.Terms, cut.Upper))
	}
	r.rest(len(run.cuts), propagateInFull)
}

// shown returns how many items of a list of n are printed.
func shown(n int) int {
	if n > longList {
		return listSample
	}
	return n
}

// rest ends a list of n items by counting those that were left out, and naming the flags that show them.
func (p *printer) rest(n int, inFull string) {
	if more := n - shown(n); more > 0 {
		p.printf("  … and %s more; %s them all\n", grouped(more), inFull)
	}
}

// name writes a name as a .lin file would, in quotes unless it is plain.
func name(s string) string { return string(format.AppendName(nil, s)) }

// span writes a range as a .lin file would, or its only member. A long fraction is rounded, and marked with ≈.
func span(r linear.Range) string {
	end := func(l linear.Limit) string {
		value, ok := l.Value()
		if !ok {
			return ""
		}
		if text, isShort := short(value); isShort {
			return text
		}
		return "≈" + rounded(value)
	}
	if _, ok := r.Value(); ok {
		return end(r.Lower)
	}
	text := end(r.Lower) + ".." + end(r.Upper)
	if r.IsEmpty() {
		return text + ", empty"
	}
	return text
}

// formula writes Σ terms ≤ upper on a line that a person can take in.
func formula(sys *linear.System, terms linear.Expr, upper intervals.Int) string {
	text := string(format.AppendConstraint(nil, sys, linear.Cut{Terms: terms, Upper: upper}.Constraint()))
	words := strings.Split(text, " ")
	if len(words) <= longFormula {
		return text
	}
	start, end := words[:formulaStart], words[len(words)-formulaEnd:]
	return strings.Join(start, " ") + " … " + strings.Join(end, " ") + "  [" + count(len(terms), "term") + "]"
}
