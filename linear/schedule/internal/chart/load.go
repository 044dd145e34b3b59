package chart

import (
	"fmt"
	"strings"
)

// drawLoad draws how much of r is held at each time, in the band below top.
func (g *gantt) drawLoad(r Resource, top pixels) {
	const headroom = 8
	var (
		capacity = r.Capacity
		bottom   = top + loadHeight
		outline  strings.Builder
		peak     Amount
	)
	y := func(a Amount) pixels { return bottom - (loadHeight-headroom)*pixels(a)/pixels(capacity) }
	for _, step := range g.plan.load(r) {
		peak = max(peak, step.held)
		fmt.Fprintf(&outline, "H%vV%v", g.axis.x(step.from), y(step.held))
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
		g.drawSpans(r.Setups, (y(capacity)+bottom)/2, (bottom-y(capacity))/2, setupFill)
		g.path(capacityLine, "M%v %vh%v", g.axis.left, y(capacity), g.axis.width)
		g.path(frameLine, "M%v %vh%v", g.axis.left, bottom, g.axis.width)
	})
}
