package read

import (
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

func (r *reader) readJSON() {
	top := r.fields(r.tree(), "start", "calendar", "resources", "tasks", "links", "rows", "goal", "name", "note")
	r.jsonCalendar(top["start"], top["calendar"])
	for _, list := range [...]struct {
		field string
		read  func(node)
	}{{"resources", r.jsonResource}, {"tasks", r.jsonTask}, {"links", r.jsonLink}, {"rows", r.jsonRow}} {
		for n := range r.list(top[list.field]) {
			list.read(n)
		}
	}
	r.jsonGoal(top["goal"])
}

func (r *reader) jsonCalendar(start, days node) {
	if r.expect(start, scalarNode) && r.options.Start.IsZero() {
		r.options.Start = r.date(start.word)
	}
	fields := r.fields(days, "work", "off")
	if len(fields) > 0 && r.options.Start.IsZero() {
		r.fail(days.at, "a calendar needs a start date")
	}
	if work := fields["work"]; len(r.options.Work) == 0 && work.kind != absent {
		for n := range r.list(work) {
			weekday, err := ParseWeekday(r.scalar(n).text)
			if err != nil {
				r.fail(n.at, "%v", err)
			}
			r.options.Work = append(r.options.Work, weekday)
		}
		if len(r.options.Work) == 0 {
			r.fail(work.at, "a calendar needs a working weekday")
		}
	}
	for n := range r.list(fields["off"]) {
		r.options.Off = append(r.options.Off, r.date(r.scalar(n)))
	}
	r.setCalendar()
}

func (r *reader) jsonResource(n node) {
	fields := r.part(part.Resource.At(len(r.project.Resources)), n, "name", "capacity", "off", "note")
	resource := Resource{Name: r.scalar(fields["name"]).text, Capacity: 1}
	if capacity := fields["capacity"]; r.expect(capacity, scalarNode) {
		resource.Capacity = r.capacity(Amount(r.integer(capacity.word)), capacity.at)
	}
	for off := range r.list(fields["off"]) {
		resource.Leave = append(resource.Leave, r.jsonLeave(off))
	}
	r.declareResource(resource, n.at)
}

// jsonLeave reads a day, or the days from one to another, both included.
func (r *reader) jsonLeave(n node) calendar.Span {
	from, to := n, n
	if n.kind == objectNode {
		fields := r.fields(n, "from", "to")
		from, to = fields["from"], fields["to"]
	}
	if !r.expect(from, scalarNode) || !r.expect(to, scalarNode) {
		r.fail(n.at, `expected a day, or "from" and "to"`)
	}
	span := calendar.Span{Start: r.period(from.word).Start, End: r.period(to.word).End}
	backwards := span.End < span.Start
	if r.project.Calendar == nil {
		span.End = min(span.End, Time(shop.MaxTime)) + 1
	} else {
		backwards = r.date(to.word).Before(r.date(from.word))
	}
	if backwards {
		r.fail(n.at, "the leave ends before it starts")
	}
	return span
}

func (r *reader) jsonTask(n node) {
	fields := r.part(part.Task.At(len(r.project.Tasks)), n, taskFields()...)
	task := Task{Name: r.scalar(fields["name"]).text, After: r.names(fields["after"]), OneOf: r.names(fields["oneOf"])}
	for need := range r.members(fields["needs"]) {
		task.need(need.key.text, Amount(r.integer(r.scalar(need))))
	}
	for _, name := range scalarFields() {
		if field := fields[name]; r.expect(field, scalarNode) && (name == "duration" || !isPlaceholder(field.text)) {
			r.setScalar(&task, name, field.word)
		}
	}
	if fields["duration"].kind == absent {
		r.fail(n.at, noDuration)
	}
	r.addTask(task, n.at)
}

func (r *reader) jsonLink(n node) {
	fields := r.part(part.Link.At(len(r.project.Links)), n, "from", "to", "min", "max", "fromStart", "note")
	if fields["from"].kind == absent || fields["to"].kind == absent {
		r.fail(n.at, `a link needs "from" and "to"`)
	}
	r.project.Links = append(r.project.Links, Link{
		From: r.scalar(fields["from"]).text, To: r.scalar(fields["to"]).text,
		Min: r.moment(fields["min"]), Max: r.moment(fields["max"]), FromStart: r.boolean(fields["fromStart"]),
	})
}

func (r *reader) jsonRow(n node) {
	fields := r.part(part.Row.At(len(r.project.Rows)), n, "name", "terms", "min", "max", "note")
	r.project.Rows = append(r.project.Rows, Row{
		Name: r.scalar(fields["name"]).text, Terms: r.jsonTerms(fields["terms"]),
		Lower: r.moment(fields["min"]), Upper: r.moment(fields["max"]),
	})
}

func (r *reader) jsonTerms(n node) (terms []Term) {
	for term := range r.members(n) {
		terms = append(terms, Term{term.key.text, r.integer(r.scalar(term))})
	}
	return terms
}

func (r *reader) jsonGoal(n node) {
	switch {
	case n.kind == absent:
		r.setDefaultGoal()
	case n.kind != scalarNode:
		fields := r.part(part.Goal.At(0), n, "makespan", "lateness", "starts")
		r.project.Goal = Goal{int64(r.moment(fields["makespan"]).Time), r.boolean(fields["lateness"]), r.jsonTerms(fields["starts"])}
	case fieldKey(n.text) == "lateness":
		r.project.Goal.Lateness = true
	case fieldKey(n.text) != "makespan":
		r.fail(n.at, "%s", unknown("goal", n.text, []string{"makespan", "lateness"}))
	}
}
