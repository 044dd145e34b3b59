package listing

import (
	"strings"

	"github.com/cinch-solver/cinch/linear/format/internal/scan"
	"github.com/cinch-solver/cinch/linear/internal/lazy"
)

var competitionSign = lazy.Regexp(`(^|[\r\n])(s (OPTIMUM FOUND|SATISFIABLE|UNSATISFIABLE|UNKNOWN)|v -?x\d)`)

// competition reads what a pseudo-Boolean solver prints: a status after s, each objective after o,
// and literals after v, where -x1 means that x1 is 0.
func (r *reader) competition() error {
	for more := true; more; more = r.next() {
		switch r.words[0].text {
		case "s":
			if r.line == "s UNSATISFIABLE" || r.line == "s UNKNOWN" {
				return r.none(r.last().text, r.words[0].at)
			}
		case "o":
			r.objective()
		case "v":
			if err := r.literals(); err != nil {
				return err
			}
		}
	}
	if len(r.Entries) == 0 {
		return r.expected("a line of literals after v")
	}
	return nil
}

// literals reads the rest of a line, which may be of any length.
func (r *reader) literals() error {
	for words := r.words[1:]; ; words = r.words {
		for _, w := range words {
			name, value := word{strings.TrimLeft(w.text, "-~"), w.at}, word{"1", w.at}
			if name != w {
				value.text = "0"
			}
			if err := r.entry(name, value); err != nil {
				return err
			}
		}
		if !r.cut || scan.AtLineEnd(r.s.SkipBlanks()) || !r.more() {
			return nil
		}
	}
}
