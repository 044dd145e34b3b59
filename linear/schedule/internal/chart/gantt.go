package chart

import (
	"bufio"
	"io"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

const (
	margin      pixels = 20
	titleHeight pixels = 62
	axisHeight  pixels = 38
	loadHeight  pixels = 42
	widestName  pixels = 230
	thinnest    pixels = 1.5 // what lasts any time at all can be seen
	smallFont   pixels = 11

	roomyTasks   = 40 // up to so many, rows are tall and precedences are drawn
	tasksPerAxis = 50 // after so many rows the dates are written again, to stay in sight
)

// Blue and orange stay apart for the colour-blind, and critical names are also bold.
const (
	ink          paint = `fill="#1f2933"`
	faintInk     paint = `fill="#616e7c"`
	strongInk          = ink + ` font-weight="bold"`
	centred      paint = ` text-anchor="middle"`
	flushRight   paint = ` text-anchor="end"`
	stripeFill   paint = `fill="#f5f7fa"`
	taskFill     paint = `fill="#5b8fd0"`
	criticalFill paint = `fill="#e2622b"`
	loadFill     paint = `fill="#86c5b4"`
	leaveFill    paint = `fill="url(#leave)"`
	pauseVeil    paint = `fill="#fff" fill-opacity="0.7"`
	setupFill    paint = `fill="#e9c46a"`
	gridLine     paint = `fill="none" stroke="#e4e7eb"`
	frameLine    paint = `fill="none" stroke="#b8c1cc"`
	leaderLine   paint = `fill="none" stroke="#cbd2d9" stroke-dasharray="1 3"`
	capacityLine paint = `fill="none" stroke="#2d6a5a" stroke-dasharray="4 3"`
	arrowLine    paint = `fill="none" stroke="#7b8794" marker-end="url(#arrow)"`
	deadlineLine paint = `fill="none" stroke="#1f2933" stroke-width="1.5"`
)

const ganttOpening = `<svg xmlns="http://www.w3.org/2000/svg" width="%v" height="%v" viewBox="0 0 %[1]v %[2]v" font-family="Helvetica, Arial, sans-serif">
<title>Gantt chart</title>
<defs>
<pattern id="leave" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="5" height="5" fill="#f0f2f5"/><rect width="1.5" height="5" fill="#9aa5b1"/></pattern>
<marker id="arrow" markerWidth="5" markerHeight="6" refX="5" refY="3" orient="auto"><path d="M0 0L5 3 0 6z" fill="#7b8794"/></marker>
</defs>
<rect width="%[1]v" height="%[2]v" fill="#fff"/>
`

// WriteSVG draws p as a Gantt chart: a row for each task in order of start, and below them the load of each resource.
func (p *Plan) WriteSVG(w io.Writer) error {
	g := &gantt{canvas: canvas{bufio.NewWriter(w)}, plan: p, order: p.byStart()}
	g.layOut()
	g.draw()
	return g.Flush()
}

// A gantt is a chart being drawn.
type gantt struct {
	canvas
	plan  *Plan
	order []TaskID // from the top down

	axis                *timeAxis
	font, row, nameRoom pixels
}

func (g *gantt) layOut() {
	width := pixels(920)
	g.font, g.row = 13, 26
	if len(g.plan.Tasks) > roomyTasks {
		width, g.font, g.row = 1280, smallFont, 15
	}
	g.nameRoom = 80
	for _, t := range g.plan.Tasks {
		_, taken := g.choice(t)
		g.nameRoom = max(g.nameRoom, textWidth(t.Name, g.font)+taken+1)
	}
	for _, r := range g.plan.Resources {
		g.nameRoom = max(g.nameRoom, textWidth(r.Name, g.font))
	}
	g.nameRoom = min(g.nameRoom, widestName)
	left := 2*margin + g.nameRoom
	g.axis = newTimeAxis(left, width-left-margin, g.plan.AxisEnd(), g.plan.Calendar)
}

func (g *gantt) draw() {
	blocks := slices.Collect(slices.Chunk(g.order, tasksPerAxis))
	height := titleHeight + pixels(len(blocks))*axisHeight + pixels(len(g.order))*g.row + margin
	if n := len(g.plan.Resources); n > 0 {
		height += axisHeight + 8 + pixels(n)*loadHeight
	}
	g.markup(ganttOpening, g.axis.left+g.axis.width+margin, height)
	g.text(margin, 32, 17, strongInk, g.plan.heading())
	g.drawLegend(54)

	y := titleHeight
	for _, block := range blocks {
		g.drawTasks(block, y+axisHeight)
		y += axisHeight + pixels(len(block))*g.row
	}
	if resources := g.plan.Resources; len(resources) > 0 {
		y += axisHeight + 8
		g.text(margin, y-6, smallFont, strongInk, "Resources")
		g.axis.drawLabels(g.canvas, y)
		g.axis.drawGrid(g.canvas, y, y+pixels(len(resources))*loadHeight)
		for i, r := range resources {
			g.drawLoad(r, y+pixels(i)*loadHeight)
		}
	}
	g.markup("</svg>\n")
}

// drawLegend explains, along the line y, the marks that the chart uses.
func (g *gantt) drawLegend(y pixels) {
	tasks, resources := g.plan.Tasks, g.plan.Resources
	x := margin
	swatch := func(look paint) func() { return func() { g.rect(x, y-9, 16, 10, look) } }
	for _, key := range []struct {
		label string
		used  bool
		draw  func()
	}{
		{"critical path", slices.ContainsFunc(tasks, func(t Task) bool { return t.IsCritical }), swatch(criticalFill)},
		{"other tasks", slices.ContainsFunc(tasks, func(t Task) bool { return !t.IsCritical }), swatch(taskFill)},
		{"paused", slices.ContainsFunc(tasks, func(t Task) bool { return len(t.Pauses) > 0 }), func() { swatch(taskFill)(); swatch(pauseVeil)() }},
		{"milestone", slices.ContainsFunc(tasks, func(t Task) bool { return t.Start == t.End }), func() { g.diamond(x+10, y-4, 6, faintInk) }},
		{"deadline", slices.ContainsFunc(tasks, g.showsDeadline), func() { g.drawDeadline(x+14, y-4, 6) }},
		{"load", len(resources) > 0, swatch(loadFill)},
		{"capacity", len(resources) > 0, func() { g.path(capacityLine, "M%v %vh18", x-1, y-4) }},
		{"leave", slices.ContainsFunc(resources, func(r Resource) bool { return len(r.Leave) > 0 }), swatch(leaveFill)},
		{"setup", slices.ContainsFunc(resources, func(r Resource) bool { return len(r.Setups) > 0 }), swatch(setupFill)},
	} {
		if key.used {
			key.draw()
			g.text(x+21, y, smallFont, faintInk, key.label)
			x += 38 + textWidth(key.label, smallFont)
		}
	}
}

func (g *gantt) showsDeadline(t Task) bool { return t.HasDeadline && t.Deadline <= g.axis.end }

func (g *gantt) drawDeadline(x, y, radius pixels) {
	g.path(deadlineLine, "M%v %vh4v%vh-4", x-4, y-radius, 2*radius)
}

// drawTasks draws a row for each of tasks from top down, and the dates above them.
func (g *gantt) drawTasks(tasks []TaskID, top pixels) {
	middle := func(row int) pixels { return top + (pixels(row)+0.5)*g.row }
	for row := 1; row < len(tasks); row += 2 {
		g.rect(margin/2, middle(row)-g.row/2, g.axis.left+g.axis.width-margin/2, g.row, stripeFill)
	}
	g.axis.drawLabels(g.canvas, top)
	g.axis.drawGrid(g.canvas, top, top+pixels(len(tasks))*g.row)
	if len(g.order) <= roomyTasks {
		g.drawArrows(middle)
	}
	for row, i := range tasks {
		g.drawTask(g.plan.Tasks[i], middle(row))
	}
}

func (g *gantt) drawTask(t Task, y pixels) {
	title, nameInk, fill := t.Name+": "+g.plan.period(t), ink, taskFill
	if t.Chosen != "" {
		title += ", " + t.Chosen
	}
	if t.IsCritical {
		title, nameInk, fill = title+", critical", strongInk, criticalFill
	}
	from, to, radius, baseline := g.axis.x(t.Start), g.axis.x(t.End), g.barRadius(), y+g.font*0.35
	g.titled(title, func() {
		choice, taken := g.choice(t)
		g.text(margin, baseline, g.font, nameInk, shorten(t.Name, g.font, g.nameRoom-taken))
		if choice != "" {
			g.text(g.axis.left-10, baseline, smallFont, faintInk+flushRight, choice)
		}
		if len(g.order) > roomyTasks {
			g.drawLeader(t, y)
		}
		if t.Start == t.End {
			g.diamond(from, y, radius, fill)
		} else {
			g.rect(from, y-radius, max(to-from, thinnest), 2*radius, fill+` rx="2"`)
		}
		g.drawSpans(t.Pauses, y-radius, 2*radius, pauseVeil)
		if g.showsDeadline(t) {
			g.drawDeadline(g.axis.x(t.Deadline), y, radius+1)
		}
	})
}

// drawSpans draws a band for each span of time.
func (g *gantt) drawSpans(spans []calendar.Span, top, height pixels, look paint) {
	for _, s := range spans {
		g.rect(g.axis.x(s.Start), top, g.axis.x(s.End)-g.axis.x(s.Start), height, look)
	}
}

// drawLeader leads the eye from a name to its bar, and writes the times beside it, since the axis of a large chart is coarse and far.
func (g *gantt) drawLeader(t Task, y pixels) {
	const size, gap = 9, 8
	label, from, to := g.plan.period(t), g.axis.x(t.Start), g.axis.x(t.End)
	if g.showsDeadline(t) {
		to = g.axis.x(t.Deadline)
	}
	switch room := textWidth(label, size) + gap; {
	case to+room <= g.axis.left+g.axis.width:
		g.text(to+gap, y+3, size, faintInk, label)
	case from-room >= g.axis.left:
		g.text(from-gap, y+3, size, faintInk+flushRight, label)
		from -= room
	}
	g.path(leaderLine, "M%v %vH%v", g.axis.left, y, from)
}

func (g *gantt) barRadius() pixels { return g.row * 0.32 }

// choice returns the label for the resource that a task took, which stands at the right of its name, and the room that it needs.
func (g *gantt) choice(t Task) (label string, room pixels) {
	if t.Chosen == "" {
		return "", 0
	}
	label = shorten(t.Chosen, smallFont, widestName/3)
	return label, textWidth(label, smallFont) + 10
}

// drawArrows leads from the end of each task down to the start of those that come after it.
func (g *gantt) drawArrows(middle func(row int) pixels) {
	rows := make([]int, len(g.order)) // by task
	for row, id := range g.order {
		rows[id] = row
	}
	arrow := func(above, below int) {
		if above < below {
			next := g.plan.Tasks[g.order[below]]
			from, to := g.axis.x(g.plan.Tasks[g.order[above]].End), g.axis.x(next.Start)
			if from <= to {
				to += min(6, (g.axis.x(next.End)-to)/2)
				g.path(arrowLine, "M%v %vH%vV%v", from, middle(above), to, middle(below)-g.barRadius())
			}
		}
	}
	for _, p := range g.plan.Precedences {
		arrow(rows[p.From], rows[p.To])
	}
}
