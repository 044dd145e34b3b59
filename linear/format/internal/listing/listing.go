// Package listing reads the files in which solvers list a solution. It knows their
// layouts, and nothing of the model.
package listing

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

// ObjectiveMark starts a file in MIPLIB's format, before the objective's value.
const ObjectiveMark = "=obj="

// A Listing is the content of a file.
type Listing struct {
	Entries   []Entry
	Objective linear.Limit // if the file states one
}

// An Entry gives a name a value.
type Entry struct {
	Name  string
	Value linear.Number
	At    scan.Pos
}

type word struct {
	text string
	at   scan.Pos
}

// A reader moves through the lines that are not blank.
type reader struct {
	Listing
	s     *scan.Scanner
	words []word // of the current line; none at the end
	line  string // the words, with single spaces between them
}

var nonBlank = scan.NewClass(func(r rune) bool { return !unicode.IsSpace(r) })

// Read reads a file, whose first line tells the layout. A line that starts with # is a
// comment unless isName is true of its first word.
func Read(s *scan.Scanner, isName func(string) bool) (*Listing, error) {
	r := &reader{s: s}
	var err error
	switch r.next(); {
	case len(r.words) == 0:
		err = s.Errorf(s.Pos(), "there is no solution: the input is empty")
	case r.line == "Model status":
		err = r.highs()
	case r.line == "Columns":
		err = r.highsTable()
	case strings.Contains(r.line, cbcObjective) && !strings.HasPrefix(r.line, "#"):
		err = r.cbc()
	default:
		err = r.pairs(isName)
	}
	// A failure of the input looks like the end of the text, so it is the first suspect.
	return &r.Listing, cmp.Or(s.Err(), err)
}

// next moves to the next line, and reports whether there is one.
func (r *reader) next() bool {
	r.words = r.words[:0]
	var texts []string
	for ; len(r.words) == 0 && !r.s.AtEnd(); r.s.NextLine() {
		for !scan.AtLineEnd(r.s.SkipBlanks()) {
			at := r.s.Pos()
			text := string(r.s.Word(nonBlank))
			r.words, texts = append(r.words, word{text, at}), append(texts, text)
		}
	}
	r.line = strings.Join(texts, " ")
	return len(r.words) > 0
}

// expected returns the error for a line that is not what the layout has next.
func (r *reader) expected(what string) error {
	if len(r.words) == 0 {
		return r.s.Errorf(r.s.Pos(), "expected %s, but the file ends", what)
	}
	return r.s.Errorf(r.words[0].at, "expected %s, found %s", what, scan.Quote(r.line))
}

// none returns the error for a file that gives a status in place of a solution.
func (r *reader) none(status string, at scan.Pos) error {
	return r.s.Errorf(at, "the file holds no solution: it says %s, which only a certificate could prove", scan.Quote(status))
}

// number reads a decimal, or a fraction as exact solvers write it.
func (r *reader) number(w word) (linear.Number, error) {
	above, below, isFraction := strings.Cut(w.text, "/")
	num, err := r.s.Number([]byte(above), w.at)
	if err != nil || !isFraction {
		return num, err
	}
	den, err := r.s.Number([]byte(below), w.at)
	if err != nil || den.Sign() == 0 || !num.IsWhole() || !den.IsWhole() {
		return linear.Number{}, r.s.Errorf(w.at, "expected a number, found %s", scan.Quote(w.text))
	}
	return linear.Fraction(num.Num(), den.Num())
}

func (r *reader) entry(name, value word) error {
	n, err := r.number(value)
	r.Entries = append(r.Entries, Entry{Name: name.text, Value: n, At: name.at})
	return err
}

func (r *reader) last() word { return r.words[len(r.words)-1] }

// objective takes the last word of the line for the objective's value, if it is a finite number.
func (r *reader) objective() {
	if value, err := r.number(r.last()); err == nil {
		r.Objective = linear.Inclusive(value)
	}
}
