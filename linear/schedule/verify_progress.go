package schedule

import "fmt"

// findBegun marks the tasks that have begun. The rules that bind such a task are those of checkProgress.
func (v *verifier) findBegun() {
	p := v.project
	v.begun = map[string]bool{}
	for i, t := range p.Tasks {
		done, was := t.Progress, v.earlier[i]
		isReported := done.ActualStart.set || done.ActualEnd.set || done.Remaining.set || done.Percent > 0
		isPlanned := p.Now.set && was != nil && !was.Skipped && was.Start < p.Now.time
		if v.parts[t.Name] == nil && !done.NotBegun && (isReported || isPlanned) {
			v.begun[t.Name] = true
		}
	}
}

// checkProgress checks that the past is as it was reported or planned, and that all else starts from now on.
func (v *verifier) checkProgress() error {
	now, stated := v.schedule.Now.time, v.project.Now
	if stated.set && now != max(stated.time, 0) {
		return fmt.Errorf("the schedule takes now for %d", now)
	}
	for i := range v.project.Tasks {
		t, at := &v.project.Tasks[i], v.schedule.Tasks[i]
		switch {
		case v.parts[t.Name] != nil:
		case !v.begun[t.Name] && !at.Skipped && at.Start < now:
			return fmt.Errorf("the schedule starts %q before now", t.Name)
		case !v.begun[t.Name]:
		case at.Skipped || !keepsStart(t, at, v.earlier[i], stated) || !keepsChoice(t, at, v.earlier[i]):
			return fmt.Errorf("the schedule moves %q, which has begun", t.Name)
		case !stated.set && max(at.Start, t.Progress.ActualEnd.time) > now || !v.endsAsReported(t, at):
			return fmt.Errorf("the schedule does not end %q as its progress says", t.Name)
		}
	}
	return nil
}

func keepsStart(t *Task, at Placement, was *Placement, now Moment) bool {
	switch done := t.Progress; {
	case done.ActualEnd.set && placedMode(t, at).Duration == 0:
		return at.Start == done.ActualEnd.time
	case done.ActualStart.set:
		return at.Start == done.ActualStart.time
	case now.set && was != nil && !was.Skipped && was.Start < now.time && !done.ActualEnd.set:
		return at.Start == max(was.Start, 0)
	}
	return !now.set || at.Start <= max(now.time, 0)
}

// keepsChoice reports whether t has the mode or the resource of the earlier plan, if that is still among its own.
func keepsChoice(t *Task, at Placement, was *Placement) bool {
	if was == nil || was.Skipped || !isChoiceOf(t, *was) {
		return true
	}
	return at.Mode == was.Mode && at.Resource == was.Resource
}

// endsAsReported reports whether t, which has begun, gets from now on the work that it has left.
func (v *verifier) endsAsReported(t *Task, at Placement) bool {
	done, duration, now := t.Progress, placedMode(t, at).Duration, v.schedule.Now.time
	present := v.attendanceOf(t, at)
	ahead := present.worked(v.days, Span{now, max(at.End, now)})
	switch {
	case done.ActualEnd.set:
		return at.End == done.ActualEnd.time
	case duration == 0:
		return at.End == at.Start
	case at.End > now && present.worked(v.days, Span{at.End - 1, at.End}) == 0:
		return false
	case done.Remaining.set:
		return ahead == done.Remaining.time
	case done.Percent > 0:
		share := duration * Time(100-done.Percent)
		return 100*ahead >= share && 100*(ahead-1) < share
	}
	// Nothing says whether it worked during the leave before now.
	past := Span{at.Start, min(at.End, now)}
	least, most := ahead+present.worked(v.days, past), ahead+past.End-past.Start
	return duration <= most && (least <= duration || done.ActualStart.set && at.End == now) && (at.End >= now || !done.ActualStart.set)
}
