package chart

import (
	"bufio"
	"io"
	"slices"
)

const (
	margin      pixels = 20
	titleHeight pixels = 62
	axisHeight  pixels = 38
	indent      pixels = 12 // of the tasks of a phase
	deepest            = 5  // no task is indented further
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
	doneFill     paint = `fill="#b4bdc8"`
	alarmFill    paint = `fill="#c81e3c"`
	nowLine      paint = `fill="none" stroke="#7a3fc4" stroke-width="1.5"`
	ghostLine    paint = `fill="none" stroke="#7b8794" stroke-dasharray="3 2"`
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

// WriteSVG draws p as a Gantt chart: a row for each task, and a lane for each resource.
// The lanes come first if there are many tasks, since they then say more.
func (p *Plan) WriteSVG(w io.Writer) error {
	g := &gantt{canvas: canvas{bufio.NewWriter(w)}, plan: p, layout: p.layOut()}
	g.measure()
	g.draw()
	return g.Flush()
}

// A gantt is a chart being drawn.
type gantt struct {
	canvas
	layout
	plan *Plan

	axis                *timeAxis
	font, row, nameRoom pixels
}

func (g *gantt) measure() {
	width := pixels(920)
	g.font, g.row = 13, 26
	if len(g.plan.Tasks) > roomyTasks {
		width, g.font, g.row = 1280, smallFont, 15
	}
	g.nameRoom = 80
	for _, row := range g.Outline {
		t := g.plan.Tasks[row.Task]
		_, taken := g.choice(t)
		g.nameRoom = max(g.nameRoom, row.indent()+textWidth(string(t.Name), g.font)+taken+1)
	}
	for _, r := range g.plan.Resources {
		g.nameRoom = max(g.nameRoom, textWidth(string(r.Name), g.font))
	}
	g.nameRoom = min(g.nameRoom, widestName)
	left := 2*margin + g.nameRoom
	g.axis = newTimeAxis(left, width-left-margin, g.plan.AxisEnd(), g.plan.Calendar)
}

func (row outlineRow) indent() pixels { return indent * pixels(min(row.Depth, deepest)) }

func (g *gantt) draw() {
	blocks := slices.Collect(slices.Chunk(g.Outline, tasksPerAxis))
	height := titleHeight + pixels(len(blocks))*axisHeight + pixels(len(g.Outline))*g.row + margin
	keys, below := g.legend()
	g.markup(ganttOpening, g.axis.left+g.axis.width+margin, height+below+g.lanesHeight())
	g.text(margin, 32, 17, strongInk, g.plan.heading())
	g.drawLegend(keys, 54)

	y, lanesFirst := titleHeight+below, len(g.Outline) > roomyTasks
	if lanesFirst {
		g.drawLanes(y)
		y += g.lanesHeight()
	}
	for _, block := range blocks {
		g.drawTasks(block, y+axisHeight)
		y += axisHeight + pixels(len(block))*g.row
	}
	if !lanesFirst {
		g.drawLanes(y)
	}
	g.markup("</svg>\n")
}

// shows reports whether there is a mark, and it is on the axis.
func (g *gantt) shows(mark *Time) bool { return mark != nil && *mark >= 0 && *mark <= g.axis.end }

// drawNow rules the present from top to bottom.
func (g *gantt) drawNow(top, bottom pixels) {
	if g.shows(g.plan.Now) {
		g.path(nowLine, "M%v %vV%v", g.axis.x(*g.plan.Now), top, bottom)
	}
}

// drawDue points down at a due date.
func (g *gantt) drawDue(x, y, stem pixels, look paint) {
	g.path(look, "M%v %vl-4 -6h8zm-0.5 -1h1v%vh-1z", x, y, stem)
}

func (g *gantt) drawDeadline(x, y, radius pixels) {
	g.path(deadlineLine, "M%v %vh4v%vh-4", x-4, y-radius, 2*radius)
}

// drawTasks draws some rows from top down, and the dates above them.
func (g *gantt) drawTasks(rows []outlineRow, top pixels) {
	middle := func(row int) pixels { return top + (pixels(row)+0.5)*g.row }
	for row := 1; row < len(rows); row += 2 {
		g.rect(margin/2, middle(row)-g.row/2, g.axis.left+g.axis.width-margin/2, g.row, stripeFill)
	}
	bottom := top + pixels(len(rows))*g.row
	g.axis.drawLabels(g.canvas, top)
	g.axis.drawGrid(g.canvas, top, bottom)
	if len(g.Outline) <= roomyTasks {
		g.drawArrows(middle)
	}
	for i, row := range rows {
		g.drawTask(row, middle(i))
	}
	g.drawNow(top, bottom)
}

// title words a task for its tooltip.
func (g *gantt) title(t Task) string {
	title := string(t.Name) + ": " + g.plan.period(t)
	if t.Chosen != "" {
		title += ", " + string(t.Chosen)
	}
	if t.IsCritical {
		title += ", critical"
	}
	if t.Late > 0 {
		title += ", late by " + g.plan.length(t.Late)
	}
	return title
}

func (g *gantt) drawTask(row outlineRow, y pixels) {
	t, nameInk := g.plan.Tasks[row.Task], ink
	if t.IsCritical || t.IsPhase {
		nameInk = strongInk
	}
	baseline := y + g.font*0.35
	g.titled(g.title(t), func() {
		choice, taken := g.choice(t)
		g.text(margin+row.indent(), baseline, g.font, nameInk, shorten(string(t.Name), g.font, g.nameRoom-taken-row.indent()))
		if choice != "" {
			g.text(g.axis.left-10, baseline, smallFont, faintInk+flushRight, choice)
		}
		if len(g.Outline) > roomyTasks {
			g.drawLeader(t, y)
		}
		g.drawBar(t, y)
		g.drawMarks(t, y)
	})
}

// drawBar draws a task over the outline of where it was.
func (g *gantt) drawBar(t Task, y pixels) {
	from, to, radius, fill := g.axis.x(t.Start), g.axis.x(t.End), g.barRadius(), taskFill
	switch {
	case t.State == Done:
		fill = doneFill
	case t.IsCritical:
		fill = criticalFill
	}
	if g.showsGhost(t) {
		g.drawSpans([]Span{*t.Was}, y-radius-1, 2*radius+2, ghostLine)
	}
	switch {
	case t.Start == t.End:
		g.diamond(from, y, radius, fill)
	case t.IsPhase:
		g.drawPhase(from, max(to, from+thinnest), y)
	default:
		g.rect(from, y-radius, max(to-from, thinnest), 2*radius, fill+` rx="2"`)
	}
	g.drawSpans(t.Pauses, y-radius, 2*radius, pauseVeil)
}

func (g *gantt) showsGhost(t Task) bool { return t.Was != nil && !t.IsPhase && g.shows(&t.Was.Start) }

// drawPhase draws a bracket over the tasks below.
func (g *gantt) drawPhase(from, to, y pixels) {
	tip := min(4, (to-from)/2)
	g.path(ink, "M%v %vH%vv9l-%v -4H%vl-%[4]v 4z", from, y-4, to, tip, from+tip)
}

// drawMarks draws the deadline and the due date of a task, and underlines the time by which it is late.
func (g *gantt) drawMarks(t Task, y pixels) {
	radius, look := g.barRadius(), ink
	if g.shows(t.Deadline) {
		g.drawDeadline(g.axis.x(*t.Deadline), y, radius+1)
	}
	if t.Late > 0 {
		look = alarmFill
		g.drawSpans([]Span{{*t.Due, t.End}}, y+radius, 2, look)
	}
	if g.shows(t.Due) {
		g.drawDue(g.axis.x(*t.Due), y-radius+2, 2*radius, look)
	}
}

// drawSpans draws a band for each span of time.
func (g *gantt) drawSpans(spans []Span, top, height pixels, look paint) {
	for _, s := range spans {
		g.rect(g.axis.x(s.Start), top, max(g.axis.x(s.End)-g.axis.x(s.Start), thinnest), height, look)
	}
}

// drawLeader leads the eye from a name to its bar, and writes the times beside it, since the axis of a large chart is coarse and far.
func (g *gantt) drawLeader(t Task, y pixels) {
	const size, gap = 9, 8
	label, from, to := g.plan.period(t), g.axis.x(t.Start), g.axis.x(t.End)
	room := textWidth(label, size) + gap
	for _, mark := range [...]*Time{t.Due, t.Deadline} {
		if g.shows(mark) && g.axis.x(*mark) < to+room+gap { // it would be in the label's way
			to = max(to, g.axis.x(*mark))
		}
	}
	switch {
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
	label = shorten(string(t.Chosen), smallFont, widestName/3)
	return label, textWidth(label, smallFont) + 10
}

// drawArrows leads from the end of each task down to the start of those that come after it.
func (g *gantt) drawArrows(middle func(row int) pixels) {
	rows := make([]int, len(g.Outline)) // by task
	for i, row := range g.Outline {
		rows[row.Task] = i
	}
	arrow := func(above, below int) {
		if above < below {
			next := g.plan.Tasks[g.Outline[below].Task]
			from, to := g.axis.x(g.plan.Tasks[g.Outline[above].Task].End), g.axis.x(next.Start)
			if from <= to {
				to += min(6, (g.axis.x(next.End)-to)/2)
				g.path(arrowLine, "M%v %vH%vV%v", from, middle(above), to, middle(below)-g.barRadius())
			}
		}
	}
	for _, p := range g.plan.Precedences {
		if !p.FromStart && !p.ToEnd {
			arrow(rows[p.From], rows[p.To])
		}
	}
}
