package schedule

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"
)

// A verifier holds a schedule against a project as the caller wrote it, which has passed [Project.Check].
// It must call nothing that compile or the search calls: a fault that both shared would get through.
type verifier struct {
	project  *Project
	schedule *Schedule
	tasks    map[string]*Task
	placed   map[string]Placement
	parts    map[string][]*Task // by phase
	earlier  []*Placement       // by task
	begun    map[string]bool
	endsWait map[string]bool // the tasks to whose start an elapsed lag leads

	attendances map[string]attendance // by resource
	days        *workingDays          // nil unless a resource has its own week or hours
	// mornings has the milestones that lie on the day that starts at their time. The rest lie on the day before.
	mornings map[string]bool
	setups   big.Int // the sum of those that checkResources met
}

// verify returns an error if s breaks a rule of p, or misstates its makespan or its cost.
func verify(p *Project, s *Schedule) error {
	v, err := verifyRules(p, s)
	if err != nil {
		return err
	}
	return v.checkCost()
}

// verifyRules is verify without the cost. Each kind of rule has a check in its list.
func verifyRules(p *Project, s *Schedule) (*verifier, error) {
	v := &verifier{
		project: p, schedule: s, earlier: p.matched(p.Earlier),
		tasks: make(map[string]*Task, len(p.Tasks)), placed: make(map[string]Placement, len(s.Tasks)), parts: map[string][]*Task{},
	}
	for i := range p.Tasks {
		t := &p.Tasks[i]
		v.tasks[t.Name] = t
		if t.Parent != "" {
			v.parts[t.Parent] = append(v.parts[t.Parent], t)
		}
	}
	for _, at := range s.Tasks {
		v.placed[at.Name] = at
	}
	v.findBegun()
	if err := v.checkPlacements(); err != nil {
		return nil, err
	}
	v.findMornings()
	v.findAttendances()
	for _, check := range []func() error{
		v.checkPhases, v.checkProgress, v.checkWork, v.checkPrecedences, v.checkLinks, v.checkDates, v.checkResources, v.checkStocks, v.checkRows,
	} {
		if err := check(); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// checkPlacements comes first: the other checks rely on there being one placement a task, in a mode that it has.
func (v *verifier) checkPlacements() error {
	if len(v.schedule.Tasks) != len(v.project.Tasks) {
		return errors.New("the schedule does not place each task once")
	}
	lastEnd := Time(0)
	for i, t := range v.project.Tasks {
		at := v.schedule.Tasks[i]
		switch {
		case at.Name != t.Name || at.Start < 0 || at.Start > MaxTime || at.End < at.Start:
			return misplaced(t, at)
		case at.Skipped && !t.Optional && v.parts[t.Name] == nil:
			return fmt.Errorf("the schedule leaves out %q, which is not optional", t.Name)
		case at.Skipped && at != Placement{Name: t.Name, Skipped: true}:
			return fmt.Errorf("the schedule both places %q and leaves it out", t.Name)
		case at.Skipped:
		case !isModeOf(&t, at.Mode):
			return fmt.Errorf("the schedule gives %q the mode %d, which it does not have", t.Name, at.Mode)
		case at.Resource == "" && v.begun[t.Name] && at.End <= v.schedule.Now.time: // nobody need know who did it
		case !isChoiceOf(&t, at):
			return fmt.Errorf("the schedule gives %q the resource %q, which is not its to choose", t.Name, at.Resource)
		}
		lastEnd = max(lastEnd, at.End)
	}
	if v.schedule.Makespan != lastEnd {
		return fmt.Errorf("the schedule states the makespan %d, but ends at %d", v.schedule.Makespan, lastEnd)
	}
	return nil
}

func isModeOf(t *Task, mode int) bool { return mode >= min(1, len(t.Modes)) && mode <= len(t.Modes) }

// isChoiceOf reports whether the mode and the resource of a placement are those of a way to do t.
func isChoiceOf(t *Task, at Placement) bool {
	return isModeOf(t, at.Mode) && (len(t.OneOf) == 0 && at.Resource == "" || slices.Contains(t.OneOf, at.Resource))
}

func misplaced(t Task, at Placement) error {
	return fmt.Errorf("the schedule has %q from %d to %d for the task %q", at.Name, at.Start, at.End, t.Name)
}

// done yields the tasks that are not left out, with their placements.
func (v *verifier) done() iter.Seq2[*Task, Placement] {
	return func(yield func(*Task, Placement) bool) {
		for i, at := range v.schedule.Tasks {
			if !at.Skipped && !yield(&v.project.Tasks[i], at) {
				return
			}
		}
	}
}

// placedMode returns the mode in which t is done. That of a task without Modes has only its duration.
func placedMode(t *Task, at Placement) Mode {
	if at.Mode == 0 {
		return Mode{Duration: t.Duration}
	}
	return t.Modes[at.Mode-1]
}

// snapshot returns a copy of the rules of p, to verify against after the caller may have changed p.
func (p *Project) snapshot() *Project {
	c := *p
	c.Links, c.Goal.Starts, c.Earlier = slices.Clone(p.Links), slices.Clone(p.Goal.Starts), slices.Clone(p.Earlier)
	if p.Calendar != nil {
		c.Calendar = new(*p.Calendar)
	}
	c.Tasks = mapped(p.Tasks, func(t Task) Task {
		t.After, t.Needs, t.OneOf = slices.Clone(t.After), maps.Clone(t.Needs), slices.Clone(t.OneOf)
		t.Takes, t.Gives = maps.Clone(t.Takes), maps.Clone(t.Gives)
		t.Modes = mapped(t.Modes, func(m Mode) Mode {
			m.Needs, m.Takes, m.Gives = maps.Clone(m.Needs), maps.Clone(m.Takes), maps.Clone(m.Gives)
			return m
		})
		return t
	})
	c.Resources = mapped(p.Resources, func(r Resource) Resource {
		r.Leave, r.Work, r.Hours, r.Setups = slices.Clone(r.Leave), slices.Clone(r.Work), slices.Clone(r.Hours), maps.Clone(r.Setups)
		for from, times := range r.Setups {
			r.Setups[from] = maps.Clone(times)
		}
		return r
	})
	c.Stocks = mapped(p.Stocks, func(s Stock) Stock {
		s.Deliveries = slices.Clone(s.Deliveries)
		return s
	})
	c.Rows = mapped(p.Rows, func(row Row) Row {
		row.Terms = slices.Clone(row.Terms)
		return row
	})
	return &c
}
