package read

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A predecessor is an item of the column after, such as 3, dig or 3SS+2 days.
type predecessor struct {
	row              rowID // noRow if there is none such
	written          word
	fromStart, toEnd bool
	lag              string // "" if it has none of its own
}

var (
	// codedLink matches 3FS, 3SS+2 days and 3FF-50%, and GanttProject's 3-FS=P-2D and 3-FS>P1D.
	codedLink = lazy.Regexp(`(?i)^(.+)([FS])([FS]) ?(?:([+-] ?e?[\d.,].*)|[=>]P(-?\d+[DW]))?$`)
	// laggedLink matches 3+2 and 3-1d, but not 3-5, which may be a range.
	laggedLink = lazy.Regexp(`^(.+?)(\+ ?e?[\d.,]+[\pL%?. ]*|- ?e?[\d.,]+ ?[\pL%][\pL?.]*)$`)
	commaInLag = lazy.Regexp(`(?i)([+-] ?\d+),(\d+ ?(?:%|e?[mhdw]))`)
)

// predecessors reads the cell after of a row.
func (c *csvReader) predecessors(cell word, of rowID) (found []predecessor) {
	isUnknown := func(item string) bool {
		_, ok := c.written.Find(item)
		return !ok
	}
	if strings.ContainsAny(cell.text, "+-") && slices.ContainsFunc(c.splitList(cell, c.compound), isUnknown) {
		cell.text = commaInLag().ReplaceAllString(cell.text, "$1.$2")
	}
	for _, item := range c.predecessorItems(cell, of) {
		p := predecessor{written: word{item, cell.at}}
		find := func(text string) (ok bool) {
			p.row, ok = c.findRow(word{text, cell.at}, of)
			return ok
		}
		if c.err != nil {
			return nil
		}
		if find(item) {
			found = append(found, p)
			continue
		}
		key := spelling.Key(item)
		if match := codedLink().FindStringSubmatch(key); match != nil && find(strings.TrimRight(match[1], " -")) {
			p.fromStart, p.toEnd, p.lag = strings.EqualFold(match[2], "S"), strings.EqualFold(match[3], "F"), match[4]+match[5]
		} else if match := laggedLink().FindStringSubmatch(key); match != nil && find(strings.TrimSpace(match[1])) {
			p.lag = match[2]
		}
		found = append(found, p)
	}
	return found
}

// predecessorItems splits a cell. A spreadsheet whose decimal mark is the comma takes the
// list 2,3 for a number and stores 2.3; it also shows the id 2 as 2,0, and the outline number 2.3 as 2,3.
func (c *csvReader) predecessorItems(cell word, of rowID) []string {
	match := twoLevels().FindStringSubmatch(cell.text)
	if match == nil {
		return c.splitList(cell, c.compound)
	}
	exists := func(text string) bool {
		_, ok := c.findRow(word{text, cell.at}, of)
		return ok
	}
	hasComma, isOne := strings.Contains(cell.text, ","), exists(cell.text)
	if _, isName := c.written.Find(cell.text); isName || isOne && wholeNumber().MatchString(cell.text) && (!hasComma || !exists("0")) {
		return []string{cell.text}
	}
	if hasComma {
		return match[1:]
	}
	seconds := slices.DeleteFunc([]string{match[2], match[2] + "0", match[2] + "00"}, func(id string) bool { return !exists(id) })
	_, isID := c.ids.rows[codeOf(cell.text)]
	switch {
	case isID || isOne && len(c.ids.rows) == 0 || len(seconds) == 0 || !exists(match[1]):
		return []string{cell.text}
	case isOne:
		c.fail(cell.at, "%s could be an outline number, or the ids %s and %s: write ids, with semicolons between them", source.Quote(cell.text), match[1], seconds[0])
	case len(seconds) > 1:
		c.fail(cell.at, "%s could be %s and %s, or %[2]s and %[4]s: write semicolons between the ids", source.Quote(cell.text), match[1], seconds[0], seconds[1])
	}
	c.noteOnce("list as number", cell.at, "%s is taken for %s and %s, which a spreadsheet has made one number; so is any cell like it", source.Quote(cell.text), match[1], seconds[0])
	return []string{match[1], seconds[0]}
}

// findRow returns the row that another refers to: as [csvReader.findNamed] does, or else by its place under the headings.
func (c *csvReader) findRow(ref word, from rowID) (rowID, bool) {
	if id, ok := c.findNamed(ref, from); ok || len(c.ids.rows) > 0 || c.hasNumberedNames || c.linksByOutline() {
		return id, ok
	}
	number, err := parseInteger(ref.text)
	i, ok := slices.BinarySearchFunc(c.rows[:c.recorded], number, func(r row, n int64) int { return cmp.Compare(int64(r.number), n) })
	if err != nil || !ok {
		return noRow, false
	}
	c.noteOnce("row numbers", ref.at, "there is no column of ids, so a number counts the rows under the headings, blank ones too: %d is %s", number, source.Quote(c.rows[i].name.text))
	return rowID(i), true
}

// linksByOutline reports whether a predecessor such as 2 is an outline number, as the likes of 2.1 show.
func (c *csvReader) linksByOutline() bool { return c.hasDottedLinks && len(c.outlines.rows) > 0 }

// findNamed returns the row that has an id, a name or an outline number.
// Of several rows of one name, it is the one in the phase of the row that asks.
func (c *csvReader) findNamed(ref word, from rowID) (rowID, bool) {
	numbered := func(n numbering) (rowID, bool) {
		if len(n.rows) == 0 {
			return noRow, false
		}
		code := codeOf(ref.text)
		if n.doubled[code] {
			c.fail(ref.at, "%s could also be %s0, which a spreadsheet has cut short: give the columns the format of text, and enter it again", source.Quote(ref.text), code)
		}
		id, ok := n.rows[code]
		return id, ok
	}
	if id, ok := numbered(c.ids); ok {
		return id, true
	}
	if rows := c.namesakes[spelling.Key(ref.text)]; len(rows) > 0 {
		return c.chooseNamesake(ref, rows, from)
	}
	if i, ok := c.written.Find(ref.text); ok {
		return rowID(i), true
	}
	if from == noRow || c.linksByOutline() && (len(c.ids.rows) == 0 || strings.Contains(ref.text, ".")) {
		if id, ok := numbered(c.outlines); ok {
			return id, true
		}
	}
	if i, ok := c.renamed[spelling.Key(ref.text)]; ok {
		return i, true
	}
	return noRow, false
}

func (c *csvReader) chooseNamesake(ref word, rows []rowID, from rowID) (rowID, bool) {
	if from != noRow {
		if near := c.siblings[sibling{spelling.Key(ref.text), c.rows[from].above}]; len(near) == 1 && near[0] != from {
			return near[0], true
		}
	}
	if c.rows[rows[0]].task != c.rows[rows[1]].task || from == noRow {
		c.fail(ref.at, "%d rows are called %s: give the id of the one that is meant, or rename it", len(rows), source.Quote(ref.text))
	}
	return rows[0], true // and the duplicate name is reported at its own row
}

// A sibling stands for the rows of one name in one phase.
type sibling struct {
	name  string
	above rowID
}

// indexNamesakes makes the rows that share a name findable by their phase, and by their new names.
func (c *csvReader) indexNamesakes() {
	c.siblings, c.renamed = map[sibling][]rowID{}, map[string]rowID{}
	for name, rows := range c.namesakes {
		for _, id := range rows {
			key := sibling{name, c.rows[id].above}
			c.siblings[key], c.renamed[spelling.Key(c.rows[id].task)] = append(c.siblings[key], id), id
		}
	}
}

// lagOf returns the lag of a predecessor that has one. A percentage is of that task's duration.
func (c *csvReader) lagOf(p predecessor, s scale) (length, error) {
	text := strings.ReplaceAll(p.lag, " ", "")
	percent, isShare := strings.CutSuffix(strings.TrimSuffix(text, "?"), "%")
	if !isShare {
		return s.parse(text, plain)
	}
	count, err := parseCount(percent[1:]) // after the sign
	duration := c.rows[p.row].duration.text
	if err != nil || duration == "" {
		return length{}, errors.New("a lag in percent needs a number, and a predecessor that has a duration")
	}
	count.Quo(count, big.NewRat(100, 1))
	if percent[0] == '-' {
		count.Neg(count)
	}
	lag, err := s.parse(duration, c.measureUnder("duration", s))
	for _, term := range lag.terms {
		term.count.Mul(term.count, count)
	}
	return lag, err
}

// readLinks gives a task its predecessors. One that is more than "after the end, by the task's lag" becomes a link.
func (c *csvReader) readLinks(task *Task, cell word, of rowID) {
	for _, p := range c.predecessors(cell, of) {
		if c.err != nil {
			return
		}
		switch {
		case p.row == noRow && len(c.ids.rows) > 0 && !isPlaceholder(p.written.text):
			c.fail(cell.at, "no row has the id or the name in %s", source.Quote(p.written.text))
		case p.row == noRow: // the check of the project suggests a name
			task.After = append(task.After, p.written.text)
		case p.lag == "" && !p.fromStart && !p.toEnd:
			task.After = append(task.After, c.rows[p.row].task)
		default:
			link := Link{From: c.rows[p.row].task, To: task.Name, Min: momentAt(task.Lag), FromStart: p.fromStart, ToEnd: p.toEnd, Elapsed: c.pending.isLagElapsed}
			if p.lag != "" {
				lag, err := c.lagOf(p, c.scale)
				link.Min, link.Elapsed = momentAt(c.measured(p.written, lag, err)), lag.isElapsed && c.scale.hasDates
			}
			c.addLink(link, cell.at)
			c.notePhaseLink(p, of)
		}
	}
}

// notePhaseLink points at a link that may ask more of a phase's tasks than its author meant.
func (c *csvReader) notePhaseLink(p predecessor, of rowID) {
	if from := c.rows[p.row]; p.fromStart && from.isPhase {
		c.noteOnce("phase start", p.written.at, "a link from the start of a phase, as %s is, waits for each of its tasks that follows no other of them: to wait for just one, link to that", source.Quote(from.task))
	}
	if to := c.rows[of]; p.toEnd && to.isPhase {
		c.noteOnce("phase end", p.written.at, "a link to the end of a phase, as %s is, holds for the end of each of its tasks: to hold just the last, link that", source.Quote(to.task))
	}
}

// noteLinks looks ahead for how the cells of the column after refer to rows.
func (c *csvReader) noteLinks(cell string) {
	for item := range strings.FieldsFuncSeq(cell, func(c rune) bool { return strings.ContainsRune(listSeparators, c) }) {
		item = trim(item)
		rest := strings.TrimLeft(item, "0123456789")
		if rest == item {
			continue
		}
		c.hasNumberedLinks = true
		if _, err := strconv.Atoi(rest[min(1, len(rest)):min(2, len(rest))]); err == nil && rest[0] == '.' && !wholeNumber().MatchString(item) {
			c.hasDottedLinks = true
		}
	}
}

func (r *reader) addLink(link Link, at offset) {
	r.places.set(part.Link.At(len(r.project.Links)), at)
	r.project.Links = append(r.project.Links, link)
	r.limit(at, len(r.project.Links), maxItems, "links")
}
