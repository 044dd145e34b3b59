package schedule

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"time"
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

// WriteGantt draws s, a schedule of p, as an SVG picture. Each task has a row, in order of
// start, with a bar, or a diamond if it takes no time. The [CriticalChain] has its own colour.
// Below, each resource shows its load against its capacity, and its leave.
// Times are dates if p has a calendar. A name that is too long is shortened, and is whole in its tooltip.
// If s is not a schedule of p, that is an error and nothing is written.
func (s *Schedule) WriteGantt(w io.Writer, p *Project) error {
	chain, err := CriticalChain(p, s.Tasks)
	if err != nil {
		return err
	}
	g := &gantt{canvas: canvas{bufio.NewWriter(w)}, project: p, schedule: s, dates: p.TaskDates(), critical: map[string]bool{}}
	for _, name := range chain {
		g.critical[name] = true
	}
	g.layOut()
	g.draw()
	return g.Flush()
}

// A gantt is a chart being drawn.
type gantt struct {
	canvas
	project  *Project
	schedule *Schedule
	dates    *TaskDates // nil without a calendar
	critical map[string]bool

	axis                *timeAxis
	order               []int // the tasks, from the top down
	font, row, nameRoom pixels
}

func (g *gantt) layOut() {
	width := pixels(920)
	g.font, g.row = 13, 26
	if len(g.project.Tasks) > roomyTasks {
		width, g.font, g.row = 1280, smallFont, 15
	}
	g.nameRoom = 80
	for i, t := range g.project.Tasks {
		g.order = append(g.order, i)
		_, taken := g.choice(g.schedule.Tasks[i])
		g.nameRoom = max(g.nameRoom, textWidth(t.Name, g.font)+taken+1)
	}
	for _, r := range g.project.Resources {
		g.nameRoom = max(g.nameRoom, textWidth(r.Name, g.font))
	}
	g.nameRoom = min(g.nameRoom, widestName)
	slices.SortStableFunc(g.order, func(i, j int) int {
		a, b := g.schedule.Tasks[i], g.schedule.Tasks[j]
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})

	// The axis stretches to a deadline, unless that would squeeze the work.
	end := g.schedule.Makespan
	for _, t := range g.project.Tasks {
		if deadline, ok := t.Deadline.Time(); ok && deadline <= g.schedule.Makespan+g.schedule.Makespan/4 {
			end = max(end, deadline)
		}
	}
	left := 2*margin + g.nameRoom
	g.axis = newTimeAxis(left, width-left-margin, end, g.project.Calendar)
}

func (g *gantt) draw() {
	blocks := slices.Collect(slices.Chunk(g.order, tasksPerAxis))
	height := titleHeight + pixels(len(blocks))*axisHeight + pixels(len(g.order))*g.row + margin
	if n := len(g.project.Resources); n > 0 {
		height += axisHeight + 8 + pixels(n)*loadHeight
	}
	g.markup(ganttOpening, g.axis.left+g.axis.width+margin, height)
	g.text(margin, 32, 17, strongInk, g.heading())
	g.drawLegend(54)

	y := titleHeight
	for _, block := range blocks {
		g.drawTasks(block, y+axisHeight)
		y += axisHeight + pixels(len(block))*g.row
	}
	if resources := g.project.Resources; len(resources) > 0 {
		y += axisHeight + 8
		g.text(margin, y-6, smallFont, strongInk, "Resources")
		g.axis.drawLabels(g.canvas, y)
		g.axis.drawGrid(g.canvas, y, y+pixels(len(resources))*loadHeight)
		curves := loadCurves(g.project, g.schedule)
		for i, r := range resources {
			g.drawLoad(r, curves[r.Name], y+pixels(i)*loadHeight)
		}
	}
	g.markup("</svg>\n")
}

func (g *gantt) heading() string {
	counted := func(n int64, noun string) string {
		if n != 1 {
			noun += "s"
		}
		return fmt.Sprint(n, " ", noun)
	}
	tasks, makespan := counted(int64(len(g.order)), "task"), g.schedule.Makespan
	if g.project.Calendar == nil {
		return fmt.Sprintf("%s, makespan %d", tasks, makespan)
	}
	return fmt.Sprintf("%s in %s, %s", tasks, counted(int64(makespan), "working day"),
		datesFromTo(g.project.Calendar.Date(0), g.dates.End(g.schedule.Tasks)))
}

// period words the time that t takes from start on. With dates, it names the first day and the last.
func (g *gantt) period(t Task, start Time) string {
	if g.dates != nil {
		return datesFromTo(g.dates.Of(t, start))
	}
	return fromTo(fmt.Sprint(start), fmt.Sprint(start+t.Duration))
}

func datesFromTo(first, last time.Time) string {
	const layout = "2 Jan 2006"
	return fromTo(first.Format(layout), last.Format(layout))
}

func fromTo(from, to string) string {
	if from == to {
		return from
	}
	return from + " to " + to
}

// drawLegend explains, along the line y, the marks that the chart uses.
func (g *gantt) drawLegend(y pixels) {
	tasks, resources := g.project.Tasks, g.project.Resources
	x := margin
	swatch := func(look paint) func() { return func() { g.rect(x, y-9, 16, 10, look) } }
	for _, key := range []struct {
		label string
		used  bool
		draw  func()
	}{
		{"critical path", len(g.critical) > 0, swatch(criticalFill)},
		{"other tasks", len(g.critical) < len(tasks), swatch(taskFill)},
		{"milestone", slices.ContainsFunc(tasks, func(t Task) bool { return t.Duration == 0 }), func() { g.diamond(x+10, y-4, 6, faintInk) }},
		{"deadline", slices.ContainsFunc(tasks, g.showsDeadline), func() { g.drawDeadline(x+14, y-4, 6) }},
		{"load", len(resources) > 0, swatch(loadFill)},
		{"capacity", len(resources) > 0, func() { g.path(capacityLine, "M%v %vh18", x-1, y-4) }},
		{"leave", slices.ContainsFunc(resources, func(r Resource) bool { return len(r.Leave) > 0 }), swatch(leaveFill)},
	} {
		if key.used {
			key.draw()
			g.text(x+21, y, smallFont, faintInk, key.label)
			x += 38 + textWidth(key.label, smallFont)
		}
	}
}

func (g *gantt) showsDeadline(t Task) bool {
	deadline, ok := t.Deadline.Time()
	return ok && deadline <= g.axis.end
}

func (g *gantt) drawDeadline(x, y, radius pixels) {
	g.path(deadlineLine, "M%v %vh4v%vh-4", x-4, y-radius, 2*radius)
}

// drawTasks draws a row for each of tasks from top down, and the dates above them.
func (g *gantt) drawTasks(tasks []int, top pixels) {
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
		g.drawTask(g.project.Tasks[i], g.schedule.Tasks[i], middle(row))
	}
}

func (g *gantt) drawTask(t Task, at Placement, y pixels) {
	title, nameInk, fill := t.Name+": "+g.period(t, at.Start), ink, taskFill
	if at.Resource != "" {
		title += ", " + at.Resource
	}
	if g.critical[t.Name] {
		title, nameInk, fill = title+", critical", strongInk, criticalFill
	}
	from, to, radius, baseline := g.axis.x(at.Start), g.axis.x(at.End), g.barRadius(), y+g.font*0.35
	g.titled(title, func() {
		choice, taken := g.choice(at)
		g.text(margin, baseline, g.font, nameInk, shorten(t.Name, g.font, g.nameRoom-taken))
		if choice != "" {
			g.text(g.axis.left-10, baseline, smallFont, faintInk+flushRight, choice)
		}
		if len(g.order) > roomyTasks {
			g.drawLeader(t, at, y)
		}
		if at.Start == at.End {
			g.diamond(from, y, radius, fill)
		} else {
			g.rect(from, y-radius, max(to-from, thinnest), 2*radius, fill+` rx="2"`)
		}
		if deadline, _ := t.Deadline.Time(); g.showsDeadline(t) {
			g.drawDeadline(g.axis.x(deadline), y, radius+1)
		}
	})
}

// drawLeader leads the eye from a name to its bar, and writes the times beside it, since the axis of a large chart is coarse and far.
func (g *gantt) drawLeader(t Task, at Placement, y pixels) {
	const size, gap = 9, 8
	label, from, to := g.period(t, at.Start), g.axis.x(at.Start), g.axis.x(at.End)
	if deadline, _ := t.Deadline.Time(); g.showsDeadline(t) {
		to = g.axis.x(deadline)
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
func (g *gantt) choice(at Placement) (label string, room pixels) {
	if at.Resource == "" {
		return "", 0
	}
	label = shorten(at.Resource, smallFont, widestName/3)
	return label, textWidth(label, smallFont) + 10
}

// drawArrows leads from the end of each task down to the start of those that come after it.
func (g *gantt) drawArrows(middle func(row int) pixels) {
	rows := map[string]int{}
	for row, i := range g.order {
		rows[g.project.Tasks[i].Name] = row
	}
	arrow := func(above, below int) {
		if above < below {
			next := g.schedule.Tasks[g.order[below]]
			from, to := g.axis.x(g.schedule.Tasks[g.order[above]].End), g.axis.x(next.Start)
			if from <= to {
				to += min(6, (g.axis.x(next.End)-to)/2)
				g.path(arrowLine, "M%v %vH%vV%v", from, middle(above), to, middle(below)-g.barRadius())
			}
		}
	}
	for _, t := range g.project.Tasks {
		for _, name := range t.After {
			arrow(rows[name], rows[t.Name])
		}
	}
	for _, link := range g.project.Links {
		if !link.FromStart {
			arrow(rows[link.From], rows[link.To])
		}
	}
}
