package chart

import (
	"fmt"
	"strings"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

const (
	trackHeight pixels = 20
	loadHeight  pixels = 30
	lanePadding pixels = 5
	mostTracks         = 6 // a lane with more shows only its load
)

// The colours of groups are pale, so that names can be read on them. The page has the same.
var groupFills = [...]paint{
	`fill="#8fb8ea"`, `fill="#f5b183"`, `fill="#93d3a2"`, `fill="#c9aeea"`, `fill="#7fd3d8"`,
	`fill="#f2a7c3"`, `fill="#c6d67e"`, `fill="#d2b59b"`, `fill="#a9aff2"`, `fill="#f5a19b"`,
}

const ungroupedFill paint = `fill="#c5d3e3"`

// shownTracks returns those that the picture has room for.
func (l lane) shownTracks() [][]TaskID {
	if len(l.Tracks) > mostTracks {
		return nil
	}
	return l.Tracks
}

func (l lane) height() pixels {
	height := pixels(len(l.shownTracks())) * trackHeight
	if l.Load != nil {
		height += loadHeight
	}
	return max(height, 26) + 2*lanePadding
}

func (g *gantt) lanesHeight() (height pixels) {
	if len(g.Lanes) > 0 {
		height = axisHeight + 8
	}
	for _, l := range g.Lanes {
		height += l.height()
	}
	return height
}

// drawLanes draws the dates and a lane for each resource, from top down.
func (g *gantt) drawLanes(top pixels) {
	if len(g.Lanes) == 0 {
		return
	}
	top, bottom := top+axisHeight+8, top+g.lanesHeight()
	g.text(margin, top-6, smallFont, strongInk, "Resources")
	g.axis.drawLabels(g.canvas, top)
	g.axis.drawGrid(g.canvas, top, bottom)
	y := top
	for i, l := range g.Lanes {
		g.drawLane(g.plan.Resources[i], l, y)
		y += l.height()
	}
	g.drawNow(top, bottom)
}

func (g *gantt) drawLane(r Resource, l lane, top pixels) {
	bottom, use := top+l.height(), fmt.Sprintf("%d%% busy", r.Busy)
	if l.Load != nil {
		use = "peak " + shop.InWholes(int64(l.Peak), int64(r.Shares)) + " of " + shop.InWholes(int64(r.Capacity), int64(r.Shares))
	}
	g.titled(string(r.Name)+": "+use, func() {
		g.text(margin, top+16, g.font, ink, shorten(string(r.Name), g.font, g.nameRoom))
		g.text(margin, top+29, smallFont, faintInk, use)
		y := top + lanePadding
		if l.Load == nil {
			y = (top + bottom - trackHeight) / 2
		} else {
			g.drawLoad(r, l, bottom)
		}
		g.drawSpans(r.Leave, top+1, l.height()-2, leaveFill)
		g.drawSpans(r.Setups, y+5, trackHeight-10, setupFill)
		for i, track := range l.shownTracks() {
			for _, id := range track {
				g.drawUse(id, y+pixels(i)*trackHeight)
			}
		}
		g.path(frameLine, "M%v %vh%v", g.axis.left, bottom, g.axis.width)
	})
}

// drawUse draws a task on the track below top.
func (g *gantt) drawUse(id TaskID, top pixels) {
	const size = 10
	t, fill := g.plan.Tasks[id], ungroupedFill
	if len(g.Groupings) > 0 && g.Groupings[0].Groups[id] != noGroup {
		fill = groupFills[int(g.Groupings[0].Groups[id])%len(groupFills)]
	}
	from, to := g.axis.x(t.Start), g.axis.x(t.End)
	g.titled(g.title(t), func() {
		g.rect(from, top+1, max(to-from-1, thinnest), trackHeight-2, fill+` rx="2"`)
		g.drawSpans(t.Pauses, top+1, trackHeight-2, pauseVeil)
		if t.Late > 0 {
			g.drawSpans([]Span{{max(*t.Due, t.Start), t.End}}, top+trackHeight-3, 2, alarmFill)
		}
		if label := firstWords(string(t.Name), size, to-from-6); label != "" {
			g.text(from+3, top+14, size, ink, label)
		}
	})
}

// drawLoad draws how much of r is held at each time, in the band above bottom. Work that has begun can pass the capacity.
func (g *gantt) drawLoad(r Resource, l lane, bottom pixels) {
	y := func(a Amount) pixels { return bottom - loadHeight*pixels(a)/pixels(max(r.Capacity, l.Peak)) }
	fill := func(look paint, most Amount) {
		var outline strings.Builder
		for _, step := range l.Load {
			fmt.Fprintf(&outline, "H%vV%v", g.axis.x(step.From), y(min(step.Held, most)))
		}
		g.path(look, "M%v %v%sz", g.axis.left, bottom, &outline)
	}
	if l.Peak > r.Capacity {
		fill(alarmFill, l.Peak)
	}
	fill(loadFill, r.Capacity)
	g.path(capacityLine, "M%v %vh%v", g.axis.left, y(r.Capacity), g.axis.width)
}
