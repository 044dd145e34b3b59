package shop

import (
	"context"
	"errors"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// An Extension is a system of the caller's own, of integers and with no objective. Some of its variables
// are bound to the plan, and a plan is valid only if the others have values that complete a solution.
// Each of its rows and propagators is a rule.
type Extension struct {
	System   *linear.System
	Bindings []Binding // each variable at most once
}

// A Binding ties a variable to a task. If Modes is nil it is the time of Event, and otherwise it is 1 in those modes.
// In every other case, such as a task that is left out, it is 0.
type Binding struct {
	Var   linear.Var
	Event Event
	Modes []bool // by mode
}

func (b Binding) valueIn(p Plan) intervals.Int {
	if t := b.Event.Task; b.Modes != nil {
		return intervals.Of(oneIf(p.Does(t) && b.Modes[p.Modes[t]]))
	}
	return intervals.Of(int64(p.At(b.Event)))
}

// Extend gives s an extension, which may be nil. Each of its rows that is a window or an arc
// of tasks that must be done becomes one besides, under the same name, so that the heuristics know it.
func (s *Shop) Extend(x *Extension) {
	s.Extension = x
	if x == nil {
		return
	}
	events := map[linear.Var]Event{}
	for _, b := range x.Bindings {
		if b.Modes == nil && !s.Activities[b.Event.Task].Optional {
			events[b.Var] = b.Event
		}
	}
	for r := range linear.Row(x.System.NumRows()) {
		c := x.System.Constraint(r)
		if _, _, isConditional := c.Condition(); !isConditional {
			s.addDifference(c.Sum, 1, c.Lower, events, x.System.RowName(r))
			s.addDifference(c.Sum, -1, c.Upper, events, x.System.RowName(r))
		}
	}
}

// addDifference adds sign·sum ≥ sign·limit, if the sum is an event or the difference of two, and the limit is a time.
func (s *Shop) addDifference(sum linear.Expr, sign int64, limit linear.Limit, events map[linear.Var]Event, rule string) {
	value, isSet := limit.Value()
	n, isSmall := smallInteger(value)
	if !isSet || !isSmall {
		return
	}
	var later, earlier []Event
	for _, term := range sum {
		e, isEvent := events[term.Var]
		switch coef, _ := smallInteger(term.Coef); {
		case isEvent && coef == sign:
			later = append(later, e)
		case isEvent && coef == -sign:
			earlier = append(earlier, e)
		default:
			return
		}
	}
	switch lag := Time(sign * n); {
	case len(later) == 1 && len(earlier) == 1 && later[0].Task != earlier[0].Task:
		s.Arcs = append(s.Arcs, Arc{From: earlier[0], To: later[0], Lag: lag, Rule: rule})
	case len(sum) == 1 && len(later) == 1:
		s.Windows = append(s.Windows, Window{Event: later[0], Earliest: max(lag, 0), Latest: NoLatest, Rule: rule})
	case len(sum) == 1:
		s.Windows = append(s.Windows, Window{Event: earlier[0], Latest: -lag, Rule: rule})
	}
}

// smallInteger returns n, or 0 and false unless it is a whole number within ±MaxTime.
func smallInteger(n linear.Number) (int64, bool) {
	if small, fits := n.Floor().Int64(); n.IsWhole() && fits && -MaxTime <= Time(small) && Time(small) <= MaxTime {
		return small, true
	}
	return 0, false
}

// Complete returns the Extra of a plan, or nil if a search within the budget finds none.
func (x *Extension) Complete(ctx context.Context, p Plan, budget fixpoint.Work) (linear.Solution, error) {
	if len(x.Bindings) == x.System.NumVars() {
		values := make(linear.Solution, len(x.Bindings))
		for _, b := range x.Bindings {
			values[b.Var] = b.valueIn(p)
		}
		if violations, err := x.System.Violations(values); err != nil || len(violations) > 0 {
			return nil, err
		}
		return values, nil
	}
	sys := x.System.Clone()
	for _, b := range x.Bindings {
		value := b.valueIn(p)
		sys.SetDomain(b.Var, sys.Domain(b.Var).Intersect(intervals.AtLeast(value)).Intersect(intervals.AtMost(value)))
	}
	answer, err := linear.Solve(ctx, sys, linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1), linear.WithBudget(budget))
	if err != nil {
		return nil, err
	}
	return answer.Solution, nil
}

// extension is the rule of an [Extension].
type extension struct{}

// post copies the system, with its variables after all others.
func (extension) post(m *Model) {
	x := m.shop.Extension
	if x == nil {
		return
	}
	m.extra = linear.Var(m.System.NumVars())
	for v := range linear.Var(x.System.NumVars()) {
		m.System.Var("#extra "+x.System.Name(v), x.System.Domain(v))
	}
	for _, b := range x.Bindings {
		own, task := resource.Instant{Var: m.extra + b.Var}, m.tasks[b.Event.Task]
		if b.Modes != nil {
			m.bindModes(own.Var, task.modes, b.Modes)
			continue
		}
		m.addIf(task.done, "", resource.Lag(own, m.at(b.Event), 0))
		m.addIf(task.done, "", resource.Lag(m.at(b.Event), own, 0))
		if task.done != certain {
			m.System.Add("", linear.Sum(own.Var.Times(1)).Equal(0).Unless(task.done))
		}
	}
	for r := range linear.Row(x.System.NumRows()) {
		m.System.Add(m.label(x.System.RowName(r)), shifted(x.System.Constraint(r), m.extra))
	}
	for _, p := range x.System.Propagators() {
		for i := range p.Vars {
			p.Vars[i] += m.extra
		}
		p.Name = m.label(p.Name)
		m.System.AddPropagator(p)
	}
}

// bindModes states that x is the sum of the chosen flags.
func (m *Model) bindModes(x linear.Var, flags []linear.Var, chosen []bool) {
	sum, constant := linear.Sum(x.Times(1)), int64(0)
	for k, flag := range flags {
		switch {
		case !chosen[k]:
		case flag == certain:
			constant++
		default:
			sum = append(sum, flag.Times(-1))
		}
	}
	m.System.Add("", sum.Equal(constant))
}

// shifted returns c with each variable renumbered by an offset.
func shifted(c linear.Constraint, by linear.Var) linear.Constraint {
	c.Sum = slices.Clone(c.Sum)
	for i := range c.Sum {
		c.Sum[i].Var += by
	}
	switch x, whenOne, ok := c.Condition(); {
	case !ok:
		return c
	case whenOne:
		return c.OnlyIf(x + by)
	default:
		return c.Unless(x + by)
	}
}

func (extension) check(s *Shop, p Plan) error {
	x := s.Extension
	if x == nil {
		return nil
	}
	violations, err := x.System.Violations(p.Extra)
	if err == nil && (len(violations) > 0 || slices.ContainsFunc(x.Bindings, func(b Binding) bool { return !b.valueIn(p).Equal(p.Extra[b.Var]) })) {
		return errors.New("the schedule breaks its extension")
	}
	return err
}

func (extension) stretch(s *Shop, h *horizon) { h.needsGaps = h.needsGaps || s.Extension != nil }

func (extension) keep(s *Shop, passes func(string) bool) {
	if s.Extension == nil {
		return
	}
	all, kept := s.Extension.System, linear.NewSystem()
	for v := range linear.Var(all.NumVars()) {
		kept.Var(all.Name(v), all.Domain(v))
	}
	for r := range linear.Row(all.NumRows()) {
		if passes(all.RowName(r)) {
			kept.Add(all.RowName(r), all.Constraint(r))
		}
	}
	for _, p := range all.Propagators() {
		if passes(p.Name) {
			kept.AddPropagator(p)
		}
	}
	s.Extension = &Extension{kept, s.Extension.Bindings}
}
