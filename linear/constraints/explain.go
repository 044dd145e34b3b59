package constraints

import (
	"context"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear"
)

// A Clash is the result of [Model.Explain].
type Clash struct {
	// Status is [linear.Infeasible], [linear.Feasible] or [linear.Stopped]. The other fields are set only if it is Infeasible.
	Status linear.Status
	// Names are those of rows and constraints that no values within the declared ones keep together. All that share a name count as one.
	// There are none if some variable is declared with no value.
	Names []string
	// Minimal says that none of them is spare. It is false only if the context ended first.
	Minimal bool
}

// Explain says why m has no solution. Unlike [linear.Explain], it names each constraint once, and not the parts that it has become.
// The options are those of linear.Explain, and apply to its search for parts that clash.
func (m *Model) Explain(ctx context.Context, opts ...linear.Option) (*Clash, error) {
	propagators := m.Propagators()
	parts, err := linear.ExplainGiven(ctx, m.System, m.definitions(propagators), opts...)
	if err != nil {
		return nil, err
	}
	clash := &Clash{Status: parts.Status, Minimal: parts.Minimal}
	isKept := map[string]bool{}
	keep := func(name string) {
		if !isKept[name] {
			clash.Names, isKept[name] = append(clash.Names, name), true
		}
	}
	for _, r := range parts.Rows {
		keep(m.RowName(r))
	}
	for _, id := range parts.Propagators {
		keep(propagators[id].Name)
	}
	if m.numParts(isKept, propagators) == len(clash.Names) {
		return clash, nil
	}
	// No part is spare, but other parts of the same constraints may make a whole constraint so.
	for _, name := range clash.Names {
		if ctx.Err() != nil {
			clash.Minimal = false
			break
		}
		isKept[name] = false
		rest, err := linear.Solve(ctx, m.keeping(isKept, propagators), linear.WithThreads(1))
		if err != nil {
			return nil, err
		}
		isKept[name], clash.Minimal = rest.Status != linear.Infeasible, clash.Minimal && rest.Status != linear.Stopped
	}
	clash.Names = slices.DeleteFunc(clash.Names, func(name string) bool { return !isKept[name] })
	return clash, nil
}

// isDefinition reports whether a row or propagator only ties a shared variable to the caller's, or leaves out the gaps of a declaration.
func isDefinition(name string) bool { return strings.HasPrefix(name, "~") }

func (m *Model) definitions(propagators []linear.Propagator) (all linear.Selection) {
	for r := range linear.Row(m.NumRows()) {
		if isDefinition(m.RowName(r)) {
			all.Rows = append(all.Rows, r)
		}
	}
	for id, p := range propagators {
		if isDefinition(p.Name) {
			all.Propagators = append(all.Propagators, linear.PropagatorID(id))
		}
	}
	return all
}

// numParts counts the rows and propagators that have one of some names.
func (m *Model) numParts(isNamed map[string]bool, propagators []linear.Propagator) (n int) {
	for r := range linear.Row(m.NumRows()) {
		if isNamed[m.RowName(r)] {
			n++
		}
	}
	for _, p := range propagators {
		if isNamed[p.Name] {
			n++
		}
	}
	return n
}

// keeping returns a system with the variables of m, its definitions, and the constraints of some names.
func (m *Model) keeping(isKept map[string]bool, propagators []linear.Propagator) *linear.System {
	sys := linear.NewSystem()
	for x := range linear.Var(m.NumVars()) {
		if m.IsReal(x) {
			sys.Real(m.Name(x), m.Range(x))
		} else {
			sys.Var(m.Name(x), m.Domain(x))
		}
	}
	for r := range linear.Row(m.NumRows()) {
		if name := m.RowName(r); isDefinition(name) || isKept[name] {
			sys.Add("", m.Constraint(r))
		}
	}
	for _, p := range propagators {
		if isDefinition(p.Name) || isKept[p.Name] {
			sys.AddPropagator(p)
		}
	}
	return sys
}
