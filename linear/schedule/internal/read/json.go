package read

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

func (r *reader) readJSON() {
	top := r.fields(r.tree(), "start", "now", "unit", "calendar", "resources", "stocks", "tasks", "links", "rows", "goal", "name", "note")
	r.jsonCalendar(top["start"], top["unit"], top["calendar"])
	if now := r.scalar(top["now"]); !isPlaceholder(now.text) {
		r.now = now
	}
	for _, list := range [...]struct {
		field string
		read  func(node)
	}{{"resources", r.jsonResource}, {"stocks", r.jsonStock}, {"tasks", r.jsonTask}, {"links", r.jsonLink}, {"rows", r.jsonRow}} {
		for n := range r.list(top[list.field]) {
			list.read(n)
		}
	}
	r.jsonGoal(top["goal"])
}

func (r *reader) jsonCalendar(start, unit, days node) {
	if r.expect(unit, scalarNode) && r.options.Unit == nil {
		stated, err := ParseUnit(unit.text)
		if err != nil {
			r.fail(unit.at, "%v", err)
		}
		r.options.Unit = &stated
	}
	fields, hoursAt := r.fields(days, "work", "hours", "off"), nowhere
	if len(r.options.Hours) == 0 {
		r.options.Hours, hoursAt = r.jsonHours(fields["hours"]), fields["hours"].at
	}
	r.setClock(hoursAt)
	delete(fields, "hours") // they say how long a day is, even with no dates

	if r.expect(start, scalarNode) && r.options.Start.IsZero() {
		r.options.Start = r.date(start.word)
	}
	if len(fields) > 0 && r.options.Start.IsZero() {
		r.fail(days.at, "a calendar needs a start date")
	}
	if len(r.options.Work) == 0 {
		r.options.Work = r.jsonWeekdays(fields["work"])
	}
	for n := range r.list(fields["off"]) {
		r.options.Off = append(r.options.Off, r.date(r.scalar(n)))
	}
	r.setCalendar()
}

func (r *reader) jsonResource(n node) {
	fields := r.part(part.Resource.At(len(r.project.Resources)), n, "name", "capacity", "off", "work", "hours", "setups", "note")
	resource := Resource{
		Name: r.scalar(fields["name"]).text, Capacity: 1,
		Work: r.jsonWeekdays(fields["work"]), Hours: r.jsonHours(fields["hours"]), Setups: r.jsonSetups(fields["setups"]),
	}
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
	if r.project.Calendar != nil {
		return r.leave(r.stamp(from.word, r.options.Order), r.stamp(to.word, r.options.Order), n.at)
	}
	r.refuseDate(from.word)
	r.refuseDate(to.word)
	first, last := Time(r.integer(from.word)), Time(r.integer(to.word))
	if last < first {
		r.fail(n.at, "the leave ends before it starts")
	}
	return calendar.Span{Start: first, End: min(last, Time(shop.MaxTime)) + 1}
}

func (r *reader) jsonTask(n node) {
	at := part.Task.At(len(r.project.Tasks))
	fields := r.part(at, n, append(taskFields(), "modes")...)
	task := Task{
		Name: r.scalar(fields["name"]).text, After: r.names(fields["after"]), OneOf: r.names(fields["oneOf"]),
		Needs: jsonAmounts[Amount](r, fields["needs"]), Family: r.scalar(fields["family"]).text, Parent: r.scalar(fields["parent"]).text,
		Takes: jsonAmounts[Quantity](r, fields["takes"]), Gives: jsonAmounts[Quantity](r, fields["gives"]),
	}
	for _, name := range scalarFields() {
		if field := fields[name]; r.expect(field, scalarNode) && (name == "duration" || !isPlaceholder(field.text)) {
			r.setScalar(&task, name, field.word)
		}
	}
	if fields["modes"].kind != absent {
		task.Modes = r.jsonModes(at, fields)
	} else if fields["duration"].kind == absent {
		r.untimed = append(r.untimed, at.Index)
	}
	r.addTask(task, n.at)
}

func (r *reader) jsonLink(n node) {
	fields := r.part(part.Link.At(len(r.project.Links)), n, "from", "to", "min", "max", "fromStart", "toEnd", "elapsed", "note")
	if fields["from"].kind == absent || fields["to"].kind == absent {
		r.fail(n.at, `a link needs "from" and "to"`)
	}
	link := Link{
		From: r.scalar(fields["from"]).text, To: r.scalar(fields["to"]).text, Max: r.lag(fields["max"]),
		FromStart: r.boolean(fields["fromStart"]), ToEnd: r.boolean(fields["toEnd"]), Elapsed: r.boolean(fields["elapsed"]),
	}
	if least := fields["min"]; r.expect(least, scalarNode) {
		l, err := r.scale.parse(least.text, plain)
		if link.Elapsed {
			l = l.elapsed()
		}
		link.Min, link.Elapsed = momentAt(r.measured(least.word, l, err)), l.isElapsed
	}
	r.project.Links = append(r.project.Links, link)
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
	goal := &r.project.Goal
	weights := map[string]*int64{
		"makespan": &goal.Makespan, "lateTasks": &goal.LateTasks, "earliness": &goal.Earliness, "setups": &goal.Setups, "changes": &goal.Changes,
	}
	names := []string{"makespan", "lateness", "lateTasks", "earliness", "setups", "changes"}
	switch i := slices.IndexFunc(names, func(name string) bool { return fieldKey(name) == fieldKey(n.text) }); {
	case n.kind == absent:
		r.setDefaultGoal()
	case n.kind != scalarNode:
		fields := r.part(part.Goal.At(0), n, append(names, "starts")...)
		for _, name := range names {
			if weight, ok := weights[name]; ok {
				*weight = r.number(fields[name])
			}
		}
		goal.Lateness, goal.Starts = r.boolean(fields["lateness"]), r.jsonTerms(fields["starts"])
	case i < 0:
		r.fail(n.at, "%s", unknown("goal", n.text, names))
	case names[i] == "lateness":
		goal.Lateness = true
	case names[i] != "makespan": // which the zero goal is
		*weights[names[i]] = 1
	}
}
