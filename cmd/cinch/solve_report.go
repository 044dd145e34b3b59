package main

import (
	"fmt"

	"github.com/cinch-solver/cinch/linear"
)

// searchProgress words the state of a search. Its numbers are rounded for the eye.
func searchProgress(now linear.Progress) string {
	text := count(now.Nodes, "node")
	best, hasBest := now.Best.Value()
	bound, hasBound := now.Bound.Value()
	if hasBest {
		text += ", best " + rounded(best)
	}
	if hasBound {
		text += ", bound " + rounded(bound)
	}
	if gap, ok := now.Gap(); ok {
		text += ", gap " + percent(gap)
	}
	return text
}

func percent(share linear.Number) string {
	near, _ := rational(share).Float64()
	return fmt.Sprintf("%.3g%%", 100*near)
}

// A searchText prints a search for a person.
type searchText struct{ *printer }

func (r searchText) listed(run *search, values linear.Solution) {
	for x, value := range values {
		if x > 0 {
			r.text(", ")
		}
		r.text(name(run.sys.Name(linear.Var(x))) + " = ")
		r.integer(value)
	}
	r.text("\n")
}

func (r searchText) verdict(run *search) {
	switch {
	case run.sys == nil:
		r.printf("%s: %v before the model was read\n", run.Status, run.stopped)
		return
	case run.counting && run.Status != linear.Infeasible:
		r.printf("%s\n", run.tally())
	default:
		r.printf("%s: %s\n", run.Status, run.claim())
	}
	r.scope(run.narrowed)
	if run.hasStopped() {
		r.printf("Stopped early: %v.\n", run.stopped)
	}
	if run.Status == linear.Stopped || run.Status == linear.Feasible {
		r.bound(run)
	}
	if run.hasSolution() {
		r.numbers("solution", "variable", "--json and -o give", run.Values, run.varName)
	}
	if run.wantDuals {
		r.duals(run)
	}
	if len(run.Best) > 0 {
		r.ranking(run)
	}
}

// ranking lists the solutions after the best, each by the values in which it differs from that.
func (r searchText) ranking(run *search) {
	for i, next := range run.Best[1:] {
		var names []string
		var differing []linear.Var
		for x, value := range next.Values {
			if value.Cmp(run.Values[x]) != 0 {
				names, differing = append(names, name(run.varName(x))), append(differing, linear.Var(x))
			}
		}
		r.printf("\nsolution %d, with the objective %s, differs in\n", i+2, exact(next.Objective))
		names = names[:shown(len(names))]
		width := columnWidth(names)
		for k, x := range differing[:len(names)] {
			r.printf("  %-*s  %s (from %s)\n", width, names[k], plain(next.Values[x]), plain(run.Values[x]))
		}
		r.rest(len(differing), "--json gives")
	}
	switch {
	case !run.Complete:
		r.printf("\nThe places of %s of these are proved: the list may lack better solutions than the rest.\n", grouped(run.Proved))
	case len(run.Best) < run.wantBest:
		r.text("\nNo other solution differs from these in an integer variable.\n")
	}
}

func (s *search) varName(x int) string { return s.sys.Name(linear.Var(x)) }
func (s *search) rowName(r int) string { return s.sys.RowName(linear.Row(r)) }

// hasDuals reports whether the search has duals to show. A model with no rows has only reduced costs.
func (s *search) hasDuals() bool { return s.Duals != nil || s.Reduced != nil }

// fixesIntegers reports whether the duals are those of the LP that is left when the integers have their values.
func (s *search) fixesIntegers() bool { return s.hasDuals() && s.sys.NumReals() < s.sys.NumVars() }

func (r searchText) duals(run *search) {
	if !run.hasDuals() {
		r.text("\nThere are no duals: they need a solution, a bounded objective and the time to work them out.\n")
		return
	}
	r.numbers("duals", "row", "--json gives", run.Duals, run.rowName)
	r.numbers("reduced costs", "variable", "--json gives", run.Reduced, run.varName)
	if run.fixesIntegers() {
		r.text("\nThe duals and reduced costs are those of the LP with the integers fixed.\n")
	}
}

// tally words a count.
func (s *search) tally() string {
	solutions := s.count.String() + " solutions"
	if n, small := s.count.Int64(); small {
		solutions = count(n, "solution")
	}
	switch s.Status {
	case linear.Unbounded:
		return "unbounded: there are infinitely many solutions"
	case linear.Stopped:
		return "limit: at least " + solutions
	default:
		return "exactly " + solutions
	}
}

// claim words what a search for a best solution has shown.
func (s *search) claim() string {
	switch objective := s.sys.Objective(); {
	case s.Status == linear.Infeasible:
		return noSolution(s.sys)
	case s.Status == linear.Stopped:
		return "no solution was found, but there may be one"
	case s.Status == linear.Unbounded:
		return "there are solutions with ever better objectives"
	case s.Status == linear.Feasible:
		return "the best solution found has the objective " + exact(s.Objective)
	case len(objective.Sum) == 0 && objective.Constant.Sign() == 0:
		return "there is a solution, and no objective to improve"
	case objective.Maximize:
		return "the maximum is " + exact(s.Objective)
	default:
		return "the minimum is " + exact(s.Objective)
	}
}

func (r searchText) bound(run *search) {
	bound, ok := run.Bound.Value()
	if !ok || len(run.sys.Objective().Sum) == 0 {
		return
	}
	side := "below"
	if run.sys.Objective().Maximize {
		side = "above"
	}
	r.printf("No solution has an objective %s %s", side, exact(bound))
	if gap, ok := run.Gap(); ok {
		r.printf(", which leaves a gap of %s", percent(gap))
	}
	r.text(".\n")
}

// noSolution words that sys is infeasible.
func noSolution(sys *linear.System) string {
	if sys.NumReals() > 0 {
		return "there is no solution"
	}
	return "there is no integer solution"
}

// numbers lists a value for each variable or each row. In all but a small model, most are zeros, which are only counted.
func (r searchText) numbers(heading, noun, inFull string, values []linear.Number, nameOf func(int) string) {
	var names []string
	var listed []linear.Number
	for i, value := range values {
		if len(values) <= listSample || value.Sign() != 0 {
			names, listed = append(names, name(nameOf(i))), append(listed, value)
		}
	}
	if len(values) > 0 {
		r.printf("\n%s\n", heading)
	}
	names = names[:shown(len(names))]
	width := columnWidth(names)
	for i := range names {
		r.printf("  %-*s  %s\n", width, names[i], exact(listed[i]))
	}
	r.rest(len(listed), inFull)
	if zeros := len(values) - len(listed); zeros > 0 {
		r.printf("  (and %s at 0)\n", count(zeros, noun))
	}
}
