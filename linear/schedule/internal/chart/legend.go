package chart

import "slices"

// A key explains a mark. It is drawn with its left end at x, on the baseline y.
type key struct {
	label string
	used  bool
	draw  func(x, y pixels)
	x, y  pixels // y from the first line
}

// legend lays out the keys for the marks that the chart uses, and returns how far its last line is below its first.
func (g *gantt) legend() (keys []key, below pixels) {
	x := margin
	for _, k := range slices.Concat(g.taskKeys(), g.laneKeys()) {
		if !k.used {
			continue
		}
		width := 21 + textWidth(k.label, smallFont)
		if x+width > g.axis.left+g.axis.width {
			x, below = margin, below+18
		}
		k.x, k.y = x, below
		keys, x = append(keys, k), x+width+17
	}
	return keys, below
}

func (g *gantt) drawLegend(keys []key, y pixels) {
	for _, k := range keys {
		k.draw(k.x, y+k.y)
		g.text(k.x+21, y+k.y, smallFont, faintInk, k.label)
	}
}

func (g *gantt) swatch(looks ...paint) func(x, y pixels) {
	return func(x, y pixels) {
		for _, look := range looks {
			g.rect(x, y-9, 16, 10, look)
		}
	}
}

func (g *gantt) taskKeys() []key {
	some := func(test func(Task) bool) bool { return slices.ContainsFunc(g.plan.Tasks, test) }
	return []key{
		{label: "critical path", used: some(func(t Task) bool { return t.IsCritical && t.State != Done }), draw: g.swatch(criticalFill)},
		{label: "other tasks", used: some(func(t Task) bool { return !t.IsCritical && !t.IsPhase && t.State != Done }), draw: g.swatch(taskFill)},
		{label: "done", used: some(func(t Task) bool { return t.State == Done }), draw: g.swatch(doneFill)},
		{label: "paused", used: some(func(t Task) bool { return len(t.Pauses) > 0 }), draw: g.swatch(taskFill, pauseVeil)},
		{label: "phase", used: some(func(t Task) bool { return t.IsPhase }), draw: func(x, y pixels) { g.drawPhase(x, x+16, y-4) }},
		{label: "milestone", used: some(func(t Task) bool { return t.Start == t.End }), draw: func(x, y pixels) { g.diamond(x+10, y-4, 6, faintInk) }},
		{label: "earlier plan", used: some(g.showsGhost), draw: g.swatch(ghostLine)},
		{label: "now", used: g.shows(g.plan.Now), draw: func(x, y pixels) { g.path(nowLine, "M%v %vv12", x+12, y-10) }},
		{label: "deadline", used: some(func(t Task) bool { return g.shows(t.Deadline) }), draw: func(x, y pixels) { g.drawDeadline(x+14, y-4, 6) }},
		{label: "due", used: some(func(t Task) bool { return g.shows(t.Due) }), draw: func(x, y pixels) { g.drawDue(x+12, y-5, 8, ink) }},
		{label: "late", used: some(func(t Task) bool { return t.Late > 0 }), draw: func(x, y pixels) { g.rect(x, y-5, 16, 2, alarmFill) }},
	}
}

func (g *gantt) laneKeys() []key {
	const mostNamed = len(groupFills) // past that the colours repeat
	some := func(test func(Resource) bool) bool { return slices.ContainsFunc(g.plan.Resources, test) }
	hasLoad, isOverloaded := false, false
	for i, l := range g.Lanes {
		hasLoad, isOverloaded = hasLoad || l.Load != nil, isOverloaded || l.Peak > g.plan.Resources[i].Capacity
	}
	keys := []key{
		{label: "load", used: hasLoad, draw: g.swatch(loadFill)},
		{label: "capacity", used: hasLoad, draw: func(x, y pixels) { g.path(capacityLine, "M%v %vh18", x-1, y-4) }},
		{label: "overload", used: isOverloaded, draw: g.swatch(alarmFill)},
		{label: "leave", used: some(func(r Resource) bool { return len(r.Leave) > 0 }), draw: g.swatch(leaveFill)},
		{label: "setup", used: some(func(r Resource) bool { return len(r.Setups) > 0 }), draw: g.swatch(setupFill)},
	}
	if len(g.Lanes) > 0 && len(g.Groupings) > 0 && len(g.Groupings[0].Names) <= mostNamed {
		for i, name := range g.Groupings[0].Names {
			keys = append(keys, key{label: shorten(string(name), smallFont, widestName/2), used: true, draw: g.swatch(groupFills[i])})
		}
	}
	return keys
}
