package read

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A numbering is a column of ids or of outline numbers.
type numbering struct {
	codes map[rowID]string
	rows  map[string]rowID
	// doubled holds the codes, such as 1.1, that a spreadsheet has also made of another, such as 1.10.
	doubled map[string]bool
}

var twoLevels = lazy.Regexp(`^(\d+)[.,](\d+)$`)

// codeOf returns an id or an outline number without what a spreadsheet may do to it: 007 and 7.0 are 7, and 1,2 is 1.2.
func codeOf(text string) string {
	if n, err := parseInteger(text); err == nil {
		return strconv.FormatInt(n, 10)
	}
	return strings.TrimSuffix(twoLevels().ReplaceAllString(spelling.Key(text), "$1.$2"), ".")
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
	match := twoLevels().FindStringSubmatch(code)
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
