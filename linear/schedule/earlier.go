package schedule

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// EarlierPlacements returns for each task of p its placement in the Earlier plan, or one with no Name if that lacks it.
func (p *Project) EarlierPlacements() []Placement {
	return mapped(p.matched(p.Earlier), func(at *Placement) Placement {
		if at == nil {
			return Placement{}
		}
		return *at
	})
}

// matched returns, by task, its placement in an earlier schedule or nil, with the resource spelled as in p if p has it.
func (p *Project) matched(placements []Placement) []*Placement {
	earlier := make([]*Placement, len(p.Tasks))
	if len(placements) == 0 {
		return earlier
	}
	placed := spelling.IndexOf(mapped(placements, func(at Placement) string { return at.Name }))
	resources := spelling.IndexOf(mapped(p.Resources, func(r Resource) string { return r.Name }))
	for t := range p.Tasks {
		i, ok := placed.Find(p.Tasks[t].Name)
		if !ok {
			continue
		}
		at := placements[i]
		if r, ok := resources.Find(at.Resource); ok {
			at.Resource = p.Resources[r].Name
		}
		if at.Skipped {
			at = Placement{Name: at.Name, Skipped: true}
		}
		earlier[t] = &at
	}
	return earlier
}

// modeOf returns the mode in which t is placed so, or false if it has none such.
func modeOf(s *shop.Shop, t shop.Task, at *Placement) (shop.ModeID, bool) {
	switch a := &s.Activities[t]; {
	case at.Skipped:
		return shop.Skipped, true
	case a.HasModes:
		k := at.Mode - 1 - int(a.FirstMode)
		return shop.ModeID(k), at.Resource == "" && at.Mode >= 1 && k >= 0 && k < len(a.Modes)
	case a.Choices != nil:
		k := slices.IndexFunc(a.Choices, func(r shop.ResourceID) bool { return s.Resources[r].Name == at.Resource })
		return shop.ModeID(k), at.Mode == 0 && k >= 0
	}
	return 0, at.Mode == 0 && at.Resource == ""
}

// earlierPlaces returns the places that changes are counted against. A phase has none.
func earlierPlaces(s *shop.Shop, earlier []*Placement) (places []shop.Placed) {
	for t, at := range earlier {
		if at == nil || s.Activities[t].IsPhase {
			continue
		}
		mode, ok := modeOf(s, shop.Task(t), at)
		start := min(max(at.Start, 0), MaxTime)
		if !ok || start != at.Start {
			mode = shop.ModeID(len(s.Activities[t].Modes)) // which no plan has
		}
		places = append(places, shop.Placed{Task: shop.Task(t), Start: shop.Time(start), Mode: mode})
	}
	return places
}

// earlierPlan returns placements, by task, as a plan that need not be valid. A task that has none starts at 0 in its first mode.
func earlierPlan(s *shop.Shop, earlier []*Placement) *shop.Plan {
	plan := s.NewPlan()
	for i, at := range earlier {
		t := shop.Task(i)
		if at != nil {
			plan.Starts[t] = shop.Time(min(max(at.Start, 0), MaxTime))
			if mode, ok := modeOf(s, t, at); ok && (mode != shop.Skipped || s.Activities[t].Optional) {
				plan.Modes[t] = mode
			}
		}
		if plan.Does(t) {
			_, end := s.Place(t, plan.Modes[t], plan.Starts[t])
			plan.Ends[t] = min(end, shop.NoLatest)
		}
	}
	s.EndPhases(plan)
	return &plan
}
