package schedule

import (
	"fmt"
	"iter"
)

// checkPhases checks that each phase spans its parts.
func (v *verifier) checkPhases() error {
	for phase, parts := range v.parts {
		span := Placement{Name: phase, Skipped: true}
		for _, t := range parts {
			switch at := v.placed[t.Name]; {
			case at.Skipped:
			case span.Skipped:
				span = Placement{Name: phase, Start: at.Start, End: at.End}
			default:
				span.Start, span.End = min(span.Start, at.Start), max(span.End, at.End)
			}
		}
		if v.placed[phase] != span {
			return fmt.Errorf("the schedule does not have the phase %q span its tasks", phase)
		}
	}
	return nil
}

// doneIn yields the tasks that are done within a phase, at any depth. For any other task, it yields that one if it is done.
func (v *verifier) doneIn(t *Task) iter.Seq2[*Task, Placement] {
	return func(yield func(*Task, Placement) bool) {
		for pending := []*Task{t}; len(pending) > 0; pending = pending[1:] {
			t := pending[0]
			if at := v.placed[t.Name]; v.parts[t.Name] == nil && !at.Skipped && !yield(t, at) {
				return
			}
			pending = append(pending, v.parts[t.Name]...)
		}
	}
}

func (v *verifier) isMilestone(t *Task) bool { return t.IsMilestone() && v.parts[t.Name] == nil }
