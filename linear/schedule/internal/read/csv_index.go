package read

import (
	"fmt"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// indexRows makes the rows findable by id, outline number and name.
func (c *csvReader) indexRows() {
	var twice word
	c.ids, twice = c.number(func(r row) word { return r.id })
	if twice.text != "" {
		c.fail(twice.at, "two rows have the id %s", source.Quote(twice.text))
	}
	c.outlines, twice = c.number(func(r row) word { return r.outline })
	if twice.text != "" && !c.hasColumn("outlineLevel") {
		c.warn(twice.at, "two rows have the outline number %s, so the column is not used", source.Quote(twice.text))
	}
	for _, r := range c.rows {
		if w := r.outline; w.text != "" && !c.hasColumn("outlineLevel") && isoDate().MatchString(w.text) {
			c.fail(w.at, "a spreadsheet has turned this outline number into a date: give the column the format of text, and enter it again")
		}
	}
	c.indexNames()
}

var isoDate = lazy.Regexp(`^\d{4}-\d\d-\d\d$`)

func (c *csvReader) indexNames() {
	c.written, c.namesakes = new(spelling.Index), map[string][]rowID{}
	for i, r := range c.rows {
		if first, taken := c.written.FindExact(r.name.text); taken && r.name.text != "" {
			key := spelling.Key(r.name.text)
			if len(c.namesakes[key]) == 0 {
				c.namesakes[key] = []rowID{rowID(first)}
			}
			c.namesakes[key] = append(c.namesakes[key], rowID(i))
		}
		c.written.Add(r.name.text)
		c.hasNumberedNames = c.hasNumberedNames || r.name.text != "" && isNumber(r.name.text)
	}
}

// renameNamesakes tells rows of one name apart by their phases or else by their numbers, as in "Inspect (Roof)"
// and "Inspect (#7)". A phase comes first because it outlasts a new row. With neither, the name is an error later.
func (c *csvReader) renameNamesakes() {
	if len(c.rows) > len(c.written.Names()) { // phases were added
		c.indexNames()
	}
	taken := map[string]bool{}
	for i, r := range c.rows {
		rows := c.namesakes[spelling.Key(r.name.text)]
		if len(rows) == 0 || rows[0] != rowID(i) {
			continue
		}
		inPhase := map[string]int{}
		for _, id := range rows {
			inPhase[c.phaseName(id)]++
		}
		for _, id := range rows {
			r, phase := &c.rows[id], c.phaseName(id)
			var labels []string
			if inPhase[phase] == 1 && phase == "" {
				continue
			} else if inPhase[phase] == 1 {
				labels = append(labels, phase)
			}
			if code, ok := c.ids.codes[id]; ok {
				labels = append(labels, "#"+code)
			} else if code, ok := c.outlines.codes[id]; ok {
				labels = append(labels, code)
			} else if r.above != noRow || c.hasColumn("start") || c.hasNumberedLinks {
				labels = append(labels, fmt.Sprint("#", r.number))
			}
			for _, label := range labels {
				name := r.name.text + " (" + label + ")"
				if _, exists := c.written.FindExact(name); !exists && !taken[name] {
					r.task, taken[name] = name, true
					break
				}
			}
		}
	}
}

// phaseName returns the start of the name of a row's phase, or "".
func (c *csvReader) phaseName(id rowID) string {
	const longest = 200 // bytes, lest a long name be copied for each of many rows
	if above := c.rows[id].above; above != noRow {
		name := c.rows[above].task
		return strings.ToValidUTF8(name[:min(len(name), longest)], "")
	}
	return ""
}
