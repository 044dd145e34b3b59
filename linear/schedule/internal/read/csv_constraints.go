package read

import (
	"github.com/cinch-solver/cinch/linear/internal/source"
)

// readConstraint reads the columns Constraint Type and Constraint Date of Microsoft Project and ProjectLibre.
func (c *csvReader) readConstraint(task *Task, kind, date word, isPhase bool) {
	release := func(t Time) {
		if !task.Release.IsSet || t > task.Release.Time {
			task.Release, c.pending.release = momentAt(t), date
		}
	}
	deadline := func(t Time) {
		if !task.Deadline.IsSet || t < task.Deadline.Time {
			task.Deadline, c.pending.deadline = momentAt(t), date
		}
	}
	duration := min(task.Duration, maxTime)
	// A bare date allows any start in its day, up to the last unit, and any end from that of the first unit on.
	overhang := func() Time {
		if day := c.wholeDay(date); day.Start < day.End {
			return max(duration-1, 0)
		}
		return duration
	}
	switch key := fieldKey(kind.text); {
	case isPlaceholder(kind.text), key == "assoonaspossible", key == "asap":
	case key == "aslateaspossible", key == "alap":
		c.noteOnce("late", kind.at, "%s is not used: such a task is planned like any other", source.Quote(kind.text))
	case date.text == "":
		c.fail(kind.at, "the constraint %s has no date", source.Quote(kind.text))
	case key == "startnoearlierthan", key == "snet":
		release(c.earliest(date))
	case key == "finishnolaterthan", key == "fnlt":
		deadline(c.latest(date))
	case isPhase:
		c.fail(kind.at, "a phase cannot have the constraint %s: give it to one of its tasks", source.Quote(kind.text))
	case key == "muststarton", key == "mso":
		task.Pin = momentAt(c.pin(date))
	case key == "startnolaterthan", key == "snlt":
		deadline(c.latest(date) + overhang())
	case key == "finishnoearlierthan", key == "fnet":
		release(c.earliest(date) - overhang())
	case key == "mustfinishon", key == "mfo":
		release(c.earliest(date) - overhang())
		deadline(c.latest(date))
	default:
		c.fail(kind.at, "unknown constraint type %s", source.Quote(kind.text))
	}
}
