package scan

import (
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
)

const separatorAdvice = "write decimals with a point, and thousands with no separator"

// grouped finds a number with a decimal comma, or with its digits in groups.
var grouped = lazy.Regexp(`(?:^|[\s+\-*/=<>:≤≥]|\.\.)` +
	`(\d{1,3}(?:(?:[ ,'’_]\d{3})+|(?:\.\d{3}){2,})(?:[.,]\d+)?|\d[\d.]*,\d+)(?:\D|$)`)

// NameSeparator adds to the message of e if its line has a number such as 1,5 or 10 000.
// A reader sees several tokens there, and so its own message is about something else.
func NameSeparator(e *Error) {
	around := source.ExcerptOf(e)
	after := around.After
	if comment := strings.IndexAny(after, `#\`); comment >= 0 {
		after = after[:comment]
	}
	match := grouped().FindStringSubmatch(around.Before + after)
	if match != nil && !strings.Contains(e.Message, separatorAdvice) {
		e.Message += "; if " + Quote(match[1]) + " is one number, " + separatorAdvice
	}
}
