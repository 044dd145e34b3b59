package shop

import "slices"

// KeepOnly leaves a task just one of its modes.
func (a *Activity) KeepOnly(mode ModeID) {
	a.Modes, a.FirstMode, a.Optional = a.Modes[mode:][:1:1], a.FirstMode+mode, false
	if a.Choices != nil {
		a.Choices = a.Choices[mode:][:1]
	}
}

// Fixing returns a copy of s in which some tasks have only the place that is given. Their mode is then 0, unless it is Skipped.
func (s *Shop) Fixing(places []Placed) *Shop {
	c := *s
	c.Activities, c.Windows = slices.Clone(s.Activities), slices.Clip(s.Windows)
	for _, at := range places {
		only := Window{Event: StartOf(at.Task), Latest: -1}
		if at.Mode != Skipped {
			c.Activities[at.Task].KeepOnly(at.Mode)
			only.Earliest, only.Latest = at.Start, at.Start
		}
		c.Windows = append(c.Windows, only)
	}
	if x := s.Extension; x != nil {
		c.Extension = &Extension{x.System, slices.Clone(x.Bindings)}
		for i, b := range x.Bindings {
			if t := b.Event.Task; b.Modes != nil {
				c.Extension.Bindings[i].Modes = b.Modes[c.Activities[t].FirstMode-s.Activities[t].FirstMode:]
			}
		}
	}
	return &c
}

// Counting returns a copy of s whose cost is only the number of tasks that leave their places.
func (s *Shop) Counting(places []Placed) *Shop {
	c := *s
	c.Goal = Goal{Changes: 1, Earlier: places}
	c.editModes(func(mode *Mode) { mode.Cost = 0 })
	for t := range c.Activities {
		c.Activities[t].SkipCost = 0
	}
	return &c
}
