package schedule

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A loadCurve maps each time at which the amount held of a resource changes to the change.
type loadCurve map[Time]Amount

// loadCurves returns the curve of each resource, by name.
func loadCurves(p *Project, s *Schedule) map[string]loadCurve {
	curves := map[string]loadCurve{}
	hold := func(resource string, amount Amount, at Placement) {
		if curves[resource] == nil {
			curves[resource] = loadCurve{}
		}
		curves[resource][at.Start] += amount
		curves[resource][at.End] -= amount
	}
	for i, at := range s.Tasks {
		for resource, amount := range p.Tasks[i].Holds(at) {
			hold(resource, amount, at)
		}
	}
	return curves
}

// drawLoad draws how much of r is held at each time, in the band below top.
func (g *gantt) drawLoad(r Resource, curve loadCurve, top pixels) {
	const headroom = 8
	var (
		capacity   = max(r.Capacity, 1)
		bottom     = top + loadHeight
		outline    strings.Builder
		held, peak Amount
	)
	y := func(a Amount) pixels { return bottom - (loadHeight-headroom)*pixels(a)/pixels(capacity) }
	for _, t := range slices.Sorted(maps.Keys(curve)) {
		if curve[t] != 0 {
			held += curve[t]
			peak = max(peak, held)
			fmt.Fprintf(&outline, "H%vV%v", g.axis.x(t), y(held))
		}
	}
	use := fmt.Sprintf("peak %d of %d", peak, capacity)
	g.titled(r.Name+": "+use, func() {
		g.text(margin, top+21, g.font, ink, shorten(r.Name, g.font, g.nameRoom))
		g.text(margin, top+34, smallFont, faintInk, use)
		g.path(loadFill, "M%v %v%sz", g.axis.left, bottom, &outline)
		for _, leave := range r.Leave {
			if from, to := g.axis.x(leave.Start), g.axis.x(leave.End); from < to {
				g.rect(from, y(capacity), max(to-from, thinnest), loadHeight-headroom, leaveFill)
			}
		}
		g.path(capacityLine, "M%v %vh%v", g.axis.left, y(capacity), g.axis.width)
		g.path(frameLine, "M%v %vh%v", g.axis.left, bottom, g.axis.width)
	})
}
