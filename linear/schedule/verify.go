package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A verifier holds a schedule against a project as the caller wrote it, which has passed [Project.Check].
// It must call nothing that compile or the search calls: a fault that both shared would get through.
type verifier struct {
	project  *Project
	schedule *Schedule
	placed   map[string]Placement
	// mornings has the milestones that lie on the day that starts at their time. The rest lie on the day before.
	mornings map[string]bool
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
	v := &verifier{project: p, schedule: s, placed: make(map[string]Placement, len(s.Tasks))}
	for _, at := range s.Tasks {
		v.placed[at.Name] = at
	}
	v.findMornings()
	for _, check := range []func() error{v.checkPlacements, v.checkPrecedences, v.checkLinks, v.checkDates, v.checkResources, v.checkRows} {
		if err := check(); err != nil {
			return nil, err
		}
	}
	return v, nil
}

func (v *verifier) checkPlacements() error {
	if len(v.schedule.Tasks) != len(v.project.Tasks) {
		return errors.New("the schedule does not place each task once")
	}
	lastEnd := Time(0)
	for i, t := range v.project.Tasks {
		at := v.schedule.Tasks[i]
		if at.Name != t.Name || at.Start < 0 || at.Start > MaxTime || at.End != at.Start+t.Duration {
			return fmt.Errorf("the schedule has %q from %d to %d for the task %q", at.Name, at.Start, at.End, t.Name)
		}
		if (len(t.OneOf) > 0 || at.Resource != "") && !slices.Contains(t.OneOf, at.Resource) {
			return fmt.Errorf("the schedule gives %q the resource %q, which is not its to choose", t.Name, at.Resource)
		}
		lastEnd = max(lastEnd, at.End)
	}
	if v.schedule.Makespan != lastEnd {
		return fmt.Errorf("the schedule states the makespan %d, but ends at %d", v.schedule.Makespan, lastEnd)
	}
	return nil
}

func (v *verifier) checkPrecedences() error {
	for i, t := range v.project.Tasks {
		for _, before := range t.After {
			if v.schedule.Tasks[i].Start-v.placed[before].End < t.Lag {
				return fmt.Errorf("the schedule starts %q too soon after %q", t.Name, before)
			}
		}
	}
	return nil
}

func (v *verifier) checkLinks() error {
	for _, link := range v.project.Links {
		from := v.placed[link.From].End
		if link.FromStart {
			from = v.placed[link.From].Start
		}
		gap := v.placed[link.To].Start - from
		if link.Min.set && gap < link.Min.time || link.Max.set && gap > link.Max.time || !link.Min.set && !link.Max.set && gap < 0 {
			return fmt.Errorf("the schedule breaks the link from %q to %q", link.From, link.To)
		}
	}
	return nil
}

func (v *verifier) checkDates() error {
	for i, t := range v.project.Tasks {
		at := v.schedule.Tasks[i]
		switch dated := v.datedSpan(at); {
		case t.Release.set && at.Start < t.Release.time:
			return fmt.Errorf("the schedule starts %q before its release", t.Name)
		case t.Deadline.set && dated.End > t.Deadline.time:
			return fmt.Errorf("the schedule ends %q after its deadline", t.Name)
		case t.Pin.set && dated.Start != t.Pin.time:
			return fmt.Errorf("the schedule moves %q from its pin", t.Name)
		}
	}
	return nil
}

// datedSpan returns the times that a pin, a deadline and a due date are held against.
// For a milestone that goes by the day, they are the whole of its day.
func (v *verifier) datedSpan(at Placement) Span {
	switch {
	case !v.project.MilestonesByDay || at.Start < at.End:
		return Span{at.Start, at.End}
	case v.mornings[at.Name]:
		return Span{at.Start, at.Start + 1}
	}
	return Span{at.Start - 1, at.Start}
}

// findMornings marks each milestone that cannot lie on the day before its time: the project starts then,
// or it is released or pinned then, or it directly follows such a milestone at the same time.
func (v *verifier) findMornings() {
	if !v.project.MilestonesByDay {
		return
	}
	var pending []string
	followers := map[string][]string{}
	follow := func(first, second string) {
		if a, b := v.placed[first], v.placed[second]; a.Start == b.Start && b.Start == b.End {
			followers[first] = append(followers[first], second)
		}
	}
	for _, t := range v.project.Tasks {
		if start := v.placed[t.Name].Start; t.Duration == 0 && (start == 0 || t.Release == At(start) || t.Pin == At(start)) {
			pending = append(pending, t.Name)
		}
		for _, before := range t.After {
			if t.Lag == 0 {
				follow(before, t.Name)
			}
		}
	}
	for _, link := range v.project.Links {
		if link.Min.time == 0 && (link.Min.set || !link.Max.set) {
			follow(link.From, link.To)
		}
		if link.Max == At(0) {
			follow(link.To, link.From)
		}
	}
	for v.mornings = map[string]bool{}; len(pending) > 0; pending = pending[1:] {
		if name := pending[0]; !v.mornings[name] {
			v.mornings[name], pending = true, append(pending, followers[name]...)
		}
	}
}

// checkResources sweeps over the times at which the load of a resource, or its leave, changes.
func (v *verifier) checkResources() error {
	type event struct {
		at     Time
		load   Amount
		leaves int // the change in the number of spans of leave, which may overlap
	}
	events := make(map[string][]event, len(v.project.Resources))
	for i, t := range v.project.Tasks {
		at := v.schedule.Tasks[i]
		for name, amount := range t.Holds(at) {
			events[name] = append(events[name], event{at: at.Start, load: amount}, event{at: at.End, load: -amount})
		}
	}
	for _, r := range v.project.Resources {
		sweep := events[r.Name]
		for _, leave := range r.Leave {
			sweep = append(sweep, event{at: leave.Start, leaves: 1}, event{at: leave.End, leaves: -1})
		}
		slices.SortFunc(sweep, func(a, b event) int { return cmp.Compare(a.at, b.at) })
		load, leaves := Amount(0), 0
		for i, e := range sweep {
			load, leaves = load+e.load, leaves+e.leaves
			switch {
			case i+1 < len(sweep) && sweep[i+1].at == e.at: // more changes at this time
			case load > max(r.Capacity, 1):
				return fmt.Errorf("the schedule overloads %q at %d", r.Name, e.at)
			case load > 0 && leaves > 0:
				return fmt.Errorf("the schedule uses %q at %d, when it is on leave", r.Name, e.at)
			}
		}
	}
	return nil
}

func (v *verifier) checkRows() error {
	for i, row := range v.project.Rows {
		sum := v.sum(row.Terms)
		if row.Lower.set && sum.Cmp(big.NewInt(int64(row.Lower.time))) < 0 || row.Upper.set && sum.Cmp(big.NewInt(int64(row.Upper.time))) > 0 {
			return fmt.Errorf("the schedule breaks row %d", i+1)
		}
	}
	return nil
}

func (v *verifier) checkCost() error {
	goal := v.project.Goal
	if goal.Makespan == 0 && !goal.Lateness && len(goal.Starts) == 0 {
		goal.Makespan = 1
	}
	cost := v.sum(goal.Starts)
	addProduct(cost, goal.Makespan, v.schedule.Makespan)
	for i, t := range v.project.Tasks {
		if goal.Lateness && t.Due.set {
			addProduct(cost, cmp.Or(t.Weight, 1), max(v.datedSpan(v.schedule.Tasks[i]).End-t.Due.time, 0))
		}
	}
	if v.schedule.Cost.Cmp(linear.Whole(intervals.FromBig(cost))) != 0 {
		return fmt.Errorf("the schedule states the cost %v, but costs %v", v.schedule.Cost, cost)
	}
	return nil
}

func (v *verifier) sum(terms []Term) *big.Int {
	sum := new(big.Int)
	for _, term := range terms {
		addProduct(sum, term.Coef, v.placed[term.Task].Start)
	}
	return sum
}

func addProduct(sum *big.Int, coef int64, t Time) {
	sum.Add(sum, new(big.Int).Mul(big.NewInt(coef), big.NewInt(int64(t))))
}

// snapshot returns a copy of the rules of p, to verify against after the caller may have changed p.
func (p *Project) snapshot() *Project {
	c := *p
	c.Links, c.Goal.Starts = slices.Clone(p.Links), slices.Clone(p.Goal.Starts)
	c.Tasks = mapped(p.Tasks, func(t Task) Task {
		t.After, t.Needs, t.OneOf = slices.Clone(t.After), maps.Clone(t.Needs), slices.Clone(t.OneOf)
		return t
	})
	c.Resources = mapped(p.Resources, func(r Resource) Resource {
		r.Leave = slices.Clone(r.Leave)
		return r
	})
	c.Rows = mapped(p.Rows, func(row Row) Row {
		row.Terms = slices.Clone(row.Terms)
		return row
	})
	return &c
}
