package shop

import "slices"

// A Phase is a group of tasks. Its own activity is a milestone that an arc keeps at or after the end of each part.
// No rule or cost gains if that milestone waits, so a plan stays valid, and no worse, when it is moved to the last end.
type Phase struct {
	Task  Task
	Parts []Task // tasks and other phases
}

// Spanning returns a copy of p in which each phase runs from the first start of its parts to their last end.
// One with no part that is done is Skipped. The result is for reports: the rules know a phase only as a milestone.
func (s *Shop) Spanning(p Plan) Plan {
	if len(s.Phases) == 0 {
		return p
	}
	p = p.Clone()
	for _, phase := range s.Phases {
		start, end, mode := Never, Time(0), Skipped
		for _, t := range phase.Parts {
			if p.Does(t) {
				start, end, mode = min(start, p.Starts[t]), max(end, p.Ends[t]), 0
			}
		}
		p.Starts[phase.Task], p.Ends[phase.Task], p.Modes[phase.Task] = min(start, end), end, mode
	}
	return p
}

// EndPhases puts the milestone of each phase at the last end of its parts.
func (s *Shop) EndPhases(p Plan) {
	for _, phase := range s.Phases {
		end := Time(0)
		for _, t := range phase.Parts {
			end = max(end, p.Ends[t])
		}
		p.Starts[phase.Task], p.Ends[phase.Task], p.Modes[phase.Task] = end, end, 0
	}
}

// IsRequired reports whether t may not be left out or, for a phase, whether that holds for a task within it.
func (s *Shop) IsRequired(t Task) bool {
	if !s.Activities[t].IsPhase {
		return !s.Activities[t].Optional
	}
	i := slices.IndexFunc(s.Phases, func(phase Phase) bool { return phase.Task == t })
	return slices.ContainsFunc(s.Phases[i].Parts, s.IsRequired)
}
