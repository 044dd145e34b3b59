package read

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A table says which columns a sheet may have.
type table struct {
	headings map[string]meaning // by fieldKey
	// needs lists the sets of fields of which a sheet must have one.
	needs [][]string
}

// A meaning is the field that a heading stands for. A loose one gives way to any other column for that field.
type meaning struct {
	field   string
	isLoose bool
}

// unused is the field of a column whose cells are not read.
const unused = "note"

// newTable knows each field by its own name, and by the others that planning programs and people give it.
func newTable(fields []string, needs ...[]string) table {
	t := table{map[string]meaning{}, needs}
	for _, names := range [...]struct{ field, usual, loose string }{
		{"name", "task taskname activity activityname", "title primary primarycolumn"},
		{"duration", "days hours minutes", "originalduration plannedduration scheduledduration durationdays"},
		{"after", "predecessor predecessors dependson", "dependencies dependency predecessorids"},
		{"needs", "resources resourcenames", "resource resourcename assignedto assignee assignees"},
		{"due", "duedate", ""},
		{"release", "releasedate", ""},
		{unused, "notes comment comments remark remarks description", ""},
		{"id", "", "taskid activityid # no nr row rownumber tasknumber taskno"},
		{"parent", "parenttask parentid", ""},
		{"outlineNumber", "", "wbs wbscode"},
		{"start", "", "startdate begin begindate plannedstart plannedstartdate scheduledstart"},
		{"end", "", "finish finishdate enddate plannedfinish plannedfinishdate plannedend scheduledfinish"},
		{"actualStart", "actualstartdate", ""},
		{"actualEnd", "actualenddate actualfinish actualfinishdate", ""},
		{"remaining", "remainingduration", ""},
		{"percentComplete", "", "complete completed completion progress done pctcomplete activitycomplete"},
	} {
		if !slices.Contains(fields, names.field) {
			continue
		}
		for key := range strings.FieldsSeq(names.usual) {
			t.headings[key] = meaning{names.field, false}
		}
		for key := range strings.FieldsSeq(names.loose) {
			t.headings[key] = meaning{names.field, true}
		}
	}
	for _, field := range fields {
		t.headings[fieldKey(field)] = meaning{field, false}
	}
	return t
}

// headingKey is the fieldKey of a heading. A remark in brackets after it does not count.
func headingKey(heading string) string {
	heading, _, _ = strings.Cut(heading, "(")
	if trim(heading) == "#" {
		return "#"
	}
	return fieldKey(heading)
}

// lacks returns a field that a sheet needs and does not have, or "".
func (t table) lacks(has func(field string) bool) string {
	isMissing := func(field string) bool { return !has(field) }
	if slices.ContainsFunc(t.needs, func(set []string) bool { return !slices.ContainsFunc(set, isMissing) }) {
		return ""
	}
	return t.needs[0][slices.IndexFunc(t.needs[0], isMissing)]
}

// columns returns the field of each heading, or "" for a blank one, and keeps the headings by field.
func (r *reader) columns(headings []word, t table) []string {
	columns, chosen := make([]string, len(headings)), map[string]int{}
	meaningOf := func(i int) meaning { return t.headings[headingKey(headings[i].text)] }
	for i, heading := range headings {
		m := meaningOf(i)
		switch first, taken := chosen[m.field]; {
		case m.field == "" || m.field == unused:
			columns[i] = m.field
		case !taken || meaningOf(first).isLoose && !m.isLoose:
			chosen[m.field] = i
		case !m.isLoose:
			r.fail(heading.at, "there are two columns for %s", source.Quote(m.field))
		}
	}
	r.headings = map[string]word{}
	for field, i := range chosen {
		columns[i], r.headings[field] = field, headings[i]
	}
	var passed []word
	for i, heading := range headings {
		if heading.text = trim(heading.text); columns[i] == "" && heading.text != "" && r.err == nil {
			r.refuseSlip(heading, t)
			columns[i], passed = unused, append(passed, heading)
		}
	}
	if field := t.lacks(r.hasColumn); field != "" {
		r.fail(headings[0].at, "there is no column %s", source.Quote(field))
	}
	r.notePassedOver(passed)
	return columns
}

func (r *reader) hasColumn(field string) bool {
	_, ok := r.headings[field]
	return ok
}

// refuseSlip refuses an unknown heading that is a slip away from one that the sheet lacks.
// Flag is no slip for lag, nor is Start1, which planning programs keep for their users, for start.
func (r *reader) refuseSlip(heading word, t table) {
	key := headingKey(heading.text)
	if key == "" || key != strings.TrimRight(key, "0123456789") {
		return
	}
	candidates := slices.DeleteFunc(slices.Sorted(maps.Keys(t.headings)), func(known string) bool {
		m := t.headings[known]
		return known[0] != key[0] || m.field == unused || r.hasColumn(m.field) || len(known) < 3 || m.isLoose && len(known) < 6
	})
	if nearest, ok := source.Nearest(key, slices.Values(candidates)); ok {
		if field := t.headings[nearest].field; fieldKey(field) == nearest {
			nearest = field
		}
		r.fail(heading.at, "unknown column %s: did you mean %s? If not, rename it", source.Quote(heading.text), source.Quote(nearest))
	}
}

func (r *reader) notePassedOver(headings []word) {
	var names []string
	for _, heading := range headings {
		names = append(names, heading.text)
	}
	switch {
	case len(names) == 1:
		r.warn(headings[0].at, "the column %s is not used", quotedList(names))
	case len(names) > 1:
		r.warn(headings[0].at, "the columns %s are not used", quotedList(names))
	}
}

// quotedList words some names for a message.
func quotedList(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, source.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprint(len(names)-most, " more"))
	}
	if last := len(quoted) - 1; last > 0 {
		return strings.Join(quoted[:last], ", ") + " and " + quoted[last]
	}
	return strings.Join(quoted, "")
}
