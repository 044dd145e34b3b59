package shop

import "github.com/cinch-solver/cinch/linear"

// A Window keeps an event within Earliest..Latest, if its task is done. They are 0 and [NoLatest] where it sets no limit.
type Window struct {
	Event            Event
	Earliest, Latest Time
	Rule             string
	IsPin            bool // which a planner may lift
}

// NoLatest is a limit that every event keeps.
const NoLatest = 2 * MaxTime

// windows is the rule of releases, deadlines and pins.
type windows struct{}

func (windows) post(m *Model) {
	for _, w := range m.shop.Windows {
		at := m.at(w.Event)
		within := linear.Sum(at.Var.Times(1)).Between(int64(w.Earliest-at.Offset), int64(w.Latest-at.Offset))
		m.addIf(m.tasks[w.Event.Task].done, m.label(w.Rule), within)
	}
}

func (windows) check(s *Shop, p Plan) error {
	for _, w := range s.Windows {
		if at := p.At(w.Event); p.Does(w.Event.Task) && (at < w.Earliest || at > w.Latest) {
			return broken(w.Rule)
		}
	}
	return nil
}

func (windows) stretch(s *Shop, h *horizon) {
	for _, w := range s.Windows {
		h.fix(w.Earliest)
	}
}

func (windows) keep(s *Shop, passes func(string) bool) {
	s.Windows = passing(s.Windows, func(w Window) string { return w.Rule }, passes)
}
