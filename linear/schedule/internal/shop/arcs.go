package shop

import (
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// An Arc states To ≥ From + Lag, if both tasks are done.
type Arc struct {
	From, To Event
	Lag      Time
	// Requires says that the task of To is done only if that of From is.
	Requires bool
	Rule     string
	Elapsed  *Elapsed // or nil; it may ask for more than Lag
}

// Ready returns the first time that a allows for To, given that of From.
func (a *Arc) Ready(from Time) Time {
	if a.Elapsed != nil {
		return a.Elapsed.Ready(from)
	}
	return from + a.Lag
}

func (a *Arc) isBrokenIn(p Plan) bool {
	if !p.Does(a.From.Task) {
		return a.Requires && p.Does(a.To.Task)
	}
	return p.Does(a.To.Task) && p.At(a.To) < a.Ready(p.At(a.From))
}

// LeastLag returns a time that an arc keeps between the starts of its tasks, whatever their modes are.
func (s *Shop) LeastLag(a *Arc) Time {
	lag := a.Lag
	if a.From.IsEnd {
		lag += s.Shortest(a.From.Task)
	}
	if a.To.IsEnd {
		lag -= s.Longest(a.To.Task)
	}
	return lag
}

// IsVoid reports whether an arc is from a task to itself, and holds whatever its mode is.
func (s *Shop) IsVoid(a *Arc) bool {
	spare := -a.Lag
	switch {
	case a.From.IsEnd && !a.To.IsEnd:
		spare -= s.Longest(a.From.Task)
	case a.To.IsEnd && !a.From.IsEnd:
		spare += s.Shortest(a.To.Task)
	}
	return a.From.Task == a.To.Task && spare >= 0
}

// arcs is the rule of precedences and links.
type arcs struct{}

func (arcs) post(m *Model) {
	for _, a := range m.shop.Arcs {
		from, to := m.tasks[a.From.Task].done, m.tasks[a.To.Task].done
		if a.Requires && from != certain && from != to {
			m.System.Add(m.label(a.Rule), requires(to, from))
			from = certain
		}
		applies := m.both(from, to)
		m.addIf(applies, m.label(a.Rule), resource.Lag(m.at(a.From), m.at(a.To), a.Lag))
		if a.Elapsed != nil {
			m.postElapsed(a, applies)
		}
	}
}

// requires returns the constraint that one flag is set only if another, which is not certain, is.
func requires(flag, needed linear.Var) linear.Constraint {
	if flag == certain {
		return linear.Sum(needed.Times(1)).AtLeast(1)
	}
	return linear.Sum(needed.Times(1), flag.Times(-1)).AtLeast(0)
}

func (arcs) check(s *Shop, p Plan) error {
	for i := range s.Arcs {
		if a := &s.Arcs[i]; a.isBrokenIn(p) {
			return broken(a.Rule)
		}
	}
	return nil
}

func (arcs) stretch(s *Shop, h *horizon) {
	for _, a := range s.Arcs {
		h.hold(a.From, a.Lag)
		if e := a.Elapsed; e != nil {
			h.hold(a.From, e.Longest)
			h.fix(e.Settled)
			h.period = e.Period
		}
	}
}

func (arcs) keep(s *Shop, passes func(string) bool) {
	s.Arcs = passing(s.Arcs, func(a Arc) string { return a.Rule }, passes)
}
