package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear"
)

// Every name that a writer changes or makes up has a tilde, and no other name does.
// What follows the tilde tells the cases apart, so no two names can meet: two capital
// hexadecimal digits are a byte, a second tilde opens a number, and a word is one of these.
const (
	unitName      = "~one"       // the variable, fixed at 1, whose cost is the objective's constant
	objectiveName = "~objective" // if a row is called obj
	fillerName    = "~none"      // the row of a model that has no other
	lowerHalf     = "~lower"     // after the name of a row that is written as two
	upperHalf     = "~upper"
	lowerBound    = "~min" // after the name of a variable whose bound is written as a row
	upperBound    = "~max"
)

// maxName leaves room for one of the endings above within the 100 characters that CBC reads.
const maxName = 100 - len(lowerHalf)

// A spelling says which names a format holds as they are, in all the common readers.
type spelling struct {
	holds func(c byte) bool
	// misleads reports whether a name would be taken for something else because of how it starts.
	misleads func(name string) bool
}

// escape writes ~ and two hexadecimal digits for each byte of name that cannot stand where it does.
func (s spelling) escape(name string) string {
	var escaped []byte
	done := 0
	for i := range len(name) {
		if c := name[i]; c == '~' || !s.holds(c) || i == 0 && s.misleads(name) {
			escaped, done = fmt.Appendf(append(escaped, name[done:i]...), "~%02X", c), i+1
		}
	}
	return string(escaped) + name[done:]
}

// spell returns the written name of the variable or row with this index. If that would be
// too long, or the name is taken, it is as much as fits before ~~ and the index counted from 1.
func (s spelling) spell(name string, index int, taken bool) string {
	name = s.escape(name)
	if len(name) <= maxName && !taken {
		return name
	}
	number := "~~" + strconv.Itoa(index+1)
	if room := maxName - len(number); len(name) > room {
		name = name[:room]
		if last := strings.LastIndexByte(name, '~'); last > room-len("~00") {
			name = name[:last]
		}
	}
	return name + number
}

// isOneOf reports whether name is one of the words, in any case.
func isOneOf(name string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return len(word) == len(name) && strings.EqualFold(word, name) })
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// rowNames returns a different written name for each row of sys. Of the rows that share
// a name, the first that has it as a label keeps it.
func (m *model) rowNames(sys *linear.System) []string {
	names, taken := make([]string, sys.NumRows()), make(map[string]bool, sys.NumRows())
	for _, labelled := range []bool{true, false} {
		for r := range linear.Row(len(names)) {
			if (sys.Label(r) != "") == labelled {
				name := sys.RowName(r)
				names[r], taken[name] = m.rename(name, int(r), taken[name]), true
			}
		}
	}
	if m.objectiveName = "obj"; taken[m.objectiveName] {
		m.objectiveName = objectiveName
	}
	return names
}

// rename is [spelling.spell], and keeps what a user needs to find the way back.
func (m *model) rename(name string, index int, taken bool) string {
	written := m.spell(name, index, taken)
	if written == name {
		return name
	}
	if m.renamed.add(name); m.renamed.count == 1 {
		m.firstRenamedTo = written
	}
	if whole := m.escape(name); len(whole) > maxName || !strings.HasPrefix(written, whole) {
		m.legend = append(m.legend, written+" is short for")
		for piece := range slices.Chunk([]byte(whole), lineWidth) {
			m.legend = append(m.legend, "  "+string(piece))
		}
	}
	return written
}
