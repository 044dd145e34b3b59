package schedule

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A Stage is how far a task has come.
type Stage uint8

// The stages.
const (
	Ahead Stage = iota
	UnderWay
	Done
)

// String returns "ahead", "under way" or "done".
func (s Stage) String() string { return [...]string{"ahead", "under way", "done"}[min(s, Done)] }

// A Standing is what a report says of a task, besides its times.
type Standing struct {
	// Stage is how far it has come by the schedule's Now. A phase is done when all its tasks are.
	Stage Stage
	// HasChanged says that its start, mode or resource is not that of [Project.Earlier], or that only one of the two leaves it out.
	// It is false for a phase.
	HasChanged bool
	// Holdings words what it holds as a sheet would, as in "Bob[50%], crew:2".
	Holdings string
}

// Standings returns one for each task of a schedule of p.
func (s *Schedule) Standings(p *Project) []Standing {
	standings := make([]Standing, min(len(s.Tasks), len(p.Tasks)))
	shares, phases, earlier := map[string]Amount{}, map[string]int{}, p.matched(p.Earlier)
	for _, r := range p.Resources {
		shares[r.Name] = r.Shares
	}
	isPhase := p.Phases()
	for i := range standings {
		if name := p.Tasks[i].Name; isPhase[name] {
			phases[name] = i
		}
	}
	isOpen := map[int]bool{} // the phases that have work left
	for i := range standings {
		t, at, was, standing := &p.Tasks[i], s.Tasks[i], earlier[i], &standings[i]
		if isPhase[t.Name] {
			continue
		}
		standing.Holdings = wordedHoldings(t.Holds(at), shares)
		standing.HasChanged = was != nil && (was.Skipped != at.Skipped || was.Start != at.Start || was.Mode != at.Mode || was.Resource != at.Resource)
		switch {
		case at.Skipped:
			continue
		case !p.hasBegun(t, was):
		case at.End <= s.Now.time || t.Progress.ActualEnd.set:
			standing.Stage = Done
		default:
			standing.Stage = UnderWay
		}
		phase, ok := phases[t.Parent]
		for depth := 0; ok && depth < mostDepth; depth++ {
			standings[phase].Stage = max(standings[phase].Stage, standing.Stage)
			isOpen[phase] = isOpen[phase] || standing.Stage != Done
			if isOpen[phase] {
				standings[phase].Stage = min(standings[phase].Stage, UnderWay)
			}
			phase, ok = phases[p.Tasks[phase].Parent]
		}
	}
	return standings
}

func wordedHoldings(held, shares map[string]Amount) string {
	names := slices.Sorted(maps.Keys(held))
	for i, name := range names {
		switch amount, whole := held[name], max(shares[name], 1); {
		case amount%whole != 0:
			names[i] = fmt.Sprintf("%s[%s%%]", name, shop.InWholes(100*int64(amount), int64(whole)))
		case amount > whole:
			names[i] = fmt.Sprintf("%s:%d", name, amount/whole)
		}
	}
	return strings.Join(names, ", ")
}
