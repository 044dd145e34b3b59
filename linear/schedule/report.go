package schedule

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// Lateness returns by how much each task of a schedule of p ends after its Due.
// It is 0 for one that is on time, has no Due, or is left out.
func (p *Project) Lateness(tasks []Placement) []Time {
	var firstDays map[string]firstDay
	if p.MilestonesByDay {
		firstDays = p.firstDays()
	}
	late := make([]Time, len(tasks))
	for i, at := range tasks[:min(len(tasks), len(p.Tasks))] {
		end := at.End
		if first, ok := firstDays[at.Name]; ok {
			end = first.dayAt(end) + 1 // even in the morning, the day counts
		}
		if due, ok := p.Tasks[i].Due.Time(); ok && !at.Skipped {
			late[i] = max(end-due, 0)
		}
	}
	return late
}

// A LeaveDelay is a task that waits for a stretch with no leave in it, since it may not pause.
type LeaveDelay struct {
	Task string
	// By is how much sooner it could end if it paused, and nothing else were in its way.
	By Time
}

// LeaveDelays returns the tasks of a schedule of p that start when they do because they may not pause for leave.
// It is an error if tasks is not a schedule of p.
func (p *Project) LeaveDelays(tasks []Placement) ([]LeaveDelay, error) {
	s, plan, err := p.checkedPlan(tasks)
	if err != nil {
		return nil, err
	}
	var delays []LeaveDelay
	ready, handedOver := readyTimes(s, plan), handOvers(s, plan)
	for t, m := range plan.Modes {
		if m == shop.Skipped || s.Activities[t].Pauses || s.Activities[t].HasBegun {
			continue
		}
		mode := &s.Activities[t].Modes[m]
		for _, from := range [...]shop.Time{ready[t], max(ready[t], handedOver[t])} {
			start, end := s.Place(shop.Task(t), m, from)
			if by := end - mode.Time.Finish(from, mode.Duration); mode.Time != nil && start == plan.Starts[t] && by > 0 {
				delays = append(delays, LeaveDelay{tasks[t].Name, Time(by)})
				break
			}
		}
	}
	return delays, nil
}

// readyTimes returns the earliest start that each task's windows allow, and its arcs from the others as they are placed.
func readyTimes(s *shop.Shop, plan shop.Plan) []shop.Time {
	ready := make([]shop.Time, len(plan.Starts))
	for _, w := range s.Windows {
		if !w.Event.IsEnd {
			ready[w.Event.Task] = max(ready[w.Event.Task], w.Earliest)
		}
	}
	for _, a := range s.Arcs {
		if !a.To.IsEnd && plan.Modes[a.From.Task] != shop.Skipped {
			ready[a.To.Task] = max(ready[a.To.Task], a.Ready(plan.At(a.From)))
		}
	}
	return ready
}

// handOvers returns for each task the last time, up to its start, at which another task lets go of one of its resources.
func handOvers(s *shop.Shop, plan shop.Plan) []shop.Time {
	needs := func(t int) []shop.Need {
		if plan.Modes[t] == shop.Skipped {
			return nil
		}
		return s.Activities[t].Modes[plan.Modes[t]].Needs
	}
	ends, last := make([][]shop.Time, len(s.Resources)), make([]shop.Time, len(plan.Starts))
	for t, end := range plan.Ends {
		for _, need := range needs(t) {
			ends[need.Resource] = append(ends[need.Resource], end)
		}
	}
	for _, times := range ends {
		slices.Sort(times)
	}
	for t, start := range plan.Starts {
		for _, need := range needs(t) {
			if i, _ := slices.BinarySearch(ends[need.Resource], start+1); i > 0 {
				last[t] = max(last[t], ends[need.Resource][i-1])
			}
		}
	}
	return last
}

// TooLongToFit names the tasks that may not pause, and that in each of their modes are longer
// than any stretch between the leave of their resources. With [Task.Pause], they would fit.
func (p *Project) TooLongToFit() ([]string, error) {
	s, err := p.compile()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, a := range s.Activities {
		fits := func(m shop.Mode) bool { return m.Time == nil || m.Time.Fit(0, m.Duration) < shop.Never }
		works := func(m shop.Mode) bool { return m.Time.Finish(0, m.Duration) < shop.Never }
		if !a.Pauses && !slices.ContainsFunc(a.Modes, fits) && slices.ContainsFunc(a.Modes, works) {
			names = append(names, a.Name)
		}
	}
	return names, nil
}
