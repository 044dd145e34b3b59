package read

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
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

// A numbering is a column of ids or of outline numbers.
type numbering struct {
	codes map[rowID]string
	rows  map[string]rowID
	// doubled holds the codes, such as 1.1, that a spreadsheet has also made of another, such as 1.10.
	doubled map[string]bool
}

var twoLevels = regexp.MustCompile(`^(\d+)[.,](\d+)$`)

// codeOf returns an id or an outline number without what a spreadsheet may do to it: 007 and 7.0 are 7, and 1,2 is 1.2.
func codeOf(text string) string {
	if n, err := parseInteger(text); err == nil {
		return strconv.FormatInt(n, 10)
	}
	return strings.TrimSuffix(twoLevels.ReplaceAllString(spelling.Key(text), "$1.$2"), ".")
}

// number collects the codes of a column. If two rows have the same, it returns the second.
func (c *csvReader) number(cell func(row) word) (n numbering, twice word) {
	n = numbering{map[rowID]string{}, map[string]rowID{}, map[string]bool{}}
	for i, r := range c.rows {
		w := cell(r)
		if w.text == "" {
			continue
		}
		code := codeOf(w.text)
		if _, taken := n.rows[code]; taken {
			restored, ok := n.withLostZeros(code)
			if !ok {
				return numbering{}, w
			}
			n.doubled[code], code = true, restored
		}
		n.codes[rowID(i)], n.rows[code] = code, rowID(i)
	}
	return n, word{}
}

// withLostZeros returns 1.10 for a second 1.1, if 1.9 has come before.
func (n numbering) withLostZeros(code string) (string, bool) {
	match := twoLevels.FindStringSubmatch(code)
	if match == nil {
		return "", false
	}
	last, err := strconv.Atoi(match[2])
	for ; err == nil && 0 < last && last < maxItems; last *= 10 {
		if _, taken := n.rows[fmt.Sprint(match[1], ".", last)]; !taken {
			_, follows := n.rows[fmt.Sprint(match[1], ".", last-1)]
			return fmt.Sprint(match[1], ".", last), follows
		}
	}
	return "", false
}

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
		if w := r.outline; w.text != "" && !c.hasColumn("outlineLevel") && isoDate.MatchString(w.text) {
			c.fail(w.at, "a spreadsheet has turned this outline number into a date: give the column the format of text, and enter it again")
		}
	}
	c.indexNames()
}

var isoDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d$`)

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
