package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A rowID is an index among the rows of a sheet that are tasks or phases.
type rowID int

const noRow rowID = -1

// A row is what the first pass keeps of a record: all that other rows may depend on.
type row struct {
	position
	name, id, outline, level, parent, phase, duration, after word

	above   rowID // its phase
	isPhase bool
	task    string // its name in the project, which is unique
}

func rowOf(rec record) row {
	cell := func(field string) word {
		if w := rec.cells[field]; !isPlaceholder(w.text) {
			return w
		}
		return word{at: rec.at}
	}
	name := rec.cells["name"]
	return row{
		position: rec.position, name: name, id: cell("id"), outline: cell("outlineNumber"), level: cell("outlineLevel"),
		parent: cell("parent"), phase: cell("phase"), duration: cell("duration"), after: cell("after"), above: noRow, task: name.text,
	}
}

// findPhases puts each row under its phase, by the first kind of outline that the sheet has.
func (c *csvReader) findPhases() {
	has := func(cell func(row) word) bool {
		return slices.ContainsFunc(c.rows, func(r row) bool { return cell(r).text != "" })
	}
	switch {
	case has(func(r row) word { return r.parent }):
		c.nestByParent()
	case has(func(r row) word { return r.level }):
		c.nestByLevel()
		c.isExported = true
	case c.nestByNumber(c.outlines, func(r row) word { return r.outline }), c.nestByNumber(c.ids, func(r row) word { return r.id }):
		c.isExported = true
	case has(func(r row) word { return r.phase }):
		c.nestByLabel()
	default:
		c.nestByIndent()
	}
	for _, r := range c.rows {
		if r.above != noRow {
			c.rows[r.above].isPhase = true
		}
	}
}

func (c *csvReader) nestByParent() {
	for i, r := range c.rows {
		if r.parent.text == "" || c.err != nil {
			continue
		}
		above, ok := c.findNamed(r.parent, noRow)
		if !ok {
			c.fail(r.parent.at, "%s", unknown("phase", r.parent.text, c.written.Names()))
		}
		c.rows[i].above = above
	}
}

// nestByDepth puts each row under the nearest one before it that is less deep.
func (c *csvReader) nestByDepth(depthOf func(row) int64) {
	depths, open := make([]int64, len(c.rows)), []rowID{}
	for i, r := range c.rows {
		depths[i] = depthOf(r)
		for len(open) > 0 && depths[open[len(open)-1]] >= depths[i] {
			open = open[:len(open)-1]
		}
		if len(open) > 0 {
			c.rows[i].above = open[len(open)-1]
		}
		open = append(open, rowID(i))
	}
}

func (c *csvReader) nestByLevel() {
	c.nestByDepth(func(r row) int64 {
		if r.level.text == "" {
			c.fail(r.at, "the row has no outline level")
		}
		return c.integer(r.level)
	})
}

// nestByIndent takes an indentation for an outline only if it can be no accident: the first row has the least, and
// the levels are two blanks or more apart, whatever one stray blank does. Names that are padded to line up have none.
func (c *csvReader) nestByIndent() {
	widths, isAligned := map[int]bool{}, true
	for _, r := range c.rows {
		widths[r.indent], isAligned = true, isAligned && r.column == c.rows[0].column
	}
	if len(widths) < 2 || isAligned {
		return
	}
	depthOf := func(r row) int64 {
		if widths[r.indent-1] {
			return int64(r.indent - 1)
		}
		return int64(r.indent)
	}
	isFlat := !slices.ContainsFunc(c.rows, func(r row) bool { return depthOf(r) != depthOf(c.rows[0]) })
	for _, r := range c.rows {
		if depthOf(r) < depthOf(c.rows[0]) || widths[r.indent-1] && (isFlat || widths[r.indent-2]) {
			c.warn(r.name.at, "the names are indented unevenly, so there are no phases: for those, indent by two blanks or more for each level")
			return
		}
	}
	c.nestByDepth(depthOf)
	if i := slices.IndexFunc(c.rows, c.followsItsPhase); i >= 0 {
		r := c.rows[i]
		c.warn(r.name.at, "%s comes after %s, under which it is indented, so there are no phases", source.Quote(r.task), source.Quote(c.rows[r.above].task))
		for i := range c.rows {
			c.rows[i].above = noRow
		}
	}
}

// followsItsPhase reports whether a row names the one that it is under as a predecessor, which no part of a phase can.
func (c *csvReader) followsItsPhase(r row) bool {
	return r.above != noRow && slices.ContainsFunc(c.splitList(r.after, c.compound), func(item string) bool {
		return spelling.Key(item) == spelling.Key(c.rows[r.above].task)
	})
}

// nestByNumber puts the row 2.1.3 under 2.1 or, if there is none, under 2. It reports whether it found a phase.
func (c *csvReader) nestByNumber(numbers numbering, cell func(row) word) (found bool) {
	var orphan word
	for i, r := range c.rows {
		code := numbers.codes[rowID(i)]
		if strings.Count(code, ".") > mostLevels {
			c.fail(cell(r).at, "the outline is more than %d levels deep", mostLevels)
			break
		}
		for end := strings.LastIndexByte(code, '.'); end > 0; end = strings.LastIndexByte(code, '.') {
			code = code[:end]
			if above, ok := numbers.rows[code]; ok {
				c.rows[i].above, found = above, true
				break
			}
		}
		if c.rows[i].above == noRow && code != numbers.codes[rowID(i)] {
			orphan = cmp.Or(orphan, cell(r))
		}
	}
	if found && orphan.text != "" {
		c.warn(orphan.at, "no row has the number that %s is under, so it is in no phase", source.Quote(orphan.text))
	}
	return found
}

// nestByLabel reads a column that names each row's phase. A phase that has no row gets one.
func (c *csvReader) nestByLabel() {
	phases := map[string]rowID{}
	for i, r := range c.rows {
		if r.phase.text == "" {
			continue
		}
		key := spelling.Key(r.phase.text)
		if _, known := phases[key]; !known {
			phases[key] = rowID(len(c.rows))
			// A task may be called as its phase is, and so may one in another phase.
			if own, ok := c.written.Find(key); ok && len(c.namesakes[key]) == 0 && (c.rows[own].phase.text == "" || c.rows[own].duration.text == "") {
				phases[key] = rowID(own)
			} else {
				c.rows = append(c.rows, row{position: position{at: r.phase.at}, name: r.phase, above: noRow, task: r.phase.text})
			}
		}
		if phases[key] != rowID(i) {
			c.rows[i].above = phases[key]
		}
	}
}
