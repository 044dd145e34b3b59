package shop

import "github.com/cinch-solver/cinch/linear/internal/resource"

// A holder is a task that may hold a resource.
type holder struct {
	resource.Holder
	task   Task
	family Family
}

// holders returns those of a resource.
func (m *Model) holders(id ResourceID) []holder {
	if m.held[id] == nil {
		for _, t := range m.users[id] {
			m.held[id] = append(m.held[id], m.newHolder(t, func(mode *Mode) int64 { return mode.Holds(id) }))
		}
	}
	return m.held[id]
}

// newHolder returns t as the holder of an amount that depends on its mode, and is positive in some.
func (m *Model) newHolder(t Task, amount func(*Mode) int64) holder {
	a := &m.shop.Activities[t]
	h := resource.Holder{Start: m.at(StartOf(t)), End: m.tasks[t].end, Duration: Never, Amount: m.quantity(t, amount), Least: MaxAmount}
	longest := Time(0)
	for k := range a.Modes {
		if mode := &a.Modes[k]; amount(mode) > 0 {
			h.Duration, h.Least, longest = min(h.Duration, mode.Duration), min(h.Least, amount(mode)), max(longest, mode.Duration)
			h.Most = max(h.Most, amount(mode))
			if a.stretches(k) {
				longest = Never
			}
		}
	}
	if longest == h.Duration {
		h.End = resource.Instant{Var: startVar(t), Offset: h.Duration}
	}
	return holder{h, t, a.Family}
}

// plain returns some holders without their tasks and families.
func plain(holders []holder) []resource.Holder {
	all := make([]resource.Holder, len(holders))
	for i, h := range holders {
		all[i] = h.Holder
	}
	return all
}

func familiesOf(holders []holder) (families []Family) {
	for _, h := range holders {
		families = append(families, h.family)
	}
	return families
}

func (m *Model) postTimetable(holders []holder, capacity int64, rules ...string) {
	if len(holders) > 1 {
		m.System.AddPropagator(resource.Timetable(m.label(rules...), plain(holders), capacity))
	}
}
