package schedule

func (r *reader) readJSON() {
	top := r.fields(r.tree(), "start", "calendar", "resources", "tasks", "links", "rows", "goal", "name", "note")
	r.jsonCalendar(top["start"], top["calendar"])
	for _, part := range [...]struct {
		field string
		read  func(node)
	}{{"resources", r.jsonResource}, {"tasks", r.jsonTask}, {"links", r.jsonLink}, {"rows", r.jsonRow}} {
		for n := range r.list(top[part.field]) {
			part.read(n)
		}
	}
	r.jsonGoal(top["goal"])
}

func (r *reader) jsonCalendar(start, calendar node) {
	if r.is(start, scalarNode) && r.start.IsZero() {
		r.start = r.date(start.word)
	}
	fields := r.fields(calendar, "work", "off")
	if len(fields) > 0 && r.start.IsZero() {
		r.fail(calendar.at, "a calendar needs a start date")
	}
	if work := fields["work"]; len(r.work) == 0 && work.kind != absent {
		for n := range r.list(work) {
			weekday, err := ParseWeekday(r.scalar(n).text)
			if err != nil {
				r.fail(n.at, "%v", err)
			}
			r.work = append(r.work, weekday)
		}
		if len(r.work) == 0 {
			r.fail(work.at, "a calendar needs a working weekday")
		}
	}
	for n := range r.list(fields["off"]) {
		r.off = append(r.off, r.date(r.scalar(n)))
	}
	r.setCalendar()
}

func (r *reader) jsonResource(n node) {
	fields := r.part(site{kind: resourcePart, index: len(r.project.Resources)}, n, "name", "capacity", "off", "note")
	resource := Resource{Name: r.scalar(fields["name"]).text, Capacity: 1}
	if capacity := fields["capacity"]; r.is(capacity, scalarNode) {
		resource.Capacity = r.capacity(Amount(r.integer(capacity.word)), capacity.at)
	}
	for off := range r.list(fields["off"]) {
		resource.Leave = append(resource.Leave, r.jsonLeave(off))
	}
	r.declareResource(resource, n.at)
}

// jsonLeave reads a day, or the days from one to another, both included.
func (r *reader) jsonLeave(n node) Span {
	from, to := n, n
	if n.kind == objectNode {
		fields := r.fields(n, "from", "to")
		from, to = fields["from"], fields["to"]
	}
	if !r.is(from, scalarNode) || !r.is(to, scalarNode) {
		r.fail(n.at, `expected a day, or "from" and "to"`)
	}
	span := Span{r.period(from.word).Start, r.period(to.word).End}
	backwards := span.End < span.Start
	if r.project.Calendar == nil {
		span.End = min(span.End, MaxTime) + 1
	} else {
		backwards = r.date(to.word).Before(r.date(from.word))
	}
	if backwards {
		r.fail(n.at, "the leave ends before it starts")
	}
	return span
}

func (r *reader) jsonTask(n node) {
	fields := r.part(site{kind: taskPart, index: len(r.project.Tasks)}, n, taskFields()...)
	task := Task{Name: r.scalar(fields["name"]).text, After: r.names(fields["after"]), OneOf: r.names(fields["oneOf"])}
	for need := range r.members(fields["needs"]) {
		task.need(need.key.text, Amount(r.integer(r.scalar(need))))
	}
	for _, name := range scalarFields() {
		if field := fields[name]; r.is(field, scalarNode) && (name == "duration" || !isPlaceholder(field.text)) {
			r.setScalar(&task, name, field.word)
		}
	}
	if fields["duration"].kind == absent {
		r.fail(n.at, noDuration)
	}
	r.addTask(task, n.at)
}

func (r *reader) jsonLink(n node) {
	fields := r.part(site{kind: linkPart, index: len(r.project.Links)}, n, "from", "to", "min", "max", "fromStart", "note")
	if fields["from"].kind == absent || fields["to"].kind == absent {
		r.fail(n.at, `a link needs "from" and "to"`)
	}
	r.project.Links = append(r.project.Links, Link{
		From: r.scalar(fields["from"]).text, To: r.scalar(fields["to"]).text,
		Min: r.moment(fields["min"]), Max: r.moment(fields["max"]), FromStart: r.boolean(fields["fromStart"]),
	})
}

func (r *reader) jsonRow(n node) {
	fields := r.part(site{kind: rowPart, index: len(r.project.Rows)}, n, "name", "terms", "min", "max", "note")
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
		fields := r.part(site{kind: goalPart}, n, "makespan", "lateness", "starts")
		r.project.Goal = Goal{int64(r.moment(fields["makespan"]).time), r.boolean(fields["lateness"]), r.jsonTerms(fields["starts"])}
	case fieldKey(n.text) == "lateness":
		r.project.Goal.Lateness = true
	case fieldKey(n.text) != "makespan":
		r.fail(n.at, "%s", unknown("goal", n.text, []string{"makespan", "lateness"}))
	}
}
